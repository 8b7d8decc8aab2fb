"""A batch of like members: their sections at every station, the forces on them, and the checks found so far."""

from collections.abc import Sequence
from functools import cached_property
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import ArrayLike, NDArray

from services.analysis.forces import Batch, Forces
from services.concrete.section import SAGGING, RcSections, bar_area, padded, senses_at
from services.model.arrays import Floats, Ints, Mask, Values
from services.model.checks import Check, CombinationName, Topic, Worksheet
from services.model.sections import Shape
from services.verification.concrete.cage import Cage
from services.verification.concrete.entries import Entries, Measure, everywhere, peaks, utilisation
from services.verification.concrete.outline import OutlineTraits, outline_of
from services.verification.concrete.plans import Plan
from services.verification.concrete.supports import SpanEnds
from services.verification.context import Context

SAGS, HOGS = 0, 1  # places on the axis of senses
OPPOSITE = [1, 0, 3, 2]
NUDGE = 0.01  # mm: tells the two sides of a break apart
_NOISE = 1e-7  # of the squash load: smaller forces are round-off


class StationStirrups(NamedTuple):
    """At each station; all zeros where there are none."""

    leg: Floats  # area of one leg per length
    legs: Floats  # of all legs that run in the plane of the depth
    diameter: Floats
    spacing: Floats


class SectionForces:
    """Forces on the four axes of `entries`. Compression is positive, and so is a moment in its own sense."""

    def __init__(self, group: "MemberGroup", source: Forces) -> None:
        self.source, self._up = source, group.kind.up
        self._least_force = _NOISE * group.materials.f_cd * group.concrete_area
        self._least_moment = self._least_force * np.sqrt(group.concrete_area)
        self.n = _without(-source.n[:, None], self._least_force)
        self.m = self._in_senses(source.m_y, source.m_z, self._least_moment)
        self.x, self.seismic = source.x[:, None], source.seismic[:, None]
        # By member: the forces come from another program.
        self.foreign: Mask = group.imported & group.by_member(np.isnan(source.factors[..., :1]).any(axis=(1, 2)))

    @cached_property
    def v(self) -> Floats:
        """The slope of each `m` along the member."""
        return self._in_senses(self.source.v_z, self.source.v_y, self._least_force)

    @cached_property
    def t(self) -> Floats:
        return _without(np.abs(self.source.t[:, None]), self._least_moment)

    @cached_property
    def side_m(self) -> Floats:
        """M_z of the section as each sense sees it."""
        return self.m[:, [2, 3, 1, 0]]

    def _in_senses(self, about_y: Floats, about_z: Floats, noise: Floats) -> Floats:
        main, side = (_without(turn(about_z, about_y), noise[:, 0]) for turn in (self._up.along, self._up.across))
        return np.stack([main, 0 - main, side, 0 - side], axis=1)  # 0 − keeps a zero from taking a sign


