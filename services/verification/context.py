"""What the checks of every material receive, and what they hand back."""

from collections.abc import Callable
from dataclasses import dataclass

from services.analysis.effects import Effects
from services.brief.members import MemberSettings
from services.brief.schema import Brief
from services.model.checks import Check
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


@dataclass(frozen=True, kw_only=True, slots=True)
class Findings:
    """The checks of one member. Checks that share an id are reduced to the worst."""

    checks: tuple[Check, ...] = ()
    reinforcement: Reinforcement | None = None
    figures: Callable[[], tuple[Figure, ...]] = tuple
