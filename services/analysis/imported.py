"""Design forces that another program computed, standing in for a solution."""

from collections import Counter
from collections.abc import Sequence
from functools import cached_property
from typing import NamedTuple

import numpy as np

from services.analysis.element_loads import JUMP
from services.analysis.forces import Places
from services.analysis.mesh import Mesh
from services.brief.forces import ForceRow
from services.brief.selection import closest, folded
from services.model.arrays import Floats
from services.model.errors import InputError
from services.model.frame import Member
from services.model.loads import Duration, LimitState
from services.model.units import METRE

_LENGTH_TOLERANCE = 0.02  # another program may measure to the nodes


class GivenCombination(NamedTuple):
    name: str
    limit_state: LimitState
    duration: Duration


class ImportedForces:
    """One column per combination. Forces are linear between the given positions and constant beyond them."""

    def __init__(self, rows: Sequence[ForceRow], mesh: Mesh) -> None:
        self._mesh = mesh
        self.combinations: list[GivenCombination] = []
        self._rows: dict[int, dict[int, list[tuple[float, ...]]]] = {}  # by member and column: position and forces
        find = _MemberFinder(mesh.frame.members)
        columns: dict[tuple[GivenCombination, bool, int], int] = {}
        repeats: Counter[tuple[int, GivenCombination, tuple[float, ...]]] = Counter()
        for row in rows:
            member = find(row.member)
            combination = GivenCombination(row.combination, row.state(), row.load_duration())
            positions = self._positions(row, member)
            # A place that comes again under one name, as the maximum and minimum of an envelope do, counts on its own.
            # So does a row for the whole member, which rows with a position would otherwise bend.
            place = (member, combination, positions)
            repeats[place] += 1
            column = columns.setdefault((combination, row.position_m is None, repeats[place]), len(columns))
            if column == len(self.combinations):
                self.combinations.append(combination)
            given = self._rows.setdefault(member, {}).setdefault(column, [])
            given += [(position, *row.components()) for position in positions]

    def _positions(self, row: ForceRow, member: int) -> tuple[float, ...]:
        length = float(self._mesh.length[member])
        if row.position_m is None:
            return 0.0, length
        if row.position_m * METRE > length * (1 + _LENGTH_TOLERANCE):
            raise InputError(
                f"The forces of {row.member!r} are given at {row.position_m:g} m, but the member is "
                f"{length / METRE:.3f} m long; give positions in metres from its start."
            )
        return (min(row.position_m * METRE, length),)

    @property
    def members(self) -> list[int]:
        return list(self._rows)

    def positions(self, member: int) -> set[float]:
        return {given[0] for rows in self._rows[member].values() for given in rows}

    def columns(self, member: int, states: Sequence[LimitState]) -> tuple[int, ...]:
        return tuple(column for column in self._rows.get(member, ()) if self.combinations[column].limit_state in states)

    def forces(self, at: Places) -> Floats:
        """As `Solution.forces`; NaN on a member that has no rows."""
        forces = np.zeros((6, len(at.members), len(self.combinations), at.x.shape[1]))
        for row, member in enumerate(at.members.tolist()):
            if member not in self._rows:
                forces[:, row] = np.nan
            for column, given in self._rows.get(member, {}).items():
                positions, *components = np.array(sorted(given)).T
                forces[:, row, column] = [np.interp(at.x[row], positions, values) for values in components]
        return forces

    @cached_property
    def link_forces(self) -> Floats:
        """As `Solution.link_forces`. Internal forces tell them only at a member's ends."""
        mesh = self._mesh
        forces = np.full((len(mesh.link_node), 6, len(self.combinations)), np.nan)
        position = mesh.point_position[mesh.link_point]
        at_end = (position == 0) | (position == mesh.length[mesh.link_member])
        links = np.flatnonzero(at_end & np.isin(mesh.link_member, self.members))
        x = position[links, None]
        places = Places(members=mesh.link_member[links], x=x, element=np.zeros(x.shape, int), after=x == 0)
        forces[links] = (
            self.forces(places)[..., 0].transpose(1, 0, 2) * JUMP[:, None] * np.where(x == 0, 1, -1)[:, None]
        )
        return forces

    @cached_property
    def support_forces(self) -> Floats:
        return np.full((len(self._mesh.node_position), 6, len(self.combinations)), np.nan)


class _MemberFinder:
    def __init__(self, members: Sequence[Member]) -> None:
        self._names = sorted({member.name for member in members})
        self._by_id: dict[str, list[int]] = {}
        self._by_name: dict[str, list[int]] = {}
        for index, member in enumerate(members):
            for global_id in {member.global_id, *member.element_ids}:
                self._by_id.setdefault(global_id, []).append(index)
            for name in {folded(name) for name in (member.name, *member.linked_names)}:
                self._by_name.setdefault(name, []).append(index)

    def __call__(self, reference: str) -> int:
        matches = self._by_id.get(reference.strip()) or self._by_name.get(folded(reference), [])
        if len(matches) > 1:
            raise InputError(
                f"Forces are given for {reference!r}, but {len(matches)} members answer to that; "
                "name the member by the global_id that result.json shows."
            )
        if not matches:
            close = ", ".join(map(repr, closest(reference, self._names)))
            raise InputError(
                f"Forces are given for {reference!r}, but no member has that name or GlobalId; the closest are {close}."
            )
        return matches[0]
