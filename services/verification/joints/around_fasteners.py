"""The timber around a group of fasteners: splitting, shear and block shear."""

from collections.abc import Iterator, Mapping, Sequence

import numpy as np

from services.analysis.forces import V_Y, V_Z
from services.model.arrays import Floats
from services.model.checks import Verdicts
from services.model.results import Envelope
from services.model.sections import rectangle
from services.model.worksheet import Worksheet
from services.timber import brittle, cross_section
from services.timber.groups import zone_lever
from services.timber.properties import TimberProperties
from services.timber.strength import design_value
from services.verification.joints import topics
from services.verification.joints.detail import Detail
from services.verification.joints.fastener_group import FastenerGroup, Ply, edge_distance
from services.verification.joints.fastener_shear import characteristic_capacity, on_ply
from services.verification.joints.forces import JointForces
from services.verification.joints.meetings import JointSide


def brittle_failures(
    group: FastenerGroup, detail: Detail, load: JointForces, *, own_shears: Floats, other_shears: Floats
) -> Iterator[Verdicts]:
    """The shears are those of `greatest_shears`."""
    for ply in group.plies:
        if group.spec.plate and group.spec.grid and ply.outward:
            yield _block_shear(group, ply, detail, load)
        yield from splitting_and_shear(group, ply, detail, load, own_shears if ply.is_own else other_shears)


def splitting_and_shear(
    group: FastenerGroup, ply: Ply, detail: Detail, load: JointForces, shears: Floats
) -> Iterator[Verdicts]:
    spec = group.spec
    if spec.count or not ply.is_located or (spec.over_support and not ply.is_own):
        return
    sheet, forces = Worksheet(), on_ply(group, ply, load)
    lever = zone_lever(ply.points, circular=bool(spec.circles))
    v_y, v_z = shears
    shear = brittle.zone_shear(
        sheet,
        across=forces.across,
        moment=forces.moment,
        lever=lever,
        outward=ply.outward,
        member_shear=v_y if ply.flat else v_z,
    )
    sheet.given("k_mod", load.k_mod)
    if not spec.reinforced:
        split = sheet.branch()
        h_e = ply.h - max(edge_distance(ply, spec, side) for side in (1, -1))
        capacity = brittle.splitting_capacity(split, b=_split_width(group, ply), h=ply.h, h_e=h_e)
        gamma_m = split.given("γ_M", detail.code.gamma_m_connection)
        resistance = design_value(split, "F_90,Rk", capacity, k_mod=load.k_mod, gamma_m=gamma_m, unit="kN")
        yield split.govern(topics.SPLITTING, demand=shear, resistance=resistance, cases=load)
    timber = TimberProperties.of(rectangle(ply.width, ply.h), ply.grade, detail.code)
    sheet.given("γ_M", timber.gamma_m)
    stress = cross_section.shear(sheet, timber, force=shear, k_mod=load.k_mod)
    yield sheet.govern(topics.ZONE_SHEAR, demand=stress.acting, resistance=stress.strength, cases=load)


def greatest_shears(envelopes: Mapping[int, Envelope], sides: Sequence[JointSide | None]) -> Floats:
    """V_y and V_z anywhere in the members of each side that runs on, as [2, sides, 1, 1]."""
    shears = np.zeros((len(sides), 2))
    for row, side in enumerate(sides):
        for member in side.members if side and not side.outward else ():
            sizes = np.maximum(envelopes[member].greatest, -envelopes[member].least)
            shears[row] = np.maximum(shears[row], sizes[:, [V_Y, V_Z]].max(axis=0))
    return shears.T[..., None, None]


def _split_width(group: FastenerGroup, ply: Ply) -> float:
    """Nails and screws split only as much of the width as they reach, taken as twice their penetration."""
    if group.penetration is None or ply.t >= ply.piece:
        return ply.width
    return min(ply.width, 2 * group.planes * ply.t)


def _block_shear(group: FastenerGroup, ply: Ply, detail: Detail, load: JointForces) -> Verdicts:
    sheet, d = Worksheet(), group.spec.diameter_mm
    towards_end = ply.points * (ply.outward, 1)
    across, along = brittle.block_perimeter(towards_end, d=d, end=float(towards_end[:, 0].max()) + ply.end)
    t_ef = float(characteristic_capacity(Worksheet(), group, [0.0]).t_ef)
    capacity = brittle.block_shear_capacity(sheet, ply.grade, across=across, along=along, t=ply.t, t_ef=t_ef)
    k_mod, gamma_m = sheet.given("k_mod", load.k_mod), sheet.given("γ_M", detail.code.gamma_m_connection)
    resistance = design_value(sheet, "F_bs,Rk", capacity, k_mod=k_mod, gamma_m=gamma_m, unit="kN")
    pull = sheet.given("N_d", np.maximum(on_ply(group, ply, load).along * ply.outward, 0), "kN")
    blocks = sheet.given("n_b", 1 if group.form == "outer" else group.planes)
    demand = sheet.step("F_bs,Ed", "{N_d} / {n_b}", pull / blocks, "kN")
    return sheet.govern(topics.BLOCK_SHEAR, demand=demand, resistance=resistance, cases=load)
