"""The springs that a joint puts into the frame, EN 1995-1-1 7.1."""

import math
from collections.abc import Sequence
from dataclasses import replace
from typing import NamedTuple

from services.brief.connections import Strap
from services.model.frame import Frame, Link, Member
from services.model.notes import Notes
from services.model.sections import rectangle
from services.model.text import Text
from services.model.worksheet import Worksheet
from services.timber.fasteners import slip_modulus
from services.timber.groups import polar_moment
from services.verification.joints.detail import X, Y
from services.verification.joints.fastener_group import FastenerGroup
from services.verification.joints.joint import Joint
from services.verification.joints.meetings import Tie

_ABOUT = 3  # in a link's stiffness, from the translation along an axis to the rotation about it


class GroupStiffness(NamedTuple):
    sliding: float  # N/mm
    turning: float  # Nmm/rad


def service_springs(sheet: Worksheet, group: FastenerGroup) -> GroupStiffness:
    rho_mean = math.sqrt(group.plies[0].grade.rho_mean * group.plies[-1].grade.rho_mean)
    k_ser = slip_modulus(sheet, group.spec, rho_mean=rho_mean) * group.planes
    sheet.given("n", group.spec.number)
    sheet.given("n_p", group.planes)
    sliding = sheet.step("K_t,ser", "{n_p} · {n} · {K_ser}", group.spec.number * k_ser, "N/mm")
    if not group.carries_moment:
        return GroupStiffness(sliding, 0.0)
    polar = sheet.given("Σr²", polar_moment(group.own.points), "mm²")
    return GroupStiffness(sliding, sheet.step("K_φ,ser", "{n_p} · {K_ser} · {Σr²}", k_ser * polar, "kNm/rad"))


def with_springs(frame: Frame, joints: Sequence[Joint], notes: Notes) -> Frame:
    """The frame as its joints make it. A translation that the model leaves free stays free."""
    members = list(frame.members)
    for joint in joints:
        spec, tie = joint.detail.spec, joint.own.ties[0]
        ids = [members[tie.member].global_id]
        if spec.strap:
            for member in joint.own.members:
                members[member] = _as_strap(members[member], spec.strap)
        if len(joint.own.ties) > 1:
            if joint.group and joint.group.spec.slip != "none":
                notes.assume(Text("Joint slip is left out where a line is cut into two members at the joint."), ids)
        elif joint.group and joint.group.spec.slip != "none":
            _insert_fasteners(members, joint, joint.group)
        elif not spec.fasteners and (spec.seat or spec.dovetail) and Y not in joint.detail.hinged_about:
            notes.assume(Text("A member that only rests on a seat is hinged there."), ids)
            _set_springs(members, tie, {_ABOUT + Y: 0.0})
    return replace(frame, members=tuple(members))


def _as_strap(member: Member, strap: Strap) -> Member:
    sides = (strap.width_mm, strap.thickness_mm)
    b, h = sides if member.section.b >= member.section.h else sides[::-1]
    return replace(member, section=rectangle(b, h), tension_only=True)


def _insert_fasteners(members: list[Member], joint: Joint, group: FastenerGroup) -> None:
    tie, springs = joint.own.ties[0], service_springs(Worksheet(), group)
    sliding, turning = [X], {}
    if not joint.detail.spec.strap:
        sliding.append(group.across_axis)
        turning[_ABOUT + group.normal_axis] = springs.turning
    held = [axis for axis in sliding if _link(members, tie).stiffness[axis] and group.spec.slip == "all"]
    _set_springs(members, tie, dict.fromkeys(held, springs.sliding) | turning, slips=True)
    if group.carries_moment and joint.other and (other := joint.detail.other) and joint.detail.spec.is_lap:
        # The group is the only spring between the two: a hinge in the other member would take its moment away.
        about = _ABOUT + other.axis_along(group.normal_axis)
        if not _link(members, joint.other.ties[0]).stiffness[about]:
            _set_springs(members, joint.other.ties[0], {about: math.inf})


def _link(members: Sequence[Member], tie: Tie) -> Link:
    return members[tie.member].links[tie.link]


def _set_springs(members: list[Member], tie: Tie, springs: dict[int, float], *, slips: bool = False) -> None:
    link, links = _link(members, tie), list(members[tie.member].links)
    x, y, z, twist, about_y, about_z = (springs.get(axis, value) for axis, value in enumerate(link.stiffness))
    links[tie.link] = replace(link, stiffness=(x, y, z, twist, about_y, about_z), slips=link.slips or slips)
    members[tie.member] = replace(members[tie.member], links=tuple(links))
