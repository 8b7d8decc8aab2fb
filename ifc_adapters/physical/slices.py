"""The prism that a meshed member stands for, found by slicing it between its corners."""

from collections.abc import Sequence
from itertools import groupby, pairwise
from typing import NamedTuple

import numpy as np
import shapely

from ifc_adapters.entities import Unreadable
from ifc_adapters.physical.meshes import area_vectors, plane_axes
from ifc_adapters.physical.prisms import Prism
from ifc_adapters.profiles import profile_of_rings
from services.model.arrays import Floats
from services.model.physical import Cut, Form
from services.model.sections import Shape, circle, rectangle
from services.model.text import Text

_TOLERANCE = 1.0  # mm by which a face may drift along its length, or two sections differ
_MOST_SLICES = 60
_LONGEST_END_CUT = 4.0  # times the depth: a strut cut at 15° to its axis
_LONGEST_NOTCH = 2.0  # times the depth; a longer change of section is a taper
_CHAMFERED = 0.98  # share of its bounding rectangle that a rectangle with broken edges keeps
_SAME_AREA, _SIMILAR_AREA = 0.01, 0.02  # shares by which areas may differ
_IN_LINE = 0.8  # share of the smaller that two sections on one axis have in common
_VANISHING = 0.55  # share of the section that a plane end cut leaves at its middle, with a margin
_MAIN_CANDIDATES = 4  # of the longest slices, tried as the main section
_CHORD_STATIONS = np.linspace(0.03, 0.97, 7)  # shares of the length, clear of the end faces
_TAPER_RISE = 0.6  # of the change of depth; one tapered face moves the centroid by half of it
_ROUND_SIDES, _OFF_ROUND = 12, 0.02
_SPINE_POINTS = 15
_NO_VOLUME = Text("Its body has no length or no volume, or is not closed: correct it in the model.")


class _Slice(NamedTuple):
    start: float
    end: float
    figure: shapely.Geometry  # at its middle
    is_constant: bool  # no face drifts sideways within it

    @property
    def length(self) -> float:
        return self.end - self.start


def sliced_prism(frame: Floats, meshes: Sequence[Floats]) -> Prism:
    """`frame` holds the member's axes as rows, the first along it."""
    local = [mesh @ frame.T for mesh in meshes]
    slices = _slices(local)
    solid = [each for each in slices if each.figure.area > 0]
    if not solid:
        raise Unreadable(_NO_VOLUME)
    main = _main_figure(solid)
    prism = (_prismatic(slices, main) if main else None) or _chord(local)
    if prism.form is Form.CURVED:  # the frame follows one stretch of it; the chord joins its ends
        frame = _from_end_to_end(np.concatenate(meshes).reshape(-1, 3))
        local = [mesh @ frame.T for mesh in meshes]
        prism = _chord(local)
        spine = (_spine(local, prism) - (prism.start + prism.end) / 2) @ frame
        prism = prism._replace(form=Form.CURVED, spine=tuple(map(tuple, spine.tolist())))
    start, end, y_axis, z_axis = np.array([prism.start, prism.end, prism.y_axis, prism.z_axis]) @ frame
    return prism._replace(start=start, end=end, y_axis=y_axis, z_axis=z_axis)


def _from_end_to_end(points: Floats) -> Floats:
    along = np.linalg.svd(points - points.mean(axis=0), full_matrices=False)[2][0]
    return np.vstack([along, plane_axes(along)])


def _spine(meshes: Sequence[Floats], chord: Prism) -> Floats:
    stations = np.linspace(chord.start[0], chord.end[0], _SPINE_POINTS + 2)[1:-1].tolist()
    figures = ((at, _cross_section(meshes, at)) for at in stations)
    return np.array([chord.start, *((at, *each.centroid.coords[0]) for at, each in figures if each.area), chord.end])


