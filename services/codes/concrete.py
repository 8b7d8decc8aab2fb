"""The values that each profile sets for concrete verification."""

from dataclasses import dataclass


@dataclass(frozen=True, kw_only=True)
class ConcreteParameters:
    pass


CONCRETE_PARAMETERS = dict.fromkeys(("ntc2018", "ntc2008", "eurocode"), ConcreteParameters())
