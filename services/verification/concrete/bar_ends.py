"""The force that each end of a bar has to pass on, and from where.

A bar is anchored from the last place where the bars that go further are not enough. Positions are measured as the
cage measures tips: outwards, in the direction of the end in question.
"""

from collections.abc import Iterator
from dataclasses import replace
from functools import cached_property
from itertools import product
from typing import NamedTuple

import numpy as np

from services.concrete.anchorage import basic_length
from services.concrete.elastic import cracked
from services.concrete.section import SAGGING, SENSES, RcSections, senses_at
from services.concrete.ultimate import bent
from services.model.arrays import Floats, Ints, Mask
from services.model.worksheet import Worksheet
from services.verification.concrete import topics
from services.verification.concrete.anchorage import TOGETHER, EndCases, check_anchorage, check_laps
from services.verification.concrete.axes import COMBINATION_AXIS, HOG, HOGS, LATERAL, SAGS, by_station, envelope
from services.verification.concrete.bending import Bending
from services.verification.concrete.cage import OUTWARD
from services.verification.concrete.directions import CHORD, KERN
from services.verification.concrete.entries import Entries, utilisation
from services.verification.concrete.group import NUDGE, MemberGroup
from services.verification.concrete.section_forces import SectionForces

_LONGEST_LAP = 100  # diameters
_LOOKED_AT = 4  # times l_b,rqd at f_yd: a bar that is first needed further from its end is amply anchored
_SAME_SECTION = 0.65  # of l_0: laps whose middles are nearer count as one, 8.7.3(1)
_ALPHA_CT_PLAIN = 0.8  # 12.3.1(1)
_NOTABLE_GAIN = 0.01  # of a member's greatest bar force

# What N and the other moment add to a bar's force, beside M/h.
_CHORD_FORCES = ((-CHORD, 0),)
_COLUMN_BAR_FORCES = tuple(product((-CHORD, CHORD, -KERN, KERN), (1, -1, 0)))


def check_bar_ends(bending: Bending, *, second_order: Floats, fixity: Floats) -> None:
    """`second_order` adds to the moments. `fixity` is a hogging moment that the top bars must take in any case."""
    group, forces = bending.group, bending.forces
    moment, side = forces.m + second_order, np.zeros_like(forces.n)
    if group.kind.role == "column":
        moment, side = np.maximum(moment, bending.floor), forces.side_m
    for combination, members in _combinations(bending, moment, side):
        n, m, m_z = (
            np.take_along_axis(np.broadcast_to(values, moment.shape), combination, axis=COMBINATION_AXIS)
            for values in (forces.n, moment, side)
        )
        m[HOG] = np.maximum(m[HOG], np.where(fixity > 0, fixity, -np.inf))
        ends = _BarEnds(group, forces, _ChosenForces(combination, n, m, m_z), members)
        ends.check_free_ends()
        ends.check_touching_laps()


def _combinations(bending: Bending, moment: Floats, side: Floats) -> Iterator[tuple[Ints, Mask]]:
    """Choices of one combination for each sense and station, each with the members for which it may govern.

    The one that uses most of the section can be so compressed that it needs no bars. So those follow that pull a
    chord hardest, and in a column those that pull or push each corner or face hardest.
    """
    group, n = bending.group, bending.forces.n
    usage = utilisation(np.maximum(moment, bending.floor), bending.bound)
    chosen = [usage.argmax(axis=COMBINATION_AXIS, keepdims=True)]
    yield chosen[0], np.ones(len(group.plans), bool)
    for by_n, by_side in _COLUMN_BAR_FORCES if group.kind.role == "column" else _CHORD_FORCES:
        force = moment / group.depth + by_side * side / _width(group) + by_n * n
        tried = np.take_along_axis(force, np.concatenate(chosen, axis=COMBINATION_AXIS), axis=COMBINATION_AXIS)
        gain = np.maximum(envelope(force), 0) - np.maximum(envelope(tried), 0)
        members = gain.max(axis=(1, 2, 3)) > _NOTABLE_GAIN * np.maximum(force.max(axis=(1, 2, 3)), 0)
        if members.any():
            chosen.append(force.argmax(axis=COMBINATION_AXIS, keepdims=True))
            yield chosen[-1], members


