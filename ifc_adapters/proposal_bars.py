"""Proposed bars as IfcReinforcingBar objects, each a swept disk in world coordinates."""

import math
from collections.abc import Iterable, Sequence
from functools import cache, cached_property

from ifc_adapters.entities import Entity, containments, instances, is_entity, optional
from ifc_adapters.proposal_marks import MAIN, OPEN_ENDS, PROPOSED, STIRRUP, proposed_bars
from ifc_adapters.revision import Revision
from ifc_adapters.step_records import Token, reference
from ifc_adapters.units import Quantity, Units
from services.model.proposal import ScheduledBar
from services.model.vectors import ZERO, Vector
from services.reports.translation import Translator

_LISTS = ("RelatedObjects", "RelatedElements")  # of the relations that may hold a bar among other things


class BarWriter:
    def __init__(self, revision: Revision, units: Units, translate: Translator) -> None:
        self._revision, self._add = revision, revision.records.add
        self._length, self._area = units.length, units.scale(Quantity.AREA)
        self._shape = cache(translate)
        self._role = "BarRole" if revision.file.schema == "IFC2X3" else "PredefinedType"

    def write(self, rows: Sequence[ScheduledBar]) -> None:
        by_host: dict[str, list[Token]] = {}
        for row in rows:
            bars = by_host.setdefault(row.host_id, [])
            bars += [self._bar(row, path, f"{row.host_id}/{len(bars) + at}") for at, path in enumerate(row.paths)]
        places = {element.id(): place for place, element in containments(self._revision.file)}
        for host_id, bars in by_host.items():
            if (host := self._revision.entities.get(host_id)) is not None:
                self._tie_to_host(host_id, bars, host, places.get(host.id()) or self._building)

    def _tie_to_host(self, key: str, bars: list[Token], host: Entity, place: Entity | None) -> None:
        """By assignment: an aggregation would say that the host is made of its bars, and hide its own body."""
        add = self._revision.add_rooted
        add("IfcRelAssignsToProduct", key, Name=PROPOSED, RelatedObjects=bars, RelatingProduct=reference(host.id()))
        if place is not None:
            structure = reference(place.id())
            add(
                "IfcRelContainedInSpatialStructure",
                key,
                Name=PROPOSED,
                RelatedElements=bars,
                RelatingStructure=structure,
            )

    def _bar(self, row: ScheduledBar, path: Iterable[Vector], key: str) -> Token:
        points = [self._point(point) for point in path]
        solid = self._add(
            "IfcSweptDiskSolid",
            Directrix=self._add("IfcPolyline", Points=points),
            Radius=row.diameter / 2 / self._length,
            StartParam=0.0,
            EndParam=len(points) - 1.0,
        )
        body = self._add(
            "IfcShapeRepresentation",
            ContextOfItems=self._context,
            RepresentationIdentifier="Body",
            RepresentationType="AdvancedSweptSolid",
            Items=[solid],
        )
        return self._revision.add_rooted(
            "IfcReinforcingBar",
            key,
            Name=f"{row.mark}: Ø{row.diameter:g}, {self._shape(row.shape)}",
            Description=OPEN_ENDS if row.open_ends else None,
            ObjectType=PROPOSED,
            ObjectPlacement=self._add("IfcLocalPlacement", RelativePlacement=self._origin),
            Representation=self._add("IfcProductDefinitionShape", Representations=[body]),
            Tag=row.mark,
            SteelGrade=row.steel,
            NominalDiameter=row.diameter / self._length,
            CrossSectionArea=math.pi * row.diameter**2 / 4 / self._area,
            BarLength=row.length / self._length,
            BarSurface="TEXTURED",
            **{self._role: STIRRUP if row.is_stirrup else MAIN},
        )

    def _point(self, point: Vector) -> Token:
        return self._add("IfcCartesianPoint", Coordinates=[round(each / self._length, 8) for each in point])

    @cached_property
    def _origin(self) -> Token:
        return self._add("IfcAxis2Placement3D", Location=self._point(ZERO))

    @cached_property
    def _building(self) -> Entity | None:
        return next(iter(instances(self._revision.file, "IfcBuilding")), None)

    @cached_property
    def _context(self) -> Token:
        """That of the model's bodies, or any other in three dimensions."""
        contexts = instances(self._revision.file, "IfcGeometricRepresentationContext")
        spatial = [each for each in contexts if each.ContextType == "Model" or each.CoordinateSpaceDimension == 3]
        if spatial:
            return reference(min(spatial, key=lambda each: each.ContextIdentifier != "Body").id())
        return self._add(
            "IfcGeometricRepresentationContext",
            ContextType="Model",
            CoordinateSpaceDimension=3,
            WorldCoordinateSystem=self._origin,
        )


def remove_proposed_bars(revision: Revision) -> None:
    """With their geometry. A relation that has since gained other objects keeps those."""
    bars, file = proposed_bars(revision.file), revision.file
    revision.remove(bars)
    for relation in {user.id(): user for bar in bars for user in file.get_inverse(bar)}.values():
        _prune(revision, relation)
    level = [part for bar in bars for part in (bar.ObjectPlacement, bar.Representation) if is_entity(part)]
    while level:
        revision.remove_unshared(level)
        gone = filter(revision.is_removed, level)
        parts = {part.id(): part for whole in gone for part in file.traverse(whole, max_levels=1)[1:] if part.id()}
        level = [part for part in parts.values() if not part.is_a("IfcRepresentationContext")]


def _prune(revision: Revision, relation: Entity) -> None:
    """Takes the removed bars out of a relation, or removes it if nothing else is left in it."""
    for name in _LISTS:
        listed = optional(relation, name)
        kept = [each for each in listed if not revision.is_removed(each)] if isinstance(listed, tuple) else []
        if kept and len(kept) < len(listed):
            revision.set_attribute(relation, name, [reference(each.id()) for each in kept])
            return
    revision.remove([relation])
