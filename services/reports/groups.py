"""Like members, and like joints, gathered under the worst of them."""

import math
from collections.abc import Callable, Hashable, Iterable
from dataclasses import dataclass
from typing import Generic, TypeVar

from services.model.checks import Check, Status
from services.model.grouping import grouped_by
from services.model.results import ConnectionResult, MemberResult
from services.reports.labels import inclination, section_name

Part = TypeVar("Part", MemberResult, ConnectionResult)

SEVERITY = {Status.PASS: 0, Status.INCOMPLETE: 1, Status.FAIL: 2}


@dataclass(frozen=True)
class Group(Generic[Part]):
    """Parts of one status, the worst first."""

    parts: tuple[Part, ...]

    @property
    def worst(self) -> Part:
        return self.parts[0]

    def worst_checks(self) -> list[tuple[Part, Check]]:
        """Each check with the part on which it is worst, which need not be the one that is worst overall."""
        ranks: dict[str, tuple[int, float]] = {}
        worst: dict[str, tuple[Part, Check]] = {}
        for part in self.parts:
            for check in part.checks:
                check_id, rank = check.topic.id, _rank(check.status, check)
                if check_id not in ranks or rank > ranks[check_id]:
                    ranks[check_id], worst[check_id] = rank, (part, check)
        return list(worst.values())


def like_members(members: Iterable[MemberResult]) -> list[Group[MemberResult]]:
    """Members that share status, material, section and bars, and are all beams, all columns or all inclined."""
    return _groups_of(members, _member_kind)


def like_connections(connections: Iterable[ConnectionResult]) -> list[Group[ConnectionResult]]:
    return _groups_of(connections, lambda connection: (connection.status, connection.type_name))


def worst_first(parts: Iterable[Part]) -> list[Part]:
    return sorted(parts, key=lambda part: _rank(part.status, part.governing), reverse=True)


def _groups_of(parts: Iterable[Part], kind: Callable[[Part], Hashable]) -> list[Group[Part]]:
    return [Group(tuple(like)) for like in grouped_by(worst_first(parts), kind).values()]


def _rank(status: Status, check: Check | None) -> tuple[int, float]:
    """Rounded, so that round-off does not choose between the twins of a symmetric structure."""
    utilisation = check.utilisation if check else math.nan
    return SEVERITY[status], -1.0 if math.isnan(utilisation) else round(utilisation, 7)


def _member_kind(result: MemberResult) -> Hashable:
    member, bars = result.member, result.reinforcement
    return (
        result.status,
        member.material.grade or member.material.name,
        section_name(member),
        inclination(member),
        bars and tuple(sorted(bar.diameter for bar in bars.bars)),
        bars and frozenset((zone.diameter, zone.spacing) for zone in bars.stirrups),
    )
