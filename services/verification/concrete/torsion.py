"""Torsion with shear, and its pull on the longitudinal bars."""

import numpy as np

from services.concrete import torsion
from services.concrete.torsion import TorsionShares, Tube
from services.model.arrays import Floats, Mask, Values
from services.model.text import Text
from services.model.worksheet import Worksheet
from services.verification.concrete import topics
from services.verification.concrete.axes import COMBINATION_AXIS, SENSE_AXIS, by_member
from services.verification.concrete.bending import Bending
from services.verification.concrete.entries import (
    Picker,
    entries_where,
    everywhere,
    peaks,
    utilisation,
    worst_under_bound,
)
from services.verification.concrete.group import MemberGroup
from services.verification.concrete.shear import ShearedWebs

# Shares of the cracking torque: from which torsion is verified, and from which it is more than a side effect.
_NEGLIGIBLE, _NOTABLE = 1e-3, 0.25


def check_torsion(webs: ShearedWebs, bending: Bending) -> Mask | bool:
    """Returns where torsion needs stirrups, by member and station."""
    group, tube = webs.group, _tube(webs.group)
    share = webs.forces.t / torsion.torsion_cracking_moment(group.materials, tube)
    twisted = share > _NEGLIGIBLE
    if not group.kind.torsion:
        twisted = _needed_for_equilibrium(webs, twisted, share > _NOTABLE)
    if not twisted.any():
        return False
    checks = _TorsionChecks(webs, tube)
    cracked = checks.check_section(twisted)
    if cracked.any():
        checks.check_bars(bending, cracked)
    return np.asarray((cracked & (share > _NOTABLE)).any(axis=COMBINATION_AXIS, keepdims=True))


def _needed_for_equilibrium(webs: ShearedWebs, twisted: Mask, notable: Mask) -> Mask:
    """The analysis leaves these members next to no torsional stiffness, so a notable torque has no other way to go."""
    group = webs.group
    needed = by_member((notable & webs.forces.superposed).any(axis=(1, 2, 3)))
    if ids := group.ids(twisted & ~needed):
        group.notes.assume(
            Text("Torsion is not needed for equilibrium, as the brief declares, and is not verified."), ids
        )
    if ids := group.ids(needed):
        text = Text(
            "Equilibrium needs the torsion of these members, so it is verified; remove `compatibility_torsion`."
        )
        group.notes.warn(text, ids)
    return np.asarray(twisted & needed)


class _TorsionChecks:
    def __init__(self, webs: ShearedWebs, tube: Tube) -> None:
        self._webs, self._tube, self._group, self._forces = webs, tube, webs.group, webs.forces
        self._all_shares = self._shares(Worksheet(), everywhere)

    def check_section(self, twisted: Mask) -> Mask:
        """By the concrete alone or by the truss, whichever gives more. Returns where the truss is needed."""
        group, shares = self._group, self._all_shares
        by_concrete = np.asarray(self._on_concrete(Worksheet(), everywhere)[0])
        by_truss = torsion.torsion_interaction(Worksheet(), shares, shares.best_cot(group.materials))
        tied = twisted & (group.stirrups.leg > 0)
        cracked = tied & (by_concrete > 1)
        uses_truss = cracked | (tied & (by_truss < by_concrete))
        at = peaks(np.where(twisted, np.where(uses_truss, by_truss, by_concrete), -np.inf))
        group.record(topics.TORSION, self._on_truss, at.only(at(uses_truss)), forces=self._forces)
        group.record(topics.TORSION, self._on_concrete, at.only(~at(uses_truss)), forces=self._forces)
        return np.asarray(cracked.any(axis=SENSE_AXIS, keepdims=True))

    def check_bars(self, bending: Bending, cracked: Mask) -> None:
        """The pull of torsion joins the axial force. The struts are as steep as the stirrups allow, to lessen it."""
        group, forces, resistance = self._group, self._forces, bending.resistance
        cot = self._all_shares.steepest_cot(group.materials).max(axis=SENSE_AXIS, keepdims=True)

        def axial_force(sheet: Worksheet, at: Picker) -> Floats:
            pull = torsion.torsion_pull(sheet, self._tube_at(at), torque=at(forces.t), cot=at(cot))
            return np.asarray(sheet.step("N_Ed", "{N} − {N_T}", sheet.given("N", at(forces.n), "kN") - pull, "kN"))

        def measure(sheet: Worksheet, at: Picker) -> tuple[Values, Values]:
            n = axial_force(sheet, at)
            resisted = resistance.at_force(sheet, at(group.view), n, elastic=at(bending.elastic))
            torn = n < resistance.plastic.least[at(group.view)]  # this must fail even without a moment
            moment = np.where(torn, np.maximum(at(forces.m), at(forces.t)), at(forces.m))
            return sheet.given("M_Ed", moment, "kNm"), resisted

        # Every sense is tried: the pull can also be too much for the face that the moment compresses.
        at, bound = entries_where(np.broadcast_to(cracked, forces.m.shape)), np.full(forces.m.shape, -np.inf)
        limit = resistance.bound(at(group.view), axial_force(Worksheet(), at), elastic=at(bending.elastic))
        bound[at] = np.where((limit > 0) | (at(forces.m) < 0), utilisation(at(forces.m), limit), np.inf)
        group.record(topics.TORSION_BARS, measure, worst_under_bound(bound, measure), forces=forces)

    def _on_concrete(self, sheet: Worksheet, at: Picker) -> tuple[Values, Values]:
        webs = self._webs
        ratio = torsion.uncracked_interaction(
            sheet,
            self._group.materials,
            webs.web(at),
            self._tube_at(at),
            shear=at(webs.force),
            torque=at(self._forces.t),
            tension_area=at(webs.tension_area),
        )
        return ratio, 1.0

    def _on_truss(self, sheet: Worksheet, at: Picker) -> tuple[Values, Values]:
        shares = self._shares(sheet, at)
        return torsion.torsion_interaction(sheet, shares, shares.best_cot(self._group.materials)), 1.0

    def _shares(self, sheet: Worksheet, at: Picker) -> TorsionShares:
        return torsion.torsion_shares(
            sheet,
            self._group.materials,
            self._webs.web(at),
            self._tube_at(at),
            shear=at(self._webs.force),
            torque=at(self._forces.t),
            stirrups=np.maximum(at(self._webs.stirrups), 1e-12),
            outer_leg=np.maximum(at(self._group.stirrups.leg), 1e-12),
        )

    def _tube_at(self, at: Picker) -> Tube:
        return Tube(*(at(np.asarray(values)) for values in self._tube))


def _tube(group: MemberGroup) -> Tube:
    """6.3.2(1): the wall is A/u thick, and at least twice the distance from a face to the bars' axes."""
    outline, to_axes = group.outline, by_member((group.cage.covers + group.cage.diameter / 2).min(axis=0))
    wall = np.minimum(np.maximum(outline.core_area / outline.core_perimeter, 2 * to_axes), outline.thickest_wall)
    area = outline.core_area - outline.core_perimeter * wall / 2 + outline.core_corners * wall**2 / 4
    return Tube(wall, area, outline.core_perimeter - outline.core_corners * wall)
