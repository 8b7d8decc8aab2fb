"""Slabs, roofs, coverings, walls and footings as plane surfaces."""

import numpy as np
import shapely

from ifc_adapters.catalogue import Catalogue
from ifc_adapters.entities import Entity, Unreadable, instances, optional
from ifc_adapters.physical.meshes import Meshes
from ifc_adapters.physical.pieces import identity_of
from ifc_adapters.physical.plates import SolidPlate, less_openings, plates_of
from ifc_adapters.physical.solids import NO_BODY, Bodies
from services.model.arrays import Floats
from services.model.elements import Element
from services.model.frame import Surface, SurfaceKind
from services.model.vectors import Vector

SURFACE_CLASSES = ("IfcSlab", "IfcRoof", "IfcCovering", "IfcWall", "IfcFooting", "IfcPile")

_MERE_CONTENTS = ("IfcBuildingElementPart", "IfcReinforcingElement")
_COVERINGS = ("FLOORING", "ROOFING", "NOTDEFINED", None)
_NARROWEST_COVERING = 500.0  # mm; anything narrower is a moulding or a skirting
_SMALLEST = 2_500.0  # mm²
_LEVEL = 0.996  # cosine of 5°


class Bodiless(Unreadable):
    """The file names a slab, roof or wall, but shows it nowhere."""


class Surfaces:
    def __init__(self, catalogue: Catalogue, bodies: Bodies, meshes: Meshes) -> None:
        self._type_of = catalogue.materials.type_of
        self._bodies = bodies
        self._meshes = meshes
        self._in_roofs = {part.id() for roof in instances(catalogue.file, "IfcRoof") for part in bodies.parts_of(roof)}

    def of(self, entity: Entity, element: Element, *, load_bearing: bool | None) -> list[Surface]:
        is_covering = entity.is_a("IfcCovering")
        if (is_covering and self._predefined_type(entity) not in _COVERINGS) or self._is_sum_of_slabs(entity):
            return []
        meshes = [mesh for mesh in map(self._meshes.of, self._bodies.of(entity)) if len(mesh)]
        if not meshes:
            if is_covering or self._is_footing(entity) or self._is_shown_by_others(entity):
                return []
            raise Bodiless(NO_BODY)
        origin = meshes[0][0, 0]  # plane geometry loses digits far from the origin
        openings = [self._meshes.of(solid) - origin for solid in self._bodies.openings_of(entity)]
        plates = plates_of([mesh - origin for mesh in meshes], standing=entity.is_a("IfcWall"))
        if self._is_footing(entity):  # the sloping sides of a pad bear nothing
            plates = [plate for plate in plates if plate.normal[2] > _LEVEL] or plates
        parts = [
            (plate, area)
            for plate in plates
            for area in shapely.get_parts(less_openings(plate, openings).area)
            if area.area >= _SMALLEST and not (is_covering and area.buffer(-_NARROWEST_COVERING / 2).is_empty)
        ]
        return [
            Surface(
                **identity_of(element, part),
                kind=self._kind(entity, plate),
                outline=_ring(area.exterior, plate, origin),
                holes=tuple(_ring(hole, plate, origin) for hole in area.interiors),
                thickness=plate.high - plate.low,
                physical=True,
                load_bearing=load_bearing is not False and not is_covering,
                declared_bearing=load_bearing is True and not is_covering,
            )
            for part, (plate, area) in enumerate(parts)
        ]

    def _is_shown_by_others(self, entity: Entity) -> bool:
        """By its whole, or by parts that answer for themselves. Bars do not show it, nor do layers without a body."""
        parts = self._bodies.parts_of(entity)
        has_parts = any(not any(map(part.is_a, _MERE_CONTENTS)) for part in parts)
        return has_parts or self._bodies.is_in_body_of_whole(entity)

    def _is_sum_of_slabs(self, entity: Entity) -> bool:
        """A roof may repeat the bodies of its slopes in its own."""
        return any(part.is_a("IfcSlab") and part.Representation for part in self._bodies.parts_of(entity))

    def _predefined_type(self, entity: Entity) -> str | None:
        stated: str | None = optional(entity, "PredefinedType")
        element_type = self._type_of(entity)
        return optional(element_type, "PredefinedType") if stated in (None, "NOTDEFINED") and element_type else stated

    def _is_footing(self, entity: Entity) -> bool:
        return bool(entity.is_a("IfcFooting") or entity.is_a("IfcPile") or self._predefined_type(entity) == "BASESLAB")

    def _kind(self, entity: Entity, plate: SolidPlate) -> SurfaceKind:
        predefined = self._predefined_type(entity)
        if entity.is_a("IfcWall"):
            return SurfaceKind.WALL
        if self._is_footing(entity):
            return SurfaceKind.FOOTING
        in_roof = entity.is_a("IfcRoof") or entity.id() in self._in_roofs or predefined in ("ROOF", "ROOFING")
        sloping_covering = entity.is_a("IfcCovering") and plate.normal[2] < _LEVEL
        return SurfaceKind.ROOF if in_roof or sloping_covering else SurfaceKind.SLAB


def _ring(ring: shapely.LinearRing, plate: SolidPlate, origin: Floats) -> tuple[Vector, ...]:
    return tuple((x, y, z) for x, y, z in (origin + plate.in_space(np.array(ring.coords)[:-1])).tolist())
