"""Sections that a cardinal point sets off the edge of their curve member."""

import math
from typing import NamedTuple

from ifc_adapters.analysis_view.lines import TOUCHING
from ifc_adapters.analysis_view.members import CurveMember
from ifc_adapters.analysis_view.view import View
from ifc_adapters.entities import optional
from services.model.frame import Node
from services.model.text import Text
from services.model.vectors import ZERO, Vector, dot, minus, moved

_STEEPEST_BEAM = math.sin(math.radians(60))
_SAME_ARM = 5.0  # mm


class _Faces(NamedTuple):
    """On which a cardinal point lies: 1 is the face at the greatest y or z, -1 that at the least, and 0 neither."""

    y: int
    z: int


# Values of IfcCardinalPointReference. They are named as seen along x, so that left is +y and top is +z.
_CENTRAL = (None, 5, 10, 15)  # unset, middle of the bounding box, centroid, shear centre
_FACES = {
    1: _Faces(1, -1),
    3: _Faces(-1, -1),
    7: _Faces(1, 1),
    9: _Faces(-1, 1),
    **dict.fromkeys((2, 11, 16), _Faces(0, -1)),
    **dict.fromkeys((4, 12, 17), _Faces(1, 0)),
    **dict.fromkeys((6, 13, 18), _Faces(-1, 0)),
    **dict.fromkeys((8, 14, 19), _Faces(0, 1)),
}

_APPLIED = Text(
    "Columns are set off their edge as their cardinal point says, with left towards local +y and top towards +z. "
    "Rigid arms join them to their nodes."
)
_LEFT_OUT = Text(
    "These members are analysed with the centroid on their edge, not as their cardinal point says: "
    "that offset brings no bending or torsion. Where it matters, state it as an eccentric connection."
)


def centroid_offsets(view: View, members: list[CurveMember], nodes: list[Node]) -> dict[int, Vector]:
    """From the edge to the centroid, by index, for the columns that are to be moved. All else gets a warning.

    Analysis programs draw beams by their top without meaning an eccentricity. Applied, it would make an arch
    of a beam between two pins, or roll it over.
    """
    definitions = (view.catalogue.materials.definition_of(member.entity) for member in members)
    points = (None if definition is None else optional(definition, "CardinalPoint") for definition in definitions)
    off_centre = {index: point for index, point in enumerate(points) if point not in _CENTRAL}
    held = _held_from_turning(members, nodes) if off_centre else set()
    offsets = {}
    for index, point in off_centre.items():
        member = members[index]
        is_column = abs(member.line.axes[0][2]) >= _STEEPEST_BEAM
        # An arm between a hinge and a node that is free to turn would be a mechanism.
        takes_arms = not member.pin_jointed and all(link.node in held for link in member.links)
        if point not in _FACES or member.profile.unknown or not (is_column and takes_arms):
            view.notes.warn(_LEFT_OUT, [member.global_id])
        elif (offset := _offset_still_due(member, _FACES[point], nodes)) != ZERO:
            view.notes.assume(_APPLIED, [member.global_id])
            offsets[index] = offset
    return offsets


def _held_from_turning(members: list[CurveMember], nodes: list[Node]) -> set[int]:
    """The nodes that turn with a member, or not at all."""
    links = (link for member in members if not member.pin_jointed for link in member.links)
    fixed = {index for index, node in enumerate(nodes) if all(node.support[3:])}
    return fixed | {link.node for link in links if all(link.stiffness[3:])}


def _offset_still_due(member: CurveMember, faces: _Faces, nodes: list[Node]) -> Vector:
    """An eccentric connection that already puts a node on that face states the same offset, and it counts once."""
    _, section_y, section_z = member.section_axes
    corners = [moved(moved(ZERO, section_y, y), section_z, z) for y, z in member.profile.section.outline]
    arms = [minus(nodes[link.node].position, member.line.at(link.position)) for link in member.links]
    offset = ZERO
    for axis, sense in zip(member.line.axes[1:], faces, strict=True):
        to_face = sense * max(sense * dot(corner, axis) for corner in corners)
        if abs(to_face) > TOUCHING and all(abs(dot(arm, axis) - to_face) > _SAME_ARM for arm in arms):
            offset = moved(offset, axis, -to_face)
    return offset
