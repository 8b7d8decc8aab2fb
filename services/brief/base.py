"""What all sections of the brief share."""

from pydantic import BaseModel, ConfigDict


class BriefSection(BaseModel):
    """A mapping in the brief. The docstring of each key is its entry in the JSON Schema and in the manual."""

    model_config = ConfigDict(extra="forbid", frozen=True, allow_inf_nan=False, use_attribute_docstrings=True)
