"""A joist that lies on a wall is no member, but the surface still reaches to it and loads its neighbour."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from services.actions.member_axes import MemberAxes
from services.actions.spreading.deck import Carrier, CarrierKind
from services.actions.spreading.spanned import Spanned, spanned_decks
from services.actions.tolerances import PARALLEL
from services.brief.loads import AreaLoadEntry
from services.brief.selection import Catalogue
from services.model.arrays import Ints
from services.model.frame import Frame, Member
from services.model.physical import Piece

_SAME_SIZE = 1.0  # mm


def lying_on_walls(frame: Frame) -> list[Member | Piece]:
    supports = (skipped.element for skipped in frame.skipped if skipped.is_support)
    return [element for element in supports if isinstance(element, Member | Piece)]


def joists_on_walls(members: Ints, frame: Frame, axes: MemberAxes, entry: AreaLoadEntry) -> list[Member | Piece]:
    """The selected elements on walls that have the section and direction of one of the members, unlike a wall plate."""
    on_walls = lying_on_walls(frame)
    selected = [on_walls[index] for index in Catalogue(on_walls).matching(entry.select)]
    theirs = MemberAxes(selected)
    sizes = np.column_stack([axes.width[members], axes.depth[members]])

    def is_joist(index: int) -> bool:
        is_parallel = np.abs(axes.x[members] @ theirs.x[index]) > PARALLEL
        is_same_size = np.abs(sizes - (theirs.width[index], theirs.depth[index])).max(axis=1) < _SAME_SIZE
        return bool((is_parallel & is_same_size).any())

    return [element for index, element in enumerate(selected) if is_joist(index)]


def spanned_with(
    on_walls: Sequence[Member | Piece], members: Ints, frame: Frame, entry: AreaLoadEntry, where: str, *, walls: bool
) -> Spanned:
    """The joists on walls are numbered after the members while the decks are found. Their share goes to the ground."""
    count, axes = len(frame.members), MemberAxes([*frame.members, *on_walls])
    spanning = np.append(members, count + np.arange(len(on_walls)))
    decks, beside_gaps = spanned_decks(spanning, axes, entry, where, walls=walls)

    def grounded_if_on_wall(carrier: Carrier) -> Carrier:
        # Negative, so as not to share a reaction with the plate of that number.
        return carrier if carrier.number < count else Carrier(CarrierKind.GROUND, -carrier.number, carrier.ends)

    on_members = (deck for deck in decks if any(carrier.number < count for carrier in deck.carriers))
    return Spanned(
        [replace(deck, carriers=tuple(map(grounded_if_on_wall, deck.carriers))) for deck in on_members],
        [member for member in beside_gaps if member < count],
    )
