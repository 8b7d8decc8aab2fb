"""The other numbers, layouts and diameters of fasteners that a type of joint may get, in order of preference."""

import math
from collections.abc import Hashable, Iterable, Iterator, Sequence
from contextlib import suppress
from typing import Any, Literal, NamedTuple, TypeAlias

from pydantic import ValidationError

from services.brief.connections import ConnectionType
from services.brief.fasteners import Circle, Fasteners, Screws
from services.design.rounding import round_up
from services.timber.screws import LEAST_SPACING
from services.timber.spacing import ALONG_CIRCLE, BETWEEN_CIRCLES, least_distances

_FEWEST = 2  # EN 1995-1-1 8.3.1.1(9) for nails; one dowel alone would be a hinge
_MOST_ROWS, _MOST_IN_ROW, _MOST_IN_PLATE, _MOST_ON_CIRCLE, _MOST_SCREWS = 8, 12, 200, 60, 8
_OTHER_RADII = (1.15, 1.3, 1.5, 1.75, 2.0, 0.85, 0.7)  # times those given
_FEWEST_ON_CIRCLE = 3
_USUAL_DENSITY = 420.0  # kg/m³: the highest ρ_k of the first column of EN 1995-1-1 Table 8.2
_ROUND_LENGTH = 5.0  # mm

FastenerKey: TypeAlias = Literal["fasteners", "screws"]  # of a joint type


class FastenerLayout(NamedTuple):
    """Within a family, a layout with more fasteners holds all that one with fewer has."""

    family: Hashable
    number: int
    changes: dict[str, Any]  # to the keys of the fasteners or screws

    def applied_to(self, joint: ConnectionType, key: FastenerKey) -> ConnectionType | None:
        """None if the brief would refuse it."""
        written = joint.model_dump(exclude_unset=True)
        with suppress(ValidationError):
            return ConnectionType.model_validate(written | {key: written[key] | self.changes})
        return None


def other_numbers(given: Fasteners | Screws) -> list[FastenerLayout]:
    """With the diameter, and the spacings or radii, that the brief gives."""
    if isinstance(given, Screws):
        spacing = {"spacing_mm": given.spacing_mm or round_up(LEAST_SPACING * given.diameter_mm, _ROUND_LENGTH)}
        return [
            FastenerLayout("screws", count, {"count": count} | (spacing if count > 1 else {}))
            for count in range(1, _MOST_SCREWS + 1)
        ]
    if given.grid:
        along, across = _least_spacings(given)
        return _by_number(_grids(given, given.grid.a_1_mm or along, given.grid.a_2_mm or across))
    if given.circles:
        radii = sorted((circle.radius_mm for circle in given.circles), reverse=True)
        return _by_number(_circles(given, radii, also_up_to=max(circle.count for circle in given.circles)))
    return [FastenerLayout("plate", count, {"count": count}) for count in range(_FEWEST, _MOST_IN_PLATE + 1)]


def other_layouts(given: Fasteners, diameters: Sequence[float]) -> Iterator[list[FastenerLayout]]:
    """One list for each diameter: the given one first, then the nearest."""
    others = () if given.is_driven else sorted(diameters, key=lambda size: (abs(size - given.diameter_mm), -size))
    for diameter in dict.fromkeys([given.diameter_mm, *others]):
        sized, layouts = given.model_copy(update={"diameter_mm": diameter}), list[FastenerLayout]()
        if given.grid:
            along, across = _least_spacings(sized)
            layouts += [*_grids(sized, along, across), *_grids(sized, along, along)]  # the second suits crossing grain
        elif given.circles:
            outer = max(circle.radius_mm for circle in given.circles)
            for radius in (outer, *(round_up(outer * share, _ROUND_LENGTH) for share in _OTHER_RADII)):
                layouts += [*_circles(sized, [radius]), *_circles(sized, [radius, radius - BETWEEN_CIRCLES * diameter])]
        resizing = _resizing(given, diameter)
        yield [layout._replace(changes=layout.changes | resizing) for layout in _by_number(layouts)]


def other_diameters(given: Fasteners, diameters: Sequence[float]) -> list[FastenerLayout]:
    """Of the layout as given, thinnest first. Nails and screws are products, whose other sizes go with the diameter."""
    if given.is_driven:
        return []
    return [FastenerLayout(diameter, given.number, _resizing(given, diameter)) for diameter in sorted(diameters)]


def _by_number(layouts: Iterable[FastenerLayout]) -> list[FastenerLayout]:
    return sorted(layouts, key=lambda layout: layout.number)


def _resizing(given: Fasteners, diameter: float) -> dict[str, Any]:
    """Holes keep their clearance."""
    changes: dict[str, Any] = {"diameter_mm": diameter}
    if given.plate and given.plate.hole_mm:
        hole = round(given.plate.hole_mm - given.diameter_mm + diameter, 2)
        changes["plate"] = given.plate.model_dump(exclude_unset=True) | {"hole_mm": hole}
    return changes


def _least_spacings(given: Fasteners) -> tuple[float, float]:
    """Along and across the grain, for a force in any direction."""
    along, across = (least_distances(given, rho_k=_USUAL_DENSITY, angle=angle) for angle in (0.0, math.pi / 2))
    return round_up(float(along.a_1), _ROUND_LENGTH), round_up(float(across.a_2), _ROUND_LENGTH)


def _grids(given: Fasteners, along: float, across: float) -> Iterator[FastenerLayout]:
    assert given.grid
    kept = given.grid.model_dump(exclude_unset=True)
    for rows in range(1, _MOST_ROWS + 1):
        for in_row in range(math.ceil(_FEWEST / rows), _MOST_IN_ROW + 1):
            grid = kept | {"rows": [in_row] * rows, "a_1_mm": along, "a_2_mm": across}
            yield FastenerLayout((given.diameter_mm, along, across, rows), rows * in_row, {"grid": grid})


def _circles(given: Fasteners, radii: Sequence[float], *, also_up_to: int = 0) -> Iterator[FastenerLayout]:
    """As close as good practice allows, or as the brief has them already. Inner circles keep the outer's pitch."""
    for count in range(_FEWEST_ON_CIRCLE, _MOST_ON_CIRCLE + 1):
        counts = [int(count * radius / radii[0]) for radius in radii]
        crowded = 2 * radii[0] * math.sin(math.pi / count) < ALONG_CIRCLE * given.diameter_mm
        if crowded and count > also_up_to:
            return
        if min(counts) >= _FEWEST_ON_CIRCLE:
            circles = [
                Circle(count=number, radius_mm=radius).model_dump()
                for number, radius in zip(counts, radii, strict=True)
            ]
            yield FastenerLayout((given.diameter_mm, *radii), sum(counts), {"circles": circles})
