"""The shear capacity of a group of fasteners, against the force on the worst one."""

import math
from typing import NamedTuple

import numpy as np

from services.model.arrays import Floats, Mask, Values
from services.model.checks import Verdicts
from services.model.worksheet import Worksheet
from services.timber import johansen
from services.timber.fasteners import (
    ROPE_SHARE,
    bending_diameter,
    bolt_anchorage,
    embedment_strength,
    nail_withdrawal,
    yield_moment,
)
from services.timber.groups import (
    angle_to_grain,
    effective_share,
    fastener_forces,
    in_turned_axes,
    polar_moment,
    share_at_angle,
)
from services.timber.screws import amended_withdrawal, declared_pull_through, steel_capacity
from services.timber.strength import design_value
from services.verification.joints import topics
from services.verification.joints.detail import Detail, X, Y, Z
from services.verification.joints.fastener_group import FastenerGroup, Ply
from services.verification.joints.forces import JointForces
from services.verification.joints.slip import service_springs

_ALL_DIRECTIONS = np.radians(np.arange(0.0, 180.0, 5.0))


class InPlane(NamedTuple):
    """What a group exerts on a timber, as [joints, combinations, 1]."""

    along: Floats
    across: Floats
    moment: Floats

    def on_each(self, points: Floats) -> tuple[Floats, Floats]:
        return fastener_forces(points, along=self.along[..., 0], across=self.across[..., 0], moment=self.moment[..., 0])


def _in_plane(group: FastenerGroup, load: JointForces) -> InPlane:
    if group.flat:
        return InPlane(load.force[X], load.force[Y], load.moment[Z])
    return InPlane(load.force[X], load.force[Z], -load.moment[Y])


def on_ply(group: FastenerGroup, ply: Ply, load: JointForces) -> InPlane:
    forces, sign = _in_plane(group, load), 1.0 if ply.is_own else -1.0
    along, across = in_turned_axes(forces.along, forces.across, ply.turn)
    return InPlane(sign * np.asarray(along), sign * np.asarray(across), sign * forces.moment)


def fasteners_in_shear(group: FastenerGroup, detail: Detail, load: JointForces) -> Verdicts:
    sheet, spec = Worksheet(), group.spec
    if spec.slip != "none":
        service_springs(sheet, group)
    any_direction = bool(spec.circles) or spec.force_sum == "absolute"
    forces = _with_reversal(sheet, _in_plane(group, load), load.lasting)
    if any_direction:
        force, direction = _worst_anywhere(sheet, group, forces), _ALL_DIRECTIONS
    else:
        force, direction = _on_each_fastener(sheet, group, forces)
    angles = [angle_to_grain(*in_turned_axes(np.cos(direction), np.sin(direction), ply.turn)) for ply in group.plies]
    # Under a strap the grain is unknown: it counts as across the force for embedment, and as along it for n_ef.
    weakest_angles = [angle if ply.is_located else math.pi / 2 for ply, angle in zip(group.plies, angles, strict=True)]
    single = _design_capacity(sheet, group, detail, load, characteristic_capacity(sheet, group, weakest_angles).f_v_rk)

    shares: list[Values] = []
    symbols = []
    for piece, (ply, angle) in enumerate(zip(group.plies, angles, strict=True), start=1):
        share = effective_share(sheet, piece, spec, ply.points)
        at_any_angle = any_direction or share == 1
        shares.append(share if at_any_angle else share_at_angle(sheet, piece, spec, share, angle))
        symbols.append(f"{{k_n,{piece}}}" if at_any_angle else f"{{k_n,α,{piece}}}")
    least = symbols[0] if len(symbols) == 1 else f"min({'; '.join(symbols)})"
    effective = sheet.step("F_v,ef,Rd", least + " · {F_v,Rd}", np.minimum(shares[0], shares[-1]) * single, "kN")
    sheet.step("R_d", "{n_p} · {n} · {F_v,ef,Rd}", group.planes * spec.number * effective, "kN")
    demand, resistance = np.broadcast_arrays(force, np.round(effective, 6))  # of equal directions, show the first
    return sheet.govern(topics.SHEAR_BY_KIND[spec.kind], demand=demand, resistance=resistance, cases=load)


def characteristic_capacity(sheet: Worksheet, group: FastenerGroup, angles: list[Values]) -> johansen.Capacity:
    """Per fastener and plane, with the force at `angles` to the grain of each ply."""
    spec = group.spec
    d = bending_diameter(spec.kind, spec)
    pin = johansen.Pin(d, yield_moment(sheet, d=d, f_u=spec.f_u_MPa), _anchorage(group), ROPE_SHARE[spec.kind])
    pieces = []
    for piece, (ply, angle) in enumerate(zip(group.plies, angles, strict=True), start=1):
        f_h = embedment_strength(sheet, piece, spec.kind, spec, ply.grade, angle)
        pieces.append(johansen.Embedment(f_h, sheet.given(f"t_{piece}", ply.t, "mm")))
    if spec.plate is None:
        modes = johansen.timber_single_shear if group.form == "single" else johansen.timber_double_shear
        return modes(sheet, pin, *pieces)
    if group.form == "central":
        return johansen.central_plate(sheet, pin, pieces[0])
    plated = johansen.outer_plates if group.form == "outer" else johansen.side_plate
    return plated(sheet, pin, pieces[0], thickness=spec.plate.thickness_mm, hole=spec.plate.hole_mm)


