"""Writes small and large IFC models for the examples, the tests and the benchmarks.

    model = Model("Floor", schema="IFC4", length_unit="mm", force_unit="N")
    joist = model.member("Joist", (0, 0, 3), (4, 0, 3), Rectangle(120, 240), "GL24h")
    model.support((0, 0, 3), FORK)
    model.support((4, 0, 3), ROLLER)
    model.case("Q", "imposed").line_load(joist, (0, 0, -2))
    model.write(Path("floor.ifc"))

Whatever units the file is written in, the arguments are in m, kN and K, and sections are in mm.
"""

from examples.authoring.model import Model
from examples.authoring.parts import (
    FIXED,
    FORK,
    HINGE,
    PINNED,
    ROLLER,
    Case,
    Circle,
    IShape,
    Material,
    Member,
    Outline,
    Rectangle,
    Surface,
    TShape,
)

__all__ = [
    "FIXED",
    "FORK",
    "HINGE",
    "PINNED",
    "ROLLER",
    "Case",
    "Circle",
    "IShape",
    "Material",
    "Member",
    "Model",
    "Outline",
    "Rectangle",
    "Surface",
    "TShape",
]
