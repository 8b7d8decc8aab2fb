"""Supports where the model shows nothing but the ground: the feet of columns, and sole plates."""

import numpy as np

from services.framing.arrangement import GROUND, Arrangement, Seat
from services.framing.contacts import Contact, Kind, Touch
from services.framing.panels import Stretch
from services.model.arrays import Floats, Ints
from services.model.boxes import box_around, overlapping
from services.model.graphs import connected_parts
from services.model.text import Text

_STEEP = 0.7  # sine of the slope from which a member with a free lower end is a leg
_STEPPED = 1500.0  # mm by which one foot of a structure may stand higher than another
_FREE_LEG = 500.0  # mm; a post that reaches less far below its lowest joint may be hanging
_AT_LEVEL = 300.0  # mm


def stand_on_ground(arrangement: Arrangement) -> None:
    bodies, panels, roles = arrangement.bodies, arrangement.panels, arrangement.roles
    bottom = bodies.boxes()[:, 0, 2]
    ground = min(bottom.min(), panels.boxes[panels.is_wall, 0, 2].min(initial=np.inf))
    pairs = np.array([(each.carrier.member, each.carried.member) for each in arrangement.contacts], dtype=int)
    part = connected_parts(bodies.count, pairs)
    lowest = np.full(bodies.count, np.inf)
    np.minimum.at(lowest, part, bottom)
    is_alone = np.bincount(part)[part] == 1
    is_low = np.where(is_alone, bottom <= max(ground, 0.0) + _AT_LEVEL, bottom <= lowest[part] + _STEPPED)
    low = [member for member in np.flatnonzero(is_low).tolist() if not roles[member].is_given]
    contacts, seats = arrangement.contacts_by_member(), arrangement.seats_by_member()
    supported = {
        *seats,
        *arrangement.lying,
        *(m for m, role in enumerate(roles) if role.has_stated_support or role.is_given),
    }
    legs = [member for member in low if _is_leg(arrangement, member, contacts[member], seats[member], supported)]
    arrangement.seats += [Seat(Touch(leg, 0.0, 0.0), GROUND) for leg in _with_nothing_beneath(arrangement, legs)]
    held = set(part[list(supported)].tolist())
    plates = [
        member
        for member in low
        if bottom[member] <= ground + _STEPPED and part[member] not in held
        if _is_sole_plate(arrangement, member, contacts[member], bottom)
    ]
    arrangement.lying |= {member: [Stretch(member, 0.0, float(bodies.length[member]), GROUND)] for member in plates}
    arrangement.assume(Text("These members carry posts and have nothing beneath: they lie on the ground."), plates)


def _is_leg(
    arrangement: Arrangement, member: int, contacts: list[Contact], seats: list[Seat], supported: set[int]
) -> bool:
    """Pieces start at their lower end."""
    bodies, role = arrangement.bodies, arrangement.roles[member]
    if bodies.x[member, 2] < _STEEP or role.is_strap or role.lies_on_wall or any(s.touch.at < _FREE_LEG for s in seats):
        return False
    reach = min(_FREE_LEG, bodies.length[member] / 2)
    at_foot = [each for each in contacts if each.kind is not Kind.BESIDE and each.on(member).at < reach]
    if not bodies.plumb[member]:
        return bool(contacts) and not at_foot
    # A king post ends among the members of a truss that has supports of its own.
    return all(
        each.carrier.member == member and (role.is_cast or each.carried.member not in supported) for each in at_foot
    )


def _with_nothing_beneath(arrangement: Arrangement, legs: list[int]) -> list[int]:
    """A post that stops short of a beam is a fault of the model, and a support there would take its load away."""
    bodies, members = arrangement.bodies, np.array(legs, dtype=int)
    feet = bodies.start[members]
    shafts = box_around(np.stack([feet - (0, 0, 2 * _STEPPED), feet - (0, 0, arrangement.gap)], axis=1))
    which, other = overlapping(shafts, bodies.boxes())
    at, distance = nearest_in_plan(arrangement, other, feet[which])
    top = bodies.point(other, at)[:, 2] + bodies.size[other] / 2
    is_beneath = (other != members[which]) & (distance <= bodies.size[other] / 2) & (top < feet[which, 2])
    return sorted(set(legs) - set(members[which[is_beneath]].tolist()))


def nearest_in_plan(arrangement: Arrangement, members: Ints, points: Floats) -> tuple[Floats, Floats]:
    """Where each member comes nearest to a point as seen from above, and how near. For a post that is its top."""
    bodies = arrangement.bodies
    x, length = bodies.x[members], bodies.length[members]
    along = ((points - bodies.start[members]) * x)[:, :2].sum(axis=1) / np.maximum(1 - x[:, 2] ** 2, 1e-9)
    at = np.where(bodies.plumb[members], length * (x[:, 2] > 0), np.clip(along, 0, length))
    return at, np.linalg.norm((bodies.point(members, at) - points)[:, :2], axis=1)


def _is_sole_plate(arrangement: Arrangement, member: int, contacts: list[Contact], bottom: Floats) -> bool:
    """Level, with nothing lower beside it, under posts or under another plate, and no tie of a truss."""
    bodies = arrangement.bodies
    others = [(each.kind, each.opposite(member).member) for each in contacts]
    if not bodies.level[member] or any(kind is Kind.IN_PLANE or bottom[m] < bottom[member] - 10 for kind, m in others):
        return False
    return sum(bodies.plumb[other] for _, other in others) >= 2 or any(kind is Kind.STACK for kind, _ in others)
