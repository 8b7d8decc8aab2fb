"""Snow on the ground and the wind's peak pressure at the site."""

import math

from services.brief.schema import Brief
from services.brief.site import Site
from services.codes import climate
from services.codes.provinces import WESTERN_SARDINIA, Province, province_named
from services.model.checks import Worksheet
from services.model.errors import InputError
from services.model.notes import Notes
from services.model.results import Derivation
from services.model.text import Text

KN_M2 = 1e-3  # in MPa
_AIR_DENSITY = 1.25  # kg/m³


def province_of(brief: Brief) -> Province | None:
    if brief.site is None or brief.site.province is None or brief.code == "eurocode":
        return None
    return province_named(brief.site.province, brief.code)


def ground_snow(brief: Brief, notes: Notes) -> tuple[float, Derivation]:
    """q_sk in MPa."""
    site, province, sheet = brief.site or Site(), province_of(brief), Worksheet()
    zone = None if brief.code == "eurocode" else site.snow_zone or (province and province.snow_zone)
    if site.ground_snow_kN_m2 is None:
        altitude = _altitude(site, brief, "snow", known=bool(zone), key="ground_snow_kN_m2")
        load = _zone_snow(sheet, climate.SNOW_ZONES[str(zone)], altitude)
        title = Text("Snow on the ground, zone {zone}", zone=_SNOW_ZONE_NAMES[str(zone)])
    else:
        load = site.ground_snow_kN_m2 * KN_M2
        if zone and (site.altitude_m or 0) > climate.HIGHEST_ALTITUDE_M:
            least = _zone_snow(Worksheet(), climate.SNOW_ZONES[zone], climate.HIGHEST_ALTITUDE_M)
            if load < least:
                notes.warn(Text("The given ground snow load is raised to the zone's value at 1500 m, NTC 3.4.2."))
            load = max(load, least)
        sheet.given("q_sk", load, "kN/m²")
        title = Text("Snow on the ground, as given")
    clause = "EN 1991-1-3 4.1" if brief.code == "eurocode" else "NTC 3.4.2"
    return load, Derivation(id="snow", title=title, clause=clause, steps=sheet.steps())


def peak_pressure(brief: Brief, height: float, notes: Notes) -> tuple[float, Derivation]:
    """q_p·c_d in MPa at a height in mm. NTC 3.3.7 and EN 1991-1-4 (4.8) come to the same formula."""
    site, sheet = brief.site or Site(), Worksheet()
    zone = _wind_zone(brief, site, notes)
    basic = _basic_speed(sheet, brief, site, zone, notes)
    if site.wind_return_period_years == 50:
        c_r = sheet.given("c_r", 1.0)
    else:
        years = sheet.given("T_R", site.wind_return_period_years)
        factor = 0.75 * math.sqrt(1 - 0.2 * math.log(-math.log(1 - 1 / years)))
        c_r = sheet.step("c_r", "0.75 · √(1 - 0.2 · ln(-ln(1 - 1 / {T_R})))", factor)
    sheet.given("ρ", _AIR_DENSITY, "kg/m³")
    q_b = sheet.step("q_b", "0.5 · {ρ} · ({v_b} · {c_r})²", 0.5e-6 * _AIR_DENSITY * (basic * c_r) ** 2, "kN/m²")
    category, terrain = _terrain(brief, site, zone, notes)
    k_r, c_t = sheet.given("k_r", terrain.k_r), sheet.given("c_t", site.wind_topography_factor)
    z_0, z_min = sheet.given("z_0", 1e3 * terrain.z_0, "m"), sheet.given("z_min", 1e3 * terrain.z_min, "m")
    log = sheet.step("L", "ln(max({z}; {z_min}) / {z_0})", math.log(max(sheet.given("z", height, "m"), z_min) / z_0))
    c_e = sheet.step("c_e", "{k_r}² · {c_t} · {L} · (7 + {c_t} · {L})", k_r**2 * c_t * log * (7 + c_t * log))
    c_d = sheet.given("c_d", site.wind_dynamic_factor)
    pressure = sheet.step("q_p", "{q_b} · {c_e} · {c_d}", q_b * c_e * c_d, "kN/m²")
    if brief.code == "eurocode":
        title, clause = Text("Wind pressure, terrain category {category}", category=category), "EN 1991-1-4 4.5"
    else:
        title, clause = Text("Wind pressure, exposure category {category}", category=category), "NTC 3.3"
    return pressure, Derivation(id="wind.pressure", title=title, clause=clause, steps=sheet.steps())


