"""Runs the checks of concrete members, on batches of members that are alike."""

from collections.abc import Iterator, Sequence
from functools import partial
from itertools import product

import numpy as np

from services.analysis.forces import Forces
from services.codes.concrete_exposure import crack_limits
from services.concrete.section import SENSES
from services.model.arrays import Floats
from services.model.loads import LimitState
from services.verification.concrete import beam_rules, beam_supports, column_rules, rules
from services.verification.concrete.bar_ends import BarEnds
from services.verification.concrete.bending import (
    Bending,
    MomentResistance,
    check_axial,
    check_bending,
    check_curtailment,
)
from services.verification.concrete.biaxial import check_biaxial
from services.verification.concrete.cage import OUTWARD, Cage
from services.verification.concrete.deflection import SpanDeflections
from services.verification.concrete.figures import Figures
from services.verification.concrete.group import MemberGroup, SectionForces
from services.verification.concrete.plans import MemberKind, Plan, plans_of
from services.verification.concrete.scope import note_scope
from services.verification.concrete.service import ServiceChecks
from services.verification.concrete.shear import ShearChecks
from services.verification.concrete.slenderness import Slenderness
from services.verification.concrete.span_to_depth import check_span_to_depth
from services.verification.concrete.supports import Supports
from services.verification.concrete.sway import SwayMoments
from services.verification.concrete.unreinforced import report_required_steel
from services.verification.context import Context, Findings

_FEW_MEMBERS = 500  # up to here, every station gets its own worst combinations
_STEPS_PER_SPAN = 32  # where bars are curtailed
_NON_DISSIPATIVE_Q = 1.5

# Directions in force space (N, V_y, V_z, T, M_y, M_z) in which the checks get worse, for a section of unit size.
_COLUMN_DIRECTIONS = np.array(
    [(n / 6, 0, 0, 0, y, z) for n, y, z in product((1, -1), repeat=3)]
    + [(0.4 * n, 0, 0, 0, y * m, (1 - y) * m) for n, m, y in product((1, -1), (1, -1), (0, 1))]
)
_BEAM_DIRECTIONS = np.array(
    [(0.4, 0, 0, 0, y, z) for y, z in product((1, -1), repeat=2)]
    + [(0, 0, v, 2 * t, 0, 0) for v, t in product((1, -1), repeat=2)]
)


def verify_concrete(context: Context, members: list[int]) -> dict[int, Findings]:
    deflections, sway = SpanDeflections(context), SwayMoments(context)
    checked = [(group, _run(context, group, deflections, sway)) for group in _groups(context, members)]
    deflections.check()
    return {
        plan.index: Findings(
            checks=tuple(group.checks[row]),
            reinforcement=plan.reinforcement if group.kind.reinforced else None,
            figures=partial(figures.of, row) if figures else tuple,
        )
        for group, figures in checked
        for row, plan in enumerate(group.plans)
    }


def _groups(context: Context, members: list[int]) -> Iterator[MemberGroup]:
    supports, by_kind = Supports(context), dict[MemberKind, dict[int, Plan]]()
    for plan in plans_of(context, members, supports):
        by_kind.setdefault(plan.kind, {})[plan.index] = plan
    for kind, plans in by_kind.items():
        varies = kind.curtailed or kind.zoned
        divisions = (
            kind.spans * (_STEPS_PER_SPAN if kind.curtailed else 8) if kind.curtailed or kind.spans > 1 else None
        )
        for batch in context.effects.batches(
            plans, divisions=divisions, extra=_breaks([*plans.values()]) if varies else None
        ):
            yield MemberGroup(
                [plans[index] for index in batch.members.tolist()], batch, supports.at_stations(batch), context
            )


def _breaks(plans: Sequence[Plan]) -> dict[int, list[float]]:
    """Where the resistance jumps or bends: at the ends of bars and zones, and one shift away from a bar's end."""
    breaks = {
        plan.index: [x for zone in plan.reinforcement.stirrups for x in (zone.start, zone.end)]
        + [x for zone in plan.web_zones for x in zone[:2]]
        for plan in plans
    }
    if plans[0].kind.curtailed:
        cage = Cage(plans)
        ends, inward = cage.extent * OUTWARD[:, None, None], -OUTWARD[:, None, None]
        shift = np.where(cage.sections.in_tension_half(SENSES[0]), cage.shift[:, 0], cage.shift[:, 1])
        places = np.where(cage.real & ~cage.in_support, [ends, ends + inward * shift * (cage.overlap == 0)], np.inf)
        for row, plan in enumerate(plans):
            breaks[plan.index] += np.unique(places[..., row]).tolist()
    return {plan.index: [x for x in breaks[plan.index] if 1 < x < plan.member.length - 1] for plan in plans}


