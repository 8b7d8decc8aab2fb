"""From a building and a brief to the result."""

import time
from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from pathlib import Path

from services.actions.combinations import factors_of
from services.actions.generate import generate_loads
from services.analysis.analyse import analyse
from services.analysis.reactions import case_results
from services.brief.forces import ForceRow
from services.brief.parameters import given
from services.brief.schema import Brief
from services.codes.profile import profile_named
from services.framing.build import build_frame
from services.model.building import Building, Source
from services.model.checks import Status
from services.model.errors import InputError
from services.model.frame import Frame
from services.model.limits import Limits
from services.model.loads import Action, LimitState
from services.model.notes import Note, NoteKind, Notes
from services.model.results import CaseFactors, Derivation, Result, worst_status
from services.model.text import Text
from services.verification.context import Context
from services.verification.given_forces import settle_given_forces
from services.verification.joints.joint import Joint
from services.verification.joints.placing import place_joints
from services.verification.joints.verify import verify_joints, verify_straps
from services.verification.materials import with_materials
from services.verification.members import member_findings
from services.verification.selectors import require_matches
from services.verification.stability import verify_structures
from services.verification.verdict import blockers_of, member_results


@dataclass(frozen=True, kw_only=True)
class Analysis:
    """A loaded and analysed frame that no check has seen yet."""

    context: Context
    joints: tuple[Joint, ...]
    notes: Notes  # of the stages so far
    model_notes: tuple[Note, ...]  # those from before the loads, on the file and the members themselves
    derivations: tuple[Derivation, ...]


def verify(
    building: Building,
    brief: Brief,
    *,
    force_rows: Sequence[ForceRow] = (),
    hazard_grid: Path | None = None,
    limits: Limits = Limits(),
    progress: Callable[[str], None] | None = None,
) -> Result:
    started, notes = time.perf_counter(), Notes(building.notes)
    frame = bare_frame(building, brief, notes, limits)
    if not frame.members:
        notes.warn(Text("The model has no beam, column or member to verify."))
        return _concluded(
            Result(status=Status.INCOMPLETE, code=brief.code, source=building.source, frame=frame, members=()),
            brief,
            notes,
        )
    analysis = analysis_of(frame, brief, notes, force_rows=force_rows, hazard_grid=hazard_grid, limits=limits)
    analysed = time.perf_counter()
    if progress:
        progress("check")
    result = verdict_on(analysis, building.source)
    return replace(result, timings={"analyse": analysed - started, "check": time.perf_counter() - analysed})


def bare_frame(building: Building, brief: Brief, notes: Notes, limits: Limits) -> Frame:
    """The frame before the brief's grades, sections, joints and loads."""
    frame = build_frame(building, brief, notes)
    _refuse_beyond(limits, frame)
    require_matches(brief, frame)
    _note_scope(brief, notes)
    return frame


def analysis_of(
    frame: Frame,
    brief: Brief,
    notes: Notes,
    *,
    force_rows: Sequence[ForceRow],
    hazard_grid: Path | None,
    limits: Limits,
) -> Analysis:
    settings = brief.settings_of(frame.members)
    frame = with_materials(frame, brief, settings, notes)
    frame, joints = place_joints(frame, brief, settings, notes)
    model_notes = notes.collected()
    frame, derivations = generate_loads(frame, brief, settings, notes)
    effects = analyse(frame, brief, settings, notes, force_rows=force_rows, hazard_grid=hazard_grid, limits=limits)
    earthquake = effects.combiner.earthquake
    frame = replace(frame, cases=(*frame.cases, *earthquake.cases))
    return Analysis(
        context=Context(frame=frame, brief=brief, settings=settings, effects=effects, notes=Notes()),
        joints=joints,
        notes=notes,
        model_notes=model_notes,
        derivations=(*derivations, *earthquake.derivations),
    )


