"""Crack control, EN 1992-1-1 7.3, for ribbed bars under lasting load."""

from typing import NamedTuple

import numpy as np

from services.concrete.elastic import StressPlane
from services.concrete.materials import Materials
from services.concrete.section import RcSections, Sense, weighted_mean
from services.model.arrays import Floats, Mask, Values
from services.model.worksheet import Worksheet

_K_T = 0.4
_MOST_PULL = 0.99  # N/A_c over f_ctm: at 1 the whole section is stretched
_CHORD_SHARE = 1 / 3  # of the depth: bars further from the stretched face do not control its cracks

# Tables 7.2N and 7.3N by crack width; 0 where the table allows nothing.
_TABLE_STRESSES = (160, 200, 240, 280, 320, 360, 400, 450)
_TABLE_DIAMETERS = {
    0.4: (40, 32, 20, 16, 12, 10, 8, 6),
    0.3: (32, 25, 16, 12, 10, 8, 6, 5),
    0.2: (25, 16, 12, 8, 6, 5, 4, 0),
}
_TABLE_SPACINGS = {
    0.4: (300, 300, 250, 200, 150, 100, 0, 0),
    0.3: (300, 250, 200, 150, 100, 50, 0, 0),
    0.2: (200, 150, 100, 50, 0, 0, 0, 0),
}


class TensionChord(NamedTuple):
    """The bars near the stretched face."""

    bars: Mask
    area: Floats
    depth: Floats  # d, of their centroid
    diameter: Floats  # φ_eq, (7.12)
    cover: Floats
    spacing: Floats


def tension_chord(sections: RcSections, sense: Sense) -> TensionChord:
    """The outer third of the depth, or the outermost layer if that holds no bar."""
    height, real = sections.depth(sense), sections.bar_area > 0
    depth = np.where(real, sections.bar_depth(sense), 0.0)
    bars = real & (depth >= np.minimum((1 - _CHORD_SHARE) * height, depth.max(axis=0) - 1))
    area, diameter = sections.bar_area * bars, sections.bar_diameter * bars
    d = weighted_mean(depth, area, otherwise=height / 2)
    return TensionChord(
        bars=bars,
        area=area.sum(axis=0),
        depth=d,
        diameter=weighted_mean(diameter, diameter, otherwise=0.0),
        cover=height - (bars * (depth + diameter / 2)).max(axis=0),
        spacing=_bar_spacing(sense.across(sections.bar_y, sections.bar_z), bars, sections.width_at(sense, d)),
    )


def chord_stress(
    sections: RcSections, sense: Sense, chord: TensionChord, plane: StressPlane, *, ratio: float
) -> Floats:
    """σ_s at the chord's depth, on the side that bending about the other axis stretches most."""
    across = sense.across(sections.bar_y, sections.bar_z) * sense.across(plane.slope_y, plane.slope_z)
    level = plane.centre + (sections.reach(sense) - chord.depth) * sense.along(plane.slope_y, plane.slope_z)
    return np.asarray(np.maximum(-ratio * (level + np.where(chord.bars, across, np.inf).min(axis=0)), 0))


def crack_width(
    sheet: Worksheet, materials: Materials, sections: RcSections, sense: Sense, plane: StressPlane
) -> Floats:
    """w_k, (7.8) to (7.14), from the cracked section's stresses."""
    chord, e_s = tension_chord(sections, sense), sheet.given("E_s", materials.steel.e_s, "MPa")
    stress = chord_stress(sections, sense, chord, plane, ratio=materials.code.modular_ratio)
    sheet.given("σ_s", stress, "MPa")
    h, d = sheet.given("h", sections.depth(sense), "mm"), sheet.given("d", chord.depth, "mm")
    x = sheet.given("x", plane.neutral_depth(sections, sense), "mm")
    zone = np.minimum(np.minimum(2.5 * (h - d), h / 2), np.where(x > 0, (h - x) / 3, h))
    sheet.step("h_c,ef", "min(2.5 · ({h} − {d}); ({h} − {x}) / 3; {h} / 2)", zone, "mm", when=x > 0)
    sheet.step("h_c,ef", "min(2.5 · ({h} − {d}); {h} / 2)", zone, "mm", when=x <= 0)
    concrete = sheet.given("A_c,eff", np.maximum(sections.area_within(sense.opposite(), zone), 1.0), "mm²")
    rho = np.maximum(sheet.given("A_s", chord.area, "mm²") / concrete, 1e-9)
    sheet.step("ρ_eff", "{A_s} / {A_c,eff}", rho)
    f_ctm, alpha_e = materials.concrete.f_ctm, sheet.given("α_e", e_s / materials.concrete.e_cm)
    sheet.given("f_ctm", f_ctm, "MPa")
    strain = np.maximum(stress - _K_T * f_ctm / rho * (1 + alpha_e * rho), 0.6 * stress) / e_s
    formula = "max({σ_s} − 0.4 · {f_ctm} / {ρ_eff} · (1 + {α_e} · {ρ_eff}); 0.6 · {σ_s}) / {E_s}"
    sheet.step("Δε_m", formula, strain, "‰")
    spacing = _crack_spacing(sheet, chord, plane.extremes(sections), rho=rho, cracked_depth=h - x)
    return np.asarray(sheet.step("w_k", "{s_r,max} · {Δε_m}", spacing * strain, "mm"))


