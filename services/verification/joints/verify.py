"""Verifies the joints that the brief describes, all those of one detail together."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping, Sequence
from functools import partial

import numpy as np

from services.model.checks import Check, Verdicts
from services.model.results import ConnectionResult, Envelope, worst_of_each
from services.verification.context import Context, Findings
from services.verification.joints import scope
from services.verification.joints.around_fasteners import brittle_failures, net_section
from services.verification.joints.carpentry import cut_of
from services.verification.joints.contact import contact_pressures, top_pressure
from services.verification.joints.detail import Detail
from services.verification.joints.fastener_rules import layout_rules, size_rules
from services.verification.joints.fastener_shear import fasteners_in_shear
from services.verification.joints.figures import joint_figures
from services.verification.joints.holding_down import holding_screws
from services.verification.joints.joint import Joint
from services.verification.joints.loading import (
    Loading,
    entering,
    greatest_shears,
    loading_of,
    section_forces,
)
from services.verification.joints.meetings import Tie
from services.verification.joints.neighbours import ContactGaps
from services.verification.joints.paths import LoadPaths, load_paths
from services.verification.joints.straps import pull_only, strap_checks
from services.verification.joints.uncarried import Uncarried
from services.verification.joints.undescribed import list_undescribed
from services.verification.joints.weakened import notched_section

_ROWS_AT_ONCE = 500  # joints whose fasteners and combinations are held in one array
_TURNED_OVER = np.array([1, -1, -1, 1, -1, -1])


class _Gathered:
    """The checks of each joint. Several may share an id: one for each load path, member or edge."""

    def __init__(self) -> None:
        self.of: dict[Joint, list[Check]] = defaultdict(list)

    def add(self, joints: Sequence[Joint], by_topic: Iterable[Verdicts]) -> None:
        for verdicts in by_topic:
            for joint, check in zip(joints, verdicts, strict=True):
                if check:
                    self.of[joint].append(check)


def verify_joints(context: Context, joints: Sequence[Joint]) -> list[ConnectionResult]:
    list_undescribed(context, joints)
    return check_joints(context, joints)


def check_joints(context: Context, joints: Sequence[Joint]) -> list[ConnectionResult]:
    envelopes = context.effects.envelopes()  # of whole members, before any is asked for at single stations
    analysed = [joint for joint in joints if context.effects.analysed[joint.members].all()]
    found, gaps, uncarried = _Gathered(), ContactGaps(context.frame), Uncarried(context)
    for start in range(0, len(analysed), _ROWS_AT_ONCE):
        some = analysed[start : start + _ROWS_AT_ONCE]
        for paths in load_paths(context, some):
            found.add(paths.joints, _through_joint(paths, gaps, envelopes))
            found.add(paths.joints, scope.report(context, paths))
            uncarried.add(paths)
        _in_members(context, some, found)
    results = [_result(context, joint, worst_of_each(found.of[joint])) for joint in analysed]
    uncarried.report()
    scope.explain_gaps(context, analysed, results)
    return results


def verify_straps(context: Context, joints: Sequence[Joint]) -> dict[int, Findings]:
    """Of the members that a joint type makes into straps, along their whole length."""
    details = {tie.member: joint.detail for joint in joints if joint.detail.spec.strap for tie in joint.own.ties}
    by_type: dict[tuple[object, ...], list[int]] = {}
    for member, detail in details.items():
        if context.effects.analysed[member]:
            by_type.setdefault((detail.type_name, detail.code), []).append(member)
    findings = {}
    for members in by_type.values():
        detail = details[members[0]]
        assert detail.spec.strap
        for batch in context.effects.batches(members):
            forces = context.effects.forces(batch)
            by_topic = strap_checks(detail.spec.strap, detail.code, np.maximum(forces.n, 0), forces)
            for member, checks in zip(batch.members.tolist(), zip(*by_topic, strict=True), strict=True):
                findings[member] = Findings(checks=tuple(filter(None, checks)))
    return findings


def _through_joint(paths: LoadPaths, gaps: ContactGaps, envelopes: Mapping[int, Envelope]) -> Iterator[Verdicts]:
    """The checks on the force that passes from one member to the next."""
    detail, lap, load = paths.detail, paths.joints[0].lap, paths.load
    spec, own = detail.spec, detail.own
    if spec.strap:
        load = pull_only(load, np.array([joint.own.outward for joint in paths.joints], dtype=float)[:, None, None])
        yield from strap_checks(spec.strap, detail.code, load.force[0], load)
    if lap:
        yield fasteners_in_shear(lap, detail, load)
        sides = [joint.own for joint in paths.joints], [joint.other for joint in paths.joints]
        shears = greatest_shears(envelopes, sides[0]), greatest_shears(envelopes, sides[1])
        yield from brittle_failures(lap, detail, load, shears)
        yield from layout_rules(lap, load)
        yield from size_rules(lap, len(paths.joints))
    if own and (spec.bearing or spec.dovetail):
        yield from contact_pressures(own, detail, load, gaps.around(paths.joints))
    if own and spec.screws and detail.base_grade:
        yield from holding_screws(spec.screws, own, detail.base_grade, detail, load)


def _in_members(context: Context, joints: Sequence[Joint], found: _Gathered) -> None:
    """The checks on the members' own forces, where a joint weakens their section or takes a load from above."""
    wanted = [(joint, tie, is_own) for joint in joints for tie, is_own in _sections_at(joint)]
    if not wanted:
        return
    for chosen, forces in section_forces(context, [tie for _, tie, _ in wanted]):
        groups: dict[tuple[Detail, bool], list[int]] = {}
        for row, index in enumerate(chosen.tolist()):
            groups.setdefault((wanted[index][0].detail, wanted[index][2]), []).append(row)
        for (detail, is_own), rows in groups.items():
            own_joints, ties, _ = zip(*(wanted[index] for index in chosen[rows]), strict=True)
            over = context.effects.mesh.axes[[tie.member for tie in ties], 2, 2] < -1e-6
            signs = np.where(over, _TURNED_OVER[:, None], 1)[..., None, None]
            x = np.array([joint.position for joint in own_joints])
            load = loading_of(forces, np.array(rows), detail, x, signs)
            found.add(own_joints, _section_checks(own_joints[0], is_own, load))


