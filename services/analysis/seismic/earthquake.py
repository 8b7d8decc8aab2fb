"""From `site.seismic` and the file's seismic cases to load cases, combinations and a modal response."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from pathlib import Path

import numpy as np

from services.actions.spectrum import seismic_action
from services.analysis.element_loads import loading_of
from services.analysis.layout import Layout, Span
from services.analysis.restraint import braced_directions
from services.analysis.seismic.arrangements import given_arrangements, lateral_arrangements
from services.analysis.seismic.lateral_force import lateral_forces
from services.analysis.seismic.modes import modal_forces
from services.analysis.seismic.response import ModalResponse
from services.analysis.seismic.shaken import Shaken, lateral_cases, modal_response, on_points
from services.analysis.seismic.shaking import Oscillator
from services.analysis.seismic.storeys import LINEAR_THETA, NEGLIGIBLE_THETA, Storey, StoreyJudge
from services.analysis.seismic.weights import gravity_combinations, seismic_weights, unbraced_share
from services.analysis.solver import Solver, System
from services.analysis.stiffness import StiffnessSets
from services.brief.schema import Brief
from services.brief.seismic import Seismic
from services.brief.selection import Catalogue
from services.model.arrays import Floats
from services.model.grouping import indices_by_label
from services.model.loads import Action, Combination, LoadCase
from services.model.notes import Notes
from services.model.results import Derivation
from services.model.text import Text

_MOST_DERIVATIONS = 10


@dataclass(frozen=True, kw_only=True)
class Earthquake:
    cases: tuple[LoadCase, ...] = ()  # of the lateral force method
    gravity: Sequence[Combination] = ()
    arrangements: Sequence[dict[str, float]] = ()  # factors on the seismic cases
    modal: ModalResponse | None = None
    storeys: Sequence[Storey] = ()
    derivations: tuple[Derivation, ...] = ()

    def combinations(self, loaded: set[str]) -> list[Combination]:
        """Those in which one of the named cases shakes the structure."""
        return [
            replace(gravity, factors=(*gravity.factors, *arrangement.items()))
            for arrangement in self.arrangements
            if loaded & arrangement.keys()
            for gravity in self.gravity
        ]


def earthquake_of(
    solver: Solver, sets: StiffnessSets, layout: Layout, brief: Brief, grid: Path | None, notes: Notes
) -> Earthquake:
    mesh, seismic = solver.mesh, brief.site.seismic if brief.site else None
    given = [case for case in mesh.frame.cases if case.action is Action.SEISMIC and case.loads]
    if seismic is None and not given:
        notes.not_verified(Text("Earthquake: none acts on the members; site.seismic adds it."))
        return Earthquake()
    gravity, weights = gravity_combinations(mesh, mesh.frame.cases)
    found = Earthquake(gravity=gravity, arrangements=given_arrangements(mesh, given))
    if seismic is None:
        notes.not_verified(Text("Storey drift and second-order effects under the seismic load cases of the file."))
        return found

    profile = brief.profile()
    action = seismic_action(seismic, profile.name, grid, notes)
    weights = unbraced_share(mesh, seismic_weights(mesh, weights, seismic), braced_directions(brief), notes)
    shaken = []
    for structure, oscillator in _oscillators(
        System(mesh, sets.dynamic, solver.holds), layout, weights, seismic, notes
    ):
        modal = _takes_modes(oscillator, seismic, notes)
        forces = (
            modal_forces(oscillator, action, seismic, profile)
            if modal
            else lateral_forces(oscillator, action, seismic, profile, notes)
        )
        shaken.append(Shaken(structure, oscillator, forces, modal, seismic, profile.seismic.accidental_eccentricity))
    _note_scope(seismic, has_drift=action.damage is not None, notes=notes)
    if not shaken:
        return replace(found, derivations=(action.derivation,))

    judge = StoreyJudge(layout=layout, action=action, seismic=seismic, profile=profile)
    storeys = _judge_storeys(shaken, solver, sets, judge, notes)
    cases = lateral_cases(mesh, [each for each in shaken if not each.modal])
    return replace(
        found,
        cases=tuple(case for case in cases if case.loads),
        arrangements=[*found.arrangements, *lateral_arrangements([case.name for case in cases])],
        modal=modal_response([each for each in shaken if each.modal], solver, sets),
        storeys=storeys,
        derivations=(action.derivation, *_derivations(shaken)),
    )


def _oscillators(
    system: System, layout: Layout, weights: Floats, seismic: Seismic, notes: Notes
) -> Iterator[tuple[int, Oscillator]]:
    mesh = system.mesh
    chosen = set(mesh.member_structure[Catalogue(mesh.frame.members).required(seismic.select, "site.seismic")].tolist())
    columns: list[list[Span]] = [[] for _ in range(mesh.structure_count)]
    for line in layout.lines:
        if line.upright:
            columns[mesh.member_structure[line.members[0]]] += [layout.spans[span] for span in line.spans]
    massed = np.where(weights.any(axis=1), mesh.member_structure[mesh.point_member], -1)
    by_structure = (
        indices_by_label(labels, mesh.structure_count)
        for labels in (mesh.free_structure, mesh.member_structure, massed)
    )
    for structure, (unknowns, members, points) in enumerate(zip(*by_structure, strict=True)):
        if structure not in chosen:
            ids = (mesh.frame.members[member].global_id for member in members.tolist())
            notes.not_verified(Text("Earthquake on the structures that site.seismic does not select."), ids)
        elif len(points) and len(unknowns):
            yield (
                structure,
                Oscillator(
                    system=system,
                    unknowns=unknowns,
                    members=members,
                    points=points,
                    weights=weights[points],
                    columns=columns[structure],
                ),
            )


def _takes_modes(oscillator: Oscillator, seismic: Seismic, notes: Notes) -> bool:
    members = [oscillator.system.mesh.frame.members[member] for member in oscillator.members.tolist()]
    if any(member.tension_only for member in members) and seismic.method != "lateral_force":
        text = Text("Modes cannot be superposed with tension-only members, so the lateral force method is used.")
        notes.assume(text, (member.global_id for member in members))
        return False
    if seismic.method is None:
        return not (seismic.acceleration_g or seismic.period_s or seismic.c1)
    return seismic.method == "modal"


def _note_scope(seismic: Seismic, *, has_drift: bool, notes: Notes) -> None:
    notes.not_verified(Text("The vertical component of the earthquake, and the stiffness of floors as diaphragms."))
    if not has_drift:
        notes.not_verified(Text("Storey drift in the damage limit state; site.seismic.damage_hazard adds it."))
    for axis in sorted({"x", "y"} - set(seismic.directions)):
        notes.not_verified(Text("Earthquake along {axis}, which the brief leaves out.", axis=axis.upper()))
    if (seismic.share_x, seismic.share_y) != (1, 1):
        text = Text(
            "The model takes {x:.1%} of the seismic force along X and {y:.1%} along Y.",
            x=seismic.share_x,
            y=seismic.share_y,
        )
        notes.assume(text)


def _judge_storeys(
    shaken: Sequence[Shaken], solver: Solver, sets: StiffnessSets, judge: StoreyJudge, notes: Notes
) -> list[Storey]:
    """Also multiplies each structure's forces by 1/(1 − θ) where that is asked for."""
    mesh, found = solver.mesh, []
    forces = on_points(shaken, mesh)
    translation = solver.solve(sets.dynamic, loading_of(mesh, [()] * forces.shape[2]), forces).point_translation[:, :2]
    twist = translation[:, [0, 1], [-2, -1]]
    for each in shaken:
        storeys = list(
            judge.storeys(each.oscillator, each.forces, translation[:, :, : each.forces.patterns.shape[2]], twist)
        )
        theta = np.max([np.zeros(2), *(storey.theta for storey in storeys)], axis=0)
        ids = [mesh.frame.members[member].global_id for member in each.oscillator.members.tolist()]
        if theta.max() > LINEAR_THETA:
            text = Text(
                "θ = {theta:.2f} is above 0.2, which needs a nonlinear analysis; stiffen the structure.",
                theta=float(theta.max()),
            )
            notes.block_structure(text, ids)
        elif theta.max() > NEGLIGIBLE_THETA:
            notes.assume(
                Text("θ = {theta:.2f}: the seismic forces are multiplied by 1/(1 − θ).", theta=float(theta.max())), ids
            )
        growth = np.where(theta > NEGLIGIBLE_THETA, 1 / (1 - np.minimum(theta, LINEAR_THETA)), 1.0)
        each.forces = replace(each.forces, design=each.forces.design * growth[:, None])
        found += storeys
    return found


def _derivations(shaken: Sequence[Shaken]) -> list[Derivation]:
    """Of the heaviest structures, each named after its first member where there are several."""
    if len(shaken) == 1:
        return [shaken[0].forces.derivation]
    found = []
    for each in sorted(shaken, key=lambda each: -each.oscillator.weights.sum())[:_MOST_DERIVATIONS]:
        derivation, member = (
            each.forces.derivation,
            each.oscillator.system.mesh.frame.members[each.oscillator.members[0]],
        )
        title = Text(
            "{method}: the structure with {member}", method=derivation.title, member=member.name or member.global_id
        )
        found.append(replace(derivation, title=title))
    return found
