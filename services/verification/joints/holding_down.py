"""Screws that hold a member on its seat, against uplift and sliding."""

import math
from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from services.brief.fasteners import Screws
from services.codes.timber_grades import TimberGrade
from services.model.arrays import Values
from services.model.checks import Verdicts
from services.model.worksheet import Worksheet
from services.timber import johansen
from services.timber import screws as rules
from services.timber.fasteners import bending_diameter, embedment_strength, yield_moment
from services.timber.groups import effective_in_row
from services.timber.strength import design_value
from services.verification.joints import topics
from services.verification.joints.carpentry import resting_normal, screw_penetration
from services.verification.joints.detail import Detail, JoinedTimber
from services.verification.joints.fastener_rules import least_size
from services.verification.joints.forces import JointForces

_SQUARE_DEG = 90.0


@dataclass(frozen=True, kw_only=True)
class _Grip:
    """The part of a screw that lies in one timber."""

    grade: TimberGrade
    length: float
    thread: float
    angle_deg: float  # to the grain

    def withdrawal(self, sheet: Worksheet, screws: Screws) -> float:
        return rules.withdrawal(sheet, screws, thread=self.thread, rho_k=self.grade.rho_k, angle_deg=self.angle_deg)


def holding_screws(
    screws: Screws, own: JoinedTimber, base: TimberGrade, detail: Detail, load: JointForces
) -> Iterator[Verdicts]:
    upper, lower = _grips(screws, own, base, detail)
    pressing = load.towards(resting_normal(detail, own))
    shared = Worksheet()
    uplift = shared.given("F_ax,Ed", np.maximum(-pressing, 0), "kN")
    n_ef = rules.effective_number(shared, screws)

    steel = shared.branch()
    core = rules.steel_capacity(steel, core=screws.core_mm, f_u=screws.f_u_MPa, gamma_m2=detail.code.gamma_m2)
    weakest: Values = steel.step("R_d", "{n_ef} · {F_t,Rd}", n_ef * core, "kN")
    yield steel.govern(topics.SCREW_STEEL, demand=uplift, resistance=weakest, cases=load)

    k_mod, gamma_m = shared.given("k_mod", load.k_mod), shared.given("γ_M", detail.code.gamma_m_connection)
    point, head = shared.branch(), shared.branch()
    for topic, sheet, (symbol, capacity) in (
        (topics.SCREW_WITHDRAWAL_BY_RULE[screws.rule], point, ("F_ax,Rk", lower.withdrawal(point, screws))),
        (topics.SCREW_HEAD_BY_RULE[screws.rule], head, _head_side(head, screws, upper)),
    ):
        single = design_value(sheet, symbol, capacity, k_mod=k_mod, gamma_m=gamma_m, unit="kN")
        resistance = sheet.step("R_d", f"{{n_ef}} · {{{symbol[:-1]}d}}", n_ef * single, "kN")
        weakest = np.minimum(weakest, resistance)
        needed = uplift > 0 if math.isnan(capacity) else True  # a missing declared value matters only under uplift
        yield sheet.govern(topic, demand=uplift, resistance=resistance, cases=load, where=needed)

    sheet = shared.branch()
    sheet.given("R_ax,d", weakest, "kN")
    sliding = sheet.given("F_v,Ed", np.sqrt(np.maximum((load.force**2).sum(axis=0) - pressing**2, 0)), "kN")
    lateral = _lateral_capacity(sheet, screws, (upper, lower), k_mod=k_mod, gamma_m=gamma_m)
    total = np.where(uplift > 0, uplift / weakest, 0.0) ** 2 + (sliding / lateral) ** 2
    sheet.step("η", "({F_ax,Ed} / {R_ax,d})² + ({F_v,Ed} / {R_v,d})²", total)
    yield sheet.govern(topics.SCREW_COMBINED, demand=total, cases=load)
    yield from _detailing(screws, own, lower, len(load.x))


