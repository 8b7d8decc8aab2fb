"""Partial factors and other values for actions."""

from dataclasses import dataclass, replace


@dataclass(frozen=True, kw_only=True)
class ActionParameters:
    gamma_g1: float
    gamma_g1_favourable: float
    gamma_g2: float
    gamma_g2_favourable: float
    gamma_q: float
    pattern_permanent: bool  # each span takes its own permanent factor


# NTC Tab. 2.6.I; EN 1990 Tab. A1.2(B)
_NTC2018 = ActionParameters(
    gamma_g1=1.3, gamma_g1_favourable=1.0, gamma_g2=1.5, gamma_g2_favourable=0.8, gamma_q=1.5, pattern_permanent=True
)
ACTION_PARAMETERS = {
    "ntc2018": _NTC2018,
    "ntc2008": replace(_NTC2018, gamma_g2_favourable=0.0),
    "eurocode": replace(_NTC2018, gamma_g1=1.35, gamma_g2=1.35, gamma_g2_favourable=1.0, pattern_permanent=False),
}
