"""The brief's sections on loads."""

from typing import Annotated, Literal, Self, TypeAlias

from pydantic import BeforeValidator, Field, model_validator

from services.brief.base import BriefSection, Coordinate
from services.brief.selection import Selector
from services.brief.site import PressureCoefficient, Site
from services.codes.actions import DurationName
from services.codes.imposed import Category

ActionName: TypeAlias = Literal["permanent", "permanent_non_structural", "imposed", "snow", "wind"]
Direction: TypeAlias = Literal["down", "x", "y", "z", "normal", "local_y"]


def _spelled_as_category(value: object) -> object:
    return value.strip().capitalize() if isinstance(value, str) else value


Fraction = Annotated[float, Field(ge=0, le=1)]
Distance = Annotated[float, Field(ge=0, le=200)]
PlanOutline = Annotated[list[tuple[Coordinate, Coordinate]], Field(min_length=3, max_length=1000)]
Weight = Annotated[float, Field(ge=0, le=100)]
Intensity = Annotated[float, Field(ge=-2000, le=2000)]
Force = Annotated[float, Field(ge=-50_000, le=50_000)]
CaseName = Annotated[str, Field(min_length=1, max_length=200)]


class Nature(BriefSection):
    """How a load enters the combinations."""

    category: Annotated[Category, BeforeValidator(_spelled_as_category)] | None = None
    """Use of the floor, for an imposed load. It brings ψ and the duration, and to an area load q_k and Q_k."""
    psi: tuple[Fraction, Fraction, Fraction] | None = None
    """ψ0, ψ1 and ψ2, in place of the code's."""
    duration: DurationName | None = None
    """Load-duration class, in place of the code's."""


class CaseRule(Nature):
    """What a load case is."""

    action: Literal[ActionName, "thermal", "seismic", "ignore"] | None = None
    """Replaces what the file says; `ignore` drops the case."""
    group: CaseName | None = None
    """Variable cases of one group are one action and lead together. By default: snow, wind, or the category."""
    alternative: CaseName | None = None
    """Within a group, cases with different labels exclude each other, and those with the same label may add."""


class LoadEntry(Nature):
    select: Selector = Selector()
    """What is loaded."""
    action: ActionName | None = None
    """Kind of load. It may be left out where `case` names a case of the file or of `load_cases`."""
    case: CaseName | None = None
    """Load case that takes the load, new or of the file. By default loads of one kind share a case."""

    @model_validator(mode="after")
    def _says_its_kind(self) -> Self:
        if self.action is None and self.case is None:
            raise ValueError("give the load's action, such as permanent or imposed")
        if self.category and self.action not in (None, "imposed"):
            raise ValueError("category belongs to action: imposed, so drop it or change the action")
        return self


class Layer(BriefSection):
    """One layer of a build-up: a thickness with a unit weight, or a weight or mass per area."""

    name: str = ""
    """What the report calls it."""
    thickness_mm: Annotated[float, Field(ge=0.1, le=3000)] | None = None
    """Thickness."""
    unit_weight_kN_m3: Weight | None = None
    """Weight per volume."""
    kN_m2: Weight | None = None
    """Weight per area."""
    kg_m2: Annotated[float, Field(ge=0, le=10_000)] | None = None
    """Mass per area; 100 kg weigh 1 kN."""

    @model_validator(mode="after")
    def _has_one_weight(self) -> Self:
        keys = {key for key, value in self if value is not None} - {"name"}
        if keys not in ({"thickness_mm", "unit_weight_kN_m3"}, {"kN_m2"}, {"kg_m2"}):
            raise ValueError("give a layer thickness_mm with unit_weight_kN_m3, or kN_m2, or kg_m2")
        return self


class Spanning(BriefSection):
    spanning: Literal["auto", "one_way", "two_way"] | None = None
    """`auto`, the default: a panel spans one way if it is narrow or over twice as long as wide, else two ways."""
    span_direction: Literal["x", "y"] | Annotated[float, Field(ge=-360, le=360)] | None = None
    """The one way in which the deck spans: an axis, or degrees from X in plan. Members that run so take nothing."""
    diaphragm: bool | None = None
    """Whether the surface is rigid in plan. By default only a level concrete slab is."""

    @model_validator(mode="after")
    def _spans_consistently(self) -> Self:
        if self.spanning == "two_way" and self.span_direction is not None:
            raise ValueError("span_direction makes a deck span one way, so drop it or spanning: two_way")
        return self


