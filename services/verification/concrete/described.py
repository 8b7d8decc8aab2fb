"""From the brief's description of reinforcement to the bars and stirrups of one member."""

from collections.abc import Iterable, Sequence
from functools import lru_cache
from itertools import pairwise
from typing import NamedTuple

from services.brief.bar_notation import parse_bars, parse_stirrups
from services.brief.concrete import Face, ReinforcementSpec, ScheduleEntry, Stretch
from services.concrete.placement import BarSet, Clearances, in_layers, place
from services.concrete.section import SAGGING, Sense
from services.model.reinforcement import Bar, StirrupZone
from services.model.sections import Section, Shape, polygon
from services.verification.concrete.supports import Support

_SHIFT_DEPTHS = 1.5  # bars this many depths beyond a member can still matter to its shifted moment


class ScheduleAxis(NamedTuple):
    """Ties the brief's positions to a member: its own x is sense·(position − offset)."""

    offset: float = 0.0
    sense: int = 1

    def between(self, start: float, end: float) -> tuple[float, float]:
        ends = round(self.sense * (start - self.offset), 6), round(self.sense * (end - self.offset), 6)
        return ends if self.sense > 0 else ends[::-1]

    def stretch(self, given: Stretch) -> tuple[float, float]:
        return self.between(given.from_m * 1000, given.to_m * 1000)


class Placing(NamedTuple):
    section: Section
    up: Sense
    clear: Clearances


def thickest_bar(spec: ReinforcementSpec) -> float:
    """0 if the description has no longitudinal bars."""
    texts = [
        *_layers(spec.top),
        *_layers(spec.bottom),
        spec.sides,
        spec.around,
        *(entry.bars for entry in spec.schedule),
    ]
    return max((term[0] for text in texts if text for term in parse_bars(text)), default=0.0)


def thickest_stirrup(spec: ReinforcementSpec) -> float:
    texts = [spec.stirrups, spec.end_stirrups, *(zone.stirrups for zone in spec.stirrup_zones)]
    return max((parse_stirrups(text).diameter for text in texts if text), default=0.0)


def whole_length_bars(spec: ReinforcementSpec, placing: Placing, length: float) -> tuple[Bar, ...]:
    return _bars_over(length, placing, _layers(spec.top), _layers(spec.bottom), spec.sides, spec.around)


def scheduled_bars(
    schedule: tuple[ScheduleEntry, ...], placing: Placing, run: ScheduleAxis, length: float
) -> tuple[Bar, ...]:
    """The bars that reach the member or come near it. Lapped bars share one place in the section."""
    margin, bars = _SHIFT_DEPTHS * max(placing.section.b, placing.section.h), []
    for entry, layout in zip(schedule, _schedule_layout(placing, schedule, run.sense), strict=True):
        for start, end, legs in _pieces(entry):
            (start, end), (start_leg, end_leg) = run.between(start, end), legs[:: run.sense]
            if start < length + margin and end > -margin:
                bars += [
                    Bar(
                        diameter=diameter,
                        y=y,
                        z=z,
                        start=start,
                        end=end,
                        start_bent=start_leg > 0,
                        end_bent=end_leg > 0,
                        start_leg=start_leg,
                        end_leg=end_leg,
                    )
                    for diameter, y, z in layout
                ]
    return tuple(bars)


def stirrup_zones(
    spec: ReinforcementSpec,
    beneath: Sequence[StirrupZone],
    *,
    run: ScheduleAxis,
    supports: Iterable[Support],
    section: Section,
    length: float,
) -> tuple[StirrupZone, ...]:
    """The usual stirrups, or else those `beneath`; over them the end stirrups; over those the zones."""
    zones = [_zone(spec.stirrups, 0.0, length)] if spec.stirrups else list(beneath)
    laid = []
    if spec.end_stirrups:
        for support in filter(lambda support: support.real, supports):
            reach = (support.face + (spec.end_length_mm or max(section.b, section.h))) * (1 - 2 * support.side)
            laid.append(_zone(spec.end_stirrups, *sorted((support.position, support.position + reach))))
    laid += [_zone(zone.stirrups, *run.stretch(zone)) for zone in spec.stirrup_zones]
    for new in laid:
        kept = [
            (zone, *part)
            for zone in zones
            for part in ((zone.start, min(zone.end, new.start)), (max(zone.start, new.end), zone.end))
        ]
        parts = [*kept, (new, max(new.start, 0.0), min(new.end, length))]
        zones = [
            StirrupZone(start=start, end=end, diameter=zone.diameter, spacing=zone.spacing, legs=zone.legs)
            for zone, start, end in parts
            if end - start > 1e-3
        ]
    return tuple(sorted(zones, key=lambda zone: zone.start))


