"""Curve members: their line, local axes and section. Each is either analysed or skipped."""

import math
from collections import defaultdict
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field, replace
from typing import Any, NamedTuple

from ifc_adapters.analysis_view.lines import TOUCHING, Axes, Line, axes_along, line_between, rolled, to_world
from ifc_adapters.analysis_view.models import AnalysisModel
from ifc_adapters.analysis_view.sections import MemberSection, MemberSections
from ifc_adapters.analysis_view.topology import NO_EDGE, CoordinateSystem
from ifc_adapters.analysis_view.view import View
from ifc_adapters.entities import MALFORMED, Entity, Unreadable, aggregations, instances, optional, reason_of, unwrapped
from ifc_adapters.placements import direction
from services.model.elements import Skipped
from services.model.frame import Link
from services.model.text import Text
from services.model.units import METRE
from services.model.vectors import ZERO, Vector

_LONGEST = 1000 * METRE
_CELL_OFFSET = 0.137  # mm; keeps coordinates in whole and half millimetres away from the edges of the cells
_PIN_JOINTED = frozenset({"PIN_JOINED_MEMBER", "CABLE", "TENSION_MEMBER", "COMPRESSION_MEMBER"})
_TENSION_ONLY = frozenset({"CABLE", "TENSION_MEMBER"})


@dataclass(slots=True, kw_only=True)
class CurveMember:
    """A curve member while it is being connected."""

    entity: Entity
    identity: dict[str, Any]
    model: AnalysisModel
    line: Line  # with the axes in which the file gives releases and loads
    profile: MemberSection
    predefined_type: str | None
    links: list[Link] = field(default_factory=list)

    @property
    def global_id(self) -> str:
        return str(self.identity["global_id"])

    @property
    def section_axes(self) -> Axes:
        return rolled(self.line.axes, self.profile.turn) if self.profile.turn else self.line.axes

    @property
    def pin_jointed(self) -> bool:
        return self.predefined_type in _PIN_JOINTED

    @property
    def tension_only(self) -> bool:
        return self.predefined_type in _TENSION_ONLY


class Track(NamedTuple):
    """A line on which the file puts loads, and the members along it that take them."""

    line: Line
    members: tuple[int, ...]  # indices in `CurveMembers.analysed`
    is_own: bool = False  # the line is that of its one member

    def nearest_to(self, point: Vector, analysed: Sequence[CurveMember]) -> int:
        if len(self.members) == 1:
            return self.members[0]
        return min(self.members, key=lambda index: analysed[index].line.distance_to(point))


