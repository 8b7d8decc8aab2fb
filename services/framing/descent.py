"""Follows a wall or a slab down, since one that stands on beams is no support: its load is theirs."""

from collections.abc import Collection

import numpy as np

from services.framing.arrangement import Arrangement, Seat
from services.framing.bodies import PARALLEL
from services.framing.contacts import Touch
from services.model.arrays import Floats, Ints, Mask, indices_by_label
from services.model.boxes import overlapping
from services.model.text import Text

_FLOOR_DEPTH = 600.0  # mm of floor through which a wall bears on what is beneath
_PROUD = 20.0  # mm by which a member must reach below a panel's top, or a wall's foot, to carry it
_SPREAD = 150.0  # mm beside a beam or a wall within which a load on a slab goes straight into it


def hand_down(arrangement: Arrangement, grounded: Collection[int]) -> None:
    if not any(seat.is_on_panel for seat in arrangement.seats):
        return
    way_down = _WayDown(arrangement, grounded)
    arrangement.seats = [way_down.followed(seat) if seat.bears else seat for seat in arrangement.seats]
    arrangement.assume(
        Text("These members rest on a wall or slab that stands on a beam: their reaction goes straight down to it."),
        (seat.touch.member for seat in arrangement.seats if seat.carrier),
    )


def _bearing_zones(arrangement: Arrangement) -> Floats:
    """For each panel, the box in which to look for what carries it: a slab's own, and the floor under a wall."""
    panels, zones = arrangement.panels, arrangement.panels.boxes.copy()
    zones[panels.is_wall, 1, 2] = zones[panels.is_wall, 0, 2] + arrangement.gap
    zones[:, 0, 2] -= np.where(panels.is_wall, _FLOOR_DEPTH, arrangement.gap)
    return zones


def _members_under(arrangement: Arrangement, zones: Floats, on_ground: Mask) -> list[Ints]:
    panels, boxes = arrangement.panels, arrangement.bodies.boxes()
    panel, member = overlapping(zones, boxes)
    # A member that lies on a slab, or in the foot of a wall, does not hold it up.
    bearing_level = np.where(panels.is_wall, panels.boxes[:, 0, 2], panels.boxes[:, 1, 2])
    carries = (boxes[member, 0, 2] < bearing_level[panel] - _PROUD) & ~on_ground[panel]
    carries &= ~arrangement.bodies.plumb[member] & ~np.isin(member, list(arrangement.fully_lying))
    resting = {(seat.panel, seat.touch.member) for seat in arrangement.seats}
    carries &= np.array([pair not in resting for pair in zip(panel.tolist(), member.tolist(), strict=True)], bool)
    return [member[rows] for rows in indices_by_label(np.where(carries, panel, -1), len(zones))]


def _panels_under(arrangement: Arrangement, zones: Floats, on_ground: Mask) -> list[Ints]:
    boxes = arrangement.panels.boxes
    upper, lower = overlapping(zones, boxes)
    carries = (boxes[lower, 0, 2] < boxes[upper, 0, 2] - arrangement.gap) & ~on_ground[upper]
    return [lower[rows] for rows in indices_by_label(np.where(carries, upper, -1), len(zones))]


class _WayDown:
    def __init__(self, arrangement: Arrangement, grounded: Collection[int]) -> None:
        self._arrangement = arrangement
        panels, base = arrangement.panels, arrangement.panels.boxes[:, 0, 2]
        lowest = min(base.min(), arrangement.bodies.boxes()[:, 0, 2].min())
        on_ground = panels.is_footing | (panels.is_slab & (base <= lowest + _FLOOR_DEPTH))
        on_ground[list(grounded)] = True
        zones = _bearing_zones(arrangement)
        self._members_under = _members_under(arrangement, zones, on_ground)
        self._panels_under = _panels_under(arrangement, zones, on_ground)
        self._reaches_members = np.array([len(members) > 0 for members in self._members_under])
        for panel in np.argsort(base).tolist():
            self._reaches_members[panel] |= self._reaches_members[self._panels_under[panel]].any()

    def followed(self, seat: Seat) -> Seat:
        panel = seat.panel
        if not seat.is_on_panel or not self._reaches_members[panel]:
            return seat
        point = self._arrangement.bodies.point(seat.touch.member, seat.touch.at)
        while True:
            members = np.setdiff1d(self._members_under[panel], [seat.touch.member])
            if carrier := self._beam_under(panel, members, point):
                return seat._replace(carrier=carrier)
            lower = self._panel_under(panel, point)
            if lower is None:
                self._block(members)
                return seat
            panel = lower

    def _beam_under(self, panel: int, members: Ints, point: Floats) -> Touch | None:
        bodies, panels = self._arrangement.bodies, self._arrangement.panels
        at, distance = bodies.nearest_in_plan(members, np.tile(point, (len(members), 1)))
        is_under = distance <= bodies.half[members, 0] + (panels.half[panel] if panels.is_wall[panel] else _SPREAD)
        if panels.is_wall[panel]:
            is_under &= (bodies.x[members] @ panels.normal[panel]) ** 2 < 1 - PARALLEL**2
        for place in sorted(np.flatnonzero(is_under).tolist(), key=distance.__getitem__):
            member, position = int(members[place]), float(at[place])
            if not any(on_wall.start <= position <= on_wall.end for on_wall in self._arrangement.lying.get(member, ())):
                return Touch(member, position, 0.0)
        return None

    def _panel_under(self, panel: int, point: Floats) -> int | None:
        """A wall or footing beneath the point, else a slab."""
        panels, beneath = self._arrangement.panels, []
        for lower in self._panels_under[panel].tolist():
            low, high = panels.boxes[lower, :, :2]
            off_plane = abs(panels.local(lower, point)[2]) - panels.half[lower] if panels.is_wall[lower] else 0.0
            if off_plane <= _SPREAD and (point[:2] >= low - _SPREAD).all() and (point[:2] <= high + _SPREAD).all():
                beneath.append(lower)
        return max(beneath, key=lambda lower: not panels.is_slab[lower], default=None)

    def _block(self, members: Ints) -> None:
        """The reaction is missing in all that carries these members, too."""
        arrangement = self._arrangement
        text = Text(
            "This structure carries a slab or wall on which a member rests, away from any beam, and that reaction is "
            "not followed: model a beam beneath it, or declare the slab or wall `on_ground` under `surfaces`."
        )
        if ids := arrangement.ids(member for member in members.tolist() if member not in arrangement.lying):
            arrangement.notes.block_structure(text, ids)
