"""Column buckling and lateral-torsional buckling, EN 1995-1-1 6.3."""

from typing import NamedTuple

import numpy as np

from services.model.arrays import Floats, Mask, Values
from services.model.worksheet import Worksheet
from services.timber.cross_section import BiaxialBending, Stress
from services.timber.properties import TimberProperties

_STOCKY = 0.3  # relative slenderness up to which a column does not buckle
_STOCKY_BEAM, _SLENDER_BEAM = 0.75, 1.4  # λ_rel,m at the ends of the straight part of (6.34)


class ColumnFactor(NamedTuple):
    k_c: Values
    slender: Mask


def column_factor(sheet: Worksheet, timber: TimberProperties, axis: str, length: Values) -> ColumnFactor:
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
    return ColumnFactor(k_c, np.greater(relative, _STOCKY))


def column_buckling(
    sheet: Worksheet,
    axial: Stress,
    flexure: BiaxialBending,
    columns: tuple[ColumnFactor, ColumnFactor],
    stresses: tuple[Values, Values],
) -> Values:
    """(6.23) and (6.24); for a column that is stocky about both axes, (6.19) and (6.20).

    `stresses` are the greatest compressive ones within the two buckling lengths, and `axial` is the greater of them.
    """
    slender = columns[0].slender | columns[1].slender
    by_axis = []
    for axis, column, stress, bent in zip("yz", columns, stresses, (flexure.led_by_y, flexure.led_by_z), strict=True):
        by_axis.append(stress / (column.k_c * axial.strength) + bent)
        lesser = np.less(stress, axial.acting)
        rest = f" / ({{k_c,{axis}}} · {{f_c,0,d}}) + {{η_m,{axis}}}"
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
    return np.select(
        [relative <= _STOCKY_BEAM, relative > _SLENDER_BEAM], [1.0, 1 / relative**2], 1.56 - 0.75 * relative
    )


def tipping_factor(sheet: Worksheet, timber: TimberProperties, length: Values) -> Values:
    """k_crit for bending about the strong axis, (6.30) to (6.34). The sheet holds l_ef, f_m,k and E_0,05."""
    short, long = np.minimum(timber.b, timber.h), np.maximum(timber.b, timber.h)
    sheet.given("c", timber.k_tip)
    critical = timber.k_tip * short**2 * timber.e_0_05 / (long * length)
    sheet.step("σ_m,crit", "{c} · {b}² · {E_0,05} / ({h} · {l_ef})", critical, "MPa", when=timber.upright)
    sheet.step("σ_m,crit", "{c} · {h}² · {E_0,05} / ({b} · {l_ef})", critical, "MPa", when=~timber.upright)
    relative = sheet.step("λ_rel,m", "√({f_m,k} / {σ_m,crit})", np.sqrt(timber.f_m_k / critical))
    stocky, slender, k_crit = relative <= _STOCKY_BEAM, relative > _SLENDER_BEAM, tipping_curve(relative)
    sheet.given("k_crit", k_crit, when=stocky)
    sheet.step("k_crit", "1.56 − 0.75 · {λ_rel,m}", k_crit, when=~stocky & ~slender)
    return sheet.step("k_crit", "1 / {λ_rel,m}²", k_crit, when=slender)


def lateral_buckling(
    sheet: Worksheet, axial: Stress, flexure: BiaxialBending, *, upright: Mask, k_crit: Values, k_c_weak: Values
) -> Values:
    """(6.33), with any bending about the weak axis added as in (6.11), and under compression (6.35) too."""
    strong, biaxial = flexure.y.ratio, flexure.led_by_y
    if not upright.all():
        strong, biaxial = np.where(upright, strong, flexure.z.ratio), np.where(upright, biaxial, flexure.led_by_z)
    tipping = strong / k_crit
    in_bending = biaxial - strong + tipping
    in_compression = tipping**2 + axial.ratio / k_c_weak
    for axis, weak, when in (("y", "z", upright), ("z", "y", ~upright)):
        ratio = f"{{σ_m,{axis},d}} / {{f_m,{axis},d}}"
        shown = when & np.greater(strong, 0)
        sheet.step("η_1", f"{{η_m,{axis}}} + (1 / {{k_crit}} − 1) · {ratio}", in_bending, when=shown)
        buckling = f"{{σ_c,0,d}} / ({{k_c,{weak}}} · {{f_c,0,d}})"
        sheet.step("η_2", f"({ratio} / {{k_crit}})² + {buckling}", in_compression, when=shown)
    compressed = np.greater(axial.acting, 0)
    total = np.where(compressed, np.maximum(in_bending, in_compression), in_bending)
    sheet.step("η", "{η_1}", total, when=~compressed)
    return sheet.step("η", "max({η_1}; {η_2})", total, when=compressed)
