"""The data behind the HTML report's 3D view, member table and member panel.

Every sentence and number is translated and formatted here; the script only puts them in place. What members share
(sentences, sections, formulas) is listed once and referred to by index, which keeps 10,000 members in a few megabytes.
"""

import json
from collections.abc import Callable, Hashable
from functools import lru_cache
from typing import Any, Generic, TypeVar

import shapely
from markupsafe import Markup, escape

from services.model.checks import Check, CombinationName, Status, Topic
from services.model.results import MemberResult, Result
from services.model.sections import Section
from services.model.text import Text
from services.model.units import METRE
from services.reports.figures.colours import BANDS, band_of
from services.reports.figures.model import piece_outlines
from services.reports.figures.scene import support_kind
from services.reports.groups import SEVERITY
from services.reports.labels import STATUS, STATUS_MARK, element_name, grade_name, section_name
from services.reports.markup import HtmlTranslator
from services.reports.printing import printable
from services.reports.result_json import LARGE_MODEL
from services.reports.summary import deciding_title, utilisation_of
from services.reports.translation import Translator
from services.reports.working import StepHead, heads_of, lines_of

_Key = TypeVar("_Key", bound=Hashable)

_MAX_WORKED_CHECKS = 25_000  # of a large model


class _Index(Generic[_Key]):
    """Numbers distinct keys as they come, and lists what each stands for."""

    def __init__(self, describe: Callable[[_Key], Any]) -> None:
        self._describe = describe
        self._numbers: dict[_Key, int] = {}
        self.items: list[Any] = []

    def __call__(self, key: _Key) -> int:
        number = self._numbers.setdefault(key, len(self.items))
        if number == len(self.items):
            self.items.append(self._describe(key))
        return number


def explorer_data(result: Result, lang: str) -> Markup:
    """JSON that is safe inside a script element."""
    text = json.dumps(_Explorer(result, lang).data(), ensure_ascii=False, separators=(",", ":"), allow_nan=False)
    return Markup(text.replace("<", "\\u003c"))


class _Explorer:
    def __init__(self, result: Result, lang: str) -> None:
        self._result, self._tr, self._html = result, Translator(lang), HtmlTranslator(lang)
        self._sentences = _Index[Text](self._html)
        self._titles = _Index[Text | str](self._html)
        self._combinations = _Index[CombinationName](lambda name: escape(self._tr.combination(name)))
        self._topics = _Index[Topic](self._topic)
        self._sections = _Index[Section](_section_shape)
        self._workings = _Index[tuple[StepHead, ...]](lambda heads: lines_of(heads, self._tr.decimal_mark))
        self._number = lru_cache(maxsize=4096)(self._tr.number)
        self._all_steps = len(result.members) <= LARGE_MODEL
        self._worked_checks = 0

    def data(self) -> dict[str, Any]:
        frame = self._result.frame
        inferred = {link.node for member in frame.members for link in member.links if link.inferred}
        members = [self._member(row) for row in self._result.members]
        return {
            "members": members,
            "sentences": self._sentences.items,
            "titles": self._titles.items,
            "combinations": self._combinations.items,
            "topics": self._topics.items,
            "sections": self._sections.items,
            "workings": self._workings.items,
            "colours": [BANDS[band].colour for band in sorted(BANDS)],
            "statuses": {status: f"{STATUS_MARK[status]} {self._tr(STATUS[status])}" for status in Status},
            "supports": [
                [_whole_mm(node.position), kind, node.inferred] for node in frame.nodes if (kind := support_kind(node))
            ],
            "inferredJoints": [_whole_mm(frame.nodes[index].position) for index in sorted(inferred)],
        }

    def _member(self, row: MemberResult) -> dict[str, Any]:
        member, utilisation = row.member, utilisation_of(row.governing)
        return {
            "name": printable(element_name(member)),
            "id": printable(member.global_id),
            "storey": printable(member.storey),
            "grade": printable(grade_name(member)),
            "size": section_name(member),
            "section": self._sections(member.section),
            "start": _whole_mm(member.start),
            "end": _whole_mm(member.end),
            "up": [round(value, 4) for value in member.z_axis],
            "length": self._tr.number(member.length / METRE, 2),
            "status": row.status,
            "band": band_of(row),
            "utilisation": None if utilisation is None else round(utilisation, 6),
            "utilisationText": self._tr.utilisation(utilisation),
            "governing": self._titles(deciding_title(row) or "–"),
            "reasons": [self._sentences(reason) for reason in row.reasons],
            "checks": self._checks(row),
        }

    def _checks(self, row: MemberResult) -> list[list[Any]]:
        """Those that do not pass come first, and among equals the one that governs."""
        ordered = sorted(row.checks, key=lambda check: (-SEVERITY[check.status], check is not row.governing))
        return [self._check(check, governs=check is row.governing) for check in ordered]

    def _check(self, check: Check, *, governs: bool) -> list[Any]:
        """In the order in which `detail.js` unpacks it."""
        status = check.status
        has_room = self._worked_checks < _MAX_WORKED_CHECKS
        explained = self._all_steps or governs or (status is not Status.PASS and has_room)
        steps = check.explain() if explained else ()
        self._worked_checks += bool(steps)
        if status is Status.FAIL:
            demand, resistance = self._tr.demand_and_resistance(check)
        else:
            demand, resistance = self._number(check.demand), self._number(check.resistance)
        return [
            self._topics(check.topic),
            status,
            self._tr.utilisation(utilisation_of(check)),
            demand,
            resistance,
            self._combinations(check.combination),
            "" if check.position is None else self._number(check.position / METRE, 2),
            self._workings(heads_of(steps)) if explained else None,
            " ".join([self._number(step.value) for step in steps]),
        ]

    def _topic(self, topic: Topic) -> dict[str, str]:
        return {"title": self._html(topic.title), "clause": escape(topic.clause), "unit": escape(topic.unit)}


def _section_shape(section: Section) -> dict[str, Any]:
    outlines = piece_outlines(section)
    shapes = shapely.make_valid([shapely.Polygon(outline) for outline in outlines], method="structure")
    triangles = shapely.get_parts(shapely.constrained_delaunay_triangles(shapes))
    return {
        "extent": max(section.b * section.pieces, section.h),
        "outlines": [[_whole_mm(point) for point in outline] for outline in outlines],
        "cap": [_whole_mm(point) for triangle in triangles for point in triangle.exterior.coords[:3]],
    }


def _whole_mm(point: tuple[float, ...]) -> list[int]:
    return [round(value) for value in point]
