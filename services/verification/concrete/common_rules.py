"""Detailing rules of every concrete member: cover, the distance between bars, and the most steel."""

import numpy as np

from services.codes.concrete_exposure import durability_cover
from services.concrete import detailing
from services.model.arrays import Floats, Values
from services.model.worksheet import Worksheet
from services.verification.concrete import topics
from services.verification.concrete.axes import by_member, by_station
from services.verification.concrete.entries import Picker, utilisation
from services.verification.concrete.group import MemberGroup


def check_cover(group: MemberGroup) -> None:
    """Of the worst bar, or of the stirrups around the outermost one."""
    durability = durability_cover(
        group.kind.exposure, group.code, f_ck=group.materials.concrete.f_ck, slab=group.kind.role == "rib"
    )

    def needed(sheet: Worksheet, diameter: Floats) -> Floats:
        return detailing.nominal_cover(sheet, group.code, diameter=diameter, durability=durability)

    covers, diameters = np.where(group.present, group.cage.covers[..., None], np.inf), group.cage.diameter[..., None]
    worst = (covers - needed(Worksheet(), diameters)).argmin(axis=0, keepdims=True)
    bar, bar_cover = (by_station(np.take_along_axis(values, worst, axis=0)[0]) for values in (diameters, covers))
    stated = by_member([plan.reinforcement.cover or np.inf for plan in group.plans])
    stirrup = group.stirrups.diameter
    stirrup_cover = np.minimum(stated, by_station(covers.min(axis=0)) - stirrup)
    of_bar = utilisation(needed(Worksheet(), bar), bar_cover)
    stirrup_governs = (stirrup > 0) & (utilisation(needed(Worksheet(), stirrup), stirrup_cover) > of_bar)
    diameter, cover = np.where(stirrup_governs, stirrup, bar), np.where(stirrup_governs, stirrup_cover, bar_cover)

    def measure(sheet: Worksheet, at: Picker) -> tuple[Values, Values]:
        return needed(sheet, at(diameter)), sheet.given("c", _as_drawn(at(cover)), "mm")

    group.check(topics.COVER, measure, where=np.isfinite(cover))


def check_bar_spacing(group: MemberGroup) -> None:
    cage, pairs = group.cage, (-1, len(group.plans))
    clear = np.where(cage.side_by_side, cage.clear, np.inf).reshape(pairs)
    thicker = np.maximum(cage.diameter[:, None], cage.diameter).reshape(pairs)
    worst = (clear / detailing.least_clear_distance(Worksheet(), group.code, diameter=thicker)).argmin(axis=0)
    clear, thicker = (by_member(values[worst, np.arange(worst.size)]) for values in (clear, thicker))

    def measure(sheet: Worksheet, at: Picker) -> tuple[Values, Values]:
        least = detailing.least_clear_distance(sheet, group.code, diameter=at(thicker))
        return least, sheet.given("a", _as_drawn(at(clear)), "mm")

    group.check(topics.BAR_SPACING, measure, where=np.isfinite(clear))


def check_most_steel(group: MemberGroup, area: Floats) -> None:
    def measure(sheet: Worksheet, at: Picker) -> tuple[Values, Values]:
        provided = sheet.given("A_s", at(area), "mm²")
        return provided, detailing.maximum_area(sheet, group.code, concrete_area=at(group.concrete_area))

    group.check(topics.MAX_STEEL, measure)


def _as_drawn(distance: Floats) -> Floats:
    """To a tenth of a millimetre, so that a limit that is met exactly survives a trip through a file."""
    return distance.round(1)
