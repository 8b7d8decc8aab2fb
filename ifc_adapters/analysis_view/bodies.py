"""What the bodies of building elements add to the curve members that stand for them."""

import math
from collections import defaultdict
from contextlib import suppress
from functools import cached_property

from ifc_adapters.catalogue import Catalogue
from ifc_adapters.entities import LINEAR_CLASSES, MALFORMED, Entity, optional
from ifc_adapters.physical.meshes import Meshes
from ifc_adapters.physical.pieces import Pieces
from ifc_adapters.physical.solids import Bodies
from services.model.elements import Skipped
from services.model.notes import Notes
from services.model.physical import Piece
from services.model.text import Text
from services.model.units import METRE

# A body outruns its analysis line by its bearings and cut ends: this many depths, or this share of its length.
_SPARE_DEPTHS, _SPARE_SHARE = 2.0, 0.15


class LinkedBodies:
    def __init__(self, catalogue: Catalogue) -> None:
        self._catalogue = catalogue
        self._elements: dict[int, Entity] = {}
        self._read: dict[int, list[Piece]] = {}
        self._is_shaped: dict[int, bool] = {}
        self._lines: dict[int, list[tuple[str, float]]] = defaultdict(list)

    def pieces(self, element: Entity) -> list[Piece]:
        """Empty where the body is missing or unreadable: the curve member then speaks alone."""
        if element.id() not in self._read:
            self._read[element.id()] = []
            with suppress(*MALFORMED):
                self._read[element.id()] = self._pieces.of(
                    element, self._catalogue.describe(element), load_bearing=True
                )
        return self._read[element.id()]

    def shaped_pieces(self, element: Entity) -> list[Piece]:
        """Those of a beam, column or member, unless a quick look shows one plain prism along its curve members."""
        number = element.id()
        if number not in self._is_shaped:
            covered = sum(length for _, length in self._lines[number])
            runs_along = abs(self._extruded_length(element) - covered) <= _SPARE_SHARE * covered
            is_plain = runs_along and not self._bodies.has_openings(element)
            self._is_shaped[number] = not is_plain and any(map(element.is_a, LINEAR_CLASSES))
        return self.pieces(element) if self._is_shaped[number] else []

    def cover(self, element: Entity, global_id: str, length: float) -> None:
        self._elements[element.id()] = element
        self._lines[element.id()].append((global_id, length))

    def partly_covered(self, notes: Notes) -> list[Skipped]:
        """The beams, columns and members that are clearly longer than their curve members together."""
        skipped = []
        for number, element in self._elements.items():
            covered = sum(length for _, length in self._lines[number])
            if whole := self._length_if_longer(element, covered):
                reason = Text(
                    "Only {covered:.2f} m of its {length:.2f} m are in the analysis view: complete the view.",
                    covered=covered / METRE,
                    length=whole / METRE,
                )
                skipped.append(Skipped(element=self._catalogue.describe(element), reason=reason))
                text = Text(
                    "Its building element goes on beyond the analysis view, and may load it: complete the view."
                )
                notes.block_members(text, [global_id for global_id, _ in self._lines[number]])
        return skipped

    @cached_property
    def _bodies(self) -> Bodies:
        return Bodies(self._catalogue)

    @cached_property
    def _pieces(self) -> Pieces:
        return Pieces(self._catalogue, self._bodies, Meshes(self._catalogue), Notes())

    def _length_if_longer(self, element: Entity, covered: float) -> float | None:
        pieces = self.shaped_pieces(element)
        whole = sum(piece.length for piece in pieces)
        if len(pieces) > 1 and _side_by_side(pieces):
            whole /= len(pieces)
        depth = max((max(piece.section.b, piece.section.h) for piece in pieces), default=0.0)
        return whole if whole - covered > max(_SPARE_DEPTHS * depth, _SPARE_SHARE * whole) else None

    def _extruded_length(self, element: Entity) -> float:
        """A quick look that settles most elements; 0 unless the body is one plain extrusion."""
        try:
            for shape in optional(optional(element, "Representation"), "Representations"):
                items = optional(shape, "Items")
                if len(items) == 1 and items[0].is_a() == "IfcExtrudedAreaSolid":
                    return float(optional(items[0], "Depth") * self._catalogue.units.length)
        except MALFORMED:
            pass
        return 0.0


def _side_by_side(pieces: list[Piece]) -> bool:
    first = pieces[0]
    reach = len(pieces) * _SPARE_DEPTHS * max(first.section.b, first.section.h)
    return all(max(math.dist(piece.start, first.start), math.dist(piece.end, first.end)) < reach for piece in pieces)
