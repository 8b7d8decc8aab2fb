"""How a group of fasteners sits in its timbers: shear planes, thicknesses, and the room around it."""

import math
from dataclasses import dataclass, replace
from typing import Literal

import numpy as np

from services.brief.fasteners import Fasteners
from services.codes.timber_grades import TimberGrade
from services.model.arrays import Floats
from services.timber.groups import in_turned_axes, positions
from services.verification.joints.detail import Clash, Detail, JoinedTimber, X, Y, Z

_SQUARE = 0.1  # sine of the angle within which two directions count as square or parallel
_NEAR_END = 20.0  # in diameters: the most that any table asks for
_LEFT_AT_POINT = 4.0  # diameters of timber that let nails from both faces overlap, 8.3.1.1(7)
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

    @property
    def is_located(self) -> bool:
        """Its size and the direction of its grain are known."""
        return math.isfinite(self.h)


@dataclass(frozen=True, kw_only=True)
class FastenerGroup:
    spec: Fasteners
    form: Literal["single", "double", "side", "central", "outer"]
    planes: int  # of shear
    plies: tuple[Ply, ...]  # Johansen's timbers 1 and 2
    flat: bool = False  # the joint's plane is x–y, not x–z
    penetration: float | None = None  # of nails and screws
    carries_moment: bool = False

    @property
    def own(self) -> Ply:
        return next(ply for ply in self.plies if ply.is_own)

    @property
    def other(self) -> Ply | None:
        """Only a lap has one."""
        return next((ply for ply in self.plies if not ply.is_own), None)

    @property
    def across_axis(self) -> int:
        """The joint's axis that lies in the group's plane beside X."""
        return Y if self.flat else Z

    @property
    def normal_axis(self) -> int:
        """The joint's axis along the fasteners."""
        return Z if self.flat else Y

    @property
    def radius(self) -> float:
        return float(np.hypot(*self.own.points.T).max())


def fastener_group_of(detail: Detail) -> FastenerGroup | None:
    """None where the joint has no fasteners, or a timber that they need is unknown."""
    spec, own, other = detail.spec.fasteners, detail.own, detail.other
    if spec is None:
        return None
    if detail.spec.strap:
        return _anchor_plate(spec, detail.base_grade, other) if detail.base_grade else None
    if own is None or (other is None and not spec.plate):
        return None
    group = _timber_to_timber(spec, own, other) if other and not spec.plate else _with_plate(spec, own)
    if spec.moment_resisting is not None:
        return replace(group, carries_moment=spec.moment_resisting)
    is_stiff_grid = spec.grid and spec.number > 1 and group.normal_axis not in detail.hinged_about
    return replace(group, carries_moment=bool(spec.circles or is_stiff_grid))


def edge_distance(ply: Ply, spec: Fasteners, towards: int) -> float:
    return ply.h / 2 - reach(spec, ply.points[:, 1] * towards)


def reach(spec: Fasteners, offsets: Floats) -> float:
    """How far the group extends in one direction. A circle may be set out at any angle."""
    return max(ring.radius_mm for ring in spec.circles) if spec.circles else float(offsets.max())


def _anchor_plate(spec: Fasteners, grade: TimberGrade, under: JoinedTimber | None) -> FastenerGroup:
    depth = _penetration(spec, spec.plate.thickness_mm if spec.plate else 0.0)
    if under:
        depth = min(depth, _thickness_under_strap(under))
    ply = Ply(grade=grade, t=depth, piece=depth, width=depth, h=math.inf, points=_checked_positions(spec))
    if spec.end_mm and spec.grid:
        ply = replace(ply, outward=1, end=spec.end_mm)
    return FastenerGroup(spec=spec, form="side", planes=1, plies=(ply,), penetration=depth)


def _thickness_under_strap(timber: JoinedTimber) -> float:
    """Square to the face that the strap runs along. One that follows the grain may lie on either, so the lesser."""
    out_of_top, out_of_side = abs(timber.axes[Z][X]), abs(timber.axes[Y][X])
    if abs(out_of_top - out_of_side) < _SQUARE:
        return min(timber.b, timber.h)
    return timber.h if out_of_top < out_of_side else timber.b


