"""Where the positions of a schedule, a stirrup zone or a widened web lie on each member of a line."""

from collections.abc import Sequence
from typing import NamedTuple

from services.brief.concrete import Stretch
from services.model.intervals import Interval
from services.model.text import Text
from services.model.units import METRE
from services.verification.context import Context


class ScheduleAxis(NamedTuple):
    """Ties the brief's positions to a member: its own x is sense·(position − offset)."""

    offset: float = 0.0
    sense: int = 1

    def between(self, start: float, end: float) -> Interval:
        ends = round(self.sense * (start - self.offset), 6), round(self.sense * (end - self.offset), 6)
        return ends if self.sense > 0 else ends[::-1]

    def stretch(self, given: Stretch) -> Interval:
        return self.between(given.from_m * METRE, given.to_m * METRE)


def axes_along(context: Context, members: Sequence[int]) -> dict[int, ScheduleAxis]:
    """Positions on some members of one line. They start at the first, and run the way that most of the length does."""
    layout, members = context.effects.layout, list(members)
    senses, starts, lengths = layout.sense[members], layout.offset[members], context.effects.mesh.length[members]
    way = 1 if senses @ lengths + 1e-3 * senses[0] > 0 else -1  # in a draw, that of the first
    origin = min((way * starts).min(), (way * (starts + senses * lengths)).min())
    axes = map(ScheduleAxis, (way * starts - origin).tolist(), (way * senses).tolist())
    return dict(zip(members, axes, strict=True))


def schedule_axes(context: Context, members: Sequence[int]) -> dict[int, ScheduleAxis]:
    """Members of one line under one entry of the brief share its positions."""
    sharing, frame = dict[tuple[int, int], list[int]](), context.frame
    for index in members:
        options = context.settings[index].options
        spec = options.reinforcement
        if entry := spec if spec and (spec.schedule or spec.stirrup_zones) else options.widened_web:
            sharing.setdefault((id(entry), int(context.effects.layout.line_of[index])), []).append(index)
    runs: dict[int, ScheduleAxis] = {}
    for own in sharing.values():
        runs |= axes_along(context, own)
        if any(runs[index].sense < 0 for index in own):
            first = frame.members[min(own, key=lambda index: runs[index].offset + runs[index].sense)]
            text = Text("These members point both ways; the positions of their bars run from {name}.", name=first.name)
            context.notes.assume(text, [frame.members[index].global_id for index in own])
    return runs