_SNOW_ZONE_NAMES: dict[str, str | Text] = {
    "I_alpine": Text("I Alpine"),
    "I_mediterranean": Text("I Mediterranean"),
    "II": "II",
    "III": "III",
}


def _altitude(site: Site, brief: Brief, action: str, *, known: bool, key: str) -> float:
    """The altitude, provided that the code's map gives a value there; `key` is what replaces the map."""
    if brief.code == "eurocode":
        raise InputError(f"The Eurocodes leave the {action} map to each country; give site.{key} in the brief.")
    if not known:
        raise InputError(
            f"The {action} cannot be derived without a site; give site.province (or site.{action}_zone) "
            f"and site.altitude_m, or site.{key}."
        )
    if site.altitude_m is None:
        raise InputError(f"The {action} depends on the altitude; give site.altitude_m in the brief.")
    if site.altitude_m > climate.HIGHEST_ALTITUDE_M:
        raise InputError(
            f"The site lies at {site.altitude_m:g} m, and above 1500 m the code gives no value for {action}; "
            f"give site.{key} from local data, no less than the value at 1500 m."
        )
    return site.altitude_m


def _zone_snow(sheet: Worksheet, zone: climate.SnowZone, altitude: float) -> float:
    sheet.given("a_s", 1e3 * altitude, "m")
    if altitude <= climate.LOWLAND_ALTITUDE_M:
        return sheet.given("q_sk", zone.lowland * KN_M2, "kN/m²")
    load = zone.factor * (1 + (altitude / zone.scale) ** 2) * KN_M2
    return sheet.step("q_sk", f"{zone.factor:g} · (1 + ({{a_s}} / {zone.scale:g})²)", load, "kN/m²")


def _wind_zone(brief: Brief, site: Site, notes: Notes) -> int | None:
    province = province_of(brief)
    if brief.code == "eurocode" or site.wind_zone or province is None:
        return None if brief.code == "eurocode" else site.wind_zone
    if province.wind_zone == WESTERN_SARDINIA:
        notes.assume(Text("Sardinia is taken as wind zone 6, the more severe; in its east give site.wind_zone: 5."))
    return province.wind_zone


def _basic_speed(sheet: Worksheet, brief: Brief, site: Site, zone: int | None, notes: Notes) -> float:
    if site.wind_speed_m_s is None:
        altitude = _altitude(site, brief, "wind", known=zone is not None, key="wind_speed_m_s")
        return _zone_speed(sheet, climate.WIND_ZONES[zone or 0], altitude, brief.code)
    speed = site.wind_speed_m_s
    if zone and (site.altitude_m or 0) > climate.HIGHEST_ALTITUDE_M:
        least = _zone_speed(Worksheet(), climate.WIND_ZONES[zone], climate.HIGHEST_ALTITUDE_M, brief.code)
        if speed < least:
            notes.warn(Text("The given wind speed is raised to the zone's value at 1500 m, NTC 3.3.1."))
        speed = max(speed, least)
    return sheet.given("v_b", speed, "m/s")


def _zone_speed(sheet: Worksheet, zone: climate.WindZone, altitude: float, code: str) -> float:
    sheet.given("v_b,0", zone.v_b0, "m/s")
    sheet.given("a_0", 1e3 * zone.a_0, "m")
    sheet.given("a_s", 1e3 * altitude, "m")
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
        zone=zone or 9,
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
