"""Capacity of one fastener in one shear plane, by the failure modes of EN 1995-1-1 8.2.2 and 8.2.3.

Each function takes a sheet that holds d, M_y,Rk and the embedment strengths and thicknesses that it uses.
"""

import math
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from services.model.arrays import Values
from services.model.worksheet import Worksheet

_CRUSHING_1 = "{f_h,1,k} · {t_1} · {d}"
_HINGE_1 = "√(2 · {M_y,Rk} · {f_h,1,k} · {d})"
_TIGHT_HOLE = 0.1  # clearance over d below which a plate clamps the fastener


class Pin(NamedTuple):
    """A fastener as the modes see it."""

    d: float
    m_y: float  # M_y,Rk
    f_ax: float = 0.0  # F_ax,Rk
    rope_share: float = 0.0  # the most that the rope effect adds to a mode


class Embedment(NamedTuple):
    """The strength and thickness of a timber that the fastener bears on."""

    f_h: Values
    t: float


class FailureMode(NamedTuple):
    letter: str
    formula: str
    capacity: Values
    has_rope: bool = False
    t_ef: Values = math.inf  # the depth of timber that it mobilises in block shear, if not all: (A.6), (A.7)


class Capacity(NamedTuple):
    f_v_rk: Values
    t_ef: Values  # of the weakest mode


def timber_single_shear(sheet: Worksheet, pin: Pin, first: Embedment, second: Embedment) -> Capacity:
    """(8.6)."""
    beta = sheet.step("β", "{f_h,2,k} / {f_h,1,k}", second.f_h / first.f_h)
    r = sheet.step("r_t", "{t_2} / {t_1}", second.t / first.t)
    crushing = first.f_h * first.t * pin.d
    turning = np.sqrt(beta + 2 * beta**2 * (1 + r + r**2) + beta**3 * r**2) - beta * (1 + r)
    bending = 4 * beta * (1 + 2 * beta) * pin.m_y / (first.f_h * pin.d * second.t**2)
    modes = [
        FailureMode("a", _CRUSHING_1, crushing),
        FailureMode("b", "{f_h,2,k} · {t_2} · {d}", second.f_h * second.t * pin.d),
        FailureMode(
            "c",
            _CRUSHING_1 + " / (1 + {β}) · (√({β} + 2 · {β}² · (1 + {r_t} + {r_t}²) + {β}^3 · {r_t}²)"
            " − {β} · (1 + {r_t}))",
            crushing / (1 + beta) * turning,
            has_rope=True,
        ),
        _one_hinge("d", pin, first, beta),
        FailureMode(
            "e",
            "1.05 · {f_h,1,k} · {t_2} · {d} / (1 + 2 · {β}) · (√(2 · {β}² · (1 + {β})"
            " + 4 · {β} · (1 + 2 · {β}) · {M_y,Rk} / ({f_h,1,k} · {d} · {t_2}²)) − {β})",
            1.05 * crushing * r / (1 + 2 * beta) * (np.sqrt(2 * beta**2 * (1 + beta) + bending) - beta),
            has_rope=True,
        ),
        _two_hinges("f", pin, first, beta),
    ]
    return _weakest(sheet, "F_v,Rk", pin, modes)


def timber_double_shear(sheet: Worksheet, pin: Pin, sides: Embedment, middle: Embedment) -> Capacity:
    """(8.7)."""
    beta = sheet.step("β", "{f_h,2,k} / {f_h,1,k}", middle.f_h / sides.f_h)
    modes = [
        FailureMode("g", _CRUSHING_1, sides.f_h * sides.t * pin.d),
        FailureMode("h", "0.5 · {f_h,2,k} · {t_2} · {d}", 0.5 * middle.f_h * middle.t * pin.d),
        _one_hinge("j", pin, sides, beta),
        _two_hinges("k", pin, sides, beta),
    ]
    return _weakest(sheet, "F_v,Rk", pin, modes)


def central_plate(sheet: Worksheet, pin: Pin, timber: Embedment) -> Capacity:
    """(8.11), for any thickness of plate."""
    return _weakest(sheet, "F_v,Rk", pin, _clamped_modes("fgh", pin, timber))


def side_plate(sheet: Worksheet, pin: Pin, timber: Embedment, *, thickness: float, hole: float | None) -> Capacity:
    """(8.9) and (8.10)."""
    thin = [
        FailureMode("a", "0.4 · " + _CRUSHING_1, 0.4 * timber.f_h * timber.t * pin.d, t_ef=0.4 * timber.t),
        _free_hinge("b", pin, timber)._replace(t_ef=1.4 * np.sqrt(pin.m_y / (timber.f_h * pin.d))),
    ]
    return _thin_to_thick(sheet, pin, thin, _clamped_modes("cde", pin, timber), thickness=thickness, hole=hole)


def outer_plates(sheet: Worksheet, pin: Pin, timber: Embedment, *, thickness: float, hole: float | None) -> Capacity:
    """(8.12) and (8.13)."""
    crushing = FailureMode("j", "0.5 · " + _CRUSHING_1, 0.5 * timber.f_h * timber.t * pin.d)
    thin = [crushing, _free_hinge("k", pin, timber)]
    thick = [crushing._replace(letter="l"), _clamped_hinge("m", pin, timber)._replace(t_ef=math.inf)]
    return _thin_to_thick(sheet, pin, thin, thick, thickness=thickness, hole=hole)


