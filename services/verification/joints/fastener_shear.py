"""The shear capacity of a group of fasteners, against the force on the worst one."""

import math
from typing import NamedTuple

import numpy as np

from services.model.arrays import Floats, Mask, Values
from services.model.checks import Topic, Verdicts, Worksheet
from services.model.text import Text
from services.timber import johansen
from services.timber.fasteners import (
    ROPE_SHARE,
    bending_diameter,
    bolt_anchorage,
    embedment,
    nail_withdrawal,
    yield_moment,
)
from services.timber.groups import (
    angle_to_grain,
    effective_share,
    fastener_forces,
    polar_moment,
    share_at_angle,
    turned,
)
from services.timber.screws import amended_withdrawal, declared_pull_through
from services.timber.strength import design_value
from services.verification.joints.detail import Detail
from services.verification.joints.lap import Lap
from services.verification.joints.loading import Loading
from services.verification.joints.slip import service_springs

_NAILS = Topic("connection.nails", Text("Nails in shear"), "EN 1995-1-1 8.2, 8.3", "kN")
_TOPICS = {
    "dowel": Topic("connection.dowels", Text("Dowels in shear"), "EN 1995-1-1 8.2, 8.6", "kN"),
    "bolt": Topic("connection.bolts", Text("Bolts in shear"), "EN 1995-1-1 8.2, 8.5.1", "kN"),
    "nail": _NAILS,
    "ringed_nail": _NAILS,
    "screw": Topic("connection.screws", Text("Screws in shear"), "EN 1995-1-1 8.2, 8.7.1", "kN"),
}
_DIRECTIONS = np.radians(np.arange(0.0, 180.0, 5.0))


class InPlane(NamedTuple):
    """What a group exerts on a timber, as [joints, combinations, 1]."""

    along: Floats
    across: Floats
    moment: Floats

    def on_each(self, points: Floats) -> tuple[Floats, Floats]:
        return fastener_forces(points, along=self.along[..., 0], across=self.across[..., 0], moment=self.moment[..., 0])


def in_plane(lap: Lap, load: Loading) -> InPlane:
    if lap.flat:
        return InPlane(load.force[0], load.force[1], load.moment[2])
    return InPlane(load.force[0], load.force[2], -load.moment[1])


def fasteners_in_shear(lap: Lap, detail: Detail, load: Loading) -> Verdicts:
    sheet, spec = Worksheet(), lap.spec
    if spec.slip != "none":
        service_springs(sheet, lap)
    any_direction = bool(spec.circles) or spec.force_sum == "absolute"
    forces = _recorded(sheet, in_plane(lap, load), load.lasting)
    if any_direction:
        force, direction = _worst_anywhere(sheet, lap, forces), _DIRECTIONS
    else:
        force, direction = _on_each_fastener(sheet, lap, forces)
    angles = [angle_to_grain(*turned(np.cos(direction), np.sin(direction), ply.turn)) for ply in lap.plies]
    single = _design_capacity(sheet, lap, detail, load, characteristic_capacity(sheet, lap, angles).f_v_rk)

    shares: list[Values] = []
    names = []
    for piece, (ply, angle) in enumerate(zip(lap.plies, angles, strict=True), start=1):
        share = effective_share(sheet, piece, spec, ply.points)
        whole = any_direction or share == 1
        shares.append(share if whole else share_at_angle(sheet, piece, spec, share, angle))
        names.append(f"{{k_n,{piece}}}" if whole else f"{{k_n,α,{piece}}}")
    least = names[0] if len(names) == 1 else f"min({'; '.join(names)})"
    effective = sheet.step("F_v,ef,Rd", least + " · {F_v,Rd}", np.minimum(shares[0], shares[-1]) * single, "kN")
    sheet.step("R_d", "{n_p} · {n} · {F_v,ef,Rd}", lap.planes * spec.number * effective, "kN")
    demand, resistance = np.broadcast_arrays(force, np.round(effective, 6))  # of equal directions, show the first
    return sheet.govern(_TOPICS[spec.kind], demand=demand, resistance=resistance, cases=load)


def characteristic_capacity(sheet: Worksheet, lap: Lap, angles: list[Values]) -> johansen.Capacity:
    """Per fastener and plane, with the force at `angles` to the grain of each ply."""
    spec = lap.spec
    d = bending_diameter(spec.kind, spec)
    pin = johansen.Pin(d, yield_moment(sheet, d=d, f_u=spec.f_u_MPa), _anchorage(lap), ROPE_SHARE[spec.kind])
    pieces = [
        johansen.Piece(
            embedment(sheet, piece, spec.kind, spec, ply.grade, angle), sheet.given(f"t_{piece}", ply.t, "mm")
        )
        for piece, (ply, angle) in enumerate(zip(lap.plies, angles, strict=True), start=1)
    ]
    if spec.plate is None:
        modes = johansen.timber_single_shear if lap.form == "single" else johansen.timber_double_shear
        return modes(sheet, pin, *pieces)
    if lap.form == "central":
        return johansen.central_plate(sheet, pin, pieces[0])
    plated = johansen.outer_plates if lap.form == "outer" else johansen.side_plate
    return plated(sheet, pin, pieces[0], thickness=spec.plate.thickness_mm, hole=spec.plate.hole_mm)


