"""Screws that hold a member on its seat, against uplift and sliding."""

import math
from collections.abc import Iterator

import numpy as np

from services.brief.fasteners import Screws
from services.codes.timber_grades import TimberGrade
from services.model.arrays import Mask, Values
from services.model.checks import Topic, Verdicts, Worksheet
from services.model.text import Text
from services.timber import johansen
from services.timber import screws as rules
from services.timber.fasteners import bending_diameter, embedment, yield_moment
from services.timber.groups import effective_in_row
from services.timber.strength import design_value
from services.verification.joints.carpentry import resting_normal, screw_penetration
from services.verification.joints.detail import Detail, Part
from services.verification.joints.fastener_rules import EDGE, PENETRATION, SPACING
from services.verification.joints.loading import Loading, least_size

_CLAUSES = {"en1995": "EN 1995-1-1 8.7.2", "en1995_2004": "EN 1995-1-1:2004 8.7.2", "din1052": "DIN 1052 12.8.2"}
STEEL = Topic("connection.screw_steel", Text("Screws in tension: steel"), "EN 1993-1-8 Tab. 3.4", "kN")
COMBINED = Topic("connection.screw_combined", Text("Screws in shear and tension"), "EN 1995-1-1 8.7.1, 8.7.3")


def withdrawal_topic(screws: Screws) -> Topic:
    return Topic("connection.screw_withdrawal", Text("Screws in tension: withdrawal"), _CLAUSES[screws.rule], "kN")


def _head_topic(screws: Screws) -> Topic:
    return Topic("connection.screw_head", Text("Screws in tension: head pull-through"), _CLAUSES[screws.rule], "kN")


def holding_screws(screws: Screws, own: Part, base: TimberGrade, detail: Detail, load: Loading) -> Iterator[Verdicts]:
    penetration = screw_penetration(screws, own, detail.spec.notch)
    pressing = load.towards(resting_normal(detail, own))
    shared = Worksheet()
    uplift = shared.given("F_ax,Ed", np.maximum(-pressing, 0), "kN")
    n_ef = rules.effective_number(shared, screws)
    steel = shared.branch()
    k_mod, gamma_m = shared.given("k_mod", load.k_mod), shared.given("γ_M", detail.code.gamma_m_connection)

    thread, head = shared.branch(), shared.branch()
    gripping = rules.withdrawal(thread, screws, thread=min(screws.thread_mm, penetration), rho_k=base.rho_k)
    head_symbol, holding = _head_side(head, screws, own, screws.thread_mm - penetration)
    core = rules.steel_capacity(steel, core=screws.core_mm, f_u=screws.f_u_MPa, gamma_m2=detail.code.gamma_m2)
    weakest: Values = steel.step("R_d", "{n_ef} · {F_t,Rd}", n_ef * core, "kN")
    yield steel.govern(STEEL, demand=uplift, resistance=weakest, cases=load)
    for topic, sheet, symbol, capacity in (
        (withdrawal_topic(screws), thread, "F_ax,Rk", gripping),
        (_head_topic(screws), head, head_symbol, holding),
    ):
        single = design_value(sheet, symbol, capacity, k_mod=k_mod, gamma_m=gamma_m, unit="kN")
        resistance = sheet.step("R_d", f"{{n_ef}} · {{{symbol[:-1]}d}}", n_ef * single, "kN")
        weakest = np.minimum(weakest, resistance)
        # A missing declared value matters only where something lifts.
        yield sheet.govern(topic, demand=uplift, resistance=resistance, cases=load, where=_needed(uplift, capacity))

    sheet = shared.branch()
    sheet.given("R_ax,d", weakest, "kN")
    sliding = sheet.given("F_v,Ed", np.sqrt(np.maximum((load.force**2).sum(axis=0) - pressing**2, 0)), "kN")
    lateral = _lateral_capacity(sheet, screws, (own.grade, base), penetration, k_mod=k_mod, gamma_m=gamma_m)
    total = np.where(uplift > 0, uplift / weakest, 0.0) ** 2 + (sliding / lateral) ** 2
    sheet.step("η", "({F_ax,Ed} / {R_ax,d})² + ({F_v,Ed} / {R_v,d})²", total)
    yield sheet.govern(COMBINED, demand=total, cases=load)
    yield from _distances(screws, own, penetration, len(load.x))


def _needed(uplift: Values, capacity: float) -> Mask | bool:
    return np.greater(uplift, 0) if math.isnan(capacity) else True


def _head_side(sheet: Worksheet, screws: Screws, own: Part, thread: float) -> tuple[str, float]:
    """The head, or the thread in the upper timber where that holds more."""
    if thread >= rules.LEAST_PENETRATION * screws.diameter_mm:
        by_head = rules.pull_through(Worksheet(), screws, rho_k=own.grade.rho_k)
        by_thread = rules.withdrawal(Worksheet(), screws, thread=thread, rho_k=own.grade.rho_k)
        if math.isnan(by_head) or by_thread > by_head:
            return "F_ax,Rk", rules.withdrawal(sheet, screws, thread=thread, rho_k=own.grade.rho_k)
    return "F_h,Rk", rules.pull_through(sheet, screws, rho_k=own.grade.rho_k)


def _lateral_capacity(
    sheet: Worksheet,
    screws: Screws,
    grades: tuple[TimberGrade, TimberGrade],
    penetration: float,
    *,
    k_mod: Values,
    gamma_m: float,
) -> Values:
    """In any direction, so across both grains and along one row. The axial capacity is in use: no rope effect."""
    d = bending_diameter("screw", screws)
    pin = johansen.Pin(d, yield_moment(sheet, d=d, f_u=screws.f_u_MPa))
    lengths = (screws.length_mm - penetration, penetration)
    pieces = [
        johansen.Piece(embedment(sheet, piece, "screw", screws, grade, math.pi / 2), sheet.given(f"t_{piece}", t, "mm"))
        for piece, (grade, t) in enumerate(zip(grades, lengths, strict=True), start=1)
    ]
    capacity = johansen.timber_single_shear(sheet, pin, *pieces).f_v_rk
    single = design_value(sheet, "F_v,Rk", capacity, k_mod=k_mod, gamma_m=gamma_m, unit="kN")
    n_ef = effective_in_row("screw", n=screws.count, a_1=screws.spacing_mm or 0.0, d=screws.diameter_mm)
    return sheet.step("R_v,d", "{n_v,ef} · {F_v,Rd}", sheet.given("n_v,ef", n_ef) * single, "kN")


def _distances(screws: Screws, own: Part, penetration: float, rows: int) -> Iterator[Verdicts]:
    d = screws.diameter_mm
    yield least_size(EDGE, "a_2,CG", screws.edge_mm or own.b / 2, times=rules.LEAST_EDGE, d=d, rows=rows)
    thread = min(screws.thread_mm, penetration)
    yield least_size(PENETRATION, "l_ef", thread, times=rules.LEAST_PENETRATION, d=d, rows=rows)
    if screws.count > 1 and screws.spacing_mm:
        yield least_size(SPACING, "a_1", screws.spacing_mm, times=rules.LEAST_SPACING, d=d, rows=rows)
