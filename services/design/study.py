"""One building, analysed under one set of choices after another."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from functools import cached_property
from pathlib import Path
from typing import NamedTuple

from services.brief.forces import ForceRow
from services.brief.schema import Brief
from services.design.choices import Choices, together, with_choices
from services.design.goals import goals_of, target_of, unmet
from services.model.building import Building
from services.model.elements import MaterialKind
from services.model.frame import Frame
from services.model.limits import Limits
from services.model.notes import Notes
from services.model.results import Result
from services.verification.context import Context
from services.verification.verify import Analysis, analysis_of, bare_frame, verdict_on


class Flaw(NamedTuple):
    """A check that misses its target, on a member or else in a joint."""

    check_id: str
    members: tuple[int, ...]
    joint: str = ""
    joint_type: str = ""


class Study:
    """What all trials share: the frame, which is built once, and the goal of each member."""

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
    """One set of choices, analysed. It is checked only if its result is asked for."""

    study: Study
    choices: Choices
    analysis: Analysis

    @property
    def context(self) -> Context:
        return self.analysis.context

    @property
    def frame(self) -> Frame:
        return self.analysis.context.frame

    @cached_property
    def result(self) -> Result:
        return verdict_on(self.analysis, self.study.building.source)

    @cached_property
    def flaws(self) -> frozenset[Flaw]:
        """Less those of the concrete that has yet to get its bars."""
        flaws = set()
        for index, (verified, goal) in enumerate(zip(self.result.members, self.study.goals, strict=True)):
            if goal.lock or verified.member.material.kind is not MaterialKind.CONCRETE:
                missed = unmet(verified.checks, 1.0 if goal.lock else target_of(goal))
                flaws |= {Flaw(check.topic.id, (index,)) for check in missed}
        members_of = {joint.name: tuple(joint.members) for joint in self.analysis.joints}
        for joint in self.result.connections:
            missed = unmet(joint.checks, self.study.brief.design.target_utilisation)
            flaws |= {Flaw(check.topic.id, members_of[joint.name], joint.name, joint.type_name) for check in missed}
        return frozenset(flaws)

    def with_choices(self, choices: Choices) -> "Trial":
        return self.study.trial(together([self.choices, choices]))

    def structures_of(self, members: Iterable[int]) -> set[int]:
        return set(self.context.effects.mesh.member_structure[list(members)].tolist())

    def structures_with(self, flaws: Iterable[Flaw]) -> set[int]:
        return self.structures_of(flaw.members[0] for flaw in flaws)

    def can_design(self, index: int, kind: MaterialKind) -> bool:
        return self.context.is_checked_as(index, kind) and not self.study.goals[index].lock
