"""Stresses in service and their limits, EN 1992-1-1 7.2."""

from typing import NamedTuple

import numpy as np

from services.concrete.elastic import ElasticState, StressPlane, cracked, plane_for
from services.concrete.section import SAGGING, SENSES, RcSections
from services.model.arrays import Floats, Mask, Values
from services.model.checks import Topic
from services.model.worksheet import Worksheet
from services.verification.concrete import topics
from services.verification.concrete.axes import (
    HOG,
    LEFT,
    OPPOSITE,
    RIGHT,
    SAG,
    SENSE_AXIS,
    STATION_AXIS,
    envelope,
    worse_of_each_plane,
)
from services.verification.concrete.ceilings import StressCeilings
from services.verification.concrete.entries import Picker, worst_near_estimate
from services.verification.concrete.group import MemberGroup
from services.verification.concrete.section_forces import SectionForces

_LITTLE_CRACKING = 0.25  # N/A_c over the greatest stress, from which the uncracked section is the better estimate
_UNIT_MOMENTS = np.array([(1.0, -1, 0, 0), (0, 0, 1, -1)])[..., None, None]  # M_y and M_z of each sense


class ServiceState(NamedTuple):
    """The forces of one limit state, and the greatest stresses that they give the uncracked section."""

    forces: SectionForces
    compression: Floats
    tension: Floats


class ServiceSections:
    """Entries are ranked by stresses that are linear in the forces; the cracked section is solved for the highest."""

    def __init__(self, group: MemberGroup) -> None:
        self.group, self.ratio = group, group.code.modular_ratio
        self.reinforced: Mask = group.views.steel_area[group.upright] > 0
        self._reach = group.views.reach(SAGGING)[group.view]
        self._whole_moments = (group.views.concrete_moments + self.ratio * group.views.steel_moments)[:, group.upright]
        zero = np.zeros_like(group.views.concrete_area)
        self.unit_bending = cracked(group.views, self.ratio, n=zero, m_y=zero + 1, m_z=zero)  # of each view
        self.ceilings = StressCeilings(
            group.views, group.view, self.unit_bending.plane, ratio=self.ratio, lopsided=group.kind.lopsided
        )

    def under(self, forces: SectionForces) -> ServiceState:
        return ServiceState(forces, *self._at_corners(self._uncracked(forces)))

    def most_corner_tension(self, forces: SectionForces) -> Floats:
        """By sense: at a corner, were the other moment as great as it gets while this one is still the main one."""
        sagging, lateral = _UNIT_MOMENTS
        _, per_moment = self._at_corners(plane_for(self._whole_moments, n=0.0, m_y=sagging, m_z=lateral))
        per_compression, per_tension = self._at_corners(plane_for(self._whole_moments, n=-1.0, m_y=0.0, m_z=0.0))
        depth, greatest = self.group.depth, envelope(forces.m).max(axis=STATION_AXIS, keepdims=True)
        other = np.minimum(forces.m * (depth[:, ::-1] / depth), _of_other_plane(greatest))
        by_force = np.maximum(-forces.n * per_tension, forces.n * per_compression)
        return np.asarray(by_force + forces.m * per_moment + other * _of_other_plane(per_moment))

    def face_tension(self, forces: SectionForces) -> Floats:
        """By sense: the mean stress of the uncracked section along the face that it stretches."""
        plane = self._uncracked(forces)
        slopes = np.concatenate([plane.slope_z, -plane.slope_z, plane.slope_y, -plane.slope_y], axis=SENSE_AXIS)
        return np.asarray(slopes * self._reach[OPPOSITE] - plane.centre)

    def solve(self, sheet: Worksheet, forces: SectionForces, at: Picker) -> tuple[RcSections, ElasticState]:
        sections, n, side = self.group.views.take(at(self.group.view)), at(forces.n), at(forces.side_m)
        sheet.given("N", n, "kN", when=n != 0)
        m = sheet.given("M", at(forces.m), "kNm")
        sheet.given("M_z", side, "kNm", when=side != 0)
        return sections, cracked(sections, sheet.given("n", self.ratio), n=n, m_y=m, m_z=side)

    def concrete_estimate(self, forces: SectionForces) -> Floats:
        return _of_both_planes(forces, self._linear_stress(forces, self.group.views.reach(SAGGING)))

    def steel_estimate(self, forces: SectionForces) -> Floats:
        """Over the modular ratio."""
        views = self.group.views
        lowest = np.where(views.bar_area > 0, views.bar_z, views.reach(SAGGING)).min(axis=0)
        return _of_both_planes(forces, -self._linear_stress(forces, lowest))

    def main_sense(self, forces: SectionForces) -> Mask:
        """The one sense in which a section that has bars is bent most."""
        most = (forces.m / self.group.depth).argmax(axis=SENSE_AXIS, keepdims=True)
        return np.asarray((np.arange(len(SENSES))[:, None, None] == most) & self.reinforced)

    def _uncracked(self, forces: SectionForces) -> StressPlane:
        return plane_for(self._whole_moments, n=forces.n, m_y=forces.m[SAG], m_z=forces.m[RIGHT])

    def _at_corners(self, plane: StressPlane) -> tuple[Floats, Floats]:
        """The greatest compression and the greatest tension, at the corners of the bounding box."""
        top, bottom = plane.slope_z * self._reach[SAG], -plane.slope_z * self._reach[HOG]
        right, left = plane.slope_y * self._reach[RIGHT], -plane.slope_y * self._reach[LEFT]
        return (
            plane.centre + np.maximum(top, bottom) + np.maximum(right, left),
            -(plane.centre + np.minimum(top, bottom) + np.minimum(right, left)),
        )

    def _linear_stress(self, forces: SectionForces, level: Floats) -> Floats:
        """By sense: the stress at that level of each view, on the section as pure bending cracks it."""
        view = self.group.view
        per_moment = self.unit_bending.plane.at(0.0, level)[view]
        per_force = plane_for(self.unit_bending.moments, n=1.0, m_y=0.0, m_z=0.0).at(0.0, level)[view]
        return np.asarray(per_moment * np.maximum(forces.m, 0) + per_force * forces.n * (forces.m >= 0))


