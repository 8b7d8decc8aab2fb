"""Lists the timber members' joints that the brief does not describe, with the forces to design them for."""

from collections.abc import Sequence

import numpy as np

from services.model.elements import MaterialKind
from services.model.grouping import grouped_by
from services.model.text import Text
from services.model.units import METRE
from services.verification.context import Context
from services.verification.joints.joint import Joint
from services.verification.joints.meetings import JointSide, NodeSides
from services.verification.joints.uncarried import forces_text

_MOST_LISTED = 60  # places; with more, members of one section share a line
_MOST_SECTIONS = 30
_LYING = 0.5  # vertical share of the depth's direction that tells a beam from a post


def list_undescribed(context: Context, joints: Sequence[Joint]) -> None:
    members, analysed = context.frame.members, context.effects.analysed.tolist()
    timber = [
        index for index, member in enumerate(members) if analysed[index] and member.material.kind is MaterialKind.TIMBER
    ]
    if not timber:
        return
    meetings = NodeSides(context.frame)
    described = {joint.own for joint in joints} | {joint.other for joint in joints if _covers_other(joint)}
    touched = {member for joint in joints for member in joint.members}

    def open_places(member: int) -> list[JointSide]:
        return [side for side in meetings.along(member) if side not in described and _is_held_there(meetings, side)]

    places: dict[JointSide, None] = {}
    for member in timber:
        places |= dict.fromkeys(open_places(member))
        if len(places) > _MOST_LISTED:
            _list_by_section(context, [index for index in timber if index not in touched or open_places(index)])
            return
    if places:
        _list_each(context, meetings, list(places))


def _covers_other(joint: Joint) -> bool:
    """A lap is the joint of both its members, and a seat that of the post under it."""
    return joint.detail.spec.is_lap or (joint.carries_node and not joint.detail.spec.fasteners)


def _is_held_there(meetings: NodeSides, side: JointSide) -> bool:
    """Where a member runs on past the ends of others, the joints are theirs, unless it rests on one of them."""
    if side.outward or meetings.is_support(side.node):
        return True
    others = [other for other in meetings.at(side.node) if other != side]
    return any(not other.outward or meetings.is_post_under(other) for other in others)


def _list_each(context: Context, meetings: NodeSides, places: list[JointSide]) -> None:
    effects, members = context.effects, context.frame.members
    forces = effects.link_forces(
        [[[(tie.member, tie.link, 1.0) for tie in side.ties]] for side in places],
        effects.mesh.axes[[side.member for side in places]],
        directions=np.zeros((0, 6)),
    )
    for side, most in zip(places, np.abs(forces.values).max(axis=(2, 3)).T, strict=True):
        member = members[side.member]
        if np.isnan(most).any():
            _list_by_section(context, [side.member])
            continue
        text = Text(
            "A joint that the brief does not describe, {position:.2f} m from the member's start. "
            "It must carry up to {forces}.",
            position=round(meetings.position(side.ties[0]) / METRE, 2),
            forces=forces_text(most),
        )
        context.notes.not_verified(text, [member.global_id])


def _list_by_section(context: Context, indices: list[int]) -> None:
    members, envelopes = context.frame.members, context.effects.envelopes()

    def likeness(index: int) -> tuple[float, float, bool]:
        member = members[index]
        return member.section.b, member.section.h, abs(member.z_axis[2]) < _LYING

    ranked = sorted(grouped_by(indices, likeness).values(), key=len, reverse=True)
    rest = [index for group in ranked[_MOST_SECTIONS:] for index in group]
    for group in filter(None, [*ranked[:_MOST_SECTIONS], rest]):
        extremes = np.concatenate([np.r_[envelopes[index].least, envelopes[index].greatest] for index in group])
        text = Text(
            "Joints that the brief does not describe. Their members carry up to {forces}.",
            forces=forces_text(np.abs(extremes).max(axis=0)),
        )
        context.notes.not_verified(text, context.ids(group))
