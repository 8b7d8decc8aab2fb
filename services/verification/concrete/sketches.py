"""Drawings of one concrete member: its section, the strains and stresses at failure, and its bars from the side."""

from collections import Counter

import numpy as np
import shapely

from services.concrete.section import RcSections
from services.concrete.ultimate import BentSections
from services.model.arrays import Floats
from services.model.figures import Dimension, Disc, Label, Outline, Point, Sketch, SketchItem
from services.model.reinforcement import Reinforcement
from services.model.text import Text

_MOST_STIRRUPS_DRAWN = 400


def section(one: RcSections, *, stirrup: float, x: float) -> Sketch:
    shape = _shape(one)
    left, low, right, high = shape.bounds
    bars, gap = _bars(one), 0.08 * max(right - left, high - low)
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
    rows: dict[int, list[Disc]] = {}
    for bar in bars:
        rows.setdefault(round(bar.centre[1] / 10), []).append(bar)
    for row in rows.values():
        items.append(
            Label(at=(right + gap / 2, row[0].centre[1]), text=_counted([bar.diameter for bar in row]), anchor="start")
        )
    return Sketch(title=Text("Section at x = {x:.2f} m", x=x / 1e3), items=tuple(items))


def failure(one: RcSections, bent: BentSections, n: Floats) -> Sketch:
    """The compressed face is on top."""
    shape, laws, plane = _shape(one), bent.laws, bent.failure(n).plane
    _, low, right, high = shape.bounds
    height, depth = high - low, np.linspace(0, high - low, 61)
    strain, steel_depth = plane.at(depth), float(bent.steel_depth[0])
    stress = laws.f_cd * (1 - (1 - np.clip(strain / laws.eps_c2, 0, 1)) ** laws.exponent)
    steel_strain = float(plane.at(steel_depth)[0])
    steel_stress = float(np.clip(laws.e_s * steel_strain, -laws.f_yd, laws.f_yd))
    first, second, reach, gap = right + 0.75 * height, right + 1.65 * height, 0.4 * height, 0.07 * height
    scaled = first + reach * strain / max(np.abs(strain).max(), 1e-12)
    pull, level = second + reach * steel_stress / laws.f_yd, high - steel_depth
    items: list[SketchItem] = [
        *_concrete(shape),
        *_bars(one),
        *_filled(first, np.maximum(scaled, first), high - depth, np.minimum(scaled, first)),
        *_filled(second, second + reach * stress / laws.f_cd, high - depth, np.full_like(depth, second)),
        Outline(points=[(second, level), (pull, level)], role="steel", closed=False),
        Label(at=(first, high + gap), text=Text("ε_c = {strain:.2f} ‰", strain=float(strain[0]) * 1e3)),
        Label(at=(second, high + gap), text=Text("σ_c = {stress:.1f} MPa", stress=float(stress[0]))),
        Label(at=(first, low - 1.5 * gap), text=Text("ε_s = {strain:.2f} ‰", strain=-steel_strain * 1e3)),
        Label(at=(second, low - 1.5 * gap), text=Text("σ_s = {stress:.0f} MPa", stress=-steel_stress)),
    ]
    if strain[0] > 0 > strain[-1]:
        neutral = high - float((plane.top / plane.curvature)[0])
        items.append(
            Outline(points=[(shape.bounds[0], neutral), (second + reach, neutral)], role="guide", closed=False)
        )
        items.append(Dimension(start=(shape.bounds[0], neutral), end=(shape.bounds[0], high), offset=gap))
    return Sketch(title=Text("Strain and stress at failure, with the compressed face on top"), items=tuple(items))


