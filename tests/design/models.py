"""The models that the design tests share."""

from itertools import pairwise

import numpy as np

from examples.authoring import FIXED, PINNED, ROLLER, Model, Rectangle
from services.model.loads import Action
from services.model.sections import circle, rectangle, tee
from tests.support import frames
from tests.support.frames import FrameBuilder


def loaded(builder):
    builder.case("G")
    builder.case("Q", Action.IMPOSED, category="A")
    return builder


def add_beam(builder, name, spans, section, material, *, loads, y=0.0, overhang=0.0, fixed_end=False):
    """One member to each span, along X, with a permanent and an imposed load in N/mm."""
    supports = np.append(0.0, np.cumsum(spans)).tolist()
    ends = [*supports, supports[-1] + overhang] if overhang else supports
    for number in range(1, len(ends)):
        label = name if len(ends) == 2 else f"{name}.{number}"
        member = builder.member(label, (ends[number - 1], y, 0), (ends[number], y, 0), section, material)
        builder.uniform("G", member, loads[0])
        builder.uniform("Q", member, loads[1])
    for x in supports:
        builder.support((x, y, 0), frames.RIGID if fixed_end and x == 0 else frames.ROLLER if x else frames.PIN)
    return builder


def beam(spans, section, material, *, loads, **more):
    return add_beam(loaded(FrameBuilder()), "B", spans, section, material, loads=loads, **more)


def add_column(builder, name, section, material, *, height, loads, y=0.0, moment=0.0):
    """Pinned at both ends, with a permanent and an imposed force in N on its head."""
    builder.member(name, (0, y, 0), (0, y, height), section, material)
    builder.support((0, y, 0), (frames.INF, frames.INF, frames.INF, 0.0, 0.0, frames.INF))
    builder.support((0, y, height), (frames.INF, frames.INF, 0.0, 0.0, 0.0, 0.0))
    builder.nodal("G", (0, y, height), loads[0], (0.0, moment, 0.0))
    builder.nodal("Q", (0, y, height), loads[1])
    return builder


def column(section, material, *, loads, height=3000, **more):
    return add_column(loaded(FrameBuilder()), "C", section, material, height=height, loads=loads, **more)


def determinate_timber(seed, count):
    """Simple beams, cantilevers and pinned posts, none of which touches another."""
    random, builder = np.random.default_rng(seed), loaded(FrameBuilder())
    for number in range(count):
        name, y, grade = f"M{number}", 2000.0 * number, str(random.choice(["C24", "GL24h", "GL28c"]))
        section, loads = rectangle(*random.choice([(100, 120), (160, 320), (240, 800)])), random.uniform(0.2, 4, 2)
        if number % 4 == 3:
            add_column(builder, name, section, grade, height=random.uniform(2000, 5000), loads=loads * 2e4, y=y)
        elif number % 4 == 2:
            overhang = random.uniform(800, 2200)
            add_beam(builder, name, [], section, grade, loads=loads, y=y, overhang=overhang, fixed_end=True)
        else:
            add_beam(builder, name, [random.uniform(1500, 5500)], section, grade, loads=loads, y=y)
    return builder


def timber_portals(seed):
    """Rigid frames, in which each member's forces depend on the others' stiffness."""
    random, builder = np.random.default_rng(seed), loaded(FrameBuilder())
    for number in range(3):
        y, span, height = 3000.0 * number, random.uniform(4000, 9000), random.uniform(2500, 4500)
        for side, x in enumerate((0, span)):
            builder.member(f"Post {number}.{side}", (x, y, 0), (x, y, height))
            builder.support((x, y, 0))
        rafter = builder.member(f"Beam {number}", (0, y, height), (span, y, height))
        builder.uniform("G", rafter, random.uniform(2, 8))
        builder.uniform("Q", rafter, random.uniform(2, 8))
        builder.nodal("Q", (0, y, height), (random.uniform(0, 8000), 0, 0))
    return builder


def random_concrete(seed, count):
    """Beams of one to four spans, some with an overhang, a fixed end or a flange; and columns."""
    random, builder = np.random.default_rng(seed), loaded(FrameBuilder())
    for number in range(count):
        name, y, grade = f"M{number}", 2000.0 * number, str(random.choice(["C25/30", "C30/37", "C40/50"]))
        b, h = float(random.choice([250, 300, 400, 600])), float(random.choice([350, 450, 600]))
        if number % 3 == 2:
            section, force = circle(h) if random.random() < 0.3 else rectangle(b, h), b * h * random.uniform(1, 5.5)
            height, moment = random.uniform(2500, 4500), random.uniform(0, 0.08) * force * h
            add_column(builder, name, section, grade, height=height, loads=(force, force / 2), y=y, moment=moment)
            continue
        section = tee(web=b, h=h, flange_width=b + 600, flange_depth=120) if random.random() < 0.2 else rectangle(b, h)
        spans = (h * random.uniform(6, 13, random.integers(1, 5))).round(-1)
        ends = {"overhang": 1500.0 * (random.random() < 0.3), "fixed_end": random.random() < 0.2}
        add_beam(builder, name, spans, section, grade, loads=b * random.uniform(0.015, 0.08, 2), y=y, **ends)
    return builder


def concrete_frame(**options):
    """Two bays on three columns of two storeys. The beams' bodies stop at the faces of the columns."""
    model = Model("Frame", bodies=True, **options)
    dead, live = model.case("G", "permanent"), model.case("Q", "imposed")
    grid = [(0.0, 0.0), (4.0, 3.0), (8.4, 6.3)]  # askew in plan
    for level in (0, 1):
        low, high = 3.0 * level, 3.0 * level + 3.0
        model.storey(f"Floor {level}", low)
        for number, (x, y) in enumerate(grid):
            name, section = f"Column {level}.{number}", Rectangle(300, 500)
            model.member(name, (x, y, low), (x, y, high), section, "C30/37", z_axis=(0.8, 0.6, 0))
        for number, ((x0, y0), (x1, y1)) in enumerate(pairwise(grid)):
            body = (x0 + 0.2, y0 + 0.15, high), (x1 - 0.2, y1 - 0.15, high)
            span = model.member(
                f"Beam {level}.{number}", (x0, y0, high), (x1, y1, high), Rectangle(300, 500), "C30/37", body_ends=body
            )
            dead.line_load(span, (0, 0, -30))
            live.line_load(span, (0, 0, -20))
    for x, y in grid:
        model.support((x, y, 0), FIXED)
    return model


def concrete_beam(**options):
    """Three spans of one element each, too long for one stock length."""
    model = Model("Beam", **({"bodies": True} | options))
    dead, live = model.case("G", "permanent"), model.case("Q", "imposed")
    for number, (start, end) in enumerate([(0.0, 5.0), (5.0, 11.0), (11.0, 15.5)]):
        body = (start - 0.2 * (number == 0), 0, 3), (end + 0.2 * (number == 2), 0, 3)
        span = model.member(f"Span {number}", (start, 0, 3), (end, 0, 3), Rectangle(300, 550), "C30/37", body_ends=body)
        dead.line_load(span, (0, 0, -35))
        live.line_load(span, (0, 0, -30))
        model.support((end, 0, 3), ROLLER)
    model.support((0, 0, 3), PINNED)
    return model