class AreaLoadEntry(Spanning, LoadEntry):
    """A load on the selected slabs, roofs or walls, or on the surface that the selected members span."""

    kN_m2: Annotated[float, Field(ge=-100, le=100)] | None = None
    """Positive downwards, or onto the surface. By default the category's, or snow or wind from the site."""
    layers: Annotated[list[Layer], Field(min_length=1, max_length=50)] | None = None
    """A build-up whose weight is the load."""
    per: Literal["slope", "plan", "normal"] | None = None
    """Vertical per true area (default of permanent loads), per plan area (imposed, snow), or square to it (wind)."""
    point_kN: Annotated[float, Field(ge=0, le=1000)] | None = None
    """The point load Q_k of an imposed load, in place of the category's; 0 leaves it out."""
    width_m: Annotated[float, Field(ge=0.05, le=30)] | None = None
    """Each selected member takes a strip this wide, whatever its neighbours."""
    pitch_deg: Annotated[float, Field(ge=0, le=80)] | None = None
    """With `width_m`, the pitch of the roof on a level member such as a ridge beam; the width is then on plan."""
    overhang_m: Annotated[float, Field(ge=0, le=3)] | None = None
    """How far the surface reaches sideways past the first and last member. By default it ends on their axes."""
    max_spacing_m: Annotated[float, Field(ge=0.1, le=30)] | None = None
    """Members further apart have no surface between them. By default a gap far wider than the others is open."""
    region_m: PlanOutline | None = None
    """Corners [x, y] in plan of the part that is loaded; by default all is."""
    openings_m: list[PlanOutline] = []
    """Outlines in plan of parts that are not loaded."""
    roof: Literal["mono_pitch", "duo_pitch"] | None = None
    """For snow and wind from the site. By default slopes that face away from each other make a duo-pitch roof."""
    snow_guards: bool = False
    """A parapet or guards stop the snow from sliding, so μ1 is at least 0.8."""
    shape_factor: Annotated[float, Field(ge=0, le=8)] | None = None
    """Snow shape coefficient μ, in place of the slope's: for drifts."""
    c_pe: PressureCoefficient | tuple[PressureCoefficient, PressureCoefficient] | None = None
    """External pressure coefficient for wind from any side, or its least and greatest value, in place of the code's."""

    @model_validator(mode="after")
    def _keys_agree(self) -> Self:
        if self.kN_m2 is not None and self.layers:
            raise ValueError("give kN_m2 or layers, not both")
        if self.pitch_deg is not None and (self.width_m is None or self.per == "normal" or self.action == "wind"):
            raise ValueError("pitch_deg needs width_m and a vertical load")
        if self.width_m is not None and (self.overhang_m is not None or self.max_spacing_m is not None):
            raise ValueError("width_m is the whole width, so drop overhang_m and max_spacing_m")
        return self


class LineLoadEntry(LoadEntry):
    """A load along each selected member."""

    kN_m: Intensity
    """Positive in `direction`."""
    end_kN_m: Intensity | None = None
    """Value at `to_m`, for a load that varies linearly."""
    from_m: Distance = 0.0
    """Where it begins, from the member's start."""
    to_m: Distance | None = None
    """Where it ends; by default at the member's end."""
    direction: Direction = "down"
    """Downwards, along a world axis, square onto the member's top face (`normal`), or along its width."""
    per: Literal["slope", "plan"] | None = None
    """Per true length or per length in plan. By default snow is per length in plan, and the rest per true length."""

    @model_validator(mode="after")
    def _has_a_length(self) -> Self:
        if self.to_m is not None and self.to_m <= self.from_m:
            raise ValueError("to_m must be greater than from_m")
        return self


class PointLoadEntry(LoadEntry):
    """A force or moment on each selected member, or on the one nearest to `position_m`."""

    kN: Force = 0.0
    """Positive in `direction`."""
    direction: Direction = "down"
    """As for a line load."""
    moment_kNm: tuple[Force, Force, Force] | None = None
    """About the world axes."""
    at: Literal["start", "middle", "end", "top"] | None = None
    """Where on each member; `top` is its higher end. By default the middle."""
    at_m: Distance | None = None
    """Distance from each member's start."""
    position_m: tuple[Coordinate, Coordinate, Coordinate] | None = None
    """A point in world coordinates. The load acts once, however many members meet there."""

    @model_validator(mode="after")
    def _is_one_load_at_one_place(self) -> Self:
        if not self.model_fields_set & {"kN", "moment_kNm"}:
            raise ValueError("give kN or moment_kNm")
        if sum(place is not None for place in (self.at, self.at_m, self.position_m)) > 1:
            raise ValueError("give only one of at, at_m and position_m")
        return self


class SurfaceRule(Spanning):
    """Settings for slabs, roofs and walls. A later entry outranks an earlier one, key by key."""

    select: Selector = Selector()
    """The surfaces; all by default."""
    weight_kN_m2: Weight | None = None
    """Own weight per true area, in place of thickness times density; 0 leaves it out."""
    unit_weight_kN_m3: Weight | None = None
    """Replaces the density in the file."""
    load_bearing: bool | None = None
    """`false`: a wall carries no slab, and a slab is no diaphragm. Their weight still counts."""
    on_ground: bool | None = None
    """It lies or stands on the ground, and loads no member."""
    ignore: bool | None = None
    """Leaves it out, with its weight and the loads that the file puts on it."""

    @model_validator(mode="after")
    def _has_one_weight(self) -> Self:
        if self.weight_kN_m2 is not None and self.unit_weight_kN_m3 is not None:
            raise ValueError("give weight_kN_m2 or unit_weight_kN_m3, not both")
        return self


class LoadSections(BriefSection):
    self_weight: Literal["auto"] | bool = "auto"
    """`auto`: as the file declares it, and added if no load case does. `true`: in full. `false`: not at all."""
    loads_complete: bool = False
    """The loads are really all there are, so a structure or a slab without a variable action may pass."""
    load_cases: dict[str, CaseRule] = {}
    """What each load case is, by its name in the file or in a load's `case`. `*` and `?` are wildcards."""
    site: Site | None = None
    """Where the building stands."""
    area_loads: list[AreaLoadEntry] = []
    """Loads on floors, roofs and walls."""
    line_loads: list[LineLoadEntry] = []
    """Loads along members."""
    point_loads: list[PointLoadEntry] = []
    """Concentrated loads on members."""
    surfaces: list[SurfaceRule] = []
    """Settings for slabs, roofs and walls."""
