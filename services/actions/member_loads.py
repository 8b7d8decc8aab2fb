"""The brief's line and point loads."""

from collections.abc import Sequence

import numpy as np

from services.actions.cases import CaseBook, block_stray_category
from services.actions.member_axes import MemberAxes
from services.actions.variants import wind_variant
from services.brief.loads import CaseRule, Direction, LineLoadEntry, PointLoadEntry
from services.brief.schema import Brief
from services.brief.selection import ElementIndex
from services.model.arrays import UP, Floats, as_vector, dots
from services.model.errors import InputError
from services.model.frame import Member
from services.model.loads import LineLoad, PointLoad
from services.model.notes import Notes
from services.model.text import Text
from services.model.units import KN, KNM, METRE
from services.model.vectors import ZERO

_END_TOLERANCE = 10.0  # mm by which a rounded distance may pass a member's end
_PLUMB = 1e-3  # length in plan over true length
_SHORTEST_LOAD = 1.0  # mm
_POINT_REACH = 500.0  # mm from `position_m` to the nearest axis


def add_member_loads(book: CaseBook, members: Sequence[Member], axes: MemberAxes, brief: Brief, notes: Notes) -> None:
    catalogue = ElementIndex(members)
    entries: list[tuple[str, LineLoadEntry | PointLoadEntry]] = [
        *((f"line_loads[{number}]", entry) for number, entry in enumerate(brief.line_loads)),
        *((f"point_loads[{number}]", entry) for number, entry in enumerate(brief.point_loads)),
    ]
    for where, entry in entries:
        selected, rule = catalogue.required(entry.select, where), book.rule_of(entry, where)
        if rule.action == "ignore" or not selected:
            continue
        ids = [members[index].global_id for index in selected]
        if entry.category and rule.action != "imposed":
            block_stray_category(entry, where, ids, notes)
        if isinstance(entry, LineLoadEntry):
            if _is_per_plan(entry, rule) and np.hypot(*axes.x[selected, :2].T).max() < _PLUMB:
                text = Text(
                    "The load `{entry}` is lost: it is per length in plan, and its members are upright; "
                    "give `per: slope`.",
                    entry=where,
                )
                notes.block_structure(text, ids)
            for line in _line_loads(entry, rule, selected, members, axes, where):
                book.draft_for(entry, rule, wind_variant(entry, rule, line.at_start, line.at_end)).loads.append(line)
        else:
            for point in _point_loads(entry, selected, members, axes, where):
                book.draft_for(entry, rule, wind_variant(entry, rule, point.force)).loads.append(point)


def _is_per_plan(entry: LineLoadEntry, rule: CaseRule) -> bool:
    return entry.per == "plan" or (entry.per is None and rule.action == "snow")


def _line_loads(
    entry: LineLoadEntry, rule: CaseRule, selected: list[int], members: Sequence[Member], axes: MemberAxes, where: str
) -> list[LineLoad]:
    on_plan = _is_per_plan(entry, rule)
    last = entry.kN_m if entry.end_kN_m is None else entry.end_kN_m
    loads = []
    for index in selected:
        member = members[index]
        start = _position_at(member, entry.from_m, where, spare=-_SHORTEST_LOAD)
        end = member.length if entry.to_m is None else _position_at(member, entry.to_m, where)
        along = _direction(entry.direction, axes, index) * (np.hypot(*axes.x[index, :2]) if on_plan else 1.0)
        at_start, at_end = as_vector(along * entry.kN_m), as_vector(along * last)
        loads.append(LineLoad(member=index, start=start, end=end, at_start=at_start, at_end=at_end))
    return loads


def _point_loads(
    entry: PointLoadEntry, selected: list[int], members: Sequence[Member], axes: MemberAxes, where: str
) -> list[PointLoad]:
    if entry.position_m:
        places = [_nearest_member(METRE * np.array(entry.position_m), selected, axes, where)]
    else:
        places = [(index, _position(entry, members[index], where)) for index in selected]
    moment = as_vector(KNM * np.array(entry.moment_kNm or ZERO))
    return [
        PointLoad(
            member=index,
            position=position,
            force=as_vector(KN * entry.kN * _direction(entry.direction, axes, index)),
            moment=moment,
        )
        for index, position in places
    ]


def _direction(name: Direction, axes: MemberAxes, member: int) -> Floats:
    top = axes.z[member] if axes.z[member, 2] > -1e-9 else -axes.z[member]
    world = dict(zip("xyz", np.eye(3), strict=True))
    directions: dict[str, Floats] = {**world, "down": -UP, "normal": -top, "local_y": axes.y[member]}
    return directions[name] + 0.0  # no negative zeros


def _position(entry: PointLoadEntry, member: Member, where: str) -> float:
    if entry.at_m is not None:
        return _position_at(member, entry.at_m, where)
    share = {"start": 0.0, "middle": 0.5, "end": 1.0, "top": float(member.end[2] >= member.start[2])}
    return member.length * share[entry.at or "middle"]


def _position_at(member: Member, distance_m: float, where: str, *, spare: float = _END_TOLERANCE) -> float:
    if distance_m and METRE * distance_m > member.length + spare:
        raise InputError(
            f"{where} in the brief puts a load at {distance_m:g} m on {member.name or member.global_id!r}, "
            f"which is {member.length / METRE:.3f} m long; give a distance within the member."
        )
    return min(METRE * distance_m, member.length)


def _nearest_member(point: Floats, selected: list[int], axes: MemberAxes, where: str) -> tuple[int, float]:
    offsets, along = point - axes.ends[selected, 0], axes.x[selected]
    positions = np.clip(dots(offsets, along), 0, axes.length[selected])
    distances = np.linalg.norm(offsets - positions[:, None] * along, axis=1)
    best = int(distances.argmin())
    if distances[best] > _POINT_REACH:
        raise InputError(
            f"position_m of {where} in the brief is {distances[best] / METRE:.2f} m from the nearest selected member; "
            "give a point on a member's axis, in metres."
        )
    return selected[best], float(positions[best])
