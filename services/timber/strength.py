"""Design strengths, EN 1995-1-1 2.4.1, 3.2 and 3.3."""

from collections.abc import Sequence
from dataclasses import dataclass, fields
from typing import Self

import numpy as np

from services.codes.timber import TimberParameters
from services.codes.timber_grades import Product, TimberGrade
from services.model.arrays import Floats, Ints, Values
from services.model.checks import Worksheet
from services.model.sections import Section, Shape

_DENSEST_WITH_SIZE_EFFECT = 700.0  # kg/m³


def size_factor(grade: TimberGrade, size: float) -> float:
    """k_h of a rectangular section, (3.1) and (3.2). `size` is the depth in bending, the larger side in tension."""
    if grade.product is Product.GLULAM:
        return float(np.clip((600 / size) ** 0.1, 1.0, 1.1))
    if grade.rho_k > _DENSEST_WITH_SIZE_EFFECT:
        return 1.0
    return float(np.clip((150 / size) ** 0.2, 1.0, 1.3))


def design_value(
    sheet: Worksheet, symbol: str, characteristic: Values, *, k_mod: Values, gamma_m: Values, unit: str = "MPa"
) -> Values:
    """(2.14) and (2.17). `symbol` ends in the k that becomes d; the sheet holds it, k_mod and γ_M already."""
    return sheet.step(f"{symbol[:-1]}d", f"{{k_mod}} · {{{symbol}}} / {{γ_M}}", k_mod * characteristic / gamma_m, unit)


@dataclass(frozen=True, kw_only=True)
class Timber:
    """What the member clauses need of section, grade and profile: numbers for one member, or arrays for many."""

    is_round: Values  # 1 or 0
    b: Values  # of one piece
    h: Values
    area: Values  # this and the moduli are of all pieces
    w_y: Values
    w_z: Values
    w_tor: Values
    shear_peak: Values  # greatest over mean shear stress
    f_m_k: Values
    f_t_0_k: Values
    f_c_0_k: Values
    f_v_k: Values
    e_0_05: Values
    gamma_m: Values
    k_h_y: Values
    k_h_z: Values
    k_h_t: Values
    k_m: Values
    k_cr: Values
    k_shape: Values
    beta_c: Values
    k_tip: Values  # σ_m,crit · h·l_ef / (b²·E_0,05), with h the larger side
    edge_held_stress: Values  # the least σ_m,crit of a piece that is held along its stretched edge: G·I_t/(h·W_y)

    @classmethod
    def of(cls, section: Section, grade: TimberGrade, code: TimberParameters) -> Self:
        b, h = section.b, section.h
        short, long = sorted((b, h))
        is_round = section.shape is Shape.CIRCLE
        k_h_y, k_h_z, k_h_t = (size_factor(grade, size) if code.k_h and not is_round else 1.0 for size in (h, b, long))
        return cls(
            is_round=float(is_round),
            b=b,
            h=h,
            area=section.area,
            w_y=2 * section.i_y / h,
            w_z=2 * section.i_z / b,
            w_tor=2 * section.i_t / b if is_round else section.area * short / (3 + 1.8 * short / long),
            shear_peak=4 / 3 if is_round else 1.5,
            f_m_k=grade.f_m_k,
            f_t_0_k=grade.f_t_0_k,
            f_c_0_k=grade.f_c_0_k,
            f_v_k=grade.f_v_k,
            e_0_05=grade.e_0_05,
            gamma_m=code.material_factor(grade),
            k_h_y=k_h_y,
            k_h_z=k_h_z,
            k_h_t=k_h_t,
            k_m=1.0 if is_round else code.k_m,
            k_cr=code.crack_factor(grade),
            k_shape=1.2 if is_round else _torsion_shape_factor(long / short, code),
            beta_c=0.1 if grade.product is Product.GLULAM else 0.2,
            k_tip=_tipping_factor(section, grade),
            edge_held_stress=grade.g_05 * section.i_t / (2 * section.i_y),
        )

    @classmethod
    def stacked(cls, kinds: Sequence[Self], rows: Ints) -> Self:
        """Arrays [rows, 1, 1], where `rows` says which of `kinds` each member is."""

        def column(name: str) -> Floats:
            return np.array([getattr(kind, name) for kind in kinds])[rows, None, None]

        return cls(**{field.name: column(field.name) for field in fields(cls)})


def _torsion_shape_factor(aspect: float, code: TimberParameters) -> float:
    """NTC 4.4.8.1.10, or (6.15) after amendment A2."""
    return min(1 + 0.15 * aspect, 2.0) if code.torsion_rule == "ntc" else min(1 + 0.05 * aspect, 1.3)


def _tipping_factor(section: Section, grade: TimberGrade) -> float:
    """(6.32) for softwood, glued or not. Hardwood is outside it, and takes the general (6.31)."""
    if grade.product is not Product.HARDWOOD:
        return 0.78
    thin_strip = section.area * min(section.b, section.h) ** 2 / 3
    return float(np.pi * np.sqrt(grade.g_05 / grade.e_0_05 * section.i_t / thin_strip))
