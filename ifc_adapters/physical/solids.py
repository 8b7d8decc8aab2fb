"""The solids that make up an element's body, each with its place in the world."""

from collections.abc import Iterator
from typing import NamedTuple

from ifc_adapters.catalogue import Catalogue
from ifc_adapters.entities import Entity, Unreadable, aggregations, label
from ifc_adapters.placements import IDENTITY, mapped_matrix
from services.model.arrays import Floats
from services.model.text import Text

NO_BODY = Text("It has no body: export it with its geometry, or exclude it in the brief.")
SELF_REFERRING = Text("Its geometry refers to itself: correct it in the model.")

_DEEPEST_MAPPING = 8
_MOST_SOLIDS = 10_000
_BODY_NAMES = ("body", "body-fallback", "facetation", "reference", "", "mesh")  # best first
_NOT_SOLID = ("IfcCurve", "IfcPoint", "IfcGeometricSet", "IfcBoundingBox", "IfcTopologicalRepresentationItem")


class Solid(NamedTuple):
    item: Entity
    matrix: Floats  # from the item's coordinates, in mm, to the world


class Bodies:
    def __init__(self, catalogue: Catalogue) -> None:
        self._placements = catalogue.placements
        self._length = catalogue.units.length
        self._sources: dict[int, list[Solid]] = {}
        self._parts: dict[int, list[Entity]] = {}
        self._wholes: dict[int, Entity] = {}
        self._openings: dict[int, list[Entity]] = {}
        self._solid_classes: dict[str, bool] = {}
        for whole, part in aggregations(catalogue.file):
            self._parts.setdefault(whole.id(), []).append(part)
            self._wholes[part.id()] = whole
        for relation in catalogue.file.by_type("IfcRelVoidsElement"):
            host, opening = relation.RelatingBuildingElement, relation.RelatedOpeningElement
            if host is not None and opening is not None:
                self._openings.setdefault(host.id(), []).append(opening)

    def of(self, element: Entity) -> list[Solid]:
        """Its own body or else, as for a wall exported layer by layer, those of its IfcBuildingElementParts."""
        if solids := self._own_solids(element):
            return solids
        layers = (part for part in self.parts_of(element) if part.is_a("IfcBuildingElementPart"))
        return [solid for layer in layers for solid in self._own_solids(layer)]

    def parts_of(self, element: Entity) -> list[Entity]:
        return self._parts.get(element.id(), [])

    def is_in_body_of_whole(self, element: Entity) -> bool:
        """It is part of an element that has a body of its own, as is the slope of a roof in one piece."""
        whole = self._wholes.get(element.id())
        return whole is not None and whole.is_a("IfcElement") and bool(self._own_solids(whole))

    def has_openings(self, element: Entity) -> bool:
        return element.id() in self._openings

    def openings_of(self, element: Entity) -> list[Solid]:
        return [solid for opening in self._openings.get(element.id(), ()) for solid in self._own_solids(opening)]

    def _own_solids(self, element: Entity) -> list[Solid]:
        for representation in _body_representations(element.Representation):
            if solids := self._solids_in(representation, 0):
                matrix = self._placements.of(element)
                return [Solid(item, matrix if inner is IDENTITY else matrix @ inner) for item, inner in solids]
        return []

    def _solids_in(self, representation: Entity, depth: int) -> list[Solid]:
        solids: list[Solid] = []
        for item in representation.Items:
            if item.is_a() == "IfcMappedItem":
                matrix = mapped_matrix(item, self._length)
                solids += [Solid(inner, matrix @ at) for inner, at in self._solids_of_source(item.MappingSource, depth)]
            elif self._is_solid(item):
                solids.append(Solid(item, IDENTITY))
            if len(solids) > _MOST_SOLIDS:
                raise Unreadable(Text("Its body has more than {count} solids: simplify it.", count=_MOST_SOLIDS))
        return solids

    def _solids_of_source(self, source: Entity, depth: int) -> list[Solid]:
        if depth > _DEEPEST_MAPPING:
            raise Unreadable(SELF_REFERRING)
        if source.id() not in self._sources:
            self._sources[source.id()] = self._solids_in(source.MappedRepresentation, depth + 1)
        return self._sources[source.id()]

    def _is_solid(self, item: Entity) -> bool:
        name = item.is_a()
        if name not in self._solid_classes:
            self._solid_classes[name] = not any(map(item.is_a, _NOT_SOLID))
        return self._solid_classes[name]


def _body_representations(shape: Entity) -> Iterator[Entity]:
    """Found by identifier alone, since exporters hang bodies on the Model context as well as on its subcontext."""
    representations = () if shape is None else shape.Representations
    named = [(label(each.RepresentationIdentifier).casefold(), each) for each in representations]
    return (each for wanted in _BODY_NAMES for name, each in named if name == wanted)
