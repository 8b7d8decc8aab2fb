"""The numbers of an IfcStructuralLoad in N and mm, and the directions in which they act."""

import math
from typing import NamedTuple

from ifc_adapters.analysis_view.lines import Axes, to_world
from ifc_adapters.entities import Entity, Unreadable
from ifc_adapters.units import Quantity, Units
from services.model.text import Text
from services.model.vectors import ZERO, Vector, between, scaled

SINGLE, LINEAR, PLANAR, TEMPERATURE = (
    "IfcStructuralLoadSingleForce",
    "IfcStructuralLoadLinearForce",
    "IfcStructuralLoadPlanarForce",
    "IfcStructuralLoadTemperature",
)
_QUANTITIES = {
    SINGLE: (Quantity.FORCE, Quantity.MOMENT),
    LINEAR: (Quantity.LINE_FORCE, Quantity.LINE_MOMENT),
    PLANAR: (Quantity.AREA_FORCE,),
    TEMPERATURE: (Quantity.TEMPERATURE,),
}
_NEGLIGIBLE, _ABSURD = 1e-30, 1e18  # in the file's units; RFEM writes zero as 1e-309


class Intensity(NamedTuple):
    """At a point, per length or per area, as `kind` says. A temperature has its three values in `force`."""

    kind: str
    force: Vector
    moment: Vector = ZERO

    def times(self, factor: float) -> "Intensity":
        return Intensity(self.kind, scaled(self.force, factor), scaled(self.moment, factor))

    def towards(self, other: "Intensity", share: float) -> "Intensity":
        return Intensity(self.kind, between(self.force, other.force, share), between(self.moment, other.moment, share))

    def from_axes(self, axes: Axes) -> "Intensity":
        return Intensity(self.kind, to_world(axes, self.force), to_world(axes, self.moment))

    def with_shares(self, shares: Vector) -> "Intensity":
        """Each component of the force times its own share, as projecting a load needs it."""
        x, y, z = self.force
        return self._replace(force=(x * shares[0], y * shares[1], z * shares[2]))


class Station(NamedTuple):
    distance: float  # from the start of a line
    load: Intensity


class LoadValues:
    def __init__(self, units: Units) -> None:
        self._units = units
        self._known: dict[int, Intensity] = {}

    def of(self, load: Entity) -> Intensity:
        number = load.id()
        if number not in self._known:
            self._known[number] = self._read(load)
        return self._known[number]

    def _read(self, load: Entity) -> Intensity:
        kind = load.is_a()
        if kind == "IfcStructuralLoadSingleForceWarping" and not load.WarpingMoment:
            kind = SINGLE
        if kind not in _QUANTITIES:
            raise Unreadable(Text("Loads of class {name} are not supported.", name=kind))
        vectors = [self._vector(load, 1 + 3 * place, quantity) for place, quantity in enumerate(_QUANTITIES[kind])]
        return Intensity(kind, *vectors)

    def _vector(self, load: Entity, first: int, quantity: Quantity) -> Vector:
        x, y, z = load.get_argument(first), load.get_argument(first + 1), load.get_argument(first + 2)
        vector = (x or 0.0, y or 0.0, z or 0.0)
        size = math.hypot(*vector)
        if size > _ABSURD:
            raise Unreadable(Text("Its value is out of all proportion."))
        return scaled(vector, self._units.scale(quantity)) if size > _NEGLIGIBLE else ZERO
