"""Stirrups of one diameter along a beam, in zones at round spacings."""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from services.brief.bar_notation import MOST_LEGS
from services.brief.concrete import StirrupStretch
from services.concrete.section import bar_area
from services.design.concrete.beam import STEP, Beam, Span
from services.design.concrete.demand import Demand
from services.design.rounding import round_down, round_up
from services.model.arrays import Floats

SPACINGS = (50.0, 75.0, 100.0, 125.0, 150.0, 175.0, 200.0, 250.0, 300.0)
COMFORTABLE = 100.0  # mm: closer stirrups hinder the concreting, so thicker ones come first
_LEG_PITCH = 100.0  # mm, at least
_SHORTEST_MIDDLE = 500.0  # mm
_FARTHEST_FROM_FACE = 100.0  # mm from a support to its first stirrup
_FEWEST_GAPS = 3  # of a zone, beyond that stirrup


@dataclass(frozen=True, kw_only=True)
class Stirrups:
    diameter: float
    legs: int
    usual: float  # spacing
    zones: tuple[tuple[float, float, float], ...]  # start, end, spacing
    spacing: Floats  # at each place

    @property
    def area(self) -> Floats:
        """Of all legs per length."""
        return np.asarray(self.legs * bar_area(self.diameter) / self.spacing)

    def keys(self) -> dict[str, object]:
        """Of the brief's `reinforcement`."""
        zones = [
            StirrupStretch(from_m=start / 1000, to_m=end / 1000, stirrups=notation(self.diameter, spacing, self.legs))
            for start, end, spacing in self.zones
        ]
        return {"stirrups": notation(self.diameter, self.usual, self.legs), "stirrup_zones": zones}


def notation(diameter: float, spacing: float, legs: int) -> str:
    return f"{legs if legs > 2 else ''}d{diameter:g}/{spacing:g}"


def round_spacing(greatest: Floats | float) -> Floats:
    """The closest of all where even that is too wide."""
    return np.asarray(np.array(SPACINGS)[np.maximum(np.searchsorted(SPACINGS, np.add(greatest, 1e-6)) - 1, 0)])


def stirrups_for(beam: Beam, demand: Demand) -> Stirrups:
    most = min(max(int(beam.web / _LEG_PITCH), demand.legs), MOST_LEGS)
    options = [
        (diameter, legs, np.minimum(legs * bar_area(diameter) / demand.stirrups.clip(min=1e-9), demand.spacing))
        for legs in range(min(demand.legs, most), most + 1)
        for diameter in beam.part.stirrup_diameters
    ]
    wanted = min(COMFORTABLE, demand.spacing.min())
    diameter, legs, greatest = next((each for each in options if each[2].min() >= wanted), options[-1])
    allowed = round_spacing(greatest)
    usual = float(allowed.max())
    zones = _joined([zone for span in beam.spans for zone in _close_zones(beam, span, allowed, usual)])
    spacing = np.full(beam.x.shape, usual)
    for start, end, own in zones:
        spacing[(beam.x >= start) & (beam.x <= end)] = own
    return Stirrups(diameter=diameter, legs=legs, usual=usual, zones=zones, spacing=spacing)


def _close_zones(beam: Beam, span: Span, allowed: Floats, usual: float) -> Iterator[tuple[float, float, float]]:
    """At most one zone from each end; two that would nearly meet do so."""
    start, end = max(span.start.axis, 0.0), min(span.end.axis, beam.length)
    middle = (start + end) / 2
    zones = []
    for axis, face, inward in ((start, span.start.face, 1), (end, span.end.face, -1)):
        distance = inward * (beam.x - axis)
        close = (allowed < usual) & (distance > 1) & (distance <= abs(middle - axis) + 1)
        if close.any():
            spacing = float(allowed[close].min())
            buildable = inward * (face - axis) + _FARTHEST_FROM_FACE + _FEWEST_GAPS * spacing
            reach = min(max(distance[close].max() + 1, buildable), end - start)
            zones.append((axis, inward * round_up(inward * axis + reach, STEP), spacing))
    if len(zones) == 2 and zones[1][1] - zones[0][1] < _SHORTEST_MIDDLE:
        zones = [(axis, round_down(middle, STEP), spacing) for axis, _, spacing in zones]
    for axis, limit, spacing in zones:
        low, high = sorted((round(axis), round(limit)))
        if high > low:
            yield low, high, spacing


def _joined(zones: list[tuple[float, float, float]]) -> tuple[tuple[float, float, float], ...]:
    joined: list[tuple[float, float, float]] = []
    for start, end, spacing in zones:
        if joined and joined[-1][1:] == (start, spacing):
            start = joined.pop()[0]
        joined.append((start, end, spacing))
    return tuple(joined)
