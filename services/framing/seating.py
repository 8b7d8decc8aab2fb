"""Which walls, slabs and footings support which members."""

import math
from collections import defaultdict
from collections.abc import Iterable, Iterator

import numpy as np

from services.framing.arrangement import ON_WALL, Arrangement, Seat
from services.framing.contacts import Contact, Kind, Touch
from services.framing.panels import Stretch
from services.model.text import Text

_LONGEST_SEAT = 1000.0  # mm; over a longer stretch a member lies along the wall
_FREE_END = 300.0  # mm that a member may run past its wall and still lie on it
_PARTITION = 150.0  # mm; a thinner wall is load-bearing only if the file or the brief says so
_HELD_EVERY = 1500.0  # mm between the supports that stand for a wall under part of a member


def find_seats(arrangement: Arrangement) -> None:
    """Fills in the seats, and the stretches over which members lie along something."""
    bodies, roles = arrangement.bodies, arrangement.roles
    pieces = np.flatnonzero([role.lies_on_wall or not role.is_given for role in roles])
    bearings = arrangement.bearings_by_member()
    under = _by_member(arrangement.panels.under(bodies, pieces, arrangement.gap))
    # A ledger is fixed to the face of its wall. A joist that merely runs beside one has supports of its own.
    loose = [
        member
        for member in pieces[bodies.level[pieces]].tolist()
        if not bearings[member] and not _bracket(_edges(under[member]), float(bodies.length[member]))
    ]
    beside = _by_member(arrangement.panels.under(bodies, np.array(loose, dtype=int), arrangement.gap, beside=True))
    for member in pieces.tolist():
        length = float(bodies.length[member])
        if roles[member].lies_on_wall:
            arrangement.lying[member] = [Stretch(member, 0.0, length, ON_WALL)]
        elif under[member] or beside[member]:
            found = beside[member] or under[member]
            _seat(arrangement, member, _relied_on(arrangement, member, found, bearings[member]))


def _by_member(stretches: Iterable[Stretch]) -> dict[int, list[Stretch]]:
    found = defaultdict(list)
    for stretch in stretches:
        found[stretch.member].append(stretch)
    return found


def _edges(stretches: Iterable[Stretch]) -> list[float]:
    return [at for stretch in stretches for at in (stretch.start, stretch.end)]


def _bracket(positions: list[float], length: float) -> bool:
    """Whether supports at these positions are far enough apart for a member to span between them."""
    return bool(positions) and max(positions) - min(positions) >= length / 2


def _joined(stretches: list[Stretch], gap: float) -> list[Stretch]:
    """Walls that follow on from each other make one stretch, named after the longer."""
    joined: list[Stretch] = []
    for stretch in sorted(stretches):
        if joined and stretch.start <= joined[-1].end + gap:
            longer = max(joined[-1], stretch, key=lambda each: each.end - each.start)
            joined[-1] = longer._replace(start=joined[-1].start, end=max(joined[-1].end, stretch.end))
        else:
            joined.append(stretch)
    return joined


def _relied_on(arrangement: Arrangement, member: int, found: list[Stretch], bearings: list[Contact]) -> list[Stretch]:
    """A member that can span without a doubtful wall is verified without it."""
    panels, length = arrangement.panels, float(arrangement.bodies.length[member])
    found = _less_non_bearing(arrangement, member, found, len(bearings))
    if arrangement.bodies.plumb[member]:
        return sorted(found, key=lambda stretch: not panels.is_footing[stretch.panel])[:1]
    carried_at = [contact.carried.at for contact in bearings]
    is_framed = _bracket(carried_at, length)
    on_walls = [each for each in found if panels.is_wall[each.panel] or panels.is_footing[each.panel]]
    supported_at = carried_at + _edges(on_walls)
    stretches = _joined(on_walls if _bracket(supported_at, length) else found, arrangement.gap)
    kept = []
    for stretch in stretches:
        wall = panels.surfaces[stretch.panel]
        if not panels.is_wall[stretch.panel]:
            is_doubtful = False
        elif _is_long(stretch, length):
            is_doubtful = is_framed
        elif is_framed and min(carried_at) < stretch.start and stretch.end < max(carried_at):
            is_doubtful = not wall.declared_bearing
        else:
            is_between = min(supported_at) < stretch.start and stretch.end < max(supported_at)
            is_doubtful = (
                is_between and not wall.declared_bearing and (wall.thickness < _PARTITION or not wall.load_bearing)
            )
        if is_doubtful:
            text = Text("These members span between their other supports: a wall beneath them is not relied on.")
            arrangement.assume(text, [member])
        else:
            kept.append(stretch)
    return kept


