"""Surface members. They bring weight and pass on loads, and give the frame no stiffness."""

import math
from typing import NamedTuple

import numpy as np

from ifc_adapters.analysis_view.lines import Axes, axes_along, usual_axes
from ifc_adapters.analysis_view.models import AnalysisModel
from ifc_adapters.analysis_view.topology import Face
from ifc_adapters.analysis_view.view import View
from ifc_adapters.curves import area_vector
from ifc_adapters.entities import MALFORMED, Entity, Unreadable, instances, optional, reason_of
from services.model.arrays import as_vector
from services.model.frame import Surface, SurfaceKind
from services.model.text import Text
from services.model.vectors import cross, dot

_KINDS = {"IfcRoof": SurfaceKind.ROOF, "IfcFooting": SurfaceKind.FOOTING}
_STEEPEST_SLAB, _FLATTEST_WALL = math.cos(math.radians(5)), math.cos(math.radians(80))
_LEAST_AREA = 1.0  # mm²
_WARP = 0.02  # of its size, by which a surface may be out of plane


class Panel(NamedTuple):
    entity: Entity
    surface: Surface
    axes: Axes  # z is its normal
    model: AnalysisModel


def read_surfaces(view: View) -> list[Panel]:
    panels = []
    for entity in instances(view.file, "IfcStructuralSurfaceMember"):
        if entity.is_a("IfcStructuralSurfaceMemberVarying") and entity.IsDecomposedBy:
            continue  # its parts are surface members themselves
        try:
            panels.append(_panel(view, entity))
        except MALFORMED as error:
            text = Text("A surface member is left out, and its weight with it. {reason}", reason=reason_of(error))
            view.notes.block_structure(text, [view.catalogue.global_id(entity)])
    return panels


def _panel(view: View, entity: Entity) -> Panel:
    model = view.models.of(entity)
    face = view.topology.face(entity, view.topology.system(entity, model))
    if face is None:
        raise Unreadable(Text("It has no face, so its position is unknown: export the model again."))
    axes, identity = _plane_axes(face, model), view.counterparts.identity(entity)
    surface = Surface(
        **identity,
        kind=next((_KINDS[name] for name in identity["linked_classes"] if name in _KINDS), _kind_by_slope(axes)),
        outline=face.outline,
        holes=face.holes,
        thickness=_thickness(view, entity) * view.units.length,
    )
    return Panel(entity, surface, axes, model)


def _kind_by_slope(axes: Axes) -> SurfaceKind:
    upward = abs(axes[2][2])
    if upward < _FLATTEST_WALL:
        return SurfaceKind.WALL
    return SurfaceKind.SLAB if upward > _STEEPEST_SLAB else SurfaceKind.ROOF


def _plane_axes(face: Face, model: AnalysisModel) -> Axes:
    normal = area_vector(face.outline)
    area = float(np.linalg.norm(normal))
    if area < _LEAST_AREA or np.ptp(np.array(face.outline) @ normal / area) > _WARP * math.sqrt(area):
        raise Unreadable(Text("It has no area, or is not plane: divide it into plane surfaces."))
    direction = as_vector(normal / area)
    if face.axes and abs(dot(face.axes[2], direction)) > _STEEPEST_SLAB:
        return face.axes
    z, _, y = axes_along(direction, model.axes[1]) or usual_axes(direction, model.axes)
    return cross(y, z), y, z


def _thickness(view: View, entity: Entity) -> float:
    if entity.Thickness:
        return abs(float(entity.Thickness))
    definition = view.catalogue.materials.definition_of(entity)
    if definition is None:
        return 0.0
    layers = optional(optional(definition, "ForLayerSet") or definition, "MaterialLayers") or ()
    return float(sum(layer.LayerThickness for layer in layers))
