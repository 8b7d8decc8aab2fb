"""From the brief's description of reinforcement to the bars and stirrups of one member."""

from collections.abc import Iterable, Sequence
from dataclasses import replace
from functools import lru_cache
from typing import NamedTuple

from services.brief.bar_notation import parse_bars, parse_stirrups
from services.brief.concrete import Face, ReinforcementSpec, ScheduleEntry
from services.concrete.placement import BarSet, Clearances, in_layers, place
from services.concrete.section import SAGGING, Sense
from services.model.intervals import without
from services.model.reinforcement import Bar, StirrupZone
from services.model.sections import Section, Shape, polygon
from services.model.units import METRE
from services.verification.concrete.schedule_axes import ScheduleAxis
from services.verification.concrete.supports import Support

_SHIFT_DEPTHS = 1.5  # bars this many depths beyond a member can still matter to its shifted moment
_SHORTEST_ZONE = 1e-3  # mm


class Placing(NamedTuple):
    section: Section
    up: Sense
    clear: Clearances


class _BarPlace(NamedTuple):
    diameter: float
    y: float
    z: float


class _BarLength(NamedTuple):
    """A schedule entry between its laps."""

    start: float
    end: float
    legs: tuple[float, float]  # beyond the bends at its start and its end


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
    schedule: tuple[ScheduleEntry, ...], placing: Placing, axis: ScheduleAxis, length: float
) -> tuple[Bar, ...]:
    """The bars that reach the member or come near it. Lapped bars share one place in the section."""
    margin, bars = _SHIFT_DEPTHS * max(placing.section.b, placing.section.h), []
    for entry, layout in zip(schedule, _schedule_layout(placing, schedule, axis.sense), strict=True):
        for start, end, legs in _lengths(entry):
            (start, end), (start_leg, end_leg) = axis.between(start, end), legs[:: axis.sense]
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
    axis: ScheduleAxis,
    supports: Iterable[Support],
    section: Section,
    length: float,
) -> tuple[StirrupZone, ...]:
    """The usual stirrups, or else those `beneath`; over them the end stirrups; over those the zones."""
    zones = [_zone(spec.stirrups, 0.0, length)] if spec.stirrups else list(beneath)
    overlays = []
    if spec.end_stirrups:
        for support in filter(lambda support: support.real, supports):
            reach = support.face + (spec.end_length_mm or max(section.b, section.h))
            start = support.position - reach if support.side else support.position
            overlays.append(_zone(spec.end_stirrups, start, start + reach))
    overlays += [_zone(zone.stirrups, *axis.stretch(zone)) for zone in spec.stirrup_zones]
    for overlay in overlays:
        zones = [
            replace(zone, start=start, end=end)
            for zone in zones
            for start, end in without([(zone.start, zone.end)], (overlay.start, overlay.end))
        ]
        zones.append(replace(overlay, start=max(overlay.start, 0.0), end=min(overlay.end, length)))
        zones = [zone for zone in zones if zone.end - zone.start > _SHORTEST_ZONE]
    return tuple(sorted(zones, key=lambda zone: zone.start))


def _zone(text: str, start: float, end: float) -> StirrupZone:
    diameter, spacing, legs = parse_stirrups(text)
    return StirrupZone(start=start, end=end, diameter=diameter, spacing=spacing, legs=legs)


def _layers(given: str | tuple[str, ...]) -> tuple[str, ...]:
    return (given,) if isinstance(given, str) else given


def _diameters(text: str) -> tuple[float, ...]:
    return tuple(sorted((diameter for term in parse_bars(text) for diameter in term), reverse=True))


def _lengths(entry: ScheduleEntry) -> list[_BarLength]:
    starts = [entry.from_m * METRE, *(lap.at_m * METRE - lap.length_mm / 2 for lap in entry.laps)]
    ends = [*(lap.at_m * METRE + lap.length_mm / 2 for lap in entry.laps), entry.to_m * METRE]
    straight = [0.0] * len(entry.laps)
    legs = zip([entry.start_bend_mm or 0.0, *straight], [*straight, entry.end_bend_mm or 0.0], strict=True)
    return list(map(_BarLength, starts, ends, legs))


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
) -> list[_BarPlace]:
    section = _upright(placing.section, placing.up)
    layered: tuple[tuple[Face, tuple[str, ...]], ...] = (("top", top), ("bottom", bottom))
    spread: tuple[tuple[Face, str | None], ...] = (("sides", sides), ("around", around))
    sets = [
        bars for face, texts in layered for bars in in_layers(section, placing.clear, face, [*map(parse_bars, texts)])
    ]
    sets += [BarSet(_diameters(text), face) for face, text in spread if text]
    return [bar for placed in _in_member_axes(placing, sets, sense=1) for bar in placed]


@lru_cache(maxsize=1024)
def _schedule_layout(placing: Placing, schedule: tuple[ScheduleEntry, ...], sense: int) -> list[list[_BarPlace]]:
    sets = [
        BarSet(_diameters(entry.bars), entry.face, entry.layer, entry.axis_mm or 0.0, entry.from_m, entry.to_m)
        for entry in schedule
    ]
    return _in_member_axes(placing, sets, sense)


def _in_member_axes(placing: Placing, sets: Sequence[BarSet], sense: int) -> list[list[_BarPlace]]:
    """On a member that runs against the schedule, left and right change places."""
    up = placing.up
    placed = place(_upright(placing.section, up, sense), placing.clear, sets)
    return [[_BarPlace(diameter, *up.turn_back(sense * y, z)) for diameter, (y, z) in bars] for bars in placed]


@lru_cache(maxsize=4096)
def _upright(section: Section, up: Sense, sense: int = 1) -> Section:
    if (up == SAGGING and sense > 0) or section.shape is Shape.CIRCLE:
        return section
    turned = ([up.turn(*point) for point in ring] for ring in (section.outline, *section.holes))
    outline, *holes = ([(sense * y, z) for y, z in ring] for ring in turned)
    return polygon(outline, holes, shape=section.shape)
