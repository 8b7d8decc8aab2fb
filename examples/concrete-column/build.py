"""Writes model.ifc: a braced basement column under four storeys. Run it from the repository's root."""

from pathlib import Path
from typing import Any

from examples.authoring import Model, Rectangle

FOOT, HEAD = (0.0, 0.0, -2.75), (0.0, 0.0, 0.0)
PIN = (True, True, True, False, False, True)
HELD_BY_FLOOR = (True, True, False, False, False, False)


def build(**options: Any) -> Model:
    """`options` are those of `Model`. The loads, in kN, are those at the foot, with the column's own weight."""
    model = Model("Basement column P27", bodies=True, length_unit="mm", **options)
    model.storey("Basement", FOOT[2])
    model.member("P27", FOOT, HEAD, Rectangle(300, 300), "C30/37")
    model.support(FOOT, PIN)
    model.support(HEAD, HELD_BY_FLOOR)
    cases = model.case("G1", "permanent"), model.case("G2", "permanent_non_structural"), model.case("Q", "imposed")
    for case, load in zip(cases, (462.975, 435.541, 255.414), strict=True):
        case.node_load(HEAD, (0, 0, -load))
    return model


if __name__ == "__main__":
    build().write(Path(__file__).with_name("model.ifc"))
