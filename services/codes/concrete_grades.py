"""Strength classes of concrete (EN 1992-1-1 Table 3.1, NTC Table 4.1.I) and reinforcing steels, in MPa."""

import math
from collections.abc import Iterable
from dataclasses import dataclass

_NORMAL_STRENGTH = 50.0  # above this f_ck, Table 3.1 changes its expressions


@dataclass(frozen=True, kw_only=True)
class ConcreteGrade:
    name: str
    f_ck: float
    f_cm: float
    f_ctm: float
    f_ctk: float  # the 5 % fractile
    e_cm: float
    eps_c2: float  # the parabola ends
    eps_cu2: float  # the concrete crushes
    exponent: float  # of the parabola
    eps_c3: float  # the first branch of the bilinear law ends


@dataclass(frozen=True, kw_only=True)
class SteelGrade:
    name: str
    f_yk: float
    e_s: float = 200_000.0


def _concrete(cylinder: int, cube: int) -> ConcreteGrade:
    f_ck, f_cm = float(cylinder), cylinder + 8.0
    high = f_ck > _NORMAL_STRENGTH
    excess, brittleness = max(f_ck - _NORMAL_STRENGTH, 0.0), ((90 - f_ck) / 100) ** 4
    f_ctm = 2.12 * math.log(1 + f_cm / 10) if high else 0.30 * f_ck ** (2 / 3)
    eps_cu2 = (2.6 + 35 * brittleness if high else 3.5) / 1000
    return ConcreteGrade(
        name=f"C{cylinder}/{cube}",
        f_ck=f_ck,
        f_cm=f_cm,
        f_ctm=f_ctm,
        f_ctk=0.7 * f_ctm,
        e_cm=22_000 * (f_cm / 10) ** 0.3,
        eps_c2=min((2.0 + 0.085 * excess**0.53) / 1000, eps_cu2),  # the two meet at C90/105
        eps_cu2=eps_cu2,
        exponent=1.4 + 23.4 * brittleness if high else 2.0,
        eps_c3=(1.75 + 0.55 * excess / 40) / 1000,
    )


_CYLINDER_STRENGTHS = (8, 12, 16, 20, 25, 28, 30, 32, 35, 40, 45, 50, 55, 60, 70, 80, 90)
_CUBE_STRENGTHS = (10, 15, 20, 25, 30, 35, 37, 40, 45, 50, 55, 60, 67, 75, 85, 95, 105)

CONCRETE_GRADES: dict[str, ConcreteGrade] = {
    grade.name: grade for grade in map(_concrete, _CYLINDER_STRENGTHS, _CUBE_STRENGTHS)
}

# Ribbed bars only: the bond and crack clauses hold for no others.
STEEL_GRADES: dict[str, SteelGrade] = {
    grade.name: grade
    for grade in (
        SteelGrade(name="B450C", f_yk=450.0),
        SteelGrade(name="B450A", f_yk=450.0),
        SteelGrade(name="B500A", f_yk=500.0),
        SteelGrade(name="B500B", f_yk=500.0),
        SteelGrade(name="B500C", f_yk=500.0),
        SteelGrade(name="B550B", f_yk=550.0),
        SteelGrade(name="FeB38k", f_yk=375.0),
        SteelGrade(name="FeB44k", f_yk=430.0),
    )
}


def weakest_steel(steels: Iterable[str | None]) -> str | None:
    """An unknown one counts as the weakest, so that the verification asks for it."""

    def strength(name: str) -> tuple[float, str]:
        return STEEL_GRADES[name].f_yk if name in STEEL_GRADES else 0.0, name

    return min(filter(None, steels), key=strength, default=None)
