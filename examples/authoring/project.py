"""What both views of a file share: header, units, storeys, points, materials and profiles."""

from collections import defaultdict
from collections.abc import Mapping
from functools import cache
from typing import Any

from examples.authoring.parts import Circle, IShape, Material, Point, PropertySets, Rectangle, Section, TShape
from examples.authoring.units import FORCES, LENGTHS, write_units
from ifc_adapters.step_records import Records, Token, quoted, stable_guid, typed
from ifc_adapters.step_text import closed
from services.model.units import KN, METRE

_VALUE_TYPES = {str: "IfcText", bool: "IfcBoolean", int: "IfcInteger", float: "IfcReal"}


class Project:
    def __init__(
        self,
        name: str,
        schema: str,
        length_unit: str,
        force_unit: str,
        storeys: Mapping[str, float],
        properties: PropertySets,
    ) -> None:
        self.name = name
        self.records = Records("IFC4X3_ADD2" if schema == "IFC4X3" else schema)
        self.add = self.records.add
        self.is_2x3 = schema == "IFC2X3"
        self.metre, self.kilonewton = 1 / LENGTHS[length_unit], KN / FORCES[force_unit]  # in the file's units
        # What is written once, however often it is asked for.
        self.direction, self.profile = cache(self._direction), cache(self._profile)
        self.material, self.profile_usage = cache(self._material), cache(self._profile_usage)
        self._rooted = 0
        self._contained: dict[str, list[Token]] = defaultdict(list)
        self._made_of: dict[Token, list[Token]] = defaultdict(list)
        self._owner = self.records.add_owner_history("Portante examples") if self.is_2x3 else None
        origin = self._origin = self.axes((0, 0, 0))
        self._world = Token() if self.is_2x3 else self.add("IfcLocalPlacement", RelativePlacement=origin)
        self.context = self.add(
            "IfcGeometricRepresentationContext",
            ContextType="Model",
            CoordinateSpaceDimension=3,
            Precision=1e-5,
            WorldCoordinateSystem=origin,
        )
        self.body_context = self.add(
            "IfcGeometricRepresentationSubContext",
            ContextIdentifier="Body",
            ContextType="Model",
            ParentContext=self.context,
            TargetView="MODEL_VIEW",
        )
        units = write_units(self.records, length_unit, force_unit)
        project = self.root("IfcProject", Name=name, RepresentationContexts=[self.context], UnitsInContext=units)
        self.describe(project, properties)
        site = self._spatial("IfcSite", "Site", project, self.world())
        self.building = self._spatial("IfcBuilding", "Building", site, self.world())
        self._storeys = {title: self._storey(title, elevation) for title, elevation in storeys.items()}

    def root(self, ifc_class: str, global_id: str = "", **attributes: Any) -> Token:
        self._rooted += 1
        global_id = global_id or stable_guid(f"{self.name}/{self._rooted}")
        return self.add(ifc_class, GlobalId=global_id, OwnerHistory=self._owner, **attributes)

    def world(self) -> Token:
        """The placement at the origin. In IFC2X3 no two products may share one."""
        return self.add("IfcLocalPlacement", RelativePlacement=self._origin) if self.is_2x3 else self._world

    def point(self, point: Point) -> Token:
        return self.add("IfcCartesianPoint", Coordinates=[float(value) * self.metre for value in point])

    def axes(self, origin: Point, x: Point = (1, 0, 0), z: Point = (0, 0, 1)) -> Token:
        axes = {"Axis": self.direction(*z), "RefDirection": self.direction(*x)}
        return self.add("IfcAxis2Placement3D", Location=self.point(origin), **axes)

    def polygon_profile(self, corners: list[Point]) -> Token:
        points = [self.point(corner) for corner in corners]
        curve = self.add("IfcPolyline", Points=[*points, points[0]])
        return self.add("IfcArbitraryClosedProfileDef", ProfileType="AREA", OuterCurve=curve)

    def from_mm(self, size: float) -> float:
        return float(size) / METRE * self.metre

    def contain(self, product: Token, storey: str) -> None:
        self._contained[storey].append(product)

    def associate(self, product: Token, material: Token) -> None:
        self._made_of[material].append(product)

    def describe(self, owner: Token, property_sets: PropertySets) -> None:
        for name, values in property_sets.items():
            properties = [self._property(key, _VALUE_TYPES[type(value)], value) for key, value in values.items()]
            definition = self.root("IfcPropertySet", Name=name, HasProperties=properties)
            self.root("IfcRelDefinesByProperties", RelatedObjects=[owner], RelatingPropertyDefinition=definition)

    def finish(self) -> str:
        for storey, products in self._contained.items():
            structure = self._storeys[storey]
            self.root("IfcRelContainedInSpatialStructure", RelatedElements=products, RelatingStructure=structure)
        for material, products in self._made_of.items():
            self.root("IfcRelAssociatesMaterial", RelatedObjects=products, RelatingMaterial=material)
        header = (
            "ISO-10303-21;\nHEADER;\nFILE_DESCRIPTION(('ViewDefinition [StructuralAnalysisView]'),'2;1');\n"
            f"FILE_NAME({quoted(self.name)},'2026-01-01T00:00:00',(''),(''),'Portante','Portante examples','');\n"
            f"FILE_SCHEMA(('{self.records.schema}'));\nENDSEC;\nDATA;\n"
        )
        return closed(header + self.records.text())

    def _spatial(self, ifc_class: str, name: str, parent: Token, placement: Token, **attributes: Any) -> Token:
        part = self.root(ifc_class, Name=name, ObjectPlacement=placement, CompositionType="ELEMENT", **attributes)
        self.root("IfcRelAggregates", RelatingObject=parent, RelatedObjects=[part])
        return part

    def _storey(self, name: str, elevation: float) -> Token:
        placement = self.add("IfcLocalPlacement", RelativePlacement=self.axes((0, 0, elevation)))
        return self._spatial("IfcBuildingStorey", name, self.building, placement, Elevation=elevation * self.metre)

    def _property(self, name: str, ifc_type: str, value: str | float) -> Token:
        return self.add("IfcPropertySingleValue", Name=name, NominalValue=typed(ifc_type, value))

    def _direction(self, *ratios: float) -> Token:
        return self.add("IfcDirection", DirectionRatios=[float(ratio) for ratio in ratios])

    def _material(self, material: Material) -> Token:
        entity = self.add("IfcMaterial", Name=material.name)
        megapascal = 1e3 * self.kilonewton / self.metre**2  # 1000 kN/m²
        values = (
            ("YoungModulus", "IfcModulusOfElasticityMeasure", material.young_mpa, megapascal),
            ("ShearModulus", "IfcShearModulusMeasure", material.shear_mpa, megapascal),
            ("MassDensity", "IfcMassDensityMeasure", material.density_kg_m3, self.metre**-3),
        )
        if properties := [self._property(name, kind, value * unit) for name, kind, value, unit in values if value]:
            if self.is_2x3:
                self.add("IfcExtendedMaterialProperties", Material=entity, ExtendedProperties=properties, Name="Values")
            else:
                self.add("IfcMaterialProperties", Name="Values", Properties=properties, Material=entity)
        return entity

    def _profile(self, section: Section) -> Token:
        match section:
            case Rectangle(b, h):
                return self._parametric("IfcRectangleProfileDef", XDim=b, YDim=h)
            case Circle(diameter):
                return self._parametric("IfcCircleProfileDef", Radius=diameter / 2)
            case IShape(b=b, h=h, web=web, flange=flange):
                walls = {"WebThickness": web, "FlangeThickness": flange}
                return self._parametric("IfcIShapeProfileDef", OverallWidth=b, OverallDepth=h, **walls)
            case TShape(b=b, h=h, web=web, flange=flange):
                walls = {"WebThickness": web, "FlangeThickness": flange}
                return self._parametric("IfcTShapeProfileDef", FlangeWidth=b, Depth=h, **walls)
        return self.polygon_profile([(y / METRE, z / METRE) for y, z in section.points])

    def _parametric(self, ifc_class: str, **sizes_mm: float) -> Token:
        position = self.add("IfcAxis2Placement2D", Location=self.point((0, 0)))
        sizes = {name: self.from_mm(size) for name, size in sizes_mm.items()}
        return self.add(ifc_class, ProfileType="AREA", Position=position, **sizes)

    def _profile_usage(self, material: Material | None, section: Section) -> Token:
        made_of = self.material(material) if material else None
        entry = self.add("IfcMaterialProfile", Material=made_of, Profile=self.profile(section))
        profile_set = self.add("IfcMaterialProfileSet", MaterialProfiles=[entry])
        return self.add("IfcMaterialProfileSetUsage", ForProfileSet=profile_set)
