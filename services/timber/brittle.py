"""How the timber fails around a group of fasteners: splitting, shear, block shear and the net section."""

from typing import NamedTuple

import numpy as np

from services.codes.timber_grades import TimberGrade
from services.model.arrays import Floats, Values
from services.model.worksheet import Worksheet
from services.timber.groups import rows_along_grain


class Holes(NamedTuple):
    """What the holes of one cross-section take out of each mm of its width."""

    depth: float
    inertia: float


def splitting_capacity(sheet: Worksheet, *, b: float, h: float, h_e: float) -> float:
    """F_90,Rk, EN 1995-1-1 (8.4). `h_e` runs from the loaded edge to the farthest fastener."""
    sheet.given("b", b, "mm")
    sheet.given("h", h, "mm")
    sheet.given("h_e", h_e, "mm")
    capacity = 14 * b * float(np.sqrt(h_e / (1 - h_e / h)))
    return sheet.step("F_90,Rk", "14 · {b} · √({h_e} / (1 − {h_e} / {h}))", capacity, "kN")


def block_perimeter(points: Floats, *, d: float, end: float) -> tuple[float, float]:
    """L_net,t and L_net,v of (A.5) and (A.4), for a block that leaves through the end at `end` mm along the grain."""
    rows = rows_along_grain(points, d)
    across = float(np.ptp(points[:, 1])) - (len(rows) - 1) * d
    along = sum(end - float(row[0]) - (len(row) - 0.5) * d for row in (rows[0], rows[-1]))
    return max(across, 0.0), along


def block_shear_capacity(
    sheet: Worksheet, grade: TimberGrade, *, across: float, along: float, t: float, t_ef: float
) -> float:
    """F_bs,Rk, EN 1995-1-1 (A.1) to (A.3). Where the fasteners mobilise less than the thickness, a plug pulls out."""
    sheet.given("L_net,t", across, "mm")
    sheet.given("L_net,v", along, "mm")
    sheet.given("t_1", t, "mm")
    in_tension = sheet.step("A_net,t", "{L_net,t} · {t_1}", across * t, "mm²")
    if np.isfinite(t_ef):
        sheet.given("t_ef", t_ef, "mm")
        in_shear = along / 2 * (across + 2 * t_ef)
        sheet.step("A_net,v", "{L_net,v} / 2 · ({L_net,t} + 2 · {t_ef})", in_shear, "mm²")
    else:
        in_shear = sheet.step("A_net,v", "{L_net,v} · {t_1}", along * t, "mm²")
    sheet.given("f_t,0,k", grade.f_t_0_k, "MPa")
    sheet.given("f_v,k", grade.f_v_k, "MPa")
    capacity = max(1.5 * in_tension * grade.f_t_0_k, 0.7 * in_shear * grade.f_v_k)
    return sheet.step("F_bs,Rk", "max(1.5 · {A_net,t} · {f_t,0,k}; 0.7 · {A_net,v} · {f_v,k})", capacity, "kN")


def holes_in_section(points: Floats, *, d: float, reach: float) -> Holes:
    """The most that one section loses. Holes within `reach` of it along the grain count as in it, 5.2(4)."""
    depth = inertia = 0.0
    for last in np.unique(points[:, 0].round(6)):
        behind = last - points[:, 0]
        levels = np.sort(points[(behind > -1e-6) & (behind < 2 * reach - 1e-6), 1])
        upper = levels + d / 2
        lower = np.maximum(levels - d / 2, np.concatenate([[-np.inf], upper[:-1]]))  # overlaps count once
        depth = max(depth, float((upper - lower).sum()))
        inertia = max(inertia, float((upper**3 - lower**3).sum() / 3))
    return Holes(depth, inertia)


def zone_shear(
    sheet: Worksheet, *, across: Values, moment: Values, lever: float, outward: int, member_shear: Values = np.inf
) -> Values:
    """The greatest shear in a member where a group puts a force across it, and a moment into it.

    Halfway through the group the member carries what the fasteners on its free side bring. Relief of the moment's
    part by the force is not counted. `outward` is the sign of the free side, or 0 where the member runs on.
    There the force parts to both sides, 8.1.4(2), and neither gets more than `member_shear`, its greatest anywhere.
    """
    force = sheet.given("F_90,d", np.abs(across), "kN")
    beside, symbol = force, "{F_90,d}"
    if not outward:
        sheet.given("V_max", member_shear, "kN")
        beside, symbol = np.clip(member_shear, force / 2, force), "{V_90,d}"
        sheet.step("V_90,d", "min({F_90,d}; max({V_max}; {F_90,d} / 2))", beside, "kN")
    if not np.isfinite(lever):
        return sheet.step("V_d", symbol, beside, "kN")
    sheet.given("M_d", np.abs(moment), "kNm")
    sheet.given("z", lever, "mm")
    from_moment = sheet.step("V_M", "{M_d} / {z}", np.abs(moment) / lever, "kN")
    adds = np.greater_equal(outward * across * moment, 0)
    shear = np.maximum(from_moment + np.where(adds, force / 2, 0.0), beside)
    sheet.step("V_d", f"max({{V_M}}; {symbol})", shear, "kN", when=~adds)
    return sheet.step("V_d", f"max({{V_M}} + {{F_90,d}} / 2; {symbol})", shear, "kN", when=adds)
