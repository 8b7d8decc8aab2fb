"""The thrust of a buckling length: the greatest compression in it. A length may run through several members."""

from collections.abc import Callable, Sequence
from functools import cache, cached_property, partial

import numpy as np

from services.analysis.effects import Effects
from services.analysis.forces import Batch, Forces, N
from services.analysis.layout import Stretches
from services.model.arrays import Floats, Ints, Mask
from services.model.loads import Action, Duration

_SAME_FORCE_N = 1.0


class Thrusts:
    """Of the buckling lengths in one plane, for which the layout has `held` and `spans`."""

    def __init__(
        self, effects: Effects, peaks: Callable[[], tuple[Ints, Floats]], held: Stretches, spans: Stretches
    ) -> None:
        self._effects, self._peaks = effects, peaks
        # A length lies between two held points, or else it is the span, as in the buckling analysis.
        self._length_of = np.where(held.open_ended, spans.index + len(spans.index), held.index)  # by element
        self._sharing = _members_sharing(self._length_of, effects.mesh.element_member)

    def in_combinations(self, batch: Batch, forces: Forces, compression: Floats) -> Floats:
        """[members, combinations, stations or 1]. `compression` is the batch's own under `forces`."""
        # A run is the stations that one member has in one buckling length.
        lengths = self._length_of[batch.element]
        begins = np.diff(lengths, axis=1, prepend=-1) != 0
        row_of_run = np.nonzero(begins)[0]
        if len(row_of_run) == len(batch.members):
            by_run, run_of_station = compression.max(axis=2), row_of_run[:, None]
        else:
            by_station = compression.transpose(0, 2, 1).reshape(lengths.size, -1)
            by_run = np.maximum.reduceat(by_station, np.flatnonzero(begins))
            run_of_station = begins.cumsum().reshape(lengths.shape) - 1
        if self._sharing:
            self._add_neighbours(
                by_run, forces, members=batch.members[row_of_run], rows=row_of_run, lengths=lengths[begins]
            )
        thrusts: Floats = by_run[run_of_station].transpose(0, 2, 1)
        return thrusts

    def range_at(self, batch: Batch) -> tuple[Floats, Floats]:
        """How much N varies within each station's length, and its size there, summed over the load parts.

        Both are [members, 1, stations].
        """
        lengths, variation, size = self._ranges
        index = np.searchsorted(lengths, self._length_of[batch.element])[:, None]
        return variation[index], size[index]

    def candidates_at(self, batch: Batch) -> Floats:
        """[members, load parts, candidates, stations]: the compression at each place where the thrust may lie."""
        lengths, compression = self._by_part
        distinct, index = np.unique(self._length_of[batch.element], return_inverse=True)
        starts, ends = (np.searchsorted(lengths, distinct, side) for side in ("left", "right"))
        by_length = [_undominated(compression[start:end]) for start, end in zip(starts, ends, strict=True)]
        most = np.arange(max(map(len, by_length)))
        padded = np.array([places[np.minimum(most, len(places) - 1)] for places in by_length])
        return padded[index.reshape(batch.element.shape)].transpose(0, 3, 2, 1)

    @cached_property
    def _ranges(self) -> tuple[Ints, Floats, Floats]:
        lengths, compression = self._by_part
        distinct, starts = np.unique(lengths, return_index=True)
        most, least = np.maximum.reduceat(compression, starts), np.minimum.reduceat(compression, starts)
        return distinct, (most - least).sum(axis=1), np.maximum(most, -least).sum(axis=1)

    @cached_property
    def _by_part(self) -> tuple[Ints, Floats]:
        """For each place where N may peak, in order of length: that length, and the compression by load part."""
        elements, compression = self._peaks()
        order = np.argsort(self._length_of[elements], kind="stable")
        return self._length_of[elements[order]], compression[order]

    def _add_neighbours(self, by_run: Floats, forces: Forces, *, members: Ints, rows: Ints, lengths: Ints) -> None:
        """Raises `by_run` to the compression of the other members in each run's length."""
        pairs = [
            (run, neighbour)
            for run, (member, length) in enumerate(zip(members.tolist(), lengths.tolist(), strict=True))
            for neighbour in self._sharing.get(length, ())
            if neighbour != member
        ]
        runs, neighbours = np.array(pairs, int).reshape(-1, 2).T
        for batch in self._effects.batches(np.unique(neighbours).tolist()):
            pair, row = np.nonzero(neighbours[:, None] == batch.members)
            inside = self._length_of[batch.element[row]] == lengths[runs[pair], None]
            np.maximum.at(by_run, runs[pair], self._compression(batch, row, inside, forces, rows[runs[pair]]))

    def _compression(self, batch: Batch, rows: Ints, inside: Mask, forces: Forces, asking: Ints) -> Floats:
        """[pairs, combinations]: the greatest on `rows` of the batch, in the combinations of the rows `asking`."""
        solutions, factors = self._effects.combiner.solutions, forces.factors[asking]
        seismic, duration = forces.seismic[asking, :, 0], forces.duration[asking, :, 0]
        superposed, greatest = ~np.isnan(factors[..., 0]), np.zeros(seismic.shape)
        for solution, applies in (
            (solutions.ultimate, superposed),
            (solutions.ultimate_permanent, superposed & (duration == Duration.PERMANENT)),
            (solutions.seismic, superposed & seismic),
        ):
            if solution and applies.any():
                axial = factors @ (solution.forces(batch)[N, rows] * inside[:, None])
                greatest = np.where(applies, -axial.min(axis=2), greatest)
        if superposed.all():
            return greatest
        # Modal peaks and another program's forces cannot be superposed: take the worst that lasts at least as long.
        theirs = self._effects.forces(batch)
        pressing = -(theirs.n[rows] * inside[:, None]).min(axis=2, keepdims=True)
        alike = (theirs.seismic[rows] == seismic[:, None]) & (theirs.duration[rows] <= duration[:, None])
        return np.where(superposed, greatest, np.where(alike, pressing, 0.0).max(axis=1))


