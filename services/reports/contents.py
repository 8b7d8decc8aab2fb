"""What goes into a report, and how much of it: the templates only lay it out."""

import math
from collections import Counter, defaultdict
from collections.abc import Hashable, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from heapq import nlargest
from typing import NamedTuple

import numpy as np

from services.model.checks import Status
from services.model.notes import Note
from services.model.results import CaseResult, ConnectionResult, Derivation, MemberResult, Reaction, Result
from services.model.text import Text
from services.reports.estimates import hand_estimates
from services.reports.figures.canvas import Picture
from services.reports.figures.frame import FrameFigures
from services.reports.figures.model import draw_model
from services.reports.groups import like_connections, like_members, worst_first
from services.reports.labels import member_name
from services.reports.materials import materials_used
from services.reports.result_json import summary, utilisation_of
from services.reports.sheets import Sheet, draw, sheets_of
from services.reports.translation import Translator
from services.reports.working import Calculation, Working

_LEAST_REACTION = 5.0  # N: a smaller one prints as zero
_NAMES_SHOWN = 4
_REPEATS_ON_COVER = 2
_COVER_LINES, _LETTERS_PER_LINE = 25, 115


@dataclass(frozen=True, kw_only=True)
class Bounds:
    rows: int  # of one table or list
    formula_lines: int  # of all members' sheets; joints get half as many again
    load_figures: int


SCREEN = Bounds(rows=500, formula_lines=20_000, load_figures=16)
PAPER = Bounds(rows=80, formula_lines=4500, load_figures=8)


class WorkedDerivation(NamedTuple):
    source: Derivation
    working: Working
    pictures: list[Picture]


class Contents:
    def __init__(self, result: Result, tr: Translator, bounds: Bounds) -> None:
        self.result, self._tr, self.bounds = result, tr, bounds
        self.summary = summary(result)
        self.groups = like_members(result.members)
        self.joint_groups = like_connections(result.connections)
        self.joint_counts = Counter(connection.status for connection in result.connections)
        self._names = {row.member.global_id: member_name(row.member) for row in result.members}
        self._member_ids = set(self._names)
        for element in (*result.frame.surfaces, *(row.element for row in result.skipped)):
            self._names.setdefault(element.global_id, element.name or element.global_id)

    @property
    def title(self) -> str:
        return self.result.project.get("name") or self.result.source.project or self.result.source.file_name

    @property
    def cover_has_room(self) -> bool:
        """For the model's figure, below the scope."""
        letters = (len(self._tr(note.text)) + 45 * bool(note.global_ids) for note in self.scope[0])
        return sum(1 + count // _LETTERS_PER_LINE for count in letters) + len(self.result.project) <= _COVER_LINES

    @property
    def highest_utilisation(self) -> float | None:
        """Of members and joints."""
        found = [self.summary["max_utilisation"], *(utilisation_of(row.governing) for row in self.result.connections)]
        return max((value for value in found if value is not None), default=None)

    @property
    def extent(self) -> list[float]:
        """Of the members' axes along X, Y and Z, in m."""
        points = np.array([(member.start, member.end) for member in self.result.frame.members]).reshape(-1, 3)
        return [float(size) / 1e3 for size in np.ptp(points, axis=0)]

    @property
    def supports(self) -> int:
        return sum(any(node.support) for node in self.result.frame.nodes)

    @property
    def blocking(self) -> int:
        return sum(row.blocks for row in self.result.skipped)

    @property
    def members_worst_first(self) -> list[MemberResult]:
        return worst_first(self.result.members)

    @property
    def reasons(self) -> list[tuple[tuple[Text, ...], list[str]]]:
        """Why members do not pass, with their names: the worst speaks for a failing group, and a gap is told once."""
        found: dict[tuple[Text, ...], list[str]] = defaultdict(list)
        for group in self.groups:
            if group.worst.status is Status.FAIL:
                found[group.worst.reasons].append(member_name(group.worst.member))
                continue
            for row in group.parts:
                for reason in row.reasons:
                    found[reason,].append(member_name(row.member))
        return list(found.items())

    @cached_property
    def scope(self) -> tuple[list[Note], list[Note]]:
        """What is not verified: for the cover, and the rest, which repeats those sentences with other values."""
        seen = Counter[Hashable]()
        on_cover: list[Note] = []
        rest: list[Note] = []
        for note in self.result.not_verified:
            seen[_wording(note.text)] += 1
            (on_cover if seen[_wording(note.text)] <= _REPEATS_ON_COVER else rest).append(note)
        return on_cover, rest

    def some_names(self, names: list[str]) -> Text | str:
        shown = list(dict.fromkeys(names))[:_NAMES_SHOWN]
        listed, more = ", ".join(shown), len(names) - len(shown)
        return Text("{names} and {count} more", names=listed, count=more) if more else listed

    def members_named(self, rows: Sequence[MemberResult]) -> Text | str:
        return self.some_names([member_name(row.member) for row in rows])

    def touched_by(self, note: Note) -> Text | str:
        ids = note.global_ids
        if len(ids) == len(self._member_ids) > 1 and self._member_ids.issuperset(ids):
            return Text("all members")
        return self.some_names([self._names.get(global_id, global_id) for global_id in ids])

    @cached_property
    def member_sheets(self) -> list[Sheet[MemberResult]]:
        return sheets_of(self.groups, self._tr, lines=self.bounds.formula_lines)

    @cached_property
    def joint_sheets(self) -> list[Sheet[ConnectionResult]]:
        return sheets_of(self.joint_groups, self._tr, lines=self.bounds.formula_lines // 2)

    @property
    def materials(self) -> list[WorkedDerivation]:
        return self._worked(materials_used(self.result))

    @property
    def derivations(self) -> list[WorkedDerivation]:
        return self._worked(self.result.derivations)

    @property
    def estimates(self) -> list[WorkedDerivation]:
        return self._worked(hand_estimates(self.result))

    @cached_property
    def model_picture(self) -> Picture | None:
        if not self.result.members:
            return None
        return draw_model(self.result, [group.worst for group in self.groups[:8]], self._tr)

    @cached_property
    def frame_figures(self) -> FrameFigures:
        return FrameFigures(self.result, self._tr)

    @cached_property
    def reactions(self) -> tuple[list[CaseResult], bool]:
        """The reactions that are not nil, and whether each case had to be cut down to its greatest ones."""
        cases = self.result.load_cases
        acting = [[each for each in row.reactions if _size(each) >= _LEAST_REACTION] for row in cases]
        cut = sum(map(len, acting)) > self.bounds.rows
        if cut:
            acting = [nlargest(max(1, self.bounds.rows // len(cases)), own, key=_size) for own in acting]
        return [replace(row, reactions=tuple(own)) for row, own in zip(cases, acting, strict=True) if own], cut

    def _worked(self, derivations: Sequence[Derivation]) -> list[WorkedDerivation]:
        return [
            WorkedDerivation(
                derivation,
                Calculation(self._tr).write(derivation.steps),
                [draw(figure, self._tr) for figure in derivation.figures],
            )
            for derivation in derivations
        ]


def _wording(text: Text) -> Hashable:
    return text.template, tuple(_wording(value) for _, value in text.values if isinstance(value, Text))


def _size(reaction: Reaction) -> float:
    """In N, with moments on an arm of a metre."""
    return math.hypot(*reaction.force, *(value / 1e3 for value in reaction.moment))
