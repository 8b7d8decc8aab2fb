"""Tells the analysis which combinations the timber checks need, where it cannot try them all.

A direction is the gradient of an interaction formula. Only ratios matter in it, so k_mod and γ_M drop out.
"""

from itertools import product

import numpy as np

from services.analysis.effects import Effects
from services.analysis.forces import M_Y, M_Z, Batch, Forces
from services.model.arrays import Floats, Mask, Values
from services.timber.properties import TimberProperties
from services.verification.timber.buckling import Slenderness
from services.verification.timber.properties import BatchProperties
from services.verification.timber.thrusts import Thrusts

_SIGNS = list(product((1, -1), repeat=2))
_SQUARE_SLOPES = (1.0, 2.0)  # of the squared term of (6.35), at half and at all of its limit
_NEGLIGIBLE_SHARE = 0.003  # of a column's characteristic resistance; about 1 % once the factors are applied
_NEGLIGIBLE_K_CRIT = 0.01


def forces_by_station(effects: Effects, batch: Batch, properties: BatchProperties, slenderness: Slenderness) -> Forces:
    """In the combinations that are worst for the forces at one station, at each member's least buckling factors."""
    timber = properties.timber
    k_c_y, k_c_z, k_crit = (factor.min(axis=2, keepdims=True) for factor in _factors(slenderness))
    pull, push = 1 / (timber.area * timber.k_h_t * timber.f_t_0_k), -1 / (timber.area * timber.f_c_0_k)
    (y, z), k_m = _per_moment(timber), timber.k_m
    normal: list[tuple[Values, Values, Values]] = [
        (0.0, y, k_m * z),
        (0.0, k_m * y, z),
        (pull, y, k_m * z),
        (pull, k_m * y, z),
        (push / k_c_y, y, k_m * z),
        (push / k_c_z, k_m * y, z),
    ]
    if (k_crit < 1).any():
        upright, slope = timber.upright, _SQUARE_SLOPES[-1]
        normal += [
            (0.0, y * np.where(upright, 1 / k_crit, k_m), z * np.where(upright, k_m, 1 / k_crit)),
            (push / np.where(upright, k_c_z, k_c_y), slope * y / k_crit * upright, slope * z / k_crit * ~upright),
        ]
    shear, twist = timber.shear_peak / (timber.k_cr * timber.area), 1 / (timber.w_tor * timber.k_shape)
    gradients: list[tuple[Values, ...]] = [(n, 0, 0, 0, a * m_y, b * m_z) for n, m_y, m_z in normal for a, b in _SIGNS]
    gradients += [(0, a * shear, b * shear, 0, 0, 0) for a, b in _SIGNS]
    gradients += [(0, 0, a * shear, b * twist, 0, 0) for a, b in _SIGNS]
    return effects.forces(batch, directions=_by_member(gradients, batch), strength=properties.k_mod)


def buckles_unevenly(
    effects: Effects, batch: Batch, timber: TimberProperties, slenderness: Slenderness, thrusts: tuple[Thrusts, Thrusts]
) -> Mask:
    """The members whose worst buckling `forces_by_station` can miss, since N or a buckling factor varies along them."""
    screened = np.array([effects.combiner.screens(member) for member in batch.members.tolist()])
    if not screened.any() or effects.combiner.thorough:
        return screened
    *column_factors, k_crit = _factors(slenderness)
    uneven = k_crit > (1 + _NEGLIGIBLE_K_CRIT) * k_crit.min(axis=2, keepdims=True)
    for plane, k_c in zip(thrusts, column_factors, strict=True):
        variation, size = plane.range_at(batch)
        misjudged = variation / k_c + size * (1 / k_c.min(axis=2, keepdims=True) - 1 / k_c)
        uneven = uneven | (misjudged > _NEGLIGIBLE_SHARE * timber.area * timber.f_c_0_k)
    return np.asarray(screened & uneven.any(axis=(1, 2)))


def forces_by_length(
    effects: Effects,
    batch: Batch,
    properties: BatchProperties,
    slenderness: Slenderness,
    thrusts: tuple[Thrusts, Thrusts],
) -> Forces:
    """In the combinations that are worst for each station's moments and factors, with any thrust of its lengths."""
    timber, k_m, upright = properties.timber, properties.timber.k_m, properties.timber.upright
    k_c_y, k_c_z, k_crit = _factors(slenderness)
    by_part, (per_m_y, per_m_z) = effects.combiner.solutions.ultimate.forces(batch), _per_moment(timber)
    bending_y, bending_z = by_part[M_Y] * per_m_y, by_part[M_Z] * per_m_z
    tipping = np.where(upright, bending_y, bending_z) / k_crit

    # The guide holds the terms of the formulas, for every pair of a station and a candidate for its thrust.
    candidates = [plane.candidates_at(batch) for plane in thrusts]
    count = np.arange(max(each.shape[2] for each in candidates))
    terms = [
        thrust[:, :, np.minimum(count, thrust.shape[2] - 1)] / (k_c * timber.area * timber.f_c_0_k)[:, :, None]
        for thrust, k_c in zip(candidates, (k_c_y, k_c_z), strict=True)
    ]
    terms += [term[:, :, None] for term in (bending_y, bending_z, tipping)]
    guide = np.stack(np.broadcast_arrays(*terms), dtype=np.float32).reshape(len(terms), *tipping.shape[:2], -1)

    gradients: list[tuple[Values, ...]] = []
    for a, b in _SIGNS:
        gradients += [(1, 0, a, b * k_m, 0), (0, 1, a * k_m, b, 0)]  # (6.23), (6.24)
        gradients += [(0, 0, a * k_m * ~upright, a * k_m * upright, b)]  # (6.33)
    gradients += [(1.0 * ~upright, 1.0 * upright, 0, 0, a * slope) for a in (1, -1) for slope in _SQUARE_SLOPES]
    return effects.forces_guided_by(batch, guide, directions=_by_member(gradients, batch), strength=properties.k_mod)


def _factors(slenderness: Slenderness) -> tuple[Floats, Floats, Floats]:
    """k_c about y and about z, and k_crit."""
    k_crit = np.where(slenderness.lateral.applies, slenderness.k_crit, 1.0)
    return np.asarray(slenderness.about_y.k_c), np.asarray(slenderness.about_z.k_c), k_crit


def _per_moment(timber: TimberProperties) -> tuple[Values, Values]:
    """The share of the characteristic bending strength that a unit moment about y, and about z, takes."""
    return 1 / (timber.w_y * timber.k_h_y * timber.f_m_k), 1 / (timber.w_z * timber.k_h_z * timber.f_m_k)


def _by_member(gradients: list[tuple[Values, ...]], batch: Batch) -> Floats:
    """[members, directions, components]"""
    directions = np.empty((len(batch.members), len(gradients), len(gradients[0])))
    for number, gradient in enumerate(gradients):
        for component, weight in enumerate(gradient):
            directions[:, number, component] = np.ravel(weight)
    return directions
