"""Load cases, their actions, and combinations."""

from collections.abc import Mapping, Sequence
from functools import cache
from typing import Any

from examples.authoring.analysis_view import AnalysisView
from examples.authoring.parts import Case, Combination, Load, Member, Point
from examples.authoring.project import Project
from ifc_adapters.step_records import Token

_ACTIONS = {
    "permanent": ("PERMANENT_G", "DEAD_LOAD_G"),
    "permanent_non_structural": ("PERMANENT_G", "COMPLETION_G1"),
    "imposed": ("VARIABLE_Q", "LIVE_LOAD_Q"),
    "snow": ("VARIABLE_Q", "SNOW_S"),
    "wind": ("VARIABLE_Q", "WIND_W"),
    "thermal": ("VARIABLE_Q", "TEMPERATURE_T"),
    "seismic": ("EXTRAORDINARY_A", "EARTHQUAKE_E"),
    "unknown": ("NOTDEFINED", "NOTDEFINED"),
}
_NO_ACTION = {"ActionType": "NOTDEFINED", "ActionSource": "NOTDEFINED"}


class Loading:
    def __init__(self, project: Project, view: AnalysisView) -> None:
        self._project, self._add, self._root = project, project.add, project.root
        self._view = view
        self._load = cache(self._new_load)

    def write(self, cases: Sequence[Case], combinations: Sequence[Combination]) -> list[Token]:
        groups = {case: self._case(case) for case in cases}
        return [*groups.values(), *(self._combination(combination, groups) for combination in combinations)]

    def _case(self, case: Case) -> Token:
        is_2x3 = self._project.is_2x3
        action_type, source = _ACTIONS[case.kind]
        group = self._root(
            "IfcStructuralLoadGroup" if is_2x3 else "IfcStructuralLoadCase",
            Name=case.name,
            PredefinedType="LOAD_CASE",
            ActionType=action_type,
            ActionSource=source,
            SelfWeightCoefficients=(0.0, 0.0, -1.0) if case.self_weight and not is_2x3 else None,
        )
        if actions := [self._action(load) for load in case.loads]:
            self._root("IfcRelAssignsToGroup", RelatedObjects=actions, RelatingGroup=group)
        return group

    def _combination(self, combination: Combination, cases: Mapping[Case, Token]) -> Token:
        name, factors, purpose = combination
        group = self._root(
            "IfcStructuralLoadGroup", Name=name, PredefinedType="LOAD_COMBINATION", Purpose=purpose, **_NO_ACTION
        )
        if self._project.is_2x3:  # has no relation with a factor, so a group between the two carries it
            terms = [self._term(cases[case], float(factor)) for case, factor in factors.items()]
            self._root("IfcRelAssignsToGroup", RelatedObjects=terms, RelatingGroup=group)
            return group
        for case, factor in factors.items():
            self._root(
                "IfcRelAssignsToGroupByFactor", RelatedObjects=[cases[case]], RelatingGroup=group, Factor=float(factor)
            )
        return group

    def _term(self, case: Token, factor: float) -> Token:
        term = self._root("IfcStructuralLoadGroup", PredefinedType="LOAD_GROUP", Coefficient=factor, **_NO_ACTION)
        self._root("IfcRelAssignsToGroup", RelatedObjects=[case], RelatingGroup=term)
        return term

    def _action(self, load: Load) -> Token:
        values = [self._load(load.kind, tuple(value)) for value in load.values]
        attributes: dict[str, Any] = {
            "AppliedLoad": values[0],
            "GlobalOrLocal": "LOCAL_COORDS" if load.local else "GLOBAL_COORDS",
            "DestabilizingLoad": False,
            "ObjectPlacement": self._project.world(),
        }
        if load.kind == "point":
            ifc_class = "IfcStructuralPointAction"
            if isinstance(load.on, Member):
                attributes["Representation"] = self._view.vertex(_along(load.on, load.positions[0]))
        else:
            attributes["ProjectedOrTrue"] = "PROJECTED_LENGTH" if load.projected else "TRUE_LENGTH"
            ifc_class, more = self._distribution(load, values)
            attributes |= more
        action = self._root(ifc_class, **attributes)
        target = self._view.item_at(load.on)
        self._root("IfcRelConnectsStructuralActivity", RelatingElement=target, RelatedStructuralActivity=action)
        return action

    def _distribution(self, load: Load, values: list[Token]) -> tuple[str, dict[str, Any]]:
        project = self._project
        if not load.positions or not isinstance(load.on, Member):
            ifc_class = "IfcStructuralPlanarAction" if load.kind == "area" else "IfcStructuralLinearAction"
            return ifc_class, {"PredefinedType": None if project.is_2x3 else "CONST"}
        if project.is_2x3:
            points = [project.point(_along(load.on, position)) for position in load.positions]
            shape = self._add("IfcShapeRepresentation", **self._view.representation("GeometricSet", points))
            edge = self._view.edge(*(_along(load.on, position) for position in load.positions))
            aspect = self._add(
                "IfcShapeAspect",
                ShapeRepresentations=[shape],
                ProductDefinitional=False,
                PartOfProductDefinitionShape=edge,
            )
            varying = {
                "Representation": edge,
                "VaryingAppliedLoadLocation": aspect,
                "SubsequentAppliedLoads": values[1:],
            }
            return "IfcStructuralLinearActionVarying", varying
        locations = [[float(position) * project.metre] for position in load.positions]
        configuration = self._add("IfcStructuralLoadConfiguration", Values=values, Locations=locations)
        return "IfcStructuralCurveAction", {"AppliedLoad": configuration, "PredefinedType": "LINEAR"}

    def _new_load(self, kind: str, values: tuple[float, ...]) -> Token:
        force, metre = self._project.kilonewton, self._project.metre
        ifc_class, units = {
            "point": ("IfcStructuralLoadSingleForce", [force] * 3 + [force * metre] * 3),
            "line": ("IfcStructuralLoadLinearForce", [force / metre] * 3 + [force] * 3),
            "area": ("IfcStructuralLoadPlanarForce", [force / metre**2] * 3),
            "temperature": ("IfcStructuralLoadTemperature", [1.0] * 3),
        }[kind]
        components = zip(self._project.records.attribute_names(ifc_class)[1:], values, units, strict=False)
        return self._add(ifc_class, **{name: float(value) * unit for name, value, unit in components})


def _along(member: Member, distance: float) -> Point:
    return [a + distance / member.length * (b - a) for a, b in zip(member.start, member.end, strict=True)]
