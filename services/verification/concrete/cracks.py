"""Crack control, EN 1992-1-1 7.3: the width of cracks or the tables that stand for it, and the least steel."""

from functools import cached_property

import numpy as np

from services.concrete import cracking
from services.concrete.elastic import StressPlane
from services.concrete.section import HOGGING, SAGGING
from services.model.arrays import Floats, Mask, Values
from services.model.loads import LimitState
from services.model.worksheet import Worksheet
from services.verification.concrete import topics
from services.verification.concrete.axes import COMBINATION_AXIS, OPPOSITE, STATION_AXIS, envelope
from services.verification.concrete.ceilings import REFERENCE_STRESS
from services.verification.concrete.directions import has_unseen_combinations
from services.verification.concrete.entries import Picker, peaks, utilisation, worst_near_estimate, worst_under_bound
from services.verification.concrete.section_forces import SectionForces
from services.verification.concrete.service import ServiceSections, ServiceState

# Eccentricities of a tension, in depths, up to which it stretches the opposite face too.
_WITHIN_SECTION, _WITHIN_KERN = 1 / 2, 1 / 6


class CrackControl:
    def __init__(self, service: ServiceSections, characteristic: ServiceState) -> None:
        self._service, self._group, self._characteristic = service, service.group, characteristic
        self._onset = self._group.materials.concrete.f_ctm / self._group.code.crack_onset_divisor
        self._topic = topics.CRACK_TABLES if self._group.kind.crack_tables else topics.CRACK_WIDTH

    def check_width(self, state: ServiceState, limit: float) -> None:
        """A section that the characteristic loads have cracked stays cracked under the others."""
        cracked_before = envelope(self._characteristic.tension) > self._onset
        cracked = ((cracked_before & (state.tension > 0)) | (state.tension > self._onset)) & self._service.reinforced
        if cracked.any():
            self._check_cracked(state, limit, cracked)
        if self._group.kind.role != "column":
            anywhere = np.asarray(cracked.any(axis=(COMBINATION_AXIS, STATION_AXIS), keepdims=True))
            self._show_uncracked(state, limit, ~anywhere)

    def check_least_steel(self) -> None:
        """Of each face that the characteristic loads crack: all along it, or at a corner if it is bent most."""
        group, forces = self._group, self._characteristic.forces
        cracked = self._stretched_faces(forces, _WITHIN_KERN) & (self._characteristic.tension > self._onset)
        if not group.kind.lopsided:  # there, the middle of a face may lie outside the concrete
            cracked |= self._service.reinforced & (self._service.face_tension(forces) > self._onset)
        cracked = cracked.any(axis=COMBINATION_AXIS, keepdims=True) | self._may_crack_unseen()
        pull = np.maximum(envelope(-forces.n), 0) / group.concrete_area

        def measure(sheet: Worksheet, at: Picker) -> tuple[Values, Values]:
            sections = group.views.take(at(group.view))
            least = cracking.minimum_crack_area(sheet, group.materials, sections, SAGGING, tension=at(pull))
            return least, sheet.given("A_s", at(group.tension_area), "mm²")

        in_bending = cracking.minimum_crack_area(Worksheet(), group.materials, group.views, SAGGING, tension=0.0)
        most = in_bending[group.view] * cracking.most_growth_by_tension(group.materials, pull)
        bound = np.where(cracked, utilisation(most, group.tension_area), -np.inf)
        group.record(topics.MIN_CRACK_STEEL, measure, worst_under_bound(bound, measure))

    def _may_crack_unseen(self) -> Mask:
        """The faces that a combination which screening has left out could crack at a corner.

        Such a combination is the worst in no direction, so no search would be sure to find it.
        """
        forces, _, tension = self._characteristic
        unseen = has_unseen_combinations(self._group, forces, LimitState.CHARACTERISTIC) & self._service.reinforced
        if not unseen.any():
            return np.asarray(unseen)
        at_corner = (forces.m > 0) & (tension > self._onset)
        corner_cracks = at_corner.any(axis=(COMBINATION_AXIS, STATION_AXIS), keepdims=True)
        return np.asarray(unseen & corner_cracks & (envelope(self._service.most_corner_tension(forces)) > self._onset))

    def _check_cracked(self, state: ServiceState, limit: float, cracked: Mask) -> None:
        service, group, forces = self._service, self._group, state.forces

        def measure(sheet: Worksheet, at: Picker) -> tuple[Values, Values]:
            sections, (plane, _) = service.solve(sheet, forces, at)
            self._record_onset(sheet, state, at)
            if group.kind.crack_tables:
                return cracking.table_utilisation(sheet, group.materials, sections, SAGGING, plane, width=limit), 1.0
            width = cracking.crack_width(sheet, group.materials, sections, SAGGING, plane)
            return width, sheet.given("w_max", limit, "mm")

        reference = self._reference_width[group.view]
        estimate = np.maximum(service.steel_estimate(forces), state.tension) * reference
        estimate = np.where(cracked & self._stretched_faces(forces, _WITHIN_SECTION), estimate, -np.inf)
        # The tables have no ceiling, so every entry is tried.
        ceiling = np.inf if group.kind.crack_tables else service.ceilings.crack_width(forces.n, forces.m, reference)
        worst = worst_near_estimate(estimate, measure, ceiling=np.asarray(ceiling / limit))
        group.record(self._topic, measure, worst, forces=forces)

    def _show_uncracked(self, state: ServiceState, limit: float, uncracked: Mask) -> None:
        def measure(sheet: Worksheet, at: Picker) -> tuple[Values, Values]:
            sheet.given("M", at(state.forces.m), "kNm")
            self._record_onset(sheet, state, at)
            width = sheet.given("w_k", 0.0, "mm")
            if self._group.kind.crack_tables:
                return sheet.given("η", 0.0), 1.0
            return width, sheet.given("w_max", limit, "mm")

        nearest_to_cracking = peaks(
            np.where(uncracked & self._service.main_sense(state.forces), state.tension, -np.inf)
        )
        self._group.record(self._topic, measure, nearest_to_cracking, forces=state.forces)

    def _stretched_faces(self, forces: SectionForces, eccentricity: float) -> Mask:
        """The face that the main moment stretches; in a tie, the opposite one too."""
        main = self._service.main_sense(forces)
        return np.asarray(main | (main[OPPOSITE] & (np.abs(forces.m) < -forces.n * eccentricity * self._group.depth)))

    def _record_onset(self, sheet: Worksheet, state: ServiceState, at: Picker) -> None:
        forces, stress = state.forces, sheet.given("σ_ct", at(state.tension), "MPa")
        moment = at(forces.m) * sheet.given("f_ct,cr", self._onset, "MPa") / np.maximum(stress, 1e-12)
        simple = (at(forces.n) == 0) & (at(forces.side_m) == 0) & (stress > 0)
        sheet.step("M_cr", "{M} · {f_ct,cr} / {σ_ct}", moment, "kNm", when=simple)

    @cached_property
    def _reference_width(self) -> Floats:
        """w_k of each view, in pure bending that takes its lowest bar to REFERENCE_STRESS."""
        views, plane = self._group.views, self._service.unit_bending.plane
        lowest = np.where(views.bar_area > 0, views.bar_z, -views.reach(HOGGING) * (views.steel_area == 0)).min(axis=0)
        scale = REFERENCE_STRESS / self._service.ratio / np.maximum(-plane.at(0.0, lowest), 1e-30)
        with_bars, widths = np.flatnonzero(views.steel_area > 0), np.zeros_like(scale)
        loaded = StressPlane(*((values * scale)[with_bars] for values in plane))
        sections = views.take(with_bars)
        widths[with_bars] = cracking.crack_width(Worksheet(), self._group.materials, sections, SAGGING, loaded)
        return np.asarray(np.maximum(widths, 1e-3))
