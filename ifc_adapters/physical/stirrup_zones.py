"""From single stirrups to zones of equal spacing."""

from collections.abc import Sequence
from dataclasses import replace
from itertools import pairwise
from typing import NamedTuple

from services.model.intervals import Interval
from services.model.reinforcement import StirrupZone

_SIDE_BY_SIDE = 3  # diameters within which stirrups make one set
_SAME_SPACING = 3.0  # mm
_FIRST_STIRRUP = 100.0  # mm from the end, within which it serves the end however close the rest are


class Stirrup(NamedTuple):
    position: float
    diameter: float
    legs: int
    heights: Interval  # of its lowest and highest point in the section


def stirrup_zones(stirrups: Sequence[Stirrup], length: float) -> tuple[StirrupZone, ...]:
    """A gap among the stirrups is a zone with that spacing. An end that has none nearby is in no zone."""
    zones: list[StirrupZone] = []
    for one, other in pairwise(_merged_into_sets(stirrups)):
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


def _merged_into_sets(stirrups: Sequence[Stirrup]) -> list[Stirrup]:
    sets: list[Stirrup] = []
    for stirrup in sorted(stirrups):
        if sets and stirrup.position - sets[-1].position <= _SIDE_BY_SIDE * stirrup.diameter:
            so_far = sets[-1]
            legs = max(so_far.legs, stirrup.legs) if _are_lapped(so_far, stirrup) else so_far.legs + stirrup.legs
            sets[-1] = so_far._replace(diameter=min(so_far.diameter, stirrup.diameter), legs=legs)
        else:
            sets.append(stirrup._replace(position=round(stirrup.position, 1)))
    return sets


def _are_lapped(one: Stirrup, other: Stirrup) -> bool:
    """A lower and an upper half: the legs of one carry on those of the other, and do not add to them."""
    lower, upper = sorted((one.heights, other.heights))
    return min(upper[0] - lower[0], upper[1] - lower[1]) > _SIDE_BY_SIDE * other.diameter


def _continues(zone: StirrupZone, following: StirrupZone) -> bool:
    alike = (zone.diameter, zone.legs) == (following.diameter, following.legs)
    return alike and abs(zone.spacing - following.spacing) <= _SAME_SPACING
