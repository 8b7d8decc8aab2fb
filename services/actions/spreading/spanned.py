"""The decks that selected members span, where the model has no slab or roof to say so."""

import math
from dataclasses import dataclass, field
from typing import NamedTuple

import numpy as np
import shapely

from services.actions.member_axes import MemberAxes
from services.actions.planes import Plane, Region, polygons_in
from services.actions.spreading.deck import Carrier, Deck, across_the_span
from services.actions.spreading.linework import GRID, as_lines, drawn_together, edges_of, enclosed_panels
from services.actions.spreading.neighbours import Strip, runs_of, sideways, strips_between
from services.actions.tolerances import CONTACT
from services.brief.loads import AreaLoadEntry
from services.model.arrays import Floats, Ints, normal_to
from services.model.units import METRE

_ONE_FAMILY = math.cos(math.radians(20))
_SAME_SLOPE = math.cos(math.radians(0.5))
_SIMILAR_SLOPE = math.cos(math.radians(8))  # purlins of different sizes do not follow their rafters exactly
_IN_PLANE = 0.2  # sine of a member's angle to the plane
_LEVEL = 0.02  # sine
_SLIT = 600.0  # mm: a narrower slit between strips is covered


class Spanned(NamedTuple):
    decks: list[Deck]
    beside_open_gaps: list[int]  # members


@dataclass
class _DeckLayer:
    """Strips in one plane, give or take the depth of members that lie on each other."""

    plane: Plane
    depth: float
    strips: list[Strip] = field(default_factory=list)


def strip_decks(members: Ints, axes: MemberAxes, entry: AreaLoadEntry, *, walls: bool) -> list[Deck]:
    """One strip of the given width on each member. Upright ones take none of a vertical load on others."""
    assert entry.width_m is not None
    upright = axes.upright[members]
    loaded = members if walls or upright.all() else members[~upright]
    return [strip_along(member, axes, METRE * entry.width_m, entry.pitch_deg) for member in loaded.tolist()]


def strip_along(member: int, axes: MemberAxes, width: float, roof_pitch: float | None = None) -> Deck:
    side, ends = sideways(member, axes), axes.ends[member]
    plane, half = Plane.through(ends[0], normal_to(axes.x[member], side)), width / 2 * side
    region = shapely.polygons(plane.flat(np.concatenate([ends - half, ends[::-1] + half])))
    return Deck(plane=plane, region=region, carriers=(Carrier.member(axes, member),), roof_pitch=roof_pitch)


def spanned_decks(members: Ints, axes: MemberAxes, entry: AreaLoadEntry, where: str, *, walls: bool) -> Spanned:
    """Floors and roof slopes. Members that span none may span a wall, if `walls` allows."""
    floors = _decks(members[~axes.upright[members]], members, axes, entry, where, walls=False)
    return _decks(members, members, axes, entry, where, walls=True) if walls and not floors.decks else floors


def _decks(
    spanning: Ints, members: Ints, axes: MemberAxes, entry: AreaLoadEntry, where: str, *, walls: bool
) -> Spanned:
    if not len(spanning):
        return Spanned([], [])
    limit = entry.max_spacing_m and METRE * entry.max_spacing_m
    strips, open_gaps = strips_between(runs_of(spanning, axes), axes, limit)
    decks = [deck for layer in _layers_of(strips) for deck in _decks_in(layer, members, axes, entry, where)]
    beside_gaps = [int(member) for strip in open_gaps for run in strip.runs for member in run.members]
    rest = np.setdiff1d(spanning, [carrier.number for deck in decks for carrier in deck.carriers] + beside_gaps)
    if entry.span_direction is None or not decks:
        for layer in _irregular_layers(rest, axes):
            if walls or not layer.plane.is_steep:
                decks += _decks_in(layer, rest, axes, entry, where)
    return Spanned(decks, beside_gaps)


def _layers_of(strips: list[Strip]) -> list[_DeckLayer]:
    """The narrowest strips come first, so that joists set the plane and not the beams beneath."""
    layers: list[_DeckLayer] = []
    normals, headings = np.zeros((2, 0, 3))  # of each layer; the heading is that of its members
    offsets, depths = np.zeros((2, 0))
    for strip in sorted(strips, key=lambda strip: round(strip.gap)):
        depth = max(run.depth for run in strip.runs)
        distances = np.abs(strip.corners @ normals.T - offsets).max(axis=0)
        alike = np.where(np.abs(headings @ strip.along) > _ONE_FAMILY, _SAME_SLOPE, _SIMILAR_SLOPE)
        fits = (np.abs(normals @ strip.normal) > alike) & (distances <= _most_apart(depth, depths))
        if fits.any():
            layers[int(fits.argmax())].strips.append(strip)
        else:
            plane = Plane.through(strip.corners[0], strip.normal)
            layers.append(_DeckLayer(plane, depth, [strip]))
            normals, headings = np.vstack([normals, plane.normal]), np.vstack([headings, strip.along])
            offsets, depths = np.append(offsets, plane.normal @ plane.origin), np.append(depths, depth)
    return layers


