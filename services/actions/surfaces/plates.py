"""The slabs, roofs and walls of a frame, with what the brief says of each."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
import shapely

from services.actions.geometry import CONTACT, Plane, Region, polygons_in
from services.brief.loads import SurfaceRule
from services.brief.schema import Brief
from services.brief.selection import Catalogue, folded
from services.codes.grade_names import grade_named, recognise
from services.codes.timber_grades import TIMBER_GRADES
from services.model.arrays import Floats
from services.model.elements import Material, MaterialKind
from services.model.frame import Surface, SurfaceKind

_CONCRETE_WEIGHT = 25e-6  # N/mm³: NTC Tab. 3.1.I; EN 1991-1-1 Tab. A.1
_HEAVIEST = 100e-6  # N/mm³, above steel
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
    def bears(self) -> bool:
        return self.surface.load_bearing if self.rule.load_bearing is None else self.rule.load_bearing

    @property
    def on_ground(self) -> bool:
        if self.rule.on_ground is not None:
            return self.rule.on_ground
        held = [point[2] for edge in self.surface.supported_edges for point in edge]
        return self.surface.kind is SurfaceKind.FOOTING or (
            self.is_wall and min(held, default=np.inf) < self.bottom + CONTACT
        )

    @property
    def half(self) -> float:
        return self.surface.thickness / 2

    @property
    def bottom(self) -> float:
        return float(self.corners[:, 2].min())

    @property
    def top(self) -> float:
        return float(self.corners[:, 2].max())

    @property
    def label(self) -> str:
        return self.surface.name or self.surface.global_id

    @property
    def weight(self) -> float | None:
        """Per true area; None if it is unknown."""
        if self.rule.weight_kN_m2 is not None:
            return self.rule.weight_kN_m2 * 1e-3
        if self.rule.unit_weight_kN_m3 == 0:
            return 0.0
        density = self.rule.unit_weight_kN_m3 * 1e-6 if self.rule.unit_weight_kN_m3 else _unit_weight(self.material)
        return density * self.surface.thickness if density and self.surface.thickness else None


def plates_of(surfaces: Sequence[Surface], brief: Brief) -> tuple[dict[int, Plate], set[int]]:
    """By number, without those that have no area; and the numbers of those that the brief ignores."""
    catalogue, values = Catalogue(surfaces), [dict[str, object]() for _ in surfaces]
    for number, rule in enumerate(brief.surfaces):
        own = {key: value for key, value in rule if value is not None and key != "select"}
        if own.keys() & {"weight_kN_m2", "unit_weight_kN_m3"}:
            own = {"weight_kN_m2": None, "unit_weight_kN_m3": None} | own
        if rule.spanning == "two_way":
            own["span_direction"] = None
        for index in catalogue.required(rule.select, f"surfaces[{number}]"):
            values[index].update(own)
    grades = {folded(name): grade for name, grade in brief.materials.items()}
    plates, ignored, plain = {}, set(), SurfaceRule()
    for number, surface in enumerate(surfaces):
        rule = plain.model_copy(update=values[number]) if values[number] else plain
        if rule.ignore:
            ignored.add(number)
        elif plate := _plate(number, surface, rule, _material(surface.material, grades)):
            plates[number] = plate
    return plates, ignored


def outlined(plane: Plane, outline: Floats) -> Region:
    """A valid region, even if the outline touches or crosses itself."""
    polygon = shapely.polygons(plane.flat(outline))
    return polygon if polygon.is_valid else shapely.union_all(polygons_in(shapely.make_valid(polygon)))


def _plate(number: int, surface: Surface, rule: SurfaceRule, material: Material) -> Plate | None:
    corners = np.array(surface.outline, dtype=float).reshape(-1, 3)
    spokes = corners - corners[:1]
    normal = np.cross(spokes[:-1], spokes[1:]).sum(axis=0)
    if not np.linalg.norm(normal) > 2 * _LEAST_AREA:
        return None
    plane = Plane.through(corners[0], normal)
    region = outlined(plane, corners)
    for hole in surface.holes:
        if len(hole) > 2:
            region = region.difference(outlined(plane, np.array(hole)))
    if region.area < _LEAST_AREA:
        return None
    return Plate(
        number=number, surface=surface, rule=rule, material=material, plane=plane, region=region, corners=corners
    )


def _material(material: Material, grades: dict[str, str]) -> Material:
    if (text := grades.get(folded(material.name))) is None:
        return recognise(material)
    named = grade_named(text)
    return Material(name=material.name, kind=named.kind, grade=named.grade, unit_weight=material.unit_weight)


def _unit_weight(material: Material) -> float | None:
    if material.unit_weight and 0 < material.unit_weight <= _HEAVIEST:
        return material.unit_weight
    if material.kind is MaterialKind.CONCRETE:
        return _CONCRETE_WEIGHT
    return TIMBER_GRADES[material.grade].unit_weight if material.grade in TIMBER_GRADES else None
