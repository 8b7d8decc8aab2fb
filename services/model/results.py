"""The outcome of a verification: all that result.json, the reports and the IFC write-back show."""

import math
from collections.abc import Callable, Iterable
from dataclasses import dataclass, field
from typing import NamedTuple

from services.model.arrays import Floats
from services.model.building import Source
from services.model.checks import Check, Status, Step
from services.model.elements import Skipped
from services.model.figures import Figure
from services.model.frame import Frame, Member
from services.model.loads import LimitState, LoadCase
from services.model.notes import Note
from services.model.proposal import Proposal
from services.model.reinforcement import Reinforcement
from services.model.text import Text
from services.model.vectors import Vector


def worst_status(statuses: Iterable[Status]) -> Status:
    """A failure outranks what is incomplete, and nothing at all is no pass."""
    found = set(statuses)
    if Status.FAIL in found:
        return Status.FAIL
    return Status.PASS if found == {Status.PASS} else Status.INCOMPLETE


def governing_check(checks: Iterable[Check]) -> Check | None:
    """The check with the highest utilisation, detailing rules aside."""
    governing, highest = None, -math.inf
    for check in checks:
        if not check.topic.detailing and (utilisation := check.utilisation) > highest:  # never true of a NaN
            governing, highest = check, utilisation
    return governing


def worst_of_each(checks: Iterable[Check]) -> tuple[Check, ...]:
    """One check per id: a failure outranks what could not be computed, and that outranks a pass."""

    def severity(check: Check) -> tuple[bool, bool, float]:
        return check.status is Status.FAIL, check.status is Status.INCOMPLETE, check.utilisation

    worst: dict[str, Check] = {}
    for check in checks:
        earlier = worst.setdefault(check.topic.id, check)
        if earlier is not check and severity(check) > severity(earlier):
            worst[check.topic.id] = check
    return tuple(worst.values())


@dataclass(frozen=True, kw_only=True)
class Envelope:
    """Least and greatest ultimate forces along a member, in the order N, V_y, V_z, T, M_y, M_z."""

    x: Floats  # [stations]
    least: Floats  # [stations, 6]
    greatest: Floats
    displacement: Floats  # [stations, 3] in world axes, under the quasi-permanent loads, without creep


@dataclass(frozen=True, kw_only=True, slots=True)
class MemberResult:
    member: Member  # with the grade and section that were verified
    status: Status
    checks: tuple[Check, ...] = ()
    governing: Check | None = None
    reasons: tuple[Text, ...] = ()  # why it does not pass
    envelope: Envelope | None = None
    reinforcement: Reinforcement | None = None  # as verified
    figures: Callable[[], tuple[Figure, ...]] = tuple


@dataclass(frozen=True, kw_only=True)
class ConnectionResult:
    name: str
    type_name: str
    position: Vector
    member_ids: tuple[str, ...]
    checks: tuple[Check, ...]
    figures: Callable[[], tuple[Figure, ...]] = tuple

    @property
    def status(self) -> Status:
        return worst_status(check.status for check in self.checks)

    @property
    def governing(self) -> Check | None:
        return governing_check(self.checks)


@dataclass(frozen=True, kw_only=True, slots=True)
class Reaction:
    """What a support exerts on the structure."""

    node: int | None  # None: load that reaches the ground without passing through a member
    position: Vector
    force: Vector
    moment: Vector


@dataclass(frozen=True, kw_only=True)
class CaseResult:
    case: LoadCase
    applied: Vector
    reactions: tuple[Reaction, ...]
    end_forces: Floats  # [members, start and end, 6] as internal forces; NaN where a member was not analysed

    @property
    def reaction_total(self) -> Vector:
        x, y, z = (math.fsum(reaction.force[axis] for reaction in self.reactions) for axis in range(3))
        return x, y, z


@dataclass(frozen=True, kw_only=True)
class StructureResult:
    """One connected part of the frame."""

    members: tuple[int, ...]
    critical_load_factor: float | None  # None: nothing is compressed, or it could not be analysed


@dataclass(frozen=True, kw_only=True)
class Derivation:
    """How an action or a stiffness was arrived at."""

    id: str  # such as "snow", "wind.pressure" or "seismic.spectrum"
    title: Text
    clause: str = ""
    steps: tuple[Step, ...] = ()
    figures: tuple[Figure, ...] = ()


@dataclass(frozen=True, kw_only=True)
class CaseFactors:
    """One row of the table of combination factors."""

    case: str
    limit_state: LimitState
    favourable: float
    accompanying: float  # of a permanent case: unfavourable
    leading: float


class Override(NamedTuple):
    """A value of the code profile that the brief replaces."""

    parameter: str
    standard: str
    given: str


@dataclass(frozen=True, kw_only=True)
class Result:
    status: Status
    code: str
    source: Source
    frame: Frame  # as analysed; `members` follows the order of its members
    members: tuple[MemberResult, ...]
    connections: tuple[ConnectionResult, ...] = ()
    load_cases: tuple[CaseResult, ...] = ()
    structures: tuple[StructureResult, ...] = ()
    skipped: tuple[Skipped, ...] = ()
    assumptions: tuple[Note, ...] = ()
    warnings: tuple[Note, ...] = ()
    not_verified: tuple[Note, ...] = ()
    derivations: tuple[Derivation, ...] = ()
    combination_factors: tuple[CaseFactors, ...] = ()
    overrides: tuple[Override, ...] = ()
    project: dict[str, str] = field(default_factory=dict)  # the brief's `project` section
    proposal: Proposal | None = None
    timings: dict[str, float] = field(default_factory=dict)  # seconds per stage