def elevation(reinforcement: Reinforcement, one: RcSections, length: float) -> Sketch:
    """The member with its stirrups, and each set of bars drawn out above or below it."""
    _, low, _, high = _shape(one).bounds
    pitch = length / 28
    items: list[SketchItem] = [Outline(points=[(0, low), (length, low), (length, high), (0, high)], role="concrete")]
    for zone in reinforcement.stirrups:
        start, end = max(zone.start, 0), min(zone.end, length)
        for x in np.arange(start + zone.spacing / 2, end, max(zone.spacing, length / _MOST_STIRRUPS_DRAWN)).tolist():
            items.append(Outline(points=[(x, low + 25), (x, high - 25)], role="guide", closed=False))
        if end - start > length / 12:
            text = Text("φ{diameter:.3g}/{spacing:.0f}", diameter=zone.diameter, spacing=zone.spacing)
            items.append(Label(at=((start + end) / 2, low - 0.7 * pitch), text=text))
    sets: dict[tuple[float, ...], list[float]] = {}
    for bar, level in zip(reinforcement.bars, one.bar_z[:, 0].tolist(), strict=False):
        if bar.start < length and bar.end > 0:
            sets.setdefault((round(level), bar.start, bar.end, bar.start_leg, bar.end_leg), []).append(bar.diameter)
    lanes: dict[bool, list[float]] = {True: [], False: []}
    for (level, start, end, start_leg, end_leg), diameters in sorted(sets.items(), key=lambda item: item[0][1]):
        start_leg, end_leg = start_leg * (start >= -0.1 * length), end_leg * (end <= 1.1 * length)  # cut off
        start, end, above = max(start, -0.1 * length), min(end, 1.1 * length), level > (low + high) / 2
        ends = lanes[above]
        lane = next((index for index, taken in enumerate(ends) if taken + pitch < start), len(ends))
        ends[lane : lane + 1] = [end]
        out, down = (high + (lane + 1) * pitch, -1) if above else (low - (lane + 2) * pitch, 1)
        for z, legs in ((level, (start_leg, end_leg)), (out, (min(start_leg, pitch / 2), min(end_leg, pitch / 2)))):
            items.append(
                Outline(
                    points=[(start, z + down * legs[0]), (start, z), (end, z), (end, z + down * legs[1])],
                    role="steel",
                    closed=False,
                )
            )
        items.append(Label(at=((start + end) / 2, out + 0.35 * pitch), text=_counted(diameters)))
    items.append(Dimension(start=(0, low), end=(length, low), offset=-(len(lanes[False]) + 2.2) * pitch))
    return Sketch(title=Text("Bars and stirrups"), items=tuple(items))


def _shape(one: RcSections) -> shapely.Polygon:
    lines = [
        shapely.LineString([edge[:2], edge[2:]])
        for edge in one.edges[..., 0].T.round(3).tolist()
        if edge[:2] != edge[2:]
    ]
    return max(shapely.get_parts(shapely.polygonize(lines)), key=lambda part: part.exterior.length)


def _concrete(shape: shapely.Polygon) -> list[Outline]:
    holes = [Outline(points=list(hole.coords), role="void") for hole in shape.interiors]
    return [Outline(points=list(shape.exterior.coords), role="concrete"), *holes]


def _bars(one: RcSections) -> list[Disc]:
    columns = (values[:, 0].tolist() for values in (one.bar_y, one.bar_z, one.bar_diameter, one.bar_area))
    return [Disc(centre=(y, z), diameter=diameter) for y, z, diameter, area in zip(*columns, strict=True) if area]


def _counted(diameters: list[float]) -> Text:
    return Text("{bars}", bars=" + ".join(f"{count}φ{diameter:g}" for diameter, count in Counter(diameters).items()))


def _filled(base: float, pressed: Floats, levels: Floats, stretched: Floats) -> list[Outline]:
    """A diagram on an upright base line, with compression to its right."""

    def ring(values: Floats) -> list[Point]:
        return [
            (base, float(levels[0])),
            *zip(values.tolist(), levels.tolist(), strict=True),
            (base, float(levels[-1])),
        ]

    tension = [Outline(points=ring(stretched), role="tension")] if (stretched < base).any() else []
    return [Outline(points=ring(pressed), role="compression"), *tension]
