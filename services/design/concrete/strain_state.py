"""Design of a beam's section for a chosen strain state at failure, EN 1992-1-1 6.1."""

from typing import NamedTuple

import numpy as np
from scipy.optimize import brentq

from services.concrete.materials import Laws
from services.concrete.section import SAGGING, sections_of
from services.concrete.ultimate import BentSections, StrainPlane, bent
from services.model.arrays import Floats, Values
from services.model.sections import rectangle

_DEEPEST = 50_000.0  # mm


class SteelAreas(NamedTuple):
    tension: Floats
    compression: Floats  # negative where the concrete alone is more than enough


def failure_plane_at(laws: Laws, *, depth: float, x_d: float) -> StrainPlane:
    """With the neutral axis at x_d·d, and the concrete or the bars at their limit."""
    top = min(laws.eps_cu, laws.eps_su * x_d / (1 - x_d))
    return StrainPlane(np.array([top]), np.array([top / (x_d * depth)]))


def concrete_resistance(concrete: BentSections, plane: StrainPlane, *, depth: float) -> tuple[float, float]:
    """The force of one section without bars, and its moment about the tension bars at that depth."""
    force, (moment, _) = concrete.axial_force(plane), concrete.moments(plane)
    return force.item(), (moment + force * (depth - concrete.reach)).item()


def steel_at_state(concrete: BentSections, *, moment: Values, depth: float, inset: float, x_d: float) -> SteelAreas:
    """Both areas from both equilibria. The compression bars lie `inset` under the compressed face."""
    laws, plane = concrete.laws, failure_plane_at(concrete.laws, depth=depth, x_d=x_d)
    force, resisted = concrete_resistance(concrete, plane, depth=depth)
    strains = np.array([plane.at(inset), -plane.at(depth)]).ravel()
    compression_stress, tension_stress = np.clip(laws.e_s * strains, 1.0, laws.f_yd)
    couple = np.asarray((moment - resisted) / (depth - inset))
    return SteelAreas(tension=(force + couple) / tension_stress, compression=couple / compression_stress)


def free_design(
    laws: Laws, *, width: float, moment: float, inset: float, x_d: float, compression_share: float
) -> tuple[float, SteelAreas]:
    """The effective depth at which a rectangle fails in that state, with that ratio of its two areas of steel."""
    concrete = bent(sections_of([rectangle(width, _DEEPEST)], [()]), laws, SAGGING)

    def steel(depth: float) -> SteelAreas:
        return steel_at_state(concrete, moment=moment, depth=depth, inset=inset, x_d=x_d)

    def surplus(depth: float) -> float:
        tension, compression = steel(depth)
        return float(compression - compression_share * tension)

    shallowest = 2 * inset
    if surplus(shallowest) <= 0:
        depth = shallowest
    elif surplus(_DEEPEST) > 0:
        depth = _DEEPEST
    else:
        depth = float(brentq(surplus, shallowest, _DEEPEST, xtol=1e-3))
    return depth, steel(depth)
