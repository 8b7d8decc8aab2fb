"""Response spectra (NTC 3.2.3, EN 1998-1 3.2.2) and the behaviour factor. Accelerations are in g, periods in s."""

import math
from dataclasses import dataclass, replace
from pathlib import Path

import numpy as np

from services.actions.hazard_grid import hazard_at
from services.brief.seismic import Hazard, Seismic
from services.codes.profile import CodeName
from services.codes.seismic import (
    BASIC_BEHAVIOUR_FACTORS,
    EUROCODE_SOILS,
    EXCEEDANCE,
    IMPORTANCE_FACTOR,
    NTC_SOILS,
    TOPOGRAPHY_FACTOR,
    USE_FACTOR,
)
from services.model.arrays import Floats, Values
from services.model.checks import Worksheet
from services.model.errors import InputError
from services.model.figures import Chart, Series
from services.model.notes import Notes
from services.model.results import Derivation
from services.model.text import Text

_NON_DISSIPATIVE = 1.5  # the most that q may be without ductile detailing
_FLOOR = 0.2  # of a_g, under the design spectrum


@dataclass(frozen=True, kw_only=True)
class Spectrum:
    start: float  # at T = 0
    plateau: float
    t_b: float
    t_c: float
    t_d: float
    floor: float = 0.0

    def __call__(self, period: Values) -> Floats:
        t = np.maximum(period, 1e-9)
        rising = self.start + (self.plateau - self.start) * t / self.t_b
        falling = self.plateau * np.minimum(1, self.t_c / t) * np.minimum(1, self.t_d / t)
        return np.where(t < self.t_b, rising, np.maximum(falling, self.floor))

    def peak_up_to(self, period: float) -> float:
        return float(self(np.array([0.0, min(period, self.t_b)])).max())


@dataclass(frozen=True, kw_only=True)
class SeismicAction:
    design: Spectrum
    damage: Spectrum | None  # elastic, for the drift check
    q: float
    derivation: Derivation


def seismic_action(seismic: Seismic, code: CodeName, grid: Path | None, notes: Notes) -> SeismicAction:
    sheet = Worksheet()
    damage: Spectrum | None
    if code == "eurocode":
        ground, elastic = _eurocode_spectrum(seismic, sheet)
        reduction = 0.5 if seismic.use_class in ("I", "II") else 0.4  # ν, EN 1998-1 4.4.3.2
        damage = replace(elastic, start=reduction * elastic.start, plateau=reduction * elastic.plateau)
    else:
        hazard, lesser = _ntc_hazards(seismic, grid, sheet)
        ground, elastic = hazard.ag_g, _ntc_spectrum(hazard, seismic, sheet)
        damage = _ntc_spectrum(lesser, seismic, Worksheet()) if lesser else None
    q = _behaviour_factor(seismic, code, sheet, notes)
    plateau = sheet.step("S_d,max", "{S_e,max} / ({η}·{q})", elastic.plateau / (_damping_factor(seismic) * q), "g")
    start = elastic.start * (2 / 3 if code == "eurocode" else 1)
    design = replace(elastic, start=start, plateau=plateau, floor=_FLOOR * ground)
    derivation = Derivation(
        id="seismic.spectrum",
        title=Text("Response spectrum"),
        clause="EN 1998-1 3.2.2" if code == "eurocode" else "NTC 3.2.3",
        steps=sheet.steps(),
        figures=(_chart(elastic, design),),
    )
    return SeismicAction(design=design, damage=damage, q=q, derivation=derivation)


def _damping_factor(seismic: Seismic) -> float:
    return max(math.sqrt(10 / (5 + seismic.damping_percent)), 0.55)


def _plateau(ground: float, amplification: float, seismic: Seismic, sheet: Worksheet) -> float:
    sheet.given("ξ", seismic.damping_percent)
    eta = sheet.step("η", "max(√(10 / (5 + {ξ})); 0.55)", _damping_factor(seismic))
    return sheet.step("S_e,max", "{a_g}·{S}·{η}·{F_0}", ground * eta * amplification, "g")


def _ntc_hazards(seismic: Seismic, grid: Path | None, sheet: Worksheet) -> tuple[Hazard, Hazard | None]:
    """For life safety, and for the drift check where it is known. NTC 2.4.3 and 3.2.1."""
    life, use = sheet.given("V_N", seismic.nominal_life_years), sheet.given("C_U", USE_FACTOR[seismic.use_class])
    reference = sheet.step("V_R", "max({V_N}·{C_U}; 35)", max(life * use, 35))
    return_periods = {state: -reference / math.log(1 - chance) for state, chance in EXCEEDANCE.items()}
    sheet.given("P_VR", EXCEEDANCE["SLV"])
    sheet.step("T_R", "−{V_R} / ln(1 − {P_VR})", return_periods["SLV"])

    def from_grid(state: str) -> Hazard | None:
        if seismic.latitude is None or seismic.longitude is None:
            return None
        return hazard_at(
            grid,
            latitude=seismic.latitude,
            longitude=seismic.longitude,
            return_period=return_periods[state],
            bilinear=seismic.interpolation == "bilinear",
        )

    given = {key: value for key in Hazard.model_fields if (value := getattr(seismic, key)) is not None}
    complete = len(given) == len(Hazard.model_fields)
    hazard = Hazard(**given) if complete else from_grid("SLV")
    if hazard is None:
        raise InputError("NTC needs all of ag_g, f0 and tc_star_s under site.seismic, or latitude and longitude.")
    lesser = seismic.damage_hazard
    if lesser is None and (grid or not complete):
        lesser = from_grid("SLD" if seismic.use_class in ("I", "II") else "SLO")
    return hazard.model_copy(update=given), lesser


