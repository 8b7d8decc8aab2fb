"""Which walls, slabs and footings support which members."""

from collections.abc import Iterable

import numpy as np

from services.framing.arrangement import STATED_WALL, Arrangement, Seat
from services.framing.contacts import Contact, Touch
from services.framing.panels import PanelStretch, edges_of, run_together
from services.model.frame import Surface
from services.model.grouping import grouped_by
from services.model.text import Text

_LONGEST_SEAT = 1000.0  # mm; over a longer stretch a member lies along the wall
_MOST_OF_IT = 0.8  # of its length; so does a short member over more than this
_PARTITION = 150.0  # mm; a thinner wall is load-bearing only if the file or the brief says so

WALL_NOT_RELIED_ON = Text("These members span between their other supports: a wall beneath them is not relied on.")


def find_seats(arrangement: Arrangement) -> None:
    """Fills in the seats, and the stretches over which members lie along something."""
    bodies, roles, panels = arrangement.bodies, arrangement.roles, arrangement.panels
    pieces = np.flatnonzero([role.lies_on_wall or not role.is_given for role in roles])
    bearings = arrangement.bearings_by_member()
    under = _by_member(panels.under(bodies, pieces, arrangement.gap))
    # A ledger is fixed to the face of its wall. A joist that merely runs beside one has supports of its own.
    maybe_ledgers = [
        member
        for member in pieces[bodies.level[pieces]].tolist()
        if not bearings[member] and not _can_span(edges_of(under.get(member, ())), float(bodies.length[member]))
    ]
    beside = _by_member(panels.under(bodies, np.array(maybe_ledgers, dtype=int), arrangement.gap, beside=True))
    for member in pieces.tolist():
        if roles[member].lies_on_wall:
            arrangement.lying[member] = [PanelStretch(member, 0.0, float(bodies.length[member]), STATED_WALL)]
        elif stretches := beside.get(member) or under.get(member):
            for stretch in _relied_on(arrangement, member, stretches, bearings[member]):
                _rest_on(arrangement, stretch)


def is_partition(wall: Surface) -> bool:
    return not wall.declared_bearing and (wall.thickness < _PARTITION or not wall.load_bearing)


def warn_of_non_bearing_walls(arrangement: Arrangement) -> None:
    used = {seat.panel for seat in arrangement.seats}
    used |= {stretch.panel for stretches in arrangement.lying.values() for stretch in stretches}
    walls = [arrangement.panels.surfaces[panel] for panel in sorted(used) if panel >= 0]
    if ids := [wall.global_id for wall in walls if not wall.load_bearing]:
        text = Text(
            "The file calls all its walls not load-bearing, yet members rest on nothing else: these are supports."
        )
        arrangement.notes.warn(text, ids)


def _by_member(stretches: Iterable[PanelStretch]) -> dict[int, list[PanelStretch]]:
    return grouped_by(stretches, lambda stretch: stretch.member)


def _can_span(supports: list[float], length: float) -> bool:
    """Whether supports at these positions are far enough apart for a member to span between them."""
    return bool(supports) and max(supports) - min(supports) >= length / 2


def _relied_on(
    arrangement: Arrangement, member: int, stretches: list[PanelStretch], bearings: list[Contact]
) -> list[PanelStretch]:
    """A member that can span without a doubtful wall is verified without it."""
    panels, length = arrangement.panels, float(arrangement.bodies.length[member])
    stretches = _less_non_bearing(arrangement, member, stretches, len(bearings))
    if arrangement.bodies.plumb[member]:
        return sorted(stretches, key=lambda stretch: not panels.is_footing[stretch.panel])[:1]
    carried_at = [contact.carried.at for contact in bearings]
    is_framed = _can_span(carried_at, length)
    off_slabs = [stretch for stretch in stretches if not panels.is_slab[stretch.panel]]
    supported_at = carried_at + edges_of(off_slabs)

    def is_doubtful(stretch: PanelStretch) -> bool:
        wall = panels.surfaces[stretch.panel]
        if not panels.is_wall[stretch.panel]:
            return False
        if _is_long(stretch, length):
            return is_framed
        if is_framed and min(carried_at) < stretch.start and stretch.end < max(carried_at):
            return not wall.declared_bearing
        return min(supported_at) < stretch.start and stretch.end < max(supported_at) and is_partition(wall)

    candidates = run_together(off_slabs if _can_span(supported_at, length) else stretches, arrangement.gap)
    kept = [stretch for stretch in candidates if not is_doubtful(stretch)]
    if len(kept) < len(candidates):
        arrangement.assume(WALL_NOT_RELIED_ON, [member])
    return kept


def _less_non_bearing(
    arrangement: Arrangement, member: int, stretches: list[PanelStretch], bearing_count: int
) -> list[PanelStretch]:
    """Walls that the file calls not load-bearing are the last resort of a joist or rafter that would otherwise fall."""
    bearing = [stretch for stretch in stretches if arrangement.panels.surfaces[stretch.panel].load_bearing]
    role = arrangement.roles[member]
    walls_are_infill = role.is_cast or arrangement.bodies.plumb[member]
    return bearing if walls_are_infill or role.has_stated_support or len(bearing) + bearing_count >= 2 else stretches


def _is_long(stretch: PanelStretch, length: float) -> bool:
    return stretch.end - stretch.start > min(_LONGEST_SEAT, _MOST_OF_IT * length)


def _rest_on(arrangement: Arrangement, stretch: PanelStretch) -> None:
    member, panels = stretch.member, arrangement.panels
    length, size = float(arrangement.bodies.length[member]), float(arrangement.bodies.size[member])
    if _is_long(stretch, length):
        arrangement.lying.setdefault(member, []).append(stretch)
        return
    start, end = max(stretch.start, 0.0), min(stretch.end, length)
    if end - start < arrangement.gap and panels.is_wall[stretch.panel] and stretch.end > stretch.start:
        # It stops at the wall's face: the span runs on into the wall, EN 1992-1-1 5.3.2.2(1).
        bearing_length = min(2 * float(panels.half[stretch.panel]), size)
        if stretch.end > length:
            start, end = stretch.start, stretch.start + bearing_length
        elif stretch.start < 0:
            start, end = stretch.end - bearing_length, stretch.end
    touch = Touch(member, (start + end) / 2, (end - start) / 2)
    if not arrangement.roles[member].is_strap or arrangement.is_at_end(touch):
        arrangement.seats.append(Seat(touch, stretch.panel))
