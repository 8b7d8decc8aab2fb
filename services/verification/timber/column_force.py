"""The greatest compression within each buckling length, which may run through several members."""

import numpy as np

from services.analysis.effects import Effects
from services.analysis.forces import Batch, Forces, N
from services.analysis.layout import Stretches
from services.model.arrays import Floats, Ints, Mask
from services.model.loads import Duration


class ColumnForces:
    def __init__(self, effects: Effects) -> None:
        layout = effects.layout
        self._effects = effects
        self._lengths = (_numbered(layout.held_z, layout.between_supports), _numbered(layout.held_y, layout.lateral))
        self._sharing = [_members_sharing(each, effects.mesh.element_member) for each in self._lengths]

    def greatest(self, batch: Batch, forces: Forces, compression: Floats) -> tuple[Floats, Floats]:
        """For buckling about y and about z, as [members, combinations, stations or 1]."""
        return self._in_plane(0, batch, forces, compression), self._in_plane(1, batch, forces, compression)

    def _in_plane(self, plane: int, batch: Batch, forces: Forces, compression: Floats) -> Floats:
        """A run is the stations that one member has in one buckling length."""
        length = self._lengths[plane][batch.element]
        begins = np.diff(length, axis=1, prepend=-1) != 0
        row_of_run = np.nonzero(begins)[0]
        if len(row_of_run) == len(batch.members):
            by_run, run = compression.max(axis=2), row_of_run[:, None]
        else:
            by_station = compression.transpose(0, 2, 1).reshape(length.size, -1)
            by_run = np.maximum.reduceat(by_station, np.flatnonzero(begins))
            run = begins.cumsum().reshape(length.shape) - 1
        if self._sharing[plane]:
            self._add_other_members(plane, by_run, batch.members[row_of_run], row_of_run, length[begins], forces)
        greatest: Floats = by_run[run].transpose(0, 2, 1)
        return greatest

    def _add_other_members(
        self, plane: int, by_run: Floats, members: Ints, rows: Ints, lengths: Ints, forces: Forces
    ) -> None:
        """`members`, `rows` and `lengths` are those of each run."""
        pairs = [
            (run, other)
            for run, (member, length) in enumerate(zip(members.tolist(), lengths.tolist(), strict=True))
            for other in self._sharing[plane].get(length, ())
            if other != member
        ]
        runs, others = np.array(pairs, int).reshape(-1, 2).T
        for batch in self._effects.batches(np.unique(others).tolist()):
            pair, row = np.nonzero(others[:, None] == batch.members)
            inside = self._lengths[plane][batch.element[row]] == lengths[runs[pair], None]
            np.maximum.at(by_run, runs[pair], self._compression(batch, row, inside, forces, rows[runs[pair]]))

    def _compression(self, batch: Batch, rows: Ints, inside: Mask, forces: Forces, asking: Ints) -> Floats:
        """[pairs, combinations]: the greatest on `rows` of the batch, in the combinations of the rows `asking`."""
        solutions, factors = self._effects.combiner.solutions, forces.factors[asking]
        seismic, duration = forces.seismic[asking, :, 0], forces.duration[asking, :, 0]
        superposed, found = ~np.isnan(factors[..., 0]), np.zeros(seismic.shape)
        for solution, applies in (
            (solutions.ultimate, superposed),
            (solutions.ultimate_permanent, superposed & (duration == Duration.PERMANENT)),
            (solutions.seismic, superposed & seismic),
        ):
            if solution and applies.any():
                axial = factors @ (solution.forces(batch)[N, rows] * inside[:, None])
                found = np.where(applies, -axial.min(axis=2), found)
        if superposed.all():
            return found
        # Modal peaks and another program's forces cannot be superposed: take the worst that lasts at least as long.
        other = self._effects.forces(batch)
        pressing = -(other.n[rows] * inside[:, None]).min(axis=2, keepdims=True)
        alike = (other.seismic[rows] == seismic[:, None]) & (other.duration[rows] <= duration[:, None])
        return np.where(superposed, found, np.where(alike, pressing, 0.0).max(axis=1))


def _numbered(held: Stretches, spans: Stretches) -> Ints:
    """By element, its buckling length: between two held points, or else its span, as the buckling analysis has it."""
    return np.where(held.open_ended, spans.index + len(spans.index), held.index)


def _members_sharing(lengths: Ints, members: Ints) -> dict[int, list[int]]:
    """The members of each buckling length that has more than one."""
    length, member = np.divmod(np.unique(lengths * len(members) + members), len(members))
    shared = np.bincount(length)[length] > 1
    sharing: dict[int, list[int]] = {}
    for number, index in zip(length[shared].tolist(), member[shared].tolist(), strict=True):
        sharing.setdefault(number, []).append(index)
    return sharing
