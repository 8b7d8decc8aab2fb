"""The lateral force method, NTC 7.3.3.2 and EN 1998-1 4.3.3.2."""

import math

import numpy as np

from services.actions.spectrum import SeismicAction
from services.analysis.seismic.inertia import InertiaForces, along_own_axis
from services.analysis.seismic.oscillator import Oscillator
from services.brief.seismic import Seismic
from services.codes.profile import Profile
from services.codes.seismic import C1_CONCRETE, C1_OTHER
from services.model.arrays import Floats
from services.model.elements import MaterialKind
from services.model.notes import Notes
from services.model.results import Derivation
from services.model.text import Text
from services.model.units import GRAVITY, METRE
from services.model.worksheet import Worksheet

_HIGHEST_FOR_ESTIMATE = 40 * METRE
_FIRST_MODE_SHARE, _FEWEST_STOREYS = 0.85, 3  # λ, and the buildings to which it applies


def lateral_forces(
    oscillator: Oscillator, action: SeismicAction, seismic: Seismic, profile: Profile, notes: Notes
) -> InertiaForces:
    sheet = Worksheet()
    design_shear, damage_shear, periods = np.zeros(2), np.zeros(2), np.full(2, np.inf)
    for direction, axis in enumerate("xy"):
        if not (weight := float(oscillator.weights[:, direction].sum())):
            continue
        sheet.given(f"W_{axis}", weight, "kN")
        if seismic.acceleration_g is None:
            period = periods[direction] = _period(oscillator, direction, seismic, profile, sheet)
            ordinate = sheet.step(f"S_d,{axis}", f"S_d({{T_1,{axis}}})", float(action.design(period)), "g")
        else:
            period, ordinate = math.inf, sheet.given(f"S_d,{axis}", seismic.acceleration_g, "g")
            if action.q > 1 and profile.name != "eurocode":  # μ_d still depends on the period, NTC 7.3.3.3
                periods[direction] = _period(oscillator, direction, seismic, profile, sheet)
        is_reduced = oscillator.storey_count(direction) >= _FEWEST_STOREYS and period < 2 * action.design.t_c
        correction = sheet.given("λ", _FIRST_MODE_SHARE if is_reduced else 1.0)
        design_shear[direction] = sheet.step(
            f"F_h,{axis}", f"{{S_d,{axis}}}·{{W_{axis}}}·{{λ}}", ordinate * weight * correction, "kN"
        )
        if damage := action.damage:
            damage_shear[direction] = weight * correction * (damage.plateau if math.isinf(period) else damage(period))
    _block_if_irregular(oscillator, seismic, notes)
    if seismic.acceleration_g is None:
        _block_if_too_slow(oscillator, periods, _longest_period(action, profile), notes)
    else:
        notes.assume(Text("The spectral ordinate is the brief's, whatever the period."), oscillator.global_ids)
    return InertiaForces(
        patterns=along_own_axis(oscillator.shear_shares()),
        design=np.diag(design_shear),
        damage=np.diag(damage_shear) if action.damage else None,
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
    """T_1: the brief's, or an estimate. A building too high for C_1·H^0.75 gets Rayleigh's quotient."""
    axis = "xy"[direction]
    symbol, estimate = f"T_1,{axis}", "height" if seismic.c1 else profile.seismic.period_estimate
    if seismic.acceleration_g is not None:
        estimate = "rayleigh"  # it only scales the model's sway, so it is the model's own
    if seismic.period_s is not None:
        return sheet.given(symbol, seismic.period_s, "s")
    height = seismic.height_m * METRE if seismic.height_m else float(oscillator.positions[:, 2].max()) - oscillator.base
    if estimate == "height" and height <= _HIGHEST_FOR_ESTIMATE:
        c_1 = sheet.given("C_1", seismic.c1 or _c1(oscillator, profile))
        return sheet.step(symbol, "{C_1}·{H}^0.75", c_1 * math.pow(sheet.given("H", height, "m") / METRE, 0.75), "s")
    weights, sway = oscillator.weights[:, direction], _sway_under_own_weight(oscillator, direction)
    if estimate == "displacement":
        # Of the floor as a whole: the tip of some light, limp part would lengthen the period and lessen the force.
        on_top = oscillator.point_floor == oscillator.heavy_floors(direction)[-1]
        top = sheet.given(f"d_{axis}", max(float(np.average(sway[on_top], weights=weights[on_top])), 0.0), "m")
        return sheet.step(symbol, f"2·√({{d_{axis}}})", 2 * math.sqrt(top / METRE), "s")
    mean = float(weights @ sway**2) / (float(weights @ sway) or 1.0)
    sheet.step(f"d_{axis}", "Σ(W_i·d_i²) / Σ(W_i·d_i)", mean, "m")
    return sheet.step(symbol, f"2·π·√({{d_{axis}}} / g)", 2 * math.pi * math.sqrt(mean / GRAVITY), "s")


def _sway_under_own_weight(oscillator: Oscillator, direction: int) -> Floats:
    """Of each point along that direction, when all weights act along it."""
    forces = along_own_axis(oscillator.weights)[:, :, direction]
    return oscillator.sway(forces.reshape(-1, 1)).reshape(-1, 2)[:, direction]


def _c1(oscillator: Oscillator, profile: Profile) -> float:
    kinds = {member.material.kind for member in oscillator.members}
    if kinds == {MaterialKind.CONCRETE}:
        return C1_CONCRETE
    return profile.seismic.c1_timber if kinds == {MaterialKind.TIMBER} else C1_OTHER


def _longest_period(action: SeismicAction, profile: Profile) -> float:
    """For which the method is allowed, EN 1998-1 (4.4) or NTC 7.3.3.2."""
    spectrum = action.design
    return min(4 * spectrum.t_c, 2.0) if profile.name == "eurocode" else min(2.5 * spectrum.t_c, spectrum.t_d)


def _block_if_irregular(oscillator: Oscillator, seismic: Seismic, notes: Notes) -> None:
    if len(oscillator.floors) > 1 and not seismic.regular_in_height:
        text = Text(
            "The lateral force method needs a building regular in height; set regular_in_height, or method: modal."
        )
        notes.block_structure(text, oscillator.global_ids)


def _block_if_too_slow(oscillator: Oscillator, periods: Floats, longest: float, notes: Notes) -> None:
    period = float(periods[np.isfinite(periods)].max(initial=0))
    if period > longest:
        text = Text(
            "The period of {period:.2f} s is above the {longest:.2f} s that the lateral force method allows; "
            "set method: modal.",
            period=period,
            longest=longest,
        )
        notes.block_structure(text, oscillator.global_ids)
