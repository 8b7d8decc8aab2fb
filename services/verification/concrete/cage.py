"""The bars of a batch of members as arrays: where each lies, ends and laps, and how soon it develops its force."""

from collections.abc import Sequence
from functools import cached_property

import numpy as np

from services.concrete.anchorage import Bond, anchorage_length, has_good_bond
from services.concrete.section import SENSES, RcSections, padded, sections_of
from services.concrete.shear import shift_length
from services.model.arrays import Floats, Ints, Mask
from services.model.sections import Section, Shape
from services.model.worksheet import Worksheet
from services.verification.concrete.plans import STEEP, Plan

OUTWARD = np.array([-1.0, 1.0])  # along the member, at a bar's start and at its end
SUPPORT_REACH = 100.0  # mm: a bar that stops this near a face, or a free tip, is taken to end there
_CONTACT = 5.0  # mm between two bars that are lapped
_ANCHORAGE_ZONE = 30  # diameters before an end, in which other bars are its neighbours


class Cage:
    """Arrays are [bars, members], or [2 ends, bars, members]. A `tip` is an end's position times OUTWARD."""

    def __init__(self, plans: Sequence[Plan]) -> None:
        self._plans, self._kind = plans, plans[0].kind
        self._as_given = self._with_bars([plan.member.section for plan in plans])
        self._whole = self._as_given.turned(self._kind.up)
        is_cut = any(plan.section.outline != plan.member.section.outline for plan in plans)
        self.sections = self._effective([plan.section for plan in plans]) if is_cut else self._whole
        self.diameter = self.sections.bar_diameter
        self.real: Mask = self.diameter > 0

    @cached_property
    def with_support_sections(self) -> RcSections | None:
        """Those of the spans followed by those at the supports, if any of them differ."""
        in_span, at_supports = [plan.section for plan in self._plans], [plan.at_supports for plan in self._plans]
        if all(one.outline == other.outline for one, other in zip(in_span, at_supports, strict=True)):
            return None
        return self._effective(in_span + at_supports)

    def _with_bars(self, outlines: Sequence[Section]) -> RcSections:
        """The outlines may go through the members more than once."""
        bars = [plan.reinforcement.bars for plan in self._plans]
        return sections_of(outlines, bars * (len(outlines) // len(bars)))

    def _effective(self, outlines: Sequence[Section]) -> RcSections:
        """A bar in the idle part of a flange is idle too."""
        sections = self._with_bars(outlines).turned(self._kind.up)
        return sections.weighted(_is_within(sections))

    @cached_property
    def _ends(self) -> Floats:
        """Tips, legs and bends, as [3, 2 ends, bars, members]."""
        rows = [
            [
                (-bar.start, bar.end, bar.start_leg, bar.end_leg, bar.start_bent, bar.end_bent)
                for bar in plan.reinforcement.bars
            ]
            for plan in self._plans
        ]
        return padded(rows, width=6).reshape(3, 2, *self.real.shape)

    @property
    def tip(self) -> Floats:
        return np.asarray(self._ends[0])

    @cached_property
    def reach(self) -> Floats:
        """The tip, with its bent leg laid out straight."""
        return np.asarray(self.tip + self._ends[1])

    @cached_property
    def ends_known(self) -> Mask:
        return np.array([plan.reinforcement.ends_known for plan in self._plans])

    @cached_property
    def covers(self) -> Floats:
        return np.where(self.real, _bar_covers(self._whole, self._kind.shape), np.inf)

    @property
    def order_around(self) -> Floats:
        """Rises from bar to bar along the outline."""
        distance, share = _distances_to_edges(self._as_given)
        edge = distance.argmin(axis=0)
        return np.asarray(edge + np.take_along_axis(share, edge[None], axis=0)[0])

    @cached_property
    def has_stirrups(self) -> Mask:
        return np.array([bool(plan.reinforcement.stirrups) for plan in self._plans])

    @cached_property
    def shift(self) -> Floats:
        """a_l as [members, senses], for the outermost bars."""
        depths = [np.where(self.real, self.sections.bar_depth(sense), 0.0).max(axis=0) for sense in SENSES]
        return shift_length(self._kind.materials, depth=np.array(depths).T, has_stirrups=self.has_stirrups[:, None])

    @cached_property
    def clear(self) -> Floats:
        """The distance between each two bars, as [bars, bars, members]; infinite where there are not two."""
        y, z, radius = self.sections.bar_y, self.sections.bar_z, self.diameter / 2
        pair = self.real[:, None] & self.real & ~np.eye(len(y), dtype=bool)[..., None]
        return np.where(pair, np.hypot(y[:, None] - y, z[:, None] - z) - radius[:, None] - radius, np.inf).round(2)

    @property
    def side_by_side(self) -> Mask | bool:
        """Which two bars pass each other within the member, other than in a lap."""
        if not self._kind.curtailed:
            return True
        tips = np.minimum(self.tip - self.overlap / 2, self._bounds)
        return np.asarray(np.minimum(tips[:, :, None], tips[:, None]).sum(axis=0) > 1)

    @cached_property
    def _bounds(self) -> Floats:
        """The member's own ends, as tips."""
        return np.array([(0.0, plan.member.length) for plan in self._plans]).T[:, None]

    @cached_property
    def overlap(self) -> Floats:
        """The length over which each end is lapped with a bar that touches it and goes on; 0 if it is not."""
        lengths = []
        for ahead, behind in (self.tip, self.tip[::-1]):
            shared = ahead[:, None] + behind  # [this bar, the other, members]
            follows = (ahead[:, None] < ahead) & (behind[:, None] > behind)
            lapped = (self.clear <= _CONTACT) & (shared > 0) & follows
            lengths.append(np.where(lapped, shared, 0.0).max(axis=1))
        return np.array(lengths)

    @cached_property
    def _in_supports(self) -> tuple[Mask, Floats]:
        """Which ends lie in a support, or at the end of their line; and that support's axis, as a tip."""
        rows = [[(1.0, s.position, s.side, s.face, s.last) for s in plan.supports] for plan in self._plans]
        listed, position, side, face, last = padded(rows, width=5)[:, :, None, None]
        axis = position * OUTWARD[:, None, None]
        beyond = self.tip - axis
        inside = (listed > 0) & (side == np.arange(2)[:, None, None]) & (beyond >= -face - SUPPORT_REACH)
        inside &= ((last > 0) | (beyond <= face + SUPPORT_REACH)) & (self.overlap == 0)
        return inside.any(axis=0), np.where(inside, axis, -np.inf).max(axis=0)

    @property
    def in_support(self) -> Mask:
        return self._in_supports[0]

    @cached_property
    def extent(self) -> Floats:
        """The tips between which a bar counts: up to the middle of a lap, and through a support that it enters."""
        runs_on = ~self.ends_known & (self.tip >= self._bounds - SUPPORT_REACH)
        return np.where(runs_on, np.inf, np.maximum(self.tip - self.overlap / 2, self._in_supports[1]))

    @cached_property
    def _good_bond(self) -> Mask:
        sections, steep = self.sections, np.array([_is_steep(plan) for plan in self._plans])
        low, high = sections.edges[1].min(axis=0), sections.edges[1].max(axis=0)
        return np.asarray(steep | has_good_bond(height=high - low, level=sections.bar_z - low))

    @cached_property
    def bond(self) -> Bond:
        """Of each end. c_d is the lesser of its cover and half the distance to its neighbours."""
        gaps = []
        for ahead, behind in (self.tip, self.tip[::-1]):
            passing = (ahead > (ahead - _ANCHORAGE_ZONE * self.diameter)[:, None]) & (behind > -ahead[:, None])
            gaps.append(np.where(passing & (self.clear > _CONTACT), self.clear, np.inf).min(axis=1))
        return Bond(
            diameter=np.where(self.real, self.diameter, 1.0),
            good=self._good_bond,
            confinement=np.minimum(np.where(self.real, self.covers, 0.0), np.array(gaps) / 2),
            bent=self._ends[2] > 0,
        )

    @cached_property
    def _development(self) -> Floats:
        """l_bd at f_yd; next to nothing where the anchorage is another check's business, or is taken on trust."""
        materials = self._kind.materials
        length = anchorage_length(Worksheet(), materials, self.bond, stress=materials.f_yd)
        return np.where(self.in_support | ~self.ends_known, 1e-9, length)

    def bond_at(self, end: Ints, bar: Ints, row: Ints) -> Bond:
        shape = self.tip.shape
        return Bond(*(np.broadcast_to(values, shape)[end, bar, row] for values in self.bond))

    def present(self, x: Floats, rows: Ints | slice = slice(None)) -> Mask:
        """[bars, members, places] for positions [members, places]."""
        before, beyond = self.extent[:, :, rows, None]
        return np.asarray(self.real[:, rows, None] & (-x <= before) & (x < beyond))

    def developed(self, x: Floats) -> Floats:
        """The share of its strength that each bar has at those positions, rising evenly from its tips."""
        outward = OUTWARD[:, None, None, None] * x
        tip, reach = np.maximum(self.tip, self.extent)[..., None], np.maximum(self.reach, self.extent)[..., None]
        shares = np.where(outward < tip, np.minimum((reach - outward) / self._development[..., None], 1), 0.0)
        return np.asarray(self.real[..., None] * shares.min(axis=0))


def _bar_covers(sections: RcSections, shape: Shape) -> Floats:
    """From each bar's surface to the nearest face; negative outside the concrete."""
    if shape is Shape.CIRCLE:
        distance = np.hypot(*sections.edges[:2]).max(axis=0) - np.hypot(sections.bar_y, sections.bar_z)
    else:
        distance = _distances_to_edges(sections)[0].min(axis=0) * np.where(_is_within(sections), 1, -1)
    return np.asarray(distance - sections.bar_diameter / 2).round(2)


def _is_within(sections: RcSections) -> Mask:
    """Whether each bar's axis lies in the concrete."""
    y, z = sections.bar_y, sections.bar_z
    y0, z0, y1, z1 = sections.edges[:, :, None]
    crossed = ((z0 <= z) != (z1 <= z)) & (((y0 - y) * (z1 - z0) + (z - z0) * (y1 - y0)) * (z1 - z0) > 0)
    return np.asarray(crossed.sum(axis=0) % 2 == 1)


def _distances_to_edges(sections: RcSections) -> tuple[Floats, Floats]:
    """As [edges, bars, sections]: each bar's distance from each edge, and at what share of the edge it is nearest."""
    y, z = sections.bar_y, sections.bar_z
    y0, z0, y1, z1 = sections.edges[:, :, None]
    run_y, run_z = y1 - y0, z1 - z0
    length = run_y**2 + run_z**2
    share = np.clip(((y - y0) * run_y + (z - z0) * run_z) / np.maximum(length, 1e-12), 0, 1)
    return np.where(length > 0, np.hypot(y0 + share * run_y - y, z0 + share * run_z - z), np.inf), share


def _is_steep(plan: Plan) -> bool:
    return abs(plan.member.end[2] - plan.member.start[2]) >= STEEP * plan.member.length
