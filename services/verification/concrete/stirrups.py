"""The stirrups that act at each station."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from services.concrete.section import bar_area, padded
from services.model.arrays import Floats
from services.model.reinforcement import StirrupZone
from services.verification.concrete.axes import by_station


class StationStirrups(NamedTuple):
    """All zeros where there are none."""

    leg: Floats  # area of one leg per length
    legs: Floats  # of all legs that run in the plane of the depth
    diameter: Floats
    spacing: Floats


def stirrups_at(zones_by_member: Sequence[Sequence[StirrupZone]], place: Floats) -> StationStirrups:
    """Zones that overlap add up. Just outside every zone, the nearest holds for one more spacing."""
    rows = [[(z.start, z.end, z.diameter, z.spacing, z.legs) for z in zones] for zones in zones_by_member]
    start, end, diameter, spacing, legs = padded(rows, width=5)[..., None]
    outside = np.where(spacing > 0, np.maximum(start - place, place - end), np.inf)
    nearest = np.arange(len(start))[:, None, None] == outside.argmin(axis=0)
    acts = (outside < 0) | (nearest & (outside <= spacing))
    leg = acts * bar_area(diameter) / np.maximum(spacing, 1.0)
    return StationStirrups(
        leg=by_station(leg.max(axis=0)),
        legs=by_station((leg * legs).sum(axis=0)),
        diameter=by_station((acts * diameter).max(axis=0)),
        spacing=by_station(np.where(acts.any(axis=0), np.where(acts, spacing, np.inf).min(axis=0), 0.0)),
    )


def stirrup_breaks(zones: Sequence[StirrupZone]) -> list[float]:
    """The positions at which `stirrups_at` changes: the ends of the zones, and one spacing into each gap."""
    beyond = [x for zone in zones for x in (zone.start - zone.spacing, zone.end + zone.spacing)]
    in_gaps = [x for x in beyond if not any(zone.start <= x <= zone.end for zone in zones)]
    return [x for zone in zones for x in (zone.start, zone.end)] + in_gaps
