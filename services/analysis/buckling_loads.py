"""Chooses the few ultimate combinations under which the buckling analysis is run."""

import numpy as np

from services.analysis.combining import Combiner
from services.analysis.forces import M_Y, M_Z, N
from services.analysis.indexing import greatest
from services.analysis.mesh import Mesh
from services.analysis.screening import Probes
from services.analysis.stations import along_elements
from services.model.arrays import Floats, Ints, indices_by_label
from services.model.loads import LimitState

_MOST, _MOST_IF_LARGE, _LARGE = 6, 1, 3000  # combinations; compressed elements in a large structure
_CANDIDATES = 48
_COVERED = 0.9  # of a member's greatest compression
_NEGLIGIBLE = 1e-5  # of the Euler load
_COMPRESSION = Probes(overall=np.array([[[-1.0]]]), at_each_station=np.zeros((1, 0, 1)), by_duration=False)


def buckling_references(mesh: Mesh, combiner: Combiner) -> tuple[Floats, Floats]:
    """Factors [structures, references, parts], and each member's greatest compression.

    The first compresses the structure most as a whole; the next ones serve the members that it leaves nearly idle.
    """
    solution = combiner.solutions.ultimate
    axial = solution.forces(along_elements(mesh, (0, 1)))[N]  # [elements, parts, 2]
    compression, worst = _worst_compression(mesh, combiner, axial)
    compression *= ~np.array([member.tension_only for member in mesh.frame.members])[mesh.element_member]

    flexibility = solution.flexibility[mesh.element_member][:, [M_Y, M_Z]].max(axis=1)
    severity = flexibility * mesh.length[mesh.element_member] ** 2 / np.pi**2
    references = np.zeros((mesh.structure_count, _MOST, axial.shape[1]))
    relevant = np.where(compression * severity > _NEGLIGIBLE, mesh.member_structure[mesh.element_member], -1)
    for structure, elements in enumerate(indices_by_label(relevant, mesh.structure_count)):
        if len(elements):
            elements = elements[np.argsort(-(compression * severity)[elements], kind="stable")]
            chosen = _covering(worst[elements], axial[elements], compression[elements], mesh.element_length[elements])
            references[structure, : len(chosen)] = chosen
    return references, greatest(compression, mesh.element_member, len(mesh.length))


def _worst_compression(mesh: Mesh, combiner: Combiner, axial: Floats) -> tuple[Floats, Floats]:
    """By element, the greatest compression and the factors that give it."""
    compression, worst = np.zeros(len(axial)), np.zeros(axial.shape[:2])
    by_regime = indices_by_label(combiner.regime_of[mesh.element_member], len(combiner.regimes))
    for regime, elements in zip(combiner.regimes, by_regime, strict=True):
        factors = combiner.factors(regime, axial[None, elements], LimitState.ULTIMATE, _COMPRESSION)[0]
        factors = combiner.completed(regime, factors, combiner.solutions.ultimate)
        pushes = -(factors @ axial[elements]).min(axis=2)
        rows, best = np.arange(len(elements)), pushes.argmax(axis=1)
        compression[elements] = np.maximum(pushes[rows, best], 0)
        worst[elements] = factors[rows % len(factors), best]
    return compression, worst


def _covering(worst: Floats, axial: Floats, compression: Floats, length: Floats) -> Floats:
    """A few of the `worst` combinations that between them compress all elements, the most slender first."""
    first_of_kind: Ints = np.sort(np.unique(worst.round(6), axis=0, return_index=True)[1])
    candidates = worst[first_of_kind[:_CANDIDATES]]
    pushes = np.maximum(-(candidates @ axial).min(axis=2), 0)  # [elements, candidates]
    chosen = [int((length @ pushes).argmax())]
    while len(chosen) < (_MOST_IF_LARGE if len(worst) > _LARGE else _MOST):
        idle = pushes[:, chosen].max(axis=1) < _COVERED * np.minimum(compression, pushes.max(axis=1))
        if not idle.any():
            break
        chosen.append(int(pushes[idle.argmax()].argmax()))
    return candidates[chosen]
