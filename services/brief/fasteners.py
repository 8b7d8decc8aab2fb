"""How the brief describes dowels, bolts, nails and screws."""

from typing import Annotated, Literal, Self

from pydantic import Field, model_validator

from services.brief.base import BriefSection

Count = Annotated[int, Field(ge=1, le=200)]
Distance = Annotated[float, Field(ge=5, le=3000)]
Diameter = Annotated[float, Field(ge=1.5, le=30)]
Hole = Annotated[float, Field(ge=1.5, le=40)]
Thickness = Annotated[float, Field(ge=0.5, le=60)]
SteelStrength = Annotated[float, Field(ge=100, le=2000)]
_Parameter = Annotated[float, Field(ge=1, le=60)]

_MOST_FASTENERS = 400
_LEAST_DOWEL_MM = 6


class Circle(BriefSection):
    """Fasteners evenly spaced on a circle about the node."""

    count: Annotated[int, Field(ge=3, le=100)]
    """Number of fasteners."""
    radius_mm: Distance
    """Radius of the circle."""


class Grid(BriefSection):
    """Rows along the selected member, centred on the node."""

    rows: Annotated[list[Count], Field(min_length=1, max_length=40)]
    """Number of fasteners in each row, such as [4, 4, 4]."""
    a_1_mm: Distance | None = None
    """Spacing within a row."""
    a_2_mm: Distance | None = None
    """Spacing of the rows."""
    shift_mm: Annotated[float, Field(ge=0, le=1000)] = 0
    """How far each row is moved against the one before, so that the group leans along the other member."""

    @model_validator(mode="after")
    def _has_its_spacings(self) -> Self:
        if max(self.rows) > 1 and self.a_1_mm is None:
            raise ValueError("give a_1_mm, the spacing within a row")
        if len(self.rows) > 1 and self.a_2_mm is None:
            raise ValueError("give a_2_mm, the spacing of the rows")
        return self


class Plate(BriefSection):
    """The steel plate of a steel-to-timber joint."""

    position: Literal["side", "central", "outer"] = "side"
    """One plate on a face, one in a slot or between two pieces, or one on each face."""
    thickness_mm: Thickness
    """Thickness of a plate."""
    hole_mm: Hole | None = None
    """Diameter of its holes. It counts as thick only if they are given, and less than 0.1·d wider than the fastener."""


class Shank(BriefSection):
    diameter_mm: Diameter
    """Diameter d; of a screw, over the thread."""
    f_u_MPa: SteelStrength
    """Tensile strength of the steel."""
    length_mm: Distance | None = None
    """Length of a nail or screw."""
    core_mm: Diameter | None = None
    """Diameter of a screw at the root of its thread."""
    thread_mm: Distance | None = None
    """Threaded length of a screw or ringed nail, from its point."""
    head_mm: Annotated[float, Field(ge=2, le=150)] | None = None
    """Diameter of the head, or of the washer."""
    predrilled: bool = False
    """Whether nails or screws go into drilled holes."""
    f_ax_k_MPa: _Parameter | None = None
    """Declared withdrawal parameter."""
    f_head_k_MPa: _Parameter | None = None
    """Declared head pull-through parameter."""
    rho_a_kg_m3: Annotated[float, Field(ge=250, le=900)] = 350
    """The density for which those two are declared."""

    @model_validator(mode="after")
    def _has_consistent_sizes(self) -> Self:
        if self.core_mm and self.core_mm > self.diameter_mm:
            raise ValueError(f"core_mm {self.core_mm:g} must not exceed diameter_mm {self.diameter_mm:g}")
        if self.head_mm and self.head_mm <= self.diameter_mm:
            raise ValueError(f"head_mm {self.head_mm:g} must exceed diameter_mm {self.diameter_mm:g}")
        if self.thread_mm and self.length_mm and self.thread_mm > self.length_mm:
            raise ValueError(f"thread_mm {self.thread_mm:g} must not exceed length_mm {self.length_mm:g}")
        return self


