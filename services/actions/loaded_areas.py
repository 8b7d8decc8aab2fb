"""One deck, or a part of it, under one entry of `area_loads`."""

import math
from dataclasses import dataclass
from functools import cached_property
from typing import Literal, TypeAlias

import shapely

from services.actions.planes import Region
from services.actions.spreading.deck import Deck
from services.actions.surfaces.load_paths import Patch
from services.brief.loads import AreaLoadEntry, CaseRule
from services.model.arrays import UP
from services.model.loads import Action

Measure: TypeAlias = Literal["slope", "plan", "normal"]

_DEFAULT_MEASURES: dict[str | None, Measure] = {"imposed": "plan", "snow": "plan", "wind": "normal"}


@dataclass(frozen=True, eq=False, kw_only=True)
class LoadedArea:
    entry: AreaLoadEntry
    rule: CaseRule
    deck: Deck
    part: Region | None = None  # None: the whole deck

    @property
    def region(self) -> Region:
        return self.deck.region if self.part is None else self.part

    @property
    def is_permanent(self) -> bool:
        return Action(str(self.rule.action)).is_permanent

    @property
    def is_wall(self) -> bool:
        return self.deck.plane.is_steep

    @cached_property
    def plan(self) -> Region:
        """The deck's footprint; that of a wall is a line."""
        if self.is_wall:
            return shapely.multipoints(self.deck.corners[:, :2]).convex_hull
        return self.deck.plane.to_plan(self.deck.region)

    def patch(self, intensity: float) -> Patch:
        """For a load in MPa that is measured as the entry says."""
        plane = self.deck.plane
        match measure_of(self.entry, self.rule):
            case "normal":
                pressure = -plane.normal
            case "plan":
                pressure = -UP * plane.normal[2]
            case _ if self.deck.roof_pitch is not None:
                pressure = -UP * plane.normal[2] / math.cos(math.radians(self.deck.roof_pitch))
            case _:
                pressure = -UP
        return Patch(self.deck, intensity * pressure + 0.0, self.part)  # no negative zeros


def measure_of(entry: AreaLoadEntry, rule: CaseRule) -> Measure:
    return entry.per or _DEFAULT_MEASURES.get(rule.action, "slope")
