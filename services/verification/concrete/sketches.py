"""Drawings of one concrete member: its section, the strains and stresses at failure, and its bars from the side."""

import math
from collections import Counter
from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np
import shapely

from services.concrete.section import RcSections
from services.concrete.ultimate import BentSections
from services.model.arrays import Floats
from services.model.figures import Dimension, Disc, Label, Outline, Point, Sketch, SketchItem
from services.model.grouping import grouped_by
from services.model.reinforcement import Bar, Reinforcement, StirrupZone
from services.model.text import Text
from services.model.units import METRE, shown

_MOST_STIRRUPS_DRAWN = 400
_DRAWN_COVER = 25.0  # mm
_LANES_PER_LENGTH = 28
_OVERSHOOT = 0.1  # of the length: how far bars are drawn beyond the member


class _DrawnBars(NamedTuple):
    start: float
    end: float
    level: float
    legs: tuple[float, float]
    diameters: list[float]


def section(one_section: RcSections, *, stirrup: float, x: float) -> Sketch:
    shape = _shape(one_section)
    left, low, right, high = shape.bounds
    bars, gap = _bars(one_section), 0.08 * max(right - left, high - low)
    items: list[SketchItem] = [*_concrete(shape)]
    if stirrup and bars:
        hoop = shapely.union_all(
            [shapely.Point(bar.centre).buffer((bar.diameter + stirrup) / 2, 3) for bar in bars]
        ).convex_hull
        if shape.contains(hoop):
            items.append(Outline(points=list(hoop.exterior.coords), role="steel", closed=False))
    items += [
        *bars,
        Dimension(start=(left, low), end=(right, low), offset=-gap),
        Dimension(start=(left, low), end=(left, high), offset=gap),
    ]
    for row in grouped_by(bars, lambda bar: round(bar.centre[1] / 10)).values():
        text = _bar_notation([bar.diameter for bar in row])
        items.append(Label(at=(right + gap / 2, row[0].centre[1]), text=text, anchor="start"))
    return Sketch(title=Text("Section at x = {x:.2f} m", x=x / METRE), items=tuple(items))


def failure(one_section: RcSections, bent: BentSections, n: Floats) -> Sketch:
    """The compressed face is on top."""
    shape, laws, plane = _shape(one_section), bent.laws, bent.failure(n).plane
    _, low, right, high = shape.bounds
    height, depth = high - low, np.linspace(0, high - low, 61)
    strain, steel_depth = plane.at(depth), float(bent.steel_depth[0])
    stress = laws.f_cd * (1 - (1 - np.clip(strain / laws.eps_c2, 0, 1)) ** laws.exponent)
    steel_strain = float(plane.at(steel_depth)[0])
    steel_stress = float(np.clip(laws.e_s * steel_strain, -laws.f_yd, laws.f_yd))
    strain_axis, stress_axis = right + 0.75 * height, right + 1.65 * height
    reach, gap = 0.4 * height, 0.07 * height
    scaled = strain_axis + reach * strain / max(np.abs(strain).max(), 1e-12)
    pull, level = stress_axis + reach * steel_stress / laws.f_yd, high - steel_depth
    items: list[SketchItem] = [
        *_concrete(shape),
        *_bars(one_section),
        *_diagram(strain_axis, np.maximum(scaled, strain_axis), high - depth, np.minimum(scaled, strain_axis)),
        *_diagram(
            stress_axis, stress_axis + reach * stress / laws.f_cd, high - depth, np.full_like(depth, stress_axis)
        ),
        Outline(points=[(stress_axis, level), (pull, level)], role="steel", closed=False),
        Label(at=(strain_axis, high + gap), text=Text("ε_c = {strain:.2f} ‰", strain=shown(float(strain[0]), "‰"))),
        Label(at=(stress_axis, high + gap), text=Text("σ_c = {stress:.1f} MPa", stress=float(stress[0]))),
        Label(at=(strain_axis, low - 1.5 * gap), text=Text("ε_s = {strain:.2f} ‰", strain=shown(-steel_strain, "‰"))),
        Label(at=(stress_axis, low - 1.5 * gap), text=Text("σ_s = {stress:.0f} MPa", stress=-steel_stress)),
    ]
    if strain[0] > 0 > strain[-1]:
        neutral = high - float((plane.top / plane.curvature)[0])
        items.append(
            Outline(points=[(shape.bounds[0], neutral), (stress_axis + reach, neutral)], role="guide", closed=False)
        )
        items.append(Dimension(start=(shape.bounds[0], neutral), end=(shape.bounds[0], high), offset=gap))
    return Sketch(title=Text("Strain and stress at failure, with the compressed face on top"), items=tuple(items))


