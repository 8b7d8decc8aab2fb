"""The strips of floor or roof that lie between parallel members."""

from typing import NamedTuple

import numpy as np
from scipy.spatial import KDTree

from services.actions.member_axes import MemberAxes
from services.actions.tolerances import BOARDING_SPAN, PARALLEL, STEEP
from services.model.arrays import UP, Floats, Ints, Mask, dots, indices_by_label, normal_to, unit
from services.model.graphs import connected_parts
from services.model.intervals import Interval, within, without

_SPLICE_GAP = 700.0  # mm between the ends of members that continue each other, as across a column
_SAME_LINE = 30.0  # mm
_WIDEST_BAY = 15_000.0  # mm
_JOIST_SPACING = 2500.0  # mm: a gap up to this is always covered
_OPEN_GAP = 3.5  # times the usual spacing
_STOREY = 2200.0  # mm
_IN_LINE = 1 - 1e-4  # cosine
_LEVEL_SLACK = 10.0  # mm
_RIDGE_LAP = 1000.0  # mm
_LEAST_IN_SIGHT = 250.0  # mm of a run
_PAIRED = 300.0  # mm: members this close are doubled, and their distance is no spacing


class MemberRun(NamedTuple):
    """Members that continue each other in one line."""

    members: Ints
    ends: Floats
    depth: float

    @property
    def along(self) -> Floats:
        return unit(self.ends[1] - self.ends[0])

    @property
    def length(self) -> float:
        return float(np.linalg.norm(self.ends[1] - self.ends[0]))


class Strip(NamedTuple):
    """The surface between two runs that lie `gap` apart."""

    corners: Floats  # [4, 3]
    normal: Floats
    along: Floats
    gap: float
    runs: tuple[MemberRun, MemberRun]


class _Beside(NamedTuple):
    """The runs beside one run, nearest first, in its own axes."""

    number: Ints
    along: Floats  # [runs, 2], sorted
    across: Floats
    rise: Floats
    level: Mask  # true where the rise is no more than different depths explain


