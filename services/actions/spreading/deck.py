"""A deck: a plane region and what carries it."""

import math
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, replace
from enum import Enum, auto
from functools import cached_property, lru_cache
from typing import NamedTuple

import numpy as np
import shapely

from services.actions.member_axes import MemberAxes
from services.actions.planes import Plane, Region
from services.actions.spreading.linework import directions
from services.actions.spreading.shares import Share, shares_of, shares_of_lines
from services.actions.spreading.tributary import CarrierLayout, Cells, clipped, tributary_cells
from services.brief.loads import Spanning
from services.model.arrays import Floats
from services.model.errors import InputError

_ALONG_THE_SPAN = math.cos(math.radians(30))
_AXIS_ANGLES = {"x": 0.0, "y": 90.0}


class CarrierKind(Enum):
    MEMBER = auto()
    SURFACE = auto()
    GROUND = auto()


class Carrier(NamedTuple):
    """A line or a point that takes load, and the member or surface that it belongs to."""

    kind: CarrierKind
    number: int
    ends: Floats  # [2, 3]
    places: tuple[float, float] = (0.0, 0.0)  # of those ends along a member

    @classmethod
    def member(cls, axes: MemberAxes, number: int, places: tuple[float, float] | None = None) -> "Carrier":
        if places is None:
            return cls(CarrierKind.MEMBER, number, axes.ends[number], (0.0, float(axes.length[number])))
        return cls(CarrierKind.MEMBER, number, axes.ends[number, 0] + np.outer(places, axes.x[number]), places)

    @property
    def is_beam(self) -> bool:
        return self.kind is CarrierKind.MEMBER and self.places[0] != self.places[1]


@dataclass(frozen=True, eq=False, kw_only=True)
class Deck:
    plane: Plane
    region: Region
    carriers: tuple[Carrier, ...]
    spanning: str = "auto"
    levels: tuple[tuple[float, float], ...] = ()  # heights of each carrier's axis and top, if some may lie on others
    surface: int | None = None  # None: the members span it
    roof_pitch: float | None = None  # of the roof that a level strip stands for

    @property
    def pitch(self) -> float:
        return self.plane.pitch if self.roof_pitch is None else self.roof_pitch

    @property
    def members(self) -> list[int]:
        """The beams and columns among its carriers."""
        return [carrier.number for carrier in self.carriers if carrier.kind is CarrierKind.MEMBER]

    @property
    def beams(self) -> list[int]:
        return [carrier.number for carrier in self.carriers if carrier.is_beam]

    @cached_property
    def corners(self) -> Floats:
        return self.plane.lifted(shapely.get_coordinates(self.region))

    @cached_property
    def segments(self) -> Floats:
        """The carriers [carriers, 2, 2] in the plane."""
        return self.plane.flat(np.array([carrier.ends for carrier in self.carriers]).reshape(-1, 2, 3))

    @property
    def cells(self) -> Cells:
        return self._division[0]

    def with_carriers_replaced(self, in_place_of: Callable[[Carrier], list[Carrier]]) -> "Deck":
        groups = [in_place_of(carrier) for carrier in self.carriers]
        levels = tuple(level for level, group in zip(self.levels, groups, strict=False) for _ in group)
        return replace(self, carriers=tuple(carrier for group in groups for carrier in group), levels=levels)

    def shares(self, part: Region | None = None) -> list[Share]:
        """Of the whole deck, or of a part of its region."""
        return self._division[1] if part is None else shares_of(clipped(self.cells, part), self.segments, part.area)

    def line_shares(self, lines: Floats) -> Iterator[tuple[int, Share]]:
        """For each line [lines, 2, 3] on the deck, the parts of its load, which add up to 1."""
        return shares_of_lines(self.cells, self.segments, self.plane.flat(lines))

    @cached_property
    def _division(self) -> tuple[Cells, list[Share]]:
        return _cells_and_shares(self.region.wkb, self.segments.tobytes(), self.levels, self.spanning)


@lru_cache(maxsize=256)
def _cells_and_shares(
    outline: bytes, lines: bytes, levels: tuple[tuple[float, float], ...], spanning: str
) -> tuple[Cells, list[Share]]:
    """Storeys and bays repeat, so equal decks are divided once."""
    region, segments = shapely.from_wkb(outline), np.frombuffer(lines).reshape(-1, 2, 2)
    if len(segments) == 1:
        cells = Cells(np.array([region]), np.array([0]))
    else:
        cells = tributary_cells(region, CarrierLayout(segments, np.array(levels), spanning))
    return cells, shares_of(cells, segments, region.area)


def across_the_span(carriers: Sequence[Carrier], rule: Spanning, where: str) -> list[Carrier]:
    """Without the carriers that run in the direction in which the deck is said to span."""
    if rule.span_direction is None or not carriers:
        return list(carriers)
    given = rule.span_direction
    angle = math.radians(_AXIS_ANGLES[given] if isinstance(given, str) else given)
    along = directions(np.array([carrier.ends for carrier in carriers])[:, :, :2])
    crossing = np.abs(along @ (math.cos(angle), math.sin(angle))) < _ALONG_THE_SPAN
    if not crossing.any():
        raise InputError(
            f"All that carries {where} runs in its span_direction; give the direction in which the deck spans, "
            "across its joists or beams."
        )
    return [carrier for carrier, crosses in zip(carriers, crossing, strict=True) if crosses]
