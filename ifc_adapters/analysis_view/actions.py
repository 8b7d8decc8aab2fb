"""Structural actions as loads. One that cannot be applied keeps its structure from passing."""

import math
from collections import defaultdict
from collections.abc import Iterable, Mapping
from typing import NamedTuple

from ifc_adapters.analysis_view.distributions import stations_of
from ifc_adapters.analysis_view.lines import TOUCHING, Axes, Line, line_between, to_local, to_world
from ifc_adapters.analysis_view.load_targets import LoadTarget, LoadTargets
from ifc_adapters.analysis_view.load_values import LINEAR, PLANAR, SINGLE, TEMPERATURE, Intensity, LoadValues, Station
from ifc_adapters.analysis_view.member_loads import MemberLoads
from ifc_adapters.analysis_view.members import Track
from ifc_adapters.analysis_view.models import AnalysisModel
from ifc_adapters.analysis_view.panel_loads import patch_loads, strip_loads
from ifc_adapters.analysis_view.plain_actions import plain_actions
from ifc_adapters.analysis_view.structure import Structure
from ifc_adapters.analysis_view.view import View
from ifc_adapters.entities import MALFORMED, Entity, Unreadable, instances, is_entity, label, optional, reason_of, rows
from services.model.frame import FREE
from services.model.loads import GroundedLoad, LineLoad, Load, NodeLoad, SurfaceLoad
from services.model.notes import Note, Notes
from services.model.text import Text
from services.model.vectors import Vector, scaled

_EDGE_ON = 1e-3  # share below which nothing of a member shows along a load
_NO_POSITION = Text("Its position on its member is not given.")
_NO_TARGET = Text("It acts on nothing that is analysed: put it on a member or a node of the analysis view.")


class _StatedAction(NamedTuple):
    entity: Entity
    load: Entity
    is_local: bool

    @property
    def is_projected(self) -> bool:
        """Only a global load can be."""
        return not self.is_local and optional(self.entity, "ProjectedOrTrue") == "PROJECTED_LENGTH"


