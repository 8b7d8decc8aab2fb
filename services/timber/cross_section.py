"""Stresses in a cross-section and their interactions, EN 1995-1-1 6.1 and 6.2.

Each function takes a sheet that holds k_mod and γ_M. Forces are magnitudes in N and Nmm.
"""

from typing import NamedTuple

import numpy as np

from services.model.arrays import Mask, Values
from services.model.worksheet import Worksheet
from services.timber.properties import TimberProperties
from services.timber.strength import design_value


class Stress(NamedTuple):
    acting: Values
    strength: Values

    @property
    def ratio(self) -> Values:
        return self.acting / self.strength


class BiaxialBending(NamedTuple):
    """Stresses about both axes, and the left sides of (6.11) and (6.12)."""

    y: Stress
    z: Stress
    led_by_y: Values
    led_by_z: Values

    @property
    def ratio(self) -> Values:
        return np.maximum(self.led_by_y, self.led_by_z)


def record_factors(sheet: Worksheet, timber: TimberProperties, k_mod: Values) -> None:
    sheet.given("b", timber.b, "mm")
    sheet.given("h", timber.h, "mm")
    sheet.given("k_mod", k_mod)
    sheet.given("γ_M", timber.gamma_m)


def tension(sheet: Worksheet, timber: TimberProperties, *, force: Values, k_mod: Values) -> Stress:
    """6.1.2."""
    sheet.given("N_t,d", force, "kN")
    sheet.given("A", timber.area, "mm²")
    sheet.given("f_t,0,k", timber.f_t_0_k, "MPa")
    sheet.given("k_h,t", timber.k_h_t)
    strength = timber.k_h_t * k_mod * timber.f_t_0_k / timber.gamma_m
    return Stress(
        sheet.step("σ_t,0,d", "{N_t,d} / {A}", force / timber.area, "MPa"),
        sheet.step("f_t,0,d", "{k_h,t} · {k_mod} · {f_t,0,k} / {γ_M}", strength, "MPa"),
    )


def compression(sheet: Worksheet, timber: TimberProperties, *, force: Values, k_mod: Values) -> Stress:
    """6.1.4."""
    sheet.given("N_c,d", force, "kN")
    sheet.given("A", timber.area, "mm²")
    sheet.given("f_c,0,k", timber.f_c_0_k, "MPa")
    return Stress(
        sheet.step("σ_c,0,d", "{N_c,d} / {A}", force / timber.area, "MPa"),
        design_value(sheet, "f_c,0,k", timber.f_c_0_k, k_mod=k_mod, gamma_m=timber.gamma_m),
    )


def bending(
    sheet: Worksheet, timber: TimberProperties, *, m_y: Values, m_z: Values, k_mod: Values, moment_shown: bool = False
) -> BiaxialBending:
    """6.1.6. The steps about z are shown only where there is such a moment. `moment_shown`: the sheet holds M_y,d."""
    f_m_d = k_mod * sheet.given("f_m,k", timber.f_m_k, "MPa") / timber.gamma_m
    biaxial = np.greater(m_z, 0)

    def about(axis: str, moment: Values, modulus: Values, k_h: Values, *, when: Mask | bool) -> Stress:
        sheet.given(f"M_{axis},d", moment, "kNm", when=when & (axis == "z" or not moment_shown))
        sheet.given(f"W_{axis}", modulus, "mm³", when=when)
        sheet.given(f"k_h,{axis}", k_h, when=when)
        strength = f"{{k_h,{axis}}} · {{k_mod}} · {{f_m,k}} / {{γ_M}}"
        return Stress(
            sheet.step(f"σ_m,{axis},d", f"{{M_{axis},d}} / {{W_{axis}}}", moment / modulus, "MPa", when=when),
            sheet.step(f"f_m,{axis},d", strength, k_h * f_m_d, "MPa", when=when),
        )

    y = about("y", m_y, timber.w_y, timber.k_h_y, when=True)
    z = about("z", m_z, timber.w_z, timber.k_h_z, when=biaxial)
    ratio_y, ratio_z = y.ratio, z.ratio
    k_m = sheet.given("k_m", timber.k_m)
    led_by_y, led_by_z = ratio_y + k_m * ratio_z, k_m * ratio_y + ratio_z
    sheet.step("η_m,y", "{σ_m,y,d} / {f_m,y,d}", led_by_y, when=~biaxial)
    sheet.step("η_m,z", "{k_m} · {η_m,y}", led_by_z, when=~biaxial)
    sheet.step("η_m,y", "{σ_m,y,d} / {f_m,y,d} + {k_m} · {σ_m,z,d} / {f_m,z,d}", led_by_y, when=biaxial)
    sheet.step("η_m,z", "{k_m} · {σ_m,y,d} / {f_m,y,d} + {σ_m,z,d} / {f_m,z,d}", led_by_z, when=biaxial)
    return BiaxialBending(y, z, led_by_y, led_by_z)


