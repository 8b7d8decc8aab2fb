"""Writes model.ifc: one rib of a ribbed slab over two spans. Run it from the repository's root."""

from itertools import pairwise
from pathlib import Path
from typing import Any

from examples.authoring import FORK, ROLLER, Model, TShape

SUPPORTS = [0.0, 5.0, 9.0]  # m
LEVEL = 3.0
RIB = TShape(b=500, h=250, web=100, flange=50)


def build(**options: Any) -> Model:
    """`options` are those of `Model`. The loads are per rib, and G1 holds its own weight."""
    model = Model("Ribbed-slab joist", bodies=True, length_unit="mm", **options)
    model.storey("First floor", LEVEL)
    spans = [
        model.member(f"Span {number}", (start, 0, LEVEL), (end, 0, LEVEL), RIB, "C30/37")
        for number, (start, end) in enumerate(pairwise(SUPPORTS), start=1)
    ]
    for x in SUPPORTS:
        model.support((x, 0, LEVEL), ROLLER if x else FORK)
    cases = model.case("G1", "permanent"), model.case("G2", "permanent_non_structural"), model.case("Q", "imposed")
    for case, load in zip(cases, (1.663, 1.659, 1.5), strict=True):
        for span in spans:
            case.line_load(span, (0, 0, -load))
    return model


if __name__ == "__main__":
    build().write(Path(__file__).with_name("model.ifc"))
