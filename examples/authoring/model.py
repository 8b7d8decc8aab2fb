"""The model under construction."""

import math
from collections import Counter
from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import Any

from examples.authoring.analysis_view import AnalysisView
from examples.authoring.bodies import write_bar, write_member_body, write_surface_body
from examples.authoring.loading import Loading
from examples.authoring.parts import (
    ActionName,
    Bar,
    Case,
    Combination,
    LineSupport,
    Material,
    Member,
    Point,
    PropertySets,
    Restraint,
    Section,
    Support,
    Surface,
)
from examples.authoring.project import Project


class Model:
    """`analysis_view` and `bodies` say which of the two views is written; a member or surface can overrule them.

    Members that end at one point share its node. `length_unit` is m, cm, mm, in or ft; `force_unit` N, kN or lbf.
    """

    def __init__(
        self,
        name: str = "Model",
        *,
        schema: str = "IFC4",
        length_unit: str = "m",
        force_unit: str = "kN",
        analysis_view: bool = True,
        bodies: bool = False,
        linked: bool = True,
        properties: PropertySets | None = None,
    ) -> None:
        self.name, self.schema, self.length_unit, self.force_unit = name, schema, length_unit, force_unit
        self.analysis_view, self.bodies, self.linked = analysis_view, bodies, linked
        self.properties = properties or {}  # of the project
        self.storeys: dict[str, float] = {}
        self.members: list[Member] = []
        self.surfaces: list[Surface] = []
        self.cases: list[Case] = []
        self._bars: list[Bar] = []
        self._supports: list[tuple[Point, Support]] = []
        self._line_supports: list[LineSupport] = []
        self._combinations: list[Combination] = []
        self._names: Counter[str] = Counter()

    def storey(self, name: str, elevation: float = 0) -> None:
        """What is added from now on belongs to this storey. Coordinates stay those of the world."""
        self.storeys[name] = elevation

    def member(
        self,
        name: str,
        start: Point,
        end: Point,
        section: Section,
        material: Material | str | None,
        *,
        z_axis: Point | None = None,
        releases: tuple[Restraint | None, Restraint | None] = (None, None),
        nodes: tuple[Point, Point] | None = None,
        through: Sequence[Point] = (),
        body_ends: tuple[Point, Point] | None = None,
        body_section: Section | None = None,
        part_of: Member | None = None,
        predefined_type: str = "RIGID_JOINED_MEMBER",
        **part: Any,
    ) -> Member:
        """The depth is upright, or along X in a column, unless `z_axis` gives its direction.

        `body_ends` and `body_section` describe the building element where it differs from the analysis line.
        `part_of` links it to another member's curve member. Further keywords:
        `ifc_class`, `storey`, `properties`, `analysed` and `body`.
        """
        upright = math.dist(start[:2], end[:2]) < 1e-6
        member = Member(
            **self._part_fields(name, material, **{"ifc_class": "IfcColumn" if upright else "IfcBeam", **part}),
            start=start,
            end=end,
            section=section,
            z_axis=z_axis or ((1, 0, 0) if upright else (0, 0, 1)),
            releases=releases,
            nodes=nodes or (start, end),
            through=through,
            body_ends=body_ends or (start, end),
            body_section=body_section or section,
            part_of=part_of,
            predefined_type=predefined_type,
        )
        self.members.append(member)
        return member

    def surface(
        self, name: str, outline: Sequence[Point], thickness_mm: float, material: Material | str | None, **part: Any
    ) -> Surface:
        """A slab, or with `ifc_class` a wall, roof, covering or footing, by its mid-plane."""
        fields = self._part_fields(name, material, **{"ifc_class": "IfcSlab", **part})
        self.surfaces.append(Surface(**fields, outline=outline, thickness_mm=thickness_mm))
        return self.surfaces[-1]

    def wall(
        self,
        name: str,
        start: Point,
        end: Point,
        *,
        height: float,
        thickness_mm: float,
        material: Material | str | None,
        **part: Any,
    ) -> Surface:
        """`start` and `end` are the ends of the centre line of its foot."""
        top = [(x, y, z + height) for x, y, z in (end, start)]
        return self.surface(name, [start, end, *top], thickness_mm, material, ifc_class="IfcWall", **part)

    def bar(self, path: Sequence[Point], diameter_mm: float, steel: str = "B450C") -> None:
        self._bars.append(Bar(path, diameter_mm, Material(steel), self._current_storey()))

    def support(self, node: Point, restraint: Restraint, *, axes: tuple[Point, Point] | None = None) -> None:
        """In world axes, or in those whose x and z are `axes`."""
        self._supports.append((node, Support(restraint, axes)))

    def line_support(self, under: Member | Surface, start: Point, end: Point, restraint: Restraint) -> None:
        """With x along the line and z up. Springs are per metre of it."""
        self._line_supports.append(LineSupport(under, start, end, restraint))

    def case(self, name: str, kind: ActionName = "unknown", *, self_weight: bool = False) -> Case:
        """IFC2X3 has no way to state `self_weight`."""
        self.cases.append(Case(name, kind, self_weight))
        return self.cases[-1]

    def combination(self, name: str, factors: Mapping[Case, float], *, purpose: str | None = None) -> None:
        self._combinations.append(Combination(name, factors, purpose))

    def text(self) -> str:
        project = Project(self.name, self.schema, self.length_unit, self.force_unit, self.storeys, self.properties)
        elements = {member.key: write_member_body(project, member) for member in self.members if member.body}
        elements |= {surface.key: write_surface_body(project, surface) for surface in self.surfaces if surface.body}
        for bar in self._bars:
            write_bar(project, bar)
        if any(part.analysed for part in (*self.members, *self.surfaces)):
            view = AnalysisView(project, self._supports, elements if self.linked else {})
            view.write_items(self.members, self.surfaces, self._line_supports)
            view.write_model(Loading(project, view).write(self.cases, self._combinations))
        return project.finish()

    def write(self, path: Path) -> Path:
        path.write_text(self.text(), encoding="ascii", newline="")
        return path

    def _current_storey(self) -> str:
        if not self.storeys:
            self.storey("Ground")
        return next(reversed(self.storeys))

    def _part_fields(self, name: str, material: Material | str | None, **given: Any) -> dict[str, Any]:
        self._names[name] += 1
        defaults = {"properties": {}, "analysed": self.analysis_view, "body": self.bodies}
        return {
            "key": f"{self.name}/{name}/{self._names[name]}",
            "name": name,
            "material": Material(material) if isinstance(material, str) else material,
            "storey": given.get("storey") or self._current_storey(),
            **defaults,
            **given,
        }
