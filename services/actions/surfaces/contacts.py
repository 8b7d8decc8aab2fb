"""What a slab, a roof or the face of a wall bears on."""

import math
from collections.abc import Sequence
from functools import cached_property

import numpy as np
import shapely

from services.actions.member_axes import MemberAxes
from services.actions.spreading.deck import Carrier, CarrierKind
from services.actions.spreading.linework import as_lines, edges_of
from services.actions.structures import members_by_node
from services.actions.surfaces.plates import Plate
from services.actions.tolerances import CONTACT, PARALLEL
from services.model.arrays import Floats, Ints, unit
from services.model.boxes import BoxIndex, box_around
from services.model.elements import MaterialKind
from services.model.frame import Member
from services.model.intervals import Interval, within, without

_GROUND_DEPTH = 600.0  # mm above the model's lowest point that still count as ground level
_BATTENS = 300.0  # mm of build-up that may be missing from the model between a deck and its joists
_FAR_BENEATH = 1000.0  # mm
_COLUMN_CLEARANCE = 400.0  # mm: a column this near a beam or wall takes its load through that
_SAME_SLOPE = 1 - 1e-3  # cosine
_LEAST_ON_SLAB = 0.8  # share of a finish that lies over its slab
_SLACK = 10.0  # mm
_SHORTEST_WALL = 600.0  # mm beside a beam: less is the column or pier at its end
_IN_PLANE = 0.1  # sine of a member's angle to the plane


