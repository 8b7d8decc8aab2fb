"""Members of an analysis view that rest on its walls and slabs."""

import math
from dataclasses import replace

import numpy as np
import shapely

from services.actions.structures import members_by_node, structure_numbers
from services.actions.surfaces.bearing_system import BearingSystem
from services.actions.surfaces.plates import Plate
from services.actions.tolerances import CONTACT, PARALLEL
from services.model.arrays import Floats, Ints, as_vector
from services.model.boxes import BoxIndex, box_around
from services.model.frame import Frame, Link, Node
from services.model.notes import Notes
from services.model.text import Text

_SUPPORT_SPACING = 500.0  # mm between the points that stand for a line support
_CROSSING = 0.5  # sine of a member's angle to a plate


def with_wall_supports(frame: Frame, system: BearingSystem, notes: Notes) -> Frame:
    """A wall that reaches the ground holds up what rests on it. Physical walls did so when the frame was derived."""
    plates = [plate for plate in system.plates.values() if not plate.surface.physical and plate.bears]
    if not plates:
        return frame
    walls = [plate for plate in plates if plate.is_wall and _reaches_ground(plate, system)]
    for wall in walls:
        frame = _with_nodes_along(frame, wall, system)
    positions = np.array([node.position for node in frame.nodes], dtype=float).reshape(-1, 3)
    boxes = BoxIndex(box_around(positions[:, None]))
    on_plate = {
        plate: _points_on(plate, positions, boxes.near(plate.corners, plate.half + CONTACT)) for plate in plates
    }
    frame = _with_supports(frame, system, {wall: on_plate[wall] for wall in walls}, notes)
    _block_under_loose_ends(frame, system, on_plate, notes)
    return frame


def _reaches_ground(wall: Plate, system: BearingSystem) -> bool:
    return not system.is_unsupported(wall.number) and not system.members_under(wall.number)


def _points_on(plate: Plate, positions: Floats, near: Ints) -> list[int]:
    close = np.abs(plate.plane.height(positions[near])) <= plate.half + CONTACT
    inside = shapely.dwithin(plate.region, shapely.points(plate.plane.flat(positions[near])), CONTACT)
    return list(near[close & inside].tolist())


def _with_nodes_along(frame: Frame, wall: Plate, system: BearingSystem) -> Frame:
    """Nodes at close centres on the beams that lie along the wall."""
    axes, near = system.axes, system.around.members.near(wall.corners, CONTACT)
    added: list[Node] = []
    changed = {}
    for number in near[(np.abs(axes.x[near] @ wall.plane.axes[0]) > PARALLEL)].tolist():
        member = frame.members[number]
        places = np.linspace(0, member.length, math.ceil(member.length / _SUPPORT_SPACING) + 1)[1:-1]
        points = axes.ends[number, 0] + np.outer(places, axes.x[number])
        links = list(member.links)
        for index in _points_on(wall, points, np.arange(len(points))):
            if all(abs(link.position - places[index]) > _SUPPORT_SPACING / 4 for link in links):
                links.append(Link(node=len(frame.nodes) + len(added), position=float(places[index]), inferred=True))
                added.append(Node(position=as_vector(points[index])))
        changed[number] = replace(member, links=tuple(sorted(links, key=lambda link: link.position)))
    if not added:
        return frame
    members = tuple(changed.get(number, member) for number, member in enumerate(frame.members))
    return replace(frame, nodes=(*frame.nodes, *added), members=members)


def _with_supports(frame: Frame, system: BearingSystem, on_wall: dict[Plate, list[int]], notes: Notes) -> Frame:
    """Walls hold a frame sideways only if nothing else does, and then only one of them holds it across itself."""
    nodes, structure_of = list(frame.nodes), structure_numbers(frame)
    supported_structures = _supported_structures(frame, structure_of)
    linked, on_columns = members_by_node(frame.members), _column_heads(frame, system)
    anchor: dict[int, Plate] = {}
    for wall, resting in on_wall.items():
        along = wall.plane.axes[0]
        support_axes = (as_vector(along), (-float(along[1]), float(along[0]), 0.0), (0.0, 0.0, 1.0))
        for number in resting:
            if any(nodes[number].support) or number in on_columns or not linked[number]:
                continue
            structure = structure_of[len(frame.members) + number]
            lengthwise = 0.0 if structure in supported_structures else math.inf
            crosswise = lengthwise if anchor.setdefault(structure, wall) is wall else 0.0
            support = (lengthwise, crosswise, math.inf, 0.0, 0.0, 0.0)
            nodes[number] = replace(nodes[number], support=support, support_axes=support_axes, inferred=True)
            ids = [wall.global_id, *system.ids_of(linked[number])]
            notes.assume(Text("Walls that reach the ground support the members that rest on them."), ids)
    return replace(frame, nodes=tuple(nodes))


def _block_under_loose_ends(
    frame: Frame, system: BearingSystem, on_plate: dict[Plate, list[int]], notes: Notes
) -> None:
    """A column that stands on a slab, or a beam that ends in a wall on beams, has a reaction that is not followed."""
    linked, heads = members_by_node(frame.members), _column_heads(frame, system)
    structure_of = structure_numbers(frame)
    supported = _supported_structures(frame, structure_of)
    for plate, nodes in on_plate.items():
        below = system.members_under(plate.number)
        otherwise_held = supported | {structure_of[member] for member in below}
        for number in nodes if below else ():
            if not linked[number] or any(frame.nodes[number].support) or number in heads:
                continue
            first, *others = linked[number]
            ends_in_plate = not others and abs(system.axes.x[first] @ plate.plane.normal) > _CROSSING
            if ends_in_plate or structure_of[first] not in otherwise_held:
                member = frame.members[first]
                text = Text(
                    "The member “{name}” rests on a slab or wall, which does not pass its reaction on; "
                    "support it in the model, or exclude it and give its load under point_loads.",
                    name=member.name or member.global_id,
                )
                notes.block_structure(text, [member.global_id, *system.ids_under(plate.number)])


def _supported_structures(frame: Frame, structure_of: list[int]) -> set[int]:
    return {structure_of[len(frame.members) + number] for number, node in enumerate(frame.nodes) if any(node.support)}


def _column_heads(frame: Frame, system: BearingSystem) -> set[int]:
    """The nodes that a column holds up."""
    columns = (frame.members[number] for number in np.flatnonzero(system.axes.upright))
    return {
        link.node
        for column in columns
        for link in column.links
        if frame.nodes[link.node].position[2] > min(column.start[2], column.end[2]) + CONTACT
    }
