"""Curve members: their line, local axes and section. Each ends as a bar or as skipped."""

import math
from collections import defaultdict
from dataclasses import dataclass, field, replace
from typing import Any, NamedTuple

from ifc_adapters.analysis_view.lines import TOUCHING, Axes, Line, axes_along, line_between, rolled, to_world
from ifc_adapters.analysis_view.models import AnalysisModel
from ifc_adapters.analysis_view.sections import MemberSection, MemberSections
from ifc_adapters.analysis_view.topology import Place
from ifc_adapters.analysis_view.view import View
from ifc_adapters.entities import MALFORMED, Entity, Unreadable, instances, optional, reason_of, relations, unwrapped
from ifc_adapters.placements import direction
from services.model.elements import Skipped
from services.model.frame import Link
from services.model.text import Text
from services.model.vectors import ZERO

_LONGEST = 1e6  # mm
_PIN_JOINTED = frozenset({"PIN_JOINED_MEMBER", "CABLE", "TENSION_MEMBER", "COMPRESSION_MEMBER"})
_TENSION_ONLY = frozenset({"CABLE", "TENSION_MEMBER"})


@dataclass(slots=True, kw_only=True)
class Bar:
    """A curve member while it is being connected."""

    entity: Entity
    identity: dict[str, Any]
    model: AnalysisModel
    line: Line  # with the axes in which the file gives releases and loads
    shape: MemberSection
    kind: str | None
    links: list[Link] = field(default_factory=list)

    @property
    def global_id(self) -> str:
        return str(self.identity["global_id"])

    @property
    def section_axes(self) -> Axes:
        return rolled(self.line.axes, self.shape.turn) if self.shape.turn else self.line.axes

    @property
    def pin_jointed(self) -> bool:
        return self.kind in _PIN_JOINTED

    @property
    def tension_only(self) -> bool:
        return self.kind in _TENSION_ONLY


class Track(NamedTuple):
    """A line on which the file puts loads, and the bars along it that take them."""

    line: Line
    bars: tuple[int, ...]
    is_own: bool = False  # the line is that of its one bar


class CurveMembers:
    def __init__(self, view: View) -> None:
        self._view = view
        self._sections = MemberSections(view)
        self._by_ends: dict[tuple[object, ...], int] = {}
        self.bars: list[Bar] = []
        self.tracks: dict[int, Track] = {}  # by STEP id, also of members that others stand for
        self.skipped: list[Skipped] = []
        self.lost: list[Entity] = []  # skipped, and missing from their structure
        self._skipped_entities: list[tuple[Entity, Skipped]] = []
        parts = self._parts_of_varying_members()
        entities = instances(view.file, "IfcStructuralCurveMember")
        for entity in sorted(entities, key=lambda entity: entity.id() in parts):
            try:
                self._read(entity, parts.get(entity.id(), []))
            except MALFORMED as error:
                self._skip(entity, reason_of(error))
                self.lost.append(entity)
        self._skip_elements_of_skipped()

    def _skip_elements_of_skipped(self) -> None:
        """A building element for which no bar stands is listed itself, so that it does not vanish."""
        listed = {name for bar in self.bars for name in bar.identity["element_ids"]} if self.skipped else set()
        for entity, skipped in self._skipped_entities:
            for element in map(self._view.catalogue.describe, self._view.counterparts.of(entity)):
                if element.global_id not in listed:
                    listed.add(element.global_id)
                    self.skipped.append(replace(skipped, element=element))

    def _parts_of_varying_members(self) -> dict[int, list[int]]:
        parts = defaultdict(list)
        if instances(self._view.file, "IfcStructuralCurveMemberVarying"):
            for whole, part in relations(self._view.file, "IfcRelAggregates", "RelatingObject", "RelatedObjects"):
                if whole.is_a("IfcStructuralCurveMemberVarying") and part.is_a("IfcStructuralCurveMember"):
                    parts[whole.id()].append(part.id())
        return parts

    def _read(self, entity: Entity, parts: list[int]) -> None:
        view, model = self._view, self._view.models.of(entity)
        place = view.topology.place(entity, model)
        ends = view.topology.edge(entity, place)
        if parts:
            bars = tuple(bar for part in parts if part in self.tracks for bar in self.tracks[part].bars)
            if ends:
                self.tracks[entity.id()] = Track(self._line(entity, line_between(*ends, model.axes), place), bars)
            self._skip(
                entity, Text("It is made of other curve members, which are verified in its place."), blocks=False
            )
        elif ends is None:
            raise Unreadable(Text("It has no edge, so its position is unknown: export the model again."))
        elif math.dist(*ends) < TOUCHING:
            self._skip(entity, Text("It has no length: delete it from the model, or exclude it in the brief."))
        elif math.dist(*ends) > _LONGEST:
            raise Unreadable(Text("It is over a kilometre long: check the model's unit of length."))
        else:
            self._add(entity, model, self._line(entity, line_between(*ends, model.axes), place))

    def _add(self, entity: Entity, model: AnalysisModel, line: Line) -> None:
        # The offset keeps coordinates in whole and half millimetres away from the edges of the cells.
        cells = sorted((round(x + 0.137), round(y + 0.137), round(z + 0.137)) for x, y, z in (line.start, line.end))
        key = (model.number, *cells)
        if key in self._by_ends:
            twin = self.bars[self._by_ends[key]]
            reason = Text(
                "It lies on top of {name}, which takes its loads: delete it, or exclude it in the brief.",
                name=twin.identity["name"] or twin.global_id,
            )
            self._skip(entity, reason)
            self.tracks[entity.id()] = Track(line, (self._by_ends[key],))
            return
        identity, shape = self._view.counterparts.identity(entity), self._sections.of(entity, line)
        for element in self._view.counterparts.of(entity):
            self._view.bodies.cover(element, identity["global_id"], line.length)
        kind = optional(entity, "PredefinedType")
        self._by_ends[key] = len(self.bars)
        self.tracks[entity.id()] = Track(line, (len(self.bars),), is_own=True)
        self.bars.append(Bar(entity=entity, identity=identity, model=model, line=line, shape=shape, kind=kind))

    def _line(self, entity: Entity, usual: Line, place: Place) -> Line:
        """IFC4 gives the direction of z. IFC2X3 gives that, or an angle from the usual axes."""
        stated = optional(entity, "Axis")
        stated = self._sections.orientation_of(entity) if stated is None else stated
        if stated is not None and stated.is_a() != "IfcDirection":
            return usual._replace(axes=rolled(usual.axes, unwrapped(stated) * self._view.units.angle))
        axes = axes_along(usual.axes[0], to_world(place.axes, direction(stated, ZERO)))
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
