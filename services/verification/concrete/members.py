"""Runs the checks of concrete members, on batches of members that are alike."""

from collections.abc import Iterator, Sequence
from functools import partial

import numpy as np

from services.analysis.forces import Forces
from services.codes.concrete_exposure import crack_limits
from services.concrete.section import SAGGING
from services.model.grouping import grouped_by
from services.model.loads import LimitState
from services.verification.concrete import beam_rules, beam_supports, column_rules, common_rules
from services.verification.concrete.axes import HOGS, SAGS
from services.verification.concrete.bar_ends import check_bar_ends
from services.verification.concrete.bending import Bending, MomentResistance, check_axial, check_bending
from services.verification.concrete.biaxial import check_biaxial
from services.verification.concrete.cage import OUTWARD, Cage
from services.verification.concrete.cracks import CrackControl
from services.verification.concrete.curtailment import check_curtailment
from services.verification.concrete.deflection import SpanDeflections
from services.verification.concrete.directions import design_forces
from services.verification.concrete.figures import Figures
from services.verification.concrete.group import MemberGroup
from services.verification.concrete.plans import MemberKind, Plan, plans_of
from services.verification.concrete.scope import note_scope
from services.verification.concrete.section_forces import SectionForces
from services.verification.concrete.service import ServiceSections, check_stresses
from services.verification.concrete.shear import ShearedWebs, check_shear
from services.verification.concrete.slenderness import Slenderness
from services.verification.concrete.span_to_depth import check_span_to_depth
from services.verification.concrete.stirrups import stirrup_breaks
from services.verification.concrete.supports import Supports
from services.verification.concrete.sway import SwayMoments
from services.verification.concrete.torsion import check_torsion
from services.verification.concrete.unreinforced import report_required_steel
from services.verification.context import Context, Findings

_STEPS_PER_SPAN, _STEPS_PER_CURTAILED_SPAN = 8, 32
_NEAR_END = 1.0  # mm: the station at a member's end serves for a break this near
_NON_DISSIPATIVE_Q = 1.5


def verify_concrete(context: Context, members: Sequence[int]) -> dict[int, Findings]:
    deflections, sway = SpanDeflections(context), SwayMoments(context)
    checked = [(group, _check_group(context, group, deflections, sway)) for group in _groups(context, members)]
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


def _groups(context: Context, members: Sequence[int]) -> Iterator[MemberGroup]:
    supports = Supports(context)
    for kind, alike in grouped_by(plans_of(context, members, supports), lambda plan: plan.kind).items():
        plans, breaks = {plan.index: plan for plan in alike}, _breaks(alike) if kind.varies else None
        for batch in context.effects.batches(plans, divisions=_divisions(kind), extra=breaks):
            in_batch = [plans[index] for index in batch.members.tolist()]
            yield MemberGroup(in_batch, batch, supports.at_stations(batch), context)


def _divisions(kind: MemberKind) -> int | None:
    if kind.curtailed:
        return kind.spans * _STEPS_PER_CURTAILED_SPAN
    return kind.spans * _STEPS_PER_SPAN if kind.spans > 1 else None


def _breaks(plans: Sequence[Plan]) -> dict[int, list[float]]:
    """Where the resistance jumps or bends: at the ends of bars and zones, and one shift away from a bar's end."""
    breaks = [
        stirrup_breaks(plan.reinforcement.stirrups) + [x for zone in plan.web_zones for x in (zone.start, zone.end)]
        for plan in plans
    ]
    if plans[0].kind.curtailed:
        cage, outward = Cage(plans), OUTWARD[:, None, None]
        shift = np.where(cage.sections.in_tension_half(SAGGING), cage.shift[:, SAGS], cage.shift[:, HOGS])
        ends = outward * np.array([cage.extent, cage.extent - shift * (cage.overlap == 0)])
        ends = np.where(cage.real & ~cage.in_support, ends, np.inf)
        for row, positions in enumerate(breaks):
            positions += np.unique(ends[..., row]).tolist()
    return {
        plan.index: [x for x in positions if _NEAR_END < x < plan.member.length - _NEAR_END]
        for plan, positions in zip(plans, breaks, strict=True)
    }


