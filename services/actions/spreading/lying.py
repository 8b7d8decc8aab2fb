"""A joist that lies on a wall is no member, but the surface still reaches to it and loads its neighbour."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from services.actions.geometry import PARALLEL, Axes
from services.actions.spreading.deck import Carrier, Target
from services.actions.spreading.spanned import Spanned, spanned_decks
from services.brief.loads import AreaLoadEntry
from services.brief.selection import Catalogue
from services.model.arrays import Ints
from services.model.frame import Frame, Member
from services.model.physical import Piece


def lying_on_walls(frame: Frame) -> list[Member | Piece]:
    return [each.element for each in frame.skipped if each.is_support and isinstance(each.element, Member | Piece)]


def lying_like(members: Ints, frame: Frame, axes: Axes, entry: AreaLoadEntry) -> list[Member | Piece]:
    """The selected elements on walls that have the section and direction of one of the members, unlike a wall plate."""
    lying = lying_on_walls(frame)
    selected = [lying[index] for index in Catalogue(lying).matching(entry.select)]
    own = Axes(selected)
    sizes = np.column_stack([axes.width[members], axes.depth[members]])
    return [
        each
        for each, x, width, depth in zip(selected, own.x, own.width, own.depth, strict=True)
        if ((np.abs(axes.x[members] @ x) > PARALLEL) & (np.abs(sizes - (width, depth)).max(axis=1) < 1.0)).any()
    ]


def spanned_with(
    lying: Sequence[Member | Piece], members: Ints, frame: Frame, entry: AreaLoadEntry, where: str, *, walls: bool
) -> Spanned:
    """The share of those that lie on walls goes to the ground."""
    count, axes = len(frame.members), Axes([*frame.members, *lying])
    spanning = np.append(members, count + np.arange(len(lying)))
    decks, beside_gaps = spanned_decks(spanning, axes, entry, where, walls=walls)

    def settled(carrier: Carrier) -> Carrier:
        return carrier if carrier.number < count else Carrier(Target.GROUND, -carrier.number, carrier.ends)

    carried = (deck for deck in decks if any(carrier.number < count for carrier in deck.carriers))
    return Spanned(
        [replace(deck, carriers=tuple(map(settled, deck.carriers))) for deck in carried],
        [member for member in beside_gaps if member < count],
    )
