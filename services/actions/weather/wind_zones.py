"""How the walls and roofs of a building stand to a wind, and where its pressure zones lie on them."""

import math
from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np
import shapely

from services.actions.geometry import Plane, Region, polygons_in
from services.actions.loaded_areas import LoadedArea
from services.actions.weather.roofs import duo_pitched, facing
from services.codes.pressure_coefficients import FLAT_PITCH, Aspect, Block, Coefficients, Zone
from services.model.arrays import UP, Floats, normal_to, unit
from services.model.graphs import connected_parts
from services.model.intervals import Interval

_APART = 2000.0  # mm in plan between separate buildings
_FAR = 1e7  # mm
_HEAD_ON = math.sqrt(0.5)


class Face(NamedTuple):
    """One loaded area under one wind."""

    area: LoadedArea
    outward: Floats
    aspect: Aspect
    zones: list[tuple[Zone, Region | None]]  # None: all of the area


class Envelope:
    """The loaded walls and roofs of one building, and the box around it."""

    def __init__(self, areas: Sequence[LoadedArea], points: Floats, height: float) -> None:
        self._areas, self._points, self._height = areas, points, height
        self._duo = duo_pitched(areas)
        self._centre = (points.min(axis=0) + points.max(axis=0)) / 2
        planes: dict[tuple[float, ...], list[Floats]] = {}
        for area in areas:
            planes.setdefault(self._plane_key(area), []).append(area.deck.corners)
        self._coplanar = {key: np.concatenate(corners) for key, corners in planes.items()}
        angle = _orientation(areas)
        x, y = np.array([math.cos(angle), math.sin(angle), 0.0]), np.array([-math.sin(angle), math.cos(angle), 0.0])
        self.winds = (x, -x, y, -y)

    def faces(self, wind: Floats, coefficients: Coefficients) -> Iterator[Face]:
        breadth, depth = (max(float(np.ptp(self._points @ way)), 1.0) for way in (normal_to(UP, wind), wind))
        for area in self._areas:
            outward = self._outward(area.deck.plane, area.deck.corners)
            aspect = self._aspect(area, outward, wind)
            if (given := area.entry.c_pe) is None:
                zones = coefficients.zones(aspect, area.deck.pitch, Block(self._height, breadth, depth))
            else:
                zones = [Zone("", (min(given), max(given)) if isinstance(given, tuple) else (given, given))]
            yield Face(area, outward, aspect, self._laid_out(area, zones, wind))

    def _plane_key(self, area: LoadedArea) -> tuple[float, ...]:
        plane = area.deck.plane
        normal = self._outward(plane, area.deck.corners)
        return (*normal.round(2).tolist(), round(normal @ (plane.origin - self._centre) / 500))

    def _outward(self, plane: Plane, corners: Floats) -> Floats:
        return outward_normal(plane, corners, self._centre)

    def _aspect(self, area: LoadedArea, outward: Floats, wind: Floats) -> Aspect:
        if area.deck.pitch <= FLAT_PITCH + 1e-6:
            return Aspect.FLAT_ROOF
        turned_away = unit(outward * (1 - UP)) @ wind
        side = 1 if abs(turned_away) < _HEAD_ON - 1e-6 else 0 if turned_away < 0 else 2
        if area.deck.plane.is_steep:
            return (Aspect.WINDWARD_WALL, Aspect.SIDE_WALL, Aspect.LEEWARD_WALL)[side]
        if area in self._duo:
            return (Aspect.WINDWARD_SLOPE, Aspect.ALONG_DUO_PITCH, Aspect.LEEWARD_SLOPE)[side]
        return (Aspect.WINDWARD_SLOPE, Aspect.ALONG_MONO_PITCH, Aspect.FROM_THE_HIGH_SIDE)[side]

    def _laid_out(self, area: LoadedArea, zones: list[Zone], wind: Floats) -> list[tuple[Zone, Region | None]]:
        """Zones are measured on all the areas in one plane together."""
        corners, plane = self._coplanar[self._plane_key(area)], area.deck.plane
        across = normal_to(UP, wind)
        across = -across if across @ facing(area) > 0 else across  # up the slope
        upwind, low, high = (corners @ wind).min(), (corners @ across).min(), (corners @ across).max()
        rest, found = area.region, list[tuple[Zone, Region | None]]()
        for zone in zones[:-1]:
            part = rest.intersection(_band(plane, wind, (-math.inf, upwind + zone.downwind[1])))
            if zone.inset:
                first = -math.inf if zone.side == "high" else low + zone.inset
                last = math.inf if zone.side == "low" else high - zone.inset
                part = part.difference(_band(plane, across, (first, last))) if first < last else part
            if (part := shapely.union_all(polygons_in(part))).area > 1.0:
                found.append((zone, part))
                rest = shapely.union_all(polygons_in(rest.difference(part)))
        return [*found, (zones[-1], rest)] if found else [(zones[-1], area.part)]


def envelopes(areas: Sequence[LoadedArea], model: Floats, height: float) -> list[Envelope]:
    """A lone building is as large as the whole model, whose points are given."""
    plans = [area.plan for area in areas]
    labels = connected_parts(len(areas), shapely.STRtree(plans).query(plans, predicate="dwithin", distance=_APART).T)
    groups = [[area for area, own in zip(areas, labels, strict=True) if own == label] for label in np.unique(labels)]
    only_walls = [area for group in groups if all(area.deck.plane.is_steep for area in group) for area in group]
    groups = [group for group in groups if group[0] not in only_walls] + ([only_walls] if only_walls else [])
    found = []
    for group in groups:
        whole = len(groups) == 1 or group is only_walls
        points = np.concatenate([*(area.deck.corners for area in group), *([model] if whole else [])])
        found.append(Envelope(group, points, height))
    return found


def outward_normal(plane: Plane, corners: Floats, centre: Floats) -> Floats:
    """Upwards for a roof, away from the building's centre for a wall; through the centre, towards -X or -Y."""
    if not plane.is_steep:
        return plane.normal
    away = plane.normal[:2] @ (corners.mean(axis=0) - centre)[:2]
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
