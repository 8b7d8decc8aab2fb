"""The springs that a joint puts into the frame, EN 1995-1-1 7.1."""

import math
from collections.abc import Sequence
from dataclasses import replace
from typing import NamedTuple

from services.brief.connections import Strap
from services.model.checks import Worksheet
from services.model.frame import Frame, Link, Member
from services.model.notes import Notes
from services.model.sections import rectangle
from services.model.text import Text
from services.timber.fasteners import slip_modulus
from services.timber.groups import polar_moment
from services.verification.joints.joint import Joint
from services.verification.joints.lap import Lap
from services.verification.joints.meetings import Tie

_ABOUT_Y = 4  # index in a link's stiffness; the rotation about z follows it


class Springs(NamedTuple):
    sliding: float  # N/mm
    turning: float  # Nmm/rad


def service_springs(sheet: Worksheet, lap: Lap) -> Springs:
    rho_mean = math.sqrt(lap.plies[0].grade.rho_mean * lap.plies[-1].grade.rho_mean)
    k_ser = slip_modulus(sheet, lap.spec, rho_mean=rho_mean) * lap.planes
    sheet.given("n", lap.spec.number)
    sheet.given("n_p", lap.planes)
    sliding = sheet.step("K_t,ser", "{n_p} · {n} · {K_ser}", lap.spec.number * k_ser, "N/mm")
    if not lap.carries_moment:
        return Springs(sliding, 0.0)
    polar = sheet.given("Σr²", polar_moment(lap.own.points), "mm²")
    return Springs(sliding, sheet.step("K_φ,ser", "{n_p} · {K_ser} · {Σr²}", k_ser * polar, "kNm/rad"))


def with_springs(frame: Frame, joints: Sequence[Joint], notes: Notes) -> Frame:
    """The frame as its joints make it. A translation that the model leaves free stays free."""
    members = list(frame.members)
    for joint in joints:
        spec, tie = joint.detail.spec, joint.own.ties[0]
        ids = [members[tie.member].global_id]
        if spec.strap:
            for piece in joint.own.ties:
                members[piece.member] = _as_strap(members[piece.member], spec.strap)
        if len(joint.own.ties) > 1:
            if joint.lap and joint.lap.spec.slip != "none":
                notes.assume(Text("Joint slip is left out where a line is cut into two members at the joint."), ids)
        elif joint.lap and joint.lap.spec.slip != "none":
            _insert_fasteners(members, joint, joint.lap)
        elif not spec.fasteners and (spec.seat or spec.dovetail) and not joint.detail.hinged[0]:
            notes.assume(Text("A member that only rests on a seat is hinged there."), ids)
            _set_springs(members, tie, {_ABOUT_Y: 0.0})
    return replace(frame, members=tuple(members))


def _as_strap(member: Member, strap: Strap) -> Member:
    sides = (strap.width_mm, strap.thickness_mm)
    b, h = sides if member.section.b >= member.section.h else sides[::-1]
    return replace(member, section=rectangle(b, h), tension_only=True)


def _insert_fasteners(members: list[Member], joint: Joint, lap: Lap) -> None:
    tie, springs = joint.own.ties[0], service_springs(Worksheet(), lap)
    sliding, turning = [0], {}
    if not joint.detail.spec.strap:
        sliding.append(1 if lap.flat else 2)
        turning[_ABOUT_Y + lap.flat] = springs.turning
    held = [axis for axis in sliding if _link(members, tie).stiffness[axis] and lap.spec.slip == "all"]
    _set_springs(members, tie, dict.fromkeys(held, springs.sliding) | turning, slips=True)
    if lap.carries_moment and joint.other and (other := joint.detail.other) and joint.detail.spec.is_lap:
        # The group is the only spring between the two: a hinge in the other member would take its moment away.
        about = 3 + other.axis_along(1 + lap.flat)
        if not _link(members, joint.other.ties[0]).stiffness[about]:
            _set_springs(members, joint.other.ties[0], {about: math.inf})


def _link(members: Sequence[Member], tie: Tie) -> Link:
    return members[tie.member].links[tie.link]


def _set_springs(members: list[Member], tie: Tie, springs: dict[int, float], *, slips: bool = False) -> None:
    link, links = _link(members, tie), list(members[tie.member].links)
    x, y, z, twist, about_y, about_z = (springs.get(axis, value) for axis, value in enumerate(link.stiffness))
    links[tie.link] = replace(link, stiffness=(x, y, z, twist, about_y, about_z), slips=link.slips or slips)
    members[tie.member] = replace(members[tie.member], links=tuple(links))
