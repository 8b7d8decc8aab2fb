"""Long-term deflection of whole spans, which may run through several members and batches."""

from typing import NamedTuple, TypedDict

import numpy as np

from services.analysis.forces import M_Y, M_Z, V_Y, V_Z, Forces, N
from services.analysis.screening import Probes
from services.concrete.deflection import FIRST_LOAD, mean_curvatures, sag, tangent_offsets
from services.concrete.section import Sense
from services.model.arrays import Floats, Ints
from services.model.checks import CombinationName, Topic
from services.model.loads import Action, LimitState
from services.model.text import Text
from services.model.worksheet import Worksheet
from services.verification.concrete import topics
from services.verification.concrete.axes import FORWARD, STATION_AXIS, by_station
from services.verification.concrete.entries import highest_by
from services.verification.concrete.group import MemberGroup
from services.verification.concrete.section_forces import SectionForces
from services.verification.context import Context

_SHARES = (np.arange(4) + 0.5) / 4  # of the gap between two stations, where the curvature is taken
_GAP = 1.0  # mm of a span that may lack bars
_NOTABLE_SIDEWAYS = 1e-3  # of the vertical deflection
_DOWN_AND_UP = np.array([[[1.0], [-1.0]]])

# What bends a span: the lasting load, shrinkage, the structure's weight at first; and the load as the analysis has it.
_LOAD, _SHRINKAGE, _EARLY, _ANALYSED = range(4)
_VERTICAL, _LATERAL = range(2)


class _Combination(NamedTuple):
    """The quasi-permanent one that bends a span most."""

    score: float
    factors: Floats
    name: CombinationName


class _SliceForces(TypedDict):
    n: Floats
    m_y: Floats
    m_z: Floats


class _Slices(NamedTuple):
    """Short lengths of the spans, along the last axis of each array."""

    group: Ints
    row: Ints
    span: Ints
    x: Floats
    along: Floats  # from the start of the span
    length: Floats
    turn: Floats  # [causes, planes]
    tip_drop: Floats  # what the analysis gives at a cantilever's tip
    span_length: Floats  # for the limit, so the brief may have set it
    creep: Floats
    shrinkage: Floats
    cracked_share: Floats

    def only(self, which: Ints) -> "_Slices":
        return _Slices._make(values[..., which] for values in self)


