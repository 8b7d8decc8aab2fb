"""Each load case's applied total, reactions and member end forces."""

from collections.abc import Sequence

import numpy as np

from services.analysis.effects import Effects
from services.analysis.forces import Places
from services.analysis.mechanisms import HoldKind
from services.analysis.solver import Solution
from services.model.arrays import as_vector
from services.model.loads import Action, GroundedLoad, LoadCase
from services.model.results import CaseResult, Reaction
from services.model.vectors import ZERO


def case_results(effects: Effects, cases: Sequence[LoadCase]) -> tuple[CaseResult, ...]:
    """With the stiffness of the service state, or of the earthquake. Each case acts alone, with no member slack.

    A roving load counts for one member at a time, so it adds nothing here.
    """
    combiner, mesh = effects.combiner, effects.mesh
    x = mesh.length[:, None] * (0, 1)
    ends = np.column_stack([mesh.first_element[:-1], mesh.first_element[1:] - 1])
    places = Places(members=np.arange(len(x)), x=x, element=ends, after=x == 0)
    found = []
    for case in cases:
        factors = np.zeros(combiner.solutions.service.loading.columns)
        factors[
            [i for i, part in enumerate(combiner.parts) if part.case.name == case.name and part.only_for is None]
        ] = 1
        solution = (
            combiner.solutions.seismic if case.action is Action.SEISMIC else combiner.solutions.service
        ).combined(factors)
        grounded = [load for load in case.loads if isinstance(load, GroundedLoad)]
        applied = solution.loading.resultants(mesh)[:, 0] + np.sum([ZERO, *(load.force for load in grounded)], axis=0)
        direct = [
            Reaction(node=None, position=load.position, force=as_vector(-np.array(load.force)), moment=ZERO)
            for load in grounded
        ]
        end_forces = np.where(
            effects.analysed[:, None, None], solution.forces(places)[:, :, 0].transpose(1, 2, 0), np.nan
        )
        reactions = (*_reactions(effects, solution), *direct)
        found.append(CaseResult(case=case, applied=as_vector(applied), reactions=reactions, end_forces=end_forces))
    return tuple(found)


def _reactions(effects: Effects, solution: Solution) -> list[Reaction]:
    """At the supports, and where declared bracing holds a node. What holds a mechanism is no reaction."""
    mesh, forces = effects.mesh, solution.support_forces[:, :, 0].copy()
    nodes = set(mesh.supported.tolist())
    for hold, force in zip(effects.holds, solution.hold_forces[:, 0], strict=True):
        if hold.kind is HoldKind.BRACED and abs(force) > 1e-3:
            forces[hold.place, :3] += force * hold.direction
            nodes.add(hold.place)
    return [
        Reaction(
            node=node,
            position=mesh.frame.nodes[node].position,
            force=as_vector(forces[node, :3]),
            moment=as_vector(forces[node, 3:]),
        )
        for node in sorted(nodes)
    ]
