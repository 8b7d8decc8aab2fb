"""A member's section where holes or a notch weaken it."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from services.model.checks import Verdicts
from services.model.sections import rectangle
from services.model.worksheet import Worksheet
from services.timber import bearing, brittle, cross_section, spacing
from services.timber.properties import TimberProperties
from services.verification.joints import topics
from services.verification.joints.carpentry import Notching
from services.verification.joints.detail import Detail, JoinedTimber, X, Y, Z
from services.verification.joints.fastener_group import FastenerGroup, Ply
from services.verification.joints.forces import JointForces

_THICKEST_IGNORED_HOLE = 6.0  # of an undrilled nail or screw, EN 1995-1-1 5.2(3)


def holed_section(
    group: FastenerGroup, ply: Ply, timber: JoinedTimber, detail: Detail, forces: JointForces
) -> Iterator[Verdicts]:
    """The member's own forces, on what its holes and slot leave."""
    spec, d = group.spec, group.spec.diameter_mm
    holes = brittle.Holes(0.0, 0.0)
    if not spec.count and (spec.predrilled or not spec.is_driven or d > _THICKEST_IGNORED_HOLE):
        a_1 = float(spacing.least_distances(spec, rho_k=ply.grade.rho_k, angle=0.0).a_1)
        holes = brittle.holes_in_section(ply.points, d=d, reach=a_1 / 2)
    whole = TimberProperties.of(rectangle(timber.b, timber.h, timber.pieces), timber.grade, detail.code)
    slotted = ply.width / (timber.h if ply.flat else timber.width)
    area_left = slotted * (1 - holes.depth / ply.h)
    inertia_left = slotted * (1 - holes.inertia / (ply.h**3 / 12))
    left_y, left_z = (area_left, inertia_left) if ply.flat else (inertia_left, area_left)
    net = replace(whole, area=whole.area * area_left, w_y=whole.w_y * left_y, w_z=whole.w_z * left_z)
    yield from _net_section(net, forces, k_t_e=detail.code.k_t_e if ply.one_sided else 1.0)


def notched_section(cut: Notching, own: JoinedTimber, detail: Detail, forces: JointForces) -> Iterator[Verdicts]:
    """`forces` are the member's own on both sides of the seat, with z up: N, V_y, V_z and T, M_y, M_z."""
    net = TimberProperties.of(rectangle(cut.b, cut.h_ef, own.pieces), own.grade, detail.code)
    sheet, shear = Worksheet(), forces.force[Z]
    sheet.given("b", cut.b, "mm")
    sheet.given("h", own.h, "mm")
    sheet.given("h_ef", cut.h_ef, "mm")
    sheet.given("k_mod", forces.k_mod)
    sheet.given("γ_M", net.gamma_m)
    whole = cut.h_ef >= own.h
    k_v = 1.0 if whole else bearing.notch_factor(sheet, own.grade, h=own.h, h_ef=cut.h_ef, x=cut.x, taper=cut.taper)
    force = cross_section.resultant_shear(sheet, v_y=np.abs(forces.force[Y]), v_z=np.abs(shear))
    plain = cross_section.shear(sheet, net, force=force, k_mod=forces.k_mod)
    # At an end a reaction opens the notch on its own side. Over an inner seat the moment at its corner does.
    side = 1 if cut.under else -1
    opening = -side * own.outward * shear if own.outward else side * forces.moment[Y] + np.abs(shear) * cut.x
    stress = bearing.notched_shear(sheet, plain, k_v=k_v, opens=(opening > 0) & (not whole))
    yield sheet.govern(topics.NOTCH, demand=stress.acting, resistance=stress.strength, cases=forces)

    yield from _net_section(net, forces, axial_arm=(own.h - cut.h_ef) / 2, shear_arm=cut.x * abs(own.outward))


def _net_section(
    net: TimberProperties, forces: JointForces, *, k_t_e: float = 1.0, axial_arm: float = 0.0, shear_arm: float = 0.0
) -> Iterator[Verdicts]:
    """The arms are those of the two forces about the weakened section, and count in either sense."""
    sheet, axial, k_mod = Worksheet(), forces.force[X], forces.k_mod
    cross_section.record_factors(sheet, net, k_mod)
    m_y, m_z = np.abs(forces.moment[Y]), np.abs(forces.moment[Z])
    if is_eccentric := bool(axial_arm or shear_arm):
        sheet.given("M_0,d", m_y, "kNm")
        from_axial = sheet.given("N_d", np.abs(axial), "kN") * sheet.given("e", axial_arm, "mm")
        from_shear = sheet.given("V_d", np.abs(forces.force[Z]), "kN") * sheet.given("x", shear_arm, "mm")
        m_y = sheet.step("M_y,d", "{M_0,d} + {N_d} · {e} + {V_d} · {x}", m_y + from_axial + from_shear, "kNm")
    flexure = cross_section.bending(sheet, net, m_y=m_y, m_z=m_z, k_mod=k_mod, moment_shown=is_eccentric)

    pressed = sheet.branch()
    stress = cross_section.compression(pressed, net, force=np.maximum(-axial, 0), k_mod=k_mod)
    total = cross_section.bending_with_compression(pressed, stress, flexure)
    yield pressed.govern(topics.NET_SECTION, demand=total, cases=forces, where=~(axial > 0))

    stress = cross_section.tension(sheet, net, force=np.maximum(axial, 0), k_mod=k_mod)
    sheet.given("k_t,e", k_t_e)
    strength = sheet.step("f_t,e,d", "{k_t,e} · {f_t,0,d}", k_t_e * stress.strength, "MPa")
    total = sheet.step("η", "{σ_t,0,d} / {f_t,e,d} + max({η_m,y}; {η_m,z})", stress.acting / strength + flexure.ratio)
    yield sheet.govern(topics.NET_SECTION, demand=total, cases=forces, where=axial > 0)