def _most_apart(depth: Floats | float, other: Floats | float) -> Floats | float:
    """How far the axes of members that lie on each other may be apart; on a slope it is more than half their depths."""
    return 0.65 * (depth + other) + CONTACT


def _irregular_layers(members: Ints, axes: MemberAxes) -> list[_DeckLayer]:
    """Members without parallel neighbours, such as a fan or a triangle: all in one plane, or else level by level."""
    if len(members) < 2:
        return []
    if layer := _common_layer(members, axes):
        return [layer]
    level = members[np.abs(axes.x[members, 2]) < _LEVEL]
    level = level[np.argsort(axes.ends[level, 0, 2])]
    steps = np.diff(axes.ends[level, 0, 2]) > axes.depth[members].max()
    storeys = np.split(level, np.flatnonzero(steps) + 1)
    return [layer for storey in storeys if len(storey) > 1 and (layer := _common_layer(storey, axes))]


def _common_layer(members: Ints, axes: MemberAxes) -> _DeckLayer | None:
    points = axes.ends[members].reshape(-1, 3)
    centred, depth = points - points.mean(axis=0), float(axes.depth[members].max())
    principal = np.linalg.svd(centred, full_matrices=False)[2]
    _, breadth, thickness = np.ptp(centred @ principal.T, axis=0)
    if thickness > depth / 2 + CONTACT or breadth < 2 * depth + CONTACT:
        return None
    return _DeckLayer(Plane.through(points.mean(axis=0), principal[2]), depth)


def _decks_in(layer: _DeckLayer, members: Ints, axes: MemberAxes, entry: AreaLoadEntry, where: str) -> list[Deck]:
    plane = layer.plane
    heights = plane.height(axes.ends[members])
    in_plane = np.abs(heights).max(axis=1) <= _most_apart(layer.depth, axes.depth[members])
    in_plane &= np.abs(axes.x[members] @ plane.normal) < _IN_PLANE
    members, middles = members[in_plane], heights[in_plane].mean(axis=1)
    tops = middles + axes.half_size(members, plane.normal)
    order = np.argsort(-tops.round(), kind="stable")  # of members on one line, the upper one carries
    members, axes_and_tops = members[order], np.stack([middles, tops], axis=1)[order].round(1).tolist()
    level_of = {member: (axis, top) for member, (axis, top) in zip(members.tolist(), axes_and_tops, strict=True)}
    segments = plane.flat(axes.ends[members])
    tree = shapely.STRtree(as_lines(segments))
    decks = []
    for region in polygons_in(_covered_region(layer, segments, METRE * (entry.overhang_m or 0))):
        near = members[np.sort(tree.query(region, predicate="dwithin", distance=CONTACT))]
        if carriers := across_the_span([Carrier.member(axes, m) for m in near.tolist()], entry, f"the load {where}"):
            levels = () if entry.span_direction is not None else tuple(level_of[c.number] for c in carriers)
            spanning = entry.spanning or "auto"
            decks.append(Deck(plane=plane, region=region, carriers=tuple(carriers), spanning=spanning, levels=levels))
    return decks


def _without_slits(region: Region) -> Region:
    square = {"join_style": "mitre", "mitre_limit": 20}
    filled = region.buffer(_SLIT / 2, **square).buffer(-_SLIT / 2, **square)
    return filled if filled.area >= (1 - 1e-6) * region.area else region


def _covered_region(layer: _DeckLayer, segments: Floats, overhang: float) -> Region:
    """The strips, with the panels that the members close around them."""
    panels = enclosed_panels(as_lines(drawn_together(segments)))
    if not layer.strips:
        hull = shapely.multipoints(segments.reshape(-1, 2)).convex_hull
        return (shapely.union_all(panels) if len(panels) else hull).buffer(overhang, join_style="mitre")
    strips = shapely.convex_hull(shapely.multipoints(layer.plane.flat(np.array([s.corners for s in layer.strips]))))
    region = _without_slits(shapely.set_precision(shapely.union_all([*strips, *panels], grid_size=GRID), 0))
    if overhang:
        x, y = layer.plane.axes @ layer.strips[0].along
        shift, edges = overhang * np.array([-y, x]), edges_of(shapely.get_parts(region))[0]
        swept = shapely.convex_hull(shapely.multipoints(np.concatenate([edges - shift, edges + shift], axis=1)))
        region = shapely.union_all([region, *swept[shapely.area(swept) > 1.0]])
    return region.simplify(1e-3)
