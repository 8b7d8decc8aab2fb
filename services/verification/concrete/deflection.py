"""Long-term deflection of whole spans, which may run through several members and batches."""

from typing import NamedTuple, TypedDict

import numpy as np

from services.analysis.forces import M_Y, M_Z, V_Y, V_Z, N
from services.concrete.deflection import mean_curvatures, sag, tangent_offsets
from services.model.arrays import Floats, Ints
from services.model.checks import CombinationName, Topic, Worksheet
from services.model.loads import Action
from services.model.text import Text
from services.verification.concrete import topics
from services.verification.concrete.entries import highest_by
from services.verification.concrete.group import MemberGroup, SectionForces
from services.verification.context import Context

_SHARES = (np.arange(4) + 0.5) / 4  # of the gap between two stations, where the curvature is taken


class _Choice(NamedTuple):
    """The quasi-permanent combination that bends a span most."""

    score: float
    factors: Floats
    name: CombinationName


class _Forces(TypedDict):
    n: Floats
    m_y: Floats
    m_z: Floats


class _Points(NamedTuple):
    """The last axis runs over short pieces of the spans."""

    owner: Ints  # [2]: the batch, and the row in it
    span: Ints
    x: Floats
    along: Floats  # from the start of the span
    step: Floats
    turn: Floats  # [4 causes, 2 planes]: the load, shrinkage, the structure's weight at first, the analysis' stiffness
    tip: Floats  # what the analysis gives at a cantilever's tip
    facts: Floats  # [5]: span length for the limit, φ, ε_cs, E_c,eff and ζ


