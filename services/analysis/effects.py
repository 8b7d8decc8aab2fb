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
from services.analysis.leaning import Lean
from services.analysis.link_sums import LinkSums, LinkTerms
from services.analysis.screening import Probes
from services.analysis.solver import Solver
from services.analysis.stations import Stations, stations_on
from services.brief.members import MemberSettings
from services.model.arrays import Floats, Ints, Mask
from services.model.checks import CombinationName
from services.model.elements import MaterialKind
from services.model.loads import LimitState
from services.model.results import Envelope
from services.model.units import METRE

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
        leans: Sequence[Lean],
        settings: Sequence[MemberSettings],
        analysed: Mask,
    ) -> None:
        mesh, self.holds = solver.mesh, solver.holds.each
        self.mesh, self.layout, self.combiner, self.stability = mesh, layout, combiner, stability
        self.analysed = analysed  # by member: its forces mean something
        self._leans = leans
        self._gauge = DeflectionGauge(mesh, layout, combiner)
        self._is_timber = np.array([member.material.kind is MaterialKind.TIMBER for member in mesh.frame.members])
        options = (each.options for each in settings)
        given = [(each.buckling_length_y_m, each.buckling_length_z_m, each.span_m) for each in options]
        self._given_lengths = np.array(given, float) * METRE
        self._envelopes: dict[int, Envelope] = {}
        self._keeps_envelopes = True  # in passing, which pays only where the result will ask for them all

    def thorough(self, around: Mapping[int, Iterable[CombinationName]] | None = None) -> "Effects":
        """The same effects with many more combinations tried, among them those next to the named ones, by member."""
        other = copy(self)
        other.combiner = replace(self.combiner, thorough=True, starts=self.combiner.factors_named(around or {}))
        other._gauge = self._gauge.with_combiner(other.combiner)
        return other

    def without_given_forces(self) -> "Effects":
        """The effects of the model's own loads on all members."""
        return self._variant(replace(self.combiner, imported=ImportedForces((), self.mesh)))

    def to_second_order(self) -> Iterator[tuple["Effects", Mask]]:
        """For each way in which a timber frame leans, the effects and the members whose ultimate forces change."""
        for lean in self._leans:
            solutions = lean.added_to(self.combiner.solutions)
            yield self._variant(replace(self.combiner, solutions=solutions)), lean.affected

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
        given = self.stress_per_force(batch.members)[:, None] * _CORNERS if directions is None else _by_row(directions)
        at_each_station = given[:, :0]
        if every_station:
            at_each_station = _prefixed(_IN_PLANE, at_each_station if directions is None else given)
        probes = Probes(
            overall=_prefixed(_EACH_FORCE, given),
            at_each_station=at_each_station,
            by_duration=limit_state is LimitState.ULTIMATE and bool(self._is_timber[batch.members].any()),
            strength=strength,
        )
        forces = self._combined(batch, limit_state, probes)
        if limit_state is LimitState.ULTIMATE and self._keeps_envelopes:
            self._keep_envelopes(batch, forces)
        return forces

    def forces_guided_by(self, batch: Batch, guide: Floats, *, directions: Floats, strength: Floats) -> Forces:
        """As `forces`, in the ultimate combinations that are worst for another quantity that is linear in the loads.

        `guide` is [components, members, load parts, places], and `directions` are among its components.
        """
        singly = np.vstack([np.eye(len(guide)), -np.eye(len(guide))])
        probes = Probes(
            overall=_prefixed(singly, _by_row(directions)),
            at_each_station=singly[None, :0],
            by_duration=True,
            strength=strength,
            guide=guide,
        )
        return self._combined(batch, LimitState.ULTIMATE, probes)

    def superpose(self, batch: Places, factors: Floats) -> Floats:
        """Forces [6, members, combinations, stations] under service `factors` [members or 1, combinations, parts]."""
        return factors @ self.combiner.solutions.service.forces(batch)

    def deflections(self, batch: Batch, kept: Mask | None = None) -> Deflections:
        """Under all loads, or under the load parts that `kept` [members, parts, stations] names."""
        return self._gauge.deflections(batch, kept)

    def link_forces(self, terms: LinkTerms, axes: Floats, *, directions: Floats) -> Forces:
        """Ultimate forces and moments that nodes exert on members, as [6, rows, combinations, columns] in `axes`.

        `axes` [rows, 3, 3] holds rows of unit vectors.
        """
        sums = LinkSums(self.mesh, terms, axes)
        directions = _prefixed(_EACH_FORCE, _by_row(directions))
        probes = Probes(overall=directions[:, :0], at_each_station=directions, by_duration=True)
        owners = sums.owners(self.combiner.imported.members)
        return self.combiner.combine(owners, sums.measure, LimitState.ULTIMATE, probes, np.zeros(sums.shape))

    def stress_per_force(self, members: Ints) -> Floats:
        """[members, 6]: the greatest normal stress in the gross section under a unit of each force."""
        sections = [self.mesh.frame.members[member].section for member in members.tolist()]
        return np.array([(1 / each.area, 0, 0, 0, each.h / 2 / each.i_y, each.b / 2 / each.i_z) for each in sections])

    def envelopes(self) -> dict[int, Envelope]:
        """Of every analysed member; computed here for those that no check has asked about."""
        missing = (member for member in np.flatnonzero(self.analysed).tolist() if member not in self._envelopes)
        for batch in self.batches(missing):
            forces = self.forces(batch, directions=np.zeros((0, 6)), every_station=len(self.analysed) <= _SMALL_MODEL)
            self._keep_envelopes(batch, forces)
        return self._envelopes

    def _variant(self, combiner: Combiner) -> "Effects":
        other = copy(self)
        other.combiner, other._envelopes, other._keeps_envelopes = combiner, {}, False
        return other

    def _combined(self, batch: Batch, limit_state: LimitState, probes: Probes) -> Forces:
        return self.combiner.combine(
            batch.members, lambda solution, rows: solution.forces(_rows_of(batch, rows)), limit_state, probes, batch.x
        )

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

    def _batch(self, stations: Stations) -> Batch:
        layout, element = self.layout, stations.element
        given = self._given_lengths[stations.members, None]
        derived = np.dstack([self.stability.length[element], layout.between_supports.length[element]])
        length_y, length_z, span_length = np.where(np.isnan(given), derived, given).transpose(2, 0, 1)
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


def _prefixed(shared: Floats, by_row: Floats) -> Floats:
    return np.concatenate([np.broadcast_to(shared, (len(by_row), *shared.shape)), by_row], axis=1)
