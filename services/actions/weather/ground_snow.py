"""Snow on the ground at the site."""

from services.actions.weather.site import altitude_on_the_map, is_above_the_map, province_of
from services.brief.schema import Brief
from services.brief.site import Site
from services.codes import climate
from services.model.notes import Notes
from services.model.results import Derivation
from services.model.text import Text
from services.model.units import KN_PER_M2, METRE
from services.model.worksheet import Worksheet

_ZONE_NAMES: dict[str, str | Text] = {
    "I_alpine": Text("I Alpine"),
    "I_mediterranean": Text("I Mediterranean"),
    "II": "II",
    "III": "III",
}


def ground_snow(brief: Brief, notes: Notes) -> tuple[float, Derivation]:
    """q_sk in MPa."""
    site, province, sheet = brief.site or Site(), province_of(brief), Worksheet()
    zone = None if brief.code == "eurocode" else site.snow_zone or (province and province.snow_zone)
    if site.ground_snow_kN_m2 is None:
        altitude = altitude_on_the_map(brief, "snow", has_zone=bool(zone), key="ground_snow_kN_m2")
        load = _zone_snow(sheet, climate.SNOW_ZONES[str(zone)], altitude)
        title = Text("Snow on the ground, zone {zone}", zone=_ZONE_NAMES[str(zone)])
    else:
        load = site.ground_snow_kN_m2 * KN_PER_M2
        if zone and is_above_the_map(site):
            least = _zone_snow(Worksheet(), climate.SNOW_ZONES[zone], climate.HIGHEST_ALTITUDE_M)
            if load < least:
                notes.warn(Text("The given ground snow load is raised to the zone's value at 1500 m, NTC 3.4.2."))
            load = max(load, least)
        sheet.given("q_sk", load, "kN/m²")
        title = Text("Snow on the ground, as given")
    clause = "EN 1991-1-3 4.1" if brief.code == "eurocode" else "NTC 3.4.2"
    return load, Derivation(id="snow", title=title, clause=clause, steps=sheet.steps())


def _zone_snow(sheet: Worksheet, zone: climate.SnowZone, altitude: float) -> float:
    sheet.given("a_s", METRE * altitude, "m")
    if altitude <= climate.LOWLAND_ALTITUDE_M:
        return sheet.given("q_sk", zone.lowland * KN_PER_M2, "kN/m²")
    load = zone.factor * (1 + (altitude / zone.scale) ** 2) * KN_PER_M2
    return sheet.step("q_sk", f"{zone.factor:g} · (1 + ({{a_s}} / {zone.scale:g})²)", load, "kN/m²")
