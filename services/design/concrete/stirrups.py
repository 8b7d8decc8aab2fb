"""Stirrups of one diameter along a beam, in zones at round spacings."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from services.brief.bar_notation import MOST_LEGS
from services.brief.concrete import StirrupStretch
from services.concrete.section import bar_area
from services.design.concrete.beam import STEP, Beam, BeamSpan
from services.design.concrete.demand import SteelDemand
from services.design.rounding import round_down, round_up
from services.model.arrays import Floats, Values
from services.model.units import METRE

SPACINGS = (50.0, 75.0, 100.0, 125.0, 150.0, 175.0, 200.0, 250.0, 300.0)
COMFORTABLE_SPACING = 100.0  # mm: closer stirrups hinder the concreting, so thicker ones come first
_LEAST_LEG_PITCH = 100.0  # mm
_SHORTEST_MIDDLE = 500.0  # mm
_FARTHEST_FROM_FACE = 100.0  # mm from a support to its first stirrup
_FEWEST_GAPS = 3  # of a zone, beyond that stirrup


class CloseZone(NamedTuple):
    start: float
    end: float
    spacing: float


@dataclass(frozen=True, kw_only=True)
class StirrupLayout:
    diameter: float
    legs: int
    usual_spacing: float
    zones: list[CloseZone]
    spacing: Floats  # at each place

    @property
    def area(self) -> Floats:
        """Of all legs per length."""
        return np.asarray(self.legs * bar_area(self.diameter) / self.spacing)

    def brief_keys(self) -> dict[str, object]:
        """Those of `reinforcement`."""
        zones = [
            StirrupStretch(from_m=zone.start / METRE, to_m=zone.end / METRE, stirrups=self._notation(zone.spacing))
            for zone in self.zones
        ]
        return {"stirrups": self._notation(self.usual_spacing), "stirrup_zones": zones}

    def _notation(self, spacing: float) -> str:
        return stirrup_notation(diameter=self.diameter, spacing=spacing, legs=self.legs)


def stirrup_notation(*, diameter: float, spacing: float, legs: int) -> str:
    return f"{legs if legs > 2 else ''}d{diameter:g}/{spacing:g}"


def round_spacing(greatest: Values) -> Floats:
    """The widest of `SPACINGS` within that limit, or else the closest."""
    within = np.searchsorted(SPACINGS, np.add(greatest, 1e-6))
    return np.asarray(np.array(SPACINGS)[np.maximum(within - 1, 0)])


def stirrups_for(beam: Beam, demand: SteelDemand) -> StirrupLayout:
    diameter, legs = _lightest_set(beam, demand)
    allowed = round_spacing(_greatest_spacing(demand, diameter=diameter, legs=legs))
    usual = float(allowed.max())
    zones = _merge_touching(zone for span in beam.spans for zone in _close_zones(beam, span, allowed, usual))
    spacing = np.full(beam.x.shape, usual)
    for zone in zones:
        spacing[(beam.x >= zone.start) & (beam.x <= zone.end)] = zone.spacing
    return StirrupLayout(diameter=diameter, legs=legs, usual_spacing=usual, zones=zones, spacing=spacing)


def _lightest_set(beam: Beam, demand: SteelDemand) -> tuple[float, int]:
    """Diameter and legs: the fewest legs, then the thinnest, that need not come uncomfortably close."""
    most = min(max(int(beam.web / _LEAST_LEG_PITCH), demand.legs), MOST_LEGS)
    wanted = min(COMFORTABLE_SPACING, demand.stirrup_spacing.min())
    for legs in range(min(demand.legs, most), most + 1):
        for diameter in beam.group.stirrup_diameters:
            if _greatest_spacing(demand, diameter=diameter, legs=legs).min() >= wanted:
                return diameter, legs
    return beam.group.stirrup_diameters[-1], most


def _greatest_spacing(demand: SteelDemand, *, diameter: float, legs: int) -> Floats:
    by_area = legs * bar_area(diameter) / demand.stirrup_area.clip(min=1e-9)
    return np.asarray(np.minimum(by_area, demand.stirrup_spacing))


def _close_zones(beam: Beam, span: BeamSpan, allowed: Floats, usual: float) -> Iterator[CloseZone]:
    """At most one zone from each end; two that would nearly meet do so."""
    start, end = max(span.start.axis, 0.0), min(span.end.axis, beam.length)
    middle = (start + end) / 2
    axes, inner_ends, spacings = [], [], []
    for axis, face, inward in ((start, span.start.face, 1), (end, span.end.face, -1)):
        distance = inward * (beam.x - axis)
        close = (allowed < usual) & (distance > 1) & (distance <= abs(middle - axis) + 1)
        if close.any():
            spacing = float(allowed[close].min())
            buildable = inward * (face - axis) + _FARTHEST_FROM_FACE + _FEWEST_GAPS * spacing
            reach = min(max(distance[close].max() + 1, buildable), end - start)
            axes.append(axis)
            inner_ends.append(inward * round_up(inward * axis + reach, STEP))
            spacings.append(spacing)
    if len(inner_ends) == 2 and inner_ends[1] - inner_ends[0] < _SHORTEST_MIDDLE:
        inner_ends = [round_down(middle, STEP)] * 2
    for axis, inner_end, spacing in zip(axes, inner_ends, spacings, strict=True):
        low, high = sorted((round(axis), round(inner_end)))
        if high > low:
            yield CloseZone(low, high, spacing)


def _merge_touching(zones: Iterable[CloseZone]) -> list[CloseZone]:
    merged: list[CloseZone] = []
    for zone in zones:
        if merged and (merged[-1].end, merged[-1].spacing) == (zone.start, zone.spacing):
            merged[-1] = merged[-1]._replace(end=zone.end)
        else:
            merged.append(zone)
    return merged