def check_stresses(service: ServiceSections, characteristic: ServiceState, lasting: ServiceState) -> None:
    kind, code = service.group.kind, service.group.code
    if kind.limits_stress:
        _check_concrete(service, topics.CONCRETE_STRESS, characteristic, code.concrete_stress_characteristic)
    _check_concrete(service, topics.LASTING_STRESS, lasting, code.concrete_stress_quasi_permanent)
    _check_steel(service, characteristic)


def _check_concrete(service: ServiceSections, topic: Topic, state: ServiceState, share: float) -> None:
    group, forces = service.group, state.forces
    f_ck = group.materials.concrete.f_ck

    def measure(sheet: Worksheet, at: Picker) -> tuple[Values, Values]:
        sections, solved = service.solve(sheet, forces, at)
        simple = _record_simple_bending(sheet, sections, solved, n=at(forces.n))
        stress = np.maximum(solved.plane.extremes(sections)[1], 0)
        sheet.step("σ_c", "{M} · {x} / {I_II}", stress, "MPa", when=simple)
        sheet.given("σ_c", stress, "MPa", when=~simple)
        limit = sheet.given("k", share) * sheet.given("f_ck", f_ck, "MPa")
        return stress, sheet.step("σ_c,lim", "{k} · {f_ck}", limit, "MPa")

    squeezed = forces.n / group.concrete_area > _LITTLE_CRACKING * state.compression
    estimate = np.maximum(state.compression, np.where(squeezed, 0, service.concrete_estimate(forces)))
    estimate = np.where(service.main_sense(forces), estimate, -np.inf)
    ceiling = service.ceilings.concrete(forces.n, forces.m) / (share * f_ck)
    group.record(topic, measure, worst_near_estimate(estimate, measure, ceiling=ceiling), forces=forces)


def _check_steel(service: ServiceSections, state: ServiceState) -> None:
    group, forces = service.group, state.forces
    share, f_yk = group.code.steel_stress_characteristic, group.materials.steel.f_yk

    def measure(sheet: Worksheet, at: Picker) -> tuple[Values, Values]:
        sections, solved = service.solve(sheet, forces, at)
        simple = _record_simple_bending(sheet, sections, solved, n=at(forces.n))
        tensions = -service.ratio * solved.plane.at(sections.bar_y, sections.bar_z)
        tensions = np.where(sections.bar_area > 0, tensions, -np.inf)
        stress, bar = np.maximum(tensions.max(axis=0), 0), tensions.argmax(axis=0, keepdims=True)
        sheet.given("d", np.take_along_axis(sections.bar_depth(SAGGING), bar, axis=0)[0], "mm", when=simple)
        sheet.step("σ_s", "{n} · {M} · ({d} − {x}) / {I_II}", stress, "MPa", when=simple)
        sheet.given("σ_s", stress, "MPa", when=~simple)
        limit = sheet.given("k", share) * sheet.given("f_yk", f_yk, "MPa")
        return stress, sheet.step("σ_s,lim", "{k} · {f_yk}", limit, "MPa")

    stretched = service.main_sense(forces) & (state.tension > 0)
    estimate = np.where(stretched, np.maximum(state.tension, service.steel_estimate(forces)), -np.inf)
    ceiling = service.ceilings.steel(forces.n, forces.m) / (share * f_yk)
    group.record(topics.STEEL_STRESS, measure, worst_near_estimate(estimate, measure, ceiling=ceiling), forces=forces)


def _record_simple_bending(sheet: Worksheet, sections: RcSections, solved: ElasticState, *, n: Floats) -> Mask:
    """Returns where the section is bent about one axis alone, so that x and I explain its stresses."""
    simple = (n == 0) & (np.abs(solved.plane.slope_y) <= 1e-6 * solved.plane.slope_z)
    sheet.given("x", solved.plane.neutral_depth(sections, SAGGING), "mm", when=simple)
    sheet.given("I_II", solved.inertia(SAGGING), "mm⁴", when=simple)
    return np.asarray(simple)


def _of_other_plane(by_sense: Floats) -> Floats:
    """For each sense, the greater of the two that are square to it."""
    vertical, lateral = worse_of_each_plane(by_sense)
    return np.concatenate([lateral, lateral, vertical, vertical], axis=SENSE_AXIS)


def _of_both_planes(forces: SectionForces, by_sense: Floats) -> Floats:
    """Each plane's stress holds the axial force, so the lesser counts only where both planes are bent."""
    vertical, lateral = worse_of_each_plane(by_sense)
    biaxial = forces.m[SAG] * forces.m[RIGHT] != 0
    return np.asarray(np.maximum(vertical, lateral) + np.maximum(np.minimum(vertical, lateral), 0) * biaxial)