def _one_hinge(letter: str, pin: Pin, first: Embedment, beta: Values) -> FailureMode:
    bending = 4 * beta * (2 + beta) * pin.m_y / (first.f_h * pin.d * first.t**2)
    capacity = 1.05 * first.f_h * first.t * pin.d / (2 + beta) * (np.sqrt(2 * beta * (1 + beta) + bending) - beta)
    formula = (
        "1.05 · " + _CRUSHING_1 + " / (2 + {β}) · (√(2 · {β} · (1 + {β})"
        " + 4 · {β} · (2 + {β}) · {M_y,Rk} / ({f_h,1,k} · {d} · {t_1}²)) − {β})"
    )
    return FailureMode(letter, formula, capacity, has_rope=True)


def _two_hinges(letter: str, pin: Pin, first: Embedment, beta: Values) -> FailureMode:
    capacity = 1.15 * np.sqrt(2 * beta / (1 + beta)) * np.sqrt(2 * pin.m_y * first.f_h * pin.d)
    return FailureMode(letter, "1.15 · √(2 · {β} / (1 + {β})) · " + _HINGE_1, capacity, has_rope=True)


def _free_hinge(letter: str, pin: Pin, timber: Embedment) -> FailureMode:
    return FailureMode(letter, "1.15 · " + _HINGE_1, 1.15 * np.sqrt(2 * pin.m_y * timber.f_h * pin.d), has_rope=True)


def _clamped_hinge(letter: str, pin: Pin, timber: Embedment) -> FailureMode:
    capacity = 2.3 * np.sqrt(pin.m_y * timber.f_h * pin.d)
    t_ef = 2 * np.sqrt(pin.m_y / (timber.f_h * pin.d))
    return FailureMode(letter, "2.3 · √({M_y,Rk} · {f_h,1,k} · {d})", capacity, has_rope=True, t_ef=t_ef)


def _clamped_modes(letters: str, pin: Pin, timber: Embedment) -> list[FailureMode]:
    crushing = timber.f_h * timber.t * pin.d
    bending = pin.m_y / (crushing * timber.t)
    return [
        FailureMode(letters[0], _CRUSHING_1, crushing),
        FailureMode(
            letters[1],
            _CRUSHING_1 + " · (√(2 + 4 · {M_y,Rk} / ({f_h,1,k} · {d} · {t_1}²)) − 1)",
            crushing * (np.sqrt(2 + 4 * bending) - 1),
            has_rope=True,
            t_ef=timber.t * (np.sqrt(2 + bending) - 1),
        ),
        _clamped_hinge(letters[2], pin, timber),
    ]


def _thin_to_thick(
    sheet: Worksheet,
    pin: Pin,
    thin: Sequence[FailureMode],
    thick: Sequence[FailureMode],
    *,
    thickness: float,
    hole: float | None,
) -> Capacity:
    """8.2.3(1): thin up to d/2, thick from d on if its holes are tight, and linear between."""
    sheet.given("t_s", thickness, "mm")
    tight = hole is not None and hole - pin.d < _TIGHT_HOLE * pin.d
    share = 2 * thickness / pin.d - 1 if tight else 0.0
    if share <= 0 or share >= 1:
        return _weakest(sheet, "F_v,Rk", pin, thin if share <= 0 else thick)
    low, high = _weakest(sheet, "F_v,Rk,1", pin, thin), _weakest(sheet, "F_v,Rk,2", pin, thick)
    between = low.f_v_rk + share * (high.f_v_rk - low.f_v_rk)
    sheet.step("F_v,Rk", "{F_v,Rk,1} + (2 · {t_s} / {d} − 1) · ({F_v,Rk,2} − {F_v,Rk,1})", between, "kN")
    return Capacity(between, np.minimum(low.t_ef, high.t_ef))


def _weakest(sheet: Worksheet, symbol: str, pin: Pin, modes: Sequence[FailureMode]) -> Capacity:
    roped = pin.f_ax > 0 and pin.rope_share > 0
    if roped:
        sheet.given("F_ax,Rk", pin.f_ax, "kN")
    least: Values = math.inf
    t_ef: Values = math.inf
    for mode in modes:
        name = f"F_{mode.letter}"
        capacity = sheet.step(name, mode.formula, mode.capacity, "kN")
        if roped and mode.has_rope:
            capacity = capacity + np.minimum(pin.f_ax / 4, pin.rope_share * capacity)
            rope = f"{{{name}}} + min({{F_ax,Rk}} / 4; {pin.rope_share:g} · {{{name}}})"
            sheet.step(f"{name},ax", rope, capacity, "kN")
        t_ef = np.where(capacity < least, mode.t_ef, t_ef)
        least = np.minimum(least, capacity)
    names = [f"{{F_{mode.letter}{',ax' if roped and mode.has_rope else ''}}}" for mode in modes]
    return Capacity(sheet.step(symbol, f"min({'; '.join(names)})", least, "kN"), t_ef)
