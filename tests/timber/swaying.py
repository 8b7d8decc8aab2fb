"""Plane frames of glulam that sway, in X–Z, with one load case. Each member runs from node to node."""

from itertools import pairwise

import numpy as np

from services.model.frame import HINGE, RIGID
from services.model.sections import rectangle
from tests.support.frames import INF, FrameBuilder

FOOT = (INF, INF, INF, INF, 0.0, INF)


def pitched_portal():
    builder = FrameBuilder()
    for side, x in enumerate((0, 8000)):
        builder.member(f"Post {side}", (x, 0, 0), (x, 0, 4000), rectangle(200, 280))
        builder.uniform("G", builder.member(f"Rafter {side}", (x, 0, 4000), (4000, 0, 5500), rectangle(200, 320)), 20)
        builder.support((x, 0, 0), FOOT)
    builder.nodal("G", (0, 0, 4000), (8000, 0, 0))
    return builder


def knee_braced_frame():
    builder, post = FrameBuilder(), rectangle(160, 160)
    for side, (x, knee) in enumerate(((0, 800), (5000, 4200))):
        builder.member(f"Post {side}", (x, 0, 0), (x, 0, 2200), post)
        builder.member(f"Head {side}", (x, 0, 2200), (x, 0, 3000), post)
        builder.member(f"Knee {side}", (x, 0, 2200), (knee, 0, 3000), rectangle(120, 120), ends=(HINGE, HINGE))
        builder.member(f"End {side}", (x, 0, 3000), (knee, 0, 3000), rectangle(160, 280), ends=(HINGE, RIGID))
        builder.uniform("G", len(builder.members) - 1, 20)
        builder.support((x, 0, 0), FOOT)
    builder.uniform("G", builder.member("Beam", (800, 0, 3000), (4200, 0, 3000), rectangle(160, 280)), 20)
    builder.nodal("G", (0, 0, 3000), (3000, 0, 0))
    return builder


def arch(load=12.0):
    """A parabola on two pins, with 30 % more load on its left half."""
    builder, count = FrameBuilder(), 12
    points = [(20_000 * share, 0, 16_000 * share * (1 - share)) for share in np.linspace(0, 1, count + 1)]
    for number, ends in enumerate(pairwise(points)):
        member = builder.member(f"A{number}", *ends, rectangle(200, 360))
        on_plan = load * (1.3 if number < count / 2 else 1.0)
        builder.uniform("G", member, on_plan * 20_000 / count / builder.members[member].length)
    builder.support(points[0], FOOT)
    builder.support(points[-1], FOOT)
    return builder


def stout_portal(load, push):
    """Stout columns on pins, 3 m high, which a slight beam holds upright."""
    builder = FrameBuilder()
    builder.member("B", (0, 0, 3000), (4000, 0, 3000), rectangle(120, 200))
    for name, x in (("P1", 0), ("P2", 4000)):
        builder.member(name, (x, 0, 0), (x, 0, 3000), rectangle(300, 400))
        builder.support((x, 0, 0), (INF, INF, INF, 0.0, 0.0, INF))
        builder.nodal("G", (x, 0, 3000), (push, 0, -load))
    return builder
