"""Detailing rules of beams and ribs."""

import numpy as np

from services.concrete import detailing
from services.concrete.interaction import Domain
from services.concrete.section import SAGGING
from services.concrete.ultimate import bent
from services.model.arrays import Floats, Mask, Values
from services.model.worksheet import Worksheet
from services.verification.concrete import topics
from services.verification.concrete.axes import (
    COMBINATION_AXIS,
    HOG,
    LATERAL,
    SAG,
    SENSE_AXIS,
    VERTICAL,
    by_member,
    envelope,
)
from services.verification.concrete.bending import Bending
from services.verification.concrete.common_rules import check_most_steel
from services.verification.concrete.entries import Picker, entries_where
from services.verification.concrete.group import MemberGroup
from services.verification.concrete.section_forces import SectionForces

_NOTABLE_MOMENT = 0.05  # of the cracking moment: a face stretched by less is no tension zone
_WIDEST_LEGS = 600.0  # mm, (9.8N)
_LIGHTLY_BENT = 0.3  # of M_Rd: a section does not need its compression bars for less


def check_beam_steel(group: MemberGroup, forces: SectionForces) -> None:
    cracking = group.materials.concrete.f_ctm * group.web_width[VERTICAL] * group.depth[VERTICAL] ** 2 / 6
    stretched = envelope(forces.m[VERTICAL]) > _NOTABLE_MOMENT * cracking
    area, depth = group.tension_area[VERTICAL], group.effective_depth[VERTICAL]
    width = detailing.tension_zone_width(group.views, SAGGING)[group.view[VERTICAL]]

    def least(sheet: Worksheet, at: Picker) -> tuple[Values, Values]:
        demand = detailing.minimum_beam_area(sheet, group.materials, width=at(width), depth=at(depth))
        return demand, sheet.given("A_s", at(area), "mm²")

    group.check(topics.MIN_STEEL, least, where=stretched)
    check_most_steel(group, area)


def check_stirrups(bending: Bending, twisted: Mask | bool) -> None:
    group, stirrups = bending.group, bending.group.stirrups
    # The face that the greater moment stretches sets the depth.
    sagging = envelope(bending.forces.m[SAG]) >= envelope(bending.forces.m[HOG])
    depth = np.where(sagging, group.effective_depth[SAG], group.effective_depth[HOG])
    width, restraint = group.web_width[SAG], _restraint_spacing(bending)
    least_side = np.minimum(width, group.depth[SAG])
    torsion = np.where(twisted, np.minimum(group.outline.core_perimeter / 8, least_side), np.inf)  # 9.2.3(3)

    def least(sheet: Worksheet, at: Picker) -> tuple[Values, Values]:
        demand = detailing.minimum_stirrups(sheet, group.materials, width=at(width))
        return demand, sheet.given("a_sw", at(stirrups.legs), "mm²/m")

    def spacing(sheet: Worksheet, at: Picker) -> tuple[Values, Values]:
        limit = detailing.largest_stirrup_spacing(sheet, group.code, depth=at(depth))
        for symbol, further in (("s_max,φ", at(restraint)), ("s_max,T", at(torsion))):
            limit = np.minimum(limit, sheet.given(symbol, further, "mm", when=np.isfinite(further)))
        return sheet.given("s", at(stirrups.spacing), "mm"), limit

    if group.kind.role == "beam":
        group.check(topics.MIN_STIRRUPS, least, where=group.has_stirrups)
    group.check(topics.STIRRUP_SPACING, spacing, where=stirrups.spacing > 0)
    if group.code.stirrup_leg_depth_share is not None:
        _check_legs(group, depth, group.code.stirrup_leg_depth_share)


def check_rib_geometry(group: MemberGroup) -> None:
    flange = group.outline
    web, depth = group.web_width[SAG], group.depth[SAG]

    def measure(sheet: Worksheet, at: Picker) -> tuple[Values, Values]:
        b, b_w = sheet.given("b", at(flange.flange_width), "mm"), sheet.given("b_w", at(web), "mm")
        h, h_f = sheet.given("h", at(depth), "mm"), sheet.given("h_f", at(np.maximum(flange.flange_depth, 1.0)), "mm")
        least = np.maximum((b - b_w) / 10, sheet.given("h_f,0", group.code.rib_min_topping_mm, "mm"))
        sheet.step("h_f,min", "max(({b} − {b_w}) / 10; {h_f,0})", least, "mm")
        ratio = np.maximum(np.maximum(b / 1500, (h - h_f) / (4 * b_w)), least / h_f).round(6)
        return sheet.step("η", "max({b} / 1500; ({h} − {h_f}) / (4 · {b_w}); {h_f,min} / {h_f})", ratio), 1.0

    group.check(topics.RIB_GEOMETRY, measure, where=flange.flange_depth > 0)


def _check_legs(group: MemberGroup, depth: Floats, share: float) -> None:
    stirrups, cover = group.stirrups, by_member([plan.reinforcement.cover or 0.0 for plan in group.plans])
    gaps = np.maximum(stirrups.legs / np.maximum(stirrups.leg, 1e-12) - 1, 1)
    distance = (group.web_width[SAG] - 2 * cover - stirrups.diameter) / gaps

    def measure(sheet: Worksheet, at: Picker) -> tuple[Values, Values]:
        limit = np.minimum(sheet.given("k_t", share) * sheet.given("d", at(depth), "mm"), _WIDEST_LEGS)
        return sheet.given("s_t", at(distance), "mm"), sheet.step("s_t,max", "min({k_t} · {d}; 600)", limit, "mm")

    group.check(topics.LEG_SPACING, measure, where=stirrups.spacing > 0)


def _restraint_spacing(bending: Bending) -> Floats:
    """15φ where the section needs its compression bars, by member and station; infinite where it does not."""
    group, views = bending.group, bending.group.views
    compressed = (views.bar_area > 0) & ~views.in_tension_half(SAGGING)
    thinnest = np.where(compressed, views.bar_diameter, np.inf).min(axis=0)
    limit = detailing.COMPRESSION_BAR_RESTRAINT * thinnest[group.view]
    doubtful = (group.stirrups.spacing > limit) & (bending.scores > _LIGHTLY_BENT)
    doubtful[LATERAL] = False
    needed = np.zeros(doubtful.shape, bool)
    if (at := entries_where(doubtful)).rows.size:
        alone = Domain(bent(views.weighted(~compressed), group.materials.laws, SAGGING))
        needed[at] = at(bending.forces.m) > alone.moment(at(group.view), np.maximum(at(bending.forces.n), 0))
    return np.asarray(np.where(needed, limit, np.inf).min(axis=(SENSE_AXIS, COMBINATION_AXIS), keepdims=True))
