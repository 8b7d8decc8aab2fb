"""The keys of a `members` entry that concern timber."""

from typing import Annotated, Literal

from pydantic import Field

from services.brief.base import BriefSection, Length


class Floor(BriefSection):
    """The floor that these joists carry, for the vibration checks of EN 1995-1-1 7.3.3."""

    spacing_m: Annotated[float, Field(ge=0.1, le=5)]
    """Distance between the joists' axes."""
    width_m: Annotated[float, Field(ge=0.5, le=100)]
    """Width of the floor across the joists."""
    deck_stiffness_kNm2_m: Annotated[float, Field(ge=0.1, le=100_000)]
    """Bending stiffness EI of a one-metre strip of the deck, spanning across the joists."""
    damping: Annotated[float, Field(ge=0.005, le=0.06)] = 0.01
    """Modal damping ratio ζ."""
    mass: Literal["permanent", "quasi_permanent"] = "permanent"
    """The loads that count as mass."""


class TimberOptions(BriefSection):
    lateral_restraint: Literal["continuous", "structure"] | None = None
    """`continuous`: a deck holds the compressed edge throughout. By default only the structure's nodes hold it."""
    lateral_restraint_spacing_m: Length | None = None
    """Distance between restraints of the compressed edge that the model does not hold."""
    lateral_buckling_length_m: Length | None = None
    """The effective length l_ef of EN 1995-1-1 6.3.3, used as given."""
    precamber_mm: Annotated[float, Field(ge=0, le=1000)] | None = None
    """Upward camber of each span, taken off its final deflection."""
    floor: Floor | None = None
    """Turns on the vibration checks."""
