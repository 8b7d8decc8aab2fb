"""Deflection from curvature, and the span-to-depth rule, EN 1992-1-1 7.4."""

from typing import NamedTuple

import numpy as np

from services.concrete.elastic import ElasticState, cracked, plane_for, uncracked
from services.concrete.materials import Materials
from services.concrete.section import RcSections
from services.model.arrays import Floats, Ints, Values
from services.model.worksheet import Worksheet

LASTING_LOAD, FIRST_LOAD = 0.5, 1.0  # β of (7.19)
_MOST_STRESS_GAIN = 1.5  # (7.17) has no bound, but spare steel cannot stiffen a beam without end


class Curvatures(NamedTuple):
    """As [2 (from M_y, from M_z), sections], with the signs of those moments."""

    load: Floats
    shrinkage: Floats
    cracked_share: Floats  # ζ


def mean_curvatures(
    materials: Materials,
    sections: RcSections,
    *,
    n: Floats,
    m_y: Floats,
    m_z: Floats,
    creep: Values,
    shrinkage: Values,
    beta: float = LASTING_LOAD,
) -> Curvatures:
    """(7.18) to (7.21): between the uncracked and the cracked state, with the effective modulus."""
    modulus = materials.concrete.e_cm / (1 + creep) * np.ones_like(n)
    fixed = materials.code.deflection_modular_ratio
    ratio = materials.steel.e_s / modulus if fixed is None else np.full_like(n, fixed)
    whole = uncracked(sections, ratio, n=n, m_y=m_y, m_z=m_z)
    tension = -whole.plane.extremes(sections)[0]
    at = np.flatnonzero((tension > materials.concrete.f_ctm) & (sections.steel_area > 0))
    zeta = np.zeros_like(n)
    zeta[at] = 1 - beta * (materials.concrete.f_ctm / tension[at]) ** 2
    slopes, part = _slopes(sections, whole, ratio), sections.take(at)
    state_ii = cracked(part, ratio[at], n=n[at], m_y=m_y[at], m_z=m_z[at])
    slopes[..., at] += zeta[at] * (_slopes(part, state_ii, ratio[at]) - slopes[..., at])
    by_load, by_shrinkage = slopes
    return Curvatures(by_load / modulus, by_shrinkage * shrinkage, zeta)


def _slopes(sections: RcSections, state: ElasticState, ratio: Floats) -> Floats:
    """Of the stress under the load, and of the strain that a unit of shrinkage leaves against the bars."""
    area, first_y, first_z = ratio * sections.steel_moments[:3]
    restrained = plane_for(state.moments, n=-area, m_y=-first_z, m_z=-first_y)
    return np.array([(plane.slope_z, plane.slope_y) for plane in (state.plane, restrained)])


def tangent_offsets(span: Ints, along: Floats, turn: Floats) -> tuple[Floats, Floats, Floats]:
    """The moment-area theorem for many spans, whose points are in order and each bend by `turn`.

    Gives each point's distance from the tangent at the start of its span, and that span's Σ turn and Σ turn·along.
    """
    first, last = np.searchsorted(span, span), np.searchsorted(span, span, side="right")
    turns, moments = (np.insert(values.cumsum(axis=-1), 0, 0, axis=-1) for values in (turn, turn * along))
    offset = along * (turns[..., 1:] - turns[..., first]) - (moments[..., 1:] - moments[..., first])
    return offset, turns[..., last] - turns[..., first], moments[..., last] - moments[..., first]


def sag(span: Ints, along: Floats, turn: Floats, *, length: Values) -> Floats:
    """Each point's distance from the chord of its span; positive under sagging."""
    offset, total, moment = tangent_offsets(span, along, turn)
    return np.asarray((total - moment / length) * along - offset)


def tabulated_span_to_depth(system: Values, steel_ratio: Values) -> Floats:
    """Table 7.4N, between its columns for ρ = 0.5 % and 1.5 %. `system` is K."""
    light, heavy = (np.interp(system, (0.4, 1.0, 1.3, 1.5), row) for row in ((8, 20, 26, 30), (6, 14, 18, 20)))
    return np.asarray(light + (heavy - light) * np.clip((steel_ratio - 0.005) / 0.01, 0, 1))


def span_to_depth_limit(
    sheet: Worksheet,
    materials: Materials,
    *,
    system: Values,
    required: Values,
    provided: Values,
    web_area: Values,
    reduction: Values,
) -> Floats:
    """(7.16) and (7.17) without compression steel. `system` is K and `web_area` is b_w·d."""
    root = np.sqrt(sheet.given("f_ck", materials.concrete.f_ck, "MPa"))
    sheet.given("f_yk", materials.steel.f_yk, "MPa")
    sheet.given("K", system)
    sheet.given("A_s,req", required, "mm²")
    sheet.given("A_s", provided, "mm²")
    sheet.given("k_r", reduction)
    rho = sheet.given("ρ", np.maximum(required / web_area, 1e-4), "%")
    share = sheet.given("ρ_0", root / 1000, "%") / rho
    sheet.given("λ_tab", tabulated_span_to_depth(system, rho))
    basic = system * (11 + 1.5 * root * share + 3.2 * root * np.maximum(share - 1, 0) ** 1.5)
    formula = "{K} · (11 + √({f_ck}) · (1.5 · {ρ_0} / {ρ} + 3.2 · max({ρ_0} / {ρ} − 1; 0)^1.5))"
    sheet.step("λ_0", formula, basic)
    gain = np.minimum(500 / materials.steel.f_yk * provided / np.maximum(required, 1e-9), _MOST_STRESS_GAIN)
    formula = "{λ_0} · {k_r} · min(500 / {f_yk} · {A_s} / {A_s,req}; 1.5)"
    return np.asarray(sheet.step("λ_lim", formula, basic * reduction * gain))
