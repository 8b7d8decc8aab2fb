"""Sections and materials that several test files share. Forces are in kN and kNm, compression positive."""

from dataclasses import replace

import numpy as np

from services.codes.concrete import CONCRETE_PARAMETERS
from services.codes.concrete_grades import CONCRETE_GRADES, STEEL_GRADES
from services.concrete.elastic import cracked, uncracked
from services.concrete.materials import Materials
from services.concrete.placement import BarSet, Clearances, place
from services.concrete.section import SAGGING, sections_of
from services.concrete.ultimate import bent
from services.model.reinforcement import Bar
from services.model.sections import circle, polygon, rectangle, tee


def materials(grade="C30/37", steel="B450C", code="eurocode", **overrides):
    return Materials(CONCRETE_GRADES[grade], STEEL_GRADES[steel], replace(CONCRETE_PARAMETERS[code], **overrides))


def with_rows(shape, *rows, width=None):
    """Each row is (count, diameter, depth from the top), spread over `width`."""
    top, width = max(z for _, z in shape.outline), width or shape.b - 80
    bars = [
        Bar(diameter=diameter, y=y, z=top - depth, start=0, end=1)
        for count, diameter, depth in rows
        for y in (np.linspace(-width / 2, width / 2, count) if count > 1 else [0.0])
    ]
    return sections_of([shape], [bars])


def failure(section, laws, n=0.0, sense=SAGGING):
    return bent(section, laws, sense).failure(np.array([n * 1e3]))


def resistance(section, laws, n=0.0, sense=SAGGING):
    return failure(section, laws, n, sense).moment.item() / 1e6


def elastic(section, ratio, moment, n=0.0, *, whole=False):
    solve = uncracked if whole else cracked
    return solve(section, ratio, n=np.array([n * 1e3]), m_y=np.array([moment * 1e6]), m_z=np.zeros(1))


def random_section(random, kind):
    """A rectangle, a T, an L, a circle or a box, with bars at its top and its bottom."""
    b, h = random.uniform(250, 500), random.uniform(350, 800)
    ring = [(0, 0), (b + 300, 0), (b + 300, h), (0, h)]
    shape = [
        rectangle(b, h),
        tee(web=b, h=h, flange_width=b + 600, flange_depth=120),
        polygon([(0, 0), (b, 0), (b, h - 130), (b + 400, h - 130), (b + 400, h), (0, h)]),
        circle(h),
        polygon(ring, [[(120, 120), (b + 180, 120), (b + 180, h - 120), (120, h - 120)]]),
    ][kind]
    sets = [BarSet((random.choice([12.0, 16.0, 24.0]),) * random.integers(2, 5), face) for face in ("top", "bottom")]
    placed = place(shape, Clearances(35, 25), sets)
    return shape, [Bar(diameter=diameter, y=y, z=z, start=0, end=1) for row in placed for diameter, (y, z) in row]