def verdict_on(analysis: Analysis, source: Source) -> Result:
    context, joints, notes = analysis.context, analysis.joints, analysis.notes
    frame, brief, effects = context.frame, context.brief, context.effects
    findings = member_findings(context) | verify_straps(context, joints)
    connections = verify_joints(context, joints)
    further, structures = verify_structures(context)

    structure_of = effects.mesh.member_structure.tolist()
    from_model = blockers_of(notes.collected(), frame.members, structure_of)
    ultimate_only = settle_given_forces(context, from_model)
    # Given forces stand in for the loads and the analysis, never for a sound model.
    binding = (*analysis.model_notes, *context.notes.collected())
    from_checks = blockers_of(binding, frame.members, structure_of)
    blockers = [first + second for first, second in zip(from_model, from_checks, strict=True)]
    members = member_results(context, findings, further, connections, blockers, ultimate_only)
    statuses = [each.status for each in members] + [each.status for each in connections]
    statuses += [Status.INCOMPLETE for each in frame.skipped if each.blocks]
    result = Result(
        status=worst_status(statuses),
        code=brief.code,
        source=source,
        frame=frame,
        members=members,
        connections=tuple(connections),
        load_cases=case_results(effects, frame.cases),
        structures=structures,
        derivations=analysis.derivations,
        combination_factors=_combination_factors(frame, brief),
    )
    return _concluded(result, brief, Notes([*notes.collected(), *context.notes.collected()]))


def _refuse_beyond(limits: Limits, frame: Frame) -> None:
    counts = (
        ("members", len(frame.members), limits.members),
        ("load cases", len(frame.cases), limits.load_cases),
        ("load combinations", len(frame.combinations), limits.combinations),
    )
    for things, count, most in counts:
        if count > most:
            raise InputError(f"The model has {count:,} {things} and the limit is {most:,}; export a part of it.")


def _note_scope(brief: Brief, notes: Notes) -> None:
    notes.not_verified(Text("Foundations, the anchorage of the supports, and overturning or sliding as a whole."))
    notes.not_verified(Text("Fire resistance and accidental actions."))
    if brief.braced:
        notes.assume(Text("Bracing outside the model holds the nodes horizontally, as the brief declares."))
        notes.not_verified(Text("The bracing outside the model."))


def _combination_factors(frame: Frame, brief: Brief) -> tuple[CaseFactors, ...]:
    parameters = brief.profile().actions
    shaken = (brief.site and brief.site.seismic) or any(case.action is Action.SEISMIC for case in frame.cases)
    states = [state for state in LimitState if shaken or state is not LimitState.SEISMIC]
    return tuple(factors_of(case, state, parameters) for state in states for case in frame.cases if case.loads)


def _concluded(result: Result, brief: Brief, notes: Notes) -> Result:
    """With what the stages noted and what the brief changed."""

    def of_kind(*kinds: NoteKind) -> tuple[Note, ...]:
        return tuple(note for note in notes.collected() if note.kind in kinds)

    standard = profile_named(brief.code).values()
    scopes = [
        ("", brief.parameters),
        *((f" {rule.select}", rule.parameters) for rule in brief.members if "parameters" in rule.model_fields_set),
        *((f" {name}", joint.parameters) for name, joint in brief.connection_types.items()),
    ]
    changed = [(name + scope, name, value) for scope, own in scopes for name, value in given(own).items()]
    return replace(
        result,
        skipped=result.frame.skipped,
        assumptions=of_kind(NoteKind.ASSUMPTION),
        warnings=of_kind(NoteKind.WARNING, NoteKind.BLOCKS_STRUCTURE),
        not_verified=of_kind(NoteKind.NOT_VERIFIED),
        overrides=tuple((label, _plain(standard[name]), _plain(value)) for label, name, value in changed),
        project={key: value for key, value in brief.project if value},
    )


def _plain(value: object) -> str:
    if isinstance(value, float):
        return f"{value:g}"
    return "–" if value is None else str(value).lower() if isinstance(value, bool) else str(value)
