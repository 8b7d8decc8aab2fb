"""What stands in the way of a pass: each reason once, with the elements to which it applies."""

from collections import defaultdict
from collections.abc import Hashable, Iterable, Iterator
from typing import NamedTuple

from services.model.checks import Status
from services.model.elements import Element, Skipped
from services.model.grouping import grouped_by
from services.model.results import MemberResult
from services.model.text import Text
from services.reports.groups import Group
from services.reports.labels import element_name, some_names
from services.reports.shortening import most_varied, wording


class Obstacles(NamedTuple):
    reasons_by_names: list[tuple[Text | str, list[Text]]]
    left_out: int


def obstacles_of(groups: Iterable[Group[MemberResult]], skipped: Iterable[Skipped] = (), *, most: int) -> Obstacles:
    elements: dict[Text, list[Element]] = defaultdict(list)
    for group in groups:
        for row, reason in _reasons_worth_telling(group):
            elements[reason].append(row.member)
    for entry in skipped:
        if entry.blocks:
            elements[entry.reason].append(entry.element)
    shown = most_varied(list(elements), wording, most=most)
    by_elements = grouped_by(shown, lambda reason: tuple(element.global_id for element in elements[reason]))
    named = [(some_names(list(map(element_name, elements[reasons[0]]))), reasons) for reasons in by_elements.values()]
    return Obstacles(named, left_out=len(elements) - len(shown))


def _reasons_worth_telling(group: Group[MemberResult]) -> Iterator[tuple[MemberResult, Text]]:
    """Of a failing group's sentences that differ only in their numbers, that of the worst case stands for all."""
    pairs = ((row, reason) for row in group.parts for reason in row.reasons)
    if group.worst.status is not Status.FAIL:
        return pairs
    told = {
        _without_numbers(reason): reason
        for row, check in group.worst_checks()
        for reason in row.reasons
        if _mentions(reason, check.topic.title)
    }
    return ((row, reason) for row, reason in pairs if told.setdefault(_without_numbers(reason), reason) == reason)


def _mentions(text: Text, title: Text) -> bool:
    return text == title or any(_mentions(value, title) for _, value in text.values if isinstance(value, Text))


def _without_numbers(text: Text) -> Hashable:
    words = (value for _, value in text.values if isinstance(value, Text | str))
    return text.template, tuple(_without_numbers(value) if isinstance(value, Text) else value for value in words)