def _grips(screws: Screws, own: JoinedTimber, base: TimberGrade, detail: Detail) -> tuple[_Grip, _Grip]:
    """In the selected member and under it. Unless the brief slants them, the screws are square to the seat."""
    penetration, normal = screw_penetration(screws, own, detail.spec.notch), resting_normal(detail, own)
    lower_angle = screws.angle_deg
    if detail.other and screws.angle_deg == _SQUARE_DEG:
        lower_angle = math.degrees(detail.other.angle_to_grain(normal))
    upper = _Grip(
        grade=own.grade,
        length=screws.length_mm - penetration,
        thread=screws.thread_mm - penetration,
        angle_deg=min(math.degrees(own.angle_to_grain(normal)), screws.angle_deg),
    )
    lower = _Grip(grade=base, length=penetration, thread=min(screws.thread_mm, penetration), angle_deg=lower_angle)
    return upper, lower


def _head_side(sheet: Worksheet, screws: Screws, upper: _Grip) -> tuple[str, float]:
    """The symbol and capacity of the head, or of the thread in the upper timber where that holds more."""
    long_enough = upper.thread >= rules.LEAST_PENETRATION * screws.diameter_mm
    if long_enough and round(upper.angle_deg) >= rules.LEAST_ANGLE_DEG[screws.rule]:
        by_head = rules.pull_through(Worksheet(), screws, rho_k=upper.grade.rho_k)
        if math.isnan(by_head) or upper.withdrawal(Worksheet(), screws) > by_head:
            return "F_ax,Rk", upper.withdrawal(sheet, screws)
    return "F_h,Rk", rules.pull_through(sheet, screws, rho_k=upper.grade.rho_k)


def _lateral_capacity(
    sheet: Worksheet, screws: Screws, grips: tuple[_Grip, _Grip], *, k_mod: Values, gamma_m: float
) -> Values:
    """In any direction, so across both grains and along one row. The axial capacity is in use: no rope effect."""
    d = bending_diameter("screw", screws)
    pin = johansen.Pin(d, yield_moment(sheet, d=d, f_u=screws.f_u_MPa))
    pieces = []
    for piece, grip in enumerate(grips, start=1):
        f_h = embedment_strength(sheet, piece, "screw", screws, grip.grade, math.pi / 2)
        pieces.append(johansen.Embedment(f_h, sheet.given(f"t_{piece}", grip.length, "mm")))
    capacity = johansen.timber_single_shear(sheet, pin, *pieces).f_v_rk
    single = design_value(sheet, "F_v,Rk", capacity, k_mod=k_mod, gamma_m=gamma_m, unit="kN")
    n_ef = effective_in_row("screw", n=screws.count, a_1=screws.spacing_mm or 0.0, d=screws.diameter_mm)
    return sheet.step("R_v,d", "{n_v,ef} · {F_v,Rd}", sheet.given("n_v,ef", n_ef) * single, "kN")


def _detailing(screws: Screws, own: JoinedTimber, lower: _Grip, rows: int) -> Iterator[Verdicts]:
    d = screws.diameter_mm
    yield least_size(topics.EDGE, "a_2,CG", screws.edge_mm or own.b / 2, times=rules.LEAST_EDGE, d=d, rows=rows)
    yield least_size(topics.PENETRATION, "l_ef", lower.thread, times=rules.LEAST_PENETRATION, d=d, rows=rows)
    if screws.count > 1 and screws.spacing_mm:
        yield least_size(topics.SPACING, "a_1", screws.spacing_mm, times=rules.LEAST_SPACING, d=d, rows=rows)
    if (angle := float(round(lower.angle_deg))) < _SQUARE_DEG:
        sheet = Worksheet()
        least = sheet.given("α_min", rules.LEAST_ANGLE_DEG[screws.rule], "°")
        yield sheet.govern(topics.SCREW_ANGLE, demand=np.full(rows, least), resistance=sheet.given("α", angle, "°"))
