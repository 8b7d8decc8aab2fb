"""Timber members for tests, and the values that hand calculations of them share."""

import math
from itertools import pairwise

from services.model.sections import rectangle
from tests.support.formulas import assert_steps_compute
from tests.support.frames import FrameBuilder, check_of, member_named, simple_beam

PLAIN = {"code": "eurocode", "self_weight": False, "loads_complete": True, "parameters": {"k_h": False}}
F_M, F_T, F_C, F_V = (0.6 * strength / 1.25 for strength in (24, 19.2, 24, 3.5))  # GL24h, permanent
E, E_05 = 11500, 9600


def checked(builder, name="B", **brief):
    """Every check is also held against its own printed formulas."""
    member = member_named(builder.verify(**PLAIN | brief), name)
    assert_steps_compute(member.checks)
    return member


def check_ids(member):
    return {check.topic.id.removeprefix("timber.") for check in member.checks}


def member_check(member, name):
    return check_of(member, f"timber.{name}")


def loaded_beam(load=2.0, span=5000, section=None, material="GL24h"):
    builder = simple_beam(span, section or rectangle(120, 300), material)
    builder.uniform("G", 0, load)
    return builder


def k_c(length, radius, beta=0.1):
    relative = length / radius / math.pi * math.sqrt(24 / E_05)
    k = 0.5 * (1 + beta * (relative - 0.3) + relative**2)
    return 1 / (k + math.sqrt(k**2 - relative**2))


def straight_line(points, section, *, cut, backwards=False):
    """One member through the points, or one between each two; those may be drawn in alternate senses."""
    builder = FrameBuilder()
    if not cut:
        builder.member("B0", points[0], points[-1], section, through=points[1:-1])
    for number, ends in enumerate(pairwise(points) if cut else ()):
        builder.member(f"B{number}", *(ends[::-1] if backwards and number % 2 else ends), section)
    return builder


def worst_check(result, name):
    checks = [check for member in result.members for check in member.checks if check.topic.id == f"timber.{name}"]
    assert_steps_compute(checks)
    return max(checks, key=lambda check: check.utilisation)
