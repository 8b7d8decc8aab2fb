"""From a building and a brief to the result."""

import time
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, replace
from pathlib import Path

from services.actions.generate import generate_loads
from services.analysis.analyse import analyse
from services.analysis.reactions import case_results
from services.brief.forces import ForceRow
from services.brief.schema import Brief
from services.framing.build import build_frame
from services.model.building import Building, Source
from services.model.checks import Status
from services.model.errors import InputError
from services.model.frame import Frame
from services.model.limits import Limits
from services.model.notes import Note, NoteKind, Notes, merged
from services.model.results import Derivation, Result, worst_status
from services.model.text import Text
from services.verification.basis import combination_factors, overrides_of
from services.verification.blockers import blockers_of, suspicions_of
from services.verification.context import Context
from services.verification.given_forces import GivenForces
from services.verification.joints.joint import Joint
from services.verification.joints.placing import place_joints
from services.verification.joints.straps import verify_straps
from services.verification.joints.verify import verify_joints
from services.verification.materials import with_materials
from services.verification.members import member_findings
from services.verification.scope import note_general_scope, note_screening, note_unmeasured_deflections
from services.verification.selectors import require_matches
from services.verification.stability import structure_results, verify_structures
from services.verification.verdict import member_results


@dataclass(frozen=True, kw_only=True)
class Analysis:
    """A loaded and analysed frame that no check has seen yet."""

    context: Context
    joints: tuple[Joint, ...]
    notes: tuple[Note, ...]  # of the stages so far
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
        return _result_without_members(frame, brief, building.source, notes.collected())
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
    note_general_scope(brief, notes)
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
    frame, derivations, sharing = generate_loads(frame, brief, settings, notes)
    effects = analyse(frame, brief, settings, notes, force_rows=force_rows, hazard_grid=hazard_grid, limits=limits)
    sharing.block_beside_mechanisms(effects.analysed, notes)
    earthquake = effects.combiner.earthquake
    frame = replace(frame, cases=(*frame.cases, *earthquake.cases))
    return Analysis(
        context=Context(frame=frame, brief=brief, settings=settings, effects=effects, notes=Notes()),
        joints=joints,
        notes=notes.collected(),
        model_notes=model_notes,
        derivations=(*derivations, *earthquake.derivations),
    )


def verdict_on(analysis: Analysis, source: Source) -> Result:
    context, joints = analysis.context, analysis.joints
    frame, effects = context.frame, context.effects
    findings = member_findings(context) | verify_straps(context, joints)
    connections = verify_joints(context, joints)
    structures = structure_results(effects)
    structure_checks = verify_structures(context, structures)
    note_unmeasured_deflections(context)
    note_screening(context)
    given_forces = GivenForces(context)
    findings = given_forces.judge(findings)

    notes = [*analysis.notes, *context.notes.collected()]
    members = member_results(
        context,
        findings,
        structure_checks=structure_checks,
        connections=connections,
        blockers=_blockers(analysis, given_forces),
        suspicions=suspicions_of(notes, frame.members),
    )
    statuses = [each.status for each in members] + [each.status for each in connections]
    statuses += [Status.INCOMPLETE for each in frame.skipped if each.blocks]
    return replace(
        _result_without_members(frame, context.brief, source, notes),
        status=worst_status(statuses),
        members=members,
        connections=tuple(connections),
        load_cases=case_results(effects, frame.cases),
        structures=structures,
        derivations=analysis.derivations,
        combination_factors=combination_factors(frame, context.brief),
    )


def _blockers(analysis: Analysis, given_forces: GivenForces) -> list[list[Text]]:
    """By member. Given forces may lift what the loads and the analysis noted, but no fault of the model or a check."""
    context = analysis.context
    members, structure_of = context.frame.members, context.effects.mesh.member_structure.tolist()
    from_analysis = given_forces.binding(blockers_of(analysis.notes, members, structure_of))
    unconditional = blockers_of([*analysis.model_notes, *context.notes.collected()], members, structure_of)
    return [first + second for first, second in zip(from_analysis, unconditional, strict=True)]


def _result_without_members(frame: Frame, brief: Brief, source: Source, notes: Iterable[Note]) -> Result:
    distinct = merged(notes)

    def of_kind(*kinds: NoteKind) -> tuple[Note, ...]:
        return tuple(note for note in distinct if note.kind in kinds)

    return Result(
        status=Status.INCOMPLETE,
        code=brief.code,
        source=source,
        frame=frame,
        members=(),
        skipped=frame.skipped,
        assumptions=of_kind(NoteKind.ASSUMPTION),
        warnings=of_kind(NoteKind.WARNING, NoteKind.SUSPECT, NoteKind.BLOCKS_STRUCTURE),
        not_verified=of_kind(NoteKind.NOT_VERIFIED),
        overrides=overrides_of(brief),
        project={key: value for key, value in brief.project if value},
    )


def _refuse_beyond(limits: Limits, frame: Frame) -> None:
    counts = (
        ("members", len(frame.members), limits.members),
        ("load cases", len(frame.cases), limits.load_cases),
        ("load combinations", len(frame.combinations), limits.combinations),
    )
    for things, count, most in counts:
        if count > most:
            raise InputError(f"The model has {count:,} {things} and the limit is {most:,}; export a part of it.")
