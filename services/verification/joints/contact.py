"""Pressure on the faces of a joint, in the selected member and in the timber that it presses on."""

import math
from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from services.brief.connections import Bearing
from services.codes.timber_grades import TimberGrade
from services.model.arrays import Floats, Values
from services.model.checks import Topic, Verdicts, Worksheet
from services.model.text import Text
from services.timber import bearing
from services.verification.joints.carpentry import contact_size, face_normal, faces
from services.verification.joints.detail import Detail, Part
from services.verification.joints.loading import Loading

_CLAUSE = "EN 1995-1-1 6.1.5, 6.2.2"
SEAT = Topic("connection.bearing", Text("Bearing on the seat"), _CLAUSE, "MPa")
_TOPICS = {
    "seat": SEAT,
    "underside": SEAT,
    "top": Topic("connection.bearing_top", Text("Bearing on the top face"), _CLAUSE, "MPa"),
    "plumb": Topic("connection.bearing_plumb", Text("Bearing on the plumb face"), _CLAUSE, "MPa"),
    "end": Topic("connection.bearing_end", Text("Bearing on the end face"), _CLAUSE, "MPa"),
}
BASE = Topic("connection.bearing_base", Text("Bearing in the supporting timber"), _CLAUSE, "MPa")


class Neighbours(NamedTuple):
    """From each joint to the next concentrated force along a member, as [joints, 1, 1]."""

    own: Floats
    other: Floats


class _Pressed(NamedTuple):
    grade: TimberGrade
    angle: float
    width: float
    length: float  # along the grain
    spread: Values = 0.0
    k_c_90: Values = 1.0


def top_pressure(own: Part, detail: Detail, load: Loading) -> Iterator[Verdicts]:
    """For what comes down on a member's end without passing through its link, as a load on the apex of a truss."""
    for face in (face for face in detail.spec.bearing if face.face == "top"):
        normal = face_normal(face.face, detail, own)
        pressed = _in_member(own, face, normal, width=face.width_mm or own.width, length=face.length_mm, gap=0.0)
        yield _pressure(_TOPICS[face.face], pressed, detail, np.maximum(load.towards(normal), 0), load)


def contact_pressures(own: Part, detail: Detail, load: Loading, neighbours: Neighbours) -> Iterator[Verdicts]:
    for face in faces(detail):
        normal, (width, length) = face_normal(face.face, detail, own), contact_size(face, detail, own)
        force = np.maximum(load.towards(normal), 0)
        pressed = _in_member(own, face, normal, width=width, length=length, gap=neighbours.own)
        yield _pressure(_TOPICS[face.face], pressed, detail, force, load)
        if other := detail.other:
            # Where the two cross, the contact's width is what runs along the other's grain.
            across, along = (length, width) if abs(other.axes[0][1]) > math.sqrt(0.5) else (width, length)
            pressed = _in_member(other, face, normal, width=across, length=along, gap=neighbours.other)
            yield _pressure(BASE, pressed, detail, force, load)
        elif detail.base_grade and face.face in ("seat", "underside", "end"):
            pressed = _Pressed(detail.base_grade, math.pi / 2, width, length, k_c_90=face.k_c_90 or 1.0)
            yield _pressure(BASE, pressed, detail, force, load)


def _in_member(part: Part, face: Bearing, normal: Floats, *, width: float, length: float, gap: Values) -> _Pressed:
    angle = math.acos(min(abs(float(normal @ np.array(part.axes[0]))), 1.0))
    clear, lengthwise = gap - length, face.face in ("seat", "underside") or angle > math.radians(80)
    spread: Values = 0.0
    if face.spread and lengthwise:
        beyond = part.overhang - length / 2 if part.outward else math.inf
        spread = bearing.spread_length(length=length, ends=(beyond, math.inf), clear=clear) * math.sin(angle)
    by_code = bearing.support_factor(part.grade, length=length, h=part.h, clear=clear) if lengthwise else 1.0
    return _Pressed(part.grade, angle, width, length, spread, face.k_c_90 or by_code)


def _pressure(topic: Topic, pressed: _Pressed, detail: Detail, force: Floats, load: Loading) -> Verdicts:
    sheet = Worksheet()
    stress = bearing.contact_stress(
        sheet, force=force, width=pressed.width, length=pressed.length, spread=pressed.spread
    )
    strength = bearing.strength_at_angle(
        sheet,
        pressed.grade,
        angle=pressed.angle,
        k_c_90=pressed.k_c_90,
        k_mod=sheet.given("k_mod", load.k_mod),
        gamma_m=sheet.given("γ_M", detail.code.material_factor(pressed.grade)),
    )
    return sheet.govern(topic, demand=stress, resistance=strength, cases=load)
