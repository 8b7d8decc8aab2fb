"""Verifies the joints that the brief describes, all those of one detail together."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from functools import partial

import numpy as np

from services.model.checks import Check, Verdicts
from services.model.notes import Notes
from services.model.results import ConnectionResult, Envelope, worst_of_each
from services.verification.context import Context
from services.verification.joints import topics
from services.verification.joints.around_fasteners import brittle_failures, greatest_shears, splitting_and_shear
from services.verification.joints.contact import contact_pressures
from services.verification.joints.contact_gaps import ContactGaps
from services.verification.joints.detail import X
from services.verification.joints.fastener_rules import layout_rules, size_rules
from services.verification.joints.fastener_shear import fasteners_in_shear
from services.verification.joints.figures import joint_figures
from services.verification.joints.gaps import explain_gaps, gap_checks, lacks_timber
from services.verification.joints.holding_down import holding_screws
from services.verification.joints.joint import Joint
from services.verification.joints.load_paths import LoadPaths, load_paths, summed_laps
from services.verification.joints.member_sections import section_checks
from services.verification.joints.remarks import record_remarks
from services.verification.joints.straps import pull_only, strap_checks
from services.verification.joints.uncarried import Uncarried
from services.verification.joints.undescribed import list_undescribed
from services.verification.timber.verdicts import raised_by_sway

_JOINTS_AT_ONCE = 500  # their fasteners and combinations are held in one array
_NEAR_THE_LIMIT = 0.9


def verify_joints(context: Context, joints: Sequence[Joint]) -> list[ConnectionResult]:
    """Screening can miss a joint's worst combination by a margin, so those near their limit get a second look."""
    list_undescribed(context, joints)
    checks, combiner = _all_checks(context, joints), context.effects.combiner
    doubtful = [joint for joint in checks if any(map(combiner.screens, joint.members)) and _is_close(checks[joint])]
    thorough = replace(context, effects=context.effects.thorough(), notes=Notes())
    for joint, further in _all_checks(thorough, doubtful).items():
        checks[joint] = worst_of_each([*checks[joint], *further])
    results = [_result(context, joint, checks[joint]) for joint in checks]
    explain_gaps(context, list(checks), results)
    return results


def check_joints(context: Context, joints: Sequence[Joint]) -> list[ConnectionResult]:
    """A quick answer for the design: without the second look, and without the notes on what is missing."""
    return [_result(context, joint, checks) for joint, checks in _all_checks(context, joints).items()]


def _all_checks(context: Context, joints: Sequence[Joint]) -> dict[Joint, tuple[Check, ...]]:
    """Of the joints whose members were analysed, to first order and, where they sway, to second."""
    if not joints:
        return {}  # spares a copy of the forces for each lean
    context.effects.envelopes()  # of whole members, before any forces are asked for at single stations
    first_order = _checks(context, [joint for joint in joints if context.effects.analysed[joint.members].all()])
    checks = dict(first_order)
    for effects, affected in context.effects.to_second_order():
        swaying = [joint for joint in first_order if affected[joint.members].any()]
        for joint, leaning in _checks(replace(context, effects=effects, notes=Notes()), swaying).items():
            raised = raised_by_sway(topics.SECOND_ORDER, first_order[joint], leaning)
            checks[joint] = worst_of_each([*checks[joint], *raised])
    return checks


def _checks(context: Context, joints: Sequence[Joint]) -> dict[Joint, tuple[Check, ...]]:
    """A joint may get one check several times: for each load path, member or edge. The worst stands."""
    checks: dict[Joint, list[Check]] = {joint: [] for joint in joints}
    for rows, by_topic in _rows_and_checks(context, joints):
        for joint, *of_row in zip(rows, *by_topic, strict=True):
            checks[joint] += filter(None, of_row)
    return {joint: worst_of_each(checks[joint]) for joint in joints}


def _rows_and_checks(context: Context, joints: Sequence[Joint]) -> Iterator[tuple[list[Joint], Iterator[Verdicts]]]:
    runs_on = any(side and not side.outward for joint in joints if joint.group for side in (joint.own, joint.other))
    envelopes = context.effects.envelopes() if runs_on else {}
    gaps, uncarried = ContactGaps(context.frame), Uncarried(context)
    for start in range(0, len(joints), _JOINTS_AT_ONCE):
        some = joints[start : start + _JOINTS_AT_ONCE]
        for paths in load_paths(context.effects, some):
            yield paths.joints, _through_joint(paths, gaps, envelopes)
            uncarried.add(paths)
            if not lacks_timber(paths):
                record_remarks(context, paths)
        for paths in summed_laps(context.effects, some):
            yield paths.joints, _under_all_laps(paths, envelopes)
        yield from section_checks(context, some)
    uncarried.report()


def _through_joint(paths: LoadPaths, gaps: ContactGaps, envelopes: Mapping[int, Envelope]) -> Iterator[Verdicts]:
    """The checks on the force that passes from one member to the next."""
    detail, group, load = paths.detail, paths.group, paths.load
    spec, own = detail.spec, detail.own
    own_sides, other_sides = [joint.own for joint in paths.joints], [joint.other for joint in paths.joints]
    if spec.strap:
        load = pull_only(load, np.array([side.outward for side in own_sides], dtype=float)[:, None, None])
        yield from strap_checks(spec.strap, detail.code, load.force[X], load)
    if group:
        yield fasteners_in_shear(group, detail, load)
        own_shears, other_shears = greatest_shears(envelopes, own_sides), greatest_shears(envelopes, other_sides)
        yield from brittle_failures(group, detail, load, own_shears=own_shears, other_shears=other_shears)
        yield from layout_rules(group, load)
        yield from size_rules(group, len(paths.joints))
    if own and (spec.bearing or spec.dovetail):
        yield from contact_pressures(own, detail, load, own_gap=gaps.at(own_sides), other_gap=gaps.at(other_sides))
    if own and spec.screws and detail.base_grade:
        yield from holding_screws(spec.screws, own, detail.base_grade, detail, load)
    yield from gap_checks(paths)


def _under_all_laps(paths: LoadPaths, envelopes: Mapping[int, Envelope]) -> Iterator[Verdicts]:
    assert paths.group and paths.group.other
    shears = greatest_shears(envelopes, [joint.other for joint in paths.joints])
    return splitting_and_shear(paths.group, paths.group.other, paths.detail, paths.load, shears)


def _is_close(checks: Sequence[Check]) -> bool:
    varying = (check for check in checks if check.topic.varies_with_combination)
    return _NEAR_THE_LIMIT < max((check.utilisation for check in varying), default=0) <= 1


def _result(context: Context, joint: Joint, checks: tuple[Check, ...]) -> ConnectionResult:
    return ConnectionResult(
        name=joint.name,
        type_name=joint.detail.type_name,
        position=context.frame.nodes[joint.own.node].position,
        member_ids=tuple(dict.fromkeys(context.ids(joint.members))),
        checks=checks,
        figures=partial(joint_figures, joint),
    )
