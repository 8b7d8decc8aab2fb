"""What the checks of every material receive, and what they hand back."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass

from services.analysis.effects import Effects
from services.brief.members import MemberSettings
from services.brief.schema import Brief
from services.model.checks import Check
from services.model.elements import MaterialKind
from services.model.figures import Figure
from services.model.frame import Frame
from services.model.notes import Notes
from services.model.reinforcement import Reinforcement


@dataclass(frozen=True, kw_only=True)
class Context:
    frame: Frame
    brief: Brief
    settings: tuple[MemberSettings, ...]  # in the order of the members
    effects: Effects
    notes: Notes  # `block_members` keeps a member from passing where a check that it needs cannot be run

    def ids(self, members: Iterable[int]) -> list[str]:
        return [self.frame.members[member].global_id for member in members]

    def is_checked_as(self, index: int, kind: MaterialKind) -> bool:
        member = self.frame.members[index]
        graded = member.material.kind is kind and member.material.grade
        return bool(graded and not member.unfit and self.effects.analysed[index])


@dataclass(frozen=True, kw_only=True, slots=True)
class Findings:
    """The checks of one member. Checks that share an id are reduced to the worst."""

    checks: tuple[Check, ...] = ()
    reinforcement: Reinforcement | None = None
    figures: Callable[[], tuple[Figure, ...]] = tuple
