"""What the code and the brief say of a load case: ψ factors, duration, and which cases act together."""

from collections.abc import Sequence
from dataclasses import replace

from services.actions.variants import POINT_LOAD, WITH_ANY
from services.brief.loads import CaseRule
from services.brief.schema import Brief
from services.codes.actions import MOUNTAIN_ALTITUDE_M, PSI_MOUNTAIN_SNOW, PSI_SNOW, PSI_THERMAL, PSI_WIND, Psi
from services.codes.imposed import PSI_IMPOSED, ROOF_MAINTENANCE, STORAGE
from services.model.errors import InputError
from services.model.loads import Action, Duration, LoadCase
from services.model.notes import Notes
from services.model.text import Text

_IN_FULL: Psi = (1.0, 1.0, 1.0)
_TOGETHER = "together"  # the alternative of imposed loads that may add; Q_k has another


def with_nature(case: LoadCase, rule: CaseRule, brief: Brief, notes: Notes) -> LoadCase:
    """The case, whose action and category are settled, with all else that the combinations need."""
    psi, duration = _code_values(case, rule, brief, notes)
    is_variable = not case.action.is_permanent
    apart = brief.code == "eurocode" and case.category == ROOF_MAINTENANCE  # EN 1991-1-1 3.3.2(1)
    return replace(
        case,
        psi=(rule.psi or psi) if is_variable else psi,
        duration=Duration[rule.duration.upper()] if rule.duration else duration,
        group=(rule.group or _group(case)) if is_variable else "",
        alternative=(rule.alternative or case.alternative or _alternative(case)) if is_variable else "",
        never_with=frozenset({Action.SNOW, Action.WIND} if apart else ()),
    )


def unlabelled_joining_any(cases: Sequence[LoadCase]) -> tuple[LoadCase, ...]:
    """The label that keeps imposed loads from Q_k must not keep them from other alternatives of their group too.

    In such a group they give it up, and so may act with Q_k as well.
    """
    by_default = (_TOGETHER, POINT_LOAD.alternative, WITH_ANY)
    groups = {case.group for case in cases if case.alternative not in by_default}
    return tuple(
        replace(case, alternative=WITH_ANY) if case.alternative == _TOGETHER and case.group in groups else case
        for case in cases
    )


def _group(case: LoadCase) -> str:
    if case.action is Action.IMPOSED:
        return f"imposed {case.category[:1]}".strip()
    return case.action.value


def _alternative(case: LoadCase) -> str:
    if case.action is Action.SNOW or (case.action is Action.WIND and case.title):
        return WITH_ANY  # it adds to whichever arrangement the site gives
    return case.name if case.action in (Action.WIND, Action.THERMAL, Action.SEISMIC) else _TOGETHER


def _code_values(case: LoadCase, rule: CaseRule, brief: Brief, notes: Notes) -> tuple[Psi, Duration]:
    match case.action:
        case Action.IMPOSED:
            return _imposed_values(case, rule, notes)
        case Action.SNOW:
            return _snow_values(rule, brief, notes)
        case Action.WIND:
            return PSI_WIND, Duration[brief.profile().actions.wind_duration.upper()]
        case Action.THERMAL:
            return PSI_THERMAL, Duration.MEDIUM
        case Action.SEISMIC:
            return (0.0, 0.0, 0.0), Duration.INSTANTANEOUS
        case Action.UNKNOWN:
            return _IN_FULL, Duration.MEDIUM
        case _:
            return _IN_FULL, Duration.PERMANENT


def _imposed_values(case: LoadCase, rule: CaseRule, notes: Notes) -> tuple[Psi, Duration]:
    letter = case.category[:1] or STORAGE
    if not case.category and case.loads and not (rule.psi and rule.duration):
        text = Text(
            "The imposed load “{name}” has no category, so its ψ factors and duration default to those of storage, "
            "the most severe; give its category in the brief.",
            name=case.title or case.name,
        )
        notes.assume(text)
    psi = rule.psi or PSI_IMPOSED.get(letter)
    if psi is None:
        raise InputError(f"The code gives no ψ factors for category {letter}; give psi: [ψ0, ψ1, ψ2] with it.")
    return psi, Duration.LONG if letter == STORAGE else Duration.MEDIUM


def _snow_values(rule: CaseRule, brief: Brief, notes: Notes) -> tuple[Psi, Duration]:
    altitude = brief.site.altitude_m if brief.site else None
    duration = Duration[brief.profile().actions.snow_duration.upper()]
    if altitude is None and not (rule.psi and rule.duration):
        text = Text(
            "The site has no altitude, so the ψ factors and duration of snow default to those above 1000 m; "
            "give site.altitude_m."
        )
        notes.assume(text)
    if altitude is None or altitude >= MOUNTAIN_ALTITUDE_M:
        duration = min(duration, Duration.MEDIUM)
    return PSI_MOUNTAIN_SNOW if altitude is None or altitude > MOUNTAIN_ALTITUDE_M else PSI_SNOW, duration
