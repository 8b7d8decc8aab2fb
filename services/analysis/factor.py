"""Sparse Cholesky factorisation by nested dissection, on LAPACK's dense kernels.

A building is cut in two by a plane again and again. The unknowns on each cut are eliminated after those on both
sides of it, in one dense *front*. That needs far less work than a band, whatever the shape of the building.
"""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np
from scipy import sparse
from scipy.linalg import blas, lapack

from services.model.arrays import Floats, Ints

_LEAF = 160  # unknowns that are not cut further
_SHORTEST_RUN = 20  # mean length from which copying by blocks beats copying by index


class SingularError(Exception):
    """The matrix is not positive definite."""


class _Front(NamedTuple):
    own: slice
    border: Ints  # the later unknowns that they are coupled to
    pivot: Floats  # lower triangular
    coupling: Floats  # [border, own]


class Factor:
    """The factor of K + shift·diag(K). Rows without any entry count as having a unit diagonal."""

    def __init__(self, matrix: sparse.csr_array, positions: Floats, shift: float = 0.0) -> None:
        """`positions` [unknowns, 3] says where each unknown is, which only guides the ordering."""
        diagonal = matrix.diagonal()
        self.scale: Floats = 1 / np.sqrt(np.where(diagonal > 0, diagonal, 1.0))
        scaling = sparse.diags_array(self.scale)
        scaled = sparse.csr_array(scaling @ matrix @ scaling + shift * sparse.eye_array(len(diagonal)))
        couplings = sparse.triu(scaled, k=1, format="coo")
        pieces = list(_dissect(np.arange(len(diagonal)), _square_to_plan(positions), couplings.row, couplings.col))
        self._order = np.concatenate([unknowns for unknowns, _ in pieces])
        self._fronts = list(_eliminate(sparse.triu(scaled[self._order][:, self._order], format="csr"), pieces))

    def solve(self, loads: Floats) -> Floats:
        """`loads` is [unknowns, cases]."""
        return self.scale[:, None] * self.solve_scaled(self.scale[:, None] * loads)

    def solve_scaled(self, loads: Floats) -> Floats:
        """The same for the matrix scaled to a unit diagonal."""
        values = loads[self._order]
        for own, border, pivot, coupling in self._fronts:
            values[own] = blas.dtrsm(1.0, pivot, values[own].T, side=1, lower=1, trans_a=1).T
            values[border] -= coupling @ values[own]
        for own, border, pivot, coupling in reversed(self._fronts):
            values[own] = blas.dtrsm(1.0, pivot, (values[own] - coupling.T @ values[border]).T, side=1, lower=1).T
        solution: Floats = np.empty_like(values)
        solution[self._order] = values
        return solution


def _square_to_plan(positions: Floats) -> Floats:
    """Coordinates along a few directions in plan and upwards, so that one suits a building that is turned."""
    angles = np.radians([0, 90, 30, 120, 60, 150])
    directions = np.column_stack([np.r_[np.cos(angles), 0], np.r_[np.sin(angles), 0], np.r_[np.zeros(6), 1]])
    coordinates: Floats = (directions @ positions.T).round()
    return coordinates


def _dissect(unknowns: Ints, coordinates: Floats, first: Ints, second: Ints) -> Iterator[tuple[Ints, int]]:
    """Groups of unknowns in the order of elimination, each with the number of groups that it joins.

    `first` and `second` list the couplings, as positions in `unknowns`.
    """
    cut = _best_cut(coordinates, first, second) if len(unknowns) > _LEAF else None
    if cut is None:
        yield unknowns, 0
        return
    for side in range(2):
        inside = cut == side
        renumbered, kept = np.cumsum(inside) - 1, inside[first] & inside[second]
        yield from _dissect(unknowns[inside], coordinates[:, inside], renumbered[first[kept]], renumbered[second[kept]])
    on_cut = np.flatnonzero(cut == 2)
    yield unknowns[on_cut[np.lexsort(coordinates[[0, 1, -1]][:, on_cut])]], 2


def _best_cut(coordinates: Floats, first: Ints, second: Ints) -> Ints | None:
    """For each unknown its side, 0 or 1, or 2 if it lies on the cut. None if they all are at one place."""
    best, least = None, np.inf
    for along in coordinates:
        middle = np.partition(along, len(along) // 2)[len(along) // 2]
        beyond = along >= middle if middle > along.min() else along > middle
        if not beyond.any():
            continue
        crossing = beyond[first] != beyond[second]
        touching = np.zeros(len(along), bool)
        touching[first[crossing]] = touching[second[crossing]] = True
        for on_cut in (touching & beyond, touching & ~beyond):
            smaller_side = min(np.count_nonzero(beyond & ~on_cut), np.count_nonzero(~beyond & ~on_cut))
            if (cost := (np.count_nonzero(on_cut) + 1) / (smaller_side + 1)) < least:
                best, least = np.where(on_cut, 2, beyond), cost
    return best


def _eliminate(upper: sparse.csr_array, pieces: list[tuple[Ints, int]]) -> Iterator[_Front]:
    waiting: list[tuple[Ints, Floats]] = []  # what each finished group adds to its border
    start = 0
    for unknowns, joins in pieces:
        size, stop = len(unknowns), start + len(unknowns)
        updates = [waiting.pop() for _ in range(joins)]
        entries = slice(upper.indptr[start], upper.indptr[stop])
        coupled = np.concatenate([upper.indices[entries], *(border for border, _ in updates)])
        border = np.unique(coupled[coupled >= stop])
        members = np.r_[start:stop, border]
        front = np.zeros((len(members), len(members)), order="F")
        columns = np.repeat(np.arange(size), np.diff(upper.indptr[start : stop + 1]))
        front[np.searchsorted(members, upper.indices[entries]), columns] = upper.data[entries]
        for indices, update in updates:
            _add_lower(front, np.searchsorted(members, indices), update)
        rest = front[size:, size:]
        if size:
            pivot, failed = lapack.dpotrf(front[:size, :size], lower=1)
            if failed:
                raise SingularError
            coupling = np.zeros((0, size))
            if len(border):
                coupling = blas.dtrsm(1.0, pivot, front[size:, :size], side=1, lower=1, trans_a=1)
                rest = blas.dsyrk(-1.0, coupling, 1.0, rest, lower=1)
            yield _Front(slice(start, stop), border, pivot, coupling)
        waiting.append((border, rest))
        start = stop


def _add_lower(front: Floats, places: Ints, update: Floats) -> None:
    """front[places, places] += update, where only the lower triangles count."""
    starts = np.flatnonzero(np.diff(places, prepend=-2) > 1).tolist()
    runs = [
        (slice(a, b), slice(places[a], places[a] + b - a))
        for a, b in zip(starts, [*starts[1:], len(places)], strict=False)
    ]
    by_blocks = len(places) >= _SHORTEST_RUN * len(runs)
    for number, (source, target) in enumerate(runs):
        if by_blocks:
            for source_rows, target_rows in runs[number:]:
                front[target_rows, target] += update[source_rows, source]
        else:
            front[places[source.start :], target] += update[source.start :, source]