class CurveMembers:
    def __init__(self, view: View) -> None:
        self._view = view
        self._sections = MemberSections(view)
        self._by_ends: dict[tuple[object, ...], int] = {}
        self.analysed: list[CurveMember] = []
        self.tracks: dict[int, Track] = {}  # by STEP id, also of members that others stand for
        self.twins: set[int] = set()  # STEP ids of those that are skipped for lying on top of another
        self.skipped: list[Skipped] = []
        self.lost: list[Entity] = []  # skipped, and missing from their structure
        self._skipped_entities: list[tuple[Entity, Skipped]] = []
        parts = self._parts_of_varying_members()
        entities = instances(view.file, "IfcStructuralCurveMember")
        for entity in sorted(entities, key=lambda entity: entity.id() in parts):  # parts before their wholes
            try:
                self._read(entity, parts.get(entity.id(), []))
            except MALFORMED as error:
                self._skip(entity, reason_of(error))
                self.lost.append(entity)
        self._skip_elements_of_skipped()

    def standing_for(self, step_ids: Iterable[int]) -> tuple[int, ...]:
        """The indices in `analysed` of the members that stand for these of the file."""
        tracks = (self.tracks[number] for number in step_ids if number in self.tracks)
        return tuple(dict.fromkeys(index for track in tracks for index in track.members))

    def global_ids(self, indices: Iterable[int]) -> list[str]:
        return [self.analysed[index].global_id for index in indices]

    def _skip_elements_of_skipped(self) -> None:
        """A building element for which no member stands is listed itself, so that it does not vanish."""
        if not self.skipped:
            return
        listed = {global_id for member in self.analysed for global_id in member.identity["element_ids"]}
        for entity, skipped in self._skipped_entities:
            for element in map(self._view.catalogue.describe, self._view.counterparts.of(entity)):
                if element.global_id not in listed:
                    listed.add(element.global_id)
                    self.skipped.append(replace(skipped, element=element))

    def _parts_of_varying_members(self) -> dict[int, list[int]]:
        parts = defaultdict(list)
        if instances(self._view.file, "IfcStructuralCurveMemberVarying"):
            for whole, part in aggregations(self._view.file):
                if whole.is_a("IfcStructuralCurveMemberVarying") and part.is_a("IfcStructuralCurveMember"):
                    parts[whole.id()].append(part.id())
        return parts

    def _read(self, entity: Entity, parts: list[int]) -> None:
        view, model = self._view, self._view.models.of(entity)
        system = view.topology.system(entity, model)
        ends = view.topology.edge(entity, system)
        if parts:
            if ends:
                line = self._line(entity, line_between(*ends, model.axes), system)
                self.tracks[entity.id()] = Track(line, self.standing_for(parts))
            self._skip(
                entity, Text("It is made of other curve members, which are verified in its place."), blocks=False
            )
        elif ends is None:
            raise Unreadable(NO_EDGE)
        elif math.dist(*ends) < TOUCHING:
            self._skip(entity, Text("It has no length: delete it from the model, or exclude it in the brief."))
        elif math.dist(*ends) > _LONGEST:
            raise Unreadable(Text("It is over a kilometre long: check the model's unit of length."))
        else:
            self._add(entity, model, self._line(entity, line_between(*ends, model.axes), system))

    def _add(self, entity: Entity, model: AnalysisModel, line: Line) -> None:
        ends = (model.number, *sorted((_cell(line.start), _cell(line.end))))
        if ends in self._by_ends:
            self._skip_twin(entity, line, self._by_ends[ends])
            return
        view = self._view
        member = CurveMember(
            entity=entity,
            identity=view.counterparts.identity(entity),
            model=model,
            line=line,
            profile=self._sections.of(entity, line),
            predefined_type=optional(entity, "PredefinedType"),
        )
        for element in view.counterparts.of(entity):
            view.bodies.cover(element, member.global_id, line.length)
        index = self._by_ends[ends] = len(self.analysed)
        self.tracks[entity.id()] = Track(line, (index,), is_own=True)
        self.analysed.append(member)

    def _skip_twin(self, entity: Entity, line: Line, first: int) -> None:
        twin = self.analysed[first]
        reason = Text(
            "It lies on top of {name}, which takes its loads: delete it, or exclude it in the brief.",
            name=twin.identity["name"] or twin.global_id,
        )
        self._skip(entity, reason)
        self.twins.add(entity.id())
        self.tracks[entity.id()] = Track(line, (first,))

    def _line(self, entity: Entity, usual: Line, system: CoordinateSystem) -> Line:
        """IFC4 gives the direction of z. IFC2X3 gives that, or an angle from the usual axes."""
        stated = optional(entity, "Axis")
        stated = self._sections.orientation_of(entity) if stated is None else stated
        if stated is not None and stated.is_a() != "IfcDirection":
            return usual._replace(axes=rolled(usual.axes, unwrapped(stated) * self._view.units.angle))
        axes = axes_along(usual.axes[0], to_world(system.axes, direction(stated, ZERO)))
        if axes is None:
            text = Text(
                "Where a curve member has no Axis, or one along itself, the depth of its section is taken upright, "
                "or along X if the member is vertical."
            )
            self._view.notes.assume(text, [self._view.catalogue.global_id(entity)])
        return Line(usual.start, usual.end, usual.length, axes or usual.axes)

    def _skip(self, entity: Entity, reason: Text, *, blocks: bool = True) -> None:
        self.skipped.append(Skipped(element=self._view.counterparts.element(entity), reason=reason, blocks=blocks))
        self._skipped_entities.append((entity, self.skipped[-1]))


def _cell(point: Vector) -> tuple[int, int, int]:
    """The millimetre cube that a point lies in."""
    x, y, z = point
    return round(x + _CELL_OFFSET), round(y + _CELL_OFFSET), round(z + _CELL_OFFSET)
