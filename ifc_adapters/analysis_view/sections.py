"""The section of a curve member, from its profile set or, in IFC2X3, from its profile properties."""

import math
from typing import NamedTuple

from ifc_adapters.analysis_view.lines import Line, to_local
from ifc_adapters.analysis_view.view import View
from ifc_adapters.entities import MALFORMED, Entity, entities_in, is_entity, optional, reason_of, rows
from ifc_adapters.materials import profiles_in
from services.model.physical import Form
from services.model.sections import Section, rectangle
from services.model.text import Text
from services.model.vectors import minus

_STAND_IN = rectangle(100.0, 100.0)
_ALONG_THE_BODY = math.cos(math.radians(10))
_STEEPEST_BEAM = math.sin(math.radians(60))

# Values of IfcCardinalPointReference.
_CENTRAL = (None, 5, 10, 15)  # unset, middle of the bounding box, centroid, shear centre
_ABOVE_OR_BELOW = (2, 8, 11, 14, 16, 19)  # on the bottom or top face, in line with one of those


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
        if (cardinal_point := optional(definition, "CardinalPoint")) not in _CENTRAL:
            self._note_offset(member, line, cardinal_point)
        if known := self._by_profile_set.get(definition.id()):
            return known
        section = self._read(member, line)
        if not section.unknown and profiles_in(definition):
            self._by_profile_set[definition.id()] = section
        return section

    def _note_offset(self, member: Entity, line: Line, cardinal_point: int) -> None:
        """Analysis programs draw beams by their top without meaning an eccentricity, so only that one may pass."""
        ids = [self._view.catalogue.global_id(member)]
        if cardinal_point in _ABOVE_OR_BELOW and abs(line.axes[0][2]) < _STEEPEST_BEAM:
            text = Text(
                "Beams whose cardinal point is on their top or underside are analysed with the centroid on their "
                "edge: an axial force brings no moment from that offset."
            )
            self._view.notes.warn(text, ids)
        else:
            text = Text(
                "Its cardinal point sets it off its edge, which the analysis leaves out: "
                "move the edge to the centroid, and connect it with an eccentricity."
            )
            self._view.notes.block_members(text, ids)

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
        if definition is not None and definition.is_a() == "IfcMaterialProfileSetUsageTapering":
            unfit = Text("Tapered members are not verified: divide it into prismatic ones.")
        elif len(set(profiles)) > 1:
            unfit = Text("Its profile set has several profiles, of which the analysis uses the first: give it one.")
        return MemberSection(profiles[0].section, profiles[0].turn, unfit)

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
        ids = [view.catalogue.global_id(member)]
        view.notes.assume(text, ids)
        if piece.cuts:
            text = Text("Notches and holes in the bodies from which curve members take their section.")
            view.notes.not_verified(text, ids)
        _, y, z = to_local(line.axes, piece.z_axis)
        return MemberSection(piece.section, math.atan2(-y, z))