def _recorded(sheet: Worksheet, forces: InPlane, lasting: Mask) -> InPlane:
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


def _count_planes(sheet: Worksheet, lap: Lap) -> int:
    """Those of the whole group."""
    return sheet.given("n", lap.spec.number) * sheet.given("n_p", lap.planes)


def _worst_anywhere(sheet: Worksheet, lap: Lap, forces: InPlane) -> Values:
    """On the outermost fastener, at the place where its share of the moment adds in full."""
    planes, polar = _count_planes(sheet, lap), polar_moment(lap.own.points)
    sheet.given("r", lap.radius, "mm")
    sheet.given("Σr²", polar, "mm²")
    from_moment = np.abs(forces.moment) * (lap.radius / (lap.planes * polar) if polar else 0.0)
    sheet.step("F_M", "|{M_d}| · {r} / ({n_p} · {Σr²})" if polar else "", from_moment, "kN")
    across = sheet.step("F_V", "|{F_z,d}| / ({n_p} · {n})", np.abs(forces.across) / planes, "kN")
    along = sheet.step("F_N", "|{F_x,d}| / ({n_p} · {n})", np.abs(forces.along) / planes, "kN")
    if lap.spec.force_sum == "absolute":
        return sheet.step("F_v,Ed", "{F_M} + {F_V} + {F_N}", from_moment + across + along, "kN")
    return sheet.step("F_v,Ed", "{F_M} + √({F_V}² + {F_N}²)", from_moment + np.hypot(across, along), "kN")


def _on_each_fastener(sheet: Worksheet, lap: Lap, forces: InPlane) -> tuple[Values, Values]:
    """The force per plane and its direction, with the fasteners on the last axis."""
    planes, points = _count_planes(sheet, lap), lap.own.points
    if forces.moment.any() and polar_moment(points):
        sheet.given("Σr²", polar_moment(points), "mm²")
        sheet.given("x_i", points[:, 0], "mm")
        sheet.given("z_i", points[:, 1], "mm")
        along, across = (share / lap.planes for share in forces.on_each(points))
        sheet.step("F_x,i", "({F_x,d} / {n} − {M_d} · {z_i} / {Σr²}) / {n_p}", along, "kN")
        sheet.step("F_z,i", "({F_z,d} / {n} + {M_d} · {x_i} / {Σr²}) / {n_p}", across, "kN")
    else:
        along = sheet.step("F_x,i", "{F_x,d} / ({n_p} · {n})", forces.along / planes, "kN")
        across = sheet.step("F_z,i", "{F_z,d} / ({n_p} · {n})", forces.across / planes, "kN")
    return sheet.step("F_v,Ed", "√({F_x,i}² + {F_z,i}²)", np.hypot(along, across), "kN"), np.arctan2(across, along)


def _design_capacity(sheet: Worksheet, lap: Lap, detail: Detail, load: Loading, f_v_rk: Values) -> Values:
    code, k_mod = detail.code, sheet.given("k_mod", load.k_mod)
    if lap.spec.ductility_class is None:
        gamma_m = sheet.given("γ_M", code.gamma_m_connection)
        return design_value(sheet, "F_v,Rk", f_v_rk, k_mod=k_mod, gamma_m=gamma_m, unit="kN")
    by_case = sheet.given("γ_M", np.where(load.seismic, code.gamma_m_dissipative, code.gamma_m_connection))
    kept = sheet.given("k_deg", np.where(load.seismic, 1 - code.cyclic_loss, 1.0))
    capacity: Values = kept * k_mod * f_v_rk / by_case
    return sheet.step("F_v,Rd", "{k_deg} · {k_mod} · {F_v,Rk} / {γ_M}", capacity, "kN")


def _anchorage(lap: Lap) -> float:
    """F_ax,Rk for the rope effect: 0 where it is off, or the brief lacks a value that it needs."""
    spec, first = lap.spec, lap.plies[0].grade
    if not spec.rope_effect or spec.kind == "dowel":
        return 0.0
    if lap.penetration is None:
        return min(bolt_anchorage(spec, ply.grade) for ply in lap.plies)
    head = None if spec.plate else first
    point = first if lap.form == "double" else lap.plies[-1].grade
    if spec.kind != "screw":
        return nail_withdrawal(spec, head=head, point=point, penetration=lap.penetration)
    if not spec.thread_mm:
        return 0.0
    thread, scratch = min(spec.thread_mm, lap.penetration), Worksheet()
    limits = [
        amended_withdrawal(scratch, spec, thread=thread, rho_k=point.rho_k, angle_deg=90),
        declared_pull_through(scratch, spec, rho_k=head.rho_k) if head else math.inf,
        0.9 * spec.f_u_MPa * math.pi * (spec.core_mm or 0.0) ** 2 / 4,
    ]
    return float(np.nan_to_num(np.min(limits)))