def _with_plate(spec: Fasteners, own: JoinedTimber) -> FastenerGroup:
    assert spec.plate
    position, thickness = spec.plate.position, spec.plate.thickness_mm
    if own.pieces > (2 if position == "central" else 1):
        raise Clash(f"a {position} plate does not suit a member of {own.pieces} pieces; join them to timber instead")
    ply = _ply(spec, own, _checked_positions(spec), end_key="end_mm")
    if position == "central":
        width = own.width if own.pieces == 2 else own.b - thickness - _SLOT_PLAY
        if width <= 0:
            raise Clash(f"the slot for a plate of {thickness:g} mm leaves nothing of a width of {own.b:g} mm")
        ply = replace(ply, t=width / 2, width=width, one_sided=own.pieces == 2)
        return FastenerGroup(spec=spec, form="central", planes=2, plies=(ply,))
    planes = 2 if position == "outer" else 1
    ply = replace(ply, one_sided=planes == 1)
    if not spec.is_driven:
        return FastenerGroup(spec=spec, form=position, planes=planes, plies=(ply,))
    depth = min(_penetration(spec, thickness), own.b / planes)  # from both faces, each set has half the timber
    return FastenerGroup(spec=spec, form="side", planes=planes, plies=(replace(ply, t=depth),), penetration=depth)


def _timber_to_timber(spec: Fasteners, own: JoinedTimber, other: JoinedTimber) -> FastenerGroup:
    grain = other.axes[X]
    flat = abs(grain[Y]) > _SQUARE
    normal_axis, across_axis = (Z, Y) if flat else (Y, Z)
    along_width, along_depth = abs(other.axes[Y][normal_axis]), abs(other.axes[Z][normal_axis])
    if max(along_width, along_depth) < 1 - _SQUARE**2:
        raise Clash("the members have no parallel faces to lap on; join them with a plate")
    other_flat = along_depth > along_width
    own = _laid_flat(own) if flat else own
    other = _laid_flat(other) if other_flat else other

    turn = math.atan2(grain[across_axis], grain[X])
    in_own = _checked_positions(spec, lean=1.0 if math.sin(2 * turn) >= 0 else -1.0)
    in_other = np.column_stack(in_turned_axes(in_own[:, 0], in_own[:, 1], turn))
    own_flush = _flush_end(spec, own, in_other, crossed_depth=other.h, turn=-turn)
    other_flush = _flush_end(spec, other, in_own, crossed_depth=own.h, turn=turn)
    own_ply = replace(_ply(spec, own, in_own, end_key="end_mm", flush_end=own_flush), flat=flat)
    other_ply = _ply(spec, other, in_other, end_key="other_end_mm", flush_end=other_flush)
    other_ply = replace(other_ply, is_own=False, turn=turn, flat=other_flat)

    if {own.pieces, other.pieces} not in ({1}, {1, 2}):
        raise Clash(f"members of {own.pieces} and {other.pieces} pieces cannot lap; one must have 1, the other 1 or 2")
    outer, inner = (other_ply, own_ply) if other.pieces == 2 else (own_ply, other_ply)
    return replace(_through_plies(spec, outer, inner, paired=own.pieces != other.pieces), flat=flat)


def _through_plies(spec: Fasteners, outer: Ply, inner: Ply, *, paired: bool) -> FastenerGroup:
    """Nails and screws are driven from `outer`. Those too short for a third piece stand on both faces, 8.3.1.1(1)."""
    outer, inner = replace(outer, one_sided=True), replace(inner, one_sided=not paired)
    planes = 2 if paired else 1
    if not spec.is_driven:
        return FastenerGroup(spec=spec, form="double" if paired else "single", planes=planes, plies=(outer, inner))
    depth = _penetration(spec, outer.t)
    if paired and depth > inner.t:
        depth = min(depth - inner.t, outer.t)
        return FastenerGroup(
            spec=spec, form="double", planes=2, plies=(replace(outer, t=depth), inner), penetration=depth
        )
    depth = min(depth, inner.t - _LEFT_AT_POINT * spec.diameter_mm if paired else inner.t)
    if depth <= 0:
        raise Clash(f"a middle piece of {inner.t:g} mm is too thin for fasteners of {spec.diameter_mm:g} mm")
    return FastenerGroup(
        spec=spec, form="single", planes=planes, plies=(outer, replace(inner, t=depth)), penetration=depth
    )


