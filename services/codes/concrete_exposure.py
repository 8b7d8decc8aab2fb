"""What an exposure class asks of cover and crack width."""

from typing import Literal, NamedTuple, TypeAlias

from services.codes.concrete import ConcreteParameters

ExposureName: TypeAlias = Literal[
    "X0", "XC1", "XC2", "XC3", "XC4", "XD1", "XD2", "XD3", "XS1", "XS2", "XS3",
    "XF1", "XF2", "XF3", "XF4", "XA1", "XA2", "XA3",
]  # fmt: skip

DEFAULT_EXPOSURE = "XC1"


class CrackLimits(NamedTuple):
    """w_max in mm, EN 1992-1-1 Table 7.1N or NTC Table 4.1.IV."""

    frequent: float | None
    quasi_permanent: float


class _Environment(NamedTuple):
    """A row of Circolare Table C4.1.IV and of NTC Table 4.1.IV."""

    least_f_ck: float
    good_f_ck: float
    beam_cover: float  # for a class of at least `good_f_ck`
    frequent_crack: float
    quasi_permanent_crack: float


class _CoverColumn(NamedTuple):
    """A column of EN 1992-1-1 Table 4.4N."""

    covers: tuple[float, ...]  # structural classes S1 to S6
    good_f_ck: float  # Table 4.3N takes one class off from this strength


_ORDINARY = _Environment(25, 35, 20, 0.4, 0.3)
_AGGRESSIVE = _Environment(30, 40, 30, 0.3, 0.2)
_VERY_AGGRESSIVE = _Environment(35, 45, 40, 0.2, 0.2)

_XC2 = _CoverColumn((10, 15, 20, 25, 30, 35), 35)
_XC4 = _CoverColumn((15, 20, 25, 30, 35, 40), 40)
_XD1 = _CoverColumn((20, 25, 30, 35, 40, 45), 40)
_XD2 = _CoverColumn((25, 30, 35, 40, 45, 50), 40)
_XD3 = _CoverColumn((30, 35, 40, 45, 50, 55), 45)

# Table 4.4N has no frost or chemical classes; each takes the column of the corrosion class that comes with it.
EXPOSURES: dict[str, tuple[_Environment, _CoverColumn]] = {
    "X0": (_ORDINARY, _CoverColumn((10, 10, 10, 10, 15, 20), 30)),
    "XC1": (_ORDINARY, _CoverColumn((10, 10, 10, 15, 20, 25), 30)),
    "XC2": (_ORDINARY, _XC2),
    "XC3": (_ORDINARY, _XC2),
    "XF1": (_ORDINARY, _XC4),
    "XC4": (_AGGRESSIVE, _XC4),
    "XA1": (_AGGRESSIVE, _XC4),
    "XF3": (_AGGRESSIVE, _XC4),
    "XD1": (_AGGRESSIVE, _XD1),
    "XS1": (_AGGRESSIVE, _XD1),
    "XF2": (_AGGRESSIVE, _XD1),
    "XA2": (_AGGRESSIVE, _XD2),
    "XD2": (_VERY_AGGRESSIVE, _XD2),
    "XS2": (_VERY_AGGRESSIVE, _XD2._replace(good_f_ck=45)),
    "XD3": (_VERY_AGGRESSIVE, _XD3),
    "XS3": (_VERY_AGGRESSIVE, _XD3),
    "XA3": (_VERY_AGGRESSIVE, _XD3),
    "XF4": (_VERY_AGGRESSIVE, _XD3),
}


def durability_cover(exposure: str, code: ConcreteParameters, *, f_ck: float, slab: bool) -> float:
    """c_min,dur in mm, without the placing tolerance."""
    environment, column = EXPOSURES[exposure]
    long_life = code.cover_life_years == 100
    if code.cover_rule == "ntc":
        weaker = (f_ck < environment.good_f_ck) + (f_ck < environment.least_f_ck)
        return environment.beam_cover + 5 * (weaker + 2 * long_life - slab - code.cover_quality_control)
    structural_class = 4 + 2 * long_life - (f_ck >= column.good_f_ck) - slab - code.cover_quality_control
    return column.covers[structural_class - 1]


def crack_limits(exposure: str, code: ConcreteParameters) -> CrackLimits:
    environment, _ = EXPOSURES[exposure]
    frequent, lasting = None, 0.4 if exposure in ("X0", "XC1") else 0.3
    if code.crack_limit_rule == "ntc":
        frequent, lasting = environment.frequent_crack, environment.quasi_permanent_crack
    return CrackLimits(code.crack_limit_frequent_mm or frequent, code.crack_limit_quasi_permanent_mm or lasting)


def limits_characteristic_stress(exposure: str, code: ConcreteParameters) -> bool:
    """EN 1992-1-1 7.2(2) fears longitudinal cracks only in chlorides and frost."""
    return code.concrete_stress_in_any_exposure or exposure[:2] in ("XD", "XF", "XS")
