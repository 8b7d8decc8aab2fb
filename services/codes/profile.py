"""A code profile: every value that a standard sets, as one immutable value that is passed around."""

from collections.abc import Mapping
from dataclasses import dataclass, fields, replace
from typing import Any, Literal, TypeAlias

from services.codes.actions import ACTION_PARAMETERS, ActionParameters
from services.codes.concrete import CONCRETE_PARAMETERS, ConcreteParameters
from services.codes.seismic import SEISMIC_PARAMETERS, SeismicParameters
from services.codes.timber import TIMBER_PARAMETERS, TimberParameters

CodeName: TypeAlias = Literal["ntc2018", "ntc2008", "eurocode"]

_PARTS = ("actions", "seismic", "timber", "concrete")


@dataclass(frozen=True, kw_only=True)
class Profile:
    """The fields of the parts have names that are unique across them: they are the keys of the brief's `parameters`."""

    name: CodeName
    actions: ActionParameters
    seismic: SeismicParameters
    timber: TimberParameters
    concrete: ConcreteParameters

    def values(self) -> dict[str, Any]:
        parts = [getattr(self, part) for part in _PARTS]
        return {field.name: getattr(part, field.name) for part in parts for field in fields(part)}

    def overridden(self, values: Mapping[str, Any]) -> "Profile":
        changed = {}
        for name in _PARTS:
            part = getattr(self, name)
            if overrides := {field.name: values[field.name] for field in fields(part) if field.name in values}:
                changed[name] = replace(part, **overrides)
        return replace(self, **changed) if changed else self


PARAMETER_GROUPS = (ActionParameters, SeismicParameters, TimberParameters, ConcreteParameters)


def profile_named(name: CodeName) -> Profile:
    return Profile(
        name=name,
        actions=ACTION_PARAMETERS[name],
        seismic=SEISMIC_PARAMETERS[name],
        timber=TIMBER_PARAMETERS[name],
        concrete=CONCRETE_PARAMETERS[name],
    )
