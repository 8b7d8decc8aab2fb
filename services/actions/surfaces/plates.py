"""The slabs, roofs and walls of a frame, with what the brief says of each."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from services.actions.planes import Plane, Region
from services.actions.surfaces.unit_weights import graded, unit_weight_of
from services.actions.tolerances import CONTACT
from services.brief.loads import SurfaceRule
from services.brief.schema import Brief
from services.brief.selection import ElementIndex, folded
from services.model.arrays import Floats
from services.model.elements import Material
from services.model.frame import Surface, SurfaceKind
from services.model.units import KN_PER_M2, KN_PER_M3

_LEAST_AREA = 100.0  # mm²


@dataclass(frozen=True, eq=False, kw_only=True)
class Plate:
    """A surface of the frame, in the coordinates of its own plane."""

    number: int
    surface: Surface
    rule: SurfaceRule
    material: Material
    plane: Plane
    region: Region
    corners: Floats

    @property
    def is_wall(self) -> bool:
        return self.plane.is_steep

    @property
    def is_footing(self) -> bool:
        return self.surface.kind is SurfaceKind.FOOTING and self.rule.on_ground is not False

    @property
    def bears(self) -> bool:
        return self.surface.load_bearing if self.rule.load_bearing is None else self.rule.load_bearing

    @property
    def on_ground(self) -> bool:
        if self.rule.on_ground is not None:
            return self.rule.on_ground
        held_levels = (point[2] for edge in self.surface.supported_edges for point in edge)
        return self.is_footing or (self.is_wall and any(level < self.bottom + CONTACT for level in held_levels))

    @property
    def half(self) -> float:
        """Of its thickness."""
        return self.surface.thickness / 2

    @property
    def bottom(self) -> float:
        return float(self.corners[:, 2].min())

    @property
    def top(self) -> float:
        return float(self.corners[:, 2].max())

    @cached_property
    def plan(self) -> Region:
        return self.plane.to_plan(self.region)

    @property
    def global_id(self) -> str:
        return self.surface.global_id

    @property
    def label(self) -> str:
        return self.surface.name or self.global_id

    @property
    def weight(self) -> float | None:
        """Per true area; None if it is unknown."""
        if self.rule.weight_kN_m2 is not None:
            return self.rule.weight_kN_m2 * KN_PER_M2
        if self.rule.unit_weight_kN_m3 == 0:
            return 0.0
        given = self.rule.unit_weight_kN_m3
        unit_weight = given * KN_PER_M3 if given else unit_weight_of(self.material)
        return unit_weight * self.surface.thickness if unit_weight and self.surface.thickness else None


def plates_of(surfaces: Sequence[Surface], brief: Brief) -> tuple[dict[int, Plate], set[int]]:
    """By number, without those that have no area; and the numbers of those that the brief ignores."""
    grades = {folded(name): grade for name, grade in brief.materials.items()}
    plates, ignored = {}, set()
    for number, (surface, rule) in enumerate(zip(surfaces, _rules_of(surfaces, brief), strict=True)):
        if rule.ignore:
            ignored.add(number)
        elif plate := _plate(
            number, surface, rule, graded(surface.material, grades.get(folded(surface.material.name)))
        ):
            plates[number] = plate
    return plates, ignored


def _rules_of(surfaces: Sequence[Surface], brief: Brief) -> list[SurfaceRule]:
    """A later entry outranks an earlier one key by key, and clears the keys that would contradict it."""
    catalogue, keys_by_surface = ElementIndex(surfaces), [dict[str, object]() for _ in surfaces]
    for number, rule in enumerate(brief.surfaces):
        keys = {key: value for key, value in rule if value is not None and key != "select"}
        if keys.keys() & {"weight_kN_m2", "unit_weight_kN_m3"}:
            keys = {"weight_kN_m2": None, "unit_weight_kN_m3": None} | keys
        if rule.spanning == "two_way":
            keys["span_direction"] = None
        for index in catalogue.required(rule.select, f"surfaces[{number}]"):
            keys_by_surface[index].update(keys)
    default = SurfaceRule()
    return [default.model_copy(update=keys) if keys else default for keys in keys_by_surface]


def _plate(number: int, surface: Surface, rule: SurfaceRule, material: Material) -> Plate | None:
    corners = np.array(surface.outline, dtype=float).reshape(-1, 3)
    spokes = corners - corners[:1]
    normal = np.cross(spokes[:-1], spokes[1:]).sum(axis=0)
    if not np.linalg.norm(normal) > 2 * _LEAST_AREA:
        return None
    plane = Plane.through(corners[0], normal)
    region = plane.region_within(corners)
    for hole in surface.holes:
        if len(hole) > 2:
            region = region.difference(plane.region_within(np.array(hole)))
    if region.area < _LEAST_AREA:
        return None
    return Plate(
        number=number, surface=surface, rule=rule, material=material, plane=plane, region=region, corners=corners
    )
