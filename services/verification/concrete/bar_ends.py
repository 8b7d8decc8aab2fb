"""Anchorage and laps. A bar is anchored from the last place where the bars that go further are not enough."""

from dataclasses import replace
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from services.concrete.anchorage import Bond, anchorage_length, basic_length, lap_length
from services.concrete.elastic import cracked
from services.concrete.section import SAGGING, SENSES, RcSections, bar_area, senses_at
from services.concrete.ultimate import bent
from services.model.arrays import Floats, Ints, Mask
from services.model.checks import Topic, Worksheet
from services.verification.concrete import topics
from services.verification.concrete.bending import Bending
from services.verification.concrete.cage import OUTWARD
from services.verification.concrete.entries import Entries, highest_by, utilisation
from services.verification.concrete.group import HOGS, NUDGE, MemberGroup, SectionForces

TOGETHER = 50.0  # mm: bars whose ends are this close end together
_LONGEST_LAP = 100  # diameters
_LOOKED_AT = 4  # times l_b,rqd at f_yd: a bar that is first needed further from its end is amply anchored


class EndCases(NamedTuple):
    """Flat: a bar's end, a sense of bending, and a station with its worst combination."""

    end: Ints
    bar: Ints
    at: Entries

    def only(self, which: Ints | Mask) -> "EndCases":
        return EndCases(self.end[which], self.bar[which], self.at.only(which))

    def of(self, by_end: NDArray[Any]) -> NDArray[Any]:
        return np.asarray(by_end[self.end, self.bar, self.at.rows])


