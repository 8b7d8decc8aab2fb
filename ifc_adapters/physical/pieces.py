"""From the body of a beam, column or member to its pieces."""

from typing import Any

import numpy as np

from ifc_adapters.catalogue import Catalogue
from ifc_adapters.curves import curve_points
from ifc_adapters.entities import Entity, Unreadable, label
from ifc_adapters.physical.extrusions import extruded_prism
from ifc_adapters.physical.mesh_axes import members_among
from ifc_adapters.physical.meshes import Meshes, plane_axes, shells
from ifc_adapters.physical.prisms import Prism, upright
from ifc_adapters.physical.slices import sliced_prism
from ifc_adapters.physical.solids import NO_BODY, Bodies, Solid
from ifc_adapters.placements import transformed
from services.model.arrays import Floats, as_vector, unit
from services.model.elements import Element
from services.model.notes import Notes
from services.model.physical import Piece
from services.model.text import Text

_SHORTEST, _LONGEST = 10.0, 1e6  # mm
_PLUMB_PREFERENCES = {"IfcColumn": 8.0, "IfcBeam": 0.25}  # how much a vertical axis is favoured in a stubby body


def identity_of(element: Element, part: int) -> dict[str, Any]:
    """The fields of one of the pieces or surfaces that an element is split into, counted from 0."""
    identity = element.identity()
    return identity | {"global_id": f"{element.global_id}/{part + 1}"} if part else identity


class Pieces:
    def __init__(self, catalogue: Catalogue, bodies: Bodies, meshes: Meshes, notes: Notes) -> None:
        self._catalogue = catalogue
        self._bodies = bodies
        self._meshes = meshes
        self._notes = notes
        self._by_shape: dict[tuple[float | bytes, ...], list[Prism]] = {}

    def of(self, entity: Entity, element: Element, *, load_bearing: bool) -> list[Piece]:
        prisms = [prism for prism in self._prisms(entity, element) if prism.length >= _SHORTEST]
        if not prisms:
            raise Unreadable(Text("It has no length: correct it in the model, or exclude it in the brief."))
        if not all(prism.length <= _LONGEST for prism in prisms):
            raise Unreadable(Text("It is more than a kilometre long: check the model's unit of length."))
        return [
            Piece(
                **identity_of(element, part),
                start=as_vector(prism.start),
                end=as_vector(prism.end),
                z_axis=as_vector(prism.z_axis),
                section=prism.section,
                form=prism.form,
                cuts=prism.cuts,
                spine=prism.spine,
                load_bearing=load_bearing,
            )
            for part, prism in enumerate(map(upright, prisms))
        ]

    def _prisms(self, entity: Entity, element: Element) -> list[Prism]:
        solids = self._bodies.of(entity)
        if not solids:
            return [self._along_axis(entity, element)]
        if self._bodies.openings_of(entity):
            pierced = transformed(self._catalogue.placements.of(entity), self._meshes.with_openings(entity))
            return self._fit_prisms([pierced], entity)
        if len(solids) == 1 and (prism := extruded_prism(solids[0], self._catalogue)):
            return [prism]
        return self._fit_prisms([self._mesh(solid) for solid in solids], entity)

    def _mesh(self, solid: Solid) -> Floats:
        mesh = self._meshes.of(solid)
        if not np.isfinite(mesh).all():
            raise ValueError("a coordinate is not a number")
        return mesh

    def _fit_prisms(self, meshes: list[Floats], entity: Entity) -> list[Prism]:
        """Bodies of the same shape that lie the same way are fitted once, whether or not the file shares them."""
        if not (meshes := [mesh for mesh in meshes if len(mesh)]):
            return []
        origin = meshes[0][0, 0]
        relative = [mesh - origin for mesh in meshes]
        plumb_preference = next((factor for name, factor in _PLUMB_PREFERENCES.items() if entity.is_a(name)), 1.0)
        key = (plumb_preference, *((mesh.round(3) + 0.0).tobytes() for mesh in relative))  # -0.0 + 0.0 is 0.0
        if key not in self._by_shape:
            parts = [shell for mesh in relative for shell in shells(mesh)]
            self._by_shape[key] = [sliced_prism(*member) for member in members_among(parts, plumb_preference)]
        return [prism._replace(start=prism.start + origin, end=prism.end + origin) for prism in self._by_shape[key]]

    def _along_axis(self, entity: Entity, element: Element) -> Prism:
        """For an element without a body: its Axis line and the profile of its material."""
        shapes = entity.Representation.Representations if entity.Representation else ()
        curves = [item for shape in shapes if label(shape.RepresentationIdentifier) == "Axis" for item in shape.Items]
        profiles = self._catalogue.materials.profiles_of(entity)
        points = curve_points(curves[0], self._catalogue.units) if curves and curves[0].is_a("IfcCurve") else ()
        if not profiles or len(points) != 2:
            raise Unreadable(NO_BODY)
        start, end = transformed(self._catalogue.placements.of(entity), points)
        y_axis, z_axis = plane_axes(unit(end - start))
        text = Text("These elements have no body: their profile is taken as upright and centred on their axis.")
        self._notes.assume(text, [element.global_id])
        return Prism(start, end, y_axis, z_axis, self._catalogue.profiles.of(profiles[0]).section)
