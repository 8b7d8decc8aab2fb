"""Seeded random frames: whatever the sections, bars and options, every check is sound and explains itself."""

import math

import numpy as np
import pytest

from services.model.loads import Action
from services.model.sections import circle, polygon, rectangle, tee
from services.verification.concrete import entries
from tests.support.formulas import assert_steps_compute
from tests.support.frames import FrameBuilder

BEAMS = [
    rectangle(300, 500),
    rectangle(700, 240),
    tee(web=250, h=550, flange_width=900, flange_depth=120),
    polygon([(0, 0), (300, 0), (300, 380), (600, 380), (600, 500), (0, 500)]),
]
COLUMNS = [rectangle(300, 300), rectangle(250, 600), circle(400)]


def one_of(random, choices):
    return choices[random.integers(len(choices))]


def bars(random, least=2, most=4):
    return f"{random.integers(least, most + 1)}d{one_of(random, [12, 16, 20, 24])}"


def beam_rule(random):
    schedule = [
        {"bars": bars(random), "face": face, "layer": layer, "from_m": start, "to_m": start + random.uniform(2, 9)}
        for face, layer, start in [("top", 1, -0.5), ("bottom", 1, -0.3), ("top", 2, random.uniform(0, 4))]
    ]
    layout = one_of(random, [{"top": bars(random), "bottom": bars(random)}] * 2 + [{"schedule": schedule}, {}])
    return {
        "reinforcement": layout | {"stirrups": one_of(random, ["d8/150", "4d10/250", None])},
        "concrete_role": one_of(random, [None, None, "rib"]),
        "crack_control": one_of(random, [None, "tables"]),
        "deflection_control": one_of(random, [None, None, "span_to_depth"]),
        "carries_partitions": bool(random.integers(2)),
    }


def column_rule(random):
    schedule = [{"bars": bars(random, 4, 8), "face": "around", "from_m": random.uniform(-1, 0.2), "to_m": 3.2}]
    layout = one_of(random, [{"around": bars(random, 4, 8)}] * 2 + [{"schedule": schedule}, {}])
    method = one_of(random, ["nominal_curvature", "nominal_stiffness", "model_column"])
    return {"reinforcement": layout | {"stirrups": "d8/200", "end_stirrups": "d8/100"}, "second_order_method": method}


def random_frame(seed):
    """One storey on four columns with an overhang, under gravity and wind, and the brief for it."""
    random, builder = np.random.default_rng(seed), FrameBuilder()
    builder.case("Q", Action.IMPOSED, category="A")
    builder.case("W", Action.WIND)
    corners = [(0, 0), (5000, 0), (5000, 4000), (0, 4000)]
    beam, post = one_of(random, BEAMS), one_of(random, COLUMNS)
    for (x, y), (next_x, next_y) in zip(corners, [*corners[1:], corners[0]], strict=True):
        builder.member(f"C{x}-{y}", (x, y, 0), (x, y, 3000), post, "C28/35")
        builder.support((x, y, 0))
        builder.nodal("G", (x, y, 3000), random.uniform(0, 9e5))
        member = builder.member(f"B{x}-{y}", (x, y, 3000), (next_x, next_y, 3000), beam, "C28/35")
        builder.uniform("G", member, random.uniform(5, 25))
    builder.uniform("Q", builder.member("B tip", (5000, 0, 3000), (6500, 0, 3000), beam, "C28/35"), 15)
    builder.nodal("W", (0, 0, 3000), tuple(random.normal(0, 3e4, 3)))
    rules = [{"select": {"name": "B*"}} | beam_rule(random), {"select": {"name": "C*"}} | column_rule(random)]
    site = {"site": {"seismic": {"ag_g": 0.15, "f0": 2.4, "tc_star_s": 0.3, "soil": "B"}}} if seed % 3 == 0 else {}
    return builder, {"members": rules, "code": one_of(random, ["ntc2018", "ntc2008", "eurocode"]), **site}


def assert_sound(result):
    for member in result.members:
        assert member.figures() or member.reinforcement is None
        for check in member.checks:
            assert math.isfinite(check.demand), check.topic.id
            assert math.isfinite(check.resistance) or check.topic.id == "concrete.required_steel"
            assert all(math.isfinite(step.value) for step in check.explain()), check.topic.id
        assert_steps_compute(check for check in member.checks if check.topic.id.startswith("concrete."))


@pytest.mark.filterwarnings("error::RuntimeWarning")
@pytest.mark.parametrize("seed", range(8))
def test_every_check_is_finite_and_its_formulas_give_its_values(seed):
    builder, brief = random_frame(seed)
    assert_sound(builder.verify(**brief))


def utilisations(result):
    checks = ((member.member.name, check) for member in result.members for check in member.checks)
    return {(name, check.topic.id): check.utilisation for name, check in checks if not math.isnan(check.utilisation)}


@pytest.mark.parametrize("seed", [1, 2])
def test_pruning_finds_what_trying_every_entry_finds(seed, monkeypatch):
    builder, brief = random_frame(seed)
    brief["members"][1]["second_order_method"] = "nominal_curvature"
    pruned = utilisations(builder.verify(**brief))
    search = entries._search

    def everything(scores, measure, _, *, ceiling):
        return search(scores, measure, lambda top, _: 0 * np.isfinite(top), ceiling=ceiling)

    monkeypatch.setattr(entries, "_search", everything)
    assert pruned == pytest.approx(utilisations(builder.verify(**brief)), rel=1e-3)
