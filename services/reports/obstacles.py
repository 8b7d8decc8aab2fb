"""What stands in the way of a pass: each reason once, with the elements to which it applies."""

from collections import defaultdict
from collections.abc import Hashable, Iterable, Iterator
from typing import NamedTuple

from services.model.checks import Status
from services.model.elements import Skipped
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
    names: dict[Text, list[str]] = defaultdict(list)
    for group in groups:
        for row, reason in _reasons_worth_telling(group):
            names[reason].append(element_name(row.member))
    for entry in skipped:
        if entry.blocks:
            names[entry.reason].append(element_name(entry.element))
    shown = most_varied(list(names), wording, most=most)
    by_names = grouped_by(shown, lambda reason: some_names(names[reason]))
    return Obstacles(list(by_names.items()), left_out=len(names) - len(shown))


def _reasons_worth_telling(group: Group[MemberResult]) -> Iterator[tuple[MemberResult, Text]]:
    """A failing member keeps quiet only where a worse one fails in the same words, with other numbers."""
    if group.worst.status is not Status.FAIL:
        yield from ((row, reason) for row in group.parts for reason in row.reasons)
        return
    worst_at_a_check = {id(row) for row, check in group.worst_checks() if check.status is Status.FAIL}
    first_told: dict[Hashable, Text] = {}
    for row in group.parts:
        for reason in row.reasons:
            if first_told.setdefault(_without_numbers(reason), reason) == reason or id(row) in worst_at_a_check:
                yield row, reason


def _without_numbers(text: Text) -> Hashable:
    words = (value for _, value in text.values if isinstance(value, Text | str))
    return text.template, tuple(_without_numbers(value) if isinstance(value, Text) else value for value in words)
