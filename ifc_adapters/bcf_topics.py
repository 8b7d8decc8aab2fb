"""Which issues a result raises, and in what words."""

import re
from collections.abc import Sequence
from typing import NamedTuple

from services.model.checks import Status
from services.model.elements import Element, Skipped
from services.model.grouping import grouped_by
from services.model.results import MemberResult, Result
from services.model.text import Text
from services.model.vectors import Vector
from services.reports.groups import Group, like_members
from services.reports.labels import STATUS, grade_name, section_name
from services.reports.summary import utilisation_of
from services.reports.translation import Translator

_MOST_LISTED = 20  # members that a description names
_LONGEST_NAME = 80


class Issue(NamedTuple):
    key: str  # what stays the same when loads, sizes or the number of members change
    fails: bool
    title: str
    description: str
    global_ids: Sequence[str]
    points: Sequence[Vector]


def issues_of(result: Result, translate: Translator) -> list[Issue]:
    """In an order that does not depend on the utilisations, as issues with the same key are told apart by it."""
    groups = like_members(member for member in result.members if member.status is not Status.PASS)
    groups.sort(key=lambda group: min((each.member.name, each.member.global_id) for each in group.parts))
    blocking = (skipped for skipped in result.skipped if skipped.blocks)
    by_reason = grouped_by(blocking, lambda skipped: skipped.reason.template)
    model = [node.position for node in result.frame.nodes]
    return [
        *(_of_members(group, translate) for group in groups),
        *(_of_skipped(alike, model, translate) for alike in by_reason.values()),
    ]


def _of_members(group: Group[MemberResult], translate: Translator) -> Issue:
    worst, members = group.worst, [each.member for each in group.parts]
    stem = re.sub(r"[\d\W_]+", "", min(member.name for member in members))
    reasons = dict.fromkeys(reason for each in group.parts for reason in each.reasons)
    lines = [f"{translate(grade_name(worst.member))}, {section_name(worst.member)}"]
    lines += [translate(reason) for reason in list(reasons)[:_MOST_LISTED]]
    lines += [_member_line(each, translate) for each in group.parts[:_MOST_LISTED]]
    return Issue(
        key=f"{worst.status.value}/{worst.member.material.name}/{stem}",
        fails=worst.status is Status.FAIL,
        title=_title(worst.status, members, translate),
        description="\n".join(lines),
        global_ids=[name for member in members for name in member.element_ids],
        points=[end for member in members for end in (member.start, member.end)],
    )


def _member_line(result: MemberResult, translate: Translator) -> str:
    name, check = _name(result.member, translate), result.governing
    if check is None:
        return name
    utilisation = translate.utilisation(utilisation_of(check))
    return f"{name}: {utilisation} – {translate(check.topic.title)}, {check.topic.clause}"


def _of_skipped(alike: list[Skipped], model: Sequence[Vector], translate: Translator) -> Issue:
    """Where a skipped element lies is seldom known, so the camera takes in the whole model."""
    return Issue(
        key=f"skipped/{alike[0].reason.template}",
        fails=False,
        title=_title(Status.INCOMPLETE, [each.element for each in alike], translate),
        description="\n".join(
            f"{_name(each.element, translate)}: {translate(each.reason)}" for each in alike[:_MOST_LISTED]
        ),
        global_ids=[name for each in alike for name in each.element.element_ids],
        points=model,
    )


def _title(status: Status, elements: Sequence[Element], translate: Translator) -> str:
    title = f"{translate(STATUS[status])}: {_name(elements[0], translate)}"
    if len(elements) == 1:
        return title
    return translate(Text("{title} and {count} more", title=title, count=len(elements) - 1))


def _name(element: Element, translate: Translator) -> str:
    return translate((element.name or element.global_id)[:_LONGEST_NAME])