def _less_non_bearing(arrangement: Arrangement, member: int, found: list[Stretch], bearings: int) -> list[Stretch]:
    """Walls that the file calls not load-bearing are the last resort of a joist or rafter that would otherwise fall."""
    bearing = [stretch for stretch in found if arrangement.panels.surfaces[stretch.panel].load_bearing]
    role = arrangement.roles[member]
    is_infill = role.is_cast or arrangement.bodies.plumb[member]
    return bearing if is_infill or role.has_stated_support or len(bearing) + bearings >= 2 else found


def _is_long(stretch: Stretch, length: float) -> bool:
    return stretch.end - stretch.start > min(_LONGEST_SEAT, 0.8 * length)


def _seat(arrangement: Arrangement, member: int, stretches: list[Stretch]) -> None:
    length, size = float(arrangement.bodies.length[member]), float(arrangement.bodies.size[member])
    for stretch in stretches:
        if _is_long(stretch, length):
            arrangement.lying.setdefault(member, []).append(stretch)
            continue
        start, end = max(stretch.start, 0.0), min(stretch.end, length)
        if end - start < arrangement.gap and arrangement.panels.is_wall[stretch.panel] and stretch.end > stretch.start:
            # It stops at the wall's face: the span runs on into the wall, EN 1992-1-1 5.3.2.2(1).
            inset = min(float(arrangement.panels.half[stretch.panel]), size / 2)
            start, end = (stretch.end - 2 * inset, stretch.end) if stretch.start < 0 else (start, end)
            start, end = (stretch.start, stretch.start + 2 * inset) if stretch.end > length else (start, end)
        touch = Touch(member, (start + end) / 2, (end - start) / 2)
        if not arrangement.roles[member].is_strap or arrangement.is_at_end(touch):
            arrangement.seats.append(Seat(touch, stretch.panel))


def settle_lying(arrangement: Arrangement) -> None:
    """What rests on a member where that lies on a wall, rests on the wall."""
    if not arrangement.lying:
        return
    stacks = [contact for contact in arrangement.contacts if contact.kind is Kind.STACK]
    for contact in sorted(stacks, key=lambda each: arrangement.bodies.start[each.carried.member, 2]):
        if below := _lying_at(arrangement, contact.carrier):
            member, at, half = contact.carried
            own = [*arrangement.lying.get(member, ()), Stretch(member, at - half, at + half, below.panel)]
            arrangement.lying[member] = _joined(own, arrangement.gap)
    for member, stretches in arrangement.lying.items():
        length, size = float(arrangement.bodies.length[member]), float(arrangement.bodies.size[member])
        edges = [0.0, *_edges(stretches), length]
        if max(np.diff(edges)[::2]) <= max(_FREE_END, size):
            arrangement.dropped.add(member)
    arrangement.contacts = [contact for contact in arrangement.contacts if not _moved_to_wall(arrangement, contact)]
    arrangement.seats = [seat for seat in arrangement.seats if seat.touch.member not in arrangement.dropped]
    partly = [member for member in arrangement.lying if member not in arrangement.dropped]
    arrangement.seats += [seat for member in partly for each in arrangement.lying[member] for seat in _along(each)]
    arrangement.assume(Text("These members lie on a wall over part of their length, and are held down to it."), partly)


def _lying_at(arrangement: Arrangement, touch: Touch) -> Stretch | None:
    slack = math.inf if touch.member in arrangement.dropped else arrangement.gap
    at = min(max(touch.at, 0.0), float(arrangement.bodies.length[touch.member]))
    stretches = arrangement.lying.get(touch.member, ())
    return next((each for each in stretches if each.start - slack <= at <= each.end + slack), None)


def _moved_to_wall(arrangement: Arrangement, contact: Contact) -> bool:
    under = [_lying_at(arrangement, side) for side in contact.sides]
    if not any(under):
        return False
    for lying, other, stretch in (
        (contact.carrier, contact.carried, under[0]),
        (contact.carried, contact.carrier, under[1]),
    ):
        is_lengthwise = contact.kind in (Kind.STACK, Kind.BESIDE)
        if stretch and not all(under) and not is_lengthwise and not arrangement.roles[other.member].is_given:
            is_post_below = other is contact.carrier and bool(arrangement.bodies.plumb[other.member])
            thrusts = arrangement.roles[lying.member].thrusts
            # First, as a wall plate places a seat better than the wall around it does.
            arrangement.seats.insert(0, Seat(other, stretch.panel, bears=not is_post_below, takes_thrust=thrusts))
    return True


def _along(stretch: Stretch) -> Iterator[Seat]:
    inset = min(100.0, (stretch.end - stretch.start) / 4)
    count = max(math.floor((stretch.end - stretch.start) / _HELD_EVERY), 1) + 1
    for at in np.linspace(stretch.start + inset, stretch.end - inset, count).tolist():
        yield Seat(Touch(stretch.member, at, inset), stretch.panel)
