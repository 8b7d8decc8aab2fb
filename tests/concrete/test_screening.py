"""Members that see only some of their combinations, against the same members under all of them."""

from functools import cache

import numpy as np
import pytest

from services.analysis import combining
from services.model.elements import MaterialKind
from services.model.loads import Action
from services.model.sections import circle, rectangle
from services.verification import second_look
from services.verification.concrete import directions
from tests.concrete.models import entry
from tests.support.frames import FrameBuilder

SEEDS = (2, 3)
CASES = {"Q1": "C1", "Q2": "C1", "Q3": "E1", "Q4": "E1", "Q5": "E1"}
SERVICE = {"stress_characteristic", "stress_quasi_permanent", "steel_stress", "crack_width", "deflection"}
DETAILING = {"anchorage", "end_anchorage", "curtailment", "min_steel", "min_crack_steel"}
KINKED = {"support_tie": 0.75}  # its worst combination is the worst in no direction
WHOLE_LENGTH = {"top": "3d16", "bottom": "3d16"}, {"around": "8d16"}
SCHEDULED = (
    {
        "schedule": [
            entry("3d16", "top", -0.4, 7),
            entry("3d16", "bottom", -0.4, 7),
            entry("2d16", "bottom", 0.8, 3.4, layer=2),
        ]
    },
    {"schedule": [entry("8d16", "around", -0.5, 3.3)]},
)


def utilisations(seed):
    """One storey with an overhang, under five independent actions that push it every way. Even seeds have schedules."""
    random, builder = np.random.default_rng(seed), FrameBuilder()
    for case, category in CASES.items():
        builder.case(case, Action.IMPOSED, category=category)
    corners = [(0, 0), (5000, 0), (5000, 4000), (0, 4000)]
    post, girder = [rectangle(300, 300), rectangle(300, 500), circle(400)][seed % 3], rectangle(300, 500)
    for (x, y), following in zip(corners, [*corners[1:], corners[0]], strict=True):
        builder.member(f"C{x}-{y}", (x, y, 0), (x, y, 3000), post, "C28/35")
        builder.support((x, y, 0))
        builder.nodal("G", (x, y, 3000), random.uniform(0, 3e5))
        beam = builder.member(f"B{x}-{y}", (x, y, 3000), (*following, 3000), girder, "C28/35")
        builder.uniform("G", beam, random.uniform(5, 15))
        for case in CASES:
            builder.nodal(case, (x, y, 3000), random.normal(0, (8e3, 8e3, 6e4)))
            builder.uniform(case, beam, (random.normal(0, 1.5), random.normal(0, 1.5), -random.uniform(0, 6)))
    builder.uniform("Q1", builder.member("Overhang", (5000, 0, 3000), (6500, 0, 3000), girder, "C28/35"), 15)
    beams, columns = (bars | {"stirrups": "d8/150"} for bars in (WHOLE_LENGTH if seed % 2 else SCHEDULED))
    rules = [{"reinforcement": beams, "pattern_loading": False}, {"select": {"name": "C*"}, "reinforcement": columns}]
    return {
        (member.member.name, check.topic.id.removeprefix("concrete.")): check.utilisation
        for member in builder.verify(members=rules).members
        for check in member.checks
    }


@cache
def exhaustive(seed):
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(combining, "_MOST_ENTRIES", 10**12)
        return {
            key: value
            for key, value in utilisations(seed).items()
            if key[1] in {*SERVICE, *DETAILING, *KINKED} and value > 0.2
        }


@pytest.fixture
def screened(monkeypatch):
    """Always screened, and as a rule without a second look."""

    def shares(seed, *, large=False):
        expected = exhaustive(seed)
        monkeypatch.setattr(combining, "_MOST_ENTRIES", 0)
        monkeypatch.setattr(combining, "_ALWAYS_ALL", 0)
        monkeypatch.setattr(combining, "_ALWAYS_ALL_IF_THOROUGH", 0)
        monkeypatch.setitem(second_look._NEAR_THE_LIMIT, MaterialKind.CONCRETE, np.inf)
        if large:
            monkeypatch.setattr(directions, "_SMALL_MODEL", 0)
            monkeypatch.setattr(directions, "_MEDIUM_MODEL", 0)
        found = utilisations(seed)
        return {key: found.get(key, 0) / value for key, value in expected.items() if np.isfinite(value)}

    return shares


@pytest.mark.parametrize("seed", SEEDS)
def test_a_small_model_misses_less_than_a_hundredth(screened, seed):
    shares = screened(seed)
    assert {name for _, name in shares} >= SERVICE
    assert {key: share for key, share in shares.items() if share < KINKED.get(key[1], 0.99)} == {}


@pytest.mark.parametrize("seed", SEEDS)
def test_a_large_model_misses_far_less_than_what_calls_for_a_second_look(screened, seed):
    shares = screened(seed, large=True)
    assert {key: share for key, share in shares.items() if share < KINKED.get(key[1], 0.9)} == {}


def test_a_second_look_comes_within_the_manuals_two_per_cent_even_of_a_check_with_a_kink(screened, monkeypatch):
    monkeypatch.setattr(second_look, "_MOST_STARTS", 30)
    monkeypatch.setattr(second_look, "_close_calls", lambda context, member, findings: findings.checks)
    shares = screened(3, large=True)
    assert any(name in KINKED for _, name in shares)
    assert {key: share for key, share in shares.items() if share < 0.98} == {}