class SpanDeflections:
    def __init__(self, context: Context) -> None:
        self._effects, self._layout = context.effects, context.effects.layout
        spans = self._layout.spans
        self._start, self._length = np.array([(span.start, span.length) for span in spans]).T
        self._free = np.array([(not span.start_supported, not span.end_supported) for span in spans]).T
        self._points = np.array([(span.start_point, span.end_point) for span in spans]).T
        self._combinations: dict[int, _Combination] = {}  # by span
        self._groups: list[tuple[MemberGroup, Floats]] = []  # with the forces of their own choice

    def observe(self, group: MemberGroup, lasting: SectionForces) -> None:
        """Picks the combination for each span that the group has a part of."""
        source, rows, weights = lasting.source, np.arange(len(group.plans)), self._influence(group)
        curvature = lasting.m[FORWARD] / group.depth[FORWARD][..., :1] ** 2  # but for a factor
        superposed = lasting.superposed.all(axis=(1, 2, 3))
        chosen = np.zeros(group.batch.x.shape, int)
        for number, span in enumerate(group.spans.T):
            in_span = group.span_number == number
            bending = (curvature * by_station(in_span * weights)).sum(axis=STATION_AXIS)
            score = np.hypot(bending[:, _VERTICAL], bending[:, _LATERAL])
            chosen = np.where(in_span, score.argmax(axis=1, keepdims=True), chosen)
            by_tip = (self._free[0, span] | self._free[1, span]) & superposed
            self._offer(span[~by_tip], source, rows[~by_tip], score[~by_tip])
            if by_tip.any():
                drops = self._tip_drops(group, rows[by_tip], span)
                self._offer(span[by_tip], drops, np.arange(by_tip.sum()), np.abs(drops.values[0, :, :, 0]))
        self._groups.append((group, np.take_along_axis(source.values, chosen[None, :, None], axis=2)[:, :, 0]))

    def check(self) -> None:
        if not self._groups:
            return
        slices = self._all_slices()
        deflections = self._deflections(slices)
        complete = np.bincount(slices.span, slices.length)[slices.span] > self._length[slices.span] - _GAP
        for number, (group, _) in enumerate(self._groups):
            if group.kind.span_to_depth:
                continue
            text = Text("Its deflection needs bars in every member of its span; give them under `reinforcement`.")
            rows = np.unique(slices.row[(slices.group == number) & ~complete]).tolist()
            group.notes.block_members(text, [group.plans[row].member.global_id for row in rows])
            if (at := np.flatnonzero((slices.group == number) & complete)).size:
                self._record(group, topics.DEFLECTION, slices.only(at), deflections[..., at])
                if group.kind.partitions:
                    self._record(group, topics.PARTITION_DEFLECTION, slices.only(at), deflections[..., at])

    def _offer(self, spans: Ints, source: Forces, rows: Ints, scores: Floats) -> None:
        """Each span keeps the highest score [rows, combinations] that any of its members has offered."""
        best = scores.argmax(axis=1)
        offers = map(_Combination, scores.max(axis=1).tolist(), source.factors[rows, best], source.names(rows, best))
        for span, offer in zip(spans.tolist(), offers, strict=True):
            if span not in self._combinations or offer.score > self._combinations[span].score:
                self._combinations[span] = offer

    def _tip_drops(self, group: MemberGroup, rows: Ints, span: Ints) -> Forces:
        """Combined on their own: loads on other spans move a cantilever's tip without changing its forces."""
        by_part = self._tip_drop(group, span)[None, rows, :, None]
        return self._effects.combiner.combine(
            group.batch.members[rows],
            lambda _, some: by_part[:, some],
            LimitState.QUASI_PERMANENT,
            Probes(overall=_DOWN_AND_UP, at_each_station=_DOWN_AND_UP[:, :0], by_duration=False),
            np.zeros((len(rows), 1)),
        )

    def _along(self, members: Ints, x: Floats, span: Ints) -> Floats:
        return np.asarray(self._layout.offset[members] + self._layout.sense[members] * x - self._start[span])

    def _influence(self, group: MemberGroup) -> Floats:
        """[members, stations]: how much a curvature there moves the middle of the span, or its tip."""
        x, span = group.batch.x, group.batch.span
        before = self._along(group.batch.members[:, None], x, span)
        beyond = self._length[span] - before
        lever = np.select(self._free[:, span], [before, beyond], np.minimum(before, beyond))
        return np.asarray(lever * (np.diff(x, axis=1, prepend=x[:, :1]) + np.diff(x, axis=1, append=x[:, -1:])))

    def _tip_drop(self, group: MemberGroup, span: Ints) -> Floats:
        """[members, load parts]: how far the free end of that span falls below its root."""
        moved = self._effects.combiner.solutions.service.point_translation[self._points[:, span]]
        axes, up = self._effects.mesh.axes[group.batch.members], group.kind.up
        rise = np.einsum("ra,rap->rp", up.along(axes[:, 1], axes[:, 2]), moved[1] - moved[0])
        return np.asarray(rise * (1.0 * self._free[0, span] - self._free[1, span])[:, None])

    def _all_slices(self) -> _Slices:
        """In order along each span, without those of stubs."""
        by_group = [self._slices_of(number, *observed) for number, observed in enumerate(self._groups)]
        slices = _Slices._make(np.concatenate(values, axis=-1) for values in zip(*by_group, strict=True))
        order = np.lexsort((slices.along, slices.span))
        in_span = (slices.along > 0) & (slices.along < self._length[slices.span])
        return slices.only(order[in_span[order]])

    def _slices_of(self, number: int, group: MemberGroup, given_forces: Floats) -> _Slices:
        """Forces from another program cannot be superposed, so each member keeps its `given_forces`."""
        batch, materials, up = group.batch, group.materials, group.kind.up
        row, gap = (np.repeat(index, _SHARES.size) for index in np.nonzero(np.diff(batch.x, axis=1) > 0))
        share, width = np.resize(_SHARES, row.size), batch.x[row, gap + 1] - batch.x[row, gap]
        member, x, span = batch.members[row], batch.x[row, gap] + share * width, batch.span[row, gap]
        sections = group.views.take(np.broadcast_to(group.upright[:, 0, 0], batch.x.shape)[row, gap])
        creep = group.creep.ravel()[row]
        shrinkage = np.asarray(materials.shrinkage_strain(group.cage.sections.notional_size))[row]
        factors = np.array([[self._combinations[index].factors for index in spans] for spans in group.spans.tolist()])

        def forces_under(factors: Floats, otherwise: Floats | float) -> _SliceForces:
            by_span = self._effects.superpose(batch, factors)
            values = np.take_along_axis(by_span, group.span_number[None, :, None], axis=2)[:, :, 0]
            values = np.where(np.isnan(values), otherwise, values)
            return _forces_between(values[:, row, gap], values[:, row, gap + 1], up, share=share, width=width)

        forces, curvature = forces_under(factors, given_forces), np.zeros((4, 2, row.size))
        lasting = mean_curvatures(materials, sections, creep=creep, shrinkage=shrinkage, **forces)
        curvature[_LOAD], curvature[_SHRINKAGE] = lasting.load, lasting.shrinkage
        if group.kind.partitions:
            is_weight = self._effects.combiner.by_part(lambda part: part.case.action is Action.PERMANENT)
            weight = forces_under(factors * is_weight, 0.0)
            curvature[_EARLY] = mean_curvatures(
                materials, sections, creep=0.0, shrinkage=0.0, beta=FIRST_LOAD, **weight
            ).load
        flexibility = self._effects.combiner.solutions.service.flexibility[member, M_Y if up.z else M_Z]
        curvature[_ANALYSED, _VERTICAL] = forces["m_y"] * flexibility
        curvature[:, _LATERAL] *= self._layout.sense[member]
        drops = (factors * np.stack([self._tip_drop(group, spans) for spans in group.spans.T], axis=1)).sum(axis=2)
        return _Slices(
            group=np.full(row.size, number),
            row=row,
            span=span,
            x=x,
            along=self._along(member, x, span),
            length=width / _SHARES.size,
            turn=curvature * width / _SHARES.size,
            tip_drop=drops[row, group.span_number[row, gap]],
            span_length=batch.span_length[row, gap],
            creep=creep,
            shrinkage=shrinkage,
            cracked_share=lasting.cracked_share,
        )

    def _deflections(self, slices: _Slices) -> Floats:
        """[causes, planes, slices], downwards. On a cantilever, the tip's in proportion to the reach."""
        span, length = slices.span, self._length[slices.span]
        from_chord = sag(span, slices.along, slices.turn[:_ANALYSED], length=length)
        free_start, free_end = self._free[:, span]
        if not (free_start | free_end).any():
            return from_chord
        _, total, moment = tangent_offsets(span, slices.along, slices.turn)
        tip = -np.where(free_start, moment, total * length - moment)
        tip[_LOAD, _VERTICAL] += _drop_by_turning_root(slices, tip[:, _VERTICAL])
        reach = (np.where(free_start, length - slices.along, slices.along) + slices.length / 2) / length
        return np.where(free_start | free_end, tip[:_ANALYSED] * reach, from_chord)

    def _record(self, group: MemberGroup, topic: Topic, slices: _Slices, deflections: Floats) -> None:
        code, after_partitions = group.code, topic is topics.PARTITION_DEFLECTION
        total = deflections[_LOAD] + deflections[_SHRINKAGE] - after_partitions * deflections[_EARLY]
        cantilever = self._free[:, slices.span].any(axis=0)
        length = slices.span_length * np.where(cantilever, code.concrete_cantilever_span_factor, 1.0)
        worst = highest_by(slices.row, np.hypot(*total) / length)
        slices, by_cause, (vertical, lateral) = slices.only(worst), deflections[:, _VERTICAL, worst], total[:, worst]

        sheet = Worksheet()
        sheet.given("φ", slices.creep)
        sheet.given("ε_cs", slices.shrinkage, "‰")
        sheet.given("E_c,eff", group.materials.concrete.e_cm / (1 + slices.creep), "MPa")
        sheet.given("ζ", slices.cracked_share)
        sheet.given("δ_qp", by_cause[_LOAD], "mm")
        sheet.given("δ_cs", by_cause[_SHRINKAGE], "mm")
        sheet.given("δ_0", by_cause[_EARLY], "mm", when=after_partitions)
        sheet.step("δ_z", "{δ_qp} + {δ_cs} − {δ_0}" if after_partitions else "{δ_qp} + {δ_cs}", vertical, "mm")
        sideways = np.abs(lateral) > _NOTABLE_SIDEWAYS * np.abs(vertical)
        sheet.given("δ_y", lateral, "mm", when=sideways)
        demand = sheet.step("δ", "√({δ_z}² + {δ_y}²)", np.hypot(vertical, lateral), "mm", when=sideways)
        sheet.step("δ", "|{δ_z}|", demand, "mm", when=~sideways)
        ratio = code.partition_deflection_ratio if after_partitions else code.concrete_deflection_ratio
        limit = sheet.step("δ_lim", "{L} / {k}", sheet.given("L", length[worst], "mm") / sheet.given("k", ratio), "mm")

        checks = sheet.govern(topic, demand=demand, resistance=limit)
        for row, span, x, check in zip(
            slices.row.tolist(), slices.span.tolist(), slices.x.tolist(), checks, strict=True
        ):
            if check:
                group.checks[row].append(check._replace(combination=self._combinations[span].name, position=x))


