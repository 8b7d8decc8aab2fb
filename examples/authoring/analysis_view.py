"""The structural analysis view: its items, and how they are connected and held."""

from collections.abc import Mapping, Sequence
from functools import cache
from typing import Any

from examples.authoring.bodies import plane_of
from examples.authoring.parts import LineSupport, Member, Part, Point, Restraint, Section, Support, Surface
from examples.authoring.project import Project
from ifc_adapters.step_records import Token, stable_guid, typed

_SPRINGS = {
    "IfcBoundaryNodeCondition": ("IfcLinearStiffnessMeasure", "IfcRotationalStiffnessMeasure"),
    "IfcBoundaryEdgeCondition": (
        "IfcModulusOfLinearSubgradeReactionMeasure",
        "IfcModulusOfRotationalSubgradeReactionMeasure",
    ),
}


def _rounded(point: Point) -> tuple[float, ...]:
    return tuple(round(float(value), 9) for value in point)


class AnalysisView:
    def __init__(
        self, project: Project, supports: Sequence[tuple[Point, Support]], elements: Mapping[str, Token]
    ) -> None:
        self._project, self._add, self._root = project, project.add, project.root
        self._supports = {_rounded(point): support for point, support in supports}
        self._elements = elements
        self._items: list[Token] = []
        self._parts: dict[str, Token] = {}
        self._vertex, self._node = cache(self._new_vertex), cache(self._new_node)
        self._profile_properties = cache(self._new_profile_properties)

    def write_items(
        self,
        members: Sequence[Member],
        surfaces: Sequence[Surface],
        line_supports: Sequence[LineSupport],
    ) -> None:
        for member in members:
            if member.analysed:
                self._member(member)
            elif member.part_of and (element := self._elements.get(member.key)):
                item = self._parts[member.part_of.key]
                self._root("IfcRelAssignsToProduct", RelatedObjects=[item], RelatingProduct=element)
        for surface in surfaces:
            if surface.analysed:
                self._surface(surface)
        for point in self._supports:
            self._node(point)
        for under, start, end, restraint in line_supports:
            line = self._item(
                "IfcStructuralCurveConnection",
                self.edge(start, end),
                AppliedCondition=self._condition("IfcBoundaryEdgeCondition", restraint),
                **self._curve_connection_axis(),
            )
            self._connect(self._parts[under.key], line)

    def write_model(self, load_groups: list[Token]) -> None:
        model = self._root(
            "IfcStructuralAnalysisModel",
            Name=self._project.name,
            PredefinedType="LOADING_3D",
            LoadedBy=load_groups or None,
            SharedPlacement=None if self._project.is_2x3 else self._project.world(),
        )
        self._root("IfcRelAssignsToGroup", RelatedObjects=self._items, RelatingGroup=model)
        self._root("IfcRelServicesBuildings", RelatingSystem=model, RelatedBuildings=[self._project.building])

    def item_at(self, target: Part | Point) -> Token:
        return self._parts[target.key] if isinstance(target, Part) else self._node(_rounded(target))

    def vertex(self, point: Point) -> Token:
        return self._shape("Vertex", self._vertex(_rounded(point)))

    def edge(self, start: Point, end: Point) -> Token:
        return self._shape("Edge", self._edge_item(start, end))

    def representation(self, kind: str, items: list[Token]) -> dict[str, Any]:
        context = self._project.context
        return {
            "ContextOfItems": context,
            "RepresentationIdentifier": "Reference",
            "RepresentationType": kind,
            "Items": items,
        }

    def _member(self, member: Member) -> None:
        project = self._project
        z_axis = project.direction(*member.z_axis)
        item = self._part(
            "IfcStructuralCurveMember",
            member,
            self.edge(member.start, member.end),
            PredefinedType=member.predefined_type,
            Axis=None if project.is_2x3 else z_axis,
        )
        if project.is_2x3:
            self._root(
                "IfcRelAssociatesProfileProperties",
                RelatedObjects=[item],
                RelatingProfileProperties=self._profile_properties(member.section),
                ProfileOrientation=z_axis,
            )
            if member.material:
                project.associate(item, project.material(member.material))
        else:
            project.associate(item, project.profile_usage(member.material, member.section))
        for end, node, release in zip((member.start, member.end), member.nodes, member.releases, strict=True):
            self._connect(item, self._node(_rounded(node)), release, None if _rounded(end) == _rounded(node) else end)
        for node in member.through:
            self._connect(item, self._node(_rounded(node)))

    def _surface(self, surface: Surface) -> None:
        corners = list(surface.outline)
        edges = [
            self._add("IfcOrientedEdge", EdgeElement=self._edge_item(start, end), Orientation=True)
            for start, end in zip(corners, corners[1:] + corners[:1], strict=True)
        ]
        bound = self._add("IfcFaceOuterBound", Bound=self._add("IfcEdgeLoop", EdgeList=edges), Orientation=True)
        plane = self._add("IfcPlane", Position=self._project.axes(*plane_of(corners)))
        face = self._add("IfcFaceSurface", Bounds=[bound], FaceSurface=plane, SameSense=True)
        thickness = self._project.from_mm(surface.thickness_mm)
        shape = self._shape("Face", face)
        item = self._part("IfcStructuralSurfaceMember", surface, shape, PredefinedType="SHELL", Thickness=thickness)
        if surface.material:
            self._project.associate(item, self._project.material(surface.material))

    def _part(self, ifc_class: str, part: Part, shape: Token, **attributes: Any) -> Token:
        item = self._parts[part.key] = self._item(
            ifc_class, shape, global_id=part.item_id, Name=part.name, **attributes
        )
        if element := self._elements.get(part.key):
            self._root("IfcRelAssignsToProduct", RelatedObjects=[item], RelatingProduct=element)
        else:
            self._project.contain(item, part.storey)
            self._project.describe(item, part.properties)
        return item

    def _item(self, ifc_class: str, shape: Token, **attributes: Any) -> Token:
        self._items.append(
            self._root(ifc_class, ObjectPlacement=self._project.world(), Representation=shape, **attributes)
        )
        return self._items[-1]

    def _connect(self, item: Token, node: Token, release: Restraint | None = None, end: Point | None = None) -> None:
        """`end` is the member's end, where that is not the node."""
        condition = release and self._condition("IfcBoundaryNodeCondition", release)
        vertex = end and self._vertex(_rounded(end))
        self._root(
            "IfcRelConnectsWithEccentricity" if end else "IfcRelConnectsStructuralMember",
            RelatingStructuralMember=item,
            RelatedStructuralConnection=node,
            AppliedCondition=condition,
            ConnectionConstraint=vertex and self._add("IfcConnectionPointEccentricity", PointOnRelatingElement=vertex),
        )

    def _new_node(self, point: tuple[float, ...]) -> Token:
        restraint, axes = self._supports.get(point, (None, None))
        return self._item(
            "IfcStructuralPointConnection",
            self.vertex(point),
            global_id=stable_guid(f"node/{self._project.name}/{point}"),
            Name=f"N{len(self._items) - len(self._parts) + 1}",
            AppliedCondition=restraint and self._condition("IfcBoundaryNodeCondition", restraint),
            ConditionCoordinateSystem=axes and self._project.axes((0, 0, 0), *axes),
        )

    def _curve_connection_axis(self) -> dict[str, Token]:
        """IFC2X3 has no such attribute, and IFC4X3 renames it."""
        names = self._project.records.attribute_names("IfcStructuralCurveConnection")
        return {name: self._project.direction(0, 0, 1) for name in names if name.startswith("Axis")}

    def _condition(self, ifc_class: str, restraint: Restraint) -> Token:
        project = self._project
        force = project.kilonewton / (project.metre if ifc_class == "IfcBoundaryEdgeCondition" else 1)
        units = (force / project.metre, force * project.metre)
        values: dict[str, float | Token] = {}
        for place, name in enumerate(project.records.attribute_names(ifc_class)[1:]):
            held = restraint[place]
            if isinstance(held, bool):
                values[name] = (-1.0 if held else 0.0) if project.is_2x3 else typed("IfcBoolean", held)
            else:
                spring = float(held) * units[place // 3]
                values[name] = spring if project.is_2x3 else typed(_SPRINGS[ifc_class][place // 3], spring)
        return self._add(ifc_class, **values)

    def _new_profile_properties(self, section: Section) -> Token:
        return self._add("IfcGeneralProfileProperties", ProfileDefinition=self._project.profile(section))

    def _new_vertex(self, point: tuple[float, ...]) -> Token:
        return self._add("IfcVertexPoint", VertexGeometry=self._project.point(point))

    def _edge_item(self, start: Point, end: Point) -> Token:
        return self._add("IfcEdge", EdgeStart=self._vertex(_rounded(start)), EdgeEnd=self._vertex(_rounded(end)))

    def _shape(self, kind: str, item: Token) -> Token:
        topology = self._add("IfcTopologyRepresentation", **self.representation(kind, [item]))
        return self._add("IfcProductDefinitionShape", Representations=[topology])
