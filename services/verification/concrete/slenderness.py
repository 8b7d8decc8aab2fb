"""Imperfections and second-order moments of compressed members, each taken as an isolated member."""

from functools import cached_property
from typing import NamedTuple, TypeAlias

import numpy as np

from services.concrete import second_order
from services.concrete.second_order import Strut
from services.model.arrays import Floats, Mask, Values
from services.model.text import Text
from services.model.worksheet import Worksheet
from services.verification.concrete import topics
from services.verification.concrete.axes import COMBINATION_AXIS, STATION_AXIS, by_member, by_station, envelope
from services.verification.concrete.bending import Bending
from services.verification.concrete.end_moments import EndMoments, end_moments
from services.verification.concrete.entries import (
    Entries,
    Picker,
    entries_where,
    everywhere,
    utilisation,
    worst_near_estimate,
    worst_under_bound,
)
from services.verification.concrete.section_forces import SectionForces

_NOTABLE_COMPRESSION = 0.05  # N/(A_c·f_cd) from which a beam takes a column's imperfection
_NEVER_SLENDER = 5.0  # λ·√n below every profile's limit
_LEAST_SPARE = 0.05  # of M_Rd: keeps the estimate for the model column finite


class Moments(NamedTuple):
    first_order: Floats  # M_0Ed where the member bows, with the imperfection
    design: Floats  # with the imperfection and the second order, before the floor of e_0
    from_loads: Floats  # the same without the imperfection
    slender: Mask
    stable: Mask


class BowedCase(NamedTuple):
    """The governing case of a slender member, for its figure."""

    view: int
    n: float
    first_order: float
    length: float
    creep: float


Bowing: TypeAlias = dict[int, BowedCase]  # by row


