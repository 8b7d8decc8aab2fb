"""Gathers the checks that come out of the clauses, for members and joints alike."""

import math
from collections.abc import Iterable, Iterator
from functools import partial

from services.model.arrays import Ints
from services.model.checks import HIGHEST_PASS, Check, Step, Topic, Verdicts

_NOTICEABLE = 1e-3  # rise of a utilisation


def checks_by_member(members: Ints, by_topic: Iterable[Verdicts]) -> dict[int, tuple[Check, ...]]:
    rows = zip(members.tolist(), *by_topic, strict=True)
    return {member: tuple(filter(None, checks)) for member, *checks in rows}


def raised_by_sway(topic: Topic, first_order: Iterable[Check], second_order: Iterable[Check]) -> Iterator[Check]:
    """The checks of second order that are worse than those of first, as utilisations under `topic`.

    One that cannot be computed, as when the sway opens a seat, keeps its own topic and with it its cure. So does a
    detailing rule that fails only to second order.
    """
    before = {check.topic.id: check.utilisation for check in first_order}
    for check in second_order:
        earlier, utilisation = before.get(check.topic.id, 0.0), check.utilisation
        newly_fails = earlier <= HIGHEST_PASS < utilisation
        if math.isnan(utilisation):
            if not math.isnan(earlier):
                yield check
        elif check.topic.detailing:
            if newly_fails:
                yield check
        elif newly_fails or utilisation > earlier + _NOTICEABLE:
            yield check._replace(topic=topic, demand=utilisation, resistance=1.0, explain=partial(_steps, check))


def _steps(check: Check) -> tuple[Step, ...]:
    return (*check.explain(), Step("η_II", "", check.utilisation, ""))
