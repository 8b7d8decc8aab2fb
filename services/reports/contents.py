"""What goes into a report, and how much of it: the templates only lay it out."""

import math
from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from heapq import nlargest
from typing import NamedTuple

import numpy as np

from services.model.notes import Note
from services.model.results import CaseResult, ConnectionResult, Derivation, MemberResult, Reaction, Result
from services.model.text import Text
from services.model.units import METRE
from services.reports.estimates import hand_estimates
from services.reports.figures.canvas import Picture
from services.reports.figures.frame import FrameFigures
from services.reports.figures.model import draw_model
from services.reports.groups import Group, like_connections, like_members, worst_first
from services.reports.labels import element_name, some_names
from services.reports.materials import materials_used
from services.reports.obstacles import Obstacles, obstacles_of
from services.reports.sheets import CalculationSheet, draw_figure, sheets_of
from services.reports.shortening import most_varied, repeat_counts, wording
from services.reports.summary import caveats, highest_utilisation, tallies
from services.reports.translation import Translator
from services.reports.working import Calculation, Working

_LEAST_REACTION = 5.0  # N: a smaller one prints as zero
_LABELLED_GROUPS = 8  # in the model's figure
_REASONS_PER_SHEET = 16
_REPEATS_ON_COVER = 2

# To estimate how much of the cover its text takes.
_COVER_LINES = 25
_LETTERS_PER_LINE = 115
_LETTERS_OF_NAMES = 45


@dataclass(frozen=True, kw_only=True)
class SizeLimits:
    rows: int  # of one table or list
    formula_lines: int  # of all members' sheets; joints get half as many again
    load_figures: int


SCREEN = SizeLimits(rows=500, formula_lines=20_000, load_figures=16)
PAPER = SizeLimits(rows=80, formula_lines=4500, load_figures=8)


class WorkedDerivation(NamedTuple):
    source: Derivation
    working: Working
    pictures: list[Picture]


class Scope(NamedTuple):
    """What is not verified."""

    on_cover: list[Note]
    further: list[Note]  # sentences of the cover again, with other values


class ReportContents:
    def __init__(self, result: Result, tr: Translator, limits: SizeLimits) -> None:
        self._result, self._tr, self.limits = result, tr, limits
        self.title = result.project.get("name") or result.source.project or result.source.file_name
        self.tallies, self.caveats = list(tallies(result)), list(caveats(result))
        self.highest_utilisation = highest_utilisation([*result.members, *result.connections])
        self.member_counts = Counter(row.status for row in result.members)
        self.member_groups = like_members(result.members)
        self.joint_groups = like_connections(result.connections)
        self.frame_figures = FrameFigures(result, tr)
        self._member_ids = {row.member.global_id for row in result.members}
        elements = (*(entry.element for entry in result.skipped), *result.frame.surfaces, *result.frame.members)
        self._names = {element.global_id: element_name(element) for element in elements}

    @cached_property
    def scope(self) -> Scope:
        notes, scope = self._result.not_verified, Scope([], [])
        for note, repeats in zip(notes, repeat_counts(wording(note.text) for note in notes), strict=True):
            (scope.on_cover if repeats < _REPEATS_ON_COVER else scope.further).append(note)
        return scope

    @property
    def cover_has_room(self) -> bool:
        """For the model's figure, below the scope."""
        letters = (len(self._tr(note.text)) + _LETTERS_OF_NAMES * bool(note.global_ids) for note in self.scope.on_cover)
        scope_lines = sum(1 + count // _LETTERS_PER_LINE for count in letters)
        return len(self._result.project) + len(self.caveats) + scope_lines <= _COVER_LINES

    @property
    def extent(self) -> list[float]:
        """Of the members' axes along X, Y and Z, in m."""
        points = np.array([(member.start, member.end) for member in self._result.frame.members]).reshape(-1, 3)
        return [float(size) / METRE for size in np.ptp(points, axis=0)]

    @property
    def support_count(self) -> int:
        return sum(any(node.support) for node in self._result.frame.nodes)

    @property
    def members_worst_first(self) -> list[MemberResult]:
        return worst_first(self._result.members)

    @property
    def obstacles(self) -> Obstacles:
        return obstacles_of(self.member_groups, self._result.skipped, most=self.limits.rows)

    def obstacles_in(self, group: Group[MemberResult]) -> Obstacles:
        return obstacles_of([group], most=_REASONS_PER_SHEET)

    def notes_that_fit(self, notes: Sequence[Note]) -> list[Note]:
        return most_varied(notes, lambda note: wording(note.text), most=self.limits.rows)

    def touched_by(self, note: Note) -> Text | str:
        ids = note.global_ids
        if len(ids) == len(self._member_ids) > 1 and self._member_ids.issuperset(ids):
            return Text("all members")
        return some_names([self._names.get(global_id, global_id) for global_id in ids])

    @cached_property
    def member_sheets(self) -> list[CalculationSheet[MemberResult]]:
        return sheets_of(self.member_groups, self._tr, lines=self.limits.formula_lines)

    @cached_property
    def joint_sheets(self) -> list[CalculationSheet[ConnectionResult]]:
        return sheets_of(self.joint_groups, self._tr, lines=self.limits.formula_lines // 2)

    @property
    def materials(self) -> list[WorkedDerivation]:
        return self._worked_out(materials_used(self._result))

    @property
    def derivations(self) -> list[WorkedDerivation]:
        return self._worked_out(self._result.derivations)

    @property
    def estimates(self) -> list[WorkedDerivation]:
        return self._worked_out(hand_estimates(self._result))

    @cached_property
    def model_picture(self) -> Picture | None:
        if not self._result.members:
            return None
        return draw_model(self._result, [group.worst for group in self.member_groups[:_LABELLED_GROUPS]], self._tr)

    @property
    def reactions(self) -> tuple[list[CaseResult], bool]:
        """The reactions that are not nil, and whether each case had to be cut down to its greatest ones."""
        cases = self._result.load_cases
        by_case = [[reaction for reaction in row.reactions if _size(reaction) >= _LEAST_REACTION] for row in cases]
        is_cut = sum(map(len, by_case)) > self.limits.rows
        if is_cut:
            by_case = [nlargest(max(1, self.limits.rows // len(cases)), reactions, key=_size) for reactions in by_case]
        pairs = zip(cases, by_case, strict=True)
        return [replace(row, reactions=tuple(reactions)) for row, reactions in pairs if reactions], is_cut

    def _worked_out(self, derivations: Sequence[Derivation]) -> list[WorkedDerivation]:
        return [
            WorkedDerivation(
                derivation,
                Calculation(self._tr).write(derivation.steps),
                [draw_figure(figure, self._tr) for figure in derivation.figures],
            )
            for derivation in derivations
        ]


def _size(reaction: Reaction) -> float:
    """In N, with moments on an arm of a metre."""
    return math.hypot(*reaction.force, *(value / METRE for value in reaction.moment))
