"""Where on the selected members an entry of `supports` or `joints` applies."""

from collections.abc import Sequence

import numpy as np

from services.brief.framing import Placed
from services.framing.bodies import Bodies
from services.model.errors import InputError
from services.model.frame import Member
from services.model.units import METRE

NEAR_END = 500.0  # mm within which a support or a joint is that of an end
_NEAR_PLACE = 100.0  # mm within which it is the one at a stated place
_OWN_HALF = 0.4  # of the length; so that on a short member one end is not taken for the other
_BESIDE = 500.0  # mm from its section within which a point picks a member


def places_of(rule: Placed, where: str, members: Sequence[Member], selected: Sequence[int]) -> dict[int, list[float]]:
    """Positions by member. Without a place in the entry, both ends."""
    if rule.position_m is not None:
        return _places_at_point(rule, where, members, selected)
    return {index: _positions_on(rule, where, members[index]) for index in selected}


def tolerance_of(rule: Placed, member: Member) -> float:
    return min(_NEAR_PLACE if rule.at_m or rule.position_m else NEAR_END, _OWN_HALF * member.length)


def _positions_on(rule: Placed, where: str, member: Member) -> list[float]:
    length = member.length
    if rule.at_m:
        if max(rule.at_m) * METRE > length + NEAR_END:
            raise InputError(
                f"at_m of {where} in the brief lies beyond the end of {member.name or member.global_id!r}, "
                f"which is {length / METRE:.2f} m long; give a distance within it."
            )
        return [min(at * METRE, length) for at in rule.at_m]
    foot = 0.0 if member.start[2] <= member.end[2] else length
    one_end = {"start": 0.0, "end": length, "bottom": foot, "top": length - foot}
    return [one_end[rule.at]] if rule.at in one_end else [0.0, length]


def _places_at_point(
    rule: Placed, where: str, members: Sequence[Member], selected: Sequence[int]
) -> dict[int, list[float]]:
    """On the nearest of the selected members, and on those that are as near."""
    if not selected:
        return {}
    bodies, everyone = Bodies([members[index] for index in selected]), np.arange(len(selected))
    point = np.array(rule.position_m) * METRE
    at = np.clip(bodies.position(everyone, point), 0, bodies.length)
    distance = np.linalg.norm(bodies.point(everyone, at) - point, axis=1)
    if (distance - bodies.size / 2).min() > _BESIDE:
        raise InputError(
            f"position_m of {where} in the brief lies {distance.min() / METRE:.2f} m from the nearest selected member; "
            "give a point on it, in metres and world axes."
        )
    return {selected[place]: [float(at[place])] for place in np.flatnonzero(distance <= distance.min() + 1).tolist()}
