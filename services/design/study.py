"""One building, analysed under one set of choices after another."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property, reduce
from operator import or_
from pathlib import Path
from typing import NamedTuple

from services.brief.forces import ForceRow
from services.brief.schema import Brief
from services.design.choices import Choices, with_choices
from services.design.goals import goals_of, target_of, unmet
from services.model.building import Building
from services.model.elements import MaterialKind
from services.model.errors import InputError
from services.model.limits import Limits
from services.model.notes import Notes
from services.model.results import Result
from services.verification.context import Context
from services.verification.verify import Analysis, analysis_of, bare_frame, verdict_on

_MOST_RETRIES = 3


class Flaw(NamedTuple):
    """A check that misses its target, on a member or else in a joint."""

    check_id: str
    members: tuple[int, ...]
    joint: str = ""
    joint_type: str = ""


class Study:
    def __init__(
        self,
        building: Building,
        brief: Brief,
        *,
        force_rows: Sequence[ForceRow],
        hazard_grid: Path | None,
        limits: Limits,
    ) -> None:
        self.building, self.brief = building, brief
        self._force_rows, self._hazard_grid, self._limits = force_rows, hazard_grid, limits
        self._notes = Notes(building.notes)
        self.frame = bare_frame(building, brief, self._notes, limits)
        self.goals = goals_of(brief, self.frame)

    def trial(self, choices: Choices) -> "Trial":
        analysis = analysis_of(
            self.frame,
            with_choices(self.brief, choices, self.frame.members),
            Notes(self._notes.collected()),
            force_rows=self._force_rows,
            hazard_grid=self._hazard_grid,
            limits=self._limits,
        )
        return Trial(self, choices, analysis)


@dataclass(frozen=True)
class Trial:
    study: Study
    choices: Choices
    analysis: Analysis

    @property
    def context(self) -> Context:
        return self.analysis.context

    @cached_property
    def result(self) -> Result:
        return verdict_on(self.analysis, self.study.building.source)

    @cached_property
    def flaws(self) -> frozenset[Flaw]:
        """Less those of the concrete that has yet to get its bars."""
        flaws = set()
        for index, (found, goal) in enumerate(zip(self.result.members, self.study.goals, strict=True)):
            if goal.lock or found.member.material.kind is not MaterialKind.CONCRETE:
                missed = unmet(found.checks, 1.0 if goal.lock else target_of(goal))
                flaws |= {Flaw(check.topic.id, (index,)) for check in missed}
        members = {joint.name: tuple(joint.members) for joint in self.analysis.joints}
        for joint in self.result.connections:
            missed = unmet(joint.checks, self.study.brief.design.target_utilisation)
            flaws |= {Flaw(check.topic.id, members[joint.name], joint.name, joint.type_name) for check in missed}
        return frozenset(flaws)

    def with_choices(self, choices: Choices) -> "Trial":
        return self.study.trial(self.choices | choices)

    def is_checked_as(self, index: int, kind: MaterialKind) -> bool:
        member = self.context.frame.members[index]
        known = member.material.kind is kind and member.material.grade and not member.unfit
        return bool(known and self.context.effects.analysed[index])

    def can_design(self, index: int, kind: MaterialKind) -> bool:
        return self.is_checked_as(index, kind) and not self.study.goals[index].lock


@dataclass(frozen=True, eq=False)
class Move:
    """New choices for some members, or for one type of joint."""

    choices: Choices
    members: frozenset[int]  # those that change, or that the joints hold

    def answers_for(self, flaw: Flaw) -> bool:
        if self.choices.joints:
            return flaw.joint_type in self.choices.joints
        return not self.members.isdisjoint(flaw.members)


def adopt(base: Trial, moves: Sequence[Move]) -> tuple[Trial, Sequence[Move]]:
    """Tries all moves in one analysis, and returns those that hold with the trial that has them.

    A move falls if it brings a flaw of its own, or leaves one in the joint that it changes. A new flaw for which
    no move answers brings down all moves in that structure.
    """
    structure_of = base.context.effects.mesh.member_structure.tolist()
    for _ in range(_MOST_RETRIES):
        if not moves:
            break
        try:
            trial = base.with_choices(reduce(or_, (move.choices for move in moves)))
        except InputError:  # two moves that each fit a joint may not fit it together
            break
        new = trial.flaws - base.flaws
        fallen = {move for move in moves if any(map(move.answers_for, trial.flaws if move.choices.joints else new))}
        if not fallen:
            harmed = {structure_of[flaw.members[0]] for flaw in new}
            mending = {move for move in moves if move.choices.joints and any(map(move.answers_for, base.flaws))}
            fallen = {move for move in moves if any(structure_of[index] in harmed for index in move.members)} - mending
        if not fallen:
            return trial, moves
        moves = [move for move in moves if move not in fallen]
    return base, ()