class BarEnds:
    def __init__(self, bending: Bending, *, fixity: Floats) -> None:
        self._group, self._cage, self._forces = bending.group, bending.group.cage, bending.forces
        self._combination = bending.scores.argmax(axis=2, keepdims=True)
        self._n, self._m = (
            np.take_along_axis(np.broadcast_to(values, bending.scores.shape), self._combination, axis=2)
            for values in (bending.forces.n, bending.demand if self._group.kind.role == "column" else bending.forces.m)
        )
        self._m[:, HOGS : HOGS + 1] = np.maximum(self._m[:, HOGS : HOGS + 1], np.where(fixity > 0, fixity, -np.inf))

    def check(self) -> None:
        self._check_free_ends()
        self._check_touching_laps()

    def _check_free_ends(self) -> None:
        group, cage = self._group, self._cage
        looked_at = _LOOKED_AT * basic_length(Worksheet(), group.materials, cage.bond, stress=group.materials.f_yd)
        cases = self._cases((cage.overlap == 0) & cage.ends_known, within=looked_at)
        if not cases.bar.size:
            return
        outward = OUTWARD[cases.end]
        along = outward * cases.at(group.by_station(group.place))
        staying, _ = self._neighbours(cases, self._shifted(cases, along))
        n, m = cases.at(self._n), cases.at(self._m)
        laws = replace(group.materials.laws, compression_bars=True)
        resisted = bent(self._sections(cases, staying), laws, SAGGING).signed_resistance(n)
        excess = m - np.where(self._tip_ahead(cases), np.maximum(resisted, cases.at(_plain_moment(group))), resisted)
        share, onward = self._share_to_cut_off(cases, excess)
        along, m = (values + share * (values[onward] - values) for values in (along, m))
        needed = np.flatnonzero(excess > 0)
        if needed.size:
            self._check_needed(cases.only(needed), self._shifted(cases, along)[needed], n[needed], m[needed])

    def _check_needed(self, cases: EndCases, place: Floats, n: Floats, m: Floats) -> None:
        """Where bars that start nearby take over the force, the two make a lap even if they do not touch."""
        cage = self._cage
        staying, successors = self._neighbours(cases, place)
        acting = staying | self._ending_with(cases, place)
        stress = self._stress(cases, acting, n, m)
        lapped = successors.sum(axis=0) > 0
        for topic, which in (
            (topics.ANCHORAGE, ~cases.of(cage.in_support)),
            (topics.END_ANCHORAGE, cases.of(cage.in_support)),
        ):
            if (own := np.flatnonzero(which & ~lapped)).size:
                given = (
                    stress[own]
                    if self._group.code.anchorage_stress == "actual"
                    else np.full(own.size, self._group.materials.f_yd)
                )
                check_anchorage(
                    self._group, topic, cases.only(own), stress=given, place=place[own], forces=self._forces
                )
        if (own := np.flatnonzero(lapped)).size:
            cases = cases.only(own)
            starts = np.where(successors[:, own], cage.tip[1 - cases.end, :, cases.at.rows].T, -np.inf).max(axis=0)
            area = self._chord_area(cases) * acting[:, own]
            share = (area * ~staying[:, own]).sum(axis=0) / np.maximum(area.sum(axis=0), 1e-9)
            self._check_laps(cases, stress=stress[own], overlap=cases.of(cage.tip) + starts, share=share)

    def _check_touching_laps(self) -> None:
        cage = self._cage
        lapped = (cage.overlap > 0) & cage.ends_known
        lapped[0] = False  # each lap is the end of one bar and the start of another
        cases = self._cases(lapped, within=cage.overlap, loaded_only=False)
        if not cases.bar.size:
            return
        rows, middle = cases.at.rows, cases.of(cage.extent)
        present = cage.present(middle[:, None] - NUDGE, rows)[..., 0]
        stress = self._stress(cases, present, cases.at(self._n), np.maximum(cases.at(self._m), 0))
        overlap, area = cases.of(cage.overlap), self._chord_area(cases) * present
        alongside = lapped[1][:, rows] & (np.abs(cage.extent[1][:, rows] - middle) < 0.65 * overlap)
        self._check_laps(
            cases,
            stress=stress,
            overlap=overlap,
            share=(area * alongside).sum(axis=0) / np.maximum(area.sum(axis=0), 1e-9),
        )

    def _check_laps(self, cases: EndCases, *, stress: Floats, overlap: Floats, share: Floats) -> None:
        group, at = self._group, cases.at
        stress = stress if group.code.lap_stress == "actual" else np.full_like(stress, group.materials.f_yd)
        bond = self._cage.bond_at(cases.end, cases.bar, at.rows)
        needed = lap_length(Worksheet(), group.materials, bond, stress=stress, lapped_share=share)
        worst = highest_by(at.rows, needed / overlap)
        own = Bond(*(np.asarray(values)[worst] for values in bond))
        needed = lap_length(sheet := Worksheet(), group.materials, own, stress=stress[worst], lapped_share=share[worst])
        provided = sheet.given("l_prov", overlap[worst], "mm")
        group.add(topics.LAP, sheet, at.only(worst), demand=needed, resistance=provided, forces=self._forces)

        links, bar = at(group.stirrups.leg) * overlap, bar_area(bond.diameter)
        heavy = np.flatnonzero(np.greater_equal(bond.diameter, 20) & (share > 0.25) & at(group.has_stirrups))
        if (worst := heavy[highest_by(at.rows[heavy], utilisation(bar, links)[heavy])]).size:
            demand = (sheet := Worksheet()).given("A_s", bar[worst], "mm²")
            group.add(
                topics.LAP_LINKS,
                sheet,
                at.only(worst),
                demand=demand,
                resistance=sheet.given("ΣA_st", links[worst], "mm²"),
            )

    def _cases(self, ends: Mask, *, within: Floats, loaded_only: bool = True) -> EndCases:
        """The stations that a bar passes near those ends, in the senses in which it works. Twins are left out."""
        group, cage = self._group, self._cage
        works = np.array([cage.sections.in_tension_half(sense) | (group.kind.role == "column") for sense in SENSES])
        end, bar, row = np.nonzero(ends & cage.real & ~self._twins())
        distance = cage.tip[end, bar, row, None] - OUTWARD[end, None] * group.place[row]
        near = (
            distance[:, None]
            <= (np.broadcast_to(within, ends.shape)[end, bar, row, None] + loaded_only * group.shift[row, :, 0, 0])[
                ..., None
            ]
        )
        near &= group.present[bar, row, None] & works[:, bar, row].T[..., None]
        stretched = self._n[row, :, 0] < 0
        if loaded_only:
            loaded = np.pad((self._m[row, :, 0] > 0) | stretched, ((0, 0), (0, 0), (1, 1)))
            near &= loaded[..., :-2] | loaded[..., 1:-1] | loaded[..., 2:]  # with the station past the cut-off
        elif group.kind.role != "column":
            near[:, 2:] &= ~(works[0] | works[1])[bar, row, None, None]
        which, sense, station = np.nonzero(near)
        at = Entries(row[which], sense, self._combination[row[which], sense, 0, station], station)
        return EndCases(end[which], bar[which], at)

    def _twins(self) -> Mask:
        """Ends that mirror an earlier bar's."""
        cage, sections = self._cage, self._cage.sections
        traits = (
            sections.bar_diameter,
            sections.bar_z,
            np.abs(sections.bar_y),
            *cage.tip,
            *cage.reach,
            *cage.overlap,
            *np.asarray(cage.bond.confinement),
        )
        same = np.all([np.abs(values[:, None] - values) < 1e-6 for values in traits], axis=0)
        return np.asarray(
            (same & np.tri(len(same), k=-1, dtype=bool)[..., None]).any(axis=1)
            & (self._m[:, 2:] <= 0).all(axis=(1, 2, 3))
        )

    def _shifted(self, cases: EndCases, along: Floats) -> Floats:
        """Where the force of a station acts in the bar: a_l nearer its end, and no further than the span's face."""
        at = cases.at
        face = OUTWARD[cases.end] * self._group.ends.clear[cases.end, at.rows, at.stations]
        return np.asarray(np.minimum(np.minimum(along + at(self._group.shift), face), cases.of(self._cage.extent)))

    def _tip_ahead(self, cases: EndCases) -> Mask:
        return np.asarray(~self._group.ends.real[cases.end, cases.at.rows, cases.at.stations])

    def _present(self, cases: EndCases, place: Floats) -> Mask:
        return self._cage.present((OUTWARD[cases.end] * (place - NUDGE))[:, None], cases.at.rows)[..., 0]

    def _neighbours(self, cases: EndCases, place: Floats) -> tuple[Mask, Mask]:
        """As [bars, cases]: the bars that work on beyond this end, and those that only start just before it."""
        cage, rows = self._cage, cases.at.rows
        tip, back = cases.of(cage.tip), cage.tip[1 - cases.end, cases.bar, rows]
        tips, backs = cage.tip[cases.end, :, rows].T, cage.tip[1 - cases.end, :, rows].T
        further = (tips > tip + TOGETHER) | (cage.overlap[cases.end, :, rows].T > 0)
        fresh = (
            (backs < back)
            & (tip + backs < _LONGEST_LAP * cage.diameter[cases.bar, rows])
            & (cage.overlap[1 - cases.end, :, rows].T == 0)
        )
        present, same_side = self._present(cases, place), self._chord_area(cases) > 0
        return present & (~same_side | (further & ~fresh)), present & same_side & further & fresh

    def _ending_with(self, cases: EndCases, place: Floats) -> Mask:
        tips = self._cage.tip[cases.end, :, cases.at.rows].T
        return np.asarray(self._present(cases, place) & (np.abs(tips - cases.of(self._cage.tip)) <= TOGETHER))

    def _chord_area(self, cases: EndCases) -> Floats:
        """Of the bars that share the force with this one: those of its face, or all of a column's."""
        sections = self._cage.sections
        halves = np.array([sections.in_tension_half(sense) | (self._group.kind.role == "column") for sense in SENSES])
        return np.asarray(sections.bar_area[:, cases.at.rows] * halves[cases.at.senses, :, cases.at.rows].T)

    def _sections(self, cases: EndCases, bars: Mask) -> RcSections:
        return self._cage.sections.take(cases.at.rows).weighted(bars).turned(senses_at(cases.at.senses))

    def _stress(self, cases: EndCases, bars: Mask, n: Floats, m: Floats) -> Floats:
        """σ_sd in the cracked section, positive in tension."""
        materials, sections, each = self._group.materials, self._sections(cases, bars), np.arange(n.size)
        plane = cracked(sections, materials.ultimate_modular_ratio, n=n, m_y=m, m_z=np.zeros_like(m)).plane
        stress = -materials.ultimate_modular_ratio * plane.at(0.0, sections.bar_z[cases.bar, each])
        return np.asarray(np.clip(stress, -materials.f_yd, materials.f_yd))

    def _share_to_cut_off(self, cases: EndCases, excess: Floats) -> tuple[Floats, Ints]:
        """How far towards the next station the bar is still needed, and the index of that station's case."""
        at, each = cases.at, np.arange(excess.size)
        onward = np.clip(each + OUTWARD[cases.end].astype(int), 0, excess.size - 1)
        follows = at.stations[onward] - at.stations == OUTWARD[cases.end]
        for labels in (cases.end, cases.bar, at.rows, at.senses, self._group.batch.span[at.rows, at.stations]):
            follows &= labels[onward] == labels
        falls = follows & (excess > 0) & (excess[onward] < 0)
        return falls * excess / np.where(falls, excess - excess[onward], 1.0), onward