def equivalent_bending(sheet: Worksheet, flexure: BiaxialBending) -> Stress:
    """The worse of (6.11) and (6.12), as a stress against the strength about its leading axis."""
    y_leads = np.greater_equal(flexure.led_by_y, flexure.led_by_z)
    strength = np.where(y_leads, flexure.y.strength, flexure.z.strength)
    acting = flexure.ratio * strength
    sheet.step("σ_m,d", "{η_m,y} · {f_m,y,d}", acting, "MPa", when=y_leads)
    sheet.step("σ_m,d", "{η_m,z} · {f_m,z,d}", acting, "MPa", when=~y_leads)
    return Stress(acting, strength)


def bending_with_tension(sheet: Worksheet, axial: Stress, flexure: BiaxialBending) -> Values:
    """(6.17) and (6.18)."""
    return sheet.step("η", "{σ_t,0,d} / {f_t,0,d} + max({η_m,y}; {η_m,z})", axial.ratio + flexure.ratio)


def bending_with_compression(sheet: Worksheet, axial: Stress, flexure: BiaxialBending) -> Values:
    """(6.19) and (6.20)."""
    return sheet.step("η", "({σ_c,0,d} / {f_c,0,d})² + max({η_m,y}; {η_m,z})", axial.ratio**2 + flexure.ratio)


def shear(sheet: Worksheet, timber: TimberProperties, *, force: Values, k_mod: Values) -> Stress:
    """6.1.7, on the width that cracks leave. The sheet holds V_d."""
    sheet.given("A", timber.area, "mm²")
    sheet.given("κ", timber.shear_peak)
    sheet.given("k_cr", timber.k_cr)
    sheet.given("f_v,k", timber.f_v_k, "MPa")
    acting = force * (timber.shear_peak / (timber.k_cr * timber.area))
    return Stress(
        sheet.step("τ_d", "{κ} · {V_d} / ({k_cr} · {A})", acting, "MPa"),
        design_value(sheet, "f_v,k", timber.f_v_k, k_mod=k_mod, gamma_m=timber.gamma_m),
    )


def resultant_shear(sheet: Worksheet, *, v_y: Values, v_z: Values) -> Values:
    """Both shear stresses peak at the centroid, so they add as vectors."""
    sheet.given("V_y,d", v_y, "kN")
    sheet.given("V_z,d", v_z, "kN")
    return sheet.step("V_d", "√({V_y,d}² + {V_z,d}²)", np.sqrt(v_y * v_y + v_z * v_z), "kN")


def torsion(sheet: Worksheet, timber: TimberProperties, *, moment: Values, k_mod: Values) -> Stress:
    """6.1.8."""
    sheet.given("T_d", moment, "kNm")
    sheet.given("W_tor", timber.w_tor, "mm³")
    sheet.given("f_v,k", timber.f_v_k, "MPa")
    sheet.given("k_sh", timber.k_shape)
    strength = timber.k_shape * k_mod * timber.f_v_k / timber.gamma_m
    return Stress(
        sheet.step("τ_tor,d", "{T_d} / {W_tor}", moment / timber.w_tor, "MPa"),
        sheet.step("f_tor,d", "{k_sh} · {k_mod} · {f_v,k} / {γ_M}", strength, "MPa"),
    )


def shear_with_torsion(sheet: Worksheet, direct: Stress, twisting: Stress) -> Values:
    """NTC [4.4.10]."""
    return sheet.step("η", "{τ_tor,d} / {f_tor,d} + ({τ_d} / {f_v,d})²", twisting.ratio + direct.ratio**2)
