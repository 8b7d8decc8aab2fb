"""The section of a curve member, from its profile set or, in IFC2X3, from its profile properties."""

import math
from typing import NamedTuple

from ifc_adapters.analysis_view.lines import Line, to_local
from ifc_adapters.analysis_view.view import View
from ifc_adapters.entities import MALFORMED, Entity, is_entity, optional, reason_of, rows
from ifc_adapters.materials import profiles_in
from services.model.physical import Form
from services.model.sections import Section, rectangle
from services.model.text import Text
from services.model.vectors import minus

_STAND_IN = rectangle(100.0, 100.0)
_ALIGNED = math.cos(math.radians(10))
_ON_THE_CENTROID = (None, 5, 10)  # cardinal points; 5 is the centre of the bounding box


class MemberSection(NamedTuple):
    section: Section
    turn: float = 0.0  # about the member's x, from the file's axes to those of the section
    unfit: Text | None = None
    unknown: Text | None = None  # why `section` is only a stand-in


class MemberSections:
    def __init__(self, view: View) -> None:
        self._view = view
        self._materials = view.catalogue.materials
        self._associated: dict[int, tuple[Entity, Entity]] = {}
        self._by_definition: dict[int, tuple[MemberSection, bool]] = {}
        names = ("RelatedObjects", "RelatingProfileProperties", "ProfileOrientation")
        for _, owners, properties, orientation in rows(view.file, "IfcRelAssociatesProfileProperties", *names):
            if isinstance(owners, tuple) and is_entity(properties):
                profile = optional(properties, "ProfileDefinition")
                self._associated |= {owner.id(): (profile, orientation) for owner in owners if is_entity(owner)}

    def orientation_of(self, member: Entity) -> Entity:
        return self._associated.get(member.id(), (None, None))[1]

    def of(self, member: Entity, line: Line) -> MemberSection:
        definition = self._materials.definition_of(member)
        number = 0 if definition is None else definition.id()
        if number in self._by_definition:
            shape, is_offset = self._by_definition[number]
        else:
            shape = self._read(member, definition, line)
            is_offset = bool(number) and optional(definition, "CardinalPoint") not in _ON_THE_CENTROID
            if number and not shape.unknown and profiles_in(definition):
                self._by_definition[number] = shape, is_offset
        if is_offset:
            text = Text("Cardinal points are not applied: the centroid of each section lies on the member's edge.")
            self._view.notes.assume(text, [self._view.catalogue.global_id(member)])
        return shape

    def _read(self, member: Entity, definition: Entity, line: Line) -> MemberSection:
        try:
            stated = self._profiles_of(member)
            if not stated and (of_body := self._of_body(member, line)):
                return of_body
            stated = stated or next(filter(None, map(self._profiles_of, self._view.counterparts.of(member))), [])
            profiles = [self._view.catalogue.profiles.of(profile) for profile in stated]
        except MALFORMED as error:
            return MemberSection(_STAND_IN, unknown=reason_of(error))
        if not profiles:
            return MemberSection(_STAND_IN, unknown=Text("It has no profile."))
        unfit = None
        if definition is not None and definition.is_a() == "IfcMaterialProfileSetUsageTapering":
            unfit = Text("Tapered members are not verified: divide it into prismatic ones.")
        elif len(set(profiles)) > 1:
            unfit = Text("Its profile set has several profiles, of which the analysis uses the first: give it one.")
        return MemberSection(profiles[0].section, profiles[0].turn, unfit)

    def _of_body(self, member: Entity, line: Line) -> MemberSection | None:
        """The section of the building element, lying as it does there."""
        pieces = [
            piece for element in self._view.counterparts.of(member) for piece in self._view.bodies.pieces(element)
        ]
        if len(pieces) != 1 or pieces[0].form is not Form.PRISMATIC:
            return None
        piece = pieces[0]
        along = to_local(line.axes, minus(piece.end, piece.start))[0] / piece.length
        if abs(along) < _ALIGNED:
            return None
        text = Text("A curve member without a profile takes the section of its building element's body.")
        self._view.notes.assume(text, [self._view.catalogue.global_id(member)])
        _, y, z = to_local(line.axes, piece.z_axis)
        return MemberSection(piece.section, math.atan2(-y, z))

    def _profiles_of(self, owner: Entity) -> list[Entity]:
        profile = self._associated.get(owner.id(), (None, None))[0]
        return self._materials.profiles_of(owner) if profile is None else [profile]
