"""The analysed frame as the checks see it: design forces and deflections on batches of members."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from copy import copy
from dataclasses import fields, replace
from itertools import product

import numpy as np

from services.analysis.buckling import Stability
from services.analysis.combining import Combiner
from services.analysis.deflection import DeflectionGauge
from services.analysis.forces import M_Y, V_Z, Batch, Deflections, Forces, Places
from services.analysis.imported import ImportedForces
from services.analysis.layout import Layout
from services.analysis.screening import Probes
from services.analysis.solver import Solution, Solver
from services.analysis.stations import Stations, stations_on
from services.brief.members import MemberSettings
from services.model.arrays import Floats, Ints, Mask
from services.model.elements import MaterialKind
from services.model.loads import LimitState
from services.model.results import Envelope

_EACH_FORCE = np.vstack([np.eye(6), -np.eye(6)])
_IN_PLANE = _EACH_FORCE[[M_Y, V_Z, 6 + M_Y, 6 + V_Z]]
_CORNERS = np.array([(n, 0, 0, 0, y, z) for n, y, z in product((1, -1), repeat=3)], float)
_SMALL_MODEL = 500  # members
_DIVISIONS = ((100, 40), (_SMALL_MODEL, 20), (np.inf, 6))  # by the size of the model; peaks are found between them
_BATCH_ENTRIES = 600_000  # rows × stations × combinations


class Effects:
    def __init__(
        self,
        *,
        solver: Solver,
        layout: Layout,
        combiner: Combiner,
        stability: Stability,
        settings: Sequence[MemberSettings],
        analysed: Mask,
    ) -> None:
        mesh, self.holds = solver.mesh, solver.holds.each
        self.mesh, self.layout, self.combiner, self.stability = mesh, layout, combiner, stability
        self.analysed = analysed  # by member: its forces mean something
        self._gauge = DeflectionGauge(mesh, layout, combiner)
        self._is_timber = np.array([member.material.kind is MaterialKind.TIMBER for member in mesh.frame.members])
        given = [
            (own.options.buckling_length_y_m, own.options.buckling_length_z_m, own.options.span_m) for own in settings
        ]
        self._given_lengths = np.array(given, float) * 1000
        self._envelopes: dict[int, Envelope] = {}

    def thorough(self) -> "Effects":
        """The same effects, with many more combinations tried for each member."""
        other = copy(self)
        other.combiner = replace(self.combiner, thorough=True)
        return other

    def batches(
        self,
        members: Iterable[int],
        *,
        divisions: int | None = None,
        extra: Mapping[int, Sequence[float]] | None = None,
    ) -> Iterator[Batch]:
        """The members in batches of bounded size, with at least `divisions` steps each and stations at `extra`."""
        chosen = np.fromiter(members, int)
        if not len(chosen):
            return
        combiner, extra = self.combiner, dict(extra or {})
        for member in combiner.imported.members:
            extra[member] = [*extra.get(member, ()), *combiner.imported.positions(member)]
        chosen = chosen[np.argsort(combiner.regime_of[chosen], kind="stable")]
        divisions = divisions or next(steps for most, steps in _DIVISIONS if len(self.analysed) <= most)
        terms = combiner.solutions.service.loading.terms
        for stations in stations_on(chosen, self.mesh, terms, divisions=divisions, extra=extra):
            size = max(1, _BATCH_ENTRIES // (stations.x.shape[1] * combiner.breadth))
            for start in range(0, len(stations.members), size):
                yield self._batch(_rows_of(stations, slice(start, start + size)))

    def forces(
        self,
        batch: Batch,
        limit_state: LimitState = LimitState.ULTIMATE,
        *,
        directions: Floats | None = None,
        every_station: bool = False,
        strength: Floats | None = None,
    ) -> Forces:
        """Every combination where they are few; else those that are worst in some direction of force space.

        ULTIMATE includes the seismic combinations. Each force's two extremes are always sought. `directions`
        [members or 1, directions, 6], or [directions, 6], adds more, each with the sign in which a check gets worse;
        by default they are the corner stresses. With `every_station`, the extremes of M_y, of V_z and of the given
        directions are sought at each station, not only where they peak. `strength` [members, classes of duration]
        says how the resistance depends on the duration; without it, timber keeps the worst of every class.
        """
        given = self._corner_stresses(batch.members) if directions is None else _by_row(directions)
        at_each = _joined(_IN_PLANE, given[:, : 0 if directions is None else None]) if every_station else given[:, :0]
        by_duration = limit_state is LimitState.ULTIMATE and bool(self._is_timber[batch.members].any())
        probes = Probes(_joined(_EACH_FORCE, given), at_each, by_duration, strength)
        forces = self.combiner.combine(
            batch.members, lambda solution, rows: solution.forces(_rows_of(batch, rows)), limit_state, probes, batch.x
        )
        if limit_state is LimitState.ULTIMATE:
            self._keep_envelopes(batch, forces)
        return forces

    def superpose(self, batch: Places, factors: Floats) -> Floats:
        """Forces [6, members, combinations, stations] under service `factors` [members or 1, combinations, parts]."""
        return factors @ self.combiner.solutions.service.forces(batch)

    def deflections(self, batch: Batch, kept: Mask | None = None) -> Deflections:
        """Under all loads, or under the load parts that `kept` [members, parts, stations] names."""
        return self._gauge.deflections(batch, kept)

    def link_forces(
        self, terms: Sequence[Sequence[Sequence[tuple[int, int, float]]]], axes: Floats, *, directions: Floats
    ) -> Forces:
        """Ultimate forces and moments that nodes exert on members, as [6, rows, combinations, columns] in `axes`.

        `terms[row][column]` lists (member, number of its link, sign) to add up; (node, −1, sign) is a support's
        reaction. `axes` [rows, 3, 3] holds rows of unit vectors.
        """
        flat = [
            (row, column, *term) for row, own in enumerate(terms) for column, added in enumerate(own) for term in added
        ]
        row, column, item, number = np.array([term[:4] for term in flat], int).T
        sign, mesh, is_link = np.array([term[4] for term in flat]), self.mesh, number >= 0
        member = np.where(is_link, item, 0)
        turning = axes[row] @ np.where(is_link[:, None, None], mesh.axes[member].transpose(0, 2, 1), np.eye(3))

        def measure(solution: Solution | ImportedForces, rows: Ints) -> Floats:
            values = np.empty((len(flat), *solution.link_forces.shape[1:]))
            values[is_link] = solution.link_forces[(mesh.first_link[member] + number)[is_link]]
            values[~is_link] = solution.support_forces[item[~is_link]]
            turned = (turning[:, None] @ values.reshape(len(flat), 2, 3, -1)).reshape(values.shape)
            total = np.zeros((len(terms), len(terms[0]), *values.shape[1:]))
            np.add.at(total, (row, column), sign[:, None, None] * turned)
            return total[rows].transpose(2, 0, 3, 1)

        owner = np.zeros(len(terms), int)
        at_node = dict(zip(mesh.link_node.tolist(), mesh.link_member.tolist(), strict=True))
        owner[row[~is_link]] = [at_node[node] for node in item[~is_link].tolist()]
        for chosen in (is_link, is_link & np.isin(member, self.combiner.imported.members)):
            owner[row[chosen]] = member[chosen]
        probes = _joined(_EACH_FORCE, _by_row(directions))
        x = np.zeros((len(terms), len(terms[0])))
        return self.combiner.combine(owner, measure, LimitState.ULTIMATE, Probes(probes[:, :0], probes, True), x)

    def envelopes(self) -> dict[int, Envelope]:
        """Of every analysed member; computed here for those that no check has asked about."""
        missing = (member for member in np.flatnonzero(self.analysed).tolist() if member not in self._envelopes)
        for batch in self.batches(missing):
            self.forces(batch, directions=np.zeros((0, 6)), every_station=len(self.analysed) <= _SMALL_MODEL)
        return self._envelopes

    def _keep_envelopes(self, batch: Batch, forces: Forces) -> None:
        members = batch.members.tolist()
        if all(member in self._envelopes for member in members):
            return
        least, greatest = (extreme(forces.values, axis=2).transpose(1, 2, 0) for extreme in (np.min, np.max))
        local = self.combiner.lasting.displacements(batch)[:, :, 0].transpose(1, 2, 0)
        for member, x, low, high, moved in zip(
            members, batch.x, least, greatest, local @ self.mesh.axes[members], strict=True
        ):
            self._envelopes.setdefault(member, Envelope(x=x, least=low, greatest=high, displacement=moved))

    def _corner_stresses(self, members: Ints) -> Floats:
        sections = [self.mesh.frame.members[member].section for member in members.tolist()]
        weights = np.array(
            [(1 / each.area, 0, 0, 0, each.h / 2 / each.i_y, each.b / 2 / each.i_z) for each in sections]
        )
        corners: Floats = weights[:, None, :] * _CORNERS
        return corners

    def _batch(self, stations: Stations) -> Batch:
        layout, element = self.layout, stations.element
        given = self._given_lengths[stations.members, None]
        found = np.dstack([self.stability.length[element], layout.between_supports.length[element]])
        length_y, length_z, span_length = np.where(np.isnan(given), found, given).transpose(2, 0, 1)
        return Batch(
            **{field.name: getattr(stations, field.name) for field in fields(stations)},
            span=layout.span_of_element[element],
            span_length=span_length,
            cantilever=layout.between_supports.open_ended[element],
            buckling_length_y=length_y,
            buckling_length_z=length_z,
            sways_y=self.stability.sways[element, 0],
            sways_z=self.stability.sways[element, 1],
            lateral_length=layout.tipping_length[element],
        )


def _rows_of(stations: Stations | Batch, rows: slice | Ints) -> Stations:
    return Stations(**{field.name: getattr(stations, field.name)[rows] for field in fields(Stations)})


def _by_row(directions: Floats) -> Floats:
    return directions if directions.ndim == 3 else directions[None]


def _joined(shared: Floats, by_row: Floats) -> Floats:
    return np.concatenate([np.broadcast_to(shared, (len(by_row), *shared.shape)), by_row], axis=1)
