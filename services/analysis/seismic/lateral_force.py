"""The lateral force method, NTC 7.3.3.2 and EN 1998-1 4.3.3.2."""

import math

import numpy as np

from services.actions.spectrum import SeismicAction
from services.analysis.seismic.shaking import Oscillator, Shaking, along_own_axis
from services.brief.seismic import Seismic
from services.codes.profile import Profile
from services.codes.seismic import C1_CONCRETE, C1_OTHER
from services.model.checks import Worksheet
from services.model.elements import MaterialKind
from services.model.notes import Notes
from services.model.results import Derivation
from services.model.text import Text
from services.model.units import GRAVITY

_HIGHEST_FOR_ESTIMATE = 40_000.0


def lateral_forces(
    oscillator: Oscillator, action: SeismicAction, seismic: Seismic, profile: Profile, notes: Notes
) -> Shaking:
    sheet = Worksheet()
    shear, lesser, periods = np.zeros(2), np.zeros(2), np.full(2, np.inf)
    for direction, axis in enumerate("xy"):
        if not (weight := float(oscillator.weights[:, direction].sum())):
            continue
        sheet.given(f"W_{axis}", weight, "kN")
        if seismic.acceleration_g is None:
            period = periods[direction] = _period(oscillator, direction, seismic, profile, sheet)
            ordinate = sheet.step(f"S_d,{axis}", f"S_d({{T_1,{axis}}})", float(action.design(period)), "g")
        else:
            period, ordinate = math.inf, sheet.given(f"S_d,{axis}", seismic.acceleration_g, "g")
        correction = sheet.given("λ", 0.85 if len(oscillator.floors) > 2 and period < 2 * action.design.t_c else 1.0)
        shear[direction] = sheet.step(
            f"F_h,{axis}", f"{{S_d,{axis}}}·{{W_{axis}}}·{{λ}}", ordinate * weight * correction, "kN"
        )
        if damage := action.damage:
            lesser[direction] = weight * correction * (damage.plateau if math.isinf(period) else damage(period))
    _judge_conditions(oscillator, periods[np.isfinite(periods)].max(initial=0), action, seismic, profile, notes)
    return Shaking(
        patterns=along_own_axis(oscillator.spread()),
        design=np.diag(shear),
        damage=np.diag(lesser) if action.damage else None,
        correlation=np.eye(2),
        periods=periods,
        derivation=Derivation(
            id="seismic.lateral_force",
            title=Text("Lateral force method"),
            clause="EN 1998-1 4.3.3.2" if profile.name == "eurocode" else "NTC 7.3.3.2",
            steps=sheet.steps(),
        ),
    )


def _period(oscillator: Oscillator, direction: int, seismic: Seismic, profile: Profile, sheet: Worksheet) -> float:
    axis = "xy"[direction]
    symbol, estimate = f"T_1,{axis}", "height" if seismic.c1 else profile.seismic.period_estimate
    if seismic.period_s is not None:
        return sheet.given(symbol, seismic.period_s, "s")
    height = seismic.height_m * 1000 if seismic.height_m else float(oscillator.positions[:, 2].max()) - oscillator.base
    if estimate == "height" and height <= _HIGHEST_FOR_ESTIMATE:
        c_1 = sheet.given("C_1", seismic.c1 or _c1(oscillator, profile))
        return sheet.step(symbol, "{C_1}·{H}^0.75", c_1 * math.pow(sheet.given("H", height, "m") / 1000, 0.75), "s")
    forces = along_own_axis(oscillator.weights)[:, :, direction].reshape(-1, 1)
    sway = oscillator.sway(forces)[direction::2, 0]
    weights = oscillator.weights[:, direction]
    if estimate == "displacement":
        top = sheet.given(f"d_{axis}", max(float(sway[weights > 0].max()), 0.0), "m")
        return sheet.step(symbol, f"2·√({{d_{axis}}})", 2 * math.sqrt(top / 1000), "s")
    mean = sheet.step(
        f"d_{axis}", "Σ(W_i·d_i²) / Σ(W_i·d_i)", float(weights @ sway**2) / (float(weights @ sway) or 1.0), "m"
    )
    return sheet.step(symbol, f"2·π·√({{d_{axis}}} / g)", 2 * math.pi * math.sqrt(mean / GRAVITY), "s")


def _c1(oscillator: Oscillator, profile: Profile) -> float:
    members = oscillator.system.mesh.frame.members
    kinds = {members[member].material.kind for member in oscillator.members.tolist()}
    if kinds == {MaterialKind.CONCRETE}:
        return C1_CONCRETE
    return profile.seismic.c1_timber if kinds == {MaterialKind.TIMBER} else C1_OTHER


def _judge_conditions(
    oscillator: Oscillator, period: float, action: SeismicAction, seismic: Seismic, profile: Profile, notes: Notes
) -> None:
    members, spectrum = oscillator.system.mesh.frame.members, action.design
    ids = [members[member].global_id for member in oscillator.members.tolist()]
    longest = min(4 * spectrum.t_c, 2.0) if profile.name == "eurocode" else min(2.5 * spectrum.t_c, spectrum.t_d)
    if len(oscillator.floors) > 1 and not seismic.regular_in_height:
        text = Text(
            "The lateral force method needs a building regular in height; set regular_in_height, or method: modal."
        )
        notes.block_structure(text, ids)
    if period > longest:
        text = Text(
            "The period of {period:.2f} s is above the {longest:.2f} s that the lateral force method allows; "
            "set method: modal.",
            period=float(period),
            longest=longest,
        )
        notes.block_structure(text, ids)
    if seismic.acceleration_g is not None:
        notes.assume(Text("The spectral ordinate is the brief's; no period is computed."), ids)
