"""The values that each profile sets for timber verification."""

from dataclasses import dataclass


@dataclass(frozen=True, kw_only=True)
class TimberParameters:
    pass


TIMBER_PARAMETERS = dict.fromkeys(("ntc2018", "ntc2008", "eurocode"), TimberParameters())
