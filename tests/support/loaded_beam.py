"""A model whose result is known in closed form, so that a job's answer shows whose it is."""

from dataclasses import dataclass
from math import isclose

from examples.authoring import FORK, ROLLER, Model, Rectangle

BRIEF = b"""\
service_class: 1
self_weight: false
load_cases:
  Q: {action: imposed, category: A}
members:
  - {select: {}, lateral_restraint: continuous}
"""
_SPAN_M, _B_MM, _H_MM = 4.0, 160, 320
_GAMMA_Q = 1.5  # NTC 2018 table 2.6.I


@dataclass(frozen=True)
class LoadedBeam:
    """Simply supported GL24h beams under an imposed load in kN/m. They pass under 10, and fail over 20."""

    load: float = 5.0
    names: tuple[str, ...] = ("Beam",)

    def ifc(self):
        model = Model("Beams")
        imposed = model.case("Q", "imposed")
        for row, name in enumerate(self.names):
            start, end = (0, row, 0), (_SPAN_M, row, 0)
            imposed.line_load(model.member(name, start, end, Rectangle(_B_MM, _H_MM), "GL24h"), (0, 0, -self.load))
            model.support(start, FORK)
            model.support(end, ROLLER)
        return model.text().encode()

    def is_answered_by(self, result):
        """σ = γ_Q · q · L² / 8 / W in every beam."""
        stress = _GAMMA_Q * self.load * (_SPAN_M * 1e3) ** 2 / 8 / (_B_MM * _H_MM**2 / 6)
        checks = (check for member in result["members"] for check in member["checks"])
        demands = [check["demand"] for check in checks if check["id"] == "timber.bending"]
        return len(demands) == len(self.names) and all(isclose(demand, stress, rel_tol=1e-6) for demand in demands)
