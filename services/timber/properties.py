"""Section, grade and profile of a timber member, reduced to the numbers that the clauses use."""

from collections.abc import Sequence
from dataclasses import dataclass, fields
from typing import Self

import numpy as np

from services.codes.timber import TimberParameters
from services.codes.timber_grades import Product, TimberGrade
from services.model.arrays import Floats, Ints, Mask, Values
from services.model.sections import Section, Shape
from services.timber.strength import size_factor

_ROUND_SHAPE_FACTOR = 1.2  # k_shape of a circle, EN 1995-1-1 (6.15)
_SOFTWOOD_TIPPING = 0.78  # EN 1995-1-1 (6.32)


@dataclass(frozen=True, kw_only=True)
class TimberProperties:
    """Numbers for one member, or arrays for many."""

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
    k_h_t: Values  # in tension
    k_m: Values
    k_cr: Values
    k_shape: Values
    beta_c: Values
    k_tip: Values  # σ_m,crit · h·l_ef / (b²·E_0,05), with h the larger side
    edge_held_stress: Values  # the least σ_m,crit of a piece that is held along its stretched edge: G·I_t/(h·W_y)

    @property
    def upright(self) -> Mask:
        """Its strong axis is y."""
        return np.greater_equal(self.h, self.b)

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
            k_shape=_ROUND_SHAPE_FACTOR if is_round else _torsion_shape_factor(long / short, code),
            beta_c=0.1 if grade.product is Product.GLULAM else 0.2,
            k_tip=_tipping_coefficient(section, grade),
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


def _tipping_coefficient(section: Section, grade: TimberGrade) -> float:
    """(6.32) for softwood, glued or not. Hardwood is outside it, and takes the general (6.31)."""
    if grade.product is not Product.HARDWOOD:
        return _SOFTWOOD_TIPPING
    thin_strip = section.area * min(section.b, section.h) ** 2 / 3
    return float(np.pi * np.sqrt(grade.g_05 / grade.e_0_05 * section.i_t / thin_strip))
