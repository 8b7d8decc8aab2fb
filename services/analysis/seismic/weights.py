"""The gravity loads that accompany an earthquake, and the seismic weight at each point of the mesh."""

from collections.abc import Sequence

import numpy as np

from services.analysis.element_loads import JUMP, integrals, loading_of
from services.analysis.indexing import summed
from services.analysis.mesh import Mesh
from services.analysis.restraint import held_without_bracing
from services.brief.seismic import Seismic, SeismicWeight
from services.brief.selection import ElementIndex
from services.model.arrays import Floats, Ints
from services.model.grouping import grouped_by
from services.model.loads import Action, Combination, LimitState, LoadCase, RovingLoad
from services.model.notes import Notes
from services.model.text import Text
from services.model.units import KN


def gravity_combinations(mesh: Mesh) -> tuple[list[Combination], Floats]:
    """G + Σψ2·Q, then G alone; and the weight of the first at each point. NTC 2.5.3 and 3.2.4."""
    cases = mesh.frame.cases
    weights = dict(zip((case.name for case in cases), _lumped_weights(mesh, cases).T, strict=True))
    permanent = {case.name: 1.0 for case in cases if case.action.is_permanent}
    lasting = dict(permanent)
    for action in grouped_by(filter(_accompanies_earthquake, cases), lambda case: case.group or case.name).values():
        lasting |= {case.name: case.psi[2] for case in _heaviest_alternative(action, weights)}
    total = sum((factor * weights[name] for name, factor in lasting.items()), np.zeros(len(mesh.point_member)))
    combinations = [
        Combination(name="", factors=tuple(factors.items()), limit_state=LimitState.SEISMIC)
        for factors in (lasting, permanent)
    ]
    return combinations, np.maximum(total, 0)


def seismic_weights(mesh: Mesh, gravity: Floats, seismic: Seismic) -> Floats:
    """[points, 2]: the weight that is shaken along X and along Y. What a support holds directly is not."""
    can_move = abs(mesh.point_translation[:, mesh.free]).sum(axis=1).reshape(-1, 3)[:, :2] > 1e-9
    weights = gravity[:, None] * can_move * seismic.model_weight
    catalogue = ElementIndex(mesh.frame.members)
    for number, entry in enumerate(seismic.weights):
        members = np.array(catalogue.required(entry.select, f"site.seismic.weights[{number}]"))
        points = _points_under(entry, members, mesh)
        weights[points] += entry.weight_kN * KN / len(points)
    shaken: Floats = weights * [axis in seismic.directions for axis in "xy"]
    return shaken


def without_braced(weights: Floats, mesh: Mesh, braced: Floats, notes: Notes) -> Floats:
    """Where only declared bracing keeps a point from swaying, that bracing takes its inertia."""
    if not len(braced):
        return weights
    on_bracing = braced[:, :2].any(axis=0) & ~held_without_bracing(mesh)[:, :2]
    for axis, weight in zip("XY", (weights * on_bracing).sum(axis=0).tolist(), strict=True):
        if weight:
            text = Text(
                "The earthquake along {axis} on {weight:.1f} kN of seismic weight: "
                "the bracing outside the model takes it.",
                axis=axis,
                weight=weight / KN,
            )
            notes.not_verified(text)
    return np.where(on_bracing, 0.0, weights)


def _accompanies_earthquake(case: LoadCase) -> bool:
    """A variable case with a quasi-permanent part. A roving force is a local check, and no part of it."""
    is_variable = not case.action.is_permanent and case.action is not Action.SEISMIC
    return is_variable and case.psi[2] > 0 and not all(isinstance(load, RovingLoad) for load in case.loads)


def _heaviest_alternative(action: Sequence[LoadCase], weights: dict[str, Floats]) -> list[LoadCase]:
    """Its cases, with those that may join any alternative."""
    alternatives = grouped_by(action, lambda case: case.alternative)
    with_any = alternatives.pop("", [])
    heaviest = max(alternatives.values(), key=lambda cases: sum(weights[case.name].sum() for case in cases), default=[])
    return with_any + heaviest


def _points_under(entry: SeismicWeight, members: Ints, mesh: Mesh) -> Ints:
    start, end = mesh.first_point[members], mesh.first_point[members + 1] - 1
    top = np.where(mesh.point_world[start, 2] > mesh.point_world[end, 2], start, end)
    return np.asarray({"start": start, "end": end, "ends": np.r_[start, end], "top": top}[entry.at])


def _lumped_weights(mesh: Mesh, cases: Sequence[LoadCase]) -> Floats:
    """[points, cases]: the downward loads, shared between the ends of each element by the lever rule."""
    loading = loading_of(mesh, [case.loads for case in cases])
    terms, points = loading.terms, len(mesh.point_member)
    length, upward = mesh.element_length[terms.element], mesh.axes[mesh.element_member[terms.element], :, 2]
    downward = -((JUMP * terms.size)[:, :3] * upward).sum(axis=1)
    total, about_end = (downward * power for power in integrals(length - terms.begin, order=terms.order, count=2))
    at_start = about_end / length
    start_entry = mesh.element_point[terms.element] * len(cases) + terms.column  # in [points × cases]
    entries = np.r_[start_entry, start_entry + len(cases)]
    on_members = summed(np.r_[at_start, total - at_start], entries, points * len(cases)).reshape(points, len(cases))
    nodes, first_links = np.unique(mesh.link_node, return_index=True)
    return on_members - summed(loading.on_nodes[nodes, 2], mesh.link_point[first_links], points)
