"""Cross-sections. Local y runs across the width b, local z up the depth h, both from the centroid."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from enum import StrEnum
from functools import lru_cache
from typing import TypeAlias

Ring: TypeAlias = tuple[tuple[float, float], ...]

_CIRCLE_SIDES = 48
_SOLID_SHEAR_FACTOR = 1.2


class Shape(StrEnum):
    RECTANGLE = "rectangle"
    CIRCLE = "circle"
    I_SHAPE = "I"
    T_SHAPE = "T"
    L_SHAPE = "L"
    U_SHAPE = "U"
    HOLLOW = "hollow"
    POLYGON = "polygon"


@dataclass(frozen=True, kw_only=True)
class Section:
    """Stiffness values are those of all pieces together; `b` and `outline` are those of one piece."""

    shape: Shape
    b: float
    h: float
    area: float
    i_y: float  # about y: bending in the plane of the depth
    i_z: float
    i_t: float
    shear_area_y: float
    shear_area_z: float
    outline: Ring  # counter-clockwise (y, z), not closed
    holes: tuple[Ring, ...] = ()
    pieces: int = 1  # equal pieces side by side that bend each on its own


@lru_cache(maxsize=4096)
def rectangle(b: float, h: float, pieces: int = 1) -> Section:
    short, long = sorted((b, h))
    ratio = short / long
    area = pieces * b * h
    return Section(
        shape=Shape.RECTANGLE,
        b=b,
        h=h,
        area=area,
        i_y=area * h**2 / 12,
        i_z=area * b**2 / 12,
        i_t=area * short**2 * (1 / 3 - 0.21 * ratio * (1 - ratio**4 / 12)),  # Saint-Venant's series, within 0.5 %
        shear_area_y=area / _SOLID_SHEAR_FACTOR,
        shear_area_z=area / _SOLID_SHEAR_FACTOR,
        outline=((-b / 2, -h / 2), (b / 2, -h / 2), (b / 2, h / 2), (-b / 2, h / 2)),
        pieces=pieces,
    )


@lru_cache(maxsize=4096)
def circle(diameter: float, pieces: int = 1) -> Section:
    area = pieces * math.pi * diameter**2 / 4
    inertia = area * diameter**2 / 16
    return Section(
        shape=Shape.CIRCLE,
        b=diameter,
        h=diameter,
        area=area,
        i_y=inertia,
        i_z=inertia,
        i_t=2 * inertia,
        shear_area_y=0.9 * area,
        shear_area_z=0.9 * area,
        outline=circle_ring(diameter),
        pieces=pieces,
    )


def circle_ring(diameter: float) -> Ring:
    angles = (2 * math.pi * side / _CIRCLE_SIDES for side in range(_CIRCLE_SIDES))
    return tuple((diameter / 2 * math.cos(angle), diameter / 2 * math.sin(angle)) for angle in angles)


def tee(*, web: float, h: float, flange_width: float, flange_depth: float) -> Section:
    """A T with its flange on top."""
    under = h - flange_depth
    right = [(web / 2, 0.0), (web / 2, under), (flange_width / 2, under), (flange_width / 2, h)]
    return polygon(right + [(-y, z) for y, z in reversed(right)], shape=Shape.T_SHAPE)


def polygon(
    outline: Sequence[tuple[float, float]],
    holes: Sequence[Sequence[tuple[float, float]]] = (),
    *,
    shape: Shape = Shape.POLYGON,
) -> Section:
    """Any outline with an area, in either winding and about any origin."""
    rings = [_counter_clockwise(ring) for ring in (outline, *holes)]
    area, first_y, first_z, _, _ = _net_moments(rings)
    rings = [tuple((y - first_y / area, z - first_z / area) for y, z in ring) for ring in rings]
    _, _, _, i_z, i_y = _net_moments(rings)
    b, h = (max(values) - min(values) for values in zip(*rings[0], strict=True))
    compact = not holes and _is_convex(rings[0])
    shear_area = area / _SOLID_SHEAR_FACTOR if compact else area / 2.4
    return Section(
        shape=shape,
        b=b,
        h=h,
        area=area,
        i_y=i_y,
        i_z=i_z,
        i_t=area**4 / (4 * math.pi**2 * (i_y + i_z)) if compact else _thin_walled_torsion(rings, area),
        shear_area_y=shear_area,
        shear_area_z=shear_area,
        outline=rings[0],
        holes=tuple(rings[1:]),
    )


def _edges(ring: Ring) -> list[tuple[tuple[float, float], tuple[float, float]]]:
    return list(zip(ring, (*ring[1:], ring[0]), strict=True))


def _moments(ring: Ring) -> list[float]:
    """∫1, ∫y, ∫z, ∫y² and ∫z² over the ring's area."""
    sums = [0.0] * 5
    for (y0, z0), (y1, z1) in _edges(ring):
        cross = y0 * z1 - y1 * z0
        terms = (6, 2 * (y0 + y1), 2 * (z0 + z1), y0**2 + y0 * y1 + y1**2, z0**2 + z0 * z1 + z1**2)
        sums = [total + cross * term / 12 for total, term in zip(sums, terms, strict=True)]
    return sums


def _net_moments(rings: list[Ring]) -> list[float]:
    return [outer - sum(inner) for outer, *inner in zip(*map(_moments, rings), strict=True)]


def _counter_clockwise(points: Sequence[tuple[float, float]]) -> Ring:
    ring = tuple((float(y), float(z)) for y, z in points)
    ring = tuple(start for start, end in _edges(ring) if start != end)
    return ring if _moments(ring)[0] > 0 else ring[::-1]


def _is_convex(ring: Ring) -> bool:
    sides = tuple((y1 - y0, z1 - z0) for (y0, z0), (y1, z1) in _edges(ring))
    return all(a[0] * b[1] - a[1] * b[0] >= -1e-6 * math.hypot(*a) * math.hypot(*b) for a, b in _edges(sides))


def _thin_walled_torsion(rings: list[Ring], area: float) -> float:
    """Bredt's formula for a closed section, Σ l·t³/3 for an open one, both with the mean wall thickness."""
    wall_length = sum(math.dist(*edge) for ring in rings for edge in _edges(ring)) / 2
    thickness = area / wall_length
    if len(rings) == 1:
        return area * thickness**2 / 3
    enclosed = _moments(rings[0])[0] - area / 2
    return 4 * enclosed**2 * thickness / wall_length
