"""The brief's sections on supports, joints and exclusions."""

from typing import Annotated, Literal, Self, TypeAlias

from pydantic import Field, model_validator

from services.brief.base import BriefSection, Coordinate
from services.brief.selection import Selector
from services.model.units import KN, KNM, METRE

Freedom: TypeAlias = Literal["x", "y", "z", "rx", "ry", "rz"]

LinearSpring = Annotated[float, Field(ge=0.1, le=1e10)]
RotationalSpring = Annotated[float, Field(ge=0.01, le=1e9)]


class Springs(BriefSection):
    """Stiffness that replaces, in these directions, what the type holds or leaves free."""

    x_kN_m: LinearSpring | None = None
    """Along x."""
    y_kN_m: LinearSpring | None = None
    """Along y."""
    z_kN_m: LinearSpring | None = None
    """Along z."""
    rx_kNm_rad: RotationalSpring | None = None
    """About x."""
    ry_kNm_rad: RotationalSpring | None = None
    """About y."""
    rz_kNm_rad: RotationalSpring | None = None
    """About z."""

    def by_freedom(self) -> dict[int, float]:
        """In N/mm and Nmm/rad, by place in a stiffness."""
        units = (KN / METRE,) * 3 + (KNM,) * 3
        return {place: value * units[place] for place, (_, value) in enumerate(self) if value is not None}


class Placed(BriefSection):
    """An entry that concerns some places on the selected members."""

    select: Selector
    """The members."""
    at: Literal["start", "end", "ends", "bottom", "top"] | None = None
    """Which end of each member. A support or joint within 0.5 m of that end is the one meant."""
    at_m: Annotated[list[Annotated[float, Field(ge=0, le=200)]], Field(min_length=1, max_length=200)] | None = None
    """Distances from the start of each member."""
    position_m: tuple[Coordinate, Coordinate, Coordinate] | None = None
    """A point in world axes, on or beside a selected member."""
    springs: Springs = Springs()
    """Springs: in world axes for a support, in the member's axes for a joint."""

    @property
    def has_place(self) -> bool:
        return any(place is not None for place in (self.at, self.at_m, self.position_m))

    @model_validator(mode="after")
    def _has_one_place(self) -> Self:
        if sum(place is not None for place in (self.at, self.at_m, self.position_m)) > 1:
            raise ValueError("give only one of at, at_m and position_m")
        return self


class SupportRule(Placed):
    """Replaces or adds supports. Without a place: those that the member has, else its ends or a column's foot."""

    type: Literal["continuous", "pinned", "fixed", "roller", "spring", "none"] | None = None
    """`continuous`: the member lies on a wall, so it is a support and is not itself verified. A `roller` slides
    level along the member. `spring` is pinned but for its `springs`."""
    holds: Annotated[list[Freedom], Field(min_length=1)] | None = None
    """In place of `type`: the world directions that are held. The others are free."""
    thrust: bool | None = None
    """The selected rafters, or those on the selected walls or wall plates, may push against what they rest on."""

    @property
    def restrains(self) -> bool:
        return self.type not in (None, "continuous") or self.holds is not None

    @model_validator(mode="after")
    def _says_one_thing(self) -> Self:
        if self.type and self.holds:
            raise ValueError("give type or holds, not both")
        if not (self.type or self.holds or self.thrust is not None):
            raise ValueError("give type, holds or thrust")
        if self.type == "spring" and not self.springs.by_freedom():
            raise ValueError("a spring support needs springs, such as {z_kN_m: 5000}")
        if (not self.restrains and self.has_place) or (self.springs.by_freedom() and not self.restrains):
            raise ValueError("type: continuous and thrust apply to the whole member; leave out its place and springs")
        return self


class JointRule(Placed):
    """Replaces how the selected members are joined to others. Without a place or `to`: at both their ends."""

    type: Literal["pinned", "rigid", "spring", "none"]
    """`pinned` frees bending, `spring` is rigid but for its `springs`, and `none` parts the members."""
    to: Selector | None = None
    """Only the joints with these members, wherever they lie."""

    @model_validator(mode="after")
    def _springs_fit_the_type(self) -> Self:
        if self.type == "spring" and not self.springs.by_freedom():
            raise ValueError("a spring joint needs springs, such as {ry_kNm_rad: 800}")
        return self


class Exclusion(BriefSection):
    """Leaves elements out of the analysis. They are listed, and do not block a pass."""

    select: Selector
    """Members, slabs, roofs or walls."""
    reason: Annotated[str, Field(max_length=300)] | None = None
    """Why; it is printed in the report."""


class Inclusion(BriefSection):
    """Verifies members that the file declares not load-bearing."""

    select: Selector
    """The members."""


class FramingOptions(BriefSection):
    """How physical elements are joined into a frame."""

    gap_mm: Annotated[float, Field(ge=1, le=500)] = 50.0
    """Elements no further apart than this touch."""


class FramingSections(BriefSection):
    supports: list[SupportRule] = []
    """Supports, in place of those in the file and those inferred from its geometry."""
    joints: list[JointRule] = []
    """Joints, in place of those in the file and those inferred from its geometry."""
    exclude: list[Exclusion] = []
    """Elements to leave out."""
    include: list[Inclusion] = []
    """Members to verify although the file says that they are not load-bearing."""
    framing: FramingOptions = FramingOptions()
    """Settings for models without an analysis view."""
