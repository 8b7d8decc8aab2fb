"""Stress limits and crack control in service."""

from functools import cached_property

import numpy as np

from services.codes.concrete_exposure import crack_limits, limits_characteristic_stress
from services.concrete import cracking
from services.concrete.elastic import ElasticState, StressPlane, cracked, plane_for
from services.concrete.section import HOGGING, SAGGING, RcSections
from services.model.arrays import Floats, Mask, Values
from services.model.checks import Topic, Worksheet
from services.verification.concrete import topics
from services.verification.concrete.ceilings import REFERENCE_STRESS, StressCeilings
from services.verification.concrete.entries import Picker, peaks, worst_near_estimate
from services.verification.concrete.group import OPPOSITE, MemberGroup, SectionForces


class ServiceChecks:
    """Candidates are ranked by stresses that are linear in the forces; the cracked section is solved for the best."""

    def __init__(self, group: MemberGroup, characteristic: SectionForces) -> None:
        self._group, self._rare, self._ratio = group, characteristic, group.code.modular_ratio
        self._upright = group.view[:, :1]
        self._onset = group.materials.concrete.f_ctm / group.code.crack_onset_divisor
        self._reinforced: Mask = group.views.steel_area[self._upright] > 0
        self._rare_stresses = self._uncracked(characteristic)
        self._ceilings = StressCeilings(group, self._pure_bending.plane)
        # A section that the rarest loads have cracked stays cracked under the others.
        self._cracked_before = (self._rare_stresses[1] > self._onset).any(axis=2, keepdims=True)

    def check(self, frequent: SectionForces | None, lasting: SectionForces) -> None:
        group, code, lasting_stresses = self._group, self._group.code, self._uncracked(lasting)
        if limits_characteristic_stress(group.kind.exposure, code):
            self._check_concrete(
                topics.CONCRETE_STRESS, self._rare, self._rare_stresses[0], code.concrete_stress_characteristic
            )
        self._check_concrete(topics.LASTING_STRESS, lasting, lasting_stresses[0], code.concrete_stress_quasi_permanent)
        self._check_steel()
        frequent_limit, lasting_limit = crack_limits(group.kind.exposure, code)
        if frequent and frequent_limit:
            self._check_cracks(frequent, self._uncracked(frequent)[1], frequent_limit)
        self._check_cracks(lasting, lasting_stresses[1], lasting_limit)
        self._check_crack_steel()

    def _uncracked(self, forces: SectionForces) -> tuple[Floats, Floats]:
        """The greatest compression and the greatest tension, at the corners of the bounding box."""
        views, view = self._group.views, self._group.view
        moments = (views.concrete_moments + self._ratio * views.steel_moments)[:, self._upright]
        plane, reach = (
            plane_for(moments, n=forces.n, m_y=forces.m[:, :1], m_z=forces.m[:, 2:3]),
            views.reach(SAGGING)[view],
        )
        top, bottom, right, left = (
            plane.slope_z * reach[:, :1],
            -plane.slope_z * reach[:, 1:2],
            plane.slope_y * reach[:, 2:3],
            -plane.slope_y * reach[:, 3:],
        )
        greatest = plane.centre + np.maximum(top, bottom) + np.maximum(right, left)
        return greatest, -(plane.centre + np.minimum(top, bottom) + np.minimum(right, left))

    @cached_property
    def _pure_bending(self) -> ElasticState:
        views, zero = self._group.views, np.zeros_like(self._group.views.concrete_area)
        return cracked(views, self._ratio, n=zero, m_y=zero + 1, m_z=zero)

    def _linear(self, forces: SectionForces, level: Floats) -> Floats:
        """By sense: the stress at that level of each view, on the section as pure bending cracks it."""
        view, moments = self._group.view, self._pure_bending.moments
        by_force = plane_for(moments, n=1.0, m_y=0.0, m_z=0.0).at(0.0, level)[view]
        return np.asarray(
            self._pure_bending.plane.at(0.0, level)[view] * np.maximum(forces.m, 0)
            + by_force * forces.n * (forces.m >= 0)
        )

    def _summed(self, forces: SectionForces, by_sense: Floats) -> Floats:
        """The two planes together. Each holds the axial force, so the lesser counts only as far as it is bent."""
        main, side = np.maximum(by_sense[:, :1], by_sense[:, 1:2]), np.maximum(by_sense[:, 2:3], by_sense[:, 3:])
        return np.asarray(
            np.maximum(main, side) + np.maximum(np.minimum(main, side), 0) * (forces.m[:, :1] * forces.m[:, 2:3] != 0)
        )

    def _solved(self, sheet: Worksheet, forces: SectionForces, at: Picker) -> tuple[RcSections, ElasticState]:
        sections, side = self._group.views.take(at(self._group.view)), at(forces.side_m)
        n, m = sheet.given("N", at(forces.n), "kN", when=at(forces.n) != 0), sheet.given("M", at(forces.m), "kNm")
        sheet.given("M_z", side, "kNm", when=side != 0)
        return sections, cracked(sections, sheet.given("n", self._ratio), n=n, m_y=m, m_z=side)

    def _record_section(
        self, sheet: Worksheet, forces: SectionForces, at: Picker, sections: RcSections, state: ElasticState
    ) -> Mask:
        """x and I, which explain the stresses where the section is bent about one axis alone."""
        simple = (at(forces.n) == 0) & (np.abs(state.plane.slope_y) <= 1e-6 * state.plane.slope_z)
        sheet.given("x", state.plane.neutral_depth(sections, SAGGING), "mm", when=simple)
        sheet.given("I_II", state.inertia(SAGGING), "mm⁴", when=simple)
        return np.asarray(simple)

    def _in_main_sense(self, forces: SectionForces, estimate: Floats) -> Floats:
        """Puts an estimate on the sense in which the section is bent most."""
        ranks = (forces.m / self._group.depth).argmax(axis=1, keepdims=True)
        return np.where((np.arange(4)[:, None, None] == ranks) & self._reinforced, estimate, -np.inf)

    def _check_concrete(self, topic: Topic, forces: SectionForces, uncracked: Floats, share: float) -> None:
        group = self._group

        def measure(sheet: Worksheet, at: Picker) -> tuple[Values, Values]:
            sections, state = self._solved(sheet, forces, at)
            simple, stress = (
                self._record_section(sheet, forces, at, sections, state),
                np.maximum(state.plane.extremes(sections)[1], 0),
            )
            sheet.step("σ_c", "{M} · {x} / {I_II}", stress, "MPa", when=simple)
            sheet.given("σ_c", stress, "MPa", when=~simple)
            limit = sheet.given("k", share) * sheet.given("f_ck", group.materials.concrete.f_ck, "MPa")
            return stress, sheet.step("σ_c,lim", "{k} · {f_ck}", limit, "MPa")

        squeezed = forces.n / group.concrete_area > 0.25 * uncracked  # then the section cracks little or not at all
        estimate = np.maximum(
            uncracked, np.where(squeezed, 0, self._summed(forces, self._linear(forces, group.views.reach(SAGGING))))
        )
        ceiling = self._ceilings.concrete(forces) / (share * group.materials.concrete.f_ck)
        worst = worst_near_estimate(self._in_main_sense(forces, estimate), measure, ceiling=ceiling)
        group.record(topic, measure, worst, forces=forces)

    def _steel_estimate(self, forces: SectionForces) -> Floats:
        views = self._group.views
        lowest = np.where(views.bar_area > 0, views.bar_z, views.reach(SAGGING)).min(axis=0)
        return -self._linear(forces, lowest)

    def _check_steel(self) -> None:
        group, forces, tension = self._group, self._rare, self._rare_stresses[1]

        def measure(sheet: Worksheet, at: Picker) -> tuple[Values, Values]:
            sections, state = self._solved(sheet, forces, at)
            stresses = np.where(
                sections.bar_area > 0, -self._ratio * state.plane.at(sections.bar_y, sections.bar_z), -np.inf
            )
            simple, stress = (
                self._record_section(sheet, forces, at, sections, state),
                np.maximum(stresses.max(axis=0), 0),
            )
            depth = np.take_along_axis(sections.bar_depth(SAGGING), stresses.argmax(axis=0, keepdims=True), axis=0)[0]
            sheet.given("d", depth, "mm", when=simple)
            sheet.step("σ_s", "{n} · {M} · ({d} − {x}) / {I_II}", stress, "MPa", when=simple)
            sheet.given("σ_s", stress, "MPa", when=~simple)
            limit = sheet.given("k", group.code.steel_stress_characteristic) * sheet.given(
                "f_yk", group.materials.steel.f_yk, "MPa"
            )
            return stress, sheet.step("σ_s,lim", "{k} · {f_yk}", limit, "MPa")

        estimate = np.where(
            tension > 0, np.maximum(tension, self._summed(forces, self._steel_estimate(forces))), -np.inf
        )
        ceiling = self._ceilings.steel(forces) / (group.code.steel_stress_characteristic * group.materials.steel.f_yk)
        worst = worst_near_estimate(self._in_main_sense(forces, estimate), measure, ceiling=ceiling)
        group.record(topics.STEEL_STRESS, measure, worst, forces=forces)

    def _check_cracks(self, forces: SectionForces, tension: Floats, limit: float) -> None:
        group, materials = self._group, self._group.materials
        is_cracked = (self._cracked_before & (tension > 0)) | (tension > self._onset)

        def measure(sheet: Worksheet, at: Picker) -> tuple[Values, Values]:
            sections, state = self._solved(sheet, forces, at)
            self._record_onset(sheet, forces, at, tension)
            if group.kind.crack_tables:
                return cracking.table_utilisation(sheet, materials, sections, SAGGING, state.plane, width=limit), 1.0
            return cracking.crack_width(sheet, materials, sections, SAGGING, state.plane), sheet.given(
                "w_max", limit, "mm"
            )

        def whole(sheet: Worksheet, at: Picker) -> tuple[Values, Values]:
            sheet.given("M", at(forces.m), "kNm")
            self._record_onset(sheet, forces, at, tension)
            width = sheet.given("w_k", 0.0, "mm")
            if group.kind.crack_tables:
                return sheet.given("η", 0.0), 1.0
            return width, sheet.given("w_max", limit, "mm")

        topic = topics.CRACK_TABLES if group.kind.crack_tables else topics.CRACK_WIDTH
        if (open_ones := is_cracked & self._reinforced).any():
            steel, width = self._steel_estimate(forces), self._width_per_stress[group.view]
            estimate = np.maximum(self._summed(forces, steel), tension) * width
            ceiling = self._ceilings.crack_width(forces, width) / limit + group.kind.crack_tables  # tables try all
            main = self._cracking_faces(forces)
            worst = worst_near_estimate(np.where(open_ones & main, estimate, -np.inf), measure, ceiling=ceiling)
            group.record(topic, measure, worst, forces=forces)
        if group.kind.role != "column":
            sound = ~open_ones.any(axis=(2, 3), keepdims=True)
            group.record(
                topic, whole, peaks(np.where(sound, self._in_main_sense(forces, tension), -np.inf)), forces=forces
            )

    def _cracking_faces(self, forces: SectionForces) -> Mask:
        """The face that the main moment stretches; in a tie, the opposite one too."""
        main = self._in_main_sense(forces, 0 * forces.n) == 0
        return np.asarray(main | (main[:, OPPOSITE] & (np.abs(forces.m) < -0.5 * forces.n * self._group.depth)))

    def _record_onset(self, sheet: Worksheet, forces: SectionForces, at: Picker, tension: Floats) -> None:
        stress, onset = sheet.given("σ_ct", at(tension), "MPa"), sheet.given("f_ct,cr", self._onset, "MPa")
        simple = (at(forces.n) == 0) & (at(forces.side_m) == 0) & (stress > 0)
        sheet.step(
            "M_cr", "{M} · {f_ct,cr} / {σ_ct}", at(forces.m) * onset / np.maximum(stress, 1e-12), "kNm", when=simple
        )

    @cached_property
    def _width_per_stress(self) -> Floats:
        """Of each view, in pure bending that takes its lowest bar to REFERENCE_STRESS."""
        views, plane = self._group.views, self._pure_bending.plane
        lowest = np.where(views.bar_area > 0, views.bar_z, -views.reach(HOGGING) * (views.steel_area == 0)).min(axis=0)
        scale = REFERENCE_STRESS / self._ratio / np.maximum(-plane.at(0.0, lowest), 1e-30)
        bearing, widths = np.flatnonzero(views.steel_area > 0), np.zeros_like(scale)
        loaded = StressPlane(*((values * scale)[bearing] for values in plane))
        widths[bearing] = cracking.crack_width(Worksheet(), self._group.materials, views.take(bearing), SAGGING, loaded)
        return np.asarray(np.maximum(widths, 1e-3))

    def _check_crack_steel(self) -> None:
        """Of each face that the characteristic loads crack."""
        group, forces = self._group, self._rare
        main = self._in_main_sense(forces, 0 * forces.n) == 0
        main |= main[:, OPPOSITE] & (np.abs(forces.m) < -forces.n * group.depth / 6)  # all of a tie is stretched
        stretched = (main & (self._rare_stresses[1] > self._onset)).any(axis=2, keepdims=True)
        pull = np.maximum(-forces.n.min(axis=2, keepdims=True), 0) / group.concrete_area

        def measure(sheet: Worksheet, at: Picker) -> tuple[Values, Values]:
            sections = group.views.take(at(group.view))
            least = cracking.minimum_crack_area(sheet, group.materials, sections, SAGGING, tension=at(pull))
            return least, sheet.given("A_s", at(group.tension_area), "mm²")

        plain = cracking.minimum_crack_area(Worksheet(), group.materials, group.views, SAGGING, tension=0.0)[group.view]
        estimate = plain * (1 + pull / self._onset) / np.maximum(group.tension_area, 1e-9)
        group.record(topics.MIN_CRACK_STEEL, measure, peaks(np.where(stretched, estimate, -np.inf)))