class MemberGroup:
    """A *view* is a section turned so that one sense of bending compresses its top. Equal views are shared."""

    def __init__(self, plans: Sequence[Plan], batch: Batch, ends: SpanEnds, context: Context) -> None:
        self.plans, self.batch, self.ends, self.notes = plans, batch, ends, context.notes
        self.effects = context.effects
        self.imported = self.by_member(np.isin(batch.members, context.effects.combiner.imported.members))
        self.kind, self.materials, self.code = plans[0].kind, plans[0].kind.materials, plans[0].kind.materials.code
        self.cage = Cage(plans)
        self.checks: list[list[Check]] = [[] for _ in plans]
        self.x = self.by_station(batch.x)
        start, end = ends.clear
        # Within a support, the bars and stirrups are those at its face.
        self.place: Floats = np.clip(batch.x + np.where(batch.after, NUDGE, -NUDGE), start + NUDGE, end - NUDGE)
        self.present = self.cage.present(self.place) if self.kind.curtailed else self.cage.real[..., None]
        self.views, self.view = self.views_with([self.present])

    def views_with(self, shares: Sequence[Floats | Mask]) -> tuple[RcSections, Ints]:
        """The distinct views, and each entry's index. `shares` of the bars count: one array, or one per sense."""
        sections, weights = self.cage.sections, np.stack(shares, axis=2).astype(float)
        _, layout = _distinct(np.vstack([*sections.edges, sections.bar_y, sections.bar_z, sections.bar_diameter]))
        rows = np.broadcast_to(np.arange(len(layout))[:, None, None], weights.shape[1:]).ravel()
        weights, shape = weights.reshape(len(weights), -1), weights.shape[1:]
        first, cut = _distinct(np.vstack([layout[rows], weights]))
        cuts = np.broadcast_to(cut.reshape(shape), (len(layout), 4, shape[-1]))
        used, view = np.unique(4 * cuts + np.arange(4)[:, None], return_inverse=True)
        source = first[used // 4]
        views = sections.take(rows[source]).weighted(weights[:, source]).turned(senses_at(used % 4))
        return views, view.reshape(cuts.shape)[:, :, None]

    @staticmethod
    def by_member(values: ArrayLike) -> NDArray[Any]:
        return np.asarray(values)[:, None, None, None]

    @staticmethod
    def by_station(values: ArrayLike) -> NDArray[Any]:
        return np.asarray(values)[:, None, None, :]

    def by_sense(self, about_y: Floats | Mask, about_z: Floats | Mask) -> NDArray[Any]:
        planes = (about_y, about_z) if self.kind.up.z else (about_z, about_y)
        return np.repeat(np.stack(planes, axis=1), 2, axis=1)[:, :, None]

    @cached_property
    def depth(self) -> Floats:
        return self.views.depth(SAGGING)[self.view]

    @cached_property
    def effective_depth(self) -> Floats:
        return self.views.effective_depth(SAGGING)[self.view]

    @cached_property
    def web_width(self) -> Floats:
        views = self.views
        width = (
            views.concrete_area / views.depth(SAGGING)
            if self.kind.shape is Shape.CIRCLE
            else views.least_width(SAGGING)
        )
        return width[self.view]

    @cached_property
    def concrete_area(self) -> Floats:
        return self.by_member(self.cage.sections.concrete_area)

    @cached_property
    def creep(self) -> Floats:
        return self.by_member(np.asarray(self.materials.creep_coefficient(self.cage.sections.notional_size)))

    @cached_property
    def tension_area(self) -> Floats:
        return self.views.tension_area(SAGGING)[self.view]

    @cached_property
    def outline(self) -> OutlineTraits[Floats]:
        values = np.array([outline_of(plan.section, self.kind.up) for plan in self.plans]).T
        return OutlineTraits(*map(self.by_member, values))

    @property
    def has_stirrups(self) -> Mask:
        return self.cage.has_stirrups[:, None, None, None]

    @cached_property
    def stirrups(self) -> StationStirrups:
        """Zones that overlap add up. Just outside every zone, the nearest holds for one more spacing."""
        rows = [
            [(z.start, z.end, z.diameter, z.spacing, z.legs) for z in plan.reinforcement.stirrups]
            for plan in self.plans
        ]
        start, end, diameter, spacing, legs = padded(rows, width=5)[..., None]
        place = self.place if self.kind.zoned else self.place[:, :1]
        outside = np.where(spacing > 0, np.maximum(start - place, place - end), np.inf)
        nearest = np.arange(len(start))[:, None, None] == outside.argmin(axis=0)
        acts = (outside < 0) | (nearest & (outside <= spacing))
        leg = acts * bar_area(diameter) / np.maximum(spacing, 1.0)
        closest = np.where(acts.any(axis=0), np.where(acts, spacing, np.inf).min(axis=0), 0.0)
        return StationStirrups(
            *map(self.by_station, (leg.max(axis=0), (leg * legs).sum(axis=0), (acts * diameter).max(axis=0), closest))
        )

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

    def span_maximum(self, values: Floats) -> Floats:
        """Over the stations of each span within the member."""
        if self.kind.spans == 1:
            return np.asarray(values.max(axis=3, keepdims=True))
        span = self.by_station(self.batch.span - self.batch.span.min(axis=1, keepdims=True))
        tops = [np.where(span == each, values, -np.inf).max(axis=3, keepdims=True) for each in range(self.kind.spans)]
        return np.asarray(sum(np.where(span == each, top, 0.0) for each, top in enumerate(tops)))

    def ids(self, which: Mask) -> list[str]:
        """Of the members that have an entry in the mask."""
        rows = np.flatnonzero(which.reshape(len(which), -1).any(axis=1))
        return [self.plans[row].member.global_id for row in rows.tolist()]

    def check(
        self, topic: Topic, measure: Measure, *, forces: SectionForces | None = None, where: Mask | bool = True
    ) -> Entries:
        """Runs a measure on every entry in `where`, and records each member's worst."""
        scores = np.where(where, utilisation(*measure(Worksheet(), everywhere)), -np.inf) if np.any(where) else -np.inf
        return self.record(topic, measure, peaks(scores + np.zeros((len(self.plans), 1, 1, 1))), forces=forces)

    def record(self, topic: Topic, measure: Measure, at: Entries, *, forces: SectionForces | None = None) -> Entries:
        if at.rows.size:
            sheet = Worksheet()
            demand, resistance = measure(sheet, at)
            self.add(topic, sheet, at, demand=demand, resistance=resistance, forces=forces)
        return at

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
        cases = _Named(at(forces.x if forces else self.x), names or [CombinationName()] * at.rows.size)
        for row, check in zip(
            at.rows.tolist(), sheet.govern(topic, demand=demand, resistance=resistance, cases=cases), strict=True
        ):
            if check:
                self.checks[row].append(check)


class _Named(NamedTuple):
    """Tells a sheet of flat arrays the position and the combination of each of its rows."""

    x: Floats
    combinations: Sequence[CombinationName]

    def names(self, rows: Ints, combinations: Ints) -> Sequence[CombinationName]:
        return self.combinations


def _without(values: Floats, noise: Floats) -> Floats:
    return np.where(np.abs(values) <= noise, 0.0, values)


def _distinct(columns: Floats) -> tuple[Ints, Ints]:
    """The first of each set of equal columns, and each column's set."""
    packed = np.ascontiguousarray(columns.T + 0.0).view(np.dtype((np.void, 8 * len(columns)))).ravel()
    _, first, inverse = np.unique(packed, return_index=True, return_inverse=True)
    return first, inverse