def table_limits(stress: Values, *, width: float) -> tuple[Floats, Floats]:
    """φ* and the spacing of Tables 7.2N and 7.3N, for the widest crack listed that is not above `width`."""
    column = max((listed for listed in _TABLE_DIAMETERS if listed <= width), default=None)
    if column is None:
        return np.zeros(np.shape(stress)), np.zeros(np.shape(stress))
    diameter, spacing = (
        np.interp(stress, _TABLE_STRESSES[: np.count_nonzero(row)], row[: np.count_nonzero(row)], right=0)
        for row in (_TABLE_DIAMETERS[column], _TABLE_SPACINGS[column])
    )
    return np.asarray(diameter), np.asarray(spacing)


def table_utilisation(
    sheet: Worksheet, materials: Materials, sections: RcSections, sense: Sense, plane: StressPlane, *, width: float
) -> Floats:
    """7.3.3(2): either the diameter, corrected by (7.6N), or the spacing must be within its table."""
    chord = tension_chord(sections, sense)
    stress = chord_stress(sections, sense, chord, plane, ratio=materials.code.modular_ratio)
    diameter, spacing = table_limits(sheet.given("σ_s", stress, "MPa"), width=sheet.given("w_max", width, "mm"))
    sheet.given("φ*", diameter, "mm")
    sheet.given("f_ctm", materials.concrete.f_ctm, "MPa")
    h_cr = sheet.given("h_cr", sections.reach(sense.opposite()), "mm")
    gap = sheet.given("h", sections.depth(sense), "mm") - sheet.given("d", chord.depth, "mm")
    largest = diameter * materials.concrete.f_ctm / 2.9 * 0.4 * h_cr / (2 * np.maximum(gap, 1.0))
    sheet.step("φ_max", "{φ*} · {f_ctm} / 2.9 · 0.4 · {h_cr} / (2 · ({h} − {d}))", largest, "mm")
    # Beyond a table its limit is 0; a millimetre keeps the failure finite.
    by_diameter = sheet.given("φ", chord.diameter, "mm") / np.maximum(largest, 1.0)
    by_spacing = sheet.given("s", chord.spacing, "mm") / np.maximum(sheet.given("s_max", spacing, "mm"), 1.0)
    return np.asarray(sheet.step("η", "min({φ} / {φ_max}; {s} / {s_max})", np.minimum(by_diameter, by_spacing)))


def minimum_crack_area(
    sheet: Worksheet, materials: Materials, sections: RcSections, sense: Sense, *, tension: Values
) -> Floats:
    """A_s,min of one face, (7.1) to (7.3), with a stretched flange on its own. `tension` is N/A_c, 0 or more."""
    f_ct = sheet.given("f_ctm", materials.concrete.f_ctm, "MPa")
    height, stretched = sections.depth(sense), sections.reach(sense.opposite())
    pull = np.minimum(tension / f_ct, _MOST_PULL)
    zone = np.minimum(stretched / (1 - pull), np.maximum(stretched, height / 2))
    web = sheet.given("A_ct,w", sections.least_width(sense) * zone, "mm²")
    flange = sheet.given("A_ct,f", np.maximum(sections.area_within(sense.opposite(), zone) - web, 0).round(6), "mm²")
    k = sheet.given("k", np.interp(height, (300, 800), (1.0, 0.65)))
    k_web = sheet.given("k_c,w", np.minimum(0.4 * (1 + 1.5 * pull), 1))
    overhang = np.maximum(sections.width_at(sense.opposite(), height * 1e-3) - sections.least_width(sense), 1e-9)
    mean_stress = 1 - (1 - pull) * np.minimum(flange / overhang / stretched, 1) / 2
    k_flange = sheet.given("k_c,f", np.maximum(0.9 * mean_stress, 0.5))
    area = (k * k_web * web + k_flange * flange) * f_ct / sheet.given("f_yk", materials.steel.f_yk, "MPa")
    formula = "({k} · {k_c,w} · {A_ct,w} + {k_c,f} · {A_ct,f}) · {f_ctm} / {f_yk}"
    return np.asarray(sheet.step("A_s,min", formula, area, "mm²"))


def most_growth_by_tension(materials: Materials, tension: Values) -> Floats:
    """A bound on the factor by which that tension raises `minimum_crack_area`, through k_c and through A_ct."""
    pull = np.minimum(tension / materials.concrete.f_ctm, _MOST_PULL)
    return np.asarray((1 + 1.5 * pull) / (1 - pull))


def _crack_spacing(
    sheet: Worksheet, chord: TensionChord, extremes: tuple[Floats, Floats], *, rho: Floats, cracked_depth: Floats
) -> Floats:
    most, least = (np.maximum(-stress, 0) for stress in extremes)
    k_2 = sheet.given("k_2", 0.5 + least / np.maximum(2 * most, 1e-30))
    cover, diameter = sheet.given("c", chord.cover, "mm"), sheet.given("φ", chord.diameter, "mm")
    close = sheet.given("s", chord.spacing, "mm") <= 5 * (cover + diameter / 2)
    spacing = np.where(close, 3.4 * cover + 0.8 * k_2 * 0.425 * diameter / rho, 1.3 * cracked_depth)
    sheet.step("s_r,max", "3.4 · {c} + 0.8 · {k_2} · 0.425 · {φ} / {ρ_eff}", spacing, "mm", when=close)
    return sheet.step("s_r,max", "1.3 · ({h} − {x})", spacing, "mm", when=~close)


def _bar_spacing(across: Floats, bars: Mask, width: Floats) -> Floats:
    """The widest gap between neighbours; bare concrete beside the outer bars counts as half a gap."""
    first, last = (np.where(bars, sign * across, np.inf).min(axis=0) * sign for sign in (1, -1))
    first, last = (np.where(bars.any(axis=0), end, 0.0) for end in (first, last))
    gaps = np.diff(np.sort(np.where(bars, across, first), axis=0), axis=0).max(axis=0, initial=0)
    return np.asarray(np.maximum(gaps, width - (last - first)))
