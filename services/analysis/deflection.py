"""Deflections relative to the supports, with creep (EN 1995-1-1 2.2.3; Circolare C4.4.7)."""

from copy import copy
from dataclasses import dataclass
from itertools import product

import numpy as np

from services.analysis.combining import Combiner
from services.analysis.forces import Batch, Deflections, Forces
from services.analysis.layout import Layout
from services.analysis.merging import stacked
from services.analysis.mesh import Mesh
from services.analysis.regimes import Regime
from services.analysis.screening import Probes
from services.analysis.solution import Solution
from services.model.arrays import Floats, Ints, Mask, indices_by_label
from services.model.loads import LimitState

# Directions among the whole deflection along y and z, and then its variable part: each peaks at a station of its own.
_STRAIGHT = np.vstack([np.eye(4), -np.eye(4)])
_SLANTING = np.kron(np.eye(2), list(product((1.0, -1.0), repeat=2)))
_ALL_ROUND, _UP_AND_DOWN = np.vstack([_STRAIGHT, _SLANTING])[None], _STRAIGHT[None, [1, 5]]
_FEW_ROWS = 200  # up to which the worst combination is sought at each station
_SAME_LENGTH = 1.0  # mm


@dataclass(frozen=True)
class _Chords:
    """For each span, the two mesh points whose chord it is measured from, and their positions along its run."""

    points: Ints  # [spans, 2]
    along: Floats  # [spans, 2]

    def replaced(self, where: Mask, other: "_Chords") -> "_Chords":
        chosen = where[:, None]
        return _Chords(np.where(chosen, other.points, self.points), np.where(chosen, other.along, self.along))


