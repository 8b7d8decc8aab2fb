"""Building elements with their solids."""

import math
from collections.abc import Sequence
from typing import Any

import numpy as np

from examples.authoring.parts import Bar, Member, Part, Point, Surface
from examples.authoring.project import Project
from ifc_adapters.step_records import Token
from services.model.units import METRE
from services.model.vectors import cross, minus


def write_member_body(project: Project, member: Member) -> Token:
    start, end = member.body_ends
    along = minus(end, start)
    width = cross(member.z_axis, along)
    solid = _extrusion(project, project.profile(member.body_section), math.dist(start, end), project.axes((0, 0, 0)))
    return _element(project, member, solid, project.axes(start, width, along))


def write_surface_body(project: Project, surface: Surface) -> Token:
    outline = surface.body_outline or surface.outline
    origin, x, normal = plane_of(outline)
    flat = (np.array(outline) - origin) @ np.array([x, np.cross(normal, x)]).T
    thickness = surface.thickness_mm / METRE
    solid = _extrusion(project, project.polygon_profile(flat.tolist()), thickness, project.axes((0, 0, -thickness / 2)))
    return _element(project, surface, solid, project.axes(origin, x, normal))


def write_bar(project: Project, bar: Bar) -> None:
    diameter = project.from_mm(bar.diameter_mm)
    path = project.add("IfcPolyline", Points=[project.point(point) for point in bar.path])
    solid = project.add(
        "IfcSweptDiskSolid", Directrix=path, Radius=diameter / 2, StartParam=0.0, EndParam=len(bar.path) - 1.0
    )
    entity = project.root(
        "IfcReinforcingBar",
        ObjectPlacement=project.world(),
        Representation=_body(project, solid, "AdvancedSweptSolid"),
        NominalDiameter=diameter,
        CrossSectionArea=math.pi * (bar.diameter_mm / 2e3) ** 2,
        BarRole="NOTDEFINED" if project.is_2x3 else None,
    )
    project.contain(entity, bar.storey)
    project.associate(entity, project.material(bar.material))


def plane_of(outline: Sequence[Point]) -> tuple[Point, Point, Point]:
    """The first corner, the direction of the first side, and the normal about which the outline turns."""
    corners = np.array(outline, dtype=float) - outline[0]
    normal = np.cross(corners, np.roll(corners, -1, axis=0)).sum(axis=0)
    return outline[0], (corners[1] / np.linalg.norm(corners[1])).tolist(), (normal / np.linalg.norm(normal)).tolist()


def _extrusion(project: Project, profile: Token, depth: float, position: Token) -> Token:
    return project.add(
        "IfcExtrudedAreaSolid",
        SweptArea=profile,
        Position=position,
        ExtrudedDirection=project.direction(0, 0, 1),
        Depth=float(depth) * project.metre,
    )


def _body(project: Project, solid: Token, kind: str) -> Token:
    shape = project.add(
        "IfcShapeRepresentation",
        ContextOfItems=project.body_context,
        RepresentationIdentifier="Body",
        RepresentationType=kind,
        Items=[solid],
    )
    return project.add("IfcProductDefinitionShape", Representations=[shape])


def _element(project: Project, part: Part, solid: Token, axes: Token) -> Token:
    required: dict[str, dict[str, Any]] = {
        "IfcFooting": {"PredefinedType": "NOTDEFINED"},
        "IfcRoof": {"ShapeType": "NOTDEFINED" if project.is_2x3 else None},
    }
    element = project.root(
        part.ifc_class,
        part.element_id,
        Name=part.name,
        ObjectPlacement=project.add("IfcLocalPlacement", RelativePlacement=axes),
        Representation=_body(project, solid, "SweptSolid"),
        **required.get(part.ifc_class, {}),
    )
    project.contain(element, part.storey)
    project.describe(element, part.properties)
    if part.material:
        project.associate(element, project.material(part.material))
    return element
