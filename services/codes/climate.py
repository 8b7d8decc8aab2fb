"""The tables from which snow and wind are derived. Heights and altitudes are in m, as the codes print them."""

from typing import NamedTuple

HIGHEST_ALTITUDE_M = 1500.0  # NTC 3.3.1 and 3.4.2: above it, local data are needed
LOWLAND_ALTITUDE_M = 200.0
OPEN_SEA_ZONE = 9


class SnowZone(NamedTuple):
    """NTC 3.4.2, in kN/m²: `lowland` up to 200 m, then factor·(1 + (altitude / scale)²)."""

    lowland: float
    factor: float
    scale: float


SNOW_ZONES = {
    "I_alpine": SnowZone(1.50, 1.39, 728),
    "I_mediterranean": SnowZone(1.50, 1.35, 602),
    "II": SnowZone(1.00, 0.85, 481),
    "III": SnowZone(0.60, 0.51, 481),
}
SNOW_EXPOSURE_NTC = {"windswept": 0.9, "normal": 1.0, "sheltered": 1.1}  # NTC Tab. 3.4.I
SNOW_EXPOSURE_EN = {"windswept": 0.8, "normal": 1.0, "sheltered": 1.2}  # EN 1991-1-3 Tab. 5.1


class WindZone(NamedTuple):
    """NTC Tab. 3.3.I; k_s is of the 2018 edition and k_a of 2008."""

    v_b0: float
    a_0: float
    k_s: float
    k_a: float


WIND_ZONES = {
    1: WindZone(25, 1000, 0.40, 0.010),
    2: WindZone(25, 750, 0.45, 0.015),
    3: WindZone(27, 500, 0.37, 0.020),
    4: WindZone(28, 500, 0.36, 0.020),
    5: WindZone(28, 750, 0.40, 0.015),
    6: WindZone(28, 500, 0.36, 0.020),
    7: WindZone(28, 1000, 0.54, 0.015),
    8: WindZone(30, 1500, 0.50, 0.010),
    9: WindZone(31, 500, 0.32, 0.020),
}


class Terrain(NamedTuple):
    k_r: float
    z_0: float
    z_min: float


EXPOSURE_CATEGORIES = {  # NTC Tab. 3.3.II
    "I": Terrain(0.17, 0.01, 2),
    "II": Terrain(0.19, 0.05, 4),
    "III": Terrain(0.20, 0.10, 5),
    "IV": Terrain(0.22, 0.30, 8),
    "V": Terrain(0.23, 0.70, 12),
}
TERRAIN_CATEGORIES = {  # EN 1991-1-4 Tab. 4.1 and (4.5)
    name: Terrain(0.19 * (z_0 / 0.05) ** 0.07, z_0, z_min)
    for name, z_0, z_min in (("0", 0.003, 1), ("I", 0.01, 1), ("II", 0.05, 2), ("III", 0.3, 5), ("IV", 1.0, 10))
}


def exposure_category(*, zone: int, roughness: str, coast_km: float, altitude_m: float) -> str:
    """NTC Fig. 3.3.2. The second coastal band ends at 40 km, as in the text of 3.3.7; the figure has 30.

    A row holds the categories of the roughness classes A to D.
    """
    if zone == OPEN_SEA_ZONE:
        return "I"
    if zone in (7, 8):
        row = "IV IV III II" if zone == 8 else "IV IV III III"
    elif coast_km <= 10:
        row = {5: "IV III III II", 6: "III II II I"}.get(zone, "IV III II II")
    elif coast_km <= 40:
        row = "IV III III II"
    elif altitude_m <= 500:
        row = "V IV III II"
    else:
        row = "V IV IV IV" if zone == 1 and altitude_m > 750 else "V IV IV III"
    return row.split()["ABCD".index(roughness)]
