"""What all sections of the brief share."""

from typing import Annotated

from pydantic import BaseModel, ConfigDict, Field

Coordinate = Annotated[float, Field(ge=-1e8, le=1e8)]  # m
Length = Annotated[float, Field(ge=0.01, le=200)]  # m


class BriefSection(BaseModel):
    """A mapping in the brief. The docstring of each key is its entry in the JSON Schema and in the manual."""

    model_config = ConfigDict(extra="forbid", frozen=True, allow_inf_nan=False, use_attribute_docstrings=True)
