"""The units of briefs and reports, in the N, mm and MPa that are used inside."""

from typing import Any

METRE = 1e3
KN = 1e3
KNM = 1e6
KN_PER_M2 = 1e-3
KN_PER_M3 = 1e-6

GRAVITY = 9810.0  # mm/s²

# What one N, mm or MPa is worth in each unit that a step may show. Units not listed are shown as computed.
_FROM_INTERNAL = {
    "m": 1e-3,
    "m²": 1e-6,
    "kN": 1e-3,
    "kNm": 1e-6,
    "kNm/rad": 1e-6,
    "kNm²": 1e-9,
    "kN/m²": 1e3,
    "kN/m³": 1e6,
    "mm²/m": 1e3,
    "1/m": 1e3,
    "‰": 1e3,
    "%": 1e2,
}


def shown(values: Any, unit: str) -> Any:
    """From N, mm and MPa to the given unit."""
    return values * _FROM_INTERNAL.get(unit, 1.0)
