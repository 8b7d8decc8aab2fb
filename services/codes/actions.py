"""Partial factors and other values for actions."""

from dataclasses import dataclass, replace
from typing import Annotated, Literal, TypeAlias

from pydantic import Field

DurationName: TypeAlias = Literal["permanent", "long", "medium", "short", "instantaneous"]
Psi: TypeAlias = tuple[float, float, float]

# NTC Tab. 2.5.I; EN 1990 Tab. A1.1
PSI_WIND: Psi = (0.6, 0.2, 0.0)
PSI_THERMAL: Psi = (0.6, 0.5, 0.0)
PSI_SNOW: Psi = (0.5, 0.2, 0.0)
PSI_MOUNTAIN_SNOW: Psi = (0.7, 0.5, 0.2)
MOUNTAIN_ALTITUDE_M = 1000.0


@dataclass(frozen=True, kw_only=True)
class ActionParameters:
    gamma_g1: Annotated[float, Field(ge=0.5, le=3, description="Factor on unfavourable structural permanent loads.")]
    gamma_g1_favourable: Annotated[
        float, Field(ge=0, le=3, description="Factor on favourable structural permanent loads.")
    ]
    gamma_g2: Annotated[
        float, Field(ge=0.5, le=3, description="Factor on unfavourable non-structural permanent loads.")
    ]
    gamma_g2_favourable: Annotated[
        float, Field(ge=0, le=3, description="Factor on favourable non-structural permanent loads.")
    ]
    gamma_q: Annotated[float, Field(ge=0.5, le=3, description="Factor on unfavourable variable loads.")]
    pattern_permanent: Annotated[bool, Field(description="Each span takes its own factor on permanent loads.")]
    snow_duration: Annotated[
        DurationName, Field(description="Load-duration class of snow. From 1000 m up it is at least medium.")
    ]
    wind_duration: Annotated[DurationName, Field(description="Load-duration class of wind.")]
    pressure_coefficients: Annotated[
        Literal["ntc2018", "ntc2008", "eurocode"],
        Field(description="Whose wind pressure coefficients apply. Those of ntc2018 are also those of CNR-DT 207."),
    ]


# NTC Tab. 2.6.I, 4.4.4; EN 1990 Tab. A1.2(B), EN 1995-1-1 Tab. 2.2. Where a duration is left open, the longer is taken.
_NTC2018 = ActionParameters(
    gamma_g1=1.3,
    gamma_g1_favourable=1.0,
    gamma_g2=1.5,
    gamma_g2_favourable=0.8,
    gamma_q=1.5,
    pattern_permanent=True,
    snow_duration="short",
    wind_duration="short",
    pressure_coefficients="ntc2018",
)
ACTION_PARAMETERS = {
    "ntc2018": _NTC2018,
    "ntc2008": replace(
        _NTC2018, gamma_g2_favourable=0.0, wind_duration="instantaneous", pressure_coefficients="ntc2008"
    ),
    "eurocode": replace(
        _NTC2018,
        gamma_g1=1.35,
        gamma_g2=1.35,
        gamma_g2_favourable=1.0,
        pattern_permanent=False,
        snow_duration="medium",
        pressure_coefficients="eurocode",
    ),
}
