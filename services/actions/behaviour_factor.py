"""The behaviour factor q: NTC 7.3.1, EN 1998-1 3.2.2.5."""

from services.brief.seismic import Seismic
from services.codes.profile import CodeName
from services.codes.seismic import BASIC_BEHAVIOUR_FACTORS
from services.model.errors import InputError
from services.model.notes import Notes
from services.model.text import Text
from services.model.worksheet import Worksheet

_NON_DISSIPATIVE = 1.5  # the most that q may be without ductile detailing
_IRREGULAR_IN_HEIGHT = 0.8  # K_R


def behaviour_factor(seismic: Seismic, code: CodeName, sheet: Worksheet, notes: Notes) -> float:
    if seismic.q is not None:
        q = sheet.given("q", seismic.q)
    elif seismic.system is None or (seismic.ductility == "none" and code != "ntc2018"):
        q = sheet.given("q", 1.0)
        notes.assume(
            Text("The behaviour factor is 1; give q, or system and ductility, under site.seismic to reduce the action.")
        )
    else:
        q = _tabulated_factor(seismic, code, sheet)
    if q > _NON_DISSIPATIVE:
        notes.not_verified(Text("Capacity design and ductile detailing, on which q = {q:.2f} relies.", q=q))
    return q


def _tabulated_factor(seismic: Seismic, code: CodeName, sheet: Worksheet) -> float:
    """NTC 7.3.1; without ductile detailing, NTC 2018 [7.3.2]."""
    classes = BASIC_BEHAVIOUR_FACTORS[code][seismic.system or ""]
    basic = classes.get("high" if seismic.ductility == "high" else "low")
    if basic is None:
        raise InputError(
            f"The profile {code} has no behaviour factor for {seismic.system} with ductility {seismic.ductility}; "
            "choose another ductility, or give q."
        )
    q_0 = basic.value
    if basic.times_overstrength:
        q_0 = sheet.step("q_0", f"{q_0:g}·{{α_u/α_1}}", q_0 * sheet.given("α_u/α_1", seismic.overstrength_ratio))
    else:
        sheet.given("q_0", q_0)
    q = q_0 * sheet.given("K_R", 1.0 if seismic.regular_in_height else _IRREGULAR_IN_HEIGHT)
    if seismic.ductility == "none":
        return sheet.step("q", "min(max(2/3·{q_0}·{K_R}; 1); 1.5)", min(max(2 / 3 * q, 1), _NON_DISSIPATIVE))
    return sheet.step("q", "{q_0}·{K_R}", q)