class DeflectionGauge:
    def __init__(self, mesh: Mesh, layout: Layout, combiner: Combiner) -> None:
        self._mesh, self._runs, self._combiner = mesh, layout.runs, combiner
        spans = layout.spans
        points = np.array([(span.start_point, span.end_point) for span in spans])
        supported = np.array([(span.start_supported, span.end_supported) for span in spans])
        runs, whole = layout.runs, layout.whole_spans
        self._whole_length = runs.distance(whole)
        # Supports may sag with the line, as the posts of a truss do.
        self._sags = self._whole_length > runs.distance(points) + _SAME_LENGTH
        # A piece of a cranked beam is no cantilever: only the whole counts.
        self._only_whole = self._sags & ~supported.all(axis=1)
        self._hangs = (layout.roots >= 0) & supported.all(axis=1) & ~self._sags
        of_span = _Chords(np.where(supported, points, points[:, ::-1]), runs.along[points])
        across, from_root = _Chords(whole, runs.along[whole]), _Chords(np.c_[layout.roots, layout.roots], of_span.along)
        self._of_span = of_span.replaced(self._only_whole, across)
        self._whole = of_span.replaced(self._sags, across).replaced(self._hangs, from_root)

    def with_combiner(self, combiner: Combiner) -> "DeflectionGauge":
        gauge = copy(self)
        gauge._combiner = combiner
        return gauge

    def deflections(self, batch: Batch, kept: Mask | None = None) -> Deflections:
        combiner = self._combiner
        sags, only_whole, hangs = (flags[batch.span] for flags in (self._sags, self._only_whole, self._hangs))
        # Each station is measured from the chord of its span, and where any needs it, once more as part of the whole.
        gaugings = 2 if ((sags & ~only_whole) | hangs).any() else 1
        whole_length = np.maximum(self._whole_length[batch.span] * sags, batch.span_length)
        length = np.hstack([np.where(only_whole, whole_length, batch.span_length), whole_length][:gaugings])
        free_ended = batch.cantilever & ~only_whole
        cantilever = np.hstack([free_ended, free_ended | hangs][:gaugings])
        x, movable = np.tile(batch.x, gaugings), np.tile(batch.movable, gaugings)
        initial = self._per_part(batch, combiner.solutions.service, gaugings)
        final = self._per_part(batch, combiner.solutions.final, gaugings)
        if kept is not None:
            initial, final = (each * np.tile(kept, gaugings) for each in (initial, final))

        regimes, labels = np.unique(combiner.regime_of[batch.members], return_inverse=True)
        groups = indices_by_label(labels, len(regimes))
        limit = (length * (1 + cantilever))[:, None, :]
        by_regime = [
            self._combined(combiner.regimes[regime], initial[:, rows], final[:, rows], limit[rows], x[rows])
            for regime, rows in zip(regimes.tolist(), groups, strict=True)
        ]
        combined = stacked(by_regime, groups)
        values = combined.values.reshape(5, 2, *combined.values.shape[1:])
        moved = _onto_peaks(values, x, movable)
        return Deflections(
            permanent=values[0],
            variable=values[1],
            creep_permanent=values[2],
            creep_variable=values[3],
            creep_remainder=values[4],
            span_length=length[:, None, :],
            cantilever=cantilever[:, None, :],
            x=moved,
            names=combined.names,
        )

    def _per_part(self, batch: Batch, solution: Solution, gaugings: int) -> Floats:
        """[2, rows, parts, stations], with the stations once for each gauging."""
        absolute = solution.displacements(batch)[1:]
        across = self._mesh.axes[batch.members, None, 1:]
        along = self._runs.offset[batch.members, None] + self._runs.sense[batch.members, None] * batch.x
        span = batch.span[:, :1] if (batch.span == batch.span[:, :1]).all() else batch.span
        relative = []
        for chords in (self._of_span, self._whole)[:gaugings]:
            start, end = (
                (across @ solution.point_translation[chords.points[span, side]]).transpose(2, 0, 3, 1)
                for side in (0, 1)
            )
            share = (along - chords.along[span, 0]) / np.diff(chords.along)[span, 0]
            relative.append(absolute - start - (end - start) * share[:, None, :])
        return np.concatenate(relative, axis=3)

    def _combined(self, regime: Regime, initial: Floats, final: Floats, limit: Floats, x: Floats) -> Forces:
        """The five kinds of deflection, along y and z each, as the ten components of `Forces`."""
        combiner, state = self._combiner, LimitState.CHARACTERISTIC
        at_each_station = _UP_AND_DOWN if len(x) <= _FEW_ROWS else _UP_AND_DOWN[:, :0]
        probes = Probes(overall=_ALL_ROUND, at_each_station=at_each_station, by_duration=False)
        is_permanent, whole = combiner.by_part(lambda part: part.case.action.is_permanent), initial / limit
        whole_and_variable = np.concatenate([whole, whole * (1 - is_permanent[:, None])], dtype=np.float32)
        factors, titles = combiner.factors(regime, whole_and_variable, state, probes)
        permanent = factors * is_permanent
        lasting = permanent + (factors > permanent) * combiner.by_part(lambda part: part.case.psi[2])
        (now_g, now_qp, now), (late_g, late_qp, late) = (
            [combiner.completed(regime, each, solution) @ per_part for each in (permanent, lasting, factors)]
            for solution, per_part in ((combiner.solutions.service, initial), (combiner.solutions.final, final))
        )
        creep_g, creep_qp = late_g - now_g, late_qp - now_qp
        values = np.concatenate([now_g, now - now_g, creep_g, creep_qp - creep_g, late - now - creep_qp])
        factors = np.broadcast_to(factors, (len(x), *factors.shape[1:]))
        unused = np.zeros((*factors.shape[:2], 1), int)
        names = regime.namer.of_factors(state, factors, titles)
        return Forces(values=values, x=x[:, None], duration=unused, seismic=unused > 0, factors=factors, names=names)


def _onto_peaks(values: Floats, x: Floats, movable: Mask) -> Floats:
    """Moves the station nearest to each peak of the final deflection onto it, in place. Returns the positions."""
    total = np.abs(values[:4, 1].sum(axis=0))
    before, here, beyond = total[..., :-2], total[..., 1:-1], total[..., 2:]
    row, combination, station = peaks = np.nonzero((here > before) & (here >= beyond) & movable[:, None, 1:-1])
    shift = (before[peaks] - beyond[peaks]) / (2 * (before[peaks] - 2 * here[peaks] + beyond[peaks]))
    left, middle, right = (values[:, :, row, combination, station + step] for step in range(3))
    values[:, :, row, combination, station + 1] += (
        shift * (right - left) / 2 + shift**2 * (left - 2 * middle + right) / 2
    )
    moved = np.repeat(x[:, None, :], total.shape[1], axis=1)
    moved[row, combination, station + 1] += shift * (x[row, station + 1] - x[row, station])
    return moved