def _slices(meshes: Sequence[Floats]) -> list[_Slice]:
    triangles = np.concatenate(meshes)
    along = triangles[:, :, 0]
    low, high = along.min(axis=1), along.max(axis=1)
    vectors = area_vectors(triangles)
    drifts = np.abs(vectors[:, 0]) * (high - low) > _TOLERANCE * np.hypot(vectors[:, 1], vectors[:, 2])
    corners = np.sort(along, axis=None)
    stations = corners[np.append(True, np.diff(corners) > _TOLERANCE / 2)]
    if len(stations) > _MOST_SLICES:  # keep the ends of the longest stretches, which hold the main section
        longest = np.argsort(-np.diff(stations))[: _MOST_SLICES // 4]
        spread = np.linspace(0, len(stations) - 1, _MOST_SLICES // 2).astype(int)
        stations = stations[np.unique(np.concatenate([longest, longest + 1, spread]))]
    slices = []
    for start, end in pairwise(stations.tolist()):
        middle = (start + end) / 2
        is_constant = not drifts[(low < middle) & (middle <= high)].any()
        slices.append(_Slice(start, end, _cross_section(meshes, middle), is_constant))
    return slices


def _cross_section(meshes: Sequence[Floats], at: float) -> shapely.Geometry:
    areas = [_cut_through(mesh, at) for mesh in meshes]
    if len(areas) == 1:
        return areas[0]
    hair = _TOLERANCE / 10  # closes the joints between solids that touch
    return shapely.union_all(shapely.buffer(areas, hair, join_style="mitre")).buffer(-hair, join_style="mitre")


def _cut_through(mesh: Floats, at: float) -> shapely.Geometry:
    following = np.roll(mesh, -1, axis=1)
    crosses = (mesh[:, :, 0] < at) != (following[:, :, 0] < at)
    first, second = mesh[crosses], following[crosses]  # two edges of each triangle that is cut
    points = first[:, 1:] + (second - first)[:, 1:] * ((at - first[:, 0]) / (second - first)[:, 0])[:, None]
    segments = points.reshape(-1, 2, 2)
    if not len(segments):
        return shapely.Polygon()
    # Each end snaps to the first one that it coincides with, so that rounding in the file leaves no ring open.
    ends = shapely.points(points)
    near, other = shapely.STRtree(ends).query(ends, predicate="dwithin", distance=_TOLERANCE / 20)
    first_near = np.arange(len(points))
    np.minimum.at(first_near, near, other)
    lines = shapely.node(shapely.multilinestrings(shapely.linestrings(points[first_near].reshape(segments.shape))))
    return shapely.build_area(lines)


def _alike(one: shapely.Geometry, other: shapely.Geometry) -> bool:
    same_bounds = np.abs(np.subtract(one.bounds, other.bounds)).max() <= _TOLERANCE
    return bool(same_bounds and abs(one.area - other.area) <= _SAME_AREA * one.area)


def _main_figure(slices: Sequence[_Slice]) -> shapely.Geometry | None:
    """The section that the member keeps over the greatest length."""
    constant = [each for each in slices if each.is_constant]

    def kept_over(candidate: _Slice) -> float:
        return sum(each.length for each in constant if _alike(each.figure, candidate.figure))

    longest = sorted(constant, key=lambda each: -each.length)[:_MAIN_CANDIDATES]
    return max(longest, key=kept_over).figure if longest else None


def _prismatic(slices: list[_Slice], main: shapely.Geometry) -> Prism | None:
    """None if it leaves the line of its main section. Any longer change than an end cut or a notch is a taper."""
    depth = _depth(main)
    head, tail = _end_cut(slices, main.area, depth), _end_cut(slices[::-1], main.area, depth)
    body = slices[len(head) : len(slices) - len(tail)]
    changing = (list(run) for is_constant, run in groupby(body, key=lambda each: each.is_constant) if not is_constant)
    tapers = any(run[-1].end - run[0].start > _LONGEST_NOTCH * depth for run in changing)
    if any(each.figure.area and each.length > depth and not _in_line(each.figure, main) for each in body):
        return None
    is_bent = all(abs(each.figure.area / main.area - 1) < _SIMILAR_AREA for each in body)
    if tapers and (is_bent or not all(_in_line(each.figure, main) for each in body if each.figure.area)):
        return None
    # An end cut counts with the length that holds its volume, which for a plane cut is where it meets the axis.
    start = body[0].start - sum(each.length * min(each.figure.area / main.area, 1) for each in head)
    end = body[-1].end + sum(each.length * min(each.figure.area / main.area, 1) for each in tail)
    cuts = tuple(
        Cut(each.start - start, each.end - start, each.figure.area / main.area, _is_pierced(each.figure, main))
        for each in body
        if each.figure.area < _CHAMFERED * main.area
    )
    return _prism_of(main, start, end)._replace(cuts=cuts, form=Form.TAPERED if tapers else Form.PRISMATIC)


def _depth(figure: shapely.Geometry) -> float:
    left, low, right, high = figure.bounds
    return float(max(right - left, high - low))


def _in_line(figure: shapely.Geometry, main: shapely.Geometry) -> bool:
    return bool(figure.intersection(main).area >= _IN_LINE * min(figure.area, main.area))


def _is_pierced(figure: shapely.Geometry, main: shapely.Geometry) -> bool:
    return bool(shapely.get_num_geometries(figure) > shapely.get_num_geometries(main))


def _end_cut(slices: Sequence[_Slice], area: float, depth: float) -> list[_Slice]:
    """The leading slices, if the section grows from nothing within them."""
    is_constant, leading = next(groupby(slices, key=lambda each: each.is_constant))
    run = [] if is_constant else list(leading)
    length = sum(each.length for each in run)
    vanishes = run and run[0].figure.area < _VANISHING * area
    return run if length <= (_LONGEST_END_CUT if vanishes else 1) * depth else []


def _chord(meshes: Sequence[Floats]) -> Prism:
    """A straight stand-in for a curved or tapered member."""
    start, end = min(mesh[..., 0].min() for mesh in meshes), max(mesh[..., 0].max() for mesh in meshes)
    stations = start + (end - start) * _CHORD_STATIONS
    samples = [(at, figure) for at in stations.tolist() if (figure := _cross_section(meshes, at)).area > 0]
    if len(samples) < 2:
        raise Unreadable(_NO_VOLUME)
    centres = np.array([(at, *figure.centroid.coords[0]) for at, figure in samples])
    areas = np.array([figure.area for _, figure in samples])
    slope = (centres[-1] - centres[0]) / (centres[-1, 0] - centres[0, 0])
    rise = np.abs(centres - centres[0] - np.outer(centres[:, 0] - centres[0, 0], slope)).max()
    keeps_its_area = np.ptp(areas) < _SIMILAR_AREA * areas.max()
    from_taper = 0.0 if keeps_its_area else _TAPER_RISE * np.ptp([_depth(figure) for _, figure in samples])
    is_curved = rise > from_taper + _TOLERANCE
    prism = _prism_of(samples[len(samples) // 2][1], start, end)
    ends = [centres[0] + slope * (at - centres[0, 0]) for at in (start, end)]
    along = slope / np.linalg.norm(slope)
    z_axis = np.cross(along, prism.y_axis)
    z_axis /= np.linalg.norm(z_axis)
    form = Form.CURVED if is_curved else Form.TAPERED
    return Prism(ends[0], ends[1], np.cross(z_axis, along), z_axis, prism.section, form)


def _prism_of(figure: shapely.Geometry, start: float, end: float) -> Prism:
    area = max(shapely.get_parts(figure), key=lambda part: part.area).simplify(_TOLERANCE / 20)
    corners = np.array(area.exterior.coords)
    turn = _main_direction(corners)
    profile = profile_of_rings(corners, [ring.coords for ring in area.interiors], turn=turn)
    section = profile.section
    if section.shape is Shape.POLYGON and section.area >= _CHAMFERED * section.b * section.h:
        section = rectangle(section.b, section.h)
    radii = np.hypot(*(corners - profile.centroid).T)
    if section.shape is Shape.POLYGON and len(radii) > _ROUND_SIDES and np.ptp(radii) <= _OFF_ROUND * radii.max():
        section = circle(round(2 * float(radii.max()), 1))
    if section.shape is Shape.RECTANGLE:  # to a tenth of a mm, which is more than meshes are good for
        section = rectangle(max(round(section.b, 1), 0.1), max(round(section.h, 1), 0.1))
    cos, sin = np.cos(profile.turn), np.sin(profile.turn)
    ends = np.array([(start, *profile.centroid), (end, *profile.centroid)])
    return Prism(ends[0], ends[1], np.array([0, cos, sin]), np.array([0, -sin, cos]), section)


def _main_direction(corners: Floats) -> float:
    """The direction, but for quarter turns, that most of the outline runs along or across."""
    sides = np.diff(corners, axis=0)
    angles = np.arctan2(sides[:, 1], sides[:, 0])
    agree = np.abs(np.sin(2 * (angles[:, None] - angles))) < 0.01
    return float(angles[(agree @ np.hypot(*sides.T)).argmax()])
