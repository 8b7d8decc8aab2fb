"""The sets of nodes that slabs tie together in plan."""

import math
from collections.abc import Sequence
from dataclasses import replace

import numpy as np
import shapely

from services.actions.loaded_areas import LoadedArea
from services.actions.surfaces.bearing_system import BearingSystem
from services.actions.surfaces.plates import Plate
from services.model.elements import MaterialKind
from services.model.frame import Frame, Member
from services.model.graphs import connected_parts
from services.model.grouping import grouped_by
from services.model.notes import Notes
from services.model.text import Text

_LEVEL_PITCH = 3.0  # degrees
_NO_ARM = 1.0  # mm
_REACH = 600.0  # mm from a slab to a node of a member that carries it


def diaphragms_of(
    frame: Frame, system: BearingSystem, areas: Sequence[LoadedArea], notes: Notes
) -> tuple[tuple[int, ...], ...]:
    """Slabs that share a node make one diaphragm."""
    declared = {area.deck: area.entry.diaphragm for area in areas if area.entry.diaphragm is not None}
    decks = {system.decks[n]: _is_rigid(plate) for n, plate in system.plates.items() if not plate.is_wall} | declared
    positions = np.array([node.position for node in frame.nodes], dtype=float).reshape(-1, 3)
    sets = [list(nodes) for nodes in frame.diaphragms]
    for deck in (deck for deck, is_rigid in decks.items() if is_rigid and not deck.plane.is_steep):
        members = [frame.members[member] for member in deck.members]
        nodes = np.unique(np.array([link.node for member in members for link in member.links], dtype=int))
        near = shapely.dwithin(deck.region, shapely.points(deck.plane.flat(positions[nodes])), _REACH)
        nodes = nodes[near & (np.abs(deck.plane.height(positions[nodes])) <= 2 * _REACH)]
        if len(nodes) > 1:
            sets.append(nodes.tolist())
            floor = members if deck.surface is None else [frame.surfaces[deck.surface]]
            text = Text("These floors are rigid diaphragms in plan; their own strength as such is not checked.")
            notes.assume(text, [element.global_id for element in floor])
    ties = np.array([(nodes[0], node) for nodes in sets for node in nodes], dtype=int).reshape(-1, 2)
    labels = connected_parts(len(frame.nodes), ties).tolist()
    return tuple(tuple(nodes) for nodes in grouped_by(np.unique(ties).tolist(), labels.__getitem__).values())


def without_arching(frame: Frame) -> Frame:
    """A diaphragm holds nodes apart. A beam whose axis lies above or below them would jam between them like an arch."""
    diaphragm_of = {node: number for number, nodes in enumerate(frame.diaphragms) for node in nodes}
    if not diaphragm_of:
        return frame
    return replace(frame, members=tuple(_free_to_stretch(member, frame, diaphragm_of) for member in frame.members))


def _free_to_stretch(member: Member, frame: Frame, diaphragm_of: dict[int, int]) -> Member:
    """One link to each diaphragm goes on holding it lengthwise."""
    level, slope = member.start[2], (member.end[2] - member.start[2]) / member.length
    tied = (link for link in member.links if link.node in diaphragm_of)
    arms = (abs(frame.nodes[link.node].position[2] - level - slope * link.position) for link in tied)
    if abs(slope) > math.sin(math.radians(_LEVEL_PITCH)) or max(arms, default=0.0) <= _NO_ARM:
        return member
    links, holding = [], set[int]()
    for link in member.links:
        diaphragm = diaphragm_of.get(link.node)
        slides = link.inferred and diaphragm in holding
        links.append(replace(link, stiffness=(0.0, *link.stiffness[1:])) if slides else link)
        if diaphragm is not None and link.stiffness[0]:
            holding.add(diaphragm)
    return replace(member, links=tuple(links))


def _is_rigid(slab: Plate) -> bool:
    if slab.rule.diaphragm is not None:
        return slab.rule.diaphragm
    return slab.bears and slab.material.kind is MaterialKind.CONCRETE and slab.plane.pitch <= _LEVEL_PITCH
