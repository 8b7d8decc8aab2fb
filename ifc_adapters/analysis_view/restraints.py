"""Boundary conditions, of supports and of member ends, as stiffnesses."""

import math
from collections.abc import Iterable
from typing import NamedTuple

from ifc_adapters.analysis_view.lines import Axes
from ifc_adapters.catalogue import Catalogue
from ifc_adapters.entities import Entity, Unreadable, unwrapped
from ifc_adapters.units import Quantity
from services.model.frame import Stiffness
from services.model.text import Text


class _Spring(NamedTuple):
    quantity: Quantity
    rigid_from: float  # in N, mm and radians


# AxisVM writes 1e10 kN/m and 1e10 kNm/rad for "fixed".
_RIGID_TRANSLATION, _RIGID_ROTATION = 0.99e10, 0.99e16
_AT_A_POINT = (_Spring(Quantity.STIFFNESS, _RIGID_TRANSLATION), _Spring(Quantity.ROTATIONAL_STIFFNESS, _RIGID_ROTATION))
_ALONG_A_LINE = (
    _Spring(Quantity.LINE_STIFFNESS, _RIGID_TRANSLATION),
    _Spring(Quantity.LINE_ROTATIONAL_STIFFNESS, _RIGID_ROTATION),
)
_SPRINGS = {
    "IfcBoundaryNodeCondition": _AT_A_POINT,
    "IfcBoundaryNodeConditionWarping": _AT_A_POINT,
    "IfcBoundaryEdgeCondition": _ALONG_A_LINE,
}
_AS_GOOD_AS_FREE = 1e-12
_SKEW = 1e-6
_NEGATIVE = Text("It has a negative stiffness, which only IFC2X3 uses for a fixity: correct it in the model.")


class Restraint(NamedTuple):
    stiffness: Stiffness
    has_gaps: bool = False  # a component was unset
    fault: Text | None = None  # why the analysis around it cannot be trusted


class Restraints:
    def __init__(self, catalogue: Catalogue) -> None:
        self._units = catalogue.units
        self._minus_one_is_rigid = catalogue.file.schema == "IFC2X3"
        self._known: dict[tuple[int, float], Restraint] = {}

    def of(self, condition: Entity, *, unset: float) -> Restraint:
        """`unset` stands in for a component that has no value."""
        key = (condition.id(), unset)
        if key not in self._known:
            self._known[key] = self._read(condition, unset)
        return self._known[key]

    def _read(self, condition: Entity, unset: float) -> Restraint:
        springs = _SPRINGS.get(condition.is_a())
        if springs is None:
            raise Unreadable(Text("Its condition, of class {name}, is not supported.", name=condition.is_a()))
        stated = [unwrapped(condition.get_argument(place)) for place in range(1, 7)]
        values = [
            unset if value is None else self._stiffness(value, springs[place // 3])
            for place, value in enumerate(stated)
        ]
        stiffness = as_stiffness(max(value, 0.0) for value in values)
        return Restraint(stiffness, has_gaps=None in stated, fault=_NEGATIVE if min(values) < 0 else None)

    def _stiffness(self, value: bool | float, spring: _Spring) -> float:
        if isinstance(value, bool):
            return math.inf if value else 0.0
        if value == -1 and self._minus_one_is_rigid:
            return math.inf
        if abs(value) < _AS_GOOD_AS_FREE:
            return 0.0
        stiffness = value * self._units.scale(spring.quantity)
        return math.inf if stiffness >= spring.rigid_from else stiffness


def as_stiffness(values: Iterable[float]) -> Stiffness:
    x, y, z, about_x, about_y, about_z = values
    return x, y, z, about_x, about_y, about_z


def in_outer_axes(stiffness: Stiffness, axes: Axes) -> Stiffness | None:
    """The same restraint in the system in which `axes` are given; None if it is skew to that system."""
    values: list[float] = []
    for first in (0, 3):
        for outer in range(3):
            sharing = {stiffness[first + own] for own in range(3) if abs(axes[own][outer]) > _SKEW}
            if len(sharing) != 1:
                return None
            values += sharing
    return as_stiffness(values)