def _check_group(
    context: Context, group: MemberGroup, deflections: SpanDeflections, sway: SwayMoments
) -> Figures | None:
    ultimate = sway.added_to(group, design_forces(group, LimitState.ULTIMATE))
    at_peaks = _at_peaks(group, ultimate)
    if not group.kind.reinforced:
        report_required_steel(group, at_peaks)
        return None
    note_scope(group, at_peaks)
    quasi_permanent = design_forces(group, LimitState.QUASI_PERMANENT)
    lasting = _at_peaks(group, quasi_permanent)
    resistance = MomentResistance(group.views, group.materials.laws)
    elastic = group.code.elastic_in_earthquake and not _is_dissipative(context)
    figures = _check_ultimate(
        peak=Bending(group, at_peaks, resistance, elastic_earthquake=elastic),
        along=Bending(group, group.section_forces(ultimate), resistance, elastic_earthquake=elastic),
        lasting=lasting,
    )
    _check_service(group, lasting)
    if group.kind.role != "column":
        deflections.observe(group, group.section_forces(quasi_permanent))
        if group.kind.span_to_depth:
            check_span_to_depth(group, at_peaks)
    return figures


def _check_ultimate(*, peak: Bending, along: Bending, lasting: SectionForces) -> Figures:
    """`peak` has stations moved onto the peaks of the moments; `along` has them where the batch put them."""
    group = peak.group
    worst = check_bending(peak)
    check_axial(along)
    slenderness = Slenderness(peak, lasting)
    bowing = slenderness.check()
    check_biaxial(peak, slenderness)
    developed = check_curtailment(peak) if group.kind.curtailed else None
    webs = ShearedWebs(group, along.forces)
    shear_resistance = check_shear(webs)
    twisted = check_torsion(webs, peak)

    common_rules.check_cover(group)
    common_rules.check_bar_spacing(group)
    if group.kind.role == "column":
        fixity = np.zeros_like(group.x)
        column_rules.check_column_steel(group, along.forces)
        column_rules.check_ties(group)
    else:
        fixity = beam_supports.fixity_moment(group, along.forces)
        beam_supports.check_fixity(peak, fixity)
        beam_supports.BottomTie(group, along.forces).check()
        beam_rules.check_beam_steel(group, peak.forces)
        beam_rules.check_stirrups(peak, twisted)
    if group.kind.role == "rib":
        beam_rules.check_rib_geometry(group)
    if group.kind.curtailed:
        check_bar_ends(along, second_order=slenderness.added_along(), fixity=fixity * (group.kind.role == "rib"))
    return Figures(peak, worst, bowing, developed=developed, shear=shear_resistance, shear_force=webs.force)


def _check_service(group: MemberGroup, lasting: SectionForces) -> None:
    sections, limits = ServiceSections(group), crack_limits(group.kind.exposure, group.code)
    characteristic = sections.under(_at_peaks(group, design_forces(group, LimitState.CHARACTERISTIC)))
    quasi_permanent = sections.under(lasting)
    check_stresses(sections, characteristic, quasi_permanent)
    cracks = CrackControl(sections, characteristic)
    if limits.frequent:
        cracks.check_width(sections.under(_at_peaks(group, design_forces(group, LimitState.FREQUENT))), limits.frequent)
    cracks.check_width(quasi_permanent, limits.quasi_permanent)
    cracks.check_least_steel()


def _at_peaks(group: MemberGroup, forces: Forces) -> SectionForces:
    b, h = group.size
    return group.section_forces(forces.with_true_peaks(group.batch, 1 / h, 1 / b))


def _is_dissipative(context: Context) -> bool:
    seismic = context.brief.site.seismic if context.brief.site else None
    return seismic is not None and (seismic.q > _NON_DISSIPATIVE_Q if seismic.q else seismic.ductility != "none")
