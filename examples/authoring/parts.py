"""What a model is made of. Sections are in mm; all else is in m, kN and K."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from typing import Literal, NamedTuple, TypeAlias

from ifc_adapters.step_records import stable_guid

Point: TypeAlias = Sequence[float]
Restraint: TypeAlias = Sequence[bool | float]  # three translations, three rotations: held, free, or kN/m and kNm/rad
PropertySets: TypeAlias = Mapping[str, Mapping[str, str | float | bool]]
ActionName: TypeAlias = Literal[
    "permanent", "permanent_non_structural", "imposed", "snow", "wind", "thermal", "seismic", "unknown"
]

FIXED = (True, True, True, True, True, True)
PINNED = (True, True, True, False, False, False)
FORK = (True, True, True, True, False, False)  # the pinned end of a beam along X, held against twist
ROLLER = (False, True, True, True, False, False)  # its other end
HINGE = (True, True, True, True, False, False)  # a member's end, in member axes


@dataclass(frozen=True)
class Rectangle:
    b: float
    h: float


@dataclass(frozen=True)
class Circle:
    diameter: float


@dataclass(frozen=True, kw_only=True)
class IShape:
    b: float
    h: float
    web: float
    flange: float


@dataclass(frozen=True, kw_only=True)
class TShape:
    """With its flange on top. A body is placed by the centre of its bounding box."""

    b: float
    h: float
    web: float
    flange: float


@dataclass(frozen=True)
class Outline:
    points: tuple[tuple[float, float], ...]


Section: TypeAlias = Rectangle | Circle | IShape | TShape | Outline


@dataclass(frozen=True)
class Material:
    name: str
    young_mpa: float | None = None
    shear_mpa: float | None = None
    density_kg_m3: float | None = None


@dataclass(frozen=True, kw_only=True, eq=False)
class Part:
    key: str  # unique in its model; the GlobalIds follow from it
    name: str
    material: Material | None
    ifc_class: str  # of the building element
    storey: str
    properties: PropertySets
    analysed: bool  # has an item in the analysis view
    body: bool  # has a building element

    @property
    def item_id(self) -> str:
        """The GlobalId in the analysis view."""
        return stable_guid(f"item/{self.key}")

    @property
    def element_id(self) -> str:
        """The GlobalId of the building element."""
        return stable_guid(f"element/{self.key}")


@dataclass(frozen=True, kw_only=True, eq=False)
class Member(Part):
    start: Point
    end: Point
    section: Section
    z_axis: Point
    releases: tuple[Restraint | None, Restraint | None]
    nodes: tuple[Point, Point]  # off the ends where the member is eccentric
    through: Sequence[Point]  # nodes inside its length
    body_ends: tuple[Point, Point]
    body_section: Section
    part_of: "Member | None"  # whose curve member stands for this body too
    predefined_type: str

    @property
    def length(self) -> float:
        return math.dist(self.start, self.end)


@dataclass(frozen=True, kw_only=True, eq=False)
class Surface(Part):
    outline: Sequence[Point]  # of the mid-plane
    thickness_mm: float
    body_outline: Sequence[Point] | None = None  # where the building element lies elsewhere


class Bar(NamedTuple):
    path: Sequence[Point]
    diameter_mm: float
    material: Material
    storey: str


class Support(NamedTuple):
    restraint: Restraint
    axes: tuple[Point, Point] | None  # x and z of a turned support


class LineSupport(NamedTuple):
    under: Member | Surface
    start: Point
    end: Point
    restraint: Restraint


class Load(NamedTuple):
    kind: Literal["point", "line", "area", "temperature"]
    on: "Member | Surface | Point"
    values: Sequence[Point]  # one; or for a line load, one for each position
    positions: Sequence[float] = ()
    local: bool = False
    projected: bool = False


@dataclass(frozen=True, eq=False)
class Case:
    name: str
    kind: ActionName
    self_weight: bool
    loads: list[Load] = field(default_factory=list)

    def node_load(self, node: Point, force: Point = (0, 0, 0), moment: Point = (0, 0, 0)) -> None:
        self.loads.append(Load("point", node, [(*force, *moment)]))

    def point_load(
        self, member: Member, at: float, force: Point = (0, 0, 0), moment: Point = (0, 0, 0), *, local: bool = False
    ) -> None:
        self.loads.append(Load("point", member, [(*force, *moment)], [at], local))

    def line_load(
        self,
        member: Member,
        force: Point,
        at_end: Point | None = None,
        *,
        between: tuple[float, float] | None = None,
        local: bool = False,
        projected: bool = False,
    ) -> None:
        """Uniform over the whole member, unless `at_end` or `between` (distances from its start) say otherwise."""
        if at_end is None and between is None:
            self.loads.append(Load("line", member, [force], (), local, projected))
        else:
            values = [force, force if at_end is None else at_end]
            self.loads.append(Load("line", member, values, between or (0, member.length), local, projected))

    def area_load(self, surface: Surface, pressure: Point, *, local: bool = False, projected: bool = False) -> None:
        self.loads.append(Load("area", surface, [pressure], (), local, projected))

    def temperature(self, member: Member, uniform: float = 0, *, across_y: float = 0, across_z: float = 0) -> None:
        self.loads.append(Load("temperature", member, [(uniform, across_y, across_z)]))


class Combination(NamedTuple):
    name: str
    factors: Mapping[Case, float]
    purpose: str | None