def _drop_by_turning_root(slices: _Slices, tip: Floats) -> Floats:
    """A cantilever's root turns with the rest of the structure. Where it is the worse, that cracks and creeps alike.

    `tip` is what the cantilever's own curvature gives, by cause.
    """
    elastic = np.nan_to_num(slices.tip_drop - tip[_ANALYSED])
    real, analysed = (np.bincount(slices.span, np.abs(slices.turn[cause, _VERTICAL])) for cause in (_LOAD, _ANALYSED))
    softened = elastic * np.maximum((real / np.maximum(analysed, 1e-30))[slices.span], 1 + slices.creep)
    by_bending = tip[_LOAD] + tip[_SHRINKAGE]
    is_worse = np.abs(by_bending + softened) > np.abs(by_bending + elastic)
    return np.asarray(np.where(is_worse, softened, elastic))


def _forces_between(left: Floats, right: Floats, up: Sense, *, share: Floats, width: Floats) -> _SliceForces:
    """On the upright section. Between two stations a moment is the cubic that has the shears as its slopes."""

    def cubic(moment: int, shear: int) -> Floats:
        chord = (right[moment] - left[moment]) / width
        bulge = (1 - share) * (left[shear] - chord) - share * (right[shear] - chord)
        return np.asarray(left[moment] + width * share * (chord + (1 - share) * bulge))

    m_y, m_z = cubic(M_Y, V_Z), cubic(M_Z, V_Y)
    return {"n": -(left[N] + right[N]) / 2, "m_y": up.along(m_z, m_y), "m_z": up.across(m_z, m_y)}
