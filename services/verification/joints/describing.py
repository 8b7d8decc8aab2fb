"""Turns a place and the brief's type into a joint, and refuses one that cannot be built."""

from collections.abc import Sequence
from dataclasses import replace
from typing import Any, NamedTuple

import numpy as np

from services.brief.members import MemberSettings
from services.brief.parameters import overrides_in
from services.brief.schema import Brief
from services.codes.grade_names import grade_named
from services.codes.timber import TimberParameters
from services.codes.timber_grades import TIMBER_GRADES, TimberGrade
from services.model.arrays import Floats
from services.model.elements import MaterialKind
from services.model.errors import InputError
from services.model.sections import Shape
from services.verification.joints.carpentry import check_fit
from services.verification.joints.detail import Clash, Detail, JoinedTimber, Y, Z
from services.verification.joints.fastener_group import FastenerGroup, fastener_group_of
from services.verification.joints.joint import Joint
from services.verification.joints.meetings import ROUND_OFF, JointSide, NodeSides


class JointPlace(NamedTuple):
    type_name: str
    own: JointSide
    other: JointSide | None
    carries_node: bool  # as in `Joint`


class Describer:
    def __init__(self, meetings: NodeSides, brief: Brief, settings: Sequence[MemberSettings]) -> None:
        self._members, self._brief, self._settings = meetings.frame.members, brief, settings
        self._meetings = meetings
        depths = np.array([member.z_axis for member in self._members])
        self._axes: Floats = np.stack([meetings.directions, np.cross(depths, meetings.directions), depths], axis=1)
        self._groups: dict[Detail, FastenerGroup | None] = {}
        self._codes: dict[tuple[str, MemberSettings], TimberParameters] = {}
        self._support_grades = {
            name: _support_grade(name, spec.support_grade) for name, spec in brief.connection_types.items()
        }

    def joint(self, place: JointPlace, peers: tuple[JointSide, ...]) -> Joint:
        axes = self._axes[place.own.member]
        if axes[Z, Z] < -ROUND_OFF:
            axes = axes * np.array([[1], [-1], [-1]])
        detail = self._detail(place, axes)
        between = " – ".join(self._label(side) for side in (place.own, place.other) if side)
        name = f"{place.type_name}: {between}"
        if detail not in self._groups:
            try:
                if detail.spec.is_lap and place.other is None:
                    raise Clash("its fasteners have no second member to cross; give them a plate")
                check_fit(detail)
                self._groups[detail] = fastener_group_of(detail)
            except Clash as clash:
                raise InputError(f"The joint {name} cannot be built: {clash}.") from None
        return Joint(
            name=name,
            detail=detail,
            group=self._groups[detail],
            own=place.own,
            other=place.other,
            peers=peers,
            carries_node=place.carries_node and not detail.spec.strap,
            position=self._meetings.position(place.own.ties[0]),
            axes=axes,
        )

    def _label(self, side: JointSide) -> str:
        member = self._members[side.member]
        return member.name or member.global_id

    def _detail(self, place: JointPlace, axes: Floats) -> Detail:
        spec = self._brief.connection_types[place.type_name]
        sides = [side for side in (place.own, place.other) if side]
        other = self._timber(place.other, axes) if place.other else None
        other_grade = self._grade(place.other) if place.other else None
        hinged_about = {axis for axis in (Y, Z) if self._is_hinged(place.own, axis)}
        if other and place.other and spec.is_lap:
            hinged_about |= {axis for axis in (Y, Z) if self._is_hinged(place.other, other.axis_along(axis))}
        detail = Detail(
            type_name=place.type_name,
            spec=spec,
            code=self._code(place.type_name, self._settings[place.own.member]),
            service_class=max(self._settings[side.member].options.service_class or 1 for side in sides),
            own=None if spec.strap else self._timber(place.own, axes),
            other=other,
            other_is_odd_timber=other is None and place.other is not None and self._is_timber(place.other),
            base_grade=other_grade or self._support_grades[place.type_name],
            up=tuple(_rounded(axes[:, Z])),
            hinged_about=frozenset(hinged_about),
        )
        return replace(detail, own=None) if detail.is_cut_sideways else detail

    def _code(self, type_name: str, settings: MemberSettings) -> TimberParameters:
        if (type_name, settings) not in self._codes:
            overrides = overrides_in(self._brief.connection_types[type_name].parameters)
            self._codes[type_name, settings] = settings.profile.overridden(overrides).timber
        return self._codes[type_name, settings]

    def _is_hinged(self, side: JointSide, about: int) -> bool:
        member, link = side.ties[0]
        return not self._members[member].links[link].stiffness[3 + about]

    def _is_timber(self, side: JointSide) -> bool:
        return self._members[side.member].material.kind is MaterialKind.TIMBER

    def _grade(self, side: JointSide) -> TimberGrade | None:
        return TIMBER_GRADES.get(self._members[side.member].material.grade or "")

    def _timber(self, side: JointSide, joint_axes: Floats) -> JoinedTimber | None:
        section, grade = self._members[side.member].section, self._grade(side)
        if grade is None or section.shape is not Shape.RECTANGLE:
            return None
        x, y, z = map(tuple, _rounded(self._axes[side.member] @ joint_axes.T))
        return JoinedTimber(
            grade=grade,
            b=section.b,
            h=section.h,
            pieces=section.pieces,
            outward=side.outward,
            overhang=round(side.overhang, 3),
            tail=round(side.tail, 3),
            axes=(x, y, z),
        )


def _support_grade(type_name: str, text: str | None) -> TimberGrade | None:
    if text is None:
        return None
    if grade := TIMBER_GRADES.get(grade_named(text).grade or ""):
        return grade
    raise InputError(f"The support_grade {text!r} of the joint type {type_name} is no timber; give one such as C24.")


def _rounded(values: Floats) -> Any:
    """So that round-off does not tell equal joints apart."""
    return (values.round(9) + 0.0).tolist()