class Slenderness:
    def __init__(self, bending: Bending, lasting: SectionForces) -> None:
        self._bending, self._group, self._forces, self._lasting = bending, bending.group, bending.forces, lasting
        group, batch = self._group, self._group.batch
        self._by_model_column = group.kind.method == "model_column"
        self._sways = group.by_sense(batch.sways_y, batch.sways_z)
        self._length = bending.buckling_length * np.where(self._sways, 1.0, self._restraint_factors())
        self._inertia = group.views.concrete_inertia[group.view]
        self.ratio: Floats = self._length / np.sqrt(self._inertia / group.concrete_area)
        axial = self._forces.n / (group.concrete_area * group.materials.f_cd)
        notable = self._notable = axial > (0.0 if group.kind.role == "column" else _NOTABLE_COMPRESSION)
        self.applies: Mask = notable | (self.ratio**2 * axial > _NEVER_SLENDER**2)
        if group.kind.role != "column" and self.applies.any():
            self.applies &= notable | self.moments.slender

    @cached_property
    def moments(self) -> Moments:
        """Of every entry; the plain moment where the check does not apply."""
        m = self._forces.m
        plain = Moments(m, m, m, slender=np.zeros(m.shape, bool), stable=np.ones(m.shape, bool))
        if self._group.kind.role == "column":
            pairs = zip(self._moments(Worksheet(), everywhere), plain, strict=True)
            return Moments._make(np.where(self.applies, *pair) for pair in pairs)
        # Few entries of a beam are compressed, so only those are computed.
        at, moments = entries_where(self.applies), Moments._make(values.copy() for values in plain)
        for values, compressed in zip(moments, self._moments(Worksheet(), at), strict=True):
            values[at] = compressed
        return moments

    def check(self) -> Bowing:
        if not self.applies.any():
            return {}
        group, moments = self._group, self.moments
        at = self._check_section()
        if self._by_model_column:
            at = self._check_model_column()
        if swaying := group.ids(self.applies & moments.slender & self._sways):
            text = Text("What the second-order moments of these swaying columns add to joints and foundations.")
            group.notes.not_verified(text, swaying)
        at = at.only(at(moments.slender))
        columns = (at(group.view), at(self._forces.n), at(moments.first_order), at(self._length), self._model_creep(at))
        return dict(zip(at.rows.tolist(), map(BowedCase, *(values.tolist() for values in columns)), strict=True))

    def added_along(self) -> Floats:
        """What imperfection and second order add to each moment. It dies out as a sine towards a pin or a free tip.

        A beam with little compression gets none: its l_0 may be that of the whole frame, with which it only shifts.
        """
        if not self._notable.any():
            return np.zeros_like(self._forces.m)
        ends = self._group.ends
        to_pin = by_station(np.where(ends.clamped, np.inf, np.abs(self._group.batch.x - ends.position)).min(axis=0))
        added = (self.moments.design - self._forces.m) * self._notable
        return np.asarray(added * np.sin(np.pi * np.minimum(to_pin / self._length, 0.5)))

    def _check_section(self) -> Entries:
        """The model column has a check of its own for the second order, and leaves only the imperfection here."""
        bending, forces = self._bending, self._forces
        design = forces.m + forces.n * self._imperfection if self._by_model_column else self.moments.design
        bound = utilisation(np.maximum(design, bending.floor), bending.bound * self.moments.stable)
        at = worst_under_bound(np.where(self.applies, bound, -np.inf), self._on_section)
        self._group.record(topics.SECOND_ORDER, self._on_section, at, forces=forces)
        return at

    def _check_model_column(self) -> Entries:
        """Entries are ranked by what the moment of the nominal curvature leaves of the resistance."""
        moments, resistance = self.moments, self._bending.bound
        spare = np.maximum(resistance - (moments.design - moments.first_order), _LEAST_SPARE * np.abs(resistance) + 1)
        bowed = self.applies & moments.slender & (moments.first_order > 0)
        estimate = np.where(bowed, moments.first_order / spare, -np.inf)
        at = worst_near_estimate(estimate, self._on_model_column, ceiling=self._model_ceiling(estimate))
        self._group.record(topics.SECOND_ORDER, self._on_model_column, at, forces=self._forces)
        return at

    def _on_section(self, sheet: Worksheet, at: Picker) -> tuple[Values, Values]:
        moments = self._moments(sheet, at, amplified=not self._by_model_column)
        sheet.given("e_0", at(self._bending.eccentricity), "mm")
        demand = np.maximum(moments.design, at(self._bending.floor))
        bowed = moments.slender & (moments.first_order >= 0) & (not self._by_model_column)
        sheet.step("M_Ed", "max({M_II}; {M} + {N_Ed} · {e_i}; {N_Ed} · {e_0})", demand, "kNm", when=bowed)
        sheet.step("M_Ed", "max({M} + {N_Ed} · {e_i}; {N_Ed} · {e_0})", demand, "kNm", when=~bowed)
        return demand, sheet.given("M_Rd", self._bending.exact(Worksheet(), at) * moments.stable, "kNm")

    def _model_ceiling(self, estimate: Floats) -> Floats:
        """From a coarse search, which never finds too much, at the worst station of each combination and sense."""
        worst = np.arange(estimate.shape[STATION_AXIS]) == estimate.argmax(axis=STATION_AXIS, keepdims=True)
        at, ceiling = entries_where(worst & (estimate > -np.inf)), np.zeros(estimate.shape)
        if at.rows.size:
            resistance = self._model_column(at, rounds=second_order.COARSE_SEARCH).first_order_moment
            ceiling[at] = utilisation(at(self.moments.first_order), resistance)
        return ceiling

    def _model_creep(self, at: Picker) -> Floats:
        return np.asarray(at(self._group.creep) * at(self._lasting_share) * self._group.code.model_column_creep)

    def _model_column(self, at: Picker, *, rounds: int = second_order.FINE_SEARCH) -> second_order.ModelColumn:
        sections = self._bending.resistance.plastic.sections.take(at(self._group.view))
        return second_order.model_column(
            sections.with_creep(self._model_creep(at)),
            n=at(self._forces.n),
            length=at(self._length),
            curvature_factor=self._group.code.curvature_factor,
            rounds=rounds,
        )

    def _on_model_column(self, sheet: Worksheet, at: Picker) -> tuple[Values, Values]:
        first_order = self._moments(sheet, at, amplified=False).first_order
        resisted, curvature = self._model_column(at)
        sheet.given("κ", curvature, "1/m")
        e_2 = curvature * at(self._length) ** 2 / sheet.given("c", self._group.code.curvature_factor)
        sheet.given("M_κ", resisted + at(self._forces.n) * e_2, "kNm")
        return first_order, sheet.step("M_0Rd", "{M_κ} − {N_Ed} · {κ} · {l_0}² / {c}", resisted, "kNm")

    def _moments(self, sheet: Worksheet, at: Picker, *, amplified: bool = True) -> Moments:
        materials, strut = self._group.materials, self._strut(at)
        ratios = second_order.strut_ratios(sheet, materials, strut)
        acting = sheet.given("M", at(self._forces.m), "kNm")
        by_imperfection = strut.n * sheet.given("e_i", at(self._imperfection), "mm")
        straight, first, last = (at(values) for values in self._end_moments)
        larger = sheet.given("M_02", np.maximum(first, last), "kNm", when=straight)
        smaller = sheet.given("M_01", np.minimum(first, last), "kNm", when=straight)
        bowing = np.where(straight, second_order.equivalent_moment(first, last), acting)
        sheet.step("M_0e", "max(0.6 · {M_02} + 0.4 · {M_01}; 0.4 · {M_02})", bowing, "kNm", when=straight)
        first_order = sheet.step("M_0Ed", "{M_0e} + {N_Ed} · {e_i}", bowing + by_imperfection, "kNm", when=straight)
        sheet.step("M_0Ed", "{M} + {N_Ed} · {e_i}", first_order, "kNm", when=~straight)
        end_ratio = np.where(
            straight & (larger > 0), (smaller + by_imperfection) / np.maximum(larger + by_imperfection, 1e-9), 1.0
        )
        limit = second_order.slenderness_limit(sheet, materials, ratios, moment_ratio=np.clip(end_ratio, -1, 1))
        slender = ratios.slenderness > limit
        if not amplified:
            return Moments(first_order, acting + by_imperfection, acting, slender, np.ones_like(slender))

        bowed = slender & (first_order >= 0)
        method, stable = sheet.only_when(bowed), np.ones_like(slender)
        if self._group.kind.method == "nominal_stiffness":
            load = second_order.nominal_buckling_load(method, materials, strut, ratios)
            factor = second_order.moment_magnifier(method, materials, n=strut.n, buckling_load=load)
            stable = ~bowed | (load > strut.n)
            total, plain = first_order * factor, bowing * factor
            method.step("M_II", "{M_0Ed} · {k_II}", total, "kNm", when=stable)
            method.given("M_II", total, "kNm", when=~stable)
        else:
            second = second_order.nominal_curvature_moment(method, materials, strut, ratios)
            total, plain = method.step("M_II", "{M_0Ed} + {M_2}", first_order + second, "kNm"), bowing + second
        design = np.maximum(np.where(bowed, total, -np.inf), acting + by_imperfection)
        from_loads = np.maximum(np.where(bowed & (bowing > 0), plain, -np.inf), acting)
        return Moments(first_order, design, from_loads, slender, stable)

    def _strut(self, at: Picker) -> Strut:
        group, view = self._group, at(self._group.view)
        return Strut(
            n=at(self._forces.n),
            length=at(self._length),
            depth=at(group.depth),
            concrete_area=at(group.concrete_area),
            concrete_inertia=at(self._inertia),
            steel_area=group.views.steel_area[view],
            steel_inertia=group.views.steel_inertia[view],
            creep=at(group.creep),
            lasting_share=at(self._lasting_share),
        )

    def _restraint_factors(self) -> Floats:
        """A buckling length in the brief outranks the flexibilities."""
        factors = [
            [
                second_order.braced_length_factor(*flexibility) if flexibility and length is None else 1.0
                for flexibility, length in (
                    (plan.options.end_flexibility_y, plan.options.buckling_length_y_m),
                    (plan.options.end_flexibility_z, plan.options.buckling_length_z_m),
                )
            ]
            for plan in self._group.plans
        ]
        return self._group.by_sense(*np.array(factors).T[:, :, None])

    @cached_property
    def _imperfection(self) -> Floats:
        group = self._group
        return second_order.imperfection(
            group.materials, length=self._length, real_length=by_station(group.batch.span_length)
        )

    @cached_property
    def _lasting_share(self) -> Floats:
        """5.8.4(3): the ratio of the greatest first-order moments in each plane."""

        def greatest(forces: SectionForces) -> Floats:
            moment = np.abs(forces.m) + np.maximum(forces.n, 0) * np.maximum(self._imperfection, 1e-3)
            return np.asarray(np.maximum(moment.max(axis=STATION_AXIS, keepdims=True), 1e-9))

        share = np.minimum(envelope(greatest(self._lasting)) / greatest(self._forces), 1)
        # Forces from another program may come without their quasi-permanent part.
        imported = by_member(np.isin(self._group.batch.members, self._group.effects.combiner.imported.members))
        given = imported & ~self._forces.superposed.all(axis=COMBINATION_AXIS, keepdims=True)
        return np.where(given & self._lasting.superposed.all(axis=COMBINATION_AXIS, keepdims=True), 1.0, share)

    @cached_property
    def _end_moments(self) -> EndMoments:
        """End restraints shorten l_0, but not the length over which nothing may load the member."""
        length = self._bending.buckling_length
        return end_moments(self._group, self._forces, buckling_length=length, sways=self._sways)
