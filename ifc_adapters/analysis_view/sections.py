"""The section of a curve member, from its profile set or, in IFC2X3, from its profile properties."""

import math
from typing import NamedTuple

from ifc_adapters.analysis_view.lines import Line, to_local
from ifc_adapters.analysis_view.view import View
from ifc_adapters.entities import MALFORMED, Entity, entities_in, is_entity, optional, reason_of, rows
from ifc_adapters.materials import profiles_in
from ifc_adapters.profiles import PlacedSection
from services.model.physical import Form
from services.model.sections import Section, rectangle
from services.model.text import Text
from services.model.vectors import minus

_STAND_IN = rectangle(100.0, 100.0)
_ALONG_THE_BODY = math.cos(math.radians(10))


class MemberSection(NamedTuple):
    section: Section
    turn: float = 0.0  # about the member's x, from the file's axes to those of the section
    unfit: Text | None = None
    unknown: Text | None = None  # why `section` is only a stand-in


class MemberSections:
    def __init__(self, view: View) -> None:
        self._view = view
        self._materials = view.catalogue.materials
        self._by_profile_set: dict[int, MemberSection] = {}
        self._profiles_2x3: dict[int, Entity] = {}
        self._orientations_2x3: dict[int, Entity] = {}
        names = ("RelatedObjects", "RelatingProfileProperties", "ProfileOrientation")
        for _, owners, properties, orientation in rows(view.file, "IfcRelAssociatesProfileProperties", *names):
            for owner in entities_in(owners) if is_entity(properties) else ():
                self._profiles_2x3[owner.id()] = optional(properties, "ProfileDefinition")
                self._orientations_2x3[owner.id()] = orientation

    def orientation_of(self, member: Entity) -> Entity:
        return self._orientations_2x3.get(member.id())

    def of(self, member: Entity, line: Line) -> MemberSection:
        definition = self._materials.definition_of(member)
        if definition is None:
            return self._read(member, line)
        if known := self._by_profile_set.get(definition.id()):
            return known
        section = self._read(member, line)
        if not section.unknown and profiles_in(definition):
            self._by_profile_set[definition.id()] = section
        return section

    def _read(self, member: Entity, line: Line) -> MemberSection:
        """From the member itself, else from the body of its building element, else from that element's profile."""
        try:
            section = self._stated_for(member) or self._of_body(member, line)
            section = section or next(filter(None, map(self._stated_for, self._view.counterparts.of(member))), None)
        except MALFORMED as error:
            return MemberSection(_STAND_IN, unknown=reason_of(error))
        return section or MemberSection(_STAND_IN, unknown=Text("It has no profile."))

    def _stated_for(self, owner: Entity) -> MemberSection | None:
        associated = self._profiles_2x3.get(owner.id())
        stated = self._materials.profiles_of(owner) if associated is None else [associated]
        profiles = [self._view.catalogue.profiles.of(profile) for profile in stated]
        if not profiles:
            return None
        definition, unfit = self._materials.definition_of(owner), None
        if definition is not None and self._tapers(definition, profiles):
            unfit = Text("Tapered members are not verified: divide it into prismatic ones.")
        elif len(set(profiles)) > 1:
            unfit = Text("Its profile set has several profiles, of which the analysis uses the first: give it one.")
        return MemberSection(profiles[0].section, profiles[0].turn, unfit)

    def _tapers(self, definition: Entity, at_start: list[PlacedSection]) -> bool:
        """A tapering usage with the same profile at both ends describes a uniform member."""
        if definition.is_a() != "IfcMaterialProfileSetUsageTapering":
            return False
        at_end = definition.ForProfileEndSet
        return at_end is None or list(map(self._view.catalogue.profiles.of, profiles_in(at_end))) != at_start

    def _of_body(self, member: Entity, line: Line) -> MemberSection | None:
        """The section of the building element, lying as it does there."""
        view = self._view
        pieces = [piece for element in view.counterparts.of(member) for piece in view.bodies.pieces(element)]
        if len(pieces) != 1 or pieces[0].form is not Form.PRISMATIC:
            return None
        (piece,) = pieces
        along = to_local(line.axes, minus(piece.end, piece.start))[0] / piece.length
        if abs(along) < _ALONG_THE_BODY:
            return None
        text = Text("A curve member without a profile takes the section of its building element's body.")
        view.notes.assume(text, [view.catalogue.global_id(member)])
        _, y, z = to_local(line.axes, piece.z_axis)
        return MemberSection(piece.section, math.atan2(-y, z))
