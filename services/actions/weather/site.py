"""Where the site lies on the code's maps of snow and wind."""

from services.brief.schema import Brief
from services.brief.site import Site
from services.codes import climate
from services.codes.provinces import Province, province_named
from services.model.errors import InputError


def province_of(brief: Brief) -> Province | None:
    if brief.site is None or brief.site.province is None or brief.code == "eurocode":
        return None
    return province_named(brief.site.province, brief.code)


def is_above_the_map(site: Site) -> bool:
    return (site.altitude_m or 0) > climate.HIGHEST_ALTITUDE_M


def altitude_on_the_map(brief: Brief, action: str, *, has_zone: bool, key: str) -> float:
    """The altitude, provided that the code's map gives a value there; `key` is what replaces the map."""
    site = brief.site or Site()
    if brief.code == "eurocode":
        raise InputError(f"The Eurocodes leave the {action} map to each country; give site.{key} in the brief.")
    if not has_zone:
        raise InputError(
            f"The {action} cannot be derived without a site; give site.province (or site.{action}_zone) "
            f"and site.altitude_m, or site.{key}."
        )
    if site.altitude_m is None:
        raise InputError(f"The {action} depends on the altitude; give site.altitude_m in the brief.")
    if is_above_the_map(site):
        raise InputError(
            f"The site lies at {site.altitude_m:g} m, and above 1500 m the code gives no value for {action}; "
            f"give site.{key} from local data, no less than the value at 1500 m."
        )
    return site.altitude_m
