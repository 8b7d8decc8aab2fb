"""Writes model.ifc: a six-span concrete beam, built into a wall at one end. Run it from the repository's root."""

from itertools import pairwise
from pathlib import Path
from typing import Any

from examples.authoring import FIXED, ROLLER, Model, Rectangle

SUPPORTS = [0.0, 3.0, 7.5, 11.5, 16.5, 22.65, 26.65]  # m
LEVEL = 3.0
# By stretch of floor: its spans, then G1 with the beam's own weight, G2 and Q, in kN/m.
LOADS = {
    "1-3": ((0, 1, 2), 23.25, 28.35, 47.84),
    "4": ((3,), 18.75, 24.68, 28.80),
    "5-6": ((4, 5), 15.00, 22.43, 17.70),
}


def build(**options: Any) -> Model:
    """`options` are those of `Model`."""
    model = Model("Six-span concrete beam", bodies=True, length_unit="mm", **options)
    model.storey("First floor", LEVEL)
    spans = [
        model.member(f"Span {number}", (start, 0, LEVEL), (end, 0, LEVEL), Rectangle(300, 500), "C30/37")
        for number, (start, end) in enumerate(pairwise(SUPPORTS), start=1)
    ]
    for x in SUPPORTS:
        model.support((x, 0, LEVEL), FIXED if x == SUPPORTS[-1] else ROLLER)
    structural, finishes = model.case("G1", "permanent"), model.case("G2", "permanent_non_structural")
    for name, (numbers, *loads) in LOADS.items():
        for case, load in zip((structural, finishes, model.case(f"Q {name}", "imposed")), loads, strict=True):
            for number in numbers:
                case.line_load(spans[number], (0, 0, -load))
    return model


if __name__ == "__main__":
    build().write(Path(__file__).with_name("model.ifc"))