def elevation(reinforcement: Reinforcement, one_section: RcSections, length: float) -> Sketch:
    """The member with its stirrups, and each set of bars drawn out above or below it."""
    _, low, _, high = _shape(one_section).bounds
    pitch = length / _LANES_PER_LENGTH
    items: list[SketchItem] = [Outline(points=[(0, low), (length, low), (length, high), (0, high)], role="concrete")]
    for zone in reinforcement.stirrups:
        items += _stirrup_zone(zone, length=length, low=low, high=high)
    lanes: dict[bool, list[float]] = {True: [], False: []}  # above and below: how far each lane is taken
    for bars in _bar_sets(reinforcement.bars, one_section, length):
        above = bars.level > (low + high) / 2
        ends = lanes[above]
        lane = next((index for index, taken in enumerate(ends) if taken + pitch < bars.start), len(ends))
        ends[lane : lane + 1] = [bars.end]
        drawn_out, inwards = (high + (lane + 1) * pitch, -1) if above else (low - (lane + 2) * pitch, 1)
        items += [
            _bar_line(bars, bars.level, inwards=inwards, longest_leg=math.inf),
            _bar_line(bars, drawn_out, inwards=inwards, longest_leg=pitch / 2),
            Label(at=((bars.start + bars.end) / 2, drawn_out + 0.35 * pitch), text=_bar_notation(bars.diameters)),
        ]
    items.append(Dimension(start=(0, low), end=(length, low), offset=-(len(lanes[False]) + 2.2) * pitch))
    return Sketch(title=Text("Bars and stirrups"), items=tuple(items))


def _stirrup_zone(zone: StirrupZone, *, length: float, low: float, high: float) -> Iterator[SketchItem]:
    start, end = max(zone.start, 0), min(zone.end, length)
    for x in np.arange(start + zone.spacing / 2, end, max(zone.spacing, length / _MOST_STIRRUPS_DRAWN)).tolist():
        yield Outline(points=[(x, low + _DRAWN_COVER), (x, high - _DRAWN_COVER)], role="guide", closed=False)
    if end - start > length / 12:
        text = Text("φ{diameter:.3g}/{spacing:.0f}", diameter=zone.diameter, spacing=zone.spacing)
        yield Label(at=((start + end) / 2, low - 0.7 * length / _LANES_PER_LENGTH), text=text)


def _bar_sets(bars: Sequence[Bar], one_section: RcSections, length: float) -> Iterator[_DrawnBars]:
    """Bars that look alike from the side, in the order of their starts. What reaches too far is cut off."""
    diameters: dict[tuple[float, ...], list[float]] = {}
    for bar, level in zip(bars, one_section.bar_z[:, 0].tolist(), strict=False):
        if bar.start < length and bar.end > 0:
            diameters.setdefault((bar.start, bar.end, round(level), bar.start_leg, bar.end_leg), []).append(
                bar.diameter
            )
    first, last = -_OVERSHOOT * length, (1 + _OVERSHOOT) * length
    for key in sorted(diameters, key=lambda key: key[0]):
        start, end, level, start_leg, end_leg = key
        legs = start_leg * (start >= first), end_leg * (end <= last)
        yield _DrawnBars(max(start, first), min(end, last), level, legs, diameters[key])


def _bar_line(bars: _DrawnBars, z: float, *, inwards: int, longest_leg: float) -> Outline:
    start_tip, end_tip = (z + inwards * min(leg, longest_leg) for leg in bars.legs)
    points = [(bars.start, start_tip), (bars.start, z), (bars.end, z), (bars.end, end_tip)]
    return Outline(points=points, role="steel", closed=False)


def _shape(one_section: RcSections) -> shapely.Polygon:
    lines = [
        shapely.LineString([edge[:2], edge[2:]])
        for edge in one_section.edges[..., 0].T.round(3).tolist()
        if edge[:2] != edge[2:]
    ]
    return max(shapely.get_parts(shapely.polygonize(lines)), key=lambda part: part.exterior.length)


def _concrete(shape: shapely.Polygon) -> list[Outline]:
    holes = [Outline(points=list(hole.coords), role="void") for hole in shape.interiors]
    return [Outline(points=list(shape.exterior.coords), role="concrete"), *holes]


def _bars(one_section: RcSections) -> list[Disc]:
    columns = (
        values[:, 0].tolist()
        for values in (one_section.bar_y, one_section.bar_z, one_section.bar_diameter, one_section.bar_area)
    )
    return [Disc(centre=(y, z), diameter=diameter) for y, z, diameter, area in zip(*columns, strict=True) if area]


def _bar_notation(diameters: list[float]) -> Text:
    return Text("{bars}", bars=" + ".join(f"{count}φ{diameter:g}" for diameter, count in Counter(diameters).items()))


def _diagram(base: float, pressed: Floats, levels: Floats, stretched: Floats) -> list[Outline]:
    """A diagram on an upright base line, with compression to its right."""

    def ring(values: Floats) -> list[Point]:
        return [
            (base, float(levels[0])),
            *zip(values.tolist(), levels.tolist(), strict=True),
            (base, float(levels[-1])),
        ]

    tension = [Outline(points=ring(stretched), role="tension")] if (stretched < base).any() else []
    return [Outline(points=ring(pressed), role="compression"), *tension]
