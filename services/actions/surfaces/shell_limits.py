"""Slabs and walls are not analysed as shells: what that leaves unverified, and which members it leaves in doubt."""

import numpy as np
import shapely

from services.actions.spreading.deck import Deck, Target
from services.actions.spreading.linework import as_lines
from services.actions.surfaces.bearing_system import BearingSystem
from services.model.frame import Frame, SurfaceKind
from services.model.notes import Notes
from services.model.text import Text

_SHORT_OVERHANG = 600.0  # mm
_BALANCED_OVERHANG = 0.25  # of the span behind: tributary areas then fall short of the lever rule by 4 %
_CENTRED = 150.0  # mm between a slab's centroid and the one line that carries it


def note_shell_limits(frame: Frame, system: BearingSystem, loaded: set[int], notes: Notes) -> None:
    plates = [plate for plate in system.plates.values() if plate.surface.kind is not SurfaceKind.FOOTING]
    if slabs := [plate for plate in plates if not plate.is_wall]:
        text = Text("Slabs and roof decks: they pass on their loads, but their own strength is not checked.")
        notes.not_verified(text, [slab.surface.global_id for slab in slabs])
    if walls := [plate for plate in plates if plate.is_wall]:
        text = Text("Walls: they pass on their loads, but are not checked, and give the frame no lateral stiffness.")
        notes.not_verified(text, [wall.surface.global_id for wall in walls])
    for wall in walls:
        if not system.around.is_low(wall) and any(c.target is Target.GROUND for c in system.carriers_of(wall.number)):
            text = Text("These walls stand above the model's lowest level, and are taken to reach the ground.")
            notes.assume(text, [wall.surface.global_id])
    for slab in slabs:
        deck = system.decks[slab.number]
        if slab.number in loaded and deck.carriers:
            _note_carriers(deck, frame, notes)
            if slab.rule.spanning is None and slab.rule.span_direction is None and slab.bears:
                text = Text(
                    "A slab cantilevers from this member, and tributary areas leave out its moment; give the "
                    "member's forces from a shell analysis, or accept them by giving spanning under surfaces."
                )
                notes.block_members(text, [frame.members[member].global_id for member in _under_cantilevers(deck)])


def _note_carriers(deck: Deck, frame: Frame, notes: Notes) -> None:
    assert deck.surface is not None
    carrying = [deck.carriers[number] for number in np.unique(deck.cells.carriers)]
    text = Text("Slabs load what carries them by tributary areas, without the effect of their continuity.")
    notes.assume(text, [frame.surfaces[deck.surface].global_id])
    if others := [frame.surfaces[one.number].global_id for one in carrying if one.target is Target.SURFACE]:
        text = Text(
            "These walls and slabs carry other slabs; under surfaces, load_bearing: false says a wall does not."
        )
        notes.assume(text, others)
    columns = [
        frame.members[one.number].global_id for one in carrying if one.target is Target.MEMBER and not one.is_beam
    ]
    text = Text(
        "This column carries a slab without beams. It takes its tributary load, but its moments need a shell "
        "analysis; give its forces from one under forces."
    )
    notes.block_members(text, columns)


def _under_cantilevers(deck: Deck) -> list[int]:
    hull = shapely.multipoints(deck.segments.reshape(-1, 2)).convex_hull
    reach = shapely.distance(hull, shapely.points(shapely.get_coordinates(deck.region))).max()
    if reach <= _SHORT_OVERHANG:
        return []
    if hull.area < _CENTRED * hull.length / 2:
        is_centred = hull.distance(deck.region.centroid) <= _CENTRED
        return [] if is_centred else [carrier.number for carrier in deck.carriers if carrier.is_beam]
    found = []
    for shape, number in zip(*deck.cells, strict=True):
        corners = shapely.points(shapely.get_coordinates(shape))
        overhang = shapely.distance(hull, corners).max()
        is_long = overhang > _SHORT_OVERHANG and overhang > _BALANCED_OVERHANG * _span_behind(deck, int(number))
        if is_long and deck.carriers[number].is_beam:
            found.append(deck.carriers[number].number)
    return found


def _span_behind(deck: Deck, carrier: int) -> float:
    """To the next carrier that does not touch this one."""
    lines = as_lines(deck.segments)
    middle = shapely.centroid(lines[carrier])
    apart = lines[shapely.distance(lines[carrier], lines) > _SHORT_OVERHANG]
    return float(shapely.distance(middle, apart).min(initial=shapely.length(lines[carrier])))
