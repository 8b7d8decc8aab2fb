"""Imperfections and second-order moments of compressed members, each taken as an isolated member."""

from functools import cached_property
from typing import NamedTuple, TypeAlias

import numpy as np

from services.concrete import second_order
from services.concrete.second_order import Strut
from services.model.arrays import Floats, Ints, Mask, Values
from services.model.checks import Worksheet
from services.model.text import Text
from services.verification.concrete import topics
from services.verification.concrete.bending import Bending
from services.verification.concrete.entries import (
    Picker,
    entries_where,
    everywhere,
    utilisation,
    worst_near_estimate,
    worst_under_bound,
)
from services.verification.concrete.group import OPPOSITE, SectionForces
from services.verification.concrete.pieces import straight_spans

_NOTABLE_COMPRESSION = 0.05  # N/(A_c·f_cd) from which a beam takes a column's imperfection
_NEVER_SLENDER = 5.0  # λ·√n below every profile's limit
_WHOLE = 0.85  # of the length that buckles
_STRAIGHT = 0.02  # of its peak: how far a moment diagram may leave the line between its ends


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
        self._sways = group.by_sense(batch.sways_y, batch.sways_z)
        self._length = bending.buckling_length * np.where(self._sways, 1.0, self._restraint_factors())
        self._inertia = group.views.concrete_moments[5][group.view]
        self.ratio: Floats = self._length / np.sqrt(self._inertia / group.concrete_area)
        axial = self._forces.n / (group.concrete_area * group.materials.f_cd)
        notable = axial > (0.0 if group.kind.role == "column" else _NOTABLE_COMPRESSION)
        self.applies: Mask = notable | (self.ratio**2 * axial > _NEVER_SLENDER**2)
        if group.kind.role != "column" and self.applies.any():
            self.applies &= notable | self.moments.slender

    @cached_property
    def moments(self) -> Moments:
        """Of every entry; the plain moment where the check does not apply."""
        m = self._forces.m
        if self._group.kind.role == "column":
            found = self._moments(Worksheet(), everywhere)
            first_order, design, from_loads = (np.where(self.applies, values, m) for values in found[:3])
            return Moments(first_order, design, from_loads, self.applies & found.slender, ~self.applies | found.stable)
        at, whole = (
            entries_where(self.applies),
            Moments(m.copy(), m.copy(), m.copy(), np.zeros(m.shape, bool), np.ones(m.shape, bool)),
        )
        for values, own in zip(whole, self._moments(Worksheet(), at), strict=True):
            values[at] = own
        return whole

    def check(self) -> Bowing:
        if not self.applies.any():
            return {}
        group, bending, found = self._group, self._bending, self.moments
        by_model = group.kind.method == "model_column"
        design = np.maximum(
            self._forces.m + self._forces.n * self._imperfection if by_model else found.design, bending.floor
        )
        bound = np.where(self.applies, utilisation(design, bending.bound * found.stable), -np.inf)
        at = group.record(
            topics.SECOND_ORDER, self._on_section, worst_under_bound(bound, self._on_section), forces=self._forces
        )
        if by_model:
            spare = np.maximum(bending.bound - (found.design - found.first_order), 0.05 * np.abs(bending.bound) + 1)
            estimate = np.where(
                self.applies & found.slender & (found.first_order > 0), found.first_order / spare, -np.inf
            )
            at = worst_near_estimate(estimate, self._on_model_column, ceiling=self._model_ceiling(estimate))
            group.record(topics.SECOND_ORDER, self._on_model_column, at, forces=self._forces)
        if swaying := group.ids(self.applies & found.slender & self._sways):
            text = Text("What the second-order moments of these swaying columns add to joints and foundations.")
            group.notes.not_verified(text, swaying)
        at = at.only(at(found.slender))
        creep = at(group.creep) * at(self._lasting_share) * group.code.model_column_creep
        columns = (at(group.view), at(self._forces.n), at(found.first_order), at(self._length), creep)
        return dict(zip(at.rows.tolist(), map(BowedCase, *(values.tolist() for values in columns)), strict=True))

    def _on_section(self, sheet: Worksheet, at: Picker) -> tuple[Values, Values]:
        by_model = self._group.kind.method == "model_column"
        found = self._moments(sheet, at, amplified=not by_model)
        sheet.given("e_0", at(self._bending.eccentricity), "mm")
        demand = np.maximum(found.design, at(self._bending.floor))
        bowed = found.slender & (found.first_order >= 0) & (not by_model)
        sheet.step("M_Ed", "max({M_II}; {M} + {N_Ed} · {e_i}; {N_Ed} · {e_0})", demand, "kNm", when=bowed)
        sheet.step("M_Ed", "max({M} + {N_Ed} · {e_i}; {N_Ed} · {e_0})", demand, "kNm", when=~bowed)
        return demand, sheet.given("M_Rd", self._bending.exact(Worksheet(), at) * found.stable, "kNm")

    def _model_ceiling(self, estimate: Floats) -> Floats:
        """From a coarse search, which never finds too much, at the worst station of each combination and sense."""
        worst = np.arange(estimate.shape[3]) == estimate.argmax(axis=3, keepdims=True)
        at, ceiling = entries_where(worst & (estimate > -np.inf)), np.zeros(estimate.shape)
        if at.rows.size:
            resistance = self._model_column(at, rounds=1).first_order_moment
            ceiling[at] = utilisation(at(self.moments.first_order), resistance)
        return ceiling

    def _model_column(self, at: Picker, **search: int) -> second_order.ModelColumn:
        code, strut = self._group.code, self._strut(at)
        creep = np.asarray(strut.creep * strut.lasting_share * code.model_column_creep)
        sections = self._bending.resistance.plastic.sections.take(at(self._group.view)).with_creep(creep)
        n, length = at(self._forces.n), at(self._length)
        return second_order.model_column(sections, n=n, length=length, curvature_factor=code.curvature_factor, **search)

    def _on_model_column(self, sheet: Worksheet, at: Picker) -> tuple[Values, Values]:
        first_order = self._moments(sheet, at, amplified=False).first_order
        code, found, n, length = self._group.code, self._model_column(at), at(self._forces.n), at(self._length)
        lost = n * length**2 * sheet.given("κ", found.curvature, "1/m") / sheet.given("c", code.curvature_factor)
        sheet.given("M_κ", found.first_order_moment + lost, "kNm")
        return first_order, sheet.step("M_0Rd", "{M_κ} − {N_Ed} · {κ} · {l_0}² / {c}", found.first_order_moment, "kNm")

    def _moments(self, sheet: Worksheet, at: Picker, *, amplified: bool = True) -> Moments:
        materials, strut = self._group.materials, self._strut(at)
        ratios = second_order.strut_ratios(sheet, materials, strut)
        here = sheet.given("M", at(self._forces.m), "kNm")
        added = strut.n * sheet.given("e_i", at(self._imperfection), "mm")
        straight, first, last = (at(values) for values in self._end_moments)
        larger = sheet.given("M_02", np.maximum(first, last), "kNm", when=straight)
        smaller = sheet.given("M_01", np.minimum(first, last), "kNm", when=straight)
        bowing = np.where(straight, second_order.equivalent_moment(first, last), here)
        sheet.step("M_0e", "max(0.6 · {M_02} + 0.4 · {M_01}; 0.4 · {M_02})", bowing, "kNm", when=straight)
        first_order = sheet.step("M_0Ed", "{M_0e} + {N_Ed} · {e_i}", bowing + added, "kNm", when=straight)
        sheet.step("M_0Ed", "{M} + {N_Ed} · {e_i}", first_order, "kNm", when=~straight)
        end_ratio = np.where(straight & (larger > 0), (smaller + added) / np.maximum(larger + added, 1e-9), 1.0)
        limit = second_order.slenderness_limit(sheet, materials, ratios, moment_ratio=np.clip(end_ratio, -1, 1))
        slender = ratios.slenderness > limit
        if not amplified:
            return Moments(first_order, here + added, here, slender, np.ones_like(slender))

        bowed = slender & (first_order >= 0)
        method, stable = sheet.only_when(bowed), np.ones_like(slender)
        if self._group.kind.method == "nominal_stiffness":
            load = second_order.nominal_buckling_load(method, materials, strut, ratios)
            factor, stable = (
                second_order.moment_magnifier(method, materials, n=strut.n, buckling_load=load),
                ~bowed | (load > strut.n),
            )
            total, plain = first_order * factor, bowing * factor
            method.step("M_II", "{M_0Ed} · {k_II}", total, "kNm", when=stable)
            method.given("M_II", total, "kNm", when=~stable)
        else:
            second = second_order.nominal_curvature_moment(method, materials, strut, ratios)
            total, plain = method.step("M_II", "{M_0Ed} + {M_2}", first_order + second, "kNm"), bowing + second
        design = np.maximum(np.where(bowed, total, -np.inf), here + added)
        return Moments(
            first_order, design, np.maximum(np.where(bowed & (bowing > 0), plain, -np.inf), here), slender, stable
        )

    def _strut(self, at: Picker) -> Strut:
        group, view = self._group, at(self._group.view)
        return Strut(
            n=at(self._forces.n),
            length=at(self._length),
            depth=at(group.depth),
            concrete_area=at(group.concrete_area),
            concrete_inertia=at(self._inertia),
            steel_area=group.views.steel_area[view],
            steel_inertia=group.views.steel_moments[5][view],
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
            group.materials, length=self._length, real_length=group.by_station(group.batch.span_length)
        )

    @cached_property
    def _lasting_share(self) -> Floats:
        """5.8.4(3): the ratio of the greatest first-order moments in each plane."""

        def greatest(forces: SectionForces) -> Floats:
            moment = (np.abs(forces.m) + np.maximum(forces.n, 0) * np.maximum(self._imperfection, 1e-3)).max(
                axis=3, keepdims=True
            )
            return np.asarray(np.maximum(moment, 1e-9))

        share = np.minimum(greatest(self._lasting).max(axis=2, keepdims=True) / greatest(self._forces), 1)
        # Forces from elsewhere may come without their quasi-permanent part.
        return np.where(self._forces.foreign & ~self._lasting.foreign, 1.0, share)

    @cached_property
    def _end_moments(self) -> tuple[Mask, Floats, Floats]:
        """Whether the end moments of a station's element tell its bowing, (5.32); and those moments.

        They do where it is braced, carries no load across it, and is the whole of the length that buckles. A piece of
        such a length extends its own diagram to the ends.
        """
        group, m = self._group, self._forces.m
        first, last = _run_ends(group.batch.element)
        start, end = (group.by_station(np.take_along_axis(group.batch.x, index, axis=1)) for index in (first, last))
        at_first, at_last = (np.take_along_axis(m, index[:, None, None], axis=3) for index in (first, last))
        line = at_first + (at_last - at_first) * (self._forces.x - start) / (end - start)
        unloaded = np.abs(m - line).max(axis=3, keepdims=True) <= _STRAIGHT * np.maximum(m, m[:, OPPOSITE]).max(
            axis=3, keepdims=True
        )
        whole = end - start >= _WHOLE * self._length
        if group.kind.role == "column" and (~whole & ~self._sways).any():
            straight, ends = straight_spans(group.effects, group.batch)
            foot, head = map(group.by_station, ends)
            superposed = ~np.isnan(self._forces.source.factors[:, None, :, :1]) & ~self._forces.seismic
            pieced = ~whole & group.by_station(straight) & superposed & (head - foot >= _WHOLE * self._length)
            slope = (at_last - at_first) / (end - start) * pieced
            at_first, at_last = at_first + slope * (foot - start), at_last + slope * (head - end)
            whole = whole | pieced
        return unloaded & ~self._sways & whole, at_first, at_last


def _run_ends(labels: Ints) -> tuple[Ints, Ints]:
    """For each column of each row, the first and the last column of its run of equal labels."""
    column, count = np.arange(labels.shape[1]), labels.shape[1]
    starts, ends = np.diff(labels, axis=1, prepend=-1) != 0, np.diff(labels, axis=1, append=-1) != 0
    last = np.minimum.accumulate(np.where(ends, column, count)[:, ::-1], axis=1)[:, ::-1]
    return np.maximum.accumulate(starts * column, axis=1), last
