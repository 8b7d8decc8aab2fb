"""An element that lies along a wall is a support and no member, but it still has weight and bounds a floor.

Where that wall stands on members, they carry both.
"""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from services.actions.member_axes import MemberAxes
from services.actions.self_weight import UNKNOWN_WEIGHT, WeightCase, is_weighed
from services.actions.spreading.deck import Carrier, CarrierKind
from services.actions.spreading.spanned import Spanned, spanned_decks, strip_along
from services.actions.surfaces.bearing_system import BearingSystem
from services.actions.surfaces.load_paths import Patch
from services.actions.surfaces.unit_weights import graded, unit_weight_of
from services.actions.tolerances import PARALLEL
from services.brief.loads import AreaLoadEntry
from services.brief.schema import Brief
from services.brief.selection import ElementIndex, folded
from services.model.arrays import Ints
from services.model.frame import Frame, Member
from services.model.notes import Notes
from services.model.physical import Piece
from services.model.units import KN_PER_M3

_SAME_SIZE = 1.0  # mm


def lying_on_walls(frame: Frame) -> list[Member | Piece]:
    supports = (skipped.element for skipped in frame.skipped if skipped.is_support)
    return [element for element in supports if isinstance(element, Member | Piece)]


def joists_on_walls(members: Ints, frame: Frame, axes: MemberAxes, entry: AreaLoadEntry) -> list[Member | Piece]:
    """The selected elements on walls that have the section and direction of one of the members, unlike a wall plate."""
    on_walls = lying_on_walls(frame)
    selected = [on_walls[index] for index in ElementIndex(on_walls).matching(entry.select)]
    theirs = MemberAxes(selected)
    sizes = np.column_stack([axes.width[members], axes.depth[members]])

    def is_joist(index: int) -> bool:
        is_parallel = np.abs(axes.x[members] @ theirs.x[index]) > PARALLEL
        is_same_size = np.abs(sizes - (theirs.width[index], theirs.depth[index])).max(axis=1) < _SAME_SIZE
        return bool((is_parallel & is_same_size).any())

    return [element for index, element in enumerate(selected) if is_joist(index)]


def spanned_with(
    on_walls: Sequence[Member | Piece],
    members: Ints,
    system: BearingSystem,
    entry: AreaLoadEntry,
    where: str,
    *,
    walls: bool,
) -> Spanned:
    """The joists on walls are numbered after the members while the decks are found."""
    count, axes = len(system.members), MemberAxes([*system.members, *on_walls])
    spanning = np.append(members, count + np.arange(len(on_walls)))
    decks, beside_gaps = spanned_decks(spanning, axes, entry, where, walls=walls)

    def in_place_of(carrier: Carrier) -> list[Carrier]:
        if carrier.number < count:
            return [carrier]
        # Negative, so as not to share a reaction with the plate of that number.
        ground = Carrier(CarrierKind.GROUND, -carrier.number, carrier.ends)
        return system.carriers_of_lying(carrier.ends, float(axes.radius[carrier.number])) or [ground]

    decks = [deck.with_carriers_replaced(in_place_of) for deck in decks]
    return Spanned(
        [deck for deck in decks if system.members_reached(deck.carriers)],
        [member for member in beside_gaps if member < count],
    )


def add_weights_on_walls(
    cases: Sequence[WeightCase], on_walls: Sequence[Member | Piece], system: BearingSystem, brief: Brief, notes: Notes
) -> None:
    """Only of those whose weight reaches a member."""
    axes, grades = MemberAxes(on_walls), {folded(name): grade for name, grade in brief.materials.items()}
    for index, (element, setting) in enumerate(zip(on_walls, brief.settings_of(on_walls), strict=True)):
        carriers = system.carriers_of_lying(axes.ends[index], float(axes.radius[index]))
        if not carriers or not is_weighed(setting, brief):
            continue
        material = graded(element.material, setting.options.grade or grades.get(folded(element.material.name)))
        given = setting.options.unit_weight_kN_m3
        if (unit_weight := unit_weight_of(material) if given is None else given * KN_PER_M3) is None:
            below = system.ids_of(sorted(system.members_reached(carriers)))
            notes.block_structure(UNKNOWN_WEIGHT, [element.global_id, *below])
            continue
        width = float(axes.width[index])
        top = replace(strip_along(index, axes, width), carriers=tuple(carriers))
        for draft, factor in cases:
            draft.patches.append(Patch(top, unit_weight * element.section.area / width * np.array(factor)))
