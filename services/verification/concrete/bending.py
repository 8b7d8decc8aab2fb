"""Axial force and bending about one axis, EN 1992-1-1 6.1."""

from functools import cached_property

import numpy as np

from services.concrete.interaction import Domain
from services.concrete.materials import Laws
from services.concrete.second_order import minimum_eccentricity
from services.concrete.section import SAGGING, RcSections
from services.concrete.ultimate import bent
from services.model.arrays import Floats, Ints, Mask, Values
from services.model.worksheet import Worksheet
from services.verification.concrete import topics
from services.verification.concrete.entries import Entries, Picker, utilisation, worst_under_bound
from services.verification.concrete.group import MemberGroup
from services.verification.concrete.section_forces import SectionForces

_NOTABLE_TENSION = 0.01  # of the resistance; a lesser one is left to the bending check
_LARGEST_STRAIN_SHOWN = 0.2  # without a strain limit, a tie's bars stretch without meaning


class MomentResistance:
    """M_Rd(N) of a set of views: a quick lower bound, or the exact value with its steps."""

    def __init__(self, views: RcSections, laws: Laws) -> None:
        self.views, self.laws = views, laws
        self.plastic = Domain(bent(views, laws, SAGGING))

    @cached_property
    def elastic(self) -> Domain:
        return Domain(bent(self.views, self.laws.essentially_elastic(), SAGGING))

    def bound(self, view: Ints, n: Floats, *, elastic: Mask | bool = False) -> Floats:
        moment = self.plastic.moment(view, n)
        return np.where(elastic, self.elastic.moment(view, n), moment) if np.any(elastic) else moment

    def exact(self, sheet: Worksheet, view: Ints, n: Floats, *, elastic: Mask | bool = False) -> Floats:
        return self.at_force(sheet, view, sheet.given("N_Ed", n, "kN"), elastic=elastic)

    def at_force(self, sheet: Worksheet, view: Ints, n: Floats, *, elastic: Mask | bool) -> Floats:
        """The same where N_Ed is on the sheet already."""
        sections = self.plastic.sections.take(view)
        plane, moment, _ = sections.failure(n)
        if (at := np.flatnonzero(elastic)).size:
            (plane.top[at], plane.curvature[at]), moment[at], _ = self.elastic.sections.take(view[at]).failure(n[at])
        carried = (n >= self.plastic.least[view]) & (n <= self.plastic.greatest[view])
        tension = self.views.tension_area(SAGGING)[view]
        sheet.given("N_Rd", self.plastic.greatest[view], "kN", when=n > 0)
        sheet.given("f_cd", self.laws.f_cd, "MPa")
        sheet.given("f_yd", self.laws.f_yd, "MPa")
        sheet.given("h", sections.height, "mm")
        sheet.given("d", self.views.effective_depth(SAGGING)[view], "mm")
        sheet.given("A_s", tension, "mm²")
        sheet.given("A'_s", sections.bar_area.sum(axis=0) - tension, "mm²")
        curved = carried & (plane.curvature > 1e-9)
        sheet.given("x", plane.top / np.where(curved, plane.curvature, 1.0), "mm", when=curved)
        sheet.given("ε_c", plane.top, "‰", when=carried)
        steel_strain = -plane.at(sections.steel_depth)
        sheet.given("ε_s", steel_strain, "‰", when=carried & (np.abs(steel_strain) < _LARGEST_STRAIN_SHOWN))
        force, bars = sections.steel_share(plane)
        within = sheet.only_when(carried)
        concrete = within.step("F_c", "{N_Ed} − {F_s}", n - within.given("F_s", force, "kN"), "kN")
        within.given("z_c", (moment - within.given("M_s", bars, "kNm")) / np.maximum(concrete, 1.0), "mm")
        within.step("M_Rd", "{F_c} · {z_c} + {M_s}", moment, "kNm")
        return sheet.given("M_Rd", np.where(carried, moment, 0.0), "kNm", when=~carried)


class Bending:
    """The ultimate forces with the resistance that each entry meets."""

    def __init__(
        self, group: MemberGroup, forces: SectionForces, resistance: MomentResistance, *, elastic_earthquake: bool
    ) -> None:
        self.group, self.forces, self.resistance = group, forces, resistance
        self.elastic: Mask = forces.seismic & elastic_earthquake
        self.eccentricity = minimum_eccentricity(group.materials, depth=group.depth, length=self.buckling_length)

    @cached_property
    def bound(self) -> Floats:
        return self.resistance.bound(self.group.view, self.forces.n, elastic=self.elastic)

    @cached_property
    def floor(self) -> Floats:
        """N·e_0, in each sense that the acting moment does not rule out."""
        floor = self.forces.n * self.eccentricity
        return np.where((floor > 0) & (self.forces.m > -floor), floor, -np.inf)

    @cached_property
    def demand(self) -> Floats:
        return np.asarray(np.maximum(self.forces.m, self.floor))

    @cached_property
    def buckling_length(self) -> Floats:
        group = self.group
        return group.by_sense(group.batch.buckling_length_y, group.batch.buckling_length_z)

    @cached_property
    def scores(self) -> Floats:
        return utilisation(self.demand, self.bound)

    def exact(self, sheet: Worksheet, at: Picker) -> Floats:
        return self.resistance.exact(sheet, at(self.group.view), at(self.forces.n), elastic=at(self.elastic))

    def measure(self, sheet: Worksheet, at: Picker) -> tuple[Values, Values]:
        resistance, floored = self.exact(sheet, at), at(self.floor) > at(self.forces.m)
        sheet.given("M", at(self.forces.m), "kNm", when=floored)
        sheet.given("e_0", at(self.eccentricity), "mm", when=floored)
        sheet.step("M_Ed", "max({M}; {N_Ed} · {e_0})", at(self.demand), "kNm", when=floored)
        return sheet.given("M_Ed", at(self.demand), "kNm", when=~floored), resistance


def check_bending(bending: Bending) -> Entries:
    """Returns the governing entries."""
    at = worst_under_bound(bending.scores, bending.measure)
    bending.group.record(topics.BENDING, bending.measure, at, forces=bending.forces)
    return at


def check_axial(bending: Bending) -> None:
    """Tension, and compression beyond the section's capacity. Bending with e_0 stands for any lesser compression."""
    group, forces, domain = bending.group, bending.forces, bending.resistance.plastic
    view, laws = group.upright, group.materials.laws

    def measure(sheet: Worksheet, at: Picker) -> tuple[Values, Values]:
        n = at(forces.n)
        sheet.given("N_c,Ed", n, "kN", when=n > 0)
        sheet.given("N_t,Ed", -n, "kN", when=n <= 0)
        steel = sheet.given("A_s", at(group.views.steel_area[view]), "mm²")
        stress = sheet.given("σ_s", np.where(n > 0, min(laws.f_yd, laws.e_s * laws.eps_c2), laws.f_yd), "MPa")
        pressed = sheet.only_when(n > 0)
        concrete = pressed.given("A_c", at(group.concrete_area), "mm²") * pressed.given("f_cd", laws.f_cd, "MPa")
        resistance = pressed.step("N_Rd", "{A_c} · {f_cd} + {A_s} · {σ_s}", (n > 0) * concrete + steel * stress, "kN")
        return np.abs(n), sheet.step("N_Rd", "{A_s} · {σ_s}", resistance, "kN", when=n <= 0)

    pulled = forces.n < _NOTABLE_TENSION * domain.least[view]
    crushed = forces.n > domain.greatest[view]
    group.check(topics.AXIAL, measure, forces=forces, where=pulled | crushed)
