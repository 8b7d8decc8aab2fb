"""Whether given ends of bars are anchored or lapped far enough for their stress, EN 1992-1-1 8.4 and 8.7."""

from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from services.concrete.anchorage import anchorage_length, lap_length
from services.concrete.section import bar_area
from services.model.arrays import Floats, Ints, Mask
from services.model.checks import Topic
from services.model.worksheet import Worksheet
from services.verification.concrete import topics
from services.verification.concrete.cage import OUTWARD
from services.verification.concrete.entries import Entries, highest_by, utilisation
from services.verification.concrete.group import MemberGroup
from services.verification.concrete.section_forces import SectionForces

TOGETHER = 50.0  # mm: bars whose ends are this close end together
_THICK_BAR, _FEW_LAPPED = 20.0, 0.25  # 8.7.4.1: from this diameter and beyond this share, a lap needs stirrups


class EndCases(NamedTuple):
    """Flat: a bar's end, a sense of bending, and a station with one of its combinations."""

    end: Ints
    bar: Ints
    at: Entries

    def only(self, which: Ints | Mask) -> "EndCases":
        return EndCases(self.end[which], self.bar[which], self.at.only(which))

    def of(self, by_end: NDArray[Any]) -> NDArray[Any]:
        """Their values in an array [2 ends, bars, members]."""
        return np.asarray(by_end[self.end, self.bar, self.at.rows])


def check_anchorage(
    group: MemberGroup, topic: Topic, cases: EndCases, *, stress: Floats, place: Floats, forces: SectionForces
) -> None:
    """Records each member's worst case. `place` is where the stress acts, measured as a tip is."""
    cage = group.cage
    if group.code.anchorage_stress == "yield":
        stress = np.where(stress < 0, -1.0, 1.0) * group.materials.f_yd
    reach = np.where(stress < 0, cases.of(cage.tip), cases.of(cage.reach))  # a bend anchors no compression, 8.4.1(3)

    def lengths(sheet: Worksheet, which: Ints) -> tuple[Floats, Floats]:
        chosen = cases.only(which)
        bond = cage.bond_at(chosen.end, chosen.bar, chosen.at.rows)
        needed = anchorage_length(sheet, group.materials, bond, stress=stress[which])
        sheet.given("x_end", OUTWARD[chosen.end] * chosen.of(cage.tip), "m")
        return needed, sheet.given("l_prov", np.maximum(reach[which] - place[which], 0).round(3), "mm")

    worst, sheet = highest_by(cases.at.rows, utilisation(*lengths(Worksheet(), np.arange(stress.size)))), Worksheet()
    needed, provided = lengths(sheet, worst)
    group.add(topic, sheet, cases.at.only(worst), demand=needed, resistance=provided, forces=forces)


def check_laps(
    group: MemberGroup, cases: EndCases, *, stress: Floats, overlap: Floats, share: Floats, forces: SectionForces
) -> None:
    """Records each member's worst case. `share` of the chord's bars is lapped together."""
    if group.code.lap_stress == "yield":
        stress = np.full_like(stress, group.materials.f_yd)

    def lengths(sheet: Worksheet, which: Ints) -> tuple[Floats, Floats]:
        bond = group.cage.bond_at(cases.end[which], cases.bar[which], cases.at.rows[which])
        needed = lap_length(sheet, group.materials, bond, stress=stress[which], lapped_share=share[which])
        return needed, sheet.given("l_prov", overlap[which], "mm")

    worst, sheet = highest_by(cases.at.rows, utilisation(*lengths(Worksheet(), np.arange(stress.size)))), Worksheet()
    needed, provided = lengths(sheet, worst)
    group.add(topics.LAP, sheet, cases.at.only(worst), demand=needed, resistance=provided, forces=forces)

    diameter = group.cage.diameter[cases.bar, cases.at.rows]
    heavy = (diameter >= _THICK_BAR) & (share > _FEW_LAPPED) & cases.at(group.has_stirrups)
    if heavy.any():
        _check_lap_stirrups(group, cases.at.only(heavy), area=bar_area(diameter[heavy]), overlap=overlap[heavy])


def _check_lap_stirrups(group: MemberGroup, at: Entries, *, area: Floats, overlap: Floats) -> None:
    legs = at(group.stirrups.leg) * overlap
    worst, sheet = highest_by(at.rows, utilisation(area, legs)), Worksheet()
    needed, provided = sheet.given("A_s", area[worst], "mm²"), sheet.given("ΣA_st", legs[worst], "mm²")
    group.add(topics.LAP_LINKS, sheet, at.only(worst), demand=needed, resistance=provided)
