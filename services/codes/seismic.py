"""The values that each profile sets for seismic verification."""

from dataclasses import dataclass


@dataclass(frozen=True, kw_only=True)
class SeismicParameters:
    pass


SEISMIC_PARAMETERS = dict.fromkeys(("ntc2018", "ntc2008", "eurocode"), SeismicParameters())
