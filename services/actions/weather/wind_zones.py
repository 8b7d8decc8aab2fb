"""How the walls and roofs of a building stand to a wind, and where its pressure zones lie on them."""

import math
from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np
import shapely

from services.actions.loaded_areas import LoadedArea
from services.actions.planes import Plane, Region, solid_part
from services.actions.spreading.deck import Deck
from services.actions.weather.roofs import duo_pitched, facing
from services.codes.pressure_coefficients import FLAT_PITCH, Aspect, BuildingSize, Coefficients, Zone
from services.model.arrays import UP, Floats, indices_by_label, normal_to, unit
from services.model.boxes import box_around
from services.model.graphs import connected_parts
from services.model.grouping import grouped_by
from services.model.intervals import Interval

_APART = 2000.0  # mm in plan between separate buildings
_SAME_PLANE = 500.0  # mm
_FAR = 1e7  # mm
_HEAD_ON = math.cos(math.radians(45)) - 1e-6


class _Aspects(NamedTuple):
    windward: Aspect
    side_on: Aspect
    leeward: Aspect


_WALL = _Aspects(Aspect.WINDWARD_WALL, Aspect.SIDE_WALL, Aspect.LEEWARD_WALL)
_DUO_PITCH = _Aspects(Aspect.WINDWARD_SLOPE, Aspect.ALONG_DUO_PITCH, Aspect.LEEWARD_SLOPE)
_MONO_PITCH = _Aspects(Aspect.WINDWARD_SLOPE, Aspect.ALONG_MONO_PITCH, Aspect.FROM_THE_HIGH_SIDE)


class WindFace(NamedTuple):
    """One loaded area under one wind."""

    area: LoadedArea
    outward: Floats
    aspect: Aspect
    zones: list[tuple[Zone, Region | None]]  # None: all of the area


class ClosedBuilding:
    """The loaded walls and roofs of one building, and the box around it."""

    def __init__(self, areas: Sequence[LoadedArea], points: Floats, height: float) -> None:
        self._areas, self._points, self._height = areas, points, height
        self._duo = duo_pitched(areas, troughs=False)  # the wind meets a trough on its high side, and sucks harder
        self._centre = box_around(points).mean(axis=0)
        self._corners_by_plane = {
            key: np.concatenate([area.deck.corners for area in coplanar])
            for key, coplanar in grouped_by(areas, self._plane_key).items()
        }
        angle = _orientation(areas)
        x, y = np.array([math.cos(angle), math.sin(angle), 0.0]), np.array([-math.sin(angle), math.cos(angle), 0.0])
        self.winds = (x, -x, y, -y)

    def faces(self, wind: Floats, coefficients: Coefficients) -> Iterator[WindFace]:
        breadth, depth = (max(float(np.ptp(self._points @ way)), 1.0) for way in (normal_to(UP, wind), wind))
        size = BuildingSize(height=self._height, breadth=breadth, depth=depth)
        for area in self._areas:
            outward = outward_normal(area.deck, self._centre)
            aspect = self._aspect(area, outward, wind)
            if (given := area.entry.c_pe) is None:
                zones = coefficients.zones(aspect, area.deck.pitch, size)
            else:
                zones = [Zone("", (min(given), max(given)) if isinstance(given, tuple) else (given, given))]
            yield WindFace(area, outward, aspect, self._zone_regions(area, zones, wind))

    def _plane_key(self, area: LoadedArea) -> tuple[float, ...]:
        plane = area.deck.plane
        normal = outward_normal(area.deck, self._centre)
        return (*normal.round(2).tolist(), round(normal @ (plane.origin - self._centre) / _SAME_PLANE))

    def _aspect(self, area: LoadedArea, outward: Floats, wind: Floats) -> Aspect:
        if area.deck.pitch <= FLAT_PITCH + 1e-6:
            return Aspect.FLAT_ROOF
        turned_away = unit(outward * (1 - UP)) @ wind
        aspects = _WALL if area.is_wall else _DUO_PITCH if area in self._duo else _MONO_PITCH
        if abs(turned_away) < _HEAD_ON:
            return aspects.side_on
        return aspects.windward if turned_away < 0 else aspects.leeward

    def _zone_regions(self, area: LoadedArea, zones: list[Zone], wind: Floats) -> list[tuple[Zone, Region | None]]:
        """Zones are measured on all the areas in one plane together."""
        corners, plane = self._corners_by_plane[self._plane_key(area)], area.deck.plane
        across = normal_to(UP, wind)
        across = -across if across @ facing(area) > 0 else across  # up the slope
        upwind, low, high = (corners @ wind).min(), (corners @ across).min(), (corners @ across).max()
        rest, regions = area.region, list[tuple[Zone, Region | None]]()
        for zone in zones[:-1]:
            part = rest.intersection(_band(plane, wind, (-math.inf, upwind + zone.depth)))
            if zone.inset:
                first = -math.inf if zone.side == "high" else low + zone.inset
                last = math.inf if zone.side == "low" else high - zone.inset
                part = part.difference(_band(plane, across, (first, last))) if first < last else part
            if (part := solid_part(part)).area > 1.0:
                regions.append((zone, part))
                rest = solid_part(rest.difference(part))
        return [*regions, (zones[-1], rest)] if regions else [(zones[-1], area.part)]


