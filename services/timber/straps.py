"""A perforated steel strap in tension, NTC 4.2.4.1.2 and EN 1993-1-1 6.2.3."""

from services.brief.connections import Strap
from services.model.worksheet import Worksheet


def yield_capacity(sheet: Worksheet, strap: Strap, *, gamma_m0: float) -> float:
    sheet.given("b", strap.width_mm, "mm")
    sheet.given("t", strap.thickness_mm, "mm")
    sheet.given("f_y", strap.f_y_MPa, "MPa")
    sheet.given("γ_M0", gamma_m0)
    capacity = strap.width_mm * strap.thickness_mm * strap.f_y_MPa / gamma_m0
    return sheet.step("N_pl,Rd", "{b} · {t} · {f_y} / {γ_M0}", capacity, "kN")


def rupture_capacity(sheet: Worksheet, strap: Strap, *, gamma_m2: float) -> float:
    sheet.given("b", strap.width_mm, "mm")
    sheet.given("t", strap.thickness_mm, "mm")
    sheet.given("n_0", strap.holes)
    sheet.given("d_0", strap.hole_mm, "mm")
    net = (strap.width_mm - strap.holes * strap.hole_mm) * strap.thickness_mm
    sheet.step("A_net", "({b} − {n_0} · {d_0}) · {t}", net, "mm²")
    sheet.given("f_u", strap.f_u_MPa, "MPa")
    sheet.given("γ_M2", gamma_m2)
    return sheet.step("N_u,Rd", "0.9 · {A_net} · {f_u} / {γ_M2}", 0.9 * net * strap.f_u_MPa / gamma_m2, "kN")
