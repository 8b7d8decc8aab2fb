"""A batch of like members: their sections at every station, the forces on them, and the checks found so far."""

from collections.abc import Sequence
from functools import cached_property
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from services.analysis.forces import Batch, Forces
from services.concrete.section import SAGGING, SENSES, RcSections, senses_at
from services.model.arrays import Floats, Ints, Mask, Values
from services.model.checks import Check, CombinationName, Topic
from services.model.sections import Shape
from services.model.worksheet import Worksheet
from services.verification.concrete.axes import HOGS, SAG, STATION_AXIS, by_member, by_station
from services.verification.concrete.cage import Cage
from services.verification.concrete.entries import Entries, Measure, everywhere, peaks, utilisation
from services.verification.concrete.outline import OutlineTraits, outline_of
from services.verification.concrete.plans import HOGGING_SHARE, Plan
from services.verification.concrete.section_forces import SectionForces
from services.verification.concrete.stirrups import StationStirrups, stirrups_at
from services.verification.concrete.supports import SpanEnds
from services.verification.context import Context

NUDGE = 0.01  # mm: tells the two sides of a break apart


class MemberGroup:
    """A *view* is a section turned so that one sense of bending compresses its top. Equal views are shared."""

    def __init__(self, plans: Sequence[Plan], batch: Batch, ends: SpanEnds, context: Context) -> None:
        self.plans, self.batch, self.ends, self.notes = plans, batch, ends, context.notes
        self.effects, self.kind = context.effects, plans[0].kind
        self.materials, self.code = self.kind.materials, self.kind.materials.code
        self.cage = Cage(plans)
        self.checks: list[list[Check]] = [[] for _ in plans]
        self.x = by_station(batch.x)
        start, end = ends.clear
        # Within a support, the bars and stirrups are those at its face.
        self.place: Floats = np.clip(batch.x + np.where(batch.after, NUDGE, -NUDGE), start + NUDGE, end - NUDGE)
        self.present = self.cage.present(self.place) if self.kind.curtailed else self.cage.real[..., None]
        self.views, self.view = self.views_with([self.present])
        self.upright = self.view[SAG]

    def section_forces(self, source: Forces) -> SectionForces:
        return SectionForces(source, up=self.kind.up, concrete_area=self.concrete_area, f_cd=self.materials.f_cd)

    def views_with(self, shares: Sequence[Floats | Mask]) -> tuple[RcSections, Ints]:
        """The distinct views, and each entry's index. `shares` of the bars count: one array, or one per sense."""
        sections, weights = self.cage.sections, np.stack(shares, axis=2).astype(float)
        rows, senses = np.arange(len(self.plans))[:, None, None], len(SENSES)
        if both := self.cage.with_support_sections:
            sections, rows = both, rows + len(self.plans) * self._hogs_at_support()
        shape = np.broadcast_shapes(rows.shape, weights.shape[1:])  # [members, 1 or senses, 1 or stations]
        rows = np.broadcast_to(rows, shape).ravel()
        weights = np.broadcast_to(weights, (len(weights), *shape)).reshape(len(weights), -1)
        # A cut is a member's cage with the shares of one station.
        _, cage = _distinct(np.vstack([*sections.edges, sections.bar_y, sections.bar_z, sections.bar_diameter]))
        first_with_cut, cut = _distinct(np.vstack([cage[rows], weights]))
        keys = senses * cut.reshape(shape) + np.arange(senses)[:, None]
        used, view = np.unique(keys, return_inverse=True)
        source = first_with_cut[used // senses]
        views = sections.take(rows[source]).weighted(weights[:, source]).turned(senses_at(used % senses))
        return views, view.reshape(keys.shape)[:, :, None]

    def _hogs_at_support(self) -> Mask:
        """[members, senses, stations]: the hogging sense, within the l_0 of a support."""
        ends = self.ends
        near = ends.real & (np.abs(self.batch.x - ends.position) <= HOGGING_SHARE * np.ptp(ends.position, axis=0))
        return np.asarray(near.any(axis=0)[:, None] & (np.arange(len(SENSES)) == HOGS)[:, None])

    def by_sense(self, about_y: Floats | Mask, about_z: Floats | Mask) -> NDArray[Any]:
        planes = (about_y, about_z) if self.kind.up.z else (about_z, about_y)
        return np.repeat(np.stack(planes, axis=1), 2, axis=1)[:, :, None]

    @cached_property
    def size(self) -> Floats:
        """b and h in each member's own axes, as [2, members]."""
        return np.array([(plan.section.b, plan.section.h) for plan in self.plans]).T

    @cached_property
    def depth(self) -> Floats:
        return self.views.depth(SAGGING)[self.view]

    @cached_property
    def effective_depth(self) -> Floats:
        return self.views.effective_depth(SAGGING)[self.view]

    @cached_property
    def web_width(self) -> Floats:
        views = self.views
        if self.kind.shape is Shape.CIRCLE:
            return (views.concrete_area / views.depth(SAGGING))[self.view]
        return views.least_width(SAGGING)[self.view]

    @cached_property
    def concrete_area(self) -> Floats:
        return by_member(self.cage.sections.concrete_area)

    @cached_property
    def creep(self) -> Floats:
        return by_member(np.asarray(self.materials.creep_coefficient(self.cage.sections.notional_size)))

    @cached_property
    def tension_area(self) -> Floats:
        return self.views.tension_area(SAGGING)[self.view]

    @cached_property
    def outline(self) -> OutlineTraits[Floats]:
        values = np.array([outline_of(plan.section, self.kind.up) for plan in self.plans]).T
        return OutlineTraits(*map(by_member, values))

    @property
    def has_stirrups(self) -> Mask:
        return by_member(self.cage.has_stirrups)

    @cached_property
    def stirrups(self) -> StationStirrups:
        zones = [plan.reinforcement.stirrups for plan in self.plans]
        return stirrups_at(zones, self.place if self.kind.zoned else self.place[:, :1])

    @property
    def shift(self) -> Floats:
        return self.cage.shift[:, :, None, None]

    @cached_property
    def at_support(self) -> Mask:
        """[2 ends of the span, members, 1, 1, stations]."""
        return np.asarray((np.abs(self.batch.x - self.ends.position) < NUDGE) & self.ends.real)[:, :, None, None]

    @cached_property
    def at_simple_end(self) -> Mask:
        """At a support where the line ends, unless the span is a cantilever."""
        return np.asarray(self.at_support & (self.ends.last & self.ends.real.all(axis=0))[:, :, None, None])

    @property
    def spans(self) -> Ints:
        """[members, spans of each]: their indices in the layout."""
        return np.asarray(self.batch.span.min(axis=1, keepdims=True) + np.arange(self.kind.spans))

    @property
    def span_number(self) -> Ints:
        """[members, stations]: which of those holds the station."""
        return self.batch.span - self.spans[:, :1]

    def span_maximum(self, values: Floats) -> Floats:
        """Over the stations of each span within the member."""
        if self.kind.spans == 1:
            return np.asarray(values.max(axis=STATION_AXIS, keepdims=True))
        span, maximum = by_station(self.span_number), np.zeros(1)
        for number in range(self.kind.spans):
            in_span = np.where(span == number, values, -np.inf).max(axis=STATION_AXIS, keepdims=True)
            maximum = np.where(span == number, in_span, maximum)
        return maximum

    def ids(self, which: Mask) -> list[str]:
        """Of the members that have an entry in the mask."""
        rows = np.flatnonzero(which.reshape(len(which), -1).any(axis=1))
        return [self.plans[row].member.global_id for row in rows.tolist()]

    def check(
        self, topic: Topic, measure: Measure, *, forces: SectionForces | None = None, where: Mask | bool = True
    ) -> None:
        """Runs a measure on every entry in `where`, and records each member's worst."""
        if np.any(where):
            scores = np.where(where, utilisation(*measure(Worksheet(), everywhere)), -np.inf)
            self.record(topic, measure, peaks(scores + by_member(np.zeros(len(self.plans)))), forces=forces)

    def record(self, topic: Topic, measure: Measure, at: Entries, *, forces: SectionForces | None = None) -> None:
        if at.rows.size:
            sheet = Worksheet()
            demand, resistance = measure(sheet, at)
            self.add(topic, sheet, at, demand=demand, resistance=resistance, forces=forces)

    def add(
        self,
        topic: Topic,
        sheet: Worksheet,
        at: Entries,
        *,
        demand: Values,
        resistance: Values,
        forces: SectionForces | None = None,
    ) -> None:
        """One check for each of the entries, whose values are on the sheet."""
        names = forces.source.names(at.rows, at.combinations) if forces else None
        cases = _FlatCases(at(forces.x if forces else self.x), names or [CombinationName()] * at.rows.size)
        checks = sheet.govern(topic, demand=demand, resistance=resistance, cases=cases)
        for row, check in zip(at.rows.tolist(), checks, strict=True):
            if check:
                self.checks[row].append(check)


class _FlatCases(NamedTuple):
    """Tells a sheet of flat arrays the position and the combination of each of its rows."""

    x: Floats
    combinations: Sequence[CombinationName]

    def names(self, rows: Ints, combinations: Ints) -> Sequence[CombinationName]:
        return self.combinations


def _distinct(columns: Floats) -> tuple[Ints, Ints]:
    """The first of each set of equal columns, and each column's set."""
    packed = np.ascontiguousarray(columns.T + 0.0).view(np.dtype((np.void, 8 * len(columns)))).ravel()
    _, first, inverse = np.unique(packed, return_index=True, return_inverse=True)
    return first, inverse
