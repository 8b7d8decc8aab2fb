"""Column buckling and lateral-torsional buckling, EN 1995-1-1 6.3."""

from typing import NamedTuple

import numpy as np

from services.model.arrays import Floats, Mask, Values
from services.model.checks import Worksheet
from services.timber.cross_section import Bending, Stress
from services.timber.strength import Timber

_STOCKY = 0.3  # relative slenderness up to which a column does not buckle


class Column(NamedTuple):
    k_c: Values
    slender: Mask


def column_factor(sheet: Worksheet, timber: Timber, axis: str, length: Values) -> Column:
    """k_c about `axis`, y or z: (6.21), (6.25) and (6.27). The sheet holds f_c,0,k, E_0,05 and β_c."""
    modulus, size = (timber.w_y, timber.h) if axis == "y" else (timber.w_z, timber.b)
    sheet.given(f"l_0,{axis}", length, "m")
    radius = sheet.given(f"i_{axis}", np.sqrt(modulus * size / (2 * timber.area)), "mm")
    slenderness = sheet.step(f"λ_{axis}", f"{{l_0,{axis}}} / {{i_{axis}}}", length / radius)
    rel, k_axis = f"{{λ_rel,{axis}}}", f"{{k_{axis}}}"
    relative = slenderness / np.pi * np.sqrt(timber.f_c_0_k / timber.e_0_05)
    sheet.step(f"λ_rel,{axis}", f"{{λ_{axis}}} / π · √({{f_c,0,k}} / {{E_0,05}})", relative)
    k = 0.5 * (1 + timber.beta_c * (relative - _STOCKY) + relative**2)
    sheet.step(f"k_{axis}", f"0.5 · (1 + {{β_c}} · ({rel} − 0.3) + {rel}²)", k)
    k_c = np.minimum(1 / (k + np.sqrt(k**2 - relative**2)), 1.0)
    sheet.step(f"k_c,{axis}", f"min(1 / ({k_axis} + √({k_axis}² − {rel}²)); 1)", k_c)
    return Column(k_c, np.greater(relative, _STOCKY))


def column_factors(sheet: Worksheet, timber: Timber, *, length_y: Values, length_z: Values) -> tuple[Column, Column]:
    sheet.given("E_0,05", timber.e_0_05, "MPa")
    sheet.given("β_c", timber.beta_c)
    return column_factor(sheet, timber, "y", length_y), column_factor(sheet, timber, "z", length_z)


def column_buckling(
    sheet: Worksheet, axial: Stress, flexure: Bending, columns: tuple[Column, Column], stresses: tuple[Values, Values]
) -> Values:
    """(6.23) and (6.24); for a column that is stocky about both axes, (6.19) and (6.20).

    `stresses` are the greatest compressive ones within the two buckling lengths, and `axial` is the greater of them.
    """
    slender, by_axis = columns[0].slender | columns[1].slender, []
    for axis, column, stress, bent in zip("yz", columns, stresses, (flexure.led_by_y, flexure.led_by_z), strict=True):
        by_axis.append(stress / (column.k_c * axial.strength) + bent)
        lesser, rest = np.less(stress, axial.acting), f" / ({{k_c,{axis}}} · {{f_c,0,d}}) + {{η_m,{axis}}}"
        sheet.given(f"σ_c,0,{axis},d", stress, "MPa", when=slender & lesser)
        sheet.step(f"η_{axis}", f"{{σ_c,0,{axis},d}}" + rest, by_axis[-1], when=slender & lesser)
        sheet.step(f"η_{axis}", "{σ_c,0,d}" + rest, by_axis[-1], when=slender & ~lesser)
    total = np.maximum(by_axis[0], by_axis[1])
    if not slender.all():
        total = np.where(slender, total, axial.ratio**2 + flexure.ratio)
    sheet.step("η", "({σ_c,0,d} / {f_c,0,d})² + max({η_m,y}; {η_m,z})", total, when=~slender)
    return sheet.step("η", "max({η_y}; {η_z})", total, when=slender)


def tipping_curve(relative: Values) -> Floats:
    """k_crit against λ_rel,m, (6.34)."""
    return np.select([relative <= 0.75, relative > 1.4], [1.0, 1 / relative**2], 1.56 - 0.75 * relative)


def tipping_factor(sheet: Worksheet, timber: Timber, length: Values) -> Values:
    """k_crit for bending about the strong axis, (6.30) to (6.34). The sheet holds l_ef, f_m,k and E_0,05."""
    short, long = np.minimum(timber.b, timber.h), np.maximum(timber.b, timber.h)
    sheet.given("c", timber.k_tip)
    critical = timber.k_tip * short**2 * timber.e_0_05 / (long * length)
    upright = np.greater_equal(timber.h, timber.b)
    sheet.step("σ_m,crit", "{c} · {b}² · {E_0,05} / ({h} · {l_ef})", critical, "MPa", when=upright)
    sheet.step("σ_m,crit", "{c} · {h}² · {E_0,05} / ({b} · {l_ef})", critical, "MPa", when=~upright)
    relative = sheet.step("λ_rel,m", "√({f_m,k} / {σ_m,crit})", np.sqrt(timber.f_m_k / critical))
    stocky, slender, k_crit = relative <= 0.75, relative > 1.4, tipping_curve(relative)
    sheet.given("k_crit", k_crit, when=stocky)
    sheet.step("k_crit", "1.56 − 0.75 · {λ_rel,m}", k_crit, when=~stocky & ~slender)
    return sheet.step("k_crit", "1 / {λ_rel,m}²", k_crit, when=slender)


def lateral_buckling(
    sheet: Worksheet, axial: Stress, flexure: Bending, *, upright: Mask, k_crit: Values, k_c_weak: Values
) -> Values:
    """(6.33), with any bending about the weak axis added as in (6.11), and under compression (6.35) too."""
    ratio_y = flexure.y.ratio
    strong, both = ratio_y, flexure.led_by_y
    if not upright.all():
        strong, both = np.where(upright, ratio_y, flexure.z.ratio), np.where(upright, both, flexure.led_by_z)
    tipping = strong / k_crit
    alone, pressed = both - strong + tipping, tipping**2 + axial.ratio / k_c_weak
    for axis, weak, when in (("y", "z", upright), ("z", "y", ~upright)):
        ratio = f"{{σ_m,{axis},d}} / {{f_m,{axis},d}}"
        shown = when & np.greater(strong, 0)
        sheet.step("η_1", f"{{η_m,{axis}}} + (1 / {{k_crit}} − 1) · {ratio}", alone, when=shown)
        buckling = f"{{σ_c,0,d}} / ({{k_c,{weak}}} · {{f_c,0,d}})"
        sheet.step("η_2", f"({ratio} / {{k_crit}})² + {buckling}", pressed, when=shown)
    compressed = np.greater(axial.acting, 0)
    total = np.where(compressed, np.maximum(alone, pressed), alone)
    sheet.step("η", "{η_1}", total, when=~compressed)
    return sheet.step("η", "max({η_1}; {η_2})", total, when=compressed)
