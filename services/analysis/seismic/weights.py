"""The gravity loads that accompany an earthquake, and the seismic weight at each point of the mesh."""

from collections.abc import Sequence

import numpy as np

from services.analysis.element_loads import JUMP, integrals, loading_of
from services.analysis.indexing import summed
from services.analysis.mesh import Mesh
from services.analysis.restraint import held_without_bracing
from services.brief.seismic import Seismic
from services.brief.selection import Catalogue
from services.model.arrays import Floats
from services.model.loads import Action, Combination, LimitState, LoadCase
from services.model.notes import Notes
from services.model.text import Text


def gravity_combinations(mesh: Mesh, cases: Sequence[LoadCase]) -> tuple[list[Combination], Floats]:
    """G + Σψ2·Q, then G alone; and the weight of the first at each point. NTC 2.5.3 and 3.2.4.

    Of an action's alternatives, the heaviest counts.
    """
    weights = dict(zip((case.name for case in cases), _lumped(mesh, cases).T, strict=True))
    permanent = {case.name: 1.0 for case in cases if case.action.is_permanent}
    groups: dict[str, dict[str, list[LoadCase]]] = {}
    for case in cases:
        if not case.action.is_permanent and case.action is not Action.SEISMIC and case.psi[2]:
            groups.setdefault(case.group or case.name, {}).setdefault(case.alternative, []).append(case)
    lasting = dict(permanent)
    for alternatives in groups.values():
        always = alternatives.pop("", [])
        heaviest = max(alternatives.values(), key=lambda own: sum(weights[c.name].sum() for c in own), default=[])
        lasting |= {case.name: case.psi[2] for case in always + heaviest if weights[case.name].any()}
    total = sum((factor * weights[name] for name, factor in lasting.items()), np.zeros(len(mesh.point_member)))
    combinations = [
        Combination(name="", factors=tuple(factors.items()), limit_state=LimitState.SEISMIC)
        for factors in (lasting, permanent)
    ]
    return combinations, np.maximum(total, 0)


def seismic_weights(mesh: Mesh, gravity: Floats, seismic: Seismic) -> Floats:
    """[points, 2]: the weight that is shaken along X and along Y. What a support holds directly is not."""
    mobility = abs(mesh.point_translation[:, mesh.free]).sum(axis=1).reshape(-1, 3)[:, :2]
    weights = gravity[:, None] * (mobility > 1e-9) * seismic.model_weight
    catalogue = Catalogue(mesh.frame.members)
    for number, entry in enumerate(seismic.weights):
        members = np.array(catalogue.required(entry.select, f"site.seismic.weights[{number}]"))
        start, end = mesh.first_point[members], mesh.first_point[members + 1] - 1
        top = np.where(mesh.point_world[start, 2] > mesh.point_world[end, 2], start, end)
        points = {"start": start, "end": end, "ends": np.r_[start, end], "top": top}[entry.at]
        weights[points] += entry.weight_kN * 1000 / len(points)
    shaken: Floats = weights * [axis in seismic.directions for axis in "xy"]
    return shaken


def unbraced_share(mesh: Mesh, weights: Floats, braced: Floats, notes: Notes) -> Floats:
    """Where only declared bracing keeps a point from swaying, that bracing takes its inertia."""
    if not len(braced):
        return weights
    taken = braced[:, :2].any(axis=0) & ~held_without_bracing(mesh)[:, :2]
    for axis, weight in zip("XY", (weights * taken).sum(axis=0).tolist(), strict=True):
        if weight:
            text = Text(
                "The earthquake along {axis} on {weight:.1f} kN of seismic weight: "
                "the bracing outside the model takes it.",
                axis=axis,
                weight=weight / 1000,
            )
            notes.not_verified(text)
    return np.where(taken, 0.0, weights)


def _lumped(mesh: Mesh, cases: Sequence[LoadCase]) -> Floats:
    """[points, cases]: the downward loads, shared between the ends of each element by the lever rule."""
    loading = loading_of(mesh, [case.loads for case in cases])
    terms, points = loading.terms, len(mesh.point_member)
    length = mesh.element_length[terms.element]
    downward = -((JUMP * terms.size)[:, :3] * mesh.axes[mesh.element_member[terms.element], :, 2]).sum(axis=1)
    total, about_end = (downward * power for power in integrals(length - terms.begin, terms.order, True, 2))
    start = mesh.element_point[terms.element] * len(cases) + terms.column
    shares = np.r_[about_end / length, total - about_end / length]
    weights = summed(shares, np.r_[start, start + len(cases)], points * len(cases)).reshape(points, len(cases))
    nodes, links = np.unique(mesh.link_node, return_index=True)
    return weights - summed(loading.on_nodes[nodes, 2], mesh.link_point[links], points)
