"""The keys of a `members` entry that concern reinforced concrete."""

from itertools import pairwise
from typing import Annotated, Literal, Self, TypeAlias

from pydantic import AfterValidator, Field, field_validator, model_validator

from services.brief.bar_notation import parse_bars, parse_stirrups
from services.brief.base import BriefSection
from services.codes.concrete_exposure import ExposureName
from services.codes.concrete_grades import STEEL_GRADES
from services.model.units import METRE


def _valid_bars(text: str) -> str:
    parse_bars(text)
    return text


def _valid_stirrups(text: str) -> str:
    parse_stirrups(text)
    return text


def _known_steel(text: str) -> str:
    for name in STEEL_GRADES:
        if name.lower() == "".join(text.lower().split()):
            return name
    raise ValueError("the steel must be one of " + ", ".join(STEEL_GRADES))


Face: TypeAlias = Literal["top", "bottom", "sides", "around"]
Role: TypeAlias = Literal["beam", "column", "rib"]
SecondOrderMethod: TypeAlias = Literal["nominal_curvature", "nominal_stiffness", "model_column"]

Bars = Annotated[str, AfterValidator(_valid_bars)]
Layers = Annotated[tuple[Bars, ...], Field(max_length=6)]
StirrupText = Annotated[str, AfterValidator(_valid_stirrups)]
Position = Annotated[float, Field(ge=-5, le=500)]
Leg = Annotated[float, Field(ge=20, le=3000)]
Flexibility = Annotated[float, Field(ge=0.1, le=1000)]


class Stretch(BriefSection):
    """A part of the line of members. Positions run from the start of the first member that the entry selects."""

    from_m: Position
    """Where it starts."""
    to_m: Position
    """Where it ends."""

    @model_validator(mode="after")
    def _runs_forward(self) -> Self:
        if self.to_m <= self.from_m:
            raise ValueError("to_m must be greater than from_m")
        return self


class Lap(BriefSection):
    """A splice of all the bars of a schedule entry."""

    at_m: Position
    """The middle of the lap."""
    length_mm: Annotated[float, Field(ge=50, le=5000)]
    """How far the bars overlap."""


class ScheduleEntry(Stretch):
    """Bars between their real ends, anchorage included: a negative `from_m` reaches into the first support."""

    bars: Bars
    """Count and diameter, such as 3d18."""
    face: Face
    """Where they lie. `sides` puts them on each of the two sides; `around` spreads them over the perimeter."""
    layer: Annotated[int, Field(ge=1, le=6)] = 1
    """For top and bottom bars: 1 is next to the stirrups, and each further layer keeps the least clear distance."""
    axis_mm: Annotated[float, Field(ge=10, le=2000)] | None = None
    """For top and bottom bars: from the face to their axis, instead of what cover and layer give."""
    start_bend_mm: Leg | None = None
    """The bars are bent at `from_m`, and go on for this length."""
    end_bend_mm: Leg | None = None
    """The bars are bent at `to_m`, and go on for this length."""
    laps: Annotated[tuple[Lap, ...], Field(max_length=100)] = ()
    """Splices, in order along the line."""

    @model_validator(mode="after")
    def _laps_lie_within(self) -> Self:
        edges = [lap.at_m + side * lap.length_mm / 2 / METRE for lap in self.laps for side in (-1, 1)]
        if any(after <= before for before, after in pairwise([self.from_m, *edges, self.to_m])):
            raise ValueError("laps must lie between from_m and to_m, in order and clear of each other")
        return self

    @model_validator(mode="after")
    def _layers_belong_to_top_and_bottom(self) -> Self:
        if self.face in ("sides", "around") and (self.layer > 1 or self.axis_mm):
            raise ValueError("layer and axis_mm are for top and bottom bars; leave them out")
        return self


class StirrupStretch(Stretch):
    """Stirrups that replace the member's usual ones over a stretch."""

    stirrups: StirrupText
    """Diameter and spacing, such as d8/100."""


class WidenedWeb(Stretch):
    """Where blocks are left out beside a rib."""

    b_mm: Annotated[float, Field(ge=50, le=3000)]
    """Mean width of the web per rib. It counts for shear only."""


