"""Limits on cover, spacing and amounts of steel, EN 1992-1-1 4.4, 8.2, 9.2 and 9.5; NTC 4.1.6.1."""

import numpy as np

from services.codes.concrete import ConcreteParameters
from services.concrete.materials import Materials
from services.concrete.section import RcSections, Sense
from services.model.arrays import Floats, Values
from services.model.worksheet import Worksheet

COMPRESSION_BAR_RESTRAINT = 15  # diameters between stirrups, 9.2.1.2(3)
SPAN_STEEL_SHARE = 0.25  # of the span's bottom steel that enters a support: β_2 of 9.2.1.4(1)


def nominal_cover(sheet: Worksheet, code: ConcreteParameters, *, diameter: Values, durability: float) -> Floats:
    """c_nom, (4.1) and (4.2)."""
    bond = sheet.given("c_min,b", diameter + (5 if code.aggregate_mm > 32 else 0), "mm")
    sheet.given("c_min,dur", durability, "mm")
    least = sheet.step("c_min", "max({c_min,b}; {c_min,dur}; 10)", np.maximum(bond, max(durability, 10)), "mm")
    tolerance = sheet.given("Δc_dev", code.cover_tolerance_mm, "mm")
    return np.asarray(sheet.step("c_nom", "{c_min} + {Δc_dev}", least + tolerance, "mm"))


def least_clear_distance(sheet: Worksheet, code: ConcreteParameters, *, diameter: Values) -> Floats:
    """Between parallel bars or layers, 8.2(2)."""
    sheet.given("φ", diameter, "mm")
    least = np.maximum(diameter, max(sheet.given("d_g", code.aggregate_mm, "mm") + 5, 20))
    return np.asarray(sheet.step("a_min", "max({φ}; {d_g} + 5; 20)", least, "mm"))


def tension_zone_width(sections: RcSections, sense: Sense) -> Floats:
    """b_t: the mean width below the centroid, 9.2.1.1(1)."""
    depth = sections.reach(sense.opposite())
    return sections.area_within(sense.opposite(), depth) / depth


def minimum_beam_area(sheet: Worksheet, materials: Materials, *, width: Values, depth: Values) -> Values:
    """(9.1N)."""
    f_ctm = sheet.given("f_ctm", materials.concrete.f_ctm, "MPa")
    f_yk = sheet.given("f_yk", materials.steel.f_yk, "MPa")
    area = max(0.26 * f_ctm / f_yk, 0.0013) * sheet.given("b_t", width, "mm") * sheet.given("d", depth, "mm")
    return sheet.step("A_s,min", "max(0.26 · {f_ctm} / {f_yk}; 0.0013) · {b_t} · {d}", area, "mm²")


def minimum_column_area(sheet: Worksheet, materials: Materials, *, n: Values, concrete_area: Values) -> Floats:
    """(9.12N) and NTC [4.1.46]."""
    by_force = 0.1 * sheet.given("N_Ed", n, "kN") / sheet.given("f_yd", materials.f_yd, "MPa")
    by_size = sheet.given("ρ_min", materials.code.column_min_steel_ratio) * sheet.given("A_c", concrete_area, "mm²")
    formula = "max(0.1 · {N_Ed} / {f_yd}; {ρ_min} · {A_c})"
    return np.asarray(sheet.step("A_s,min", formula, np.maximum(by_force, by_size), "mm²"))


def maximum_area(sheet: Worksheet, code: ConcreteParameters, *, concrete_area: Values) -> Values:
    """9.2.1.1(3) and 9.5.2(3), outside laps."""
    area = sheet.given("ρ_max", code.max_steel_ratio) * sheet.given("A_c", concrete_area, "mm²")
    return sheet.step("A_s,max", "{ρ_max} · {A_c}", area, "mm²")


def minimum_stirrups(sheet: Worksheet, materials: Materials, *, width: Values) -> Values:
    """A_sw/s, (9.5N) or NTC 4.1.6.1.1."""
    ratio = materials.code.min_stirrup_ratio
    if ratio is None:
        f_ck = sheet.given("f_ck", materials.concrete.f_ck, "MPa")
        ratio = 0.08 * f_ck**0.5 / sheet.given("f_yk", materials.steel.f_yk, "MPa")
        sheet.step("ρ_w,min", "0.08 · √({f_ck}) / {f_yk}", ratio)
    else:
        sheet.given("ρ_w,min", ratio)
    return sheet.step("a_sw,min", "{ρ_w,min} · {b_w}", ratio * sheet.given("b_w", width, "mm"), "mm²/m")


def largest_stirrup_spacing(sheet: Worksheet, code: ConcreteParameters, *, depth: Values) -> Values:
    """(9.6N) or NTC 4.1.6.1.1."""
    by_depth = sheet.given("k_s", code.stirrup_spacing_depth_share) * sheet.given("d", depth, "mm")
    if code.stirrup_spacing_mm is None:
        return sheet.step("s_max", "{k_s} · {d}", by_depth, "mm")
    spacing: Values = np.minimum(by_depth, sheet.given("s_0", code.stirrup_spacing_mm, "mm"))
    return sheet.step("s_max", "min({k_s} · {d}; {s_0})", spacing, "mm")


def least_tie_diameter(sheet: Worksheet, *, thickest_bar: Values) -> Floats:
    """9.5.3(1)."""
    diameter = np.maximum(sheet.given("φ_max", thickest_bar, "mm") / 4, 6)
    return np.asarray(sheet.step("φ_w,min", "max({φ_max} / 4; 6)", diameter, "mm"))


def largest_tie_spacing(
    sheet: Worksheet, code: ConcreteParameters, *, thinnest_bar: Values, side: Values, reduced: Values
) -> Floats:
    """9.5.3(3), and (4) where `reduced`: next to beams and along laps."""
    by_bar = sheet.given("k_φ", code.tie_spacing_diameters) * sheet.given("φ_min", thinnest_bar, "mm")
    by_size = np.minimum(side if code.tie_spacing_side_rule else np.inf, code.tie_spacing_mm)
    factor = sheet.given("k_e", np.where(reduced, code.tie_end_factor, 1.0))
    spacing = factor * np.minimum(by_bar, sheet.given("s_0", by_size, "mm"))
    return np.asarray(sheet.step("s_max", "{k_e} · min({k_φ} · {φ_min}; {s_0})", spacing, "mm"))


def effective_overhang(*, overhang: float, sagging_length: float) -> float:
    """b_eff,i of a flange, (5.7a) and (5.7b)."""
    return min(0.2 * overhang + 0.1 * sagging_length, 0.2 * sagging_length, overhang)
