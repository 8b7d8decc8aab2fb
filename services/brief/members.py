"""The brief's `members`: settings by selector, and what they come to for each member."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Annotated, Any, Literal, Self

from pydantic import Field, model_validator

from services.brief.base import BriefSection, Length
from services.brief.concrete import ConcreteOptions
from services.brief.parameters import Parameters, overrides_in
from services.brief.selection import ElementIndex, Selector
from services.brief.timber import TimberOptions
from services.codes.profile import Profile
from services.model.elements import Element

Size = Annotated[float, Field(ge=10, le=10_000)]


class SectionSpec(BriefSection):
    """A section that replaces the file's: a rectangle, a T (with its flange on top) or a circle."""

    b_mm: Size | None = None
    """Width of one piece, or of the web."""
    h_mm: Size | None = None
    """Depth."""
    diameter_mm: Size | None = None
    """Diameter of a round section."""
    flange_width_mm: Size | None = None
    """Effective width of the flange."""
    flange_depth_mm: Size | None = None
    """Thickness of the flange."""

    @model_validator(mode="after")
    def _is_one_shape(self) -> Self:
        keys = {key for key, value in self if value is not None}
        if keys not in ({"diameter_mm"}, {"b_mm", "h_mm"}, {"b_mm", "h_mm", "flange_width_mm", "flange_depth_mm"}):
            raise ValueError("give b_mm and h_mm (for a T also flange_width_mm and flange_depth_mm), or diameter_mm")
        if (self.flange_depth_mm or 0) >= (self.h_mm or 1):
            raise ValueError("flange_depth_mm must be less than h_mm")
        return self


class MemberOptions(TimberOptions, ConcreteOptions):
    grade: str | None = None
    """Strength class, such as GL24h, C24 or C30/37; `steel` for a member that only carries stiffness."""
    section: SectionSpec | None = None
    """Replaces the section in the file."""
    pieces: Annotated[int, Field(ge=1, le=8)] | None = None
    """Equal pieces side by side. They share the width in the file; with `section`, each has that section."""
    unit_weight_kN_m3: Annotated[float, Field(ge=0, le=100)] | None = None
    """Replaces the grade's unit weight."""
    self_weight: bool | None = None
    """Whether these members' own weight is a load."""
    shear_strain: bool | None = None
    """Whether shear deformation counts in forces and deflections. It does by default."""
    pattern_loading: bool | None = None
    """Whether the spans of a continuous member are loaded independently. They are by default."""
    tension_only: bool | None = None
    """The member goes slack in compression, as a strap does."""
    service_class: Literal[1, 2, 3] | None = None
    """Replaces the brief's service class."""
    buckling_length_y_m: Length | None = None
    """For buckling in the plane of the depth. By default it follows from the structure."""
    buckling_length_z_m: Length | None = None
    """For buckling in the plane of the width."""
    span_m: Length | None = None
    """The length from which deflection limits are taken."""
    parameters: Parameters = Parameters()
    """Values of the code profile for these members alone."""


class MemberRule(MemberOptions):
    """Settings for the selected members. A later entry outranks an earlier one, key by key."""

    select: Selector = Selector()
    """The members; all by default."""


@dataclass(frozen=True, eq=False)
class MemberSettings:
    """What the brief says of one member. Members under the same entries share one instance."""

    options: MemberOptions
    profile: Profile


def settings_of(
    elements: Sequence[Element], rules: Sequence[MemberRule], defaults: MemberOptions, profile: Profile
) -> tuple[MemberSettings, ...]:
    catalogue = ElementIndex(elements)
    rules_by_element: list[list[int]] = [[] for _ in elements]
    for number, rule in enumerate(rules):
        for index in catalogue.matching(rule.select):
            rules_by_element[index].append(number)
    shared = {
        numbers: _settings_under([rules[number] for number in numbers], defaults, profile)
        for numbers in set(map(tuple, rules_by_element))
    }
    return tuple(shared[tuple(numbers)] for numbers in rules_by_element)


def _settings_under(rules: Sequence[MemberRule], defaults: MemberOptions, profile: Profile) -> MemberSettings:
    values: dict[str, Any] = {}
    parameters: dict[str, Any] = {}
    for rule in rules:
        keys = rule.model_fields_set - {"select", "parameters"}
        values.update({key: value for key in keys if (value := getattr(rule, key)) is not None})
        if "parameters" in rule.model_fields_set:
            parameters.update(overrides_in(rule.parameters))
    return MemberSettings(defaults.model_copy(update=values), profile.overridden(parameters))
