"""Where bars of one diameter have room along one face of a beam, and the lengths that they need there."""

from functools import cached_property

from services.concrete.anchorage import Bond, anchorage_length, has_good_bond, lap_length
from services.concrete.detailing import least_clear_distance
from services.design.concrete.beam import BOTTOM, STEP, Beam
from services.design.concrete.shapes import bend_radius
from services.design.rounding import round_down, round_up
from services.model.worksheet import Worksheet
from services.verification.concrete.cage import SUPPORT_REACH

LEG_STEP = 10.0  # mm
_TIP_STEP = 5.0  # mm
_MOST_LAYERS = 3
_LEAST_BENT_LEG = 5  # diameters, EN 1992-1-1 Figure 8.1 b
_LONGEST_LEG = 3000.0  # mm, as the brief allows
_INSIDE_TOP_BENDS = 30.0  # mm by which the bottom bars' bends stay inside those of the top bars


class BarRoom:
    """Layers count from 1, at the face. Tips are measured outwards."""

    def __init__(self, beam: Beam, face: int, *, diameter: float, clear: float) -> None:
        """`clear` runs from the concrete's surface to that of the bars."""
        self.beam, self.face, self.diameter, self.clear = beam, face, diameter, clear
        self._pitch = diameter + float(least_clear_distance(Worksheet(), beam.materials.code, diameter=diameter))
        self._nesting = _INSIDE_TOP_BENDS if face == BOTTOM else 0.0
        self.side_by_side = int((beam.web - 2 * clear - diameter) / self._pitch + 1e-9) + 1
        level = self.inset(1) if face == BOTTOM else beam.height - self.inset(1)
        self._bond = Bond(diameter, good=bool(has_good_bond(height=beam.height, level=level)))
        self.full_anchorage, self.least_anchorage = self.anchorage(beam.materials.f_yd), self.anchorage(0.0)

    def inset(self, layer: int) -> float:
        """From the face to the axis of the bars."""
        return self.clear + self.diameter / 2 + (layer - 1) * self._pitch

    def layers(self) -> list[int]:
        """The first, and those that lie in the outer third of the depth."""
        return [1, *(layer for layer in range(2, _MOST_LAYERS + 1) if self.inset(layer) < self.beam.height / 3)]

    def furthest_tip(self, side: int, layer: int) -> float:
        """Bends nest inside each other, as long as they stay in the support."""
        end = self.beam.ends[side]
        outermost = end.concrete - self.inset(1)
        nested = outermost - (layer - 1) * self._pitch - self._nesting
        in_support = end.face - SUPPORT_REACH + 2 * _TIP_STEP
        return round_down(min(max(nested, in_support), outermost), _TIP_STEP)

    def longest_leg(self, layer: int) -> float:
        """0 where the beam is too shallow for a bend."""
        depth = self.beam.height - self.inset(layer) - self.clear - bend_radius(self.diameter) / 2
        leg = min(round_down(depth - self._nesting, LEG_STEP), _LONGEST_LEG)
        return leg if leg >= _LEAST_BENT_LEG * self.diameter else 0.0

    def anchorage(self, stress: float, *, bent: bool = False) -> float:
        materials = self.beam.materials
        stress = stress if materials.code.anchorage_stress == "actual" else materials.f_yd
        return float(anchorage_length(Worksheet(), materials, self._bond._replace(bent=bent), stress=stress))

    @cached_property
    def lap(self) -> float:
        """With all bars lapped together at full stress."""
        materials = self.beam.materials
        length = lap_length(Worksheet(), materials, self._bond, stress=materials.f_yd, lapped_share=1.0)
        return round_up(float(length), STEP)
