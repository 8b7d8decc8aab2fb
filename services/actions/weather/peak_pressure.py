"""The wind's peak pressure at the site."""

import math

from services.actions.weather.site import altitude_on_the_map, is_above_the_map, province_of
from services.brief.schema import Brief
from services.brief.site import Site
from services.codes import climate
from services.codes.provinces import WESTERN_SARDINIA
from services.model.notes import Notes
from services.model.results import Derivation
from services.model.text import Text
from services.model.units import METRE
from services.model.worksheet import Worksheet

_AIR_DENSITY = 1.25  # kg/m³
_PASCAL = 1e-6  # MPa
_BASIC_RETURN_PERIOD = 50  # years


def peak_pressure(brief: Brief, height: float, notes: Notes) -> tuple[float, Derivation]:
    """q_p·c_d in MPa at a height in mm. NTC 3.3.7 and EN 1991-1-4 (4.8) come to the same formula."""
    site, sheet = brief.site or Site(), Worksheet()
    zone = _wind_zone(brief, site, notes)
    speed = _basic_speed(sheet, brief, site, zone, notes) * _return_factor(sheet, site.wind_return_period_years)
    density = sheet.given("ρ", _AIR_DENSITY, "kg/m³")
    q_b = sheet.step("q_b", "0.5 · {ρ} · ({v_b} · {c_r})²", 0.5 * density * speed**2 * _PASCAL, "kN/m²")
    category, terrain = _terrain(brief, site, zone, notes)
    c_e = _exposure_factor(sheet, terrain, site, height)
    c_d = sheet.given("c_d", site.wind_dynamic_factor)
    pressure = sheet.step("q_p", "{q_b} · {c_e} · {c_d}", q_b * c_e * c_d, "kN/m²")
    if brief.code == "eurocode":
        title, clause = Text("Wind pressure, terrain category {category}", category=category), "EN 1991-1-4 4.5"
    else:
        title, clause = Text("Wind pressure, exposure category {category}", category=category), "NTC 3.3"
    return pressure, Derivation(id="wind.pressure", title=title, clause=clause, steps=sheet.steps())


def _return_factor(sheet: Worksheet, years: float) -> float:
    """NTC 3.3.2."""
    if years == _BASIC_RETURN_PERIOD:
        return sheet.given("c_r", 1.0)
    sheet.given("T_R", years)
    factor = 0.75 * math.sqrt(1 - 0.2 * math.log(-math.log(1 - 1 / years)))
    return sheet.step("c_r", "0.75 · √(1 - 0.2 · ln(-ln(1 - 1 / {T_R})))", factor)


def _exposure_factor(sheet: Worksheet, terrain: climate.Terrain, site: Site, height: float) -> float:
    k_r, c_t = sheet.given("k_r", terrain.k_r), sheet.given("c_t", site.wind_topography_factor)
    z_0, z_min = sheet.given("z_0", METRE * terrain.z_0, "m"), sheet.given("z_min", METRE * terrain.z_min, "m")
    z = sheet.given("z", height, "m")
    log = sheet.step("L", "ln(max({z}; {z_min}) / {z_0})", math.log(max(z, z_min) / z_0))
    return sheet.step("c_e", "{k_r}² · {c_t} · {L} · (7 + {c_t} · {L})", k_r**2 * c_t * log * (7 + c_t * log))


def _wind_zone(brief: Brief, site: Site, notes: Notes) -> int | None:
    if brief.code == "eurocode":
        return None
    if site.wind_zone or (province := province_of(brief)) is None:
        return site.wind_zone
    if province.wind_zone == WESTERN_SARDINIA:
        notes.assume(Text("Sardinia is taken as wind zone 6, the more severe; in its east give site.wind_zone: 5."))
    return province.wind_zone


def _basic_speed(sheet: Worksheet, brief: Brief, site: Site, zone: int | None, notes: Notes) -> float:
    if site.wind_speed_m_s is None:
        altitude = altitude_on_the_map(brief, "wind", has_zone=zone is not None, key="wind_speed_m_s")
        return _zone_speed(sheet, climate.WIND_ZONES[zone or 0], altitude, brief.code)
    speed = site.wind_speed_m_s
    if zone and is_above_the_map(site):
        least = _zone_speed(Worksheet(), climate.WIND_ZONES[zone], climate.HIGHEST_ALTITUDE_M, brief.code)
        if speed < least:
            notes.warn(Text("The given wind speed is raised to the zone's value at 1500 m, NTC 3.3.1."))
        speed = max(speed, least)
    return sheet.given("v_b", speed, "m/s")


def _zone_speed(sheet: Worksheet, zone: climate.WindZone, altitude: float, code: str) -> float:
    sheet.given("v_b,0", zone.v_b0, "m/s")
    sheet.given("a_0", METRE * zone.a_0, "m")
    sheet.given("a_s", METRE * altitude, "m")
    above = max(altitude - zone.a_0, 0)
    if code == "ntc2008":
        speed = zone.v_b0 + sheet.given("k_a", zone.k_a, "1/s") * above
        return sheet.step("v_b", "{v_b,0} + {k_a} · max({a_s} - {a_0}; 0)", speed, "m/s")
    speed = zone.v_b0 * (1 + sheet.given("k_s", zone.k_s) * above / zone.a_0)
    return sheet.step("v_b", "{v_b,0} · (1 + {k_s} · max({a_s} / {a_0} - 1; 0))", speed, "m/s")


def _terrain(brief: Brief, site: Site, zone: int | None, notes: Notes) -> tuple[str, climate.Terrain]:
    if brief.code == "eurocode":
        if site.terrain_category is None:
            notes.assume(Text("The terrain is taken as open sea, the most severe; give site.terrain_category."))
        name = str(site.terrain_category or 0)
        return name, climate.TERRAIN_CATEGORIES[name]
    if site.exposure_category:
        return site.exposure_category, climate.EXPOSURE_CATEGORIES[site.exposure_category]
    name = climate.exposure_category(
        zone=zone or climate.OPEN_SEA_ZONE,
        roughness=site.roughness_class or "D",
        coast_km=site.coast_distance_km or 0,
        altitude_m=site.altitude_m or 0,
    )
    if None in (zone, site.roughness_class, site.coast_distance_km):
        text = Text(
            "Wind exposure category {category} is the most severe that the site's data allow; "
            "give site.exposure_category, or roughness_class and coast_distance_km.",
            category=name,
        )
        notes.assume(text)
    return name, climate.EXPOSURE_CATEGORIES[name]
