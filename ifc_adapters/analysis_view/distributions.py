"""How a curve action is distributed along its line, in each way that the schemas have of saying so."""

import math
from collections.abc import Callable

from ifc_adapters.analysis_view.lines import Line
from ifc_adapters.analysis_view.load_values import LoadValues, Station
from ifc_adapters.analysis_view.topology import CoordinateSystem
from ifc_adapters.analysis_view.view import View
from ifc_adapters.entities import Entity, optional

_CHORDS = 32
_SHAPES: dict[str, Callable[[float], float]] = {
    "SINUS": lambda share: math.sin(math.pi * share),
    "PARABOLA": lambda share: 4 * share * (1 - share),
}


def stations_of(view: View, values: LoadValues, action: Entity, line: Line, system: CoordinateSystem) -> list[Station]:
    """Distances from the start of `line`, each with the load there as the file gives it."""
    load = action.AppliedLoad
    if load.is_a() == "IfcStructuralLoadConfiguration":
        loads = [values.of(each) for each in load.Values]
        if load.Locations:
            distances = [location[0] * view.units.length for location in load.Locations]
        else:
            loads = loads * 2 if len(loads) == 1 else loads
            distances = _evenly(line, len(loads))
        return [Station(*pair) for pair in zip(distances, loads, strict=True)]
    first = values.of(load)
    if action.is_a() == "IfcStructuralLinearActionVarying":
        loads = [first, *map(values.of, action.SubsequentAppliedLoads)]
        shapes = action.VaryingAppliedLoadLocation.ShapeRepresentations
        distances = [_distance(view, item, line, system) for shape in shapes for item in shape.Items]
        return [Station(*pair) for pair in zip(distances, loads, strict=True)]
    if shape := _SHAPES.get(optional(action, "PredefinedType")):
        return [
            Station(distance, first.times(shape(distance / line.length))) for distance in _evenly(line, _CHORDS + 1)
        ]
    return [Station(0.0, first), Station(line.length, first)]


def _evenly(line: Line, count: int) -> list[float]:
    return [line.length * step / (count - 1) for step in range(count)]


def _distance(view: View, point: Entity, line: Line, system: CoordinateSystem) -> float:
    if point.is_a() == "IfcPointOnCurve":  # AxisVM, with the whole line as 0 to 1
        return float(point.PointParameter * line.length)
    return line.distance_along(view.topology.located(point, system))