class SpanDeflections:
    def __init__(self, context: Context) -> None:
        self._effects, self._layout = context.effects, context.effects.layout
        spans = self._layout.spans
        self._start, self._length = np.array([(span.start, span.length) for span in spans]).T
        self._free = np.array([(not span.start_supported, not span.end_supported) for span in spans]).T
        self._points = np.array([(span.start_point, span.end_point) for span in spans]).T
        self._choices: dict[int, _Choice] = {}
        self._batches: list[tuple[MemberGroup, Floats]] = []

    def observe(self, group: MemberGroup, lasting: SectionForces) -> None:
        """Picks the combination for each span that the batch has a part of."""
        batch, forces = group.batch, lasting.source
        along = self._along(group, batch.x, batch.span)
        length, rows = self._length[batch.span], np.arange(len(group.plans))
        lever = np.where(
            self._free[0, batch.span],
            along,
            np.where(self._free[1, batch.span], length - along, np.minimum(along, length - along)),
        )
        tributary = np.diff(batch.x, axis=1, prepend=batch.x[:, :1]) + np.diff(batch.x, axis=1, append=batch.x[:, -1:])
        chosen = np.zeros(batch.x.shape, int)
        for number in range(group.kind.spans):
            span = batch.span.min(axis=1) + number
            own = batch.span == span[:, None]
            bending = (
                lasting.m[:, ::2] / group.depth[:, ::2, :, :1] ** 2 * group.by_station(own * lever * tributary)
            ).sum(axis=3)
            score = np.hypot(bending[:, 0], bending[:, 1])
            if (free := self._free[0, span] | self._free[1, span]).any():
                drop = np.abs((forces.factors * self._tip_drop(group, span)[:, None]).sum(axis=2))
                score = np.where(free[:, None] & np.isfinite(drop), drop, score)
            best = score.argmax(axis=1)
            chosen = np.where(own, best[:, None], chosen)
            found = map(_Choice, score[rows, best].tolist(), forces.factors[rows, best], forces.names(rows, best))
            for index, choice in zip(span.tolist(), found, strict=True):
                if index not in self._choices or choice.score > self._choices[index].score:
                    self._choices[index] = choice
        self._batches.append((group, np.take_along_axis(forces.values, chosen[None, :, None], axis=2)[:, :, 0]))

    def check(self) -> None:
        if not self._batches:
            return
        parts = [self._sample(number, *batch) for number, batch in enumerate(self._batches)]
        points = _Points(*(np.concatenate(values, axis=-1) for values in zip(*parts, strict=True)))
        order = np.lexsort((points.along, points.span))
        order = order[((points.along > 0) & (points.along < self._length[points.span]))[order]]  # without stubs
        points = _Points._make(values[..., order] for values in points)
        load, shrinkage, early = self._deflections(points)
        covered = np.bincount(points.span, points.step)[points.span] > self._length[points.span] - 1
        for number, (group, _) in enumerate(self._batches):
            if group.kind.span_to_depth:
                continue
            own = points.owner[0] == number
            text = Text("Its deflection needs bars in every member of its span; give them under `reinforcement`.")
            rows = np.unique(points.owner[1, own & ~covered]).tolist()
            group.notes.block_members(text, [group.plans[row].member.global_id for row in rows])
            at = np.flatnonzero(own & covered)
            self._record(group, topics.DEFLECTION, points, at, (load, shrinkage))
            if group.kind.partitions:
                self._record(group, topics.PARTITION_DEFLECTION, points, at, (load, shrinkage, -early))

    def _along(self, group: MemberGroup, x: Floats, span: Ints) -> Floats:
        members = group.batch.members[:, None]
        return np.asarray(self._layout.offset[members] + self._layout.sense[members] * x - self._start[span])

    def _tip_drop(self, group: MemberGroup, span: Ints) -> Floats:
        """[members, load parts]: how far the free end of that span falls below its root."""
        moved = self._effects.combiner.solutions.service.point_translation[self._points[:, span]]
        axes, up = self._effects.mesh.axes[group.batch.members], group.kind.up
        rise = np.einsum("ra,rap->rp", up.along(axes[:, 1], axes[:, 2]), moved[1] - moved[0])
        return np.asarray(rise * (1.0 * self._free[0, span] - self._free[1, span])[:, None])

    def _forces(self, group: MemberGroup, own: Floats, weights: Floats | float) -> tuple[Floats, Floats]:
        """[6, members, stations] under each span's combination times `weights`, and the drop of its tip.

        Forces from another program cannot be superposed, so each member keeps its own.
        """
        batch = group.batch
        first = batch.span.min(axis=1)
        spans = first[:, None] + np.arange(group.kind.spans)
        factors = np.array([[self._choices[span].factors for span in row] for row in spans.tolist()]) * weights
        number = batch.span - first[:, None]
        values = np.take_along_axis(self._effects.superpose(batch, factors), number[None, :, None], axis=2)[:, :, 0]
        drops = np.array(
            [(factors[:, each] * self._tip_drop(group, spans[:, each])).sum(axis=1) for each in range(group.kind.spans)]
        )
        return np.where(np.isnan(values), own, values), np.take_along_axis(drops.T, number, axis=1)

    def _sample(self, number: int, group: MemberGroup, own: Floats) -> _Points:
        batch, materials = group.batch, group.materials
        row, gap = (np.repeat(index, _SHARES.size) for index in np.nonzero(np.diff(batch.x, axis=1) > 0))
        share, width = np.resize(_SHARES, row.size), batch.x[row, gap + 1] - batch.x[row, gap]
        x, span = batch.x[row, gap] + share * width, batch.span[row, gap]
        sections = group.views.take(group.view[row, 0, 0, np.minimum(gap, group.view.shape[3] - 1)])
        creep = group.creep[row, 0, 0, 0]
        shrinkage = np.asarray(materials.shrinkage_strain(group.cage.sections.notional_size))[row]

        def between(values: Floats) -> _Forces:
            left, right, up = values[:, row, gap], values[:, row, gap + 1], group.kind.up
            m_y, m_z = (_cubic(left[[m, v]], right[[m, v]], share, width) for m, v in ((M_Y, V_Z), (M_Z, V_Y)))
            return {"n": -(left[N] + right[N]) / 2, "m_y": up.along(m_z, m_y), "m_z": up.across(m_z, m_y)}

        values, drop = self._forces(group, own, 1.0)
        forces = between(values)
        lasting = mean_curvatures(materials, sections, creep=creep, shrinkage=shrinkage, **forces)
        first = np.zeros_like(lasting.load)
        if group.kind.partitions:
            weight = self._effects.combiner.by_part(lambda part: part.case.action is Action.PERMANENT)
            values, _ = self._forces(group, 0 * own, weight)
            first = mean_curvatures(materials, sections, creep=0.0, shrinkage=0.0, beta=1.0, **between(values)).load
        flexibility = self._effects.combiner.solutions.service.flexibility[
            batch.members[row], M_Y if group.kind.up.z else M_Z
        ]
        turn = (
            np.array([lasting.load, lasting.shrinkage, first, (forces["m_y"] * flexibility, 0 * x)])
            * width
            / _SHARES.size
        )
        turn[:, 1] *= self._layout.sense[batch.members[row]]
        members = batch.members[row]
        return _Points(
            owner=np.array([np.full(row.size, number), row]),
            span=span,
            x=x,
            along=self._layout.offset[members] + self._layout.sense[members] * x - self._start[span],
            step=width / _SHARES.size,
            turn=turn,
            tip=drop[row, gap],
            facts=np.array(
                [
                    batch.span_length[row, gap],
                    creep,
                    shrinkage,
                    materials.concrete.e_cm / (1 + creep),
                    lasting.cracked_share,
                ]
            ),
        )

    def _deflections(self, points: _Points) -> Floats:
        """[3 causes, 2 planes, points], downwards. On a cantilever, the tip's in proportion to the reach."""
        span, length = points.span, self._length[points.span]
        found, (free_start, free_end) = sag(span, points.along, points.turn[:3], length=length), self._free[:, span]
        if not (free_start | free_end).any():
            return found
        _, total, moment = tangent_offsets(span, points.along, points.turn)
        tip = -np.where(free_start, moment, total * length - moment)
        # The root turns with the rest of the structure, which is taken to crack and creep as the cantilever does.
        turning = np.nan_to_num(points.tip - tip[3, 0])
        bent, elastic = (np.bincount(span, np.abs(points.turn[cause, 0]))[span] for cause in (0, 3))
        softer = np.maximum(bent / np.maximum(elastic, 1e-30), 1 + points.facts[1])
        own = tip[0, 0] + tip[1, 0]
        tip[0, 0] += np.where(np.abs(own + softer * turning) > np.abs(own + turning), softer, 1.0) * turning
        reach = (np.where(free_start, length - points.along, points.along) + points.step / 2) / length
        return np.where(free_start | free_end, tip[:3] * reach, found)

    def _record(self, group: MemberGroup, topic: Topic, points: _Points, at: Ints, causes: tuple[Floats, ...]) -> None:
        if not at.size:
            return
        code, total = group.code, np.sum([cause[:, at] for cause in causes], axis=0)
        free = self._free[:, points.span[at]].any(axis=0)
        length = points.facts[0, at] * np.where(free, code.concrete_cantilever_span_factor, 1.0)
        worst = highest_by(points.owner[1, at], np.hypot(*total) / length)
        at, total, sheet = at[worst], total[:, worst], Worksheet()
        for symbol, values, unit in zip(
            ("φ", "ε_cs", "E_c,eff", "ζ"), points.facts[1:, at], ("", "‰", "MPa", ""), strict=True
        ):
            sheet.given(symbol, values, unit)
        for symbol, cause in zip(("δ_qp", "δ_cs", "δ_0"), causes, strict=False):
            sheet.given(symbol, cause[0, at] * (-1 if symbol == "δ_0" else 1), "mm")
        sideways = np.abs(total[1]) > 1e-3 * np.abs(total[0])
        sheet.step("δ_z", "{δ_qp} + {δ_cs}" + " − {δ_0}" * (len(causes) > 2), total[0], "mm")
        sheet.given("δ_y", total[1], "mm", when=sideways)
        demand = sheet.step("δ", "√({δ_z}² + {δ_y}²)", np.hypot(*total), "mm", when=sideways)
        sheet.step("δ", "|{δ_z}|", demand, "mm", when=~sideways)
        ratio = code.concrete_deflection_ratio if topic is topics.DEFLECTION else code.partition_deflection_ratio
        limit = sheet.step("δ_lim", "{L} / {k}", sheet.given("L", length[worst], "mm") / sheet.given("k", ratio), "mm")
        checks = sheet.govern(topic, demand=demand, resistance=limit)
        for row, span, x, check in zip(
            points.owner[1, at].tolist(), points.span[at].tolist(), points.x[at].tolist(), checks, strict=True
        ):
            if check:
                group.checks[row].append(check._replace(combination=self._choices[span].name, position=x))


def _cubic(left: Floats, right: Floats, share: Floats, width: Floats) -> Floats:
    """The moment between two stations, from its value and its slope at each."""
    chord = (right[0] - left[0]) / width
    bulge = (1 - share) * (left[1] - chord) - share * (right[1] - chord)
    return np.asarray(left[0] + width * share * (chord + (1 - share) * bulge))
