"""How a group of fasteners sits in its timbers: shear planes, thicknesses, and the room around it."""

import math
from dataclasses import dataclass, replace
from typing import Literal

import numpy as np

from services.brief.fasteners import Fasteners
from services.codes.timber_grades import TimberGrade
from services.model.arrays import Floats
from services.timber.groups import layout, turned
from services.verification.joints.detail import Clash, Detail, Part

_SQUARE = 0.1  # sine of the angle within which two directions count as square or parallel
_NEAR_END = 20.0  # in diameters: the most that any table asks for
_SLOT_PLAY = 2.0  # mm by which a slot is wider than its plate


@dataclass(frozen=True, kw_only=True, eq=False)
class Ply:
    """A timber that the fasteners cross, in its own axes: along its grain, and across it in the joint's plane."""

    grade: TimberGrade
    t: float  # the thickness that the failure modes use
    piece: float  # the thickness of one piece
    width: float  # of all its pieces, less any slot
    h: float  # infinite where the timber's size is unknown, as under a strap's anchor plate
    is_own: bool = True
    turn: float = 0.0  # from the joint's x to its grain
    points: Floats
    outward: int = 0
    end: float = math.inf  # from the last fastener to its end
    end_assumed: bool = False
    one_sided: bool = False  # its pieces are fastened on one face only
    flat: bool = False  # the fasteners cross its depth


@dataclass(frozen=True, kw_only=True)
class Lap:
    spec: Fasteners
    form: Literal["single", "double", "side", "central", "outer"]
    planes: int
    plies: tuple[Ply, ...]  # Johansen's timbers 1 and 2
    flat: bool = False  # the joint's plane is x–y, not x–z
    penetration: float | None = None
    carries_moment: bool = False

    @property
    def own(self) -> Ply:
        return next(ply for ply in self.plies if ply.is_own)

    @property
    def radius(self) -> float:
        return float(np.hypot(*self.own.points.T).max())


def lap_of(detail: Detail) -> Lap | None:
    """None where the joint has no fasteners, or a timber that they need is unknown."""
    spec, own, other = detail.spec.fasteners, detail.own, detail.other
    if spec is None:
        return None
    if detail.spec.strap:
        return _anchor_plate(spec, detail.base_grade) if detail.base_grade else None
    if own is None or (other is None and not spec.plate):
        return None
    lap = _lapped(spec, own, other) if other and not spec.plate else _plated(spec, own)
    if spec.moment_resisting is None:
        stiff = bool(spec.circles) or (not spec.count and spec.number > 1 and not detail.hinged[lap.flat])
    else:
        stiff = spec.moment_resisting
    return replace(lap, carries_moment=stiff)


def edge_distance(ply: Ply, spec: Fasteners, towards: int) -> float:
    return ply.h / 2 - reach(spec, ply.points[:, 1] * towards)


def reach(spec: Fasteners, offsets: Floats) -> float:
    """How far the group extends in one direction. A circle may be set out at any angle."""
    return max(ring.radius_mm for ring in spec.circles) if spec.circles else float(offsets.max())


def _anchor_plate(spec: Fasteners, grade: TimberGrade) -> Lap:
    depth = _penetration(spec, spec.plate.thickness_mm if spec.plate else 0.0)
    ply = Ply(grade=grade, t=depth, piece=depth, width=depth, h=math.inf, points=_checked_layout(spec, 1.0))
    if spec.end_mm and spec.grid:
        ply = replace(ply, outward=1, end=spec.end_mm)
    return Lap(spec=spec, form="side", planes=1, plies=(ply,), penetration=depth)


def _plated(spec: Fasteners, own: Part) -> Lap:
    assert spec.plate
    position, thickness = spec.plate.position, spec.plate.thickness_mm
    if own.pieces > (2 if position == "central" else 1):
        raise Clash(f"a {position} plate does not suit a member of {own.pieces} pieces; join them to timber instead")
    ply = _ply(spec, own, _checked_layout(spec, 1.0), given_end=spec.end_mm, flush_end=None, key="end_mm")
    if position == "central":
        width = own.width if own.pieces == 2 else own.b - thickness - _SLOT_PLAY
        if width <= 0:
            raise Clash(f"the slot for a plate of {thickness:g} mm leaves nothing of a width of {own.b:g} mm")
        return Lap(spec=spec, form="central", planes=2, plies=(replace(ply, t=width / 2, width=width),))
    planes = 2 if position == "outer" else 1
    ply = replace(ply, one_sided=planes == 1)
    if not spec.is_driven:
        return Lap(spec=spec, form=position, planes=planes, plies=(ply,))
    depth = min(_penetration(spec, thickness), own.b / planes)  # from both faces, each set has half the timber
    return Lap(spec=spec, form="side", planes=planes, plies=(replace(ply, t=depth),), penetration=depth)