def check_anchorage(
    group: MemberGroup, topic: Topic, cases: EndCases, *, stress: Floats, place: Floats, forces: SectionForces
) -> None:
    """Records each member's worst case. `place` is where the stress acts, measured as a tip is."""

    def lengths(sheet: Worksheet, which: Ints | slice) -> tuple[Floats, Floats]:
        bond = group.cage.bond_at(cases.end[which], cases.bar[which], cases.at.rows[which])
        needed = anchorage_length(sheet, group.materials, bond, stress=stress[which])
        sheet.given("x_end", (OUTWARD[cases.end] * cases.of(group.cage.tip))[which], "m")
        return needed, sheet.given("l_prov", np.maximum(cases.of(group.cage.reach) - place, 0)[which].round(3), "mm")

    worst = highest_by(cases.at.rows, utilisation(*lengths(Worksheet(), slice(None))))
    needed, provided = lengths(sheet := Worksheet(), worst)
    group.add(topic, sheet, cases.at.only(worst), demand=needed, resistance=provided, forces=forces)


def _plain_moment(group: MemberGroup) -> Floats:
    """What the web resists without bars, 12.3.1. Towards a free tip, bars are not needed for less."""
    return 0.8 * group.materials.f_ctd * group.web_width * group.depth**2 / 6
