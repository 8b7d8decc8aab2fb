"""The brief's `parameters`: any value of the code profile."""

from dataclasses import fields
from typing import TYPE_CHECKING, Any, get_type_hints

from pydantic import create_model

from services.brief.base import BriefSection
from services.codes.profile import PARAMETER_GROUPS


def _optional_fields() -> dict[str, Any]:
    """One optional key per value of the profile, with the bounds and the description that its annotation carries."""
    keys: dict[str, Any] = {}
    for group in PARAMETER_GROUPS:
        annotations = get_type_hints(group, include_extras=True)
        keys |= {field.name: (annotations[field.name] | None, None) for field in fields(group)}
    return keys


if TYPE_CHECKING:
    Parameters = BriefSection
else:
    Parameters = create_model(
        "Parameters", __base__=BriefSection, __doc__="Overrides of the code profile's values.", **_optional_fields()
    )


def overrides_in(parameters: Parameters) -> dict[str, Any]:
    return {name: value for name, value in parameters if value is not None}
