"""Where the positions of a schedule, a stirrup zone or a widened web lie on each member of a line."""

from collections.abc import Sequence
from functools import cached_property
from typing import NamedTuple

from services.brief.concrete import Stretch
from services.brief.members import MemberRule
from services.brief.selection import ElementIndex
from services.model.elements import MaterialKind
from services.model.grouping import grouped_by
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


class ScheduleAxes:
    """Positions run along all the concrete members of a line that one entry of the brief selects.

    That holds whichever of them are being checked, and even where a later entry has replaced its bars on some.
    """

    def __init__(self, context: Context) -> None:
        self._context, self._catalogue = context, ElementIndex(context.frame.members)
        self._axes: dict[tuple[int, int], dict[int, ScheduleAxis]] = {}  # by description and line
        self._selected: dict[int, set[int]] = {}  # by description

    def of_bars(self, member: int) -> ScheduleAxis:
        spec = self._context.settings[member].options.reinforcement
        return self._axis(member, spec) if spec and (spec.schedule or spec.stirrup_zones) else ScheduleAxis()

    def of_web(self, member: int) -> ScheduleAxis:
        zones = self._context.settings[member].options.widened_web
        return self._axis(member, zones) if zones else ScheduleAxis()

    def _axis(self, member: int, description: object) -> ScheduleAxis:
        """Two entries may describe the same bars, so a description is told by its identity."""
        context, line = self._context, int(self._context.effects.layout.line_of[member])
        key = id(description), line
        if key not in self._axes:
            sharing = [
                index for index in context.effects.layout.lines[line].members if self._shares(index, description)
            ]
            self._axes[key] = axes_along(context, sorted(sharing))
            self._note_direction(self._axes[key])
        return self._axes[key][member]

    def _shares(self, member: int, description: object) -> bool:
        options = self._context.settings[member].options
        if description is options.reinforcement or description is options.widened_web:
            return True
        is_concrete = self._context.frame.members[member].material.kind is MaterialKind.CONCRETE
        return is_concrete and member in self._selected_for(description)

    def _selected_for(self, description: object) -> set[int]:
        """Empty for bars that the design is trying out, since no entry stands behind them."""
        if (key := id(description)) not in self._selected:
            self._selected[key] = {
                member for rule in self._rules.get(key, ()) for member in self._catalogue.matching(rule.select)
            }
        return self._selected[key]

    @cached_property
    def _rules(self) -> dict[int, list[MemberRule]]:
        rules = self._context.brief.members
        by_bars = grouped_by(rules, lambda rule: id(rule.reinforcement))
        return by_bars | grouped_by(rules, lambda rule: id(rule.widened_web))

    def _note_direction(self, axes: dict[int, ScheduleAxis]) -> None:
        if any(axis.sense < 0 for axis in axes.values()):
            members = self._context.frame.members
            first = members[min(axes, key=lambda index: axes[index].offset + axes[index].sense)]
            text = Text("These members point both ways; the positions of their bars run from {name}.", name=first.name)
            self._context.notes.assume(text, [members[index].global_id for index in axes])
