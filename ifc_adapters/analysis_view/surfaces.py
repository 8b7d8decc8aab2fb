"""Surface members. They bring weight and pass on loads, and give the frame no stiffness."""

import math
from typing import NamedTuple

import numpy as np

from ifc_adapters.analysis_view.lines import Axes, axes_along, usual_axes
from ifc_adapters.analysis_view.models import AnalysisModel
from ifc_adapters.analysis_view.topology import Face, area_vector
from ifc_adapters.analysis_view.view import View
from ifc_adapters.entities import MALFORMED, Entity, Unreadable, instances, optional, reason_of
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
    face = view.topology.face(entity, view.topology.place(entity, model))
    if face is None:
        raise Unreadable(Text("It has no face, so its position is unknown: export the model again."))
    axes, identity = _axes(face, model), view.counterparts.identity(entity)
    rise = abs(axes[2][2])
    kind = (
        SurfaceKind.WALL if rise < _FLATTEST_WALL else SurfaceKind.SLAB if rise > _STEEPEST_SLAB else SurfaceKind.ROOF
    )
    surface = Surface(
        **identity,
        kind=next((_KINDS[name] for name in identity["linked_classes"] if name in _KINDS), kind),
        outline=face.outline,
        holes=face.holes,
        thickness=_thickness(view, entity) * view.units.length,
    )
    return Panel(entity, surface, axes, model)


def _axes(face: Face, model: AnalysisModel) -> Axes:
    normal = area_vector(face.outline)
    area = float(np.linalg.norm(normal))
    if area < _LEAST_AREA or np.ptp(np.array(face.outline) @ normal / area) > _WARP * math.sqrt(area):
        raise Unreadable(Text("It has no area, or is not plane: divide it into plane surfaces."))
    a, b, c = (normal / area).tolist()
    if face.axes and abs(dot(face.axes[2], (a, b, c))) > _STEEPEST_SLAB:
        return face.axes
    z, _, y = axes_along((a, b, c), model.axes[1]) or usual_axes((a, b, c), model.axes)
    return cross(y, z), y, z


def _thickness(view: View, entity: Entity) -> float:
    if entity.Thickness:
        return abs(float(entity.Thickness))
    definition = view.catalogue.materials.definition_of(entity)
    layer_set = definition and (optional(definition, "ForLayerSet") or definition)
    return float(sum(layer.LayerThickness for layer in (layer_set and optional(layer_set, "MaterialLayers")) or ()))
