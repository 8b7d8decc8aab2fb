"""From `site.seismic` and the file's seismic cases to load cases, combinations and a modal response."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from pathlib import Path

import numpy as np

from services.actions.spectrum import SeismicAction, seismic_action
from services.analysis.layout import Layout, Span
from services.analysis.restraint import braced_directions
from services.analysis.seismic.arrangements import Arrangement, given_arrangements, lateral_arrangements
from services.analysis.seismic.lateral_force import lateral_forces
from services.analysis.seismic.modes import modal_forces
from services.analysis.seismic.oscillator import Oscillator
from services.analysis.seismic.response import ModalResponse
from services.analysis.seismic.storeys import Storey, StoreyChecker, second_order_factors
from services.analysis.seismic.structures import ShakenStructure, lateral_cases, modal_response, solve_patterns
from services.analysis.seismic.weights import gravity_combinations, seismic_weights, without_braced
from services.analysis.solver import Solver, System
from services.analysis.stiffness import StiffnessSets
from services.brief.schema import Brief
from services.brief.seismic import Seismic
from services.brief.selection import ElementIndex
from services.codes.profile import Profile
from services.model.arrays import Floats, indices_by_label
from services.model.loads import Action, Combination, LoadCase
from services.model.notes import Notes
from services.model.results import Derivation
from services.model.text import Text

_MOST_DERIVATIONS = 10


@dataclass(frozen=True, kw_only=True)
class Earthquake:
    cases: tuple[LoadCase, ...] = ()  # of the lateral force method
    gravity: Sequence[Combination] = ()
    arrangements: Sequence[Arrangement] = ()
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
        notes.not_verified(Text("Earthquake: none acts on the members; `site.seismic` adds it."))
        return Earthquake()
    gravity, gravity_weights = gravity_combinations(mesh)
    of_file = Earthquake(gravity=gravity, arrangements=given_arrangements(mesh, given))
    if seismic is None:
        notes.not_verified(Text("Storey drift and second-order effects under the seismic load cases of the file."))
        return of_file

    profile = brief.profile()
    action = seismic_action(seismic, profile.name, grid, notes)
    weights = without_braced(seismic_weights(mesh, gravity_weights, seismic), mesh, braced_directions(brief), notes)
    oscillators = _oscillators(System(mesh, sets.dynamic, solver.holds), layout, weights, seismic, notes)
    structures = [_shake(oscillator, action, seismic, profile, notes) for oscillator in oscillators]
    _note_scope(seismic, action, notes)
    if not structures:
        return replace(of_file, derivations=(action.derivation,))

    solution = solve_patterns(structures, solver, sets.dynamic)
    checker = StoreyChecker(layout=layout, action=action, seismic=seismic, profile=profile, solution=solution)
    structures, storeys = _with_second_order(structures, checker, notes)
    cases = lateral_cases([shaken for shaken in structures if not shaken.is_modal], mesh)
    return Earthquake(
        cases=tuple(case for case in cases if case.loads),
        gravity=gravity,
        arrangements=[*of_file.arrangements, *lateral_arrangements(cases)],
        modal=modal_response([shaken for shaken in structures if shaken.is_modal], solver, sets.seismic),
        storeys=storeys,
        derivations=(action.derivation, *_derivations(structures)),
    )


def _oscillators(
    system: System, layout: Layout, weights: Floats, seismic: Seismic, notes: Notes
) -> Iterator[Oscillator]:
    """Of the structures that are shaken; the others are listed as not verified."""
    mesh = system.mesh
    selected_members = ElementIndex(mesh.frame.members).required(seismic.select, "site.seismic")
    selected = set(mesh.member_structure[selected_members].tolist())
    columns: list[list[Span]] = [[] for _ in range(mesh.structure_count)]
    for line in layout.lines:
        if line.upright:
            columns[mesh.member_structure[line.members[0]]] += [layout.spans[span] for span in line.spans]
    weighted_structure = np.where(weights.any(axis=1), mesh.member_structure[mesh.point_member], -1)
    by_structure = (
        indices_by_label(labels, mesh.structure_count)
        for labels in (mesh.free_structure, mesh.member_structure, weighted_structure)
    )
    for structure, (unknowns, members, points) in enumerate(zip(*by_structure, strict=True)):
        oscillator = Oscillator(
            system=system,
            structure=structure,
            unknowns=unknowns,
            member_indices=members,
            points=points,
            weights=weights[points],
            columns=columns[structure],
        )
        if structure not in selected:
            text = Text("Earthquake on the structures that `site.seismic` does not select.")
            notes.not_verified(text, oscillator.global_ids)
        elif not (len(points) and len(unknowns)):
            text = Text("Earthquake on these members: none of their seismic weight, lumped at the joints, can move.")
            notes.not_verified(text, oscillator.global_ids)
        else:
            yield oscillator


def _shake(
    oscillator: Oscillator, action: SeismicAction, seismic: Seismic, profile: Profile, notes: Notes
) -> ShakenStructure:
    if is_modal := _takes_modes(oscillator, seismic, notes):
        forces = modal_forces(oscillator, action, seismic, profile)
    else:
        forces = lateral_forces(oscillator, action, seismic, profile, notes)
    return ShakenStructure(
        oscillator=oscillator,
        forces=forces.shared(np.array([seismic.share_x, seismic.share_y])),
        is_modal=is_modal,
        eccentricity=profile.seismic.accidental_eccentricity,
    )


def _takes_modes(oscillator: Oscillator, seismic: Seismic, notes: Notes) -> bool:
    if seismic.method != "lateral_force" and any(member.tension_only for member in oscillator.members):
        text = Text("Modes cannot be superposed with tension-only members, so the lateral force method is used.")
        notes.assume(text, oscillator.global_ids)
        return False
    if seismic.method is None:
        return not (seismic.acceleration_g or seismic.period_s or seismic.c1)
    return seismic.method == "modal"


def _note_scope(seismic: Seismic, action: SeismicAction, notes: Notes) -> None:
    notes.not_verified(Text("The vertical component of the earthquake, and the stiffness of floors as diaphragms."))
    if action.damage is None:
        notes.not_verified(Text("Storey drift in the damage limit state; `site.seismic.damage_hazard` adds it."))
    for axis in sorted({"x", "y"} - set(seismic.directions)):
        notes.not_verified(Text("Earthquake along {axis}, which the brief leaves out.", axis=axis.upper()))
    if (seismic.share_x, seismic.share_y) != (1, 1):
        text = Text(
            "The model takes {x:.1%} of the seismic force along X and {y:.1%} along Y.",
            x=seismic.share_x,
            y=seismic.share_y,
        )
        notes.assume(text)


def _with_second_order(
    structures: Sequence[ShakenStructure], checker: StoreyChecker, notes: Notes
) -> tuple[list[ShakenStructure], list[Storey]]:
    """The structures with the forces that their θ asks for, and the storeys of them all."""
    amplified, all_storeys = [], []
    for shaken in structures:
        storeys, global_ids = list(checker.storeys_of(shaken)), shaken.oscillator.global_ids
        if not storeys:
            text = Text("Seismic drift and second-order effects of structures without upright columns.")
            notes.not_verified(text, global_ids)
        factors = second_order_factors(storeys, global_ids, notes)
        amplified.append(replace(shaken, forces=shaken.forces.amplified(factors)))
        all_storeys += storeys
    return amplified, all_storeys


def _derivations(structures: Sequence[ShakenStructure]) -> Iterator[Derivation]:
    """Of the heaviest structures, each named after its first member where there are several."""
    for shaken in sorted(structures, key=lambda shaken: -shaken.oscillator.weights.sum())[:_MOST_DERIVATIONS]:
        derivation, first = shaken.forces.derivation, shaken.oscillator.members[0]
        title = Text(
            "{method}: the structure with {member}", method=derivation.title, member=first.name or first.global_id
        )
        yield replace(derivation, title=title) if len(structures) > 1 else derivation
