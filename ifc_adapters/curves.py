"""Bounded IFC curves as points in mm. Arcs become short chords."""

import math
from collections.abc import Sequence

import numpy as np

from ifc_adapters.entities import Entity, Unreadable, unwrapped
from ifc_adapters.placements import axis_matrix, direction, point, transformed
from ifc_adapters.units import Units
from services.model.arrays import Floats
from services.model.text import Text
from services.model.vectors import ZERO, Vector

_CHORD_ANGLE = 2 * math.pi / 48
_SAME_POINT = 1e-6  # mm
_IN_LINE = 1e-12  # squared sine of an angle that counts as none


def curve_points(curve: Entity, units: Units) -> Floats:
    """[points, 3] from the curve's start to its end, with no point twice in a row."""
    points = _points(curve, units)
    apart = np.abs(np.diff(points, axis=0)).max(axis=1) > _SAME_POINT
    kept: Floats = points[np.append(True, apart)]
    return kept


def _points(curve: Entity, units: Units) -> Floats:
    if curve.is_a("IfcPolyline"):
        return np.array([point(each, units.length) for each in curve.Points])
    if curve.is_a("IfcIndexedPolyCurve"):
        return _indexed_points(curve, units.length)
    if curve.is_a("IfcCompositeCurve"):
        parts = (_points(each.ParentCurve, units)[:: 1 if each.SameSense else -1] for each in curve.Segments)
        return np.concatenate(list(parts))
    if curve.is_a("IfcConic"):
        return _conic_points(curve, 0.0, 2 * math.pi, units.length)
    if curve.is_a("IfcTrimmedCurve") and curve.BasisCurve.is_a("IfcConic"):
        return _trimmed_conic(curve, units)
    if curve.is_a("IfcTrimmedCurve") and curve.BasisCurve.is_a("IfcLine"):
        return np.array([_on_line(curve.BasisCurve, trim, units.length) for trim in _trims(curve)])
    raise Unreadable(Text("Its geometry uses a curve of class {name}, which is not supported.", name=curve.is_a()))


def _indexed_points(curve: Entity, length: float) -> Floats:
    listed = np.array(curve.Points.CoordList, dtype=float) * length
    points = np.zeros((len(listed), 3))
    points[:, : listed.shape[1]] = listed
    parts = []
    for segment in curve.Segments or ():
        corners = points[np.array(unwrapped(segment)) - 1]
        parts.append(_arc_through(corners) if segment.is_a() == "IfcArcIndex" else corners)
    return np.concatenate(parts) if parts else points


def _arc_through(corners: Floats) -> Floats:
    start, middle, end = corners
    chords = np.array([middle - start, end - start])
    gram = chords @ chords.T
    if gram[0, 0] * gram[1, 1] - gram[0, 1] ** 2 <= _IN_LINE * gram[0, 0] * gram[1, 1]:
        return corners
    inward = np.linalg.solve(gram, np.diag(gram) / 2) @ chords  # from the start to the centre
    radius_squared = inward @ inward
    across = chords[1] - (chords[1] @ inward) / radius_squared * inward
    if across @ across < _IN_LINE * radius_squared:  # a half circle
        across = chords[0] - (chords[0] @ inward) / radius_squared * inward
    across *= math.sqrt(radius_squared / (across @ across))
    to_middle, to_end = (math.atan2(chord @ across, (inward - chord) @ inward) % math.tau for chord in chords)
    angles = _angles(0.0, to_end if to_middle < to_end else to_end - math.tau)
    arc: Floats = start + (1 - np.cos(angles))[:, None] * inward + np.sin(angles)[:, None] * across
    return arc


def _angles(start: float, sweep: float) -> Floats:
    return start + np.linspace(0.0, sweep, max(math.ceil(abs(sweep) / _CHORD_ANGLE - 1e-6), 1) + 1)


def _semi_axes(conic: Entity, length: float) -> tuple[float, float]:
    if conic.is_a("IfcCircle"):
        return conic.Radius * length, conic.Radius * length
    return conic.SemiAxis1 * length, conic.SemiAxis2 * length


def _conic_points(conic: Entity, start: float, sweep: float, length: float) -> Floats:
    a, b = _semi_axes(conic, length)
    angles = _angles(start, sweep)
    flat = np.column_stack([a * np.cos(angles), b * np.sin(angles), np.zeros_like(angles)])
    return transformed(axis_matrix(conic.Position, length), flat)


def _trims(curve: Entity) -> list[Entity]:
    """A trim may be given as a point, a parameter or both. The point needs no unit of angle, so it is preferred."""
    return [max(forms, key=lambda form: form.is_a() == "IfcCartesianPoint") for forms in (curve.Trim1, curve.Trim2)]


def _trimmed_conic(curve: Entity, units: Units) -> Floats:
    conic = curve.BasisCurve
    start, end = (_angle_at(conic, trim, units) for trim in _trims(curve))
    sense = 1 if curve.SenseAgreement else -1
    sweep = (sense * (end - start)) % math.tau or math.tau
    return _conic_points(conic, start, sense * sweep, units.length)


def _angle_at(conic: Entity, trim: Entity, units: Units) -> float:
    if trim.is_a() != "IfcCartesianPoint":
        return float(unwrapped(trim) * units.angle)
    x, y, _ = transformed(np.linalg.inv(axis_matrix(conic.Position, units.length)), point(trim, units.length))
    a, b = _semi_axes(conic, units.length)
    return math.atan2(y / b, x / a)


def _on_line(line: Entity, trim: Entity, length: float) -> Floats:
    if trim.is_a() == "IfcCartesianPoint":
        return np.array(point(trim, length))
    distance = float(unwrapped(trim) * line.Dir.Magnitude * length)
    return np.add(point(line.Pnt, length), np.multiply(distance, direction(line.Dir.Orientation, ZERO)), dtype=float)


def area_vector(loop: Sequence[Vector] | Floats) -> Floats:
    """Normal to a plane loop, and as long as its area is large."""
    corners = np.array(loop) - loop[0]
    total: Floats = np.cross(corners, np.roll(corners, -1, axis=0)).sum(axis=0) / 2
    return total
