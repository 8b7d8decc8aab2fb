"""A straight member in the world, and which way is its depth."""

import math
from functools import lru_cache
from typing import NamedTuple

import numpy as np
import shapely

from services.model.arrays import Floats, normal_to
from services.model.physical import Cut, Form, Piece
from services.model.sections import Section, Shape, polygon, rectangle, tee
from services.model.vectors import Vector

_PLUMB = math.cos(math.radians(5))
_LEVEL = 1e-3
_TIE = 1e-6
_FLUSH = 0.5  # mm within which corners lie on one face
_OFF_TEE = 0.005  # share of its area by which an outline may differ from a T


class Prism(NamedTuple):
    start: Floats
    end: Floats
    y_axis: Floats  # with `z_axis`, where the section's own axes point; the three may be left-handed
    z_axis: Floats
    section: Section
    form: Form = Form.PRISMATIC
    cuts: tuple[Cut, ...] = ()
    spine: tuple[Vector, ...] = ()

    @property
    def length(self) -> float:
        return math.dist(self.start, self.end)


def axes_of_piece(piece: Piece) -> Floats:
    """Its x, y and z as columns, so that `offsets @ axes` takes offsets from its start into them."""
    along = np.subtract(piece.end, piece.start) / piece.length
    return np.array([along, np.cross(piece.z_axis, along), piece.z_axis]).T


def upright(prism: Prism) -> Prism:
    """The same member, running upwards or towards +X, with z the section's axis that is nearest to vertical.

    A plumb member has no such axis: its depth is the direction in which it is stiffer.
    """
    length = prism.length
    x = _cache_key((prism.end - prism.start) / length)
    backwards, y_axis, z_axis, section = _upright_axes(
        x, _cache_key(prism.y_axis), _cache_key(prism.z_axis), prism.section
    )
    if not backwards:
        return Prism(prism.start, prism.end, y_axis, z_axis, section, prism.form, prism.cuts, prism.spine)
    cuts = tuple(cut._replace(start=length - cut.end, end=length - cut.start) for cut in reversed(prism.cuts))
    return Prism(prism.end, prism.start, y_axis, z_axis, section, prism.form, cuts, prism.spine)


def _cache_key(values: Floats) -> Vector:
    x, y, z = values.tolist()
    return round(x, 12), round(y, 12), round(z, 12)


@lru_cache(maxsize=4096)
def _upright_axes(x: Vector, old_y: Vector, old_z: Vector, section: Section) -> tuple[bool, Floats, Floats, Section]:
    """Whether the member must be reversed, then its new y, z and section."""
    in_plan = x[0] if abs(x[0]) > abs(x[1]) - _TIE else x[1]
    leading = x[2] if abs(x[2]) > _LEVEL else in_plan
    along = np.array(x) * math.copysign(1.0, leading)
    old = np.array([old_y, old_z])
    if section.shape is Shape.CIRCLE and section.pieces == 1:
        towards = np.eye(3)[0 if along[2] > _PLUMB else 2]
        z = towards - (towards @ along) * along
    else:
        z = _depth_direction(along, old, section)
    z = z / np.linalg.norm(z)
    y = normal_to(z, along)
    return leading < 0, y, z, _section_in_axes(section, (old @ np.array([y, z]).T).round())


def _depth_direction(along: Floats, old: Floats, section: Section) -> Floats:
    stiffer = (section.i_y - section.i_z) / (section.i_y + section.i_z)
    preference = np.array([-stiffer, stiffer])
    if section.pieces > 1:  # pieces lie side by side across the width, whichever way that points
        score = np.array([0.0, 1.0])
    elif along[2] > _PLUMB:
        score = preference + _TIE * np.abs(old[:, 0])
    else:
        score = np.abs(old[:, 2]) + _TIE * preference
    z: Floats = old[score.argmax()]
    sense = z[2] if along[2] <= _PLUMB and abs(z[2]) > _TIE else z[np.abs(z).argmax()]
    return z if sense > 0 else -z


def _section_in_axes(section: Section, turn: Floats) -> Section:
    """`turn` takes old (y, z) to new: quarter turns and mirrors."""
    if section.shape is Shape.CIRCLE:
        return section
    if section.shape is Shape.RECTANGLE:
        return section if turn[0, 0] else rectangle(section.h, section.b)
    outline, *holes = ([(y, z) for y, z in (ring @ turn).tolist()] for ring in (section.outline, *section.holes))
    if section.shape not in (Shape.T_SHAPE, Shape.POLYGON):
        return polygon(outline, holes, shape=section.shape)
    turned = polygon(outline, holes)
    return _as_tee(turned) or turned


def _as_tee(section: Section) -> Section | None:
    points = np.array(section.outline)
    bottom = points[:, 1] < points[:, 1].min() + _FLUSH
    web = float(np.ptp(points[bottom, 0]))
    if section.holes or not 0 < web < section.b - 2 * _FLUSH:
        return None
    flange = (section.area - web * section.h) / (section.b - web)
    if not 0 < flange < section.h:
        return None
    candidate = tee(web=web, h=section.h, flange_width=section.b, flange_depth=flange)
    mismatch = shapely.Polygon(points).symmetric_difference(shapely.Polygon(candidate.outline)).area
    return candidate if mismatch < _OFF_TEE * section.area else None
