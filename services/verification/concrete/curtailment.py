"""Bending along a member whose bars are curtailed, EN 1992-1-1 9.2.1.3."""

import numpy as np

from services.concrete.section import SENSES, Sense
from services.model.arrays import Floats, Values
from services.model.worksheet import Worksheet
from services.verification.concrete import topics
from services.verification.concrete.axes import SENSE_AXIS
from services.verification.concrete.bending import Bending, MomentResistance
from services.verification.concrete.cage import OUTWARD
from services.verification.concrete.entries import Picker, utilisation, worst_under_bound
from services.verification.concrete.group import NUDGE, MemberGroup


def check_curtailment(bending: Bending) -> Floats:
    """The shift rule the other way round: each moment meets the weakest tension chord within a_l of it.

    Returns the resistance of every entry.
    """
    group, forces = bending.group, bending.forces
    chords = [weakest_chord(group, sense, group.shift[:, index, 0]) for index, sense in enumerate(SENSES)]
    views, view = group.views_with([shares for shares, _ in chords])
    place = np.stack([place for _, place in chords], axis=SENSE_AXIS)[:, :, None]
    resistance = MomentResistance(views, group.materials.laws)

    def measure(sheet: Worksheet, at: Picker) -> tuple[Values, Values]:
        sheet.given("a_l", at(group.shift), "mm")
        sheet.given("x_R", at(place), "m")
        resisted = resistance.exact(sheet, at(view), at(forces.n), elastic=at(bending.elastic))
        return sheet.given("M_Ed", at(forces.m), "kNm"), resisted

    bound = resistance.bound(view, forces.n, elastic=bending.elastic)
    group.record(topics.CURTAILMENT, measure, worst_under_bound(utilisation(forces.m, bound), measure), forces=forces)
    return bound


def weakest_chord(group: MemberGroup, sense: Sense, distance: Floats) -> tuple[Floats, Floats]:
    """The shares of the bars that count at each station, and the place within `distance` of it that they come from.

    Between the ends of bars the strength of a chord is concave, so it is least at one of them or at the window's edge.
    """
    cage, (start, end) = group.cage, group.ends.clear
    in_chord = cage.sections.in_tension_half(sense)
    levers = (in_chord * cage.sections.bar_area * cage.sections.bar_depth(sense))[..., None]

    def strength(places: Floats) -> Floats:
        return np.asarray((levers * cage.developed(places)).sum(axis=0))

    before, beyond = (np.clip(group.place + way * distance, start + NUDGE, end - NUDGE) for way in OUTWARD)
    tips = ((cage.tip + NUDGE / 2) * OUTWARD[:, None, None]).reshape(-1, len(group.plans)).T  # [members, ends of bars]
    in_window = (before < tips.T[..., None]) & (tips.T[..., None] < beyond)
    at_tips = np.where(in_window, strength(tips).T[..., None], np.inf)
    weakest_tip = np.take_along_axis(tips, at_tips.argmin(axis=0), axis=1)
    weakest = np.argmin([strength(before), strength(beyond), at_tips.min(axis=0)], axis=0)
    place = np.choose(weakest, [before, beyond, weakest_tip])
    return np.where(in_chord[..., None], cage.developed(place), group.present), place
