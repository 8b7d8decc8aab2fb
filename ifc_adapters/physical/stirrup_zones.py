"""From single stirrups to zones of equal spacing."""

from collections.abc import Sequence
from dataclasses import replace
from itertools import pairwise
from typing import NamedTuple

from services.model.intervals import Interval
from services.model.reinforcement import StirrupZone

_SIDE_BY_SIDE = 3  # diameters within which stirrups make one set
_DEEPEST_COVER, _CHORD_SHARE = 100.0, 0.15  # mm and share of the depth: a leg that ends so near a face reaches it
_SAME_SPACING = 3.0  # mm
_FIRST_STIRRUP = 100.0  # mm from the end, within which it serves the end however close the rest are


class Stirrup(NamedTuple):
    position: float
    diameter: float
    legs: int
    heights: Interval  # of its lowest and highest point in the section


class StirrupSet(NamedTuple):
    position: float
    diameter: float
    legs: int  # that run from chord to chord


def stirrup_zones(sets: Sequence[StirrupSet], length: float) -> tuple[StirrupZone, ...]:
    """A gap among the stirrups is a zone with that spacing. An end that has none nearby is in no zone."""
    zones: list[StirrupZone] = []
    for one, other in pairwise(each for each in sets if each.legs):
        weaker = min(one, other, key=lambda each: each.legs * each.diameter**2)
        spacing = round(other.position - one.position, 1)
        zone = StirrupZone(
            start=one.position, end=other.position, diameter=weaker.diameter, spacing=spacing, legs=weaker.legs
        )
        if zones and _continues(zones[-1], zone):
            zones[-1] = replace(zones[-1], end=zone.end, spacing=max(zones[-1].spacing, spacing))
        else:
            zones.append(zone)
    if zones and zones[0].start <= max(zones[0].spacing, _FIRST_STIRRUP):
        zones[0] = replace(zones[0], start=0.0)
    if zones and length - zones[-1].end <= max(zones[-1].spacing, _FIRST_STIRRUP):
        zones[-1] = replace(zones[-1], end=length)
    return tuple(zones)


def sets_of(stirrups: Sequence[Stirrup], faces: Interval) -> list[StirrupSet]:
    """Those that stand side by side, as one. `faces` are the heights of the section's underside and top."""
    groups: list[list[Stirrup]] = []
    for stirrup in sorted(stirrups):
        if groups and stirrup.position - groups[-1][0].position <= _SIDE_BY_SIDE * stirrup.diameter:
            groups[-1].append(stirrup)
        else:
            groups.append([stirrup])
    return [
        StirrupSet(round(group[0].position, 1), min(each.diameter for each in group), _whole_legs(group, faces))
        for group in groups
    ]


def _whole_legs(group: Sequence[Stirrup], faces: Interval) -> int:
    """Only a leg that ties the two chords together carries shear. Those of a lower and an upper half lap into one."""
    bottom, top = faces
    depth = top - bottom
    reach = min(max(_DEEPEST_COVER, _CHORD_SHARE * depth), depth / 3)
    from_bottom = sum(each.legs for each in group if each.heights[0] <= bottom + reach)
    from_top = sum(each.legs for each in group if each.heights[1] >= top - reach)
    return min(from_bottom, from_top)


def _continues(zone: StirrupZone, following: StirrupZone) -> bool:
    alike = (zone.diameter, zone.legs) == (following.diameter, following.legs)
    return alike and abs(zone.spacing - following.spacing) <= _SAME_SPACING
