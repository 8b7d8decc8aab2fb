"""Boundary conditions, of supports and of member ends, as stiffnesses."""

import math
from collections.abc import Sequence
from typing import NamedTuple

from ifc_adapters.analysis_view.lines import Axes
from ifc_adapters.catalogue import Catalogue
from ifc_adapters.entities import Entity, Unreadable, unwrapped
from ifc_adapters.units import Quantity
from services.model.frame import Stiffness
from services.model.text import Text

_QUANTITIES = {
    "IfcBoundaryNodeCondition": (Quantity.STIFFNESS, Quantity.ROTATIONAL_STIFFNESS),
    "IfcBoundaryNodeConditionWarping": (Quantity.STIFFNESS, Quantity.ROTATIONAL_STIFFNESS),
    "IfcBoundaryEdgeCondition": (Quantity.LINE_STIFFNESS, Quantity.LINE_ROTATIONAL_STIFFNESS),
}
# In N/mm and Nmm/rad. AxisVM writes 1e10 kN/m and 1e10 kNm/rad for "fixed".
_AS_GOOD_AS_RIGID = (0.99e10, 0.99e16)
_AS_GOOD_AS_FREE = 1e-12
_SKEW = 1e-6


class Restraint(NamedTuple):
    stiffness: Stiffness
    has_gaps: bool = False  # a component was unset
    is_negative: bool = False  # a spring was negative, and is taken as free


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
        quantities = _QUANTITIES.get(condition.is_a())
        if quantities is None:
            raise Unreadable(Text("Its condition, of class {name}, is not supported.", name=condition.is_a()))
        stated = [unwrapped(condition.get_argument(place)) for place in range(1, 7)]
        values = [
            unset if value is None else self._stiffness(value, quantities[place // 3], place // 3)
            for place, value in enumerate(stated)
        ]
        return Restraint(six([max(value, 0.0) for value in values]), None in stated, min(values) < 0)

    def _stiffness(self, value: bool | float, quantity: Quantity, kind: int) -> float:
        if isinstance(value, bool):
            return math.inf if value else 0.0
        if value == -1 and self._minus_one_is_rigid:
            return math.inf
        if abs(value) < _AS_GOOD_AS_FREE:
            return 0.0
        spring = value * self._units.scale(quantity)
        return math.inf if spring >= _AS_GOOD_AS_RIGID[kind] else spring


def six(values: Sequence[float]) -> Stiffness:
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
    return six(values)
