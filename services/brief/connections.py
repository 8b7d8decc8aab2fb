"""The brief's sections on timber joints."""

from typing import Annotated, Literal, Self, TypeAlias

from pydantic import Field, model_validator

from services.brief.base import BriefSection
from services.brief.fasteners import Distance, Fasteners, Hole, Screws, SteelStrength, Thickness
from services.brief.parameters import Parameters
from services.brief.selection import Selector, closest

Face: TypeAlias = Literal["seat", "underside", "top", "plumb", "end"]
SEAT_FACES: tuple[Face, ...] = ("seat", "underside")  # those that a member rests on
_BearingFactor = Annotated[float, Field(ge=1, le=1.75)]


class Bearing(BriefSection):
    """A face on which the selected member is pressed."""

    face: Face = "seat"
    """`seat` and `top` are level, under and over it; `underside` follows its slope; `plumb` and `end` cut its end."""
    length_mm: Distance
    """Length of the contact, in the plane of the member's depth."""
    width_mm: Distance | None = None
    """Width of the contact. By default the member's."""
    k_c_90: _BearingFactor | None = None
    """Replaces the factor that EN 1995-1-1 6.1.5 gives."""
    spread: bool = True
    """Whether up to 30 mm along the grain on each side count as contact."""


class Notch(BriefSection):
    """A cut in the selected member's depth, where it rests."""

    depth_mm: Distance
    """What is cut away."""
    side: Literal["under", "top"] = "under"
    """The face that is cut."""
    distance_mm: Distance | None = None
    """From the line of the reaction to the corner of the notch. By default half the seat."""
    taper: Annotated[float, Field(ge=0, le=20)] = 0
    """Length of the cut's slope over its depth; 0 is a square cut."""


class Dovetail(BriefSection):
    """A tenon at the member's end that bears in a mortise."""

    length_mm: Distance
    """How far the tenon reaches into the mortise."""
    width_mm: Distance
    """Width of the tenon where it bears."""
    depth_mm: Distance
    """Depth of the tenon, from the member's top."""
    k_c_90: _BearingFactor = 1.0
    """Factor on the strength across the grain."""


class Strap(BriefSection):
    """Makes the selected member a perforated steel strap, which goes slack in compression."""

    width_mm: Annotated[float, Field(ge=10, le=500)]
    """Width of the strap."""
    thickness_mm: Thickness
    """Thickness of the strap."""
    holes: Annotated[int, Field(ge=0, le=20)]
    """Holes in one cross-section."""
    hole_mm: Hole
    """Diameter of a hole."""
    f_y_MPa: SteelStrength
    """Yield strength."""
    f_u_MPa: SteelStrength
    """Tensile strength."""

    @model_validator(mode="after")
    def _has_steel_left(self) -> Self:
        if self.holes * self.hole_mm >= self.width_mm:
            raise ValueError(f"{self.holes} holes of {self.hole_mm:g} mm leave nothing of width_mm {self.width_mm:g}")
        if self.f_y_MPa > self.f_u_MPa:
            raise ValueError(f"f_y_MPa {self.f_y_MPa:g} must not exceed f_u_MPa {self.f_u_MPa:g}")
        return self


class ConnectionType(BriefSection):
    """The parts of a joint. Each carries in full the force that it can take; they do not share one."""

    fasteners: Fasteners | None = None
    """Dowels, bolts, nails or screws in shear."""
    bearing: Annotated[list[Bearing], Field(max_length=3)] = []
    """Contact faces."""
    notch: Notch | None = None
    """A notch or birdsmouth."""
    dovetail: Dovetail | None = None
    """A dovetail seat."""
    screws: Screws | None = None
    """Screws against uplift and sliding."""
    strap: Strap | None = None
    """A steel strap; `fasteners` is then its anchor plate."""
    support_grade: str | None = None
    """Strength class of the timber that takes the joint, where that is no member of the model, as a wall plate."""
    parameters: Parameters = Parameters()
    """Values of the code profile for this type alone."""

    @model_validator(mode="after")
    def _has_parts_that_go_together(self) -> Self:
        carpentry = self.bearing or self.notch or self.dovetail or self.screws
        if not (carpentry or self.fasteners or self.strap):
            raise ValueError("give at least one of fasteners, bearing, notch, dovetail, screws and strap")
        if self.strap and carpentry:
            raise ValueError("a strap goes only with fasteners")
        if self.strap and (anchor := self.fasteners) and not (anchor.is_driven and anchor.plate and not anchor.circles):
            raise ValueError("a strap is anchored by nails or screws in a plate, given as count or grid")
        if self.dovetail and (self.notch or self.seat):
            raise ValueError("a dovetail is its own seat and notch, so drop those")
        if self.notch and not (self.notch.distance_mm or self.seat):
            raise ValueError("give the notch a distance_mm, or the joint a bearing")
        faces = {bearing.face for bearing in self.bearing}
        if len(faces) < len(self.bearing) or not (faces <= {"seat", "top", "plumb"} or faces <= {"underside", "end"}):
            raise ValueError("give each face of bearing once, either of seat, top and plumb or of underside and end")
        return self

    @property
    def is_lap(self) -> bool:
        """Its fasteners cross two timbers."""
        return self.fasteners is not None and self.fasteners.plate is None

    @property
    def seat(self) -> Bearing | None:
        return next((bearing for bearing in self.bearing if bearing.face in SEAT_FACES), None)


class ConnectionRule(BriefSection):
    """Applies a type where the selected members meet or rest. At one place a later entry replaces an earlier one."""

    type: str
    """A name from `connection_types`."""
    select: Selector
    """The members that the joint holds: the joist, not the beam under it."""
    to: Selector | Literal["support"] | None = None
    """What they are joined to. By default anything at their ends, and their supports."""
    at: Literal["all", "ends", "inner", "start", "end", "upper", "lower"] = "all"
    """Narrows those places down. `upper` and `lower` are each member's highest and lowest one."""


class ConnectionSections(BriefSection):
    connection_types: dict[str, ConnectionType] = {}
    """Timber joints, each described once under a name."""
    connections: list[ConnectionRule] = []
    """Where those joints are."""

    @model_validator(mode="after")
    def _names_known_types(self) -> Self:
        for rule in self.connections:
            if rule.type not in self.connection_types:
                known = ", ".join(map(repr, closest(rule.type, list(self.connection_types))))
                cure = f"use one of {known}" if known else "describe it there"
                raise ValueError(f"the type {rule.type!r} in connections is not in connection_types; {cure}")
        return self
