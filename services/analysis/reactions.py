"""Each load case's applied total, reactions and member end forces."""

from collections.abc import Sequence

import numpy as np

from services.analysis.effects import Effects
from services.analysis.forces import Places
from services.analysis.mechanisms import HoldKind
from services.analysis.solution import Solution
from services.model.arrays import as_vector
from services.model.loads import Action, GroundedLoad, LoadCase
from services.model.results import CaseResult, Reaction
from services.model.vectors import ZERO, scaled

_IDLE = 1e-3  # N


def case_results(effects: Effects, cases: Sequence[LoadCase]) -> tuple[CaseResult, ...]:
    """With the stiffness of the service state, or of the earthquake. Each case acts alone, with no member slack.

    A roving load counts for one member at a time, so it adds nothing here.
    """
    mesh = effects.mesh
    x = mesh.length[:, None] * (0, 1)
    end_elements = np.column_stack([mesh.first_element[:-1], mesh.first_element[1:] - 1])
    ends = Places(members=np.arange(len(x)), x=x, element=end_elements, after=x == 0)
    return tuple(_case_result(effects, case, ends) for case in cases)


def _case_result(effects: Effects, case: LoadCase, ends: Places) -> CaseResult:
    combiner = effects.combiner
    by_part = combiner.solutions.seismic if case.action is Action.SEISMIC else combiner.solutions.service
    solution = by_part.combined(combiner.by_part(lambda part: part.case.name == case.name and not part.roves))
    grounded = [load for load in case.loads if isinstance(load, GroundedLoad)]
    on_members = solution.loading.resultants(effects.mesh)[:, 0]
    end_forces = solution.forces(ends)[:, :, 0].transpose(1, 2, 0)
    return CaseResult(
        case=case,
        applied=as_vector(on_members + np.sum([ZERO, *(load.force for load in grounded)], axis=0)),
        reactions=(
            *_reactions(effects, solution),
            *(Reaction(node=None, position=at.position, force=scaled(at.force, -1), moment=ZERO) for at in grounded),
        ),
        end_forces=np.where(effects.analysed[:, None, None], end_forces, np.nan),
    )


def _reactions(effects: Effects, solution: Solution) -> list[Reaction]:
    """At the supports, and where declared bracing holds a node. What holds a mechanism is no reaction."""
    mesh, forces = effects.mesh, solution.support_forces[:, :, 0].copy()
    nodes = set(mesh.supported.tolist())
    for hold, force in zip(effects.holds, solution.hold_forces[:, 0], strict=True):
        if hold.kind is HoldKind.BRACED and abs(force) > _IDLE:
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