def _zone(text: str, start: float, end: float) -> StirrupZone:
    diameter, spacing, legs = parse_stirrups(text)
    return StirrupZone(start=start, end=end, diameter=diameter, spacing=spacing, legs=legs)


def _layers(given: str | tuple[str, ...]) -> tuple[str, ...]:
    return (given,) if isinstance(given, str) else given


def _diameters(text: str) -> tuple[float, ...]:
    return tuple(sorted((diameter for term in parse_bars(text) for diameter in term), reverse=True))


def _pieces(entry: ScheduleEntry) -> list[tuple[float, float, tuple[float, float]]]:
    """Start, end and the two bent legs of each length of bar between the laps."""
    joints = [(entry.from_m * 1000, 0.0, entry.start_bend_mm or 0.0)]
    joints += [(lap.at_m * 1000, lap.length_mm / 2, 0.0) for lap in entry.laps]
    joints.append((entry.to_m * 1000, 0.0, entry.end_bend_mm or 0.0))
    return [(a - before, b + beyond, (leg_a, leg_b)) for (a, before, leg_a), (b, beyond, leg_b) in pairwise(joints)]


@lru_cache(maxsize=16_384)
def _bars_over(
    length: float,
    placing: Placing,
    top: tuple[str, ...],
    bottom: tuple[str, ...],
    sides: str | None,
    around: str | None,
) -> tuple[Bar, ...]:
    layout = _whole_length_layout(placing, top, bottom, sides, around)
    return tuple(Bar(diameter=diameter, y=y, z=z, start=0.0, end=length) for diameter, y, z in layout)


@lru_cache(maxsize=16_384)
def _whole_length_layout(
    placing: Placing, top: tuple[str, ...], bottom: tuple[str, ...], sides: str | None, around: str | None
) -> list[tuple[float, float, float]]:
    section = _upright(placing.section, placing.up)
    layered: tuple[tuple[Face, tuple[str, ...]], ...] = (("top", top), ("bottom", bottom))
    spread: tuple[tuple[Face, str | None], ...] = (("sides", sides), ("around", around))
    sets = [
        bars for face, texts in layered for bars in in_layers(section, placing.clear, face, [*map(parse_bars, texts)])
    ]
    sets += [BarSet(_diameters(text), face) for face, text in spread if text]
    return [bar for own in _in_member_axes(placing, sets, 1) for bar in own]


@lru_cache(maxsize=1024)
def _schedule_layout(
    placing: Placing, schedule: tuple[ScheduleEntry, ...], sense: int
) -> list[list[tuple[float, float, float]]]:
    sets = [
        BarSet(_diameters(entry.bars), entry.face, entry.layer, entry.axis_mm or 0.0, entry.from_m, entry.to_m)
        for entry in schedule
    ]
    return _in_member_axes(placing, sets, sense)


def _in_member_axes(placing: Placing, sets: Sequence[BarSet], sense: int) -> list[list[tuple[float, float, float]]]:
    """Diameter, y and z. On a member that runs against the schedule, left and right change places."""
    up = placing.up
    placed = place(_upright(placing.section, up, sense), placing.clear, sets)
    return [
        [(diameter, float(up.z * sense * y + up.y * z), float(up.z * z - up.y * sense * y)) for diameter, (y, z) in own]
        for own in placed
    ]


@lru_cache(maxsize=4096)
def _upright(section: Section, up: Sense, sense: int = 1) -> Section:
    if (up == SAGGING and sense > 0) or section.shape is Shape.CIRCLE:
        return section
    outline, *holes = (
        [(sense * float(up.across(y, z)), float(up.along(y, z))) for y, z in ring]
        for ring in (section.outline, *section.holes)
    )
    return polygon(outline, holes, shape=section.shape)
