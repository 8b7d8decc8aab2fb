"""What the reports and the spreadsheet call members, sections and the values of the result's enumerations."""

import math
from collections.abc import Sequence
from typing import Literal

from services.model.checks import Status
from services.model.elements import Element, MaterialKind
from services.model.frame import Member
from services.model.loads import Action, Duration, LimitState, LoadCase
from services.model.sections import Shape
from services.model.text import Text
from services.model.vectors import cross, minus

STATUS = {Status.PASS: Text("Pass"), Status.FAIL: Text("Fail"), Status.INCOMPLETE: Text("Incomplete")}
STATUS_MARK = {Status.PASS: "✓", Status.FAIL: "✗", Status.INCOMPLETE: "?"}

CODE = {"ntc2018": Text("NTC 2018"), "ntc2008": Text("NTC 2008"), "eurocode": Text("Eurocodes")}

ACTION = {
    Action.PERMANENT: Text("Permanent, structural"),
    Action.PERMANENT_NON_STRUCTURAL: Text("Permanent, non-structural"),
    Action.IMPOSED: Text("Imposed"),
    Action.SNOW: Text("Snow"),
    Action.WIND: Text("Wind"),
    Action.THERMAL: Text("Temperature"),
    Action.SEISMIC: Text("Earthquake"),
    Action.UNKNOWN: Text("Unknown"),
}

DURATION = {
    Duration.PERMANENT: Text("Permanent"),
    Duration.LONG: Text("Long-term"),
    Duration.MEDIUM: Text("Medium-term"),
    Duration.SHORT: Text("Short-term"),
    Duration.INSTANTANEOUS: Text("Instantaneous"),
}

LIMIT_STATE = {
    LimitState.ULTIMATE: Text("ULS, fundamental"),
    LimitState.SEISMIC: Text("ULS, seismic"),
    LimitState.CHARACTERISTIC: Text("SLS, characteristic"),
    LimitState.FREQUENT: Text("SLS, frequent"),
    LimitState.QUASI_PERMANENT: Text("SLS, quasi-permanent"),
}

MATERIAL_KIND = {
    MaterialKind.TIMBER: Text("Timber"),
    MaterialKind.CONCRETE: Text("Reinforced concrete"),
    MaterialKind.STEEL: Text("Steel"),
    MaterialKind.OTHER: Text("Other material"),
    MaterialKind.UNKNOWN: Text("Unknown material"),
}

_NAMES_SHOWN = 4
_LEVEL_SLOPE = math.sin(math.radians(3))
_PLUMB_SLOPE = math.sin(math.radians(80))
_ROUND_OFF = 1e-6
_SHAPE_SIGN = {
    Shape.I_SHAPE: "I ",
    Shape.T_SHAPE: "T ",
    Shape.L_SHAPE: "L ",
    Shape.U_SHAPE: "U ",
    Shape.HOLLOW: "□ ",
    Shape.POLYGON: "⬠ ",
}


def inclination(member: Member) -> Literal["level", "inclined", "plumb"]:
    rise = abs(member.end[2] - member.start[2])
    if rise > _PLUMB_SLOPE * member.length:
        return "plumb"
    return "inclined" if rise > _LEVEL_SLOPE * member.length else "level"


def width_and_depth(member: Member) -> tuple[float, float]:
    """Of one piece, as the member lies. Laid flat, its own y axis is the steeper one and gives the depth."""
    y_rise = abs(cross(member.z_axis, minus(member.end, member.start))[2])  # times the length
    z_rise = (abs(member.z_axis[2]) + _ROUND_OFF) * member.length
    laid_flat = y_rise > z_rise and inclination(member) != "plumb"
    return (member.section.h, member.section.b) if laid_flat else (member.section.b, member.section.h)


def section_name(member: Member) -> str:
    """Such as 160×320, 2×(100×360) or Ø200, in mm."""
    section, (width, depth) = member.section, width_and_depth(member)
    size = f"Ø{depth:.0f}" if section.shape is Shape.CIRCLE else f"{width:.0f}×{depth:.0f}"
    name = _SHAPE_SIGN.get(section.shape, "") + size
    return name if section.pieces == 1 else f"{section.pieces}×({name})"


def grade_name(member: Member) -> str:
    return member.material.grade or member.material.name or "–"


def element_name(element: Element) -> str:
    return element.name or element.global_id


def some_names(names: Sequence[str]) -> Text | str:
    shown = list(dict.fromkeys(names))[:_NAMES_SHOWN]
    more = len(names) - len(shown)
    return Text("{names} and {count} more", names=", ".join(shown), count=more) if more else ", ".join(shown)


def case_name(case: LoadCase) -> Text | str:
    return case.title or case.name
