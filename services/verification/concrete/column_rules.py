"""Detailing rules of columns."""

import numpy as np

from services.concrete import detailing
from services.model.arrays import Floats, Mask, Values
from services.model.worksheet import Worksheet
from services.verification.concrete import topics
from services.verification.concrete.axes import SENSE_AXIS, by_station
from services.verification.concrete.cage import OUTWARD
from services.verification.concrete.common_rules import check_most_steel
from services.verification.concrete.entries import Picker
from services.verification.concrete.group import MemberGroup
from services.verification.concrete.section_forces import SectionForces

_THICK_LAPPED_BAR = 14.0  # mm, 9.5.3(4)


def check_column_steel(group: MemberGroup, forces: SectionForces) -> None:
    views, view, code = group.views, group.upright, group.code
    area, real = views.steel_area[view], views.bar_area > 0
    count, thinnest = real.sum(axis=0)[view], _thinnest(group)

    def least(sheet: Worksheet, at: Picker) -> tuple[Values, Values]:
        demand = detailing.minimum_column_area(
            sheet, group.materials, n=at(forces.n), concrete_area=at(group.concrete_area)
        )
        return demand, sheet.given("A_s", at(area), "mm²")

    def diameter(sheet: Worksheet, at: Picker) -> tuple[Values, Values]:
        return sheet.given("φ_lim", code.column_min_bar_mm, "mm"), sheet.given("φ_min", at(thinnest), "mm")

    def number(sheet: Worksheet, at: Picker) -> tuple[Values, Values]:
        return sheet.given("n_min", at(group.outline.corners)), sheet.given("n", at(count) * 1.0)

    group.check(topics.MIN_STEEL, least, forces=forces)
    check_most_steel(group, area)
    group.check(topics.BAR_DIAMETER, diameter, where=count > 0)
    group.check(topics.BAR_COUNT, number)
    if (limit := code.column_bar_distance_mm) is not None:
        widest = by_station(_widest_gap(group).round(1))
        group.check(
            topics.BAR_DISTANCE,
            lambda sheet, at: (sheet.given("s", at(widest), "mm"), sheet.given("s_max", limit, "mm")),
        )


def check_ties(group: MemberGroup) -> None:
    ties, views = group.stirrups, group.views
    thickest = ((views.bar_area > 0) * views.bar_diameter).max(axis=0)[group.upright]
    thinnest, side = _thinnest(group), group.depth.min(axis=SENSE_AXIS, keepdims=True)
    reduced = _near_supports(group) | _along_laps(group)
    # Where ties are missing between those that are given, the gap is their spacing.
    gap = np.where(ties.spacing > 0, ties.spacing, _untied_length(group))

    def diameter(sheet: Worksheet, at: Picker) -> tuple[Values, Values]:
        least = detailing.least_tie_diameter(sheet, thickest_bar=at(thickest))
        return least, sheet.given("φ_w", at(ties.diameter), "mm")

    def spacing(sheet: Worksheet, at: Picker) -> tuple[Values, Values]:
        limit = detailing.largest_tie_spacing(
            sheet, group.code, thinnest_bar=at(thinnest), side=at(side), reduced=at(reduced)
        )
        return sheet.given("s", at(gap), "mm"), limit

    group.check(topics.TIE_DIAMETER, diameter, where=ties.spacing > 0)
    group.check(topics.TIE_SPACING, spacing, where=group.has_stirrups & np.isfinite(thinnest))


def _thinnest(group: MemberGroup) -> Floats:
    diameters = np.where(group.views.bar_area > 0, group.views.bar_diameter, np.inf)
    return np.asarray(diameters.min(axis=0)[group.upright])


def _near_supports(group: MemberGroup) -> Mask:
    distance = by_station(np.where(group.ends.real, np.abs(group.place - group.ends.clear), np.inf).min(axis=0))
    return np.asarray(distance < group.depth.max(axis=SENSE_AXIS, keepdims=True))


def _along_laps(group: MemberGroup) -> Mask | bool:
    if not group.kind.curtailed:
        return False
    cage = group.cage
    to_tip = cage.tip[..., None] - OUTWARD[:, None, None, None] * group.place
    inside = (to_tip > 0) & (to_tip < cage.overlap[..., None]) & (cage.diameter > _THICK_LAPPED_BAR)[..., None]
    return by_station(inside.any(axis=(0, 1)))


def _untied_length(group: MemberGroup) -> Floats:
    if not group.kind.zoned:
        return np.zeros((len(group.plans), 1, 1, 1))
    tied, (start, end) = group.stirrups.spacing[:, 0, 0] > 0, group.ends.clear
    before = np.maximum(np.maximum.accumulate(np.where(tied, group.place, -np.inf), axis=1), start)
    beyond = np.minimum(np.minimum.accumulate(np.where(tied, group.place, np.inf)[:, ::-1], axis=1)[:, ::-1], end)
    return by_station(beyond - before)


def _widest_gap(group: MemberGroup) -> Floats:
    """Between neighbours along the outline, by member and station."""
    cage = group.cage
    order = np.argsort(np.where(group.present, cage.order_around[..., None], np.inf), axis=0)
    order = np.where(np.take_along_axis(group.present, order, axis=0), order, order[:1])
    y, z = (
        np.take_along_axis(values[..., None], order, axis=0) for values in (cage.sections.bar_y, cage.sections.bar_z)
    )
    return np.asarray(np.hypot(y - np.roll(y, 1, axis=0), z - np.roll(z, 1, axis=0)).max(axis=0))