def _with_reversal(sheet: Worksheet, forces: InPlane, lasting: Mask) -> InPlane:
    """An axial force that lasting loads reverse is raised by half the greatest of the other sense, 8.1.5."""
    along = forces.along
    pull, push = (np.where(lasting, sense * along, 0).max(axis=1, keepdims=True, initial=0) for sense in (1, -1))
    opposite = np.where(along > 0, -push, pull) * (lasting & (along != 0))
    alternates = opposite != 0
    sheet.given("F_x,0,d", along, "kN", when=alternates)
    sheet.given("F_x,rev,d", opposite, "kN", when=alternates)
    along = sheet.step("F_x,d", "{F_x,0,d} − 0.5 · {F_x,rev,d}", along - opposite / 2, "kN", when=alternates)
    sheet.given("F_x,d", along, "kN", when=~alternates)
    sheet.given("F_z,d", forces.across, "kN")
    sheet.given("M_d", forces.moment, "kNm")
    return forces._replace(along=along)


def _planes_of_all(sheet: Worksheet, group: FastenerGroup) -> int:
    return sheet.given("n", group.spec.number) * sheet.given("n_p", group.planes)


def _worst_anywhere(sheet: Worksheet, group: FastenerGroup, forces: InPlane) -> Values:
    """On the outermost fastener, at the place where its share of the moment adds in full."""
    planes, polar = _planes_of_all(sheet, group), polar_moment(group.own.points)
    sheet.given("r", group.radius, "mm")
    sheet.given("Σr²", polar, "mm²")
    from_moment = np.abs(forces.moment) * (group.radius / (group.planes * polar) if polar else 0.0)
    sheet.step("F_M", "|{M_d}| · {r} / ({n_p} · {Σr²})" if polar else "", from_moment, "kN")
    across = sheet.step("F_V", "|{F_z,d}| / ({n_p} · {n})", np.abs(forces.across) / planes, "kN")
    along = sheet.step("F_N", "|{F_x,d}| / ({n_p} · {n})", np.abs(forces.along) / planes, "kN")
    if group.spec.force_sum == "absolute":
        return sheet.step("F_v,Ed", "{F_M} + {F_V} + {F_N}", from_moment + across + along, "kN")
    return sheet.step("F_v,Ed", "{F_M} + √({F_V}² + {F_N}²)", from_moment + np.hypot(across, along), "kN")


def _on_each_fastener(sheet: Worksheet, group: FastenerGroup, forces: InPlane) -> tuple[Values, Values]:
    """The force per plane and its direction, with the fasteners on the last axis."""
    planes, points = _planes_of_all(sheet, group), group.own.points
    if forces.moment.any() and polar_moment(points):
        sheet.given("Σr²", polar_moment(points), "mm²")
        sheet.given("x_i", points[:, 0], "mm")
        sheet.given("z_i", points[:, 1], "mm")
        along, across = (share / group.planes for share in forces.on_each(points))
        sheet.step("F_x,i", "({F_x,d} / {n} − {M_d} · {z_i} / {Σr²}) / {n_p}", along, "kN")
        sheet.step("F_z,i", "({F_z,d} / {n} + {M_d} · {x_i} / {Σr²}) / {n_p}", across, "kN")
    else:
        along = sheet.step("F_x,i", "{F_x,d} / ({n_p} · {n})", forces.along / planes, "kN")
        across = sheet.step("F_z,i", "{F_z,d} / ({n_p} · {n})", forces.across / planes, "kN")
    return sheet.step("F_v,Ed", "√({F_x,i}² + {F_z,i}²)", np.hypot(along, across), "kN"), np.arctan2(across, along)


def _design_capacity(
    sheet: Worksheet, group: FastenerGroup, detail: Detail, load: JointForces, f_v_rk: Values
) -> Values:
    code, k_mod = detail.code, sheet.given("k_mod", load.k_mod)
    if group.spec.ductility_class is None:
        gamma_m = sheet.given("γ_M", code.gamma_m_connection)
        return design_value(sheet, "F_v,Rk", f_v_rk, k_mod=k_mod, gamma_m=gamma_m, unit="kN")
    by_case = sheet.given("γ_M", np.where(load.seismic, code.gamma_m_dissipative, code.gamma_m_connection))
    kept = sheet.given("k_deg", np.where(load.seismic, 1 - code.cyclic_loss, 1.0))
    capacity: Values = kept * k_mod * f_v_rk / by_case
    return sheet.step("F_v,Rd", "{k_deg} · {k_mod} · {F_v,Rk} / {γ_M}", capacity, "kN")


def _anchorage(group: FastenerGroup) -> float:
    """F_ax,Rk for the rope effect: 0 where it is off, or the brief lacks a value that it needs."""
    spec, first = group.spec, group.plies[0].grade
    if not spec.rope_effect or spec.kind == "dowel":
        return 0.0
    if group.penetration is None:
        return min(bolt_anchorage(spec, ply.grade) for ply in group.plies)
    head = None if spec.plate else first
    point = first if group.form == "double" else group.plies[-1].grade
    if spec.kind != "screw":
        return nail_withdrawal(spec, head=head, point=point, penetration=group.penetration)
    if not spec.thread_mm:
        return 0.0
    thread, scratch = min(spec.thread_mm, group.penetration), Worksheet()
    limits = [
        amended_withdrawal(scratch, spec, thread=thread, rho_k=point.rho_k, angle_deg=90),
        declared_pull_through(scratch, spec, rho_k=head.rho_k) if head else math.inf,
        steel_capacity(scratch, core=spec.core_mm or 0.0, f_u=spec.f_u_MPa, gamma_m2=1.0),
    ]
    return float(np.nan_to_num(np.min(limits)))
