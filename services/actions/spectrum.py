"""Response spectra (NTC 3.2.3, EN 1998-1 3.2.2). Accelerations are in g, periods in s."""

import math
from dataclasses import dataclass, replace
from pathlib import Path

import numpy as np

from services.actions.behaviour_factor import behaviour_factor
from services.actions.hazard_grid import hazard_at
from services.brief.seismic import Hazard, Seismic
from services.codes.profile import CodeName
from services.codes.seismic import (
    EUROCODE_SOILS,
    EXCEEDANCE,
    IMPORTANCE_FACTOR,
    NTC_SOILS,
    TOPOGRAPHY_FACTOR,
    USE_FACTOR,
)
from services.model.arrays import Floats, Values
from services.model.errors import InputError
from services.model.figures import Chart, Series
from services.model.notes import Notes
from services.model.results import Derivation
from services.model.text import Text
from services.model.worksheet import Worksheet

_FLOOR = 0.2  # of a_g, under the design spectrum
_LOWER_USE_CLASSES = ("I", "II")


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
        reduction = 0.5 if seismic.use_class in _LOWER_USE_CLASSES else 0.4  # ν, EN 1998-1 4.4.3.2
        damage = replace(elastic, start=reduction * elastic.start, plateau=reduction * elastic.plateau)
    else:
        hazard, damage_hazard = _ntc_hazards(seismic, grid, sheet)
        ground, elastic = hazard.ag_g, _ntc_spectrum(hazard, seismic, sheet)
        damage = _ntc_spectrum(damage_hazard, seismic, Worksheet()) if damage_hazard else None
    q = behaviour_factor(seismic, code, sheet, notes)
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


def _site_factor(s_s: float, seismic: Seismic, sheet: Worksheet) -> float:
    return sheet.step("S", "{S_S}·{S_T}", s_s * sheet.given("S_T", TOPOGRAPHY_FACTOR[seismic.topography]))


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
    is_complete = len(given) == len(Hazard.model_fields)
    hazard = Hazard(**given) if is_complete else from_grid("SLV")
    if hazard is None:
        raise InputError("NTC needs all of ag_g, f0 and tc_star_s under site.seismic, or latitude and longitude.")
    damage_hazard = seismic.damage_hazard
    if damage_hazard is None and (grid or not is_complete):
        damage_hazard = from_grid("SLD" if seismic.use_class in _LOWER_USE_CLASSES else "SLO")
    return hazard.model_copy(update=given), damage_hazard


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
    s = _site_factor(s_s, seismic, sheet)
    c_c = sheet.step("C_C", f"{soil.factor:g}·{{T_C*}}^({soil.exponent:g})", soil.factor * t_star**soil.exponent)
    t_c = sheet.step("T_C", "{C_C}·{T_C*}", c_c * t_star, "s")
    t_b = sheet.step("T_B", "{T_C} / 3", t_c / 3, "s")
    t_d = sheet.step("T_D", "4·{a_g} + 1.6", 4 * a_g + 1.6, "s")
    return Spectrum(start=a_g * s, plateau=_plateau(a_g * s, f_0, seismic, sheet), t_b=t_b, t_c=t_c, t_d=t_d)


def _eurocode_spectrum(seismic: Seismic, sheet: Worksheet) -> tuple[float, Spectrum]:
    """a_g and the elastic spectrum, EN 1998-1 3.2.2.2."""
    if seismic.ag_g is None:
        raise InputError("Under the eurocode profile the hazard grid does not apply; give ag_g under site.seismic.")
    reference = sheet.given("a_gR", seismic.ag_g, "g")
    importance = sheet.given("γ_I", IMPORTANCE_FACTOR[seismic.use_class])
    a_g = sheet.step("a_g", "{γ_I}·{a_gR}", importance * reference, "g")
    soil = EUROCODE_SOILS[seismic.spectrum_type, seismic.soil]
    s = _site_factor(sheet.given("S_S", soil.s), seismic, sheet)
    t_b = sheet.given("T_B", soil.t_b, "s")
    t_c = sheet.given("T_C", soil.t_c, "s")
    t_d = sheet.given("T_D", soil.t_d, "s")
    plateau = _plateau(a_g * s, sheet.given("F_0", 2.5), seismic, sheet)
    return a_g, Spectrum(start=a_g * s, plateau=plateau, t_b=t_b, t_c=t_c, t_d=t_d)


def _chart(elastic: Spectrum, design: Spectrum) -> Chart:
    periods = np.union1d(np.linspace(0, 4, 81), [elastic.t_b, elastic.t_c, elastic.t_d])

    def points_of(spectrum: Spectrum) -> list[tuple[float, float]]:
        return list(zip(periods.tolist(), spectrum(periods).tolist(), strict=True))

    series = (
        Series(label=Text("Elastic spectrum"), points=points_of(elastic), role="guide"),
        Series(label=Text("Design spectrum"), points=points_of(design)),
    )
    return Chart(title=Text("Response spectrum"), x_label="T [s]", y_label="S [g]", series=series)
