"""Simple hand calculations to hold the analysis against (NTC 2018 §10.2.1). They decide no verdict."""

from collections import defaultdict
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from services.analysis.forces import M_Y
from services.model.frame import Member
from services.model.loads import Action, LimitState, LineLoad, LoadCase, PointLoad
from services.model.results import CaseFactors, Derivation, Envelope, Result
from services.model.text import Text
from services.model.units import METRE
from services.model.worksheet import Worksheet
from services.reports.labels import element_name

_NOTICEABLE_MOMENT = 1e4  # Nmm
_INSET = 1e-6  # of the span: end moments are read this far inside, as a moment may jump at a joint
_INSET_ERROR = 1e-5  # of the greatest moment: what that leaves of the zero at a hinge


class _Stretch(NamedTuple):
    member: int
    start: float
    end: float
    envelope: Envelope


def hand_estimates(result: Result) -> list[Derivation]:
    return [estimate for estimate in (_free_moment(result), _weight(result)) if estimate]


def _free_moment(result: Result) -> Derivation | None:
    """Whatever holds its ends, a stretch under uniform load sags by q·l²/8 from the line between its end moments."""
    factors = {row.case: row for row in result.combination_factors if row.limit_state is LimitState.ULTIMATE}
    cases = [row.case for row in result.load_cases if row.case.name in factors]
    stretch = _most_loaded_stretch(result, cases)
    if stretch is None:
        return None
    member, sheet = result.members[stretch.member].member, Worksheet()
    loads = {case.name: _mean_load(case, member, stretch) for case in cases}
    design_load = _design_load(sheet, cases, loads, factors)
    length = sheet.given("l", stretch.end - stretch.start, "m")
    if sheet.step("M_0", "{q_d}·{l}² / 8", design_load * length**2 / 8, "kNm") < _NOTICEABLE_MOMENT:
        return None
    _analysed_free_moment(sheet, stretch)
    title = Text(
        "Free moment of {name} by hand, M_0, against the same from the envelope of the analysis, M_0,FE",
        name=element_name(member),
    )
    return Derivation(id="estimate.free_moment", title=title, steps=sheet.steps())


def _design_load(
    sheet: Worksheet, cases: list[LoadCase], loads: dict[str, float], factors: dict[str, CaseFactors]
) -> float:
    permanent = [case for case in cases if case.action.is_permanent and loads[case.name]]
    variable = _variable_actions([case for case in cases if not case.action.is_permanent], loads)
    terms, total = [], 0.0
    for letter, acting in (("g", permanent), ("q", variable)):
        for number, case in enumerate(acting, start=1):
            leads = letter == "q" and _action_of(case) == _action_of(variable[0])
            if factor := factors[case.name].leading if leads else factors[case.name].accompanying:
                total += factor * sheet.given(f"{letter}_{number}", loads[case.name], "kN/m")
                terms.append(f"{factor:g}·{{{letter}_{number}}}")
    return sheet.step("q_d", " + ".join(terms), total, "kN/m")


def _most_loaded_stretch(result: Result, cases: list[LoadCase]) -> _Stretch | None:
    """Among members with line loads alone, the stretch between two joints with the greatest q·l²."""
    totals: dict[int, float] = defaultdict(float)
    with_point_loads = set()
    for load in (load for case in cases for load in case.loads):
        if isinstance(load, LineLoad):
            totals[load.member] -= (load.at_start[2] + load.at_end[2]) * (load.end - load.start)
        elif isinstance(load, PointLoad):
            with_point_loads.add(load.member)
    best, greatest = None, 0.0
    for index in sorted(totals.keys() - with_point_loads):
        member, envelope = result.members[index].member, result.members[index].envelope
        if envelope is None or not np.isfinite(envelope.greatest).all():
            continue
        for start, end in pairwise(sorted(link.position for link in member.links)):
            size = totals[index] / member.length * abs(member.z_axis[2]) * (end - start) ** 2
            if size > greatest * (1 + 1e-9):
                best, greatest = _Stretch(index, start, end, envelope), size
    return best


def _mean_load(case: LoadCase, member: Member, stretch: _Stretch) -> float:
    """Load per length across the member, positive against its z axis."""
    index, start, end, _ = stretch
    across = np.negative(member.z_axis)
    total = 0.0
    for load in case.loads:
        if isinstance(load, LineLoad) and load.member == index:
            low, high = max(start, load.start), min(end, load.end)
            if high > low:
                ends = [across @ load.at_start, across @ load.at_end]
                total += (high - low) * float(np.interp((low + high) / 2, [load.start, load.end], ends))
    return total / (end - start)


def _action_of(case: LoadCase) -> str:
    return case.group or case.name


def _variable_actions(cases: list[LoadCase], loads: dict[str, float]) -> list[LoadCase]:
    """The heaviest variable case, then those that add to it and may act with it."""
    chosen: list[LoadCase] = []
    for case in sorted(cases, key=lambda case: -loads[case.name]):
        excluded = any(
            case.action in other.never_with
            or other.action in case.never_with
            or (_action_of(case) == _action_of(other) and case.alternative != other.alternative)
            for other in chosen
        )
        if loads[case.name] > 0 and not excluded:
            chosen.append(case)
    return chosen


def _analysed_free_moment(sheet: Worksheet, stretch: _Stretch) -> None:
    """An envelope does not tell which end moments go with its peak, so a continuous member gets two bounds."""
    _, start, end, envelope = stretch
    inset = _INSET * (end - start)
    places = [start + inset, (start + end) / 2, end - inset]
    moments = np.array([np.interp(places, envelope.x, bound[:, M_Y]) for bound in (envelope.least, envelope.greatest)])
    moments[np.abs(moments) < _INSET_ERROR * np.abs(moments).max()] = 0.0
    least, greatest = moments.round(-2).tolist()
    middle = sheet.given("M_m", greatest[1], "kNm")
    hinged = np.allclose(least[::2], greatest[::2], atol=1e-3 * abs(middle))
    bounds = [("", "", least)] if hinged else [(",min", ",max", greatest), (",max", ",min", least)]
    for suffix, of_ends, (at_a, _, at_b) in bounds:
        ends = sheet.given(f"M_A{of_ends}", at_a, "kNm") + sheet.given(f"M_B{of_ends}", at_b, "kNm")
        sheet.step(f"M_0,FE{suffix}", f"{{M_m}} − ({{M_A{of_ends}}} + {{M_B{of_ends}}}) / 2", middle - ends / 2, "kNm")


def _weight(result: Result) -> Derivation | None:
    members = [row.member for row in result.members if row.member.material.unit_weight]
    permanent = [row for row in result.load_cases if row.case.action is Action.PERMANENT]
    if not members or not permanent:
        return None
    volumes = np.array([member.section.area * member.length for member in members])
    weight = float(volumes @ np.array([member.material.unit_weight for member in members]))
    sheet = Worksheet()
    sheet.given("V", float(volumes.sum()) / METRE**3, "m³")
    sheet.given("γ", weight / float(volumes.sum()), "kN/m³")
    reaction = sheet.given("R_G1", sum(row.reaction_total[2] for row in permanent), "kN")
    sheet.step("W", "{γ}·{V}", weight, "kN")
    sheet.step("ΔG", "{R_G1} − {W}", round(reaction - weight), "kN")
    title = Text("Weight W of the members from their volume, and the other structural load ΔG in the reactions R_G1")
    return Derivation(id="estimate.weight", title=title, steps=sheet.steps())
