"""What the reports and the spreadsheet call the values of the result's enumerations."""

from services.model.checks import Status
from services.model.elements import MaterialKind
from services.model.frame import Member
from services.model.loads import Action, Duration, LimitState, LoadCase
from services.model.sections import Section, Shape
from services.model.text import Text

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

_SHAPE_SIGN = {
    Shape.I_SHAPE: "I ",
    Shape.T_SHAPE: "T ",
    Shape.L_SHAPE: "L ",
    Shape.U_SHAPE: "U ",
    Shape.HOLLOW: "□ ",
    Shape.POLYGON: "⬠ ",
}


def section_name(section: Section) -> str:
    """Such as 160×320, 2×(100×360) or Ø200, in mm."""
    round_section = section.shape is Shape.CIRCLE
    size = f"Ø{section.h:.0f}" if round_section else f"{section.b:.0f}×{section.h:.0f}"
    name = _SHAPE_SIGN.get(section.shape, "") + size
    return name if section.pieces == 1 else f"{section.pieces}×({name})"


def grade_name(member: Member) -> str:
    return member.material.grade or member.material.name or "–"


def member_name(member: Member) -> str:
    return member.name or member.global_id


def case_name(case: LoadCase) -> Text | str:
    return case.title or case.name
