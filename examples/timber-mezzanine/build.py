"""Writes model.ifc: a glulam office floor on two portals. Run it from the repository's root."""

from pathlib import Path
from typing import Any

from examples.authoring import HINGE, PINNED, Model, Rectangle

SPAN, BAY, HEIGHT = 4.0, 4.0, 3.0  # m, between axes
JOISTS = [0.25 + 0.5 * number for number in range(8)]
BEAM_DEPTH, JOIST_DEPTH, PIECE_WIDTH, DECK = 0.36, 0.16, 0.10, 0.05
GLULAM = "GL24h"


def build(**options: Any) -> Model:
    """`options` are those of `Model`; `analysis_view=False` leaves the building elements alone."""
    model = Model("Timber mezzanine", bodies=True, length_unit="mm", **options)
    model.storey("Ground floor")
    for name, y in (("A", 0.0), ("B", BAY)):
        _portal(model, name, y)
    _floor(model)
    return model


def _portal(model: Model, name: str, y: float) -> None:
    """The beam is two pieces that clasp the columns. Each member runs on to the far face of the other."""
    past = BEAM_DEPTH / 2
    for number, x in enumerate((0.0, SPAN), start=1):
        foot, head = (x, y, 0.0), (x, y, HEIGHT)
        body = (foot, (x, y, HEIGHT + past))
        model.member(f"Column {name}{number}", foot, head, Rectangle(100, 360), GLULAM, body_ends=body)
        model.support(foot, PINNED)
    front, back = (((-past, y + side, HEIGHT), (SPAN + past, y + side, HEIGHT)) for side in (-PIECE_WIDTH, PIECE_WIDTH))
    beam = model.member(
        f"Beam {name}",
        (0, y, HEIGHT),
        (SPAN, y, HEIGHT),
        Rectangle(200, 360),
        GLULAM,
        through=[(x, y, HEIGHT) for x in JOISTS],
        body_ends=front,
        body_section=Rectangle(100, 360),
    )
    model.member(f"Beam {name}", *back, Rectangle(100, 360), GLULAM, analysed=False, part_of=beam)


def _floor(model: Model) -> None:
    """In the analysis view the joists lie in the plane of the beams' axes; as built, on top of the beams."""
    level, past = HEIGHT + (BEAM_DEPTH + JOIST_DEPTH) / 2, 1.5 * PIECE_WIDTH
    for number, x in enumerate(JOISTS, start=1):
        model.member(
            f"Joist {number}",
            (x, 0, HEIGHT),
            (x, BAY, HEIGHT),
            Rectangle(160, 160),
            GLULAM,
            releases=(HINGE, HINGE),
            body_ends=((x, -past, level), (x, BAY + past, level)),
        )
    corners = [(0, 0), (SPAN, 0), (SPAN, BAY), (0, BAY)]
    model.surface(
        "Deck",
        [(x, y, HEIGHT) for x, y in corners],
        DECK * 1000,
        "Spruce boards",
        body_outline=[(x, y, level + (JOIST_DEPTH + DECK) / 2) for x, y in corners],
    )


if __name__ == "__main__":
    build().write(Path(__file__).with_name("model.ifc"))