def closed_buildings(areas: Sequence[LoadedArea], model_points: Floats, height: float) -> list[ClosedBuilding]:
    """A lone building is as large as the whole model, and so is the one made of all the walls without a roof."""
    plans = [area.plan for area in areas]
    labels = connected_parts(len(areas), shapely.STRtree(plans).query(plans, predicate="dwithin", distance=_APART).T)
    clusters = [[areas[index] for index in indices] for indices in indices_by_label(labels, int(labels.max()) + 1)]
    roofed = [cluster for cluster in clusters if not all(area.is_wall for area in cluster)]
    roofless = [wall for cluster in clusters if cluster not in roofed for wall in cluster]

    def building(cluster: list[LoadedArea], *, is_whole_model: bool) -> ClosedBuilding:
        corners = [area.deck.corners for area in cluster]
        return ClosedBuilding(cluster, np.concatenate([*corners, model_points] if is_whole_model else corners), height)

    buildings = [building(cluster, is_whole_model=len(clusters) == 1) for cluster in roofed]
    return [*buildings, building(roofless, is_whole_model=True)] if roofless else buildings


def outward_normal(deck: Deck, centre: Floats) -> Floats:
    """Upwards for a roof, away from the building's centre for a wall; through the centre, towards -X or -Y."""
    plane = deck.plane
    if not plane.is_steep:
        return plane.normal
    away = plane.normal[:2] @ (deck.corners.mean(axis=0) - centre)[:2]
    is_outward = away > 0 if abs(away) > 1.0 else plane.normal[np.abs(plane.normal).argmax()] < 0
    return plane.normal if is_outward else -plane.normal


def _orientation(areas: Sequence[LoadedArea]) -> float:
    """Of the building's sides, within 45° of X: by its largest slope or wall, else by its outline."""
    tilted = [area for area in areas if area.deck.pitch > FLAT_PITCH]
    if tilted:
        x, y, _ = facing(max(tilted, key=lambda area: area.deck.region.area))
    else:
        box = shapely.oriented_envelope(shapely.geometrycollections([area.plan for area in areas]))
        x, y = np.diff(shapely.get_coordinates(box)[:2], axis=0)[0]
    return (math.atan2(y, x) + math.pi / 4) % (math.pi / 2) - math.pi / 4


def _band(plane: Plane, direction: Floats, limits: Interval) -> Region:
    """The part of a plane whose points lie between two distances along a direction."""
    gradient = plane.axes @ direction
    steepness = float(np.hypot(*gradient))
    way = gradient / steepness
    low, high = np.clip((np.array(limits) - plane.origin @ direction) / steepness, -_FAR, _FAR)
    side = _FAR * np.array([-way[1], way[0]])
    return shapely.polygons([low * way - side, high * way - side, high * way + side, low * way + side])