def _lapped(spec: Fasteners, own: Part, other: Part) -> Lap:
    grain = other.axes[0]
    flat = abs(grain[1]) > _SQUARE
    axis = 2 if flat else 1  # of the fasteners
    other_flat = abs(other.axes[2][axis]) > abs(other.axes[1][axis])
    if abs(other.axes[2 if other_flat else 1][axis]) < 1 - _SQUARE**2:
        raise Clash("the members have no parallel faces to lap on; join them with a plate")
    own, other = _laid_flat(own) if flat else own, _laid_flat(other) if other_flat else other
    turn = math.atan2(grain[3 - axis], grain[0])
    points = _checked_layout(spec, 1.0 if math.sin(2 * turn) >= 0 else -1.0)
    across = np.column_stack(turned(points[:, 0], points[:, 1], turn))
    first = _ply(spec, own, points, spec.end_mm, _flush_end(spec, own, across, other.h, -turn), "end_mm")
    second = _ply(spec, other, across, spec.other_end_mm, _flush_end(spec, other, points, own.h, turn), "other_end_mm")
    first, second = replace(first, flat=flat), replace(second, is_own=False, turn=turn, flat=other_flat)
    if {own.pieces, other.pieces} not in ({1}, {1, 2}):
        raise Clash(f"members of {own.pieces} and {other.pieces} pieces cannot lap; one must have 1, the other 1 or 2")
    outer, inner = (second, first) if other.pieces == 2 else (first, second)
    return replace(_stacked(spec, outer, inner, paired=own.pieces != other.pieces), flat=flat)


def _stacked(spec: Fasteners, outer: Ply, inner: Ply, *, paired: bool) -> Lap:
    """Nails and screws are driven from `outer`. Those too short for a third piece stand on both faces, 8.3.1.1(1)."""
    outer, inner = replace(outer, one_sided=True), replace(inner, one_sided=not paired)
    planes = 2 if paired else 1
    if not spec.is_driven:
        return Lap(spec=spec, form="double" if paired else "single", planes=planes, plies=(outer, inner))
    depth = _penetration(spec, outer.t)
    if paired and depth > inner.t:
        depth = min(depth - inner.t, outer.t)
        return Lap(spec=spec, form="double", planes=2, plies=(replace(outer, t=depth), inner), penetration=depth)
    depth = min(depth, inner.t - 4 * spec.diameter_mm if paired else inner.t)  # they may overlap by 8.3.1.1(7)
    if depth <= 0:
        raise Clash(f"a middle piece of {inner.t:g} mm is too thin for fasteners of {spec.diameter_mm:g} mm")
    return Lap(spec=spec, form="single", planes=planes, plies=(outer, replace(inner, t=depth)), penetration=depth)


def _laid_flat(part: Part) -> Part:
    if part.pieces > 1:
        raise Clash(f"the fasteners would run between the {part.pieces} pieces of a member, not across them")
    return replace(part, b=part.h, h=part.b)


def _penetration(spec: Fasteners, crossed: float) -> float:
    length = spec.length_mm or 0.0
    if length <= crossed:
        raise Clash(f"a fastener {length:g} mm long does not get through the first {crossed:g} mm; raise length_mm")
    return length - crossed


def _checked_layout(spec: Fasteners, lean: float) -> Floats:
    points = layout(spec, lean)
    if not spec.count and len(points) > 1:
        first, second = np.triu_indices(len(points), 1)
        closest = float(np.hypot(*(points[first] - points[second]).T).min())
        if closest <= spec.diameter_mm:
            raise Clash(f"fasteners of {spec.diameter_mm:g} mm overlap at {closest:.1f} mm apart; space them out")
    return points


def _flush_end(spec: Fasteners, part: Part, points: Floats, crossed_depth: float, turn: float) -> float | None:
    """The end distance of `part`, cut along the far edge of the timber that it crosses. `points` are in the latter."""
    sine = math.sin(turn) * part.outward
    if abs(sine) < _SQUARE:
        return None
    return (crossed_depth / 2 - reach(spec, points[:, 1] * math.copysign(1, sine))) / abs(sine)


def _ply(
    spec: Fasteners, part: Part, points: Floats, given_end: float | None, flush_end: float | None, key: str
) -> Ply:
    ply = Ply(grade=part.grade, t=part.b, piece=part.b, width=part.width, h=part.h, points=points, outward=part.outward)
    if spec.count:
        return ply
    if (edge := min(edge_distance(ply, spec, 1), edge_distance(ply, spec, -1))) < spec.diameter_mm / 2:
        raise Clash(
            f"a fastener of {spec.diameter_mm:g} mm lies {part.h / 2 - edge:.0f} mm from the axis of a timber "
            f"that is {part.h:g} mm deep, so outside it; draw the group in or deepen the member"
        )
    if not part.outward:
        return _with_tail(spec, part, ply)
    drawn = part.overhang - reach(spec, points[:, 0] * part.outward)
    end = given_end or (drawn if drawn > spec.diameter_mm / 2 else flush_end)
    if end is None:
        raise Clash(f"the member ends {part.overhang:.0f} mm past the node, inside the group; give {key}")
    return replace(ply, end=end, end_assumed=not given_end and end != drawn)


def _with_tail(spec: Fasteners, part: Part, ply: Ply) -> Ply:
    """A member that runs well past the node may still end close to a long group."""
    outward = int(np.sign(part.tail))
    end = abs(part.tail) - reach(spec, ply.points[:, 0] * outward)
    if not outward or end > max(_NEAR_END * spec.diameter_mm, part.h):
        return ply
    if end < spec.diameter_mm / 2:
        raise Clash(
            f"a fastener lies {abs(part.tail) - end:.0f} mm past the node and the member ends at "
            f"{abs(part.tail):.0f} mm; shorten the group or lengthen the member"
        )
    return replace(ply, outward=outward, end=end)