def _laid_flat(timber: JoinedTimber) -> JoinedTimber:
    if timber.pieces > 1:
        raise Clash(f"the fasteners would run between the {timber.pieces} pieces of a member, not across them")
    return replace(timber, b=timber.h, h=timber.b)


def _penetration(spec: Fasteners, crossed: float) -> float:
    length = spec.length_mm or 0.0
    if length <= crossed:
        raise Clash(f"a fastener {length:g} mm long does not get through the first {crossed:g} mm; raise length_mm")
    return length - crossed


def _checked_positions(spec: Fasteners, *, lean: float = 1.0) -> Floats:
    points = positions(spec, lean)
    if not spec.count and len(points) > 1:
        first, second = np.triu_indices(len(points), 1)
        closest = float(np.hypot(*(points[first] - points[second]).T).min())
        if closest <= spec.diameter_mm:
            raise Clash(f"fasteners of {spec.diameter_mm:g} mm overlap at {closest:.1f} mm apart; space them out")
    return points


def _flush_end(
    spec: Fasteners, timber: JoinedTimber, points: Floats, *, crossed_depth: float, turn: float
) -> float | None:
    """The end distance of `timber`, cut along the far edge of the one that it crosses. `points` are in the latter."""
    sine = math.sin(turn) * timber.outward
    if abs(sine) < _SQUARE:
        return None
    return (crossed_depth / 2 - reach(spec, points[:, 1] * math.copysign(1, sine))) / abs(sine)


def _ply(
    spec: Fasteners,
    timber: JoinedTimber,
    points: Floats,
    *,
    end_key: Literal["end_mm", "other_end_mm"],
    flush_end: float | None = None,
) -> Ply:
    ply = Ply(
        grade=timber.grade,
        t=timber.b,
        piece=timber.b,
        width=timber.width,
        h=timber.h,
        points=points,
        outward=timber.outward,
    )
    if spec.count:
        return ply
    if (edge := min(edge_distance(ply, spec, 1), edge_distance(ply, spec, -1))) < spec.diameter_mm / 2:
        raise Clash(
            f"a fastener of {spec.diameter_mm:g} mm lies {timber.h / 2 - edge:.0f} mm from the axis of a timber "
            f"that is {timber.h:g} mm deep, so outside it; draw the group in or deepen the member"
        )
    if not timber.outward:
        return _with_tail(spec, timber, ply)
    given_end = spec.end_mm if end_key == "end_mm" else spec.other_end_mm
    drawn = timber.overhang - reach(spec, points[:, 0] * timber.outward)
    end = given_end or (drawn if drawn > spec.diameter_mm / 2 else flush_end)
    if end is None:
        raise Clash(f"the member ends {timber.overhang:.0f} mm past the node, inside the group; give {end_key}")
    return replace(ply, end=end, end_assumed=not given_end and end != drawn)


def _with_tail(spec: Fasteners, timber: JoinedTimber, ply: Ply) -> Ply:
    """A member that runs well past the node may still end close to a long group."""
    outward = int(np.sign(timber.tail))
    end = abs(timber.tail) - reach(spec, ply.points[:, 0] * outward)
    if not outward or end > max(_NEAR_END * spec.diameter_mm, timber.h):
        return ply
    if end < spec.diameter_mm / 2:
        raise Clash(
            f"a fastener lies {abs(timber.tail) - end:.0f} mm past the node and the member ends at "
            f"{abs(timber.tail):.0f} mm; shorten the group or lengthen the member"
        )
    return replace(ply, outward=outward, end=end)