def runs_of(members: Ints, axes: MemberAxes) -> list[MemberRun]:
    tips = axes.ends[members].reshape(-1, 3)
    pairs = KDTree(tips).query_pairs(_SPLICE_GAP, output_type="ndarray")
    a, b = members[pairs // 2].T
    offsets = np.linalg.norm(np.cross(tips[pairs[:, 1]] - tips[pairs[:, 0]], axes.x[a]), axis=1)
    in_line = (np.abs(dots(axes.x[a], axes.x[b])) > _IN_LINE) & (offsets < _SAME_LINE)
    labels = connected_parts(len(members), pairs[in_line] // 2)
    return [_run_of(members[indices], axes) for indices in indices_by_label(labels, int(labels.max()) + 1)]


def _run_of(members: Ints, axes: MemberAxes) -> MemberRun:
    points = axes.ends[members].reshape(-1, 3)
    places = points @ axes.x[members[0]]
    return MemberRun(members, points[[places.argmin(), places.argmax()]], float(axes.depth[members].max()))


def strips_between(
    runs: list[MemberRun], axes: MemberAxes, max_spacing: float | None
) -> tuple[list[Strip], list[Strip]]:
    """The strips between runs that are each other's nearest neighbour: those that are covered, and the open ones."""
    ends, depths = np.array([run.ends for run in runs]), np.array([run.depth for run in runs])
    along = np.array([run.along for run in runs])
    widest = max(max_spacing or 0.0, _WIDEST_BAY)
    beside = [_runs_beside(number, runs[number], ends, along, depths, axes, widest) for number in range(len(runs))]
    in_a_floor = np.array([others.level.any() for others in beside])
    seen = [_visible(number, runs[number], others, in_a_floor) for number, others in enumerate(beside)]
    strips = [
        _strip(runs[number], runs[other], stretch, axes, is_level=is_level)
        for number, neighbours in enumerate(seen)
        for other, (stretches, is_level) in neighbours.items()
        if other > number and number in seen[other]
        for stretch in stretches
    ]
    spacing = _spacings(strips)
    covered: list[Strip] = []
    open_gaps: list[Strip] = []
    for strip in strips:
        is_covered = strip.gap <= (max_spacing or _widest_covered(strip, spacing)) + 1.0
        (covered if is_covered else open_gaps).append(strip)
    return covered, open_gaps


def studs_among(uprights: Ints, axes: MemberAxes) -> list[int]:
    """Those that stand as close together as boards can span."""
    strips = strips_between(runs_of(uprights, axes), axes, BOARDING_SPAN)[0] if len(uprights) else []
    runs = (run for strip in strips if strip.gap > _PAIRED for run in strip.runs)
    return sorted({member for run in runs for member in run.members.tolist()})


def _spacings(strips: list[Strip]) -> dict[int, float]:
    """The narrowest gap beside each run, by its first member."""
    widest_first = sorted((strip for strip in strips if strip.gap > _PAIRED), key=lambda strip: -strip.gap)
    return {int(run.members[0]): strip.gap for strip in widest_first for run in strip.runs}


def _widest_covered(strip: Strip, spacing: dict[int, float]) -> float:
    """A gap is open if joists lie much closer together on both its sides."""
    usual = max(spacing.get(int(run.members[0]), strip.gap) for run in strip.runs)
    return max(_JOIST_SPACING, _OPEN_GAP * usual) if usual <= BOARDING_SPAN else _WIDEST_BAY


def sideways(member: int, axes: MemberAxes) -> Floats:
    """The level direction square to a member; for a stud, its width."""
    return axes.y[member] if axes.upright[member] else unit(normal_to(UP, axes.x[member]))


def _runs_beside(
    number: int, run: MemberRun, ends: Floats, along: Floats, depths: Floats, axes: MemberAxes, widest: float
) -> _Beside:
    first = int(run.members[0])
    side = sideways(first, axes)
    parallel = np.flatnonzero(np.abs(along @ along[number]) > PARALLEL)
    local = (ends[parallel] - run.ends[0]) @ np.array([along[number], side, normal_to(along[number], side)]).T
    span, across, rise = np.sort(local[:, :, 0], axis=1), local[:, :, 1].mean(axis=1), local[:, :, 2].mean(axis=1)
    length, distance = run.length, np.hypot(across, rise)
    overlap = np.minimum(span[:, 1], length) - np.maximum(span[:, 0], 0)
    level = np.abs(rise) <= np.abs(depths[parallel] - run.depth) / 2 + _LEVEL_SLACK
    kept = (overlap > _least_overlap(length, span[:, 1] - span[:, 0])) & (distance <= widest)
    kept &= (np.abs(across) > np.maximum(STEEP * distance, _SAME_LINE)) & (level | ~axes.upright[first])
    order = np.flatnonzero(kept)[np.argsort(distance[kept], kind="stable")]
    return _Beside(parallel[order], span[order], across[order], rise[order], level[order])


def _least_overlap(length: float, others: Floats) -> Floats:
    """Rafters that lap at the ridge are no neighbours."""
    return np.minimum(np.minimum(length, others) / 4, _RIDGE_LAP)


def _visible(number: int, run: MemberRun, others: _Beside, in_a_floor: Mask) -> dict[int, tuple[list[Interval], bool]]:
    """On each side, the runs that no nearer one hides, with the stretches along which they are seen."""
    length = run.length
    other_storey = (np.abs(others.rise) > _STOREY) & in_a_floor[number] & in_a_floor[others.number]
    least = _least_overlap(length, others.along[:, 1] - others.along[:, 0])
    visible = {}
    for sign in (1, -1):
        unhidden = [(0.0, length)]
        for index in np.flatnonzero((sign * others.across > 0) & ~other_storey):
            span = tuple(others.along[index].tolist())
            if stretches := within(unhidden, span, float(least[index])):
                visible[int(others.number[index])] = (stretches, bool(others.level[index]))
            unhidden = within(without(unhidden, span), (0.0, length), shortest=min(length / 4, _LEAST_IN_SIGHT))
            if not unhidden:
                break
    return visible


def _strip(run: MemberRun, other: MemberRun, stretch: Interval, axes: MemberAxes, *, is_level: bool) -> Strip:
    """Its ends run from tip to tip where those are nearly abreast, as at a hip, and are square otherwise."""
    along = run.along
    near, far = run.ends, other.ends[np.argsort(other.ends @ along)]
    near_places, far_places = (near - near[0]) @ along, (far - near[0]) @ along
    near_side = near[0] + np.outer(stretch, along)
    far_side = far[0] + np.outer((np.array(stretch) - far_places[0]) / np.diff(far_places), far[1] - far[0])
    offset = (far_side - near_side).mean(axis=0)
    gap = float(np.linalg.norm(offset))
    abreast = 3 * gap if gap <= _JOIST_SPACING else gap / 2
    for end in (0, 1):
        is_tip = min(abs(stretch[end] - places[end]) for places in (near_places, far_places)) < 1.0
        if is_tip and abs(near_places[end] - far_places[end]) <= abreast:
            near_side[end], far_side[end] = near[end], far[end]
    normal = unit(normal_to(along, sideways(int(run.members[0]), axes) if is_level else offset))
    return Strip(np.concatenate([near_side, far_side[::-1]]), normal, along, gap, (run, other))
