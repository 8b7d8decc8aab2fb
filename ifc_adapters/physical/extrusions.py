"""The prism of an extruded solid, straight from its parameters."""

import math

import numpy as np

from ifc_adapters.catalogue import Catalogue
from ifc_adapters.entities import Entity
from ifc_adapters.physical.meshes import operands
from ifc_adapters.physical.prisms import Prism
from ifc_adapters.physical.solids import Solid
from ifc_adapters.placements import axis_matrix, direction

_CLEARLY_LONG = 2.0  # times the profile's size; a shorter extrusion may be a member extruded sideways
_SHALLOWEST_END_CUT = math.sin(math.radians(15))
_TOUCHING = 0.1  # mm


def extruded_prism(solid: Solid, catalogue: Catalogue) -> Prism | None:
    """None unless the solid is extruded along its length, square to its profile, and cut only at its ends."""
    item, removed = operands(solid.item)
    if item.is_a() != "IfcExtrudedAreaSolid":
        return None
    unit = catalogue.units.length
    profile, depth = catalogue.profiles.of(item.SweptArea), item.Depth * unit
    sense = direction(item.ExtrudedDirection, (0.0, 0.0, 1.0))[2]
    matrix = solid.matrix @ axis_matrix(item.Position, unit)
    section = profile.section
    is_askew = abs(sense) < 1 - 1e-9
    is_scaled = any(abs(math.hypot(*axis) - 1) > 1e-6 for axis in matrix.T[:3].tolist())
    is_stubby = depth < _CLEARLY_LONG * max(section.b, section.h) and section.pieces == 1
    if is_askew or is_scaled or is_stubby:
        return None
    cos, sin = math.cos(profile.turn), math.sin(profile.turn)
    y, z = profile.centroid
    local = ((y, z, 0.0, 1.0), (y, z, sense * depth, 1.0), (cos, sin, 0.0, 0.0), (-sin, cos, 0.0, 0.0))
    start, end, y_axis, z_axis = local @ matrix[:3].T
    prism: Prism | None = Prism(start, end, y_axis, z_axis, section)
    for cutter in removed:
        prism = prism and _clipped(prism, Solid(cutter, solid.matrix), unit)
    return prism


def _clipped(prism: Prism, cutter: Solid, unit: float) -> Prism | None:
    """Shortened to where its axis meets the half space. None if that does more than cut one end."""
    half_space: Entity = cutter.item
    if half_space.is_a() not in ("IfcHalfSpaceSolid", "IfcBoxedHalfSpace"):
        return None
    plane = cutter.matrix @ axis_matrix(half_space.BaseSurface.Position, unit)
    kept_side = plane[:3, 2] * (1 if half_space.AgreementFlag else -1)
    # How far each end of the axis lies on the kept side, and how far the section reaches towards the plane.
    at_start, at_end = ((end - plane[:3, 3]) @ kept_side for end in (prism.start, prism.end))
    reach = np.abs(prism.section.outline @ (np.array([prism.y_axis, prism.z_axis]) @ kept_side)).max()
    if min(at_start, at_end) >= reach - _TOUCHING:
        return prism
    if abs(at_end - at_start) < _SHALLOWEST_END_CUT * prism.length or max(at_start, at_end) < reach:
        return None
    if min(at_start, at_end) >= 0:
        return prism
    crossing = prism.start + (prism.end - prism.start) * at_start / (at_start - at_end)
    return prism._replace(start=crossing) if at_start < 0 else prism._replace(end=crossing)