class Actions:
    def __init__(self, view: View, structure: Structure) -> None:
        self._view = view
        self._structure = structure
        self._targets = LoadTargets(view, structure)
        self._values = LoadValues(view.units)
        self._on_members = MemberLoads(structure.curve_members.analysed, structure.nodes)
        self.all = {action.id(): action for action in instances(view.file, "IfcStructuralAction")}
        self._plain = plain_actions(view.file, self._values)
        self._markers = {
            number for number, action in self.all.items() if number not in self._plain and _marks_self_weight(action)
        }
        self._items: dict[int, list[Entity]] = defaultdict(list)
        names_of_ends = ("RelatingElement", "RelatedStructuralActivity")
        for _, item, action in rows(view.file, "IfcRelConnectsStructuralActivity", *names_of_ends):
            if is_entity(item) and is_entity(action):
                self._items[action.id()].append(item)

    def include_self_weight(self, numbers: Iterable[int]) -> bool:
        if self._markers.isdisjoint(numbers):
            return False
        self._view.notes.assume(Text("The file marks self weight member by member: it is applied to all members."))
        return True

    def loads(self, factors: Mapping[int, float], case: str) -> tuple[tuple[Load, ...], tuple[Note, ...]]:
        """Those that can be applied, and a note for those that cannot."""
        loads: list[Load] = []
        lost = Notes()
        for number, factor in factors.items():
            if number in self.all and number not in self._markers:
                for item in self._items.get(number) or (None,):
                    loads += self._loads_on_item(number, item, factor, case, lost)
        return tuple(loads), lost.collected()

    def _loads_on_item(self, number: int, item: Entity, factor: float, case: str, lost: Notes) -> list[Load]:
        entity = self.all[number]
        target = self._targets.of(item, entity)
        track, plain = target.track, self._plain.get(number)
        if plain and track and track.is_own:
            force = plain.force if factor == 1 else scaled(plain.force, factor)
            force = to_world(track.line.axes if plain.is_local else target.model.axes, force)
            return [LineLoad(member=track.members[0], start=0.0, end=track.line.length, at_start=force, at_end=force)]
        try:
            action = _StatedAction(entity, entity.AppliedLoad, is_local=entity.GlobalOrLocal == "LOCAL_COORDS")
            return self._loads_of(action, target, factor)
        except MALFORMED as error:
            text = Text(
                "A load of the case “{case}” is not applied. {reason} Correct it, or ignore the case in the brief.",
                case=case,
                reason=reason_of(error),
            )
            lost.block_structure(text, self._targets.ids_near(target, item, entity))
            return []

    def _loads_of(self, action: _StatedAction, target: LoadTarget, factor: float) -> list[Load]:
        if action.entity.is_a("IfcStructuralPointAction"):
            return self._point_loads(action, target, factor)
        if action.entity.is_a("IfcStructuralSurfaceAction") or action.entity.is_a("IfcStructuralPlanarAction"):
            return self._area_loads(action, target, factor)
        return self._line_loads(action, target, factor)

    def _point_loads(self, action: _StatedAction, target: LoadTarget, factor: float) -> list[Load]:
        axes = self._targets.local_axes(target) if action.is_local else target.model.axes
        load = _of_kind(self._values.of(action.load), SINGLE).times(factor).from_axes(axes)
        if not any(load.force + load.moment):
            return []
        if target.node is not None:
            node = self._structure.nodes.all[target.node]
            if (index := self._structure.kept_nodes.get(target.node)) is not None:
                return [NodeLoad(node=index, force=load.force, moment=load.moment)]
            if node.support != FREE and target.panel is None and not target.track:
                return [GroundedLoad(position=node.position, force=load.force)]
            return self._loads_at(target, node.position, load)
        return self._loads_at(target, self._point_of(action, target), load)

    def _loads_at(self, target: LoadTarget, point: Vector, load: Intensity) -> list[Load]:
        if target.track and target.track.members:
            return [self._on_members.at_point(target.track, point, load)]
        index = _panel_of(target)
        return patch_loads(index, self._structure.panels[index], [point], load)

    def _point_of(self, action: _StatedAction, target: LoadTarget) -> Vector:
        system = self._view.topology.system(action.entity, target.model)
        if point := self._view.topology.vertex(action.entity, system):
            return point
        placement = action.entity.ObjectPlacement
        if placement is None or placement == target.model.placement:
            raise Unreadable(_NO_POSITION)
        distance, *beside = system.origin
        if target.track and not any(beside) and optional(placement, "PlacementRelTo") is None:
            line = target.track.line
            if self._view.file.schema == "IFC2X3" or line.distance_to(system.origin) > TOUCHING:
                return line.at(distance)  # as AxisVM means it
        return system.origin

    def _line_loads(self, action: _StatedAction, target: LoadTarget, factor: float) -> list[Load]:
        system = self._view.topology.system(action.entity, target.model)
        line = self._line_of(self._view.topology.edge(action.entity, system), target)
        given = stations_of(self._view, self._values, action.entity, line, system)
        if not any(any(load.force + load.moment) for _, load in given):
            return []
        if given[0].load.kind == TEMPERATURE:
            return self._thermal_loads(target, given, factor)
        local = target.track.line.axes if target.track else line.axes
        stations = [
            Station(distance, self._in_world(action, load.times(factor), line, local, target.model))
            for distance, load in given
        ]
        are_discrete = all(load.kind == SINGLE for _, load in stations) and action.load.is_a() != SINGLE
        if are_discrete:
            return [each for distance, load in stations for each in self._loads_at(target, line.at(distance), load)]
        stations = [Station(distance, _of_kind(load, LINEAR)) for distance, load in stations]
        if len({distance for distance, _ in stations}) < 2:
            raise Unreadable(_NO_POSITION)
        if target.track and target.track.members:
            return self._on_members.along(Track(line, target.track.members), stations)
        index = _panel_of(target)
        return list(strip_loads(index, self._structure.panels[index], line, stations))

    def _line_of(self, own_edge: tuple[Vector, Vector] | None, target: LoadTarget) -> Line:
        if own_edge:
            return line_between(*own_edge, target.model.axes)
        if target.track is None:
            raise Unreadable(_NO_TARGET if target.panel is None else _NO_POSITION)
        return target.track.line

    def _thermal_loads(self, target: LoadTarget, given: list[Station], factor: float) -> list[Load]:
        track = target.track
        covers_all = track and abs(given[-1].distance - given[0].distance) > track.line.length - TOUCHING
        if not (track and track.members and covers_all and len({load for _, load in given}) == 1):
            raise Unreadable(Text("A temperature is supported only where it is the same along a whole curve member."))
        return self._on_members.thermal(track, given[0].load.times(factor).force)

    def _in_world(
        self, action: _StatedAction, load: Intensity, line: Line, local: Axes, model: AnalysisModel
    ) -> Intensity:
        if action.is_local:
            return load.from_axes(local)
        if load.kind == LINEAR and action.is_projected:
            x, y, z = to_local(model.axes, line.axes[0])
            load = self._projected(load, (math.hypot(y, z), math.hypot(x, z), math.hypot(x, y)))
        return load.from_axes(model.axes)

    def _projected(self, load: Intensity, shares: Vector) -> Intensity:
        """AxisVM calls every load projected, which would erase one that acts along its member."""
        if any(value and share < _EDGE_ON for value, share in zip(load.force, shares, strict=True)):
            self._view.notes.warn(Text("A projected load that acts along its member is taken per true length or area."))
        x, y, z = (share if share >= _EDGE_ON else 1.0 for share in shares)
        return load.with_shares((x, y, z))

    def _area_loads(self, action: _StatedAction, target: LoadTarget, factor: float) -> list[Load]:
        load = _of_kind(self._greatest_pressure(action), PLANAR).times(factor)
        if not any(load.force):
            return []
        index, model = _panel_of(target), target.model
        axes = self._structure.panels[index].axes
        if action.is_projected:
            x, y, z = map(abs, to_local(model.axes, axes[2]))
            load = self._projected(load, (x, y, z))
        pressure = to_world(axes if action.is_local else model.axes, load.force)
        face = self._view.topology.face(action.entity, self._view.topology.system(action.entity, model))
        return [SurfaceLoad(surface=index, pressure=pressure, region=face.outline if face else ())]

    def _greatest_pressure(self, action: _StatedAction) -> Intensity:
        subsequent = optional(action.entity, "SubsequentAppliedLoads") or ()
        loads = set(map(self._values.of, optional(action.load, "Values") or (action.load, *subsequent)))
        greatest = max(loads, key=lambda load: math.hypot(*load.force))
        if len(loads) > 1:
            components = (pair for load in loads for pair in zip(load.force, greatest.force, strict=True))
            if any(value * bound < 0 or abs(value) > abs(bound) for value, bound in components):
                raise Unreadable(Text("A pressure that changes its direction over a surface is not supported."))
            self._view.notes.assume(Text("A pressure that varies over a surface is taken at its greatest value."))
        return greatest


def _marks_self_weight(action: Entity) -> bool:
    """AxisVM writes an instance of the abstract load class, which has a name and no values."""
    load = action.AppliedLoad
    return is_entity(load) and load.is_a() == "IfcStructuralLoad" and label(load.Name).lower().startswith("dead load")


def _of_kind(load: Intensity, kind: str) -> Intensity:
    if load.kind != kind:
        raise Unreadable(Text("A load of class {name} does not suit its action.", name=load.kind))
    return load


def _panel_of(target: LoadTarget) -> int:
    if target.panel is None:
        raise Unreadable(_NO_TARGET)
    return target.panel