def thrusts_of(effects: Effects, members: Sequence[int]) -> tuple[Thrusts, Thrusts]:
    """For buckling about y and about z."""
    layout, peaks = effects.layout, cache(partial(_axial_peaks, effects, members))
    return (
        Thrusts(effects, peaks, layout.held_z, layout.between_supports),
        Thrusts(effects, peaks, layout.held_y, layout.lateral),
    )


def _axial_peaks(effects: Effects, members: Sequence[int]) -> tuple[Ints, Floats]:
    """For each place on these members' lines where N may peak: its element, and the compression by load part."""
    line_of = effects.layout.line_of
    is_static = effects.combiner.by_part(lambda part: part.case.action is not Action.SEISMIC)
    elements, compression = [], []
    for batch in effects.batches(np.flatnonzero(np.isin(line_of, line_of[list(members)])).tolist(), divisions=1):
        axial = effects.combiner.solutions.ultimate.forces(batch)[N].transpose(0, 2, 1)
        elements.append(batch.element[~batch.movable])
        compression.append(-axial[~batch.movable] * is_static)
    return np.concatenate(elements), np.concatenate(compression)


def _members_sharing(lengths: Ints, members: Ints) -> dict[int, list[int]]:
    """The members of each buckling length that has more than one. Both arrays are by element."""
    length, member = np.divmod(np.unique(lengths * len(members) + members), len(members))
    shared = np.bincount(length)[length] > 1
    sharing: dict[int, list[int]] = {}
    for number, index in zip(length[shared].tolist(), member[shared].tolist(), strict=True):
        sharing.setdefault(number, []).append(index)
    return sharing


def _undominated(compression: Floats) -> Floats:
    """Of [places, load parts], without those that another place matches or exceeds under every part."""
    kept = []
    while len(compression):
        kept.append(compression[compression.sum(axis=1).argmax()])
        compression = compression[(compression > kept[-1] + _SAME_FORCE_N).any(axis=1)]
    return np.array(kept)
