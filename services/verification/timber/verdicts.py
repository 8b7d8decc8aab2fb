"""Gathers the checks that come out of the clauses, for members and joints alike."""

import math
from collections.abc import Iterable, Iterator
from functools import partial

from services.model.arrays import Ints
from services.model.checks import Check, Step, Topic, Verdicts

_NOTICEABLE = 1e-3  # rise of a utilisation


def checks_by_member(members: Ints, by_topic: Iterable[Verdicts]) -> dict[int, tuple[Check, ...]]:
    rows = zip(members.tolist(), *by_topic, strict=True)
    return {member: tuple(filter(None, checks)) for member, *checks in rows}


def raised_by_sway(topic: Topic, first_order: Iterable[Check], second_order: Iterable[Check]) -> Iterator[Check]:
    """The checks of second order that are worse than those of first, as utilisations under `topic`.

    One that cannot be computed, as when the sway opens a seat, keeps its own topic and with it its cure.
    """
    before = {check.topic.id: check.utilisation for check in first_order}
    for check in second_order:
        if math.isnan(check.utilisation):
            if not math.isnan(before.get(check.topic.id, 0.0)):
                yield check
        elif not check.topic.detailing and check.utilisation > before.get(check.topic.id, 0.0) + _NOTICEABLE:
            yield check._replace(topic=topic, demand=check.utilisation, resistance=1.0, explain=partial(_steps, check))


def _steps(check: Check) -> tuple[Step, ...]:
    return (*check.explain(), Step("η_II", "", check.utilisation, ""))
