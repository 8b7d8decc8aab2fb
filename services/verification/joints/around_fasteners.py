"""The timber around a group of fasteners: splitting, shear, block shear and the net section."""

import math
from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from services.model.arrays import Floats
from services.model.checks import Topic, Verdicts, Worksheet
from services.model.sections import rectangle
from services.model.text import Text
from services.timber import brittle, cross_section, spacing
from services.timber.groups import zone_lever
from services.timber.strength import Timber, design_value
from services.verification.joints.detail import Detail, Part
from services.verification.joints.fastener_rules import on_ply
from services.verification.joints.fastener_shear import characteristic_capacity
from services.verification.joints.lap import Lap, Ply, edge_distance
from services.verification.joints.loading import Loading
from services.verification.joints.weakened import weakened_section

SPLITTING = Topic("connection.splitting", Text("Splitting at the fasteners"), "EN 1995-1-1 8.1.4", "kN")
ZONE_SHEAR = Topic("connection.zone_shear", Text("Shear in the joint zone"), "EN 1995-1-1 6.1.7", "MPa")
BLOCK_SHEAR = Topic("connection.block_shear", Text("Block and plug shear"), "EN 1995-1-1 Annex A", "kN")

_THICKEST_IGNORED_HOLE = 6.0  # of an undrilled nail or screw, 5.2(3)


def brittle_failures(lap: Lap, detail: Detail, load: Loading, shears: tuple[Floats, Floats]) -> Iterator[Verdicts]:
    """`shears` are the greatest in the selected member and in the other, along y and z: [2, joints, 1, 1]."""
    spec = lap.spec
    if spec.count:
        return
    for ply in lap.plies:
        if spec.plate and spec.grid and ply.outward:
            yield _block_shear(lap, ply, detail, load)
        if math.isinf(ply.h) or (spec.over_support and not ply.is_own):
            continue
        sheet, forces = Worksheet(), on_ply(lap, ply, load)
        lever = zone_lever(ply.points, circular=bool(spec.circles))
        most = shears[not ply.is_own][0 if ply.flat else 1]
        shear = brittle.zone_shear(
            sheet, across=forces.across, moment=forces.moment, lever=lever, outward=ply.outward, member_shear=most
        )
        sheet.given("k_mod", load.k_mod)
        if not spec.reinforced:
            split = sheet.branch()
            h_e = ply.h - max(edge_distance(ply, spec, side) for side in (1, -1))
            capacity = brittle.splitting_capacity(split, b=_split_width(lap, ply), h=ply.h, h_e=h_e)
            gamma_m = split.given("γ_M", detail.code.gamma_m_connection)
            resistance = design_value(split, "F_90,Rk", capacity, k_mod=load.k_mod, gamma_m=gamma_m, unit="kN")
            yield split.govern(SPLITTING, demand=shear, resistance=resistance, cases=load)
        timber = Timber.of(rectangle(ply.width, ply.h), ply.grade, detail.code)
        sheet.given("γ_M", timber.gamma_m)
        stress = cross_section.shear(sheet, timber, force=shear, k_mod=load.k_mod)
        yield sheet.govern(ZONE_SHEAR, demand=stress.acting, resistance=stress.strength, cases=load)


def net_section(lap: Lap, ply: Ply, part: Part, detail: Detail, forces: Loading) -> Iterator[Verdicts]:
    """The member's own forces, on what its holes and slot leave."""
    spec, d = lap.spec, lap.spec.diameter_mm
    holes = brittle.Holes(0.0, 0.0)
    if not spec.count and (spec.predrilled or not spec.is_driven or d > _THICKEST_IGNORED_HOLE):
        a_1 = float(spacing.least_distances(spec, rho_k=ply.grade.rho_k, angle=0.0).a_1)
        holes = brittle.holes_in_section(ply.points, d=d, reach=a_1 / 2)
    whole = Timber.of(rectangle(part.b, part.h, part.pieces), part.grade, detail.code)
    slotted = ply.width / (part.h if ply.flat else part.width)
    area_left, inertia_left = slotted * (1 - holes.depth / ply.h), slotted * (1 - holes.inertia / (ply.h**3 / 12))
    left_y, left_z = (area_left, inertia_left) if ply.flat else (inertia_left, area_left)
    net = replace(whole, area=whole.area * area_left, w_y=whole.w_y * left_y, w_z=whole.w_z * left_z)
    yield from weakened_section(net, forces, k_t_e=detail.code.k_t_e if ply.one_sided else 1.0)


def _split_width(lap: Lap, ply: Ply) -> float:
    """Nails and screws split only as much of the width as they reach, taken as twice their penetration."""
    if lap.penetration is None or ply.t >= ply.piece:
        return ply.width
    return min(ply.width, 2 * lap.planes * ply.t)


def _block_shear(lap: Lap, ply: Ply, detail: Detail, load: Loading) -> Verdicts:
    sheet, d = Worksheet(), lap.spec.diameter_mm
    towards_end = ply.points * (ply.outward, 1)
    across, along = brittle.block_perimeter(towards_end, d=d, end=float(towards_end[:, 0].max()) + ply.end)
    t_ef = float(characteristic_capacity(Worksheet(), lap, [0.0]).t_ef)
    capacity = brittle.block_shear_capacity(sheet, ply.grade, across=across, along=along, t=ply.t, t_ef=t_ef)
    k_mod, gamma_m = sheet.given("k_mod", load.k_mod), sheet.given("γ_M", detail.code.gamma_m_connection)
    resistance = design_value(sheet, "F_bs,Rk", capacity, k_mod=k_mod, gamma_m=gamma_m, unit="kN")
    pull = sheet.given("N_d", np.maximum(on_ply(lap, ply, load).along * ply.outward, 0), "kN")
    blocks = sheet.given("n_b", 1 if lap.form == "outer" else lap.planes)
    demand = sheet.step("F_bs,Ed", "{N_d} / {n_b}", pull / blocks, "kN")
    return sheet.govern(BLOCK_SHEAR, demand=demand, resistance=resistance, cases=load)