class Surroundings:
    """Finds the members and surfaces around a plate."""

    def __init__(
        self, members: Sequence[Member], axes: MemberAxes, plates: dict[int, Plate], ring_beams: MemberAxes
    ) -> None:
        self.axes, self.plates = axes, list(plates.values())
        self._frame_members = members
        self.members = axes.box_index()
        self._ring_beams, self._ring_beam_index = ring_beams, ring_beams.box_index()
        self._plate_index = BoxIndex(np.array([box_around(plate.corners, plate.half) for plate in self.plates]))
        feet = axes.ends[:, :, 2].min(axis=1)
        lowest = min([*feet.tolist(), *(plate.bottom for plate in self.plates)], default=0.0)
        self._ground_level = lowest + _GROUND_DEPTH
        standing = [*feet[axes.upright].tolist(), *(plate.bottom for plate in self.plates if plate.is_wall)]
        self._has_ground_storey = any(foot <= self._ground_level for foot in standing)  # else it is one floor or roof

    def plates_near(self, plate: Plate, reach: float = 2 * CONTACT) -> list[Plate]:
        return [other for other in self._plates_around(plate.corners, plate.half + reach) if other is not plate]

    def is_low(self, plate: Plate) -> bool:
        """Whether it may be on the ground: it reaches the model's lowest level, and the brief does not deny it."""
        return plate.bottom <= self._ground_level and plate.rule.on_ground is not False

    def is_ground_slab(self, slab: Plate) -> bool:
        """Of a slab that touches no carrier. A flight or a roof only begins low, and a deck has joists beneath."""
        return self.is_low(slab) and slab.top <= self._ground_level and not len(self._beams_far_under(slab))

    def plates_under(self, ends: Floats, radius: float) -> list[tuple[Plate, Interval]]:
        """The walls, then the slabs, on which a ring beam or a plate lies, each with the stretch along it."""
        along, length = unit(ends[1] - ends[0]), math.dist(*ends.tolist())
        stretches = []
        for wall in self._walls_under(ends, radius):
            places = (wall.corners - ends[0]) @ along
            stretches.append((wall, (float(places.min()), float(places.max()))))
        for slab in self._plates_around(ends, radius + CONTACT):
            heights, middle = slab.plane.height(ends), shapely.points(slab.plane.flat(ends.mean(axis=0)))
            is_on_top = heights.min() > 0 and heights.max() <= slab.half + radius + CONTACT
            if not slab.is_wall and is_on_top and slab.region.distance(middle) <= CONTACT:
                stretches.append((slab, (0.0, length)))
        return stretches

    def members_below(self, plate: Plate) -> Ints:
        """Those that might have to carry the plate, wherever it rests."""
        axes, near = self.axes, self.members.near(plate.corners, _FAR_BENEATH, below=math.inf)
        if plate.is_wall:
            near = near[~axes.upright[near] & (axes.ends[near, :, 2].min(axis=1) < plate.bottom + _BATTENS)]
        footprint = shapely.multipoints(plate.corners[:, :2]).convex_hull
        below: Ints = near[shapely.dwithin(footprint, as_lines(axes.ends[near, :, :2]), _FAR_BENEATH)]
        return below

    def slab_beneath(self, plate: Plate) -> Plate | None:
        """The slab on which a finish or a second layer lies."""
        for other in self.plates_near(plate):
            is_parallel = other.plane.normal @ plate.plane.normal > _SAME_SLOPE
            rise = other.plane.height(plate.plane.origin) if is_parallel else 0.0
            if 1.0 < rise <= plate.half + other.half + CONTACT and (other.bears or not plate.bears):
                shadow = other.plane.region_within(plate.corners)
                if shadow.intersection(other.region).area > _LEAST_ON_SLAB * shadow.area:
                    return other
        return None

    def last_resort(self, plate: Plate) -> list[Carrier]:
        """For a plate that touches no carrier: members some way under it, else walls that the file calls partitions."""
        if len(beams := self._beams_far_under(plate)):
            return self._as_carriers(beams)
        walls = [other for other in self.plates_near(plate) if other.is_wall and other.rule.load_bearing is None]
        return [line for wall in walls for line in self._wall_lines(plate, wall, beams)]

    def carriers(self, plate: Plate) -> list[Carrier]:
        """Beams, then the walls where no beam runs, then the columns that stand clear of both."""
        near = self.members.near(plate.corners, plate.half + _BATTENS)
        beams = self._beams_under(plate, near, _BATTENS)
        may_hang = not (len(beams) or plate.bears or (self.is_low(plate) and self._has_ground_storey))
        if may_hang and (hangers := self._as_carriers(self._beams_above(plate, near))):
            return hangers
        lines = self._as_carriers(beams)
        lines += [Carrier(CarrierKind.GROUND, plate.number, np.array(edge)) for edge in plate.surface.supported_edges]
        for wall in self.plates_near(plate):
            if wall.is_wall and wall.bears:
                lines += self._wall_lines(plate, wall, beams)
        walls_met = {line.number for line in lines if line.kind is CarrierKind.SURFACE}
        lines += self._through_ring_beams(plate, beams, walls_met)
        return lines + self._columns(plate, near[self.axes.upright[near]], lines)

    def face_carriers(self, wall: Plate) -> list[Carrier]:
        """The beams and columns in a wall's plane, and the slabs along its upper edges."""
        members, heights, reach = self._in_plane(wall, self.members.near(wall.corners, wall.half + CONTACT))
        touching = members[np.abs(heights).min(axis=1) <= wall.half + reach + CONTACT]
        slabs = [other for other in self.plates_near(wall) if not other.is_wall and other.bears]
        edges = [edge for edge in edge_carriers(wall, slabs) if edge.ends[:, 2].min() > wall.bottom + _GROUND_DEPTH]
        return self._as_carriers(touching) + edges

    def _plates_around(self, points: Floats, reach: float) -> list[Plate]:
        return [self.plates[index] for index in self._plate_index.near(points, reach)]

    def _as_carriers(self, members: Ints) -> list[Carrier]:
        return [Carrier.member(self.axes, member) for member in members.tolist()]

    def _in_plane(self, plate: Plate, members: Ints) -> tuple[Ints, Floats, Floats]:
        """Those that run along the plate: with their ends' heights above it, and their half size square to it."""
        axes, plane = self.axes, plate.plane
        members = members[np.abs(axes.x[members] @ plane.normal) < _IN_PLANE]
        segments = plane.flat(axes.ends[members])
        chords = (segments[:, 1] - segments[:, 0]) / axes.length[members, None]
        sideways = axes.radius[members] if plate.is_wall else axes.width[members] / 2
        # Drawn in at both ends, so that a member which only butts against the edge is left out.
        most = np.minimum(axes.length[members] / 3, math.sqrt(plate.region.area) / 2)
        inset = np.minimum(sideways + 2 * CONTACT, most)[:, None] * chords
        cores = shapely.linestrings(segments + np.stack([inset, -inset], axis=1))
        members = members[shapely.distance(plate.region, cores) <= sideways + CONTACT]
        return members, plane.height(axes.ends[members]), axes.half_size(members, plane.normal)

    def _beams_under(self, plate: Plate, near: Ints, gap: float) -> Ints:
        """Those that touch it, and those across a gap on which no other lies; the highest first."""
        members, heights, reach = self._in_plane(plate, near)
        tops = heights.max(axis=1) + reach
        kept = (tops >= -plate.half - gap) & (heights.min(axis=1) - reach < plate.half - _SLACK)
        kept &= plate.bears | (heights.mean(axis=1) < plate.half + reach / 2)
        members, middles, tops = members[kept], heights[kept].mean(axis=1), tops[kept]
        apart = np.flatnonzero(tops < -plate.half - CONTACT)
        covered = np.zeros(len(members), dtype=bool)
        if len(apart):
            lines = as_lines(plate.plane.flat(self.axes.ends[members]))
            lower, upper = shapely.STRtree(lines).query(lines[apart], predicate="dwithin", distance=CONTACT)
            covered[apart[lower[middles[upper] > tops[apart[lower]]]]] = True
        uppermost: Ints = members[~covered][np.argsort(-tops[~covered].round(), kind="stable")]
        return uppermost

    def _beams_far_under(self, plate: Plate) -> Ints:
        return self._beams_under(plate, self.members.near(plate.corners, plate.half + _FAR_BENEATH), _FAR_BENEATH)

    def _beams_above(self, ceiling: Plate, near: Ints) -> Ints:
        members, heights, reach = self._in_plane(ceiling, near)
        undersides = heights.min(axis=1) - reach
        above: Ints = members[(heights.min(axis=1) > 0) & (undersides <= ceiling.half + _BATTENS)]
        return above

    def _through_ring_beams(self, plate: Plate, beams: Ints, walls_met: set[int]) -> list[Carrier]:
        """The walls, not yet met, under a ring beam that the plate rests on; with none, the ground."""
        ring_beams, plane, lines = self._ring_beams, plate.plane, []
        near = self._ring_beam_index.near(plate.corners, plate.half + CONTACT)
        near = near[np.abs(ring_beams.x[near] @ plane.normal) < _IN_PLANE]
        heights, reach = plane.height(ring_beams.ends[near]).mean(axis=1), ring_beams.half_size(near, plane.normal)
        drops = reach - heights - plate.half
        is_under = shapely.dwithin(
            plate.region, shapely.points(plane.flat(ring_beams.ends[near].mean(axis=1))), _BATTENS
        )
        is_under &= (drops > 0) & (drops <= 2 * reach + CONTACT)
        for ring, drop in zip(near[is_under].tolist(), drops[is_under].tolist(), strict=True):
            ends, radius = ring_beams.ends[ring], float(ring_beams.radius[ring])
            walls = self._walls_under(ends, radius)
            for wall in (wall for wall in walls if wall.number not in walls_met):
                lines += self._wall_lines(plate, wall, beams, drop)
                walls_met.add(wall.number)
            if not walls:
                lines.append(Carrier(CarrierKind.GROUND, plate.number, ends))
        return lines

    def _walls_under(self, ends: Floats, radius: float) -> list[Plate]:
        """Of a ring beam."""
        walls = (plate for plate in self._plates_around(ends, radius + CONTACT) if plate.is_wall)
        along = (wall for wall in walls if np.abs(wall.plane.height(ends)).max() <= wall.half + radius)
        return [wall for wall in along if wall.bottom < ends[:, 2].min() - radius]

    def _wall_lines(self, plate: Plate, wall: Plate, beams: Ints, drop: float = 0.0) -> list[Carrier]:
        """Where the wall is cut by a plane just under the plate, or `drop` lower."""
        gradient = wall.plane.axes @ plate.plane.normal
        if np.hypot(*gradient) < _IN_PLANE:
            return []
        depth = -plate.half - drop - CONTACT - _SLACK - plate.plane.height(wall.plane.origin)
        point, way = gradient * depth / (gradient @ gradient), unit(np.array([gradient[1], -gradient[0]]))
        places = (wall.plane.flat(wall.corners) - point) @ way
        cut = shapely.linestrings(point + np.outer([places.min(), places.max()], way))
        lines = []
        for part in shapely.get_parts(cut.intersection(wall.plane.region_within(wall.corners))):
            if part.length > 2 * CONTACT:
                start, end = wall.plane.lifted(shapely.get_coordinates(part)[[0, -1]])
                along = unit(end - start)
                for stretch in self._clear_of_beams(wall, start, along, part.length, beams):
                    lines.append(Carrier(CarrierKind.SURFACE, wall.number, start + np.outer(stretch, along)))
        if not lines:
            return []
        # A wall that only butts against the plate's edge is left out.
        reach = plate.region.buffer(wall.half + CONTACT, join_style="mitre")
        least = 2 * (wall.half + CONTACT)
        return [
            line
            for line in lines
            if shapely.linestrings(plate.plane.flat(line.ends)).intersection(reach).length > least
        ]

    def _clear_of_beams(self, wall: Plate, start: Floats, along: Floats, length: float, beams: Ints) -> list[Interval]:
        """A beam in or on a wall takes the deck's load in its place."""
        axes = self.axes
        offsets = np.abs(wall.plane.height(axes.ends[beams])).max(axis=1)
        beside = (np.abs(axes.x[beams] @ along) > PARALLEL) & (offsets <= wall.half + axes.width[beams] / 2 + CONTACT)
        clear = [(0.0, length)]
        for low, high in np.sort((axes.ends[beams[beside]] - start) @ along, axis=1).tolist():
            clear = without(clear, (low, high))
        return within(clear, (0.0, length), shortest=_SHORTEST_WALL if beside.any() else 0.0)

    def _columns(self, plate: Plate, upright: Ints, lines: list[Carrier]) -> list[Carrier]:
        axes, plane = self.axes, plate.plane
        heights = plane.height(axes.ends[upright])
        kept = (heights.max(axis=1) >= -plate.half - CONTACT) & (heights.min(axis=1) < -plate.half - _BATTENS)
        columns, heights = upright[kept], heights[kept]
        places = np.clip(heights[:, 0] / (heights[:, 0] - heights[:, 1] + 1e-9), 0, 1) * axes.length[columns]
        points = shapely.points(plane.flat(axes.ends[columns, 0] + places[:, None] * axes.x[columns]))
        carries = shapely.distance(plate.region, points) <= axes.radius[columns] + CONTACT
        if lines and len(columns):
            tree = shapely.STRtree(as_lines(plane.flat(np.array([line.ends for line in lines]))))
            # A column cast into a slab, or ending under one, holds it up whatever passes by without being joined.
            holds_up = (heights.max(axis=1) <= plate.half + CONTACT) | (plate.material.kind is MaterialKind.CONCRETE)
            beside = tree.query(points, predicate="dwithin", distance=axes.radius[columns] + _COLUMN_CLEARANCE)
            for index, line in beside.T.tolist():
                if carries[index] and (not holds_up[index] or self._hands_over(lines[line], int(columns[index]))):
                    carries[index] = False
        chosen = zip(columns[carries].tolist(), places[carries].tolist(), strict=True)
        return [Carrier.member(axes, column, (place, place)) for column, place in chosen]

    def _hands_over(self, carrier: Carrier, column: int) -> bool:
        """Whether a carrier stands in for the column beside it: a wall, or a beam joined to it, also by another."""
        return not carrier.is_beam or not self._joined_to(carrier.number).isdisjoint(self._joined_to(column))

    def _joined_to(self, member: int) -> set[int]:
        return {joined for link in self._frame_members[member].links for joined in self._members_by_node[link.node]}

    @cached_property
    def _members_by_node(self) -> dict[int, list[int]]:
        return members_by_node(self._frame_members)


def edge_carriers(plate: Plate, slabs: list[Plate]) -> list[Carrier]:
    """The stretches of a plate's edge that lie in one of the slabs, as a flight of stairs in its landings."""
    edges = plate.plane.lifted(edges_of(shapely.get_parts(plate.region))[0])
    lines = []
    for slab in slabs:
        reach = plate.half + slab.half + CONTACT
        around = slab.region.buffer(CONTACT + (plate.half if plate.is_wall else 0.0), join_style="mitre")
        for edge in edges[np.abs(slab.plane.height(edges)).max(axis=1) <= reach]:
            line = shapely.linestrings(slab.plane.flat(edge))
            for part in shapely.get_parts(line.intersection(around)):
                if part.length > 2 * reach:
                    shares = shapely.line_locate_point(line, shapely.get_point(part, [0, -1]), normalized=True)
                    lines.append(
                        Carrier(CarrierKind.SURFACE, slab.number, edge[0] + np.outer(shares, edge[1] - edge[0]))
                    )
    return lines