class _ChosenForces(NamedTuple):
    """Of one combination for each sense and station."""

    combination: Ints
    n: Floats
    m: Floats
    side_m: Floats


class _BarEnds:
    """Masks of bars are [bars, cases]."""

    def __init__(self, group: MemberGroup, forces: SectionForces, chosen: _ChosenForces, members: Mask) -> None:
        self._group, self._cage, self._forces, self._members = group, group.cage, forces, members
        self._combination, self._n, self._m, self._side_m = chosen
        # [senses, bars, members]: the bars that share the force are those of the stretched face, or all of a column's.
        is_column = self._group.kind.role == "column"
        self._in_chord = np.array([self._cage.sections.in_tension_half(sense) | is_column for sense in SENSES])

    def check_free_ends(self) -> None:
        cases = self._free_end_cases()
        if not cases.bar.size:
            return
        station = OUTWARD[cases.end] * cases.at(by_station(self._group.place))
        n, m = cases.at(self._n), cases.at(self._m)
        side = np.where(m > 0, cases.at(self._side_m * self._group.depth / _width(self._group)), 0.0)
        excess = np.copysign(np.hypot(m, side), m) - self._resistance_without(cases, self._shifted(cases, station), n)
        share, onward = self._share_to_cut_off(cases, excess)
        cut_off, m = (values + share * (values[onward] - values) for values in (station, m))
        if (needed := excess > 0).any():
            self._check_needed(cases.only(needed), self._shifted(cases, cut_off)[needed], n=n[needed], m=m[needed])

    def check_touching_laps(self) -> None:
        cage = self._cage
        lapped = (cage.overlap > 0) & cage.ends_known
        lapped[0] = False  # each lap is the end of one bar and the start of another
        cases = self._lap_cases(lapped)
        if not cases.bar.size:
            return
        rows, middle, overlap = cases.at.rows, cases.of(cage.extent), cases.of(cage.overlap)
        present = self._present(cases, middle)
        stress = self._stress(cases, present, n=cases.at(self._n), m=np.maximum(cases.at(self._m), 0))
        alongside = lapped[1][:, rows] & (np.abs(cage.extent[1][:, rows] - middle) < _SAME_SECTION * overlap)
        share = self._share_of_chord(cases, alongside, among=present)
        check_laps(self._group, cases, stress=stress, overlap=overlap, share=share, forces=self._forces)

    def _check_needed(self, cases: EndCases, place: Floats, *, n: Floats, m: Floats) -> None:
        """Where bars that start nearby take over the force, the two make a lap even if they do not touch."""
        group, cage = self._group, self._cage
        staying, successors = self._neighbours(cases, place)
        acting = staying | self._ending_alike(cases, place)
        stress = self._stress(cases, acting, n=n, m=m)
        lapped, in_support = np.asarray(successors.any(axis=0)), cases.of(cage.in_support)
        for topic, which in ((topics.ANCHORAGE, ~lapped & ~in_support), (topics.END_ANCHORAGE, ~lapped & in_support)):
            if which.any():
                check_anchorage(
                    group, topic, cases.only(which), stress=stress[which], place=place[which], forces=self._forces
                )
        if lapped.any():
            cases = cases.only(lapped)
            starts = np.where(successors[:, lapped], cage.tip[1 - cases.end, :, cases.at.rows].T, -np.inf).max(axis=0)
            share = self._share_of_chord(cases, ~staying[:, lapped], among=acting[:, lapped])
            overlap = cases.of(cage.tip) + starts
            check_laps(group, cases, stress=stress[lapped], overlap=overlap, share=share, forces=self._forces)

    def _free_end_cases(self) -> EndCases:
        """The loaded stations near each end that touches no other bar, and the station past each cut-off."""
        group, cage = self._group, self._cage
        end, bar, row, distance = self._distances((cage.overlap == 0) & cage.ends_known)
        basic = basic_length(Worksheet(), group.materials, cage.bond, stress=group.materials.f_yd)
        near = distance <= _LOOKED_AT * basic[bar, row, None, None] + group.shift[row, :, 0]
        loaded = np.pad((self._m[row, :, 0] > 0) | (self._n[row, :, 0] < 0), ((0, 0), (0, 0), (1, 1)))
        return self._cases(end, bar, row, near & (loaded[..., :-2] | loaded[..., 1:-1] | loaded[..., 2:]))

    def _lap_cases(self, lapped: Mask) -> EndCases:
        """The stations along each lap. A beam's top and bottom bars are not lapped for lateral bending."""
        end, bar, row, distance = self._distances(lapped)
        # A lap may lie wholly within a support, whose station stands at the face.
        width = 2 * self._group.ends.face[end, row] * self._group.at_support[end, row, 0, 0]
        near = distance <= self._cage.overlap[end, bar, row, None, None] + width[:, None]
        near = np.repeat(near, len(SENSES), axis=1)
        if self._group.kind.role != "column":
            near[LATERAL] &= ~(self._in_chord[SAGS] | self._in_chord[HOGS])[bar, row, None, None]
        return self._cases(end, bar, row, near)

    def _distances(self, ends: Mask) -> tuple[Ints, Ints, Ints, Floats]:
        """Those ends but for their twins, and how far each station lies before them, as [ends, 1, stations]."""
        end, bar, row = np.nonzero(ends & self._cage.real & self._members & ~self._twins)
        distance = self._cage.tip[end, bar, row, None] - OUTWARD[end, None] * self._group.place[row]
        return end, bar, row, distance[:, None]

    def _cases(self, end: Ints, bar: Ints, row: Ints, near: Mask) -> EndCases:
        """Of the entries [ends, senses, stations] that are `near`, those in which the bar works."""
        works = self._group.present[bar, row, None] & self._in_chord[:, bar, row].T[..., None]
        which, sense, station = np.nonzero(near & works)
        at = Entries(row[which], sense, self._combination[row[which], sense, 0, station], station)
        return EndCases(end[which], bar[which], at)

    @cached_property
    def _twins(self) -> Mask:
        """The bars that mirror an earlier one, in a member without lateral bending."""
        cage, sections = self._cage, self._cage.sections
        traits = [sections.bar_diameter, sections.bar_z, np.abs(sections.bar_y)]
        traits += [*cage.tip, *cage.reach, *cage.overlap, *np.asarray(cage.bond.confinement)]
        same = np.all([np.abs(values[:, None] - values) < 1e-6 for values in traits], axis=0)
        earlier = np.tri(len(same), k=-1, dtype=bool)[..., None]
        return np.asarray((same & earlier).any(axis=1) & (self._m[LATERAL] <= 0).all(axis=(1, 2, 3)))

    def _shifted(self, cases: EndCases, station: Floats) -> Floats:
        """Where the force of a station acts in the bar: a_l nearer its end, and no further than the span's face."""
        at = cases.at
        face = OUTWARD[cases.end] * self._group.ends.clear[cases.end, at.rows, at.stations]
        return np.asarray(np.minimum(np.minimum(station + at(self._group.shift), face), cases.of(self._cage.extent)))

    def _resistance_without(self, cases: EndCases, place: Floats, n: Floats) -> Floats:
        """M_Rd of the bars that stay. Towards a free tip, plain concrete may serve as well."""
        group, (staying, _) = self._group, self._neighbours(cases, place)
        laws = replace(group.materials.laws, compression_bars=True)
        resisted = bent(self._sections(cases, staying), laws, SAGGING).signed_resistance(n)
        towards_tip = ~group.ends.real[cases.end, cases.at.rows, cases.at.stations]
        return np.where(towards_tip, np.maximum(resisted, cases.at(_plain_moment(group))), resisted)

    def _present(self, cases: EndCases, place: Floats) -> Mask:
        return self._cage.present((OUTWARD[cases.end] * (place - NUDGE))[:, None], cases.at.rows)[..., 0]

    def _neighbours(self, cases: EndCases, place: Floats) -> tuple[Mask, Mask]:
        """The bars that work on beyond this end, and those that only start just before it."""
        cage, rows, ahead, behind = self._cage, cases.at.rows, cases.end, 1 - cases.end
        tip, tail = cases.of(cage.tip), cage.tip[behind, cases.bar, rows]
        tips, tails = cage.tip[ahead, :, rows].T, cage.tip[behind, :, rows].T
        further = (tips > tip + TOGETHER) | (cage.overlap[ahead, :, rows].T > 0)
        fresh = (tails < tail) & (tip + tails < _LONGEST_LAP * cage.diameter[cases.bar, rows])
        fresh &= cage.overlap[behind, :, rows].T == 0
        present, same_chord = self._present(cases, place), self._chord_area(cases) > 0
        return present & (~same_chord | (further & ~fresh)), present & same_chord & further & fresh

    def _ending_alike(self, cases: EndCases, place: Floats) -> Mask:
        tips = self._cage.tip[cases.end, :, cases.at.rows].T
        return np.asarray(self._present(cases, place) & (np.abs(tips - cases.of(self._cage.tip)) <= TOGETHER))

    def _chord_area(self, cases: EndCases) -> Floats:
        rows = cases.at.rows
        return np.asarray(self._cage.sections.bar_area[:, rows] * self._in_chord[cases.at.senses, :, rows].T)

    def _share_of_chord(self, cases: EndCases, bars: Mask, *, among: Mask) -> Floats:
        area = self._chord_area(cases) * among
        return np.asarray((area * bars).sum(axis=0) / np.maximum(area.sum(axis=0), 1e-9))

    def _sections(self, cases: EndCases, bars: Mask) -> RcSections:
        return self._cage.sections.take(cases.at.rows).weighted(bars).turned(senses_at(cases.at.senses))

    def _stress(self, cases: EndCases, bars: Mask, *, n: Floats, m: Floats) -> Floats:
        """σ_sd in the cracked section, positive in tension."""
        materials, sections = self._group.materials, self._sections(cases, bars)
        plane = cracked(sections, materials.ultimate_modular_ratio, n=n, m_y=m, m_z=cases.at(self._side_m)).plane
        bar = cases.bar, np.arange(n.size)
        stress = -materials.ultimate_modular_ratio * plane.at(sections.bar_y[bar], sections.bar_z[bar])
        return np.asarray(np.clip(stress, -materials.f_yd, materials.f_yd))

    def _share_to_cut_off(self, cases: EndCases, excess: Floats) -> tuple[Floats, Ints]:
        """How far towards the next station the bar is still needed, and the index of that station's case."""
        at, step = cases.at, OUTWARD[cases.end].astype(int)
        onward = np.clip(np.arange(excess.size) + step, 0, excess.size - 1)
        follows = at.stations[onward] - at.stations == step
        for labels in (cases.end, cases.bar, at.rows, at.senses, self._group.batch.span[at.rows, at.stations]):
            follows &= labels[onward] == labels
        falls = follows & (excess > 0) & (excess[onward] < 0)
        return falls * excess / np.where(falls, excess - excess[onward], 1.0), onward


def _width(group: MemberGroup) -> Floats:
    """Across each sense."""
    return group.depth[:, ::-1]


def _plain_moment(group: MemberGroup) -> Floats:
    """What the web resists without bars, 12.3.1."""
    return _ALPHA_CT_PLAIN * group.materials.f_ctd * group.web_width * group.depth**2 / 6
