"""A check: its topic, its governing case and its status."""

import math
from collections.abc import Callable
from dataclasses import dataclass
from enum import StrEnum
from typing import NamedTuple, TypeAlias

from services.model.text import Text

HIGHEST_PASS = 1 + 1e-9  # a limit that is met exactly must not fail on the last binary digit


class Status(StrEnum):
    PASS = "pass"
    FAIL = "fail"
    INCOMPLETE = "incomplete"


class Step(NamedTuple):
    """One line of a calculation. In `formula`, `{symbol}` stands for an earlier step; an input has no formula."""

    symbol: str
    formula: str
    value: float
    unit: str


@dataclass(frozen=True, slots=True)
class Topic:
    """What a check is about. A detailing rule sets a member's status but not its utilisation."""

    id: str
    title: Text
    clause: str
    unit: str = ""  # of demand and resistance; none for an interaction formula
    detailing: bool = False
    cure: Text | None = None  # what to change when it fails
    force_dependent: bool = False  # of a detailing rule: its outcome varies with the combination

    @property
    def varies_with_combination(self) -> bool:
        return self.force_dependent or not self.detailing


class CombinationName(NamedTuple):
    """`kind` is translated; `terms` holds factors and users' names of load cases."""

    kind: Text | None = None
    terms: tuple[tuple[float | None, "str | Text"], ...] = ()

    def __str__(self) -> str:
        total = " + ".join(str(name) if factor is None else f"{factor:g}·{name}" for factor, name in self.terms)
        return ": ".join(str(part) for part in (self.kind, total.replace("+ -", "- ")) if part)


class Check(NamedTuple):
    """The governing case of one check. Demand and resistance are in the topic's unit."""

    topic: Topic
    demand: float
    resistance: float
    combination: CombinationName = CombinationName()
    position: float | None = None  # mm from the member's start
    explain: Callable[[], tuple[Step, ...]] = tuple

    @property
    def utilisation(self) -> float:
        """Infinite where nothing resists a demand, NaN where nothing could be computed."""
        if self.resistance > 0:
            return self.demand / self.resistance
        if math.isnan(self.demand) or math.isnan(self.resistance):
            return math.nan
        return math.inf if self.demand > self.resistance else 0.0

    @property
    def status(self) -> Status:
        utilisation = self.utilisation
        if utilisation <= HIGHEST_PASS:
            return Status.PASS
        return Status.INCOMPLETE if math.isnan(utilisation) else Status.FAIL


Verdicts: TypeAlias = list[Check | None]  # one check for each row
