"""The brief's `site`: what snow, wind and earthquake are derived from."""

from typing import Annotated, Literal

from pydantic import Field

from services.brief.base import BriefSection
from services.brief.seismic import Seismic

PressureCoefficient = Annotated[float, Field(ge=-4, le=3)]


class Site(BriefSection):
    """Where the building stands. Snow and wind act where an entry of `area_loads` asks for them."""

    province: str | None = None
    """Italian province, by name or two-letter code. It gives the snow and wind zones."""
    altitude_m: Annotated[float, Field(ge=-50, le=5000)] | None = None
    """Height of the ground above sea level."""
    snow_zone: Literal["I_alpine", "I_mediterranean", "II", "III"] | None = None
    """Replaces the province's snow zone, NTC 3.4.2."""
    ground_snow_kN_m2: Annotated[float, Field(gt=0, le=30)] | None = None
    """Characteristic snow load on the ground. Needed under `eurocode`, and above 1500 m."""
    snow_exposure: Literal["windswept", "normal", "sheltered"] = "normal"
    """Sets the exposure coefficient C_E."""
    snow_thermal_factor: Annotated[float, Field(gt=0, le=1.5)] = 1.0
    """Thermal coefficient C_t."""
    wind_zone: Annotated[int, Field(ge=1, le=9)] | None = None
    """Replaces the province's wind zone, NTC Tab. 3.3.I. Small islands are zone 9."""
    wind_speed_m_s: Annotated[float, Field(ge=10, le=70)] | None = None
    """Basic wind speed v_b at the site. Needed under `eurocode`, and above 1500 m."""
    wind_return_period_years: Annotated[float, Field(ge=2, le=1000)] = 50
    """Return period of the wind."""
    exposure_category: Literal["I", "II", "III", "IV", "V"] | None = None
    """Wind exposure category of NTC Tab. 3.3.II."""
    roughness_class: Literal["A", "B", "C", "D"] | None = None
    """NTC Tab. 3.3.III, from dense city (A) to open country (D). It gives the exposure category if that is absent."""
    coast_distance_km: Annotated[float, Field(ge=0, le=1000)] | None = None
    """Distance from the sea, for the exposure category. Without it, the site is taken to be on the coast."""
    terrain_category: Literal[0, "0", "I", "II", "III", "IV"] | None = None
    """Terrain category of EN 1991-1-4 Tab. 4.1, under `eurocode`. Its numerals are not those of NTC."""
    wind_topography_factor: Annotated[float, Field(ge=1, le=2)] = 1.0
    """c_t of NTC 3.3.7, or c_o of EN 1991-1-4 4.3.3."""
    wind_dynamic_factor: Annotated[float, Field(ge=0.5, le=2)] = 1.0
    """c_d of NTC 3.3.9, or c_s·c_d of EN 1991-1-4 6."""
    building_height_m: Annotated[float, Field(gt=0, le=200)] | None = None
    """Height of the building's top above the ground. By default it is measured in the model."""
    c_pi: PressureCoefficient | Annotated[list[PressureCoefficient], Field(min_length=1, max_length=4)] | None = None
    """Internal pressure coefficient, or a list of alternatives. By default those of a closed building."""
    seismic: Seismic | None = None
    """The earthquake."""