class ReinforcementSpec(BriefSection):
    """Bars that run the whole member (`top`, `bottom`, `sides`, `around`) or a `schedule`; and the stirrups.

    What is left out is taken from the file.
    """

    cover_mm: Annotated[float, Field(ge=5, le=200)] | None = None
    """To the stirrups, or to the bars if there are none. By default the least that the exposure allows."""
    steel: Annotated[str, AfterValidator(_known_steel)] | None = None
    """B450C by default, B500B under the Eurocode."""
    exposure: ExposureName | None = None
    """Exposure class. XC1 by default."""
    top: Bars | Layers = ()
    """Such as 2d18 or 2d20+5d18. A list gives layers, from the face inwards."""
    bottom: Bars | Layers = ()
    """As `top`."""
    sides: Bars | None = None
    """On each of the two sides, between the top and the bottom bars."""
    around: Bars | None = None
    """All the bars of a column, spread over its perimeter with the thickest in the corners."""
    schedule: Annotated[tuple[ScheduleEntry, ...], Field(max_length=500)] = ()
    """Bars with their real ends. The selected members that form one line share it."""
    stirrups: StirrupText | None = None
    """Diameter and spacing in mm, such as d8/150; 4d8/150 has four legs."""
    end_stirrups: StirrupText | None = None
    """Replace `stirrups` at both ends of every span or storey."""
    end_length_mm: Annotated[float, Field(ge=100, le=10_000)] | None = None
    """How far `end_stirrups` reach from the face of the support. By default the larger side of the section."""
    stirrup_zones: Annotated[tuple[StirrupStretch, ...], Field(max_length=500)] = ()
    """Stretches with other stirrups. A later one outranks an earlier one."""

    @field_validator("exposure", mode="before")
    @classmethod
    def _in_capitals(cls, value: object) -> object:
        return value.upper() if isinstance(value, str) else value

    @field_validator("top", "bottom", mode="before")
    @classmethod
    def _is_bar_notation(cls, value: object) -> object:
        """One message about the notation, where the union would give one for each of its forms."""
        for layer in value if isinstance(value, list | tuple) else [value]:
            parse_bars(str(layer))
        return value

    @model_validator(mode="after")
    def _has_one_form(self) -> Self:
        by_face = self.top or self.bottom or self.sides
        if sum(map(bool, (by_face, self.around, self.schedule))) > 1:
            raise ValueError("give the bars in one way only: top, bottom and sides; or around; or schedule")
        return self


class ConcreteOptions(BriefSection):
    reinforcement: ReinforcementSpec | None = None
    """The bars of a concrete member. Without them it is incomplete, and shows the area that it needs."""
    concrete_role: Role | None = None
    """Whose detailing rules apply. By default a steep member is a column and any other a beam; a `rib` of a
    ribbed slab needs no stirrups."""
    second_order_method: SecondOrderMethod | None = None
    """For slender concrete members in compression. Nominal curvature by default."""
    end_flexibility_y: tuple[Flexibility, Flexibility] | None = None
    """k_1 and k_2 of EN 1992-1-1 (5.15): they shorten a braced concrete column in the plane of its depth."""
    end_flexibility_z: tuple[Flexibility, Flexibility] | None = None
    """The same in the plane of its width."""
    compatibility_torsion: bool | None = None
    """Equilibrium does not depend on the torsion of these concrete members, so it is not verified."""
    crack_control: Literal["calculation", "tables"] | None = None
    """Crack width is calculated by default; `tables` limits the bars' diameter or spacing instead."""
    deflection_control: Literal["calculation", "span_to_depth"] | None = None
    """The deflection of concrete is calculated by default; `span_to_depth` limits that ratio instead."""
    carries_partitions: bool | None = None
    """Brittle partitions stand on these concrete members, which adds a limit on later deflection."""
    support_width_mm: Annotated[float, Field(ge=0, le=3000)] | None = None
    """Bars are anchored from the face of a support. By default it is as wide as the concrete member that forms it."""
    widened_web: Annotated[tuple[WidenedWeb, ...], Field(max_length=500)] | None = None
    """Stretches of a rib with a wider web."""
