"""Follows a wall or a slab down, since one that stands on beams is no support: its load is theirs."""

from collections import defaultdict
from collections.abc import Collection

import numpy as np

from services.framing.arrangement import Arrangement, Seat
from services.framing.bodies import PARALLEL
from services.framing.contacts import Touch
from services.framing.ground import nearest_in_plan
from services.model.arrays import Floats, Ints
from services.model.boxes import overlapping
from services.model.text import Text

_FLOOR_DEPTH = 600.0  # mm of floor through which a wall bears on what is beneath
_SPREAD = 150.0  # mm beside a beam or a wall within which a load on a slab goes straight into it


def hand_down(arrangement: Arrangement, grounded: Collection[int]) -> None:
    if not any(seat.panel >= 0 for seat in arrangement.seats):
        return
    descent = _Descent(arrangement, grounded)
    arrangement.seats = [descent.followed(seat) if seat.bears else seat for seat in arrangement.seats]
    arrangement.assume(
        Text("These members rest on a wall or slab that stands on a beam: their reaction goes straight down to it."),
        (seat.touch.member for seat in arrangement.seats if seat.carrier),
    )


class _Descent:
    def __init__(self, arrangement: Arrangement, grounded: Collection[int]) -> None:
        self._arrangement = arrangement
        bodies, panels = arrangement.bodies, arrangement.panels
        self._base = panels.boxes[:, 0, 2]
        beneath = panels.boxes.copy()
        beneath[:, 1, 2] = np.where(panels.is_wall, self._base + arrangement.gap, beneath[:, 1, 2])
        beneath[:, 0, 2] -= np.where(panels.is_wall, _FLOOR_DEPTH, arrangement.gap)
        boxes = bodies.boxes()
        panel, member = overlapping(beneath, boxes)
        # A member that lies on a slab, or in the foot of a wall, does not hold it up.
        carries = boxes[member, 0, 2] < np.where(panels.is_wall, self._base, panels.boxes[:, 1, 2])[panel] - 20
        on_ground = panels.is_footing | np.isin(np.arange(len(self._base)), list(grounded))
        on_ground |= ~panels.is_wall & (self._base <= min(self._base.min(), boxes[:, 0, 2].min()) + _FLOOR_DEPTH)
        carries &= ~bodies.plumb[member] & ~np.isin(member, list(arrangement.dropped)) & ~on_ground[panel]
        resting = {(seat.panel, seat.touch.member) for seat in arrangement.seats}
        carries &= np.array([pair not in resting for pair in zip(panel.tolist(), member.tolist(), strict=True)], bool)
        self._members = _grouped(panel[carries], member[carries])
        upper, lower = overlapping(beneath, panels.boxes)
        is_lower = (self._base[lower] < self._base[upper] - arrangement.gap) & ~on_ground[upper]
        self._panels = _grouped(upper[is_lower], lower[is_lower])
        self._reaches_members: dict[int, bool] = {}

    def followed(self, seat: Seat) -> Seat:
        panel = seat.panel
        if panel < 0 or not self._may_reach_members(panel):
            return seat
        point = self._arrangement.bodies.point(seat.touch.member, seat.touch.at)
        while True:
            members = np.setdiff1d(self._members[panel], [seat.touch.member])
            if carrier := self._beam_under(panel, members, point):
                return seat._replace(carrier=carrier)
            lower = self._panel_under(panel, point)
            if lower is None:
                self._block(members)
                return seat
            panel = lower

    def _may_reach_members(self, panel: int) -> bool:
        if not self._reaches_members:
            for each in np.argsort(self._base).tolist():
                below = any(self._reaches_members[lower] for lower in self._panels[each].tolist())
                self._reaches_members[each] = below or bool(len(self._members[each]))
        return self._reaches_members[panel]

    def _beam_under(self, panel: int, members: Ints, point: Floats) -> Touch | None:
        bodies, panels = self._arrangement.bodies, self._arrangement.panels
        at, distance = nearest_in_plan(self._arrangement, members, np.tile(point, (len(members), 1)))
        is_under = distance <= bodies.half[members, 0] + (panels.half[panel] if panels.is_wall[panel] else _SPREAD)
        if panels.is_wall[panel]:
            is_under &= (bodies.x[members] @ panels.normal[panel]) ** 2 < 1 - PARALLEL**2
        for place in sorted(np.flatnonzero(is_under).tolist(), key=distance.__getitem__):
            member, position = int(members[place]), float(at[place])
            if not any(each.start <= position <= each.end for each in self._arrangement.lying.get(member, ())):
                return Touch(member, position, 0.0)
        return None

    def _panel_under(self, panel: int, point: Floats) -> int | None:
        """A wall or footing beneath the point, else a slab."""
        panels, found = self._arrangement.panels, []
        for lower in self._panels[panel].tolist():
            low, high = panels.boxes[lower, :, :2]
            off_plane = abs(panels.local(lower, point)[2]) - panels.half[lower] if panels.is_wall[lower] else 0.0
            if off_plane <= _SPREAD and (point[:2] >= low - _SPREAD).all() and (point[:2] <= high + _SPREAD).all():
                found.append(lower)
        return max(found, key=lambda lower: bool(panels.is_wall[lower] or panels.is_footing[lower]), default=None)

    def _block(self, members: Ints) -> None:
        arrangement = self._arrangement
        text = Text(
            "It carries a slab or wall on which another member rests, away from any beam, and that reaction is "
            "not followed: model a beam beneath it, or declare the slab or wall `on_ground` under `surfaces`."
        )
        lying = arrangement.lying
        ids = [arrangement.roles[m].global_id for m in members.tolist() if m not in lying]
        arrangement.notes.block_members(text, ids)


def _grouped(keys: Ints, values: Ints) -> dict[int, Ints]:
    """`keys` are in order."""
    found: dict[int, Ints] = defaultdict(lambda: np.zeros(0, int))
    known, first = np.unique(keys, return_index=True)
    found.update(zip(known.tolist(), np.split(values, first[1:]), strict=False))
    return found