class Fasteners(Shank):
    """A group in shear, driven across the width of the selected member. Give one of `grid`, `circles` and `count`."""

    kind: Literal["dowel", "bolt", "nail", "ringed_nail", "screw"]
    """The kind of fastener."""
    grid: Grid | None = None
    """A layout in rows."""
    circles: Annotated[list[Circle], Field(min_length=1, max_length=4)] | None = None
    """A layout on concentric circles."""
    count: Count | None = None
    """Nails or screws in the staggered holes of a maker's plate. All count in full, and carry no moment."""
    plate: Plate | None = None
    """Makes it a steel-to-timber joint. Without it, the members lap each other."""
    end_mm: Distance | None = None
    """From the last fastener to the end of the selected member. By default it is cut flush with the other."""
    other_end_mm: Distance | None = None
    """The same for the other member."""
    rope_effect: bool = True
    """Whether withdrawal capacity, where the data give one, adds to the shear capacity."""
    force_sum: Literal["vector", "absolute"] = "vector"
    """How the shares of moment, shear and axial force add up on a fastener."""
    moment_resisting: bool | None = None
    """Whether the group carries moment. By default circles do, and a grid does unless the model has a hinge."""
    slip: Literal["all", "rotation", "none"] = "all"
    """Which of the joint's springs go into the analysis. `none` keeps the model's own."""
    ductility_class: Literal["high", "low"] | None = None
    """Declares a dissipative zone: its slenderness is checked, and its seismic resistance is that of such a zone."""
    reinforced: bool = False
    """Reinforcement, which is not verified, prevents splitting."""
    over_support: bool = False
    """The other member bears on a support right under the group, which so neither splits nor shears it."""

    @property
    def number(self) -> int:
        if self.grid:
            return sum(self.grid.rows)
        return self.count or sum(circle.count for circle in self.circles or ())

    @property
    def is_nail(self) -> bool:
        return self.kind in ("nail", "ringed_nail")

    @property
    def is_driven(self) -> bool:
        """It ends inside the timber, where a dowel or bolt passes through all pieces."""
        return self.kind not in ("dowel", "bolt")

    @model_validator(mode="after")
    def _can_be_built(self) -> Self:
        if sum(layout is not None for layout in (self.grid, self.circles, self.count)) != 1:
            raise ValueError("give exactly one of grid, circles and count")
        if self.number > _MOST_FASTENERS:
            raise ValueError(f"a group holds at most {_MOST_FASTENERS} fasteners, not {self.number}")
        if self.count and not (self.is_driven and self.plate):
            raise ValueError("count is for nails or screws in a plate; give grid or circles")
        if self.moment_resisting and (self.count or self.number == 1):
            raise ValueError("moment_resisting needs a grid or circles of several fasteners")
        if self.is_driven and self.length_mm is None:
            raise ValueError("give length_mm for nails and screws")
        if self.kind == "screw" and self.core_mm is None:
            raise ValueError("give core_mm for screws")
        if self.kind == "dowel" and self.diameter_mm < _LEAST_DOWEL_MM:
            raise ValueError(f"diameter_mm of a dowel must be at least {_LEAST_DOWEL_MM} (EN 1995-1-1 8.6)")
        if self.plate and self.plate.hole_mm and self.plate.hole_mm < self.diameter_mm:
            raise ValueError(
                f"diameter_mm {self.diameter_mm:g} does not fit the plate's hole_mm {self.plate.hole_mm:g}"
            )
        if self.plate and self.plate.position == "central" and self.is_driven:
            raise ValueError("a central plate takes dowels or bolts")
        return self


class Screws(Shank):
    """Screws through the depth of the selected member, that hold it down on what it rests on."""

    count: Count = 1
    """Number of screws."""
    length_mm: Distance
    """Length of a screw."""
    core_mm: Diameter
    """Diameter at the root of the thread."""
    thread_mm: Distance
    """Threaded length, from the point."""
    head_mm: Annotated[float, Field(ge=2, le=150)]
    """Diameter of the head, or of the washer."""
    penetration_mm: Distance | None = None
    """Length inside the lower timber. By default what the selected member's depth leaves."""
    angle_deg: Annotated[float, Field(ge=30, le=90)] = 90
    """Angle between screw and grain in the lower timber."""
    edge_mm: Distance | None = None
    """Least distance from a screw to an edge. By default half the selected member's width."""
    spacing_mm: Distance | None = None
    """Distance between the screws."""
    rule: Literal["en1995", "en1995_2004", "din1052"] = "en1995"
    """EN 1995-1-1 8.7.2 as amended, its text of 2004, or DIN 1052:2004."""
    withdrawal_class: Literal[1, 2, 3] = 1
    """Load-bearing class of the thread, for DIN 1052."""
    head_class: Literal["A", "B", "C"] = "A"
    """Load-bearing class of the head, for DIN 1052."""

    @model_validator(mode="after")
    def _is_within_its_rule(self) -> Self:
        if self.count > 1 and self.spacing_mm is None:
            raise ValueError("give spacing_mm for several screws")
        if self.penetration_mm and self.penetration_mm >= self.length_mm:
            raise ValueError(f"penetration_mm {self.penetration_mm:g} must be less than length_mm {self.length_mm:g}")
        if self.rule == "din1052" and self.angle_deg < 45:
            raise ValueError("angle_deg must be at least 45 under din1052")
        return self
