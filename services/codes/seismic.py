"""The values that each profile sets for the earthquake."""

from dataclasses import dataclass, replace
from typing import Annotated, Literal, NamedTuple, TypeAlias

from pydantic import Field

Soil: TypeAlias = Literal["A", "B", "C", "D", "E"]
UseClass: TypeAlias = Literal["I", "II", "III", "IV"]
PeriodEstimate: TypeAlias = Literal["displacement", "height", "rayleigh"]
StructuralSystem: TypeAlias = Literal[
    "rc_frame",
    "rc_walls",
    "rc_torsionally_flexible",
    "rc_inverted_pendulum",
    "timber_nailed_walls",
    "timber_nailed_walls_glued_floors",
    "timber_portals",
    "timber_panels_or_trusses",
    "timber_determinate",
    "masonry_plain",
    "masonry_reinforced",
    "masonry_confined",
]


@dataclass(frozen=True, kw_only=True)
class SeismicParameters:
    accidental_eccentricity: Annotated[
        float, Field(ge=0, le=0.5, description="Shift of each floor's mass, as a share of its size across the action.")
    ]
    period_estimate: Annotated[
        PeriodEstimate, Field(description="T1 for the lateral force method: 2·√d, C1·H^0.75, or Rayleigh's quotient.")
    ]
    c1_timber: Annotated[float, Field(gt=0, le=0.2, description="C1 of a timber frame in the period estimate.")]
    cracked_stiffness: Annotated[
        float,
        Field(
            gt=0, le=1, description="Share of its stiffness in bending and shear that concrete keeps in an earthquake."
        ),
    ]
    modal_mass_share: Annotated[float, Field(ge=0.5, le=1, description="Share of the mass that the modes must reach.")]
    drift_limit: Annotated[
        float, Field(gt=0, le=0.05, description="Storey drift over height in the damage limit state; brittle infill.")
    ]


_NTC2018 = SeismicParameters(
    accidental_eccentricity=0.05,
    period_estimate="displacement",
    c1_timber=0.085,
    cracked_stiffness=0.5,  # NTC 7.2.6, EN 1998-1 4.3.1 (7)
    modal_mass_share=0.85,
    drift_limit=0.005,
)
_NTC2008 = replace(_NTC2018, period_estimate="height", c1_timber=0.050)
SEISMIC_PARAMETERS = {"ntc2018": _NTC2018, "ntc2008": _NTC2008, "eurocode": replace(_NTC2008, modal_mass_share=0.90)}

C1_CONCRETE, C1_OTHER = 0.075, 0.050
USE_FACTOR = {"I": 0.7, "II": 1.0, "III": 1.5, "IV": 2.0}  # C_U, NTC Tab. 2.4.II
IMPORTANCE_FACTOR = {"I": 0.8, "II": 1.0, "III": 1.2, "IV": 1.4}  # γ_I, EN 1998-1 4.2.5
EXCEEDANCE = {"SLO": 0.81, "SLD": 0.63, "SLV": 0.10}  # P_VR, NTC Tab. 3.2.I
TOPOGRAPHY_FACTOR = {"T1": 1.0, "T2": 1.2, "T3": 1.2, "T4": 1.4}  # S_T at the crest, NTC Tab. 3.2.V


class NtcSoil(NamedTuple):
    """S_S = base − slope·F0·a_g within [least, most]; C_C = factor·T_C*^exponent. NTC Tab. 3.2.IV."""

    base: float
    slope: float
    least: float
    most: float
    factor: float
    exponent: float


NTC_SOILS = {
    "A": NtcSoil(1.00, 0.00, 1.0, 1.0, 1.00, 0.00),
    "B": NtcSoil(1.40, 0.40, 1.0, 1.2, 1.10, -0.20),
    "C": NtcSoil(1.70, 0.60, 1.0, 1.5, 1.05, -0.33),
    "D": NtcSoil(2.40, 1.50, 0.9, 1.8, 1.25, -0.50),
    "E": NtcSoil(2.00, 1.10, 1.0, 1.6, 1.15, -0.40),
}


