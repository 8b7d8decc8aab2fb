"""The other numbers, layouts and diameters of fasteners that a type of joint may get, in order of preference."""

import math
from collections.abc import Hashable, Iterator, Sequence
from contextlib import suppress
from typing import Any, NamedTuple

from pydantic import ValidationError

from services.brief.connections import ConnectionType
from services.brief.fasteners import Circle, Fasteners, Screws
from services.design.rounding import round_up
from services.timber.spacing import ALONG_CIRCLE, BETWEEN_CIRCLES, least_distances

_FEWEST = 2  # EN 1995-1-1 8.3.1.1(9) for nails; one dowel alone would be a hinge
_MOST_ROWS, _MOST_IN_ROW, _MOST_IN_PLATE, _MOST_ON_CIRCLE, _MOST_SCREWS = 8, 12, 200, 60, 8
_OTHER_RADII = (1.15, 1.3, 1.5, 1.75, 2.0, 0.85, 0.7)  # times those given
_SCREW_SPACING = 7  # diameters, EN 1995-1-1 Table 8.6


class Layout(NamedTuple):
    """Within a family, a layout with more fasteners holds all that one with fewer has."""

    family: Hashable
    number: int
    changes: dict[str, Any]  # to the keys of the part

    def applied(self, given: ConnectionType, part: str) -> ConnectionType | None:
        """None if the brief would refuse it."""
        written = given.model_dump(exclude_unset=True)
        with suppress(ValidationError):
            return ConnectionType.model_validate(written | {part: written[part] | self.changes})
        return None


def other_numbers(part: Fasteners | Screws) -> list[Layout]:
    """With the diameter, and the spacings or radii, that the brief gives."""
    if isinstance(part, Screws):
        spacing = {"spacing_mm": part.spacing_mm or round_up(_SCREW_SPACING * part.diameter_mm, 5)}
        return [
            Layout("screws", count, {"count": count} | (spacing if count > 1 else {}))
            for count in range(1, _MOST_SCREWS + 1)
        ]
    if part.grid:
        along, across = _least_spacings(part)
        return _by_number(_grids(part, part.grid.a_1_mm or along, part.grid.a_2_mm or across))
    if part.circles:
        radii = sorted((circle.radius_mm for circle in part.circles), reverse=True)
        return _by_number(_circles(part, radii, also_up_to=max(circle.count for circle in part.circles)))
    return [Layout("plate", count, {"count": count}) for count in range(_FEWEST, _MOST_IN_PLATE + 1)]


def other_layouts(part: Fasteners, diameters: Sequence[float]) -> Iterator[list[Layout]]:
    """One list for each diameter: the given one first, then the nearest."""
    others = () if part.is_driven else sorted(diameters, key=lambda each: (abs(each - part.diameter_mm), -each))
    for diameter in dict.fromkeys([part.diameter_mm, *others]):
        sized, found = part.model_copy(update={"diameter_mm": diameter}), list[Layout]()
        if part.grid:
            along, across = _least_spacings(sized)
            found += [*_grids(sized, along, across), *_grids(sized, along, along)]  # the second suits crossing grain
        elif part.circles:
            outer = max(circle.radius_mm for circle in part.circles)
            for radius in (outer, *(round_up(outer * share, 5) for share in _OTHER_RADII)):
                found += [*_circles(sized, [radius]), *_circles(sized, [radius, radius - BETWEEN_CIRCLES * diameter])]
        yield [each._replace(changes=each.changes | _resizing(part, diameter)) for each in _by_number(found)]


def other_diameters(part: Fasteners, diameters: Sequence[float]) -> list[Layout]:
    """Of the layout as given, thinnest first. Nails and screws are products, whose other sizes go with the diameter."""
    return [] if part.is_driven else [Layout(each, part.number, _resizing(part, each)) for each in sorted(diameters)]


def _by_number(layouts: Iterator[Layout] | list[Layout]) -> list[Layout]:
    return sorted(layouts, key=lambda layout: layout.number)


def _resizing(part: Fasteners, diameter: float) -> dict[str, Any]:
    """Holes keep their clearance."""
    changes: dict[str, Any] = {"diameter_mm": diameter}
    if part.plate and part.plate.hole_mm:
        hole = round(part.plate.hole_mm - part.diameter_mm + diameter, 2)
        changes["plate"] = part.plate.model_dump(exclude_unset=True) | {"hole_mm": hole}
    return changes


def _least_spacings(part: Fasteners) -> tuple[float, float]:
    """For a force in any direction, in timber of ordinary density."""
    along, across = (least_distances(part, rho_k=420, angle=angle) for angle in (0.0, math.pi / 2))
    return round_up(float(along.a_1), 5), round_up(float(across.a_2), 5)


def _grids(part: Fasteners, along: float, across: float) -> Iterator[Layout]:
    assert part.grid
    kept = part.grid.model_dump(exclude_unset=True)
    for rows in range(1, _MOST_ROWS + 1):
        for in_row in range(math.ceil(_FEWEST / rows), _MOST_IN_ROW + 1):
            grid = kept | {"rows": [in_row] * rows, "a_1_mm": along, "a_2_mm": across}
            yield Layout((part.diameter_mm, along, across, rows), rows * in_row, {"grid": grid})


def _circles(part: Fasteners, radii: Sequence[float], also_up_to: int = 0) -> Iterator[Layout]:
    """As close as good practice allows, or as the brief has them already. Inner circles keep the outer's pitch."""
    for count in range(3, _MOST_ON_CIRCLE + 1):
        counts = [int(count * radius / radii[0]) for radius in radii]
        crowded = 2 * radii[0] * math.sin(math.pi / count) < ALONG_CIRCLE * part.diameter_mm
        if crowded and count > also_up_to:
            return
        if min(counts) >= 3:
            circles = [
                Circle(count=own, radius_mm=radius).model_dump() for own, radius in zip(counts, radii, strict=True)
            ]
            yield Layout((part.diameter_mm, *radii), sum(counts), {"circles": circles})