def _run(context: Context, group: MemberGroup, deflections: SpanDeflections, sway: SwayMoments) -> Figures | None:
    at_stations = sway.added_to(group, _forces(context, group, LimitState.ULTIMATE))
    forces, at_peaks = SectionForces(group, at_stations), _at_peaks(group, at_stations)
    if not group.kind.reinforced:
        report_required_steel(
            group, at_peaks, lambda: SectionForces(group, _forces(context, group, LimitState.QUASI_PERMANENT))
        )
        return None
    note_scope(group, forces)
    quasi_permanent = _forces(context, group, LimitState.QUASI_PERMANENT)
    lasting = _at_peaks(group, quasi_permanent)
    resistance = MomentResistance(group.views, group.materials.laws)
    elastic = group.code.elastic_in_earthquake and not _is_dissipative(context)
    peak, along = (Bending(group, each, resistance, elastic_earthquake=elastic) for each in (at_peaks, forces))
    figures = _check_ultimate(group, peak, along, lasting)

    has_frequent = crack_limits(group.kind.exposure, group.code)[0] is not None
    frequent = _at_peaks(group, _forces(context, group, LimitState.FREQUENT)) if has_frequent else None
    ServiceChecks(group, _at_peaks(group, _forces(context, group, LimitState.CHARACTERISTIC))).check(frequent, lasting)
    if group.kind.role != "column":
        deflections.observe(group, SectionForces(group, quasi_permanent))
        if group.kind.span_to_depth:
            check_span_to_depth(group, at_peaks)
    return figures


def _check_ultimate(group: MemberGroup, peak: Bending, along: Bending, lasting: SectionForces) -> Figures:
    """`peak` has stations moved onto the peaks of the moments; `along` has them where the batch put them."""
    worst = check_bending(peak)
    check_axial(along)
    slenderness = Slenderness(peak, lasting)
    bowing = slenderness.check()
    check_biaxial(peak, slenderness)
    developed = check_curtailment(peak) if group.kind.curtailed else None
    shear = ShearChecks(group, along.forces)
    shear_resistance, twisted = shear.check(), shear.check_torsion(peak)

    rules.check_cover(group)
    rules.check_bar_spacing(group)
    if group.kind.role == "column":
        fixity = np.zeros_like(group.x)
        column_rules.check_column_steel(group, along.forces)
        column_rules.check_ties(group)
    else:
        fixity = beam_supports.fixity_moment(group, along.forces)
        beam_supports.check_fixity(peak, fixity)
        beam_supports.BottomTie(group, along.forces).check()
        beam_rules.check_beam_steel(group, beam_rules.stretched_faces(peak))
        beam_rules.check_stirrups(peak, twisted)
    if group.kind.role == "rib":
        beam_rules.check_rib_geometry(group)
    if group.kind.curtailed:
        BarEnds(along, fixity=fixity * (group.kind.role == "rib")).check()
    return Figures(peak, worst, bowing, developed=developed, shear=shear_resistance, shear_force=shear.force)


def _forces(context: Context, group: MemberGroup, state: LimitState) -> Forces:
    few, varies = len(context.frame.members) <= _FEW_MEMBERS, group.kind.curtailed or group.kind.zoned
    directions = _directions(group) if state is LimitState.ULTIMATE and (few or not varies) else None
    return context.effects.forces(group.batch, state, directions=directions, every_station=few or varies)


def _directions(group: MemberGroup) -> Floats:
    b, h = _sizes(group)
    weights = np.array([np.ones_like(b), np.ones_like(b), np.ones_like(b), 1 / np.minimum(b, h), 1 / h, 1 / b]).T
    return np.asarray(weights[:, None] * (_COLUMN_DIRECTIONS if group.kind.role == "column" else _BEAM_DIRECTIONS))


def _at_peaks(group: MemberGroup, forces: Forces) -> SectionForces:
    b, h = _sizes(group)
    return SectionForces(group, forces.with_true_peaks(group.batch, 1 / h, 1 / b))


def _sizes(group: MemberGroup) -> Floats:
    return np.array([(plan.section.b, plan.section.h) for plan in group.plans]).T


def _is_dissipative(context: Context) -> bool:
    seismic = context.brief.site.seismic if context.brief.site else None
    return seismic is not None and (seismic.q > _NON_DISSIPATIVE_Q if seismic.q else seismic.ductility != "none")
