"""A member's section where holes or a notch weaken it."""

from collections.abc import Iterator

import numpy as np

from services.model.checks import Topic, Verdicts, Worksheet
from services.model.sections import rectangle
from services.model.text import Text
from services.timber import bearing, cross_section
from services.timber.strength import Timber
from services.verification.joints.carpentry import Cut
from services.verification.joints.detail import Detail, Part
from services.verification.joints.loading import Loading

NET_SECTION = Topic("timber.net_section", Text("Net section at the joint"), "EN 1995-1-1 5.2, 6.2")
NOTCH = Topic("timber.notch", Text("Shear at the notch"), "EN 1995-1-1 6.5.2", "MPa")


def weakened_section(
    net: Timber, forces: Loading, *, k_t_e: float = 1.0, arms: tuple[float, float] = (0.0, 0.0)
) -> Iterator[Verdicts]:
    """`arms` are those of the axial force and of the shear about the weakened section, in either sense."""
    sheet, axial, k_mod = Worksheet(), forces.force[0], forces.k_mod
    cross_section.record_factors(sheet, net, k_mod)
    m_y, m_z = np.abs(forces.moment[1]), np.abs(forces.moment[2])
    if any(arms):
        sheet.given("M_0,d", m_y, "kNm")
        from_axial = sheet.given("N_d", np.abs(axial), "kN") * sheet.given("e", arms[0], "mm")
        from_shear = sheet.given("V_d", np.abs(forces.force[2]), "kN") * sheet.given("x", arms[1], "mm")
        m_y = sheet.step("M_y,d", "{M_0,d} + {N_d} · {e} + {V_d} · {x}", m_y + from_axial + from_shear, "kNm")
    flexure = cross_section.bending(sheet, net, m_y=m_y, m_z=m_z, k_mod=k_mod, moment_shown=any(arms))

    pressed = sheet.branch()
    stress = cross_section.compression(pressed, net, force=np.maximum(-axial, 0), k_mod=k_mod)
    total = cross_section.bending_with_compression(pressed, stress, flexure)
    yield pressed.govern(NET_SECTION, demand=total, cases=forces, where=~(axial > 0))

    stress = cross_section.tension(sheet, net, force=np.maximum(axial, 0), k_mod=k_mod)
    sheet.given("k_t,e", k_t_e)
    strength = sheet.step("f_t,e,d", "{k_t,e} · {f_t,0,d}", k_t_e * stress.strength, "MPa")
    total = sheet.step("η", "{σ_t,0,d} / {f_t,e,d} + max({η_m,y}; {η_m,z})", stress.acting / strength + flexure.ratio)
    yield sheet.govern(NET_SECTION, demand=total, cases=forces, where=axial > 0)


def notched_section(cut: Cut, own: Part, detail: Detail, forces: Loading) -> Iterator[Verdicts]:
    """`forces` are the member's own on both sides of the seat, with z up: N, V_y, V_z and T, M_y, M_z."""
    net = Timber.of(rectangle(cut.b, cut.h_ef, own.pieces), own.grade, detail.code)
    sheet, shear = Worksheet(), forces.force[2]
    sheet.given("b", cut.b, "mm")
    sheet.given("h", own.h, "mm")
    sheet.given("h_ef", cut.h_ef, "mm")
    sheet.given("k_mod", forces.k_mod)
    sheet.given("γ_M", net.gamma_m)
    whole = cut.h_ef >= own.h
    k_v = 1.0 if whole else bearing.notch_factor(sheet, own.grade, h=own.h, h_ef=cut.h_ef, x=cut.x, taper=cut.taper)
    force = cross_section.resultant_shear(sheet, v_y=np.abs(forces.force[1]), v_z=np.abs(shear))
    plain = cross_section.shear(sheet, net, force=force, k_mod=forces.k_mod)
    # At an end a reaction opens the notch on its own side. Over an inner seat the moment at its corner does.
    side = 1 if cut.under else -1
    opens = (-side * own.outward * shear if own.outward else side * forces.moment[1] + np.abs(shear) * cut.x) > 0
    stress = bearing.notched_shear(sheet, plain, k_v=k_v, opens=opens & (not whole))
    yield sheet.govern(NOTCH, demand=stress.acting, resistance=stress.strength, cases=forces)

    yield from weakened_section(net, forces, arms=((own.h - cut.h_ef) / 2, cut.x * abs(own.outward)))
