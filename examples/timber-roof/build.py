"""Writes model.ifc: the parts of a glulam roof, each a structure of its own. Run it from the repository's root."""

import math
from pathlib import Path
from typing import Any

import numpy as np

from examples.authoring import FORK, HINGE, ROLLER, Model, Rectangle
from examples.authoring.parts import Point

EAVES = 3.0  # m, the level of the lower supports
GLULAM = "GL24h"
NOTCH = 0.04  # m, by which the rafters are let into their walls


def build(**options: Any) -> Model:
    """`options` are those of `Model`; `analysis_view=False` leaves the building elements alone."""
    model = Model("Timber roof", bodies=True, length_unit="mm", **options)
    model.storey("Ground floor")
    _rafter(model, "Rafter 1", y=-3, span=6.21, overhang=1.28)
    _rafter(model, "Rafter 2", y=0, span=6.21, overhang=1.28)
    _rafter(model, "Canopy rafter", y=3, span=4.0, overhang=0)
    _ridge_beam(model, y=6)
    _truss(model, y=9)
    _bracing(model, y=12)
    return model


def _uphill(pitch_deg: float) -> np.ndarray:
    return np.array([math.cos(math.radians(pitch_deg)), 0, math.sin(math.radians(pitch_deg))])


def _wall_under(model: Model, node: Point, *, drop: float, thickness_mm: float) -> None:
    """A metre of masonry along Y, whose top lies `drop` below the node."""
    x, y, z = node
    ends = (x, y - 0.5, 0), (x, y + 0.5, 0)
    model.wall("Wall", *ends, height=z - drop, thickness_mm=thickness_mm, material="Masonry", analysed=False)


def _rafter(model: Model, name: str, *, y: float, span: float, overhang: float) -> None:
    uphill = _uphill(21)
    low = np.array([0, y, EAVES])
    high, tip, stub = low + span * uphill, low - overhang * uphill, 0.06 * uphill
    model.member(
        name,
        tip,
        high,
        Rectangle(160, 240),
        GLULAM,
        ifc_class="IfcMember",
        through=[low] if overhang else [],
        body_ends=(tip if overhang else low - stub, high + stub),
    )
    for node, restraint in ((low, FORK), (high, ROLLER)):
        model.support(node, restraint)
        _wall_under(model, node, drop=(0.12 - NOTCH) / uphill[0], thickness_mm=110)


def _ridge_beam(model: Model, *, y: float) -> None:
    span, level, past = 6.76, 5.2, 0.125
    start, end = (0, y, level), (span, y, level)
    body = ((-past, y, level), (span + past, y, level))
    model.member("Ridge beam", start, end, Rectangle(220, 560), GLULAM, body_ends=body)
    for node, restraint in ((start, FORK), (end, ROLLER)):
        model.support(node, restraint)
        _wall_under(model, node, drop=0.28, thickness_mm=250)


def _truss(model: Model, *, y: float) -> None:
    """The tie is two pieces that clasp the struts."""
    left, rise = np.array([0, y, EAVES]), 5.2 * _uphill(25)
    apex, right = left + rise, np.array([2 * rise[0], y, EAVES])
    for name, heel, restraint in (("Strut 1", left, FORK), ("Strut 2", right, ROLLER)):
        model.member(name, heel, apex, Rectangle(200, 320), GLULAM, ifc_class="IfcMember", releases=(None, HINGE))
        model.support(heel, restraint)
        _wall_under(model, heel, drop=0.14, thickness_mm=210)
    model.support(apex, (False, True, False, False, False, False))
    past = 0.36  # m, by which the tie runs on beyond the heels
    front, back = (((-past, y + side, EAVES), (right[0] + past, y + side, EAVES)) for side in (-0.15, 0.15))
    piece = Rectangle(100, 280)
    tie = model.member(
        "Tie", left, right, Rectangle(200, 280), GLULAM, releases=(HINGE, HINGE), body_ends=front, body_section=piece
    )
    model.member("Tie", *back, piece, GLULAM, analysed=False, part_of=tie)


def _bracing(model: Model, *, y: float) -> None:
    """Two cross-braced bays of one slope. The gables hold it across the ridge, and the eaves along it."""
    uphill, bay = _uphill(25), 6.9
    normal = np.array([-uphill[2], 0, uphill[0]])
    eaves = [np.array([0, y + bay * number, EAVES]) for number in range(3)]
    ridge = [node + 5.2 * uphill for node in eaves]
    pinned = {"releases": (HINGE, HINGE), "ifc_class": "IfcMember"}
    for number, (low, high) in enumerate(zip(eaves, ridge, strict=True), start=1):
        model.member(f"Bay rafter {number}", low, high, Rectangle(160, 240), GLULAM, **pinned)
        is_gable = number != 2
        for node in (low, high):
            model.support(node, (is_gable, node is low, True, False, False, False))
            _wall_under(model, node, drop=0.12, thickness_mm=200)
    on_top = 0.121 * normal  # half the depths of a rafter and a strap
    for number in (1, 2):
        for name, nodes in (("Eaves chord", eaves), ("Ridge chord", ridge)):
            model.member(f"{name} {number}", nodes[number - 1], nodes[number], Rectangle(200, 240), GLULAM, **pinned)
        for letter, low, high in (("a", eaves[number - 1], ridge[number]), ("b", eaves[number], ridge[number - 1])):
            body = (low + on_top, high + on_top)
            name = f"Strap {number}{letter}"
            model.member(name, low, high, Rectangle(80, 2), "S235", z_axis=tuple(normal), body_ends=body, **pinned)


if __name__ == "__main__":
    build().write(Path(__file__).with_name("model.ifc"))
