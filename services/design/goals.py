"""What the brief asks of each member's design, and how far a set of checks is from it."""

import math
from collections.abc import Iterable, Sequence

from services.brief.design import DesignOptions
from services.brief.schema import Brief
from services.brief.selection import ElementIndex, closest
from services.model.checks import HIGHEST_PASS, Check
from services.model.elements import Element
from services.model.errors import InputError
from services.model.frame import Frame, Member

FIXED_SIZE_KEYS, SIZE_CAP_KEYS = ("b_mm", "h_mm"), ("max_b_mm", "max_h_mm")


def goals_of(brief: Brief, frame: Frame) -> tuple[DesignOptions, ...]:
    """In the order of the members. Raises InputError where the `design` section points at nothing."""
    _require_joint_types(brief)
    elements: list[Element] = [*frame.members, *(skipped.element for skipped in frame.skipped)]
    catalogue, design = ElementIndex(elements), brief.design
    shared = DesignOptions(
        target_utilisation=design.target_utilisation,
        bar_diameters_mm=design.bar_diameters_mm,
        stirrup_diameters_mm=design.stirrup_diameters_mm,
    )
    goals = [shared] * len(elements)
    for number, rule in enumerate(design.members):
        given = {key: value for key, value in rule if key != "select" and value is not None}
        for index in catalogue.required(rule.select, f"design.members[{number}]"):
            goals[index] = goals[index].model_copy(update=given)
    for index, member in enumerate(frame.members):
        if member.is_cut_in_span:  # a proposed section would be taken for the net one
            goals[index] = goals[index].model_copy(update={"lock": True})
    return _with_first_pieces_locked(goals[: len(frame.members)], frame.members)


def strictest(goals: Sequence[DesignOptions]) -> DesignOptions:
    """One goal for members that are designed together. Raises InputError if they fix different sizes."""
    given = {key: value for goal in goals for key, value in goal if value is not None}
    for key in (*FIXED_SIZE_KEYS, *SIZE_CAP_KEYS, "target_utilisation"):
        values = sorted({getattr(goal, key) for goal in goals} - {None})
        if key in FIXED_SIZE_KEYS and len(values) > 1:
            raise InputError(
                f"design.members gives {key} {values[0]:g} and {values[1]:g} to members that share a section, "
                "as one group or one continuous member; give them one value, or different groups."
            )
        given[key] = min(values, default=None)
    return DesignOptions.model_construct(**given)


def target_of(goal: DesignOptions) -> float:
    return goal.target_utilisation or 1.0


def excess(check: Check, target: float) -> float:
    """The utilisation over what is allowed. What could not be computed is infinitely far off."""
    utilisation = check.utilisation
    return math.inf if math.isnan(utilisation) else utilisation / (1.0 if check.topic.detailing else target)


def unmet(checks: Iterable[Check], target: float) -> list[Check]:
    """The worst first."""
    missed = [check for check in checks if excess(check, target) > HIGHEST_PASS]
    return sorted(missed, key=lambda check: -excess(check, target))


def _with_first_pieces_locked(goals: Sequence[DesignOptions], members: Sequence[Member]) -> tuple[DesignOptions, ...]:
    """The id of an element's first piece selects all its pieces, so no entry can change it and spare a locked one."""
    locked = {name for member, goal in zip(members, goals, strict=True) if goal.lock for name in member.element_ids}
    return tuple(
        goal.model_copy(update={"lock": True}) if member.global_id in locked else goal
        for member, goal in zip(members, goals, strict=True)
    )


def _require_joint_types(brief: Brief) -> None:
    for name in sorted(brief.design.connection_types.keys() - brief.connection_types.keys()):
        known = ", ".join(map(repr, closest(name, list(brief.connection_types))))
        cure = f"use one of {known}" if known else "remove it"
        raise InputError(f"The type {name!r} in design.connection_types is not in connection_types; {cure}.")
