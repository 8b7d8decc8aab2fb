"""Walls of the model. Expected values are weights and the lever rule by hand."""

import math

import pytest
from pytest import approx

from services.model.elements import Material
from tests.loads.loading import (
    SELF_WEIGHT,
    Structure,
    on_columns,
    resultant,
    slab,
    spread,
    wall,
    weigh,
)


def test_walls_and_the_roof_on_them_come_down_on_the_beams():
    parts = [slab("Slab", 6000, 4000, 9200)]
    for y in (0, 4000):
        parts += [wall(f"W{y}-{z}", (0, y), (6000, y), z, z + 3000) for z in (3100, 6100)]
    loaded = weigh(on_columns(), parts)
    assert loaded.at(SELF_WEIGHT, "S", 1000) == approx(5 * (6 + 2))
    assert (loaded.on(SELF_WEIGHT, "N"), loaded.on(SELF_WEIGHT, "E")) == approx((240, 0))


def test_a_door_weighs_nothing():
    door = wall("", (1000, 0), (2000, 0), 3200, 5200).outline
    loaded = weigh(on_columns(), [wall("Wall", (0, 0), (6000, 0), 3100, 6100, holes=(door,))])
    assert [loaded.at(SELF_WEIGHT, "S", x) for x in (500, 1500)] == approx([15, 5])


def test_a_wall_across_joists_loads_each_by_its_spacing():
    floor = Structure().joists(range(0, 3001, 500))
    loaded = weigh(floor, [wall("Wall", (0, 1000), (3000, 1000), 100, 2100)])
    assert [loaded.on(SELF_WEIGHT, name) for name in ("J0", "J3")] == approx([2.5, 5])
    assert loaded.loads_on(SELF_WEIGHT, "J3")[0].position == approx(1000)


def test_a_wall_on_a_slab_travels_with_the_slab():
    parts = [slab("Slab", 6000, 4000, 3200, material=Material()), wall("Wall", (2000, 1000), (4000, 1000), 3300, 5300)]
    assert weigh(on_columns(), parts).on(SELF_WEIGHT, "S") == approx(20)


def test_wind_on_a_wall_reaches_its_frame():
    parts = [wall("Wall", (0, 0), (6000, 0), 0, 3000, physical=True)]
    loaded = spread(on_columns(), parts, select={"name": "Wall"}, per="normal")
    assert resultant(loaded.case("P").loads) == approx([0, 18_000, 0])
    assert resultant(loaded.loads_on("P", "C0")) == approx([0, 2250, 0])
    assert loaded.vector_at("P", "S", 3000) == approx([0, 1.5, 0])


@pytest.mark.parametrize("unit_weight", [None, 0.0, 2e-3], ids=["none", "zero", "202 t/m³"])
def test_an_unknown_weight_blocks_until_the_brief_gives_or_ignores_it(unit_weight):
    masonry = Material(name="Masonry", unit_weight=unit_weight)
    frame = on_columns().frame(surfaces=(wall("Wall", (0, 0), (6000, 0), 3000, 6000, material=masonry),))
    assert weigh(frame, ()).blocked("weight_kN_m2") == {"S"}
    for rule, expected in (({"weight_kN_m2": 3}, 9), ({"unit_weight_kN_m3": 10}, 6)):
        loaded = weigh(frame, (), surfaces=[{"weight_kN_m2": 1}, rule])
        assert loaded.at(SELF_WEIGHT, "S", 3000) == approx(expected)
        assert not loaded.blocked()
    ignored = weigh(frame, (), surfaces=[{"ignore": True}])
    assert (ignored.names, ignored.blocked()) == ([], set())


def test_a_beam_rests_on_the_walls_of_an_analysis_view():
    frame = Structure().beam("B", (0, 1000, 3000), (4000, 1000, 3000))
    loaded = weigh(frame, [wall(f"W{x}", (x, 0), (x, 2000), 0, 3000) for x in (0, 4000)])
    assert [node.support[:3] for node in loaded.frame.nodes] == [(math.inf,) * 3, (math.inf, 0, math.inf)]


def test_a_wall_under_a_beam_supports_it_vertically_and_leaves_the_sway_to_the_frame():
    loaded = weigh(on_columns(), [wall("Wall", (0, 0), (6000, 0), 0, 3000)])
    ends, inner = loaded.frame.members[0].links[::12], loaded.frame.members[0].links[1:-1]
    assert {loaded.frame.nodes[link.node].support[:3] for link in inner} == {(0, 0, math.inf)}
    assert not any(any(loaded.frame.nodes[link.node].support) for link in ends)


def test_a_wall_that_the_brief_takes_off_the_ground_supports_nothing():
    frame = Structure().beam("B", (0, 1000, 3000), (4000, 1000, 3000))
    loaded = weigh(
        frame, [wall(f"W{x}", (x, 0), (x, 2000), 0, 3000) for x in (0, 4000)], surfaces=[{"on_ground": False}]
    )
    assert not any(any(node.support) for node in loaded.frame.nodes)
