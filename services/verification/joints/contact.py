"""Pressure on the faces of a joint, in the selected member and in the timber that it presses on."""

import math
from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from services.brief.connections import SEAT_FACES, Bearing
from services.codes.timber_grades import TimberGrade
from services.model.arrays import Floats, Values
from services.model.checks import Topic, Verdicts
from services.model.worksheet import Worksheet
from services.timber import bearing
from services.verification.joints import topics
from services.verification.joints.carpentry import contact_faces, contact_size, face_normal
from services.verification.joints.detail import Detail, JoinedTimber, X, Y
from services.verification.joints.forces import JointForces

_ACROSS_GRAIN = math.radians(80)  # from this angle on, any face presses as a seat does


@dataclass(frozen=True, kw_only=True)
class _Contact:
    """A face as one of the two timbers feels it."""

    grade: TimberGrade
    angle: float  # between pressure and grain
    width: float
    length: float  # along the grain
    spread: Values = 0.0
    k_c_90: Values = 1.0


def top_pressure(own: JoinedTimber, detail: Detail, load: JointForces) -> Iterator[Verdicts]:
    """For what comes down on a member's end without passing through its link, as a load on the apex of a truss."""
    for face in (face for face in detail.spec.bearing if face.face == "top"):
        normal = face_normal(face.face, detail, own)
        contact = _contact_in(own, face, normal, width=face.width_mm or own.width, length=face.length_mm, gap=0.0)
        yield _pressure_check(
            topics.BEARING_BY_FACE[face.face], contact, detail, np.maximum(load.towards(normal), 0), load
        )


def contact_pressures(
    own: JoinedTimber, detail: Detail, load: JointForces, *, own_gap: Floats, other_gap: Floats
) -> Iterator[Verdicts]:
    """The gaps run from each joint to the next concentrated force along the two members."""
    for face in contact_faces(detail):
        normal, (width, length) = face_normal(face.face, detail, own), contact_size(face, detail, own)
        force = np.maximum(load.towards(normal), 0)
        contact = _contact_in(own, face, normal, width=width, length=length, gap=own_gap)
        yield _pressure_check(topics.BEARING_BY_FACE[face.face], contact, detail, force, load)
        if other := detail.other:
            # Where the two cross, the contact's width is what runs along the other's grain.
            across, along = (length, width) if abs(other.axes[X][Y]) > math.sqrt(0.5) else (width, length)
            contact = _contact_in(other, face, normal, width=across, length=along, gap=other_gap)
            yield _pressure_check(topics.BEARING_BASE, contact, detail, force, load)
        elif detail.base_grade and face.face in (*SEAT_FACES, "end"):
            contact = _Contact(
                grade=detail.base_grade, angle=math.pi / 2, width=width, length=length, k_c_90=face.k_c_90 or 1.0
            )
            yield _pressure_check(topics.BEARING_BASE, contact, detail, force, load)


def _contact_in(
    timber: JoinedTimber, face: Bearing, normal: Floats, *, width: float, length: float, gap: Values
) -> _Contact:
    angle = timber.angle_to_grain(normal)
    clear = gap - length
    lengthwise = face.face in SEAT_FACES or angle > _ACROSS_GRAIN
    spread: Values = 0.0
    if face.spread and lengthwise:
        beyond = timber.overhang - length / 2 if timber.outward else math.inf
        spread = bearing.spread_length(length=length, ends=(beyond, math.inf), clear=clear) * math.sin(angle)
    by_code = bearing.support_factor(timber.grade, length=length, h=timber.h, clear=clear) if lengthwise else 1.0
    return _Contact(
        grade=timber.grade, angle=angle, width=width, length=length, spread=spread, k_c_90=face.k_c_90 or by_code
    )


def _pressure_check(topic: Topic, contact: _Contact, detail: Detail, force: Floats, load: JointForces) -> Verdicts:
    sheet = Worksheet()
    stress = bearing.contact_stress(
        sheet, force=force, width=contact.width, length=contact.length, spread=contact.spread
    )
    strength = bearing.strength_at_angle(
        sheet,
        contact.grade,
        angle=contact.angle,
        k_c_90=contact.k_c_90,
        k_mod=sheet.given("k_mod", load.k_mod),
        gamma_m=sheet.given("γ_M", detail.code.material_factor(contact.grade)),
    )
    return sheet.govern(topic, demand=stress, resistance=strength, cases=load)