class EurocodeSoil(NamedTuple):
    """EN 1998-1 Tab. 3.2 and 3.3."""

    s: float
    t_b: float
    t_c: float
    t_d: float


EUROCODE_SOILS = {  # by type of spectrum and soil
    (1, "A"): EurocodeSoil(1.00, 0.15, 0.4, 2.0),
    (1, "B"): EurocodeSoil(1.20, 0.15, 0.5, 2.0),
    (1, "C"): EurocodeSoil(1.15, 0.20, 0.6, 2.0),
    (1, "D"): EurocodeSoil(1.35, 0.20, 0.8, 2.0),
    (1, "E"): EurocodeSoil(1.40, 0.15, 0.5, 2.0),
    (2, "A"): EurocodeSoil(1.00, 0.05, 0.25, 1.2),
    (2, "B"): EurocodeSoil(1.35, 0.05, 0.25, 1.2),
    (2, "C"): EurocodeSoil(1.50, 0.10, 0.25, 1.2),
    (2, "D"): EurocodeSoil(1.80, 0.10, 0.30, 1.2),
    (2, "E"): EurocodeSoil(1.60, 0.05, 0.25, 1.2),
}


class BasicFactor(NamedTuple):
    """q0 of one ductility class."""

    value: float
    times_overstrength: bool = False  # to be multiplied by α_u/α_1


def _times_overstrength(value: float) -> BasicFactor:
    return BasicFactor(value, times_overstrength=True)


# NTC 2018 Tab. 7.3.II; NTC 2008 Tab. 7.4.I, 7.7.I and 7.8.I; EN 1998-1 Tab. 5.1, 8.1 and 9.1
_Q_2018 = {
    "rc_frame": {"high": _times_overstrength(4.5), "low": _times_overstrength(3.0)},
    "rc_walls": {"high": _times_overstrength(4.0), "low": BasicFactor(3.0)},
    "rc_torsionally_flexible": {"high": BasicFactor(3.0), "low": BasicFactor(2.0)},
    "rc_inverted_pendulum": {"high": BasicFactor(2.0), "low": BasicFactor(1.5)},
    "timber_nailed_walls": {"high": BasicFactor(5.0), "low": BasicFactor(3.0)},
    "timber_nailed_walls_glued_floors": {"high": BasicFactor(3.0), "low": BasicFactor(2.0)},
    "timber_portals": {"high": BasicFactor(4.0), "low": BasicFactor(2.5)},
    "timber_panels_or_trusses": {"low": BasicFactor(2.5)},
    "timber_determinate": {"low": BasicFactor(1.5)},
    "masonry_plain": {"low": _times_overstrength(1.75)},
    "masonry_reinforced": {"high": _times_overstrength(3.0), "low": _times_overstrength(2.5)},
    "masonry_confined": {"high": _times_overstrength(3.0), "low": _times_overstrength(2.0)},
}
_Q_2008 = _Q_2018 | {
    "timber_nailed_walls": {"high": BasicFactor(5.0)},
    "timber_nailed_walls_glued_floors": {"high": BasicFactor(3.0)},
    "timber_panels_or_trusses": {"low": BasicFactor(2.0)},
    "masonry_plain": {"low": _times_overstrength(2.0)},
    "masonry_reinforced": {"low": _times_overstrength(2.5)},
    "masonry_confined": {},
}
_Q_EUROCODE = _Q_2008 | {
    "masonry_plain": {"low": BasicFactor(1.5)},
    "masonry_reinforced": {"low": BasicFactor(2.5)},
    "masonry_confined": {"low": BasicFactor(2.0)},
}
BASIC_BEHAVIOUR_FACTORS = {"ntc2018": _Q_2018, "ntc2008": _Q_2008, "eurocode": _Q_EUROCODE}