def _sections_at(joint: Joint) -> Iterator[tuple[Tie, bool]]:
    spec = joint.detail.spec
    has_top = any(bearing.face == "top" for bearing in spec.bearing)
    if joint.detail.own and (joint.lap or spec.notch or spec.dovetail or has_top):
        yield from ((tie, True) for tie in joint.own.ties)
    if joint.lap and joint.other and spec.is_lap:
        yield from ((tie, False) for tie in joint.other.ties)


def _section_checks(joint: Joint, is_own: bool, forces: Loading) -> Iterator[Verdicts]:
    detail = joint.detail
    part = detail.own if is_own else detail.other
    assert part
    if lap := joint.lap:
        yield from net_section(lap, next(ply for ply in lap.plies if ply.is_own == is_own), part, detail, forces)
    if is_own and (cut := cut_of(detail, part)):
        yield from notched_section(cut, part, detail, forces)
    if is_own and part.outward:
        yield from top_pressure(part, detail, entering(forces, part.outward))


def _result(context: Context, joint: Joint, checks: tuple[Check, ...]) -> ConnectionResult:
    members = context.frame.members
    return ConnectionResult(
        name=joint.name,
        type_name=joint.detail.type_name,
        position=context.frame.nodes[joint.own.node].position,
        member_ids=tuple(dict.fromkeys(members[index].global_id for index in joint.members)),
        checks=checks,
        figures=partial(joint_figures, joint),
    )
