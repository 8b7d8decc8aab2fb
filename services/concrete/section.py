"""Reinforced sections as arrays. The last axis of every array runs over the sections."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from typing import NamedTuple

import numpy as np

from services.model.arrays import Floats, Ints, Mask, Values
from services.model.figures import Point
from services.model.reinforcement import Bar
from services.model.sections import Section

_ON_AXIS = 1e-6  # mm
_BESIDE_CORNER = 0.01  # mm: where the width jumps, it is taken on both sides
_DEPTH_WITHOUT_BARS = 0.8  # d/h


@dataclass(frozen=True)
class Sense:
    """The unit vector (y, z) towards the face that a moment compresses."""

    y: Values
    z: Values

    def along(self, y: Values, z: Values) -> Floats:
        return np.asarray(self.y * y + self.z * z)

    def across(self, y: Values, z: Values) -> Floats:
        return np.asarray(self.z * y - self.y * z)

    def turn(self, y: float, z: float) -> Point:
        """A point as it lies once this sense is +z."""
        return float(self.z * y - self.y * z), float(self.y * y + self.z * z)

    def turn_back(self, across: float, along: float) -> Point:
        return float(self.z * across + self.y * along), float(self.z * along - self.y * across)

    def opposite(self) -> "Sense":
        return Sense(-self.y, -self.z)


SAGGING, HOGGING = Sense(0.0, 1.0), Sense(0.0, -1.0)  # M_y > 0 and M_y < 0
RIGHTWARD, LEFTWARD = Sense(1.0, 0.0), Sense(-1.0, 0.0)  # M_z > 0 and M_z < 0
SENSES = (SAGGING, HOGGING, RIGHTWARD, LEFTWARD)


def senses_at(places: Ints) -> Sense:
    """Those of SENSES, as arrays."""
    return Sense(*np.array([(sense.y, sense.z) for sense in SENSES])[places].T)


class EdgeView(NamedTuple):
    """The ends of each edge, as depths below a compressed face and as places across it."""

    start: Floats
    end: Floats
    start_across: Floats
    end_across: Floats

    def across_at(self, share: Floats) -> Floats:
        return self.start_across + share * (self.end_across - self.start_across)


@dataclass(frozen=True, kw_only=True)
class RcSections:
    """Any polygons with any bars, about the centroid of the concrete. Bars do not displace concrete.

    Shorter lists are padded with edges of no length and bars of no area.
    """

    edges: Floats  # [y0 z0 y1 z1, edges, sections], with the concrete on their left
    bar_y: Floats  # [bars, sections]
    bar_z: Floats
    bar_diameter: Floats
    bar_area: Floats  # less than the bar's own where it is not fully anchored

    def take(self, index: Ints) -> "RcSections":
        return RcSections(
            edges=self.edges.take(index, axis=-1),
            bar_y=self.bar_y.take(index, axis=-1),
            bar_z=self.bar_z.take(index, axis=-1),
            bar_diameter=self.bar_diameter.take(index, axis=-1),
            bar_area=self.bar_area.take(index, axis=-1),
        )

    def weighted(self, share: Floats | Mask) -> "RcSections":
        return replace(self, bar_area=self.bar_area * share)

    def turned(self, sense: Sense) -> "RcSections":
        """With that sense as +z. Level edges go last, so that bending can leave them out."""
        y0, z0, y1, z1 = self.edges
        edges = np.array([sense.across(y0, z0), sense.along(y0, z0), sense.across(y1, z1), sense.along(y1, z1)])
        order = np.argsort(edges[1] == edges[3], axis=0, kind="stable")
        y, z = sense.across(self.bar_y, self.bar_z), sense.along(self.bar_y, self.bar_z)
        return replace(self, edges=np.take_along_axis(edges, order[None], axis=1), bar_y=y, bar_z=z)

    @cached_property
    def concrete_moments(self) -> Floats:
        return polygon_moments(*self.edges)

    @cached_property
    def steel_moments(self) -> Floats:
        y, z, area = self.bar_y, self.bar_z, self.bar_area
        return np.array(
            [term.sum(axis=0) for term in (area, area * y, area * z, area * y * y, area * y * z, area * z * z)]
        )

    @property
    def concrete_area(self) -> Floats:
        return np.asarray(self.concrete_moments[0])

    @property
    def steel_area(self) -> Floats:
        return np.asarray(self.steel_moments[0])

    @property
    def concrete_inertia(self) -> Floats:
        """About y."""
        return np.asarray(self.concrete_moments[5])

    @property
    def steel_inertia(self) -> Floats:
        return np.asarray(self.steel_moments[5])

    @property
    def perimeter(self) -> Floats:
        y0, z0, y1, z1 = self.edges
        return np.asarray(np.hypot(y1 - y0, z1 - z0).sum(axis=0))

    @property
    def notional_size(self) -> Floats:
        """h_0 of 3.1.4(6), with every face drying."""
        return 2 * self.concrete_area / self.perimeter

    def reach(self, sense: Sense) -> Floats:
        """From the centroid to the compressed face."""
        return np.asarray(sense.along(self.edges[0], self.edges[1]).max(axis=0))

    def depth(self, sense: Sense) -> Floats:
        return self.reach(sense) + self.reach(sense.opposite())

    def bar_depth(self, sense: Sense) -> Floats:
        """Of each bar, from the compressed face."""
        return self.reach(sense) - sense.along(self.bar_y, self.bar_z)

    def in_tension_half(self, sense: Sense) -> Mask:
        return self.bar_depth(sense) > self.depth(sense) / 2 + _ON_AXIS

    def tension_area(self, sense: Sense) -> Floats:
        return np.asarray((self.bar_area * self.in_tension_half(sense)).sum(axis=0))

    def effective_depth(self, sense: Sense) -> Floats:
        """d, to the centroid of the bars in the tension half; 0.8·h where it has none."""
        area = self.bar_area * self.in_tension_half(sense)
        return weighted_mean(self.bar_depth(sense), area, otherwise=_DEPTH_WITHOUT_BARS * self.depth(sense))

    def width_at(self, sense: Sense, depth: Floats) -> Floats:
        edges = self.seen_from(sense)
        crossing = (edges.start <= depth) != (edges.end <= depth)
        share = (depth - edges.start) / np.where(crossing, edges.end - edges.start, 1.0)
        return np.asarray((crossing * np.sign(edges.start - edges.end) * edges.across_at(share)).sum(axis=0))

    def least_width(self, sense: Sense) -> Floats:
        """b_w: the least width over the middle four fifths of the depth."""
        depth, corners = self.depth(sense), self.seen_from(sense).start
        levels = np.concatenate([corners - _BESIDE_CORNER, corners + _BESIDE_CORNER]).clip(0.1 * depth, 0.9 * depth)
        return np.asarray(np.min([self.width_at(sense, level) for level in levels], axis=0))

    def area_within(self, sense: Sense, depth: Floats) -> Floats:
        """The concrete from the compressed face down to that depth."""
        edges = self.seen_from(sense)
        first, last = np.minimum(edges.start, depth), np.minimum(edges.end, depth)
        middle = ((first + last) / 2 - edges.start) / np.where(edges.end == edges.start, 1.0, edges.end - edges.start)
        return np.asarray(((first - last) * edges.across_at(middle)).sum(axis=0))

    def seen_from(self, sense: Sense) -> EdgeView:
        y0, z0, y1, z1 = self.edges
        reach = self.reach(sense)
        start, end = reach - sense.along(y0, z0), reach - sense.along(y1, z1)
        return EdgeView(start, end, sense.across(y0, z0), sense.across(y1, z1))


def sections_of(shapes: Sequence[Section], bars: Sequence[Sequence[Bar]]) -> RcSections:
    y, z, diameter = padded([[(bar.y, bar.z, bar.diameter) for bar in row] for row in bars], width=3)
    distinct = {id(shape): shape for shape in shapes}  # hashing an outline costs more than listing its edges
    edges = {key: _edges(shape) for key, shape in distinct.items()}
    return RcSections(
        edges=padded([edges[id(shape)] for shape in shapes], width=4),
        bar_y=y,
        bar_z=z,
        bar_diameter=diameter,
        bar_area=bar_area(diameter),
    )


def bar_area(diameter: Values) -> Floats:
    return np.asarray(np.pi / 4 * np.square(diameter))


def padded(rows: Sequence[Sequence[tuple[float, ...]]], *, width: int) -> Floats:
    """Lists of tuples as [width, longest list, lists], filled with zeros."""
    counts = np.array([len(row) for row in rows])
    table = np.zeros((len(rows), max(counts.max(), 1), width))
    items = np.array([item for row in rows for item in row], dtype=float).reshape(-1, width)
    table[np.arange(table.shape[1]) < counts[:, None]] = items
    return np.ascontiguousarray(table.T)


def polygon_moments(y0: Floats, z0: Floats, y1: Floats, z1: Floats) -> Floats:
    """∫1, ∫y, ∫z, ∫y², ∫yz and ∫z² over the triangles between the origin and the edges."""
    cross, y, z = y0 * z1 - y1 * z0, y0 + y1, z0 + z1
    terms = (0.5, y / 6, z / 6, (y * y - y0 * y1) / 12, (y * z + y0 * z0 + y1 * z1) / 24, (z * z - z0 * z1) / 12)
    return np.array([(cross * term).sum(axis=0) for term in terms])


def weighted_mean(values: Floats, weights: Floats, *, otherwise: Values) -> Floats:
    """Over the first axis."""
    total = weights.sum(axis=0)
    return np.where(total > 0, (values * weights).sum(axis=0) / np.where(total > 0, total, 1.0), otherwise)


def _edges(shape: Section) -> list[tuple[float, ...]]:
    rings = (shape.outline, *(hole[::-1] for hole in shape.holes))
    return [(*start, *end) for ring in rings for start, end in zip(ring, (*ring[1:], ring[0]), strict=True)]