def _ntc_spectrum(hazard: Hazard, seismic: Seismic, sheet: Worksheet) -> Spectrum:
    """NTC 3.2.3.2.1."""
    soil = NTC_SOILS[seismic.soil]
    a_g, f_0 = sheet.given("a_g", hazard.ag_g, "g"), sheet.given("F_0", hazard.f0)
    t_star = sheet.given("T_C*", hazard.tc_star_s, "s")
    s_s = sheet.step(
        "S_S",
        f"min(max({soil.base:g} − {soil.slope:g}·{{F_0}}·{{a_g}}; {soil.least:g}); {soil.most:g})",
        min(max(soil.base - soil.slope * f_0 * a_g, soil.least), soil.most),
    )
    s = sheet.step("S", "{S_S}·{S_T}", s_s * sheet.given("S_T", TOPOGRAPHY_FACTOR[seismic.topography]))
    c_c = sheet.step("C_C", f"{soil.factor:g}·{{T_C*}}^({soil.exponent:g})", soil.factor * t_star**soil.exponent)
    t_c = sheet.step("T_C", "{C_C}·{T_C*}", c_c * t_star, "s")
    t_b = sheet.step("T_B", "{T_C} / 3", t_c / 3, "s")
    t_d = sheet.step("T_D", "4·{a_g} + 1.6", 4 * a_g + 1.6, "s")
    return Spectrum(start=a_g * s, plateau=_plateau(a_g * s, f_0, seismic, sheet), t_b=t_b, t_c=t_c, t_d=t_d)


def _eurocode_spectrum(seismic: Seismic, sheet: Worksheet) -> tuple[float, Spectrum]:
    """a_g and the elastic spectrum, EN 1998-1 3.2.2.2."""
    if seismic.ag_g is None:
        raise InputError("Under the eurocode profile the hazard grid does not apply; give ag_g under site.seismic.")
    reference, importance = (
        sheet.given("a_gR", seismic.ag_g, "g"),
        sheet.given("γ_I", IMPORTANCE_FACTOR[seismic.use_class]),
    )
    a_g = sheet.step("a_g", "{γ_I}·{a_gR}", importance * reference, "g")
    soil, *corners = EUROCODE_SOILS[seismic.spectrum_type, seismic.soil]
    s = sheet.step(
        "S", "{S_S}·{S_T}", sheet.given("S_S", soil) * sheet.given("S_T", TOPOGRAPHY_FACTOR[seismic.topography])
    )
    t_b, t_c, t_d = (sheet.given(name, value, "s") for name, value in zip(("T_B", "T_C", "T_D"), corners, strict=True))
    plateau = _plateau(a_g * s, sheet.given("F_0", 2.5), seismic, sheet)
    return a_g, Spectrum(start=a_g * s, plateau=plateau, t_b=t_b, t_c=t_c, t_d=t_d)


def _behaviour_factor(seismic: Seismic, code: CodeName, sheet: Worksheet, notes: Notes) -> float:
    if seismic.q is not None:
        q = sheet.given("q", seismic.q)
    elif seismic.system is None or (seismic.ductility == "none" and code != "ntc2018"):
        q = sheet.given("q", 1.0)
        notes.assume(
            Text("The behaviour factor is 1; give q, or system and ductility, under site.seismic to reduce the action.")
        )
    else:
        q = _tabulated_factor(seismic, code, sheet)
    if q > _NON_DISSIPATIVE:
        notes.not_verified(Text("Capacity design and ductile detailing, on which q = {q:.2f} relies.", q=q))
    return q


def _tabulated_factor(seismic: Seismic, code: CodeName, sheet: Worksheet) -> float:
    """NTC 7.3.1; without ductile detailing, NTC 2018 [7.3.2]."""
    classes = BASIC_BEHAVIOUR_FACTORS[code][seismic.system or ""]
    basic = classes.get("high" if seismic.ductility == "high" else "low")
    if basic is None:
        raise InputError(
            f"The profile {code} has no behaviour factor for {seismic.system} with ductility {seismic.ductility}; "
            "choose another ductility, or give q."
        )
    q_0 = basic.value
    if basic.times_overstrength:
        q_0 = sheet.step("q_0", f"{q_0:g}·{{α_u/α_1}}", q_0 * sheet.given("α_u/α_1", seismic.overstrength_ratio))
    else:
        sheet.given("q_0", q_0)
    regular = q_0 * sheet.given("K_R", 1.0 if seismic.regular_in_height else 0.8)
    if seismic.ductility == "none":
        return sheet.step("q", "min(max(2/3·{q_0}·{K_R}; 1); 1.5)", min(max(2 / 3 * regular, 1), _NON_DISSIPATIVE))
    return sheet.step("q", "{q_0}·{K_R}", regular)


def _chart(elastic: Spectrum, design: Spectrum) -> Chart:
    periods = np.union1d(np.linspace(0, 4, 81), [elastic.t_b, elastic.t_c, elastic.t_d])
    points = [list(zip(periods.tolist(), spectrum(periods).tolist(), strict=True)) for spectrum in (elastic, design)]
    series = (
        Series(label=Text("Elastic spectrum"), points=points[0], role="guide"),
        Series(label=Text("Design spectrum"), points=points[1]),
    )
    return Chart(title=Text("Response spectrum"), x_label="T [s]", y_label="S [g]", series=series)
