"""The checks on the members' own forces, where a joint weakens their section or takes a load from above."""

from collections.abc import Iterator, Sequence
from dataclasses import fields, replace
from itertools import product
from typing import NamedTuple

import numpy as np

from services.analysis.forces import Batch, Forces
from services.model.arrays import Floats, Ints
from services.model.checks import Verdicts
from services.model.grouping import grouped_by
from services.model.sections import Section
from services.verification.context import Context
from services.verification.joints.carpentry import notching_of
from services.verification.joints.contact import top_pressure
from services.verification.joints.detail import Z
from services.verification.joints.forces import JointForces, around_the_plane, joint_forces
from services.verification.joints.joint import Joint
from services.verification.joints.meetings import ROUND_OFF, Tie
from services.verification.joints.weakened import holed_section, notched_section

_TURNED_OVER = np.array([1, -1, -1, 1, -1, -1])  # signs of the six forces after half a turn about x
_CORNERS = np.array([(n, 0, 0, 0, y, z) for n, y, z in product((1, -1), repeat=3)])
_IN_PLANE = around_the_plane(16)
_SAME_PLACE_MM = 0.5


class _SectionAtJoint(NamedTuple):
    joint: Joint
    tie: Tie
    is_own: bool


def section_checks(context: Context, joints: Sequence[Joint]) -> Iterator[tuple[list[Joint], Iterator[Verdicts]]]:
    """Some joints at a time, with their checks."""
    sections = [section for joint in joints for section in _sections_at(joint)]
    for batch in context.effects.batches(sorted({section.tie.member for section in sections})):
        members = set(batch.members.tolist())
        yield from _in_batch(context, batch, [section for section in sections if section.tie.member in members])


def _sections_at(joint: Joint) -> Iterator[_SectionAtJoint]:
    spec = joint.detail.spec
    has_top = any(bearing.face == "top" for bearing in spec.bearing)
    if joint.detail.own and (joint.group or spec.notch or spec.dovetail or has_top):
        yield from (_SectionAtJoint(joint, tie, is_own=True) for tie in joint.own.ties)
    if joint.group and joint.other and spec.is_lap:
        yield from (_SectionAtJoint(joint, tie, is_own=False) for tie in joint.other.ties)


def _in_batch(
    context: Context, batch: Batch, sections: list[_SectionAtJoint]
) -> Iterator[tuple[list[Joint], Iterator[Verdicts]]]:
    forces = _forces_beside(context, batch, [section.tie for section in sections])
    alike = grouped_by(range(len(sections)), lambda row: (sections[row].joint.detail, sections[row].is_own))
    for (detail, is_own), rows in alike.items():
        joints = [sections[row].joint for row in rows]
        upside_down = context.effects.mesh.axes[[sections[row].tie.member for row in rows], Z, Z] < -ROUND_OFF
        signs = np.where(upside_down, _TURNED_OVER[:, None], 1)[..., None, None]
        load = joint_forces(
            forces, np.array(rows), detail, x=np.array([joint.position for joint in joints]), signs=signs
        )
        yield joints, _checks(joints[0], load, is_own=is_own)


def _checks(joint: Joint, forces: JointForces, *, is_own: bool) -> Iterator[Verdicts]:
    detail = joint.detail
    timber = detail.own if is_own else detail.other
    assert timber
    if group := joint.group:
        ply = next(ply for ply in group.plies if ply.is_own == is_own)
        yield from holed_section(group, ply, timber, detail, forces)
    if is_own and (notching := notching_of(detail, timber)):
        yield from notched_section(notching, timber, detail, forces)
    if is_own and timber.outward:
        yield from top_pressure(timber, detail, _acting_on_end(forces, timber.outward))


def _acting_on_end(internal: JointForces, outward: int) -> JointForces:
    """From the internal forces at a member's end to the link's force, with the loads that stand on that end."""
    signs = outward * np.array([1, -1, -1])[:, None, None, None]
    return replace(internal, force=internal.force * signs)


def _forces_beside(context: Context, batch: Batch, ties: Sequence[Tie]) -> Forces:
    """The internal forces just before and just after each link, which lies on a member of the batch."""
    members = context.frame.members
    row_of = {member: row for row, member in enumerate(batch.members.tolist())}
    rows = np.array([row_of[tie.member] for tie in ties])
    positions = np.array([members[tie.member].links[tie.link].position for tie in ties])
    distance = np.abs(batch.x[rows] - positions[:, None])
    near = distance <= distance.min(axis=1, keepdims=True) + _SAME_PLACE_MM
    first, last = near.argmax(axis=1), near.shape[1] - 1 - near[:, ::-1].argmax(axis=1)
    directions = _directions([members[tie.member].section for tie in ties])
    return context.effects.forces(_at_stations(batch, rows, np.column_stack([first, last])), directions=directions)


def _at_stations(batch: Batch, rows: Ints, stations: Ints) -> Batch:
    arrays = {field.name: getattr(batch, field.name)[rows] for field in fields(Batch)}
    members = arrays.pop("members")
    return Batch(members=members, **{name: np.take_along_axis(array, stations, 1) for name, array in arrays.items()})


def _directions(sections: Sequence[Section]) -> Floats:
    """Those of the stresses at the corners, and of a force at any angle in the plane of the depth."""
    weights = np.array([(section.h / 6, 0, 0, 0, 1, section.h / section.b) for section in sections])
    in_plane = np.broadcast_to(_IN_PLANE, (len(sections), *_IN_PLANE.shape))
    return np.concatenate([weights[:, None] * _CORNERS, in_plane], axis=1)
