"""Least spacings, distances and thicknesses, EN 1995-1-1 Tables 8.2, 8.4 and 8.5, 8.3.1.2 and 8.3.1.4."""

from typing import NamedTuple

import numpy as np

from services.brief.fasteners import Fasteners
from services.model.arrays import Floats, Values
from services.model.worksheet import Worksheet
from services.timber.fasteners import follows_nail_rules

_LIGHT_TIMBER = 420.0  # ρ_k in kg/m³
_PLATE_SPACING = 0.7  # of a_1 and a_2, for nails through steel

# Good practice for moment joints, in diameters; the code has no rule.
ALONG_CIRCLE, BETWEEN_CIRCLES = 6.0, 5.0


class Distances(NamedTuple):
    a_1: Values  # along the grain
    a_2: Values  # across it
    a_3_t: Values  # to a loaded end
    a_3_c: Values
    a_4_t: Values  # to a loaded edge
    a_4_c: Values


def is_spaced_as_nail(spec: Fasteners) -> bool:
    """Nails of any size and thin screws, which may go into undrilled timber."""
    return spec.is_nail or follows_nail_rules(spec.kind, spec.diameter_mm)


def least_distances(spec: Fasteners, *, rho_k: float, angle: Values) -> Distances:
    """In mm, for a force at `angle` radians to the grain, from 0 to π/2."""
    d, cos, sin = spec.diameter_mm, np.cos(angle), np.sin(angle)
    if is_spaced_as_nail(spec):
        return _nail_distances(spec, rho_k=rho_k, cos=cos, sin=sin)
    loaded_end, loaded_edge = max(7 * d, 80.0), np.maximum(2 + 2 * sin, 3) * d
    if spec.kind == "dowel":
        unloaded_end = np.where(sin < 0.5, max(3.5 * d, 40.0), loaded_end * sin)
        return Distances((3 + 2 * cos) * d, 3 * d, loaded_end, unloaded_end, loaded_edge, 3 * d)
    return Distances((4 + cos) * d, 4 * d, loaded_end, np.maximum(1 + 6 * sin, 4) * d, loaded_edge, 3 * d)


def _nail_distances(spec: Fasteners, *, rho_k: float, cos: Values, sin: Values) -> Distances:
    thick = spec.diameter_mm >= 5
    if spec.predrilled:
        times = Distances(4 + cos, 3 + sin, 7 + 5 * cos, 7, 3 + (4 if thick else 2) * sin, 3)
    elif rho_k <= _LIGHT_TIMBER:
        times = Distances(5 + (7 if thick else 5) * cos, 5, 10 + 5 * cos, 10, 5 + (5 if thick else 2) * sin, 5)
    else:
        times = Distances(7 + 8 * cos, 7, 15 + 5 * cos, 15, 7 + (5 if thick else 2) * sin, 7)
    if spec.plate:
        times = times._replace(a_1=_PLATE_SPACING * times.a_1, a_2=_PLATE_SPACING * times.a_2)
    return Distances(*(spec.diameter_mm * multiple for multiple in times))


def neighbour_offsets(points: Floats) -> Floats:
    """The distinct distances between two fasteners, along and across the grain, as [offsets, 2]."""
    first, second = np.triu_indices(len(points), 1)
    return np.unique(np.abs(points[first] - points[second]).round(9), axis=0)


def needed_distance(offsets: Floats, *, a_1: Values, a_2: Values, oblique: bool) -> Floats:
    """How far apart two fasteners must be, in the direction in which they lie.

    In rows along the grain they keep a_1 or a_2. The code is silent on rows at an angle to it: there each stays
    outside the ellipse with those half-axes.
    """
    along, across = offsets[:, 0] / a_1, offsets[:, 1] / a_2
    kept = np.hypot(along, across) if oblique else np.maximum(along, across)
    needed: Floats = np.hypot(*offsets.T) / kept
    return needed


def least_penetration(spec: Fasteners) -> float:
    """In diameters, 8.3.1.2."""
    return 8.0 if spec.kind == "nail" else 6.0


def predrilling_ratio(sheet: Worksheet, *, d: float, rho_k: float) -> float:
    """Above 1 a nail needs a drilled hole, 8.3.1.1(2)."""
    sheet.given("d", d, "mm")
    sheet.given("ρ_k", rho_k, "kg/m³")
    return sheet.step("η", "max({d} / 6; {ρ_k} / 500)", max(d / 6, rho_k / 500))


def least_thickness_undrilled(sheet: Worksheet, *, d: float, rho_k: float) -> float:
    """(8.18)."""
    sheet.given("d", d, "mm")
    sheet.given("ρ_k", rho_k, "kg/m³")
    least = max(7 * d, (13 * d - 30) * rho_k / 400)
    return sheet.step("t_min", "max(7 · {d}; (13 · {d} − 30) · {ρ_k} / 400)", least, "mm")
