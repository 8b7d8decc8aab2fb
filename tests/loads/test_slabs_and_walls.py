"""Slabs and walls of the model. Expected values are tributary areas and weights by hand."""

import math
from dataclasses import replace

import pytest
from pytest import approx

from services.model.elements import Material
from services.model.errors import InputError
from services.model.loads import Action, SurfaceLoad
from services.model.notes import NoteKind
from tests.loads.loading import TIMBER, Structure, load, resultant, slab, spread, surface, wall

WEIGHT = "Self weight"
ON_SLAB = {"name": "Slab"}


def weigh(model, parts, **brief):
    """With the weight of the surfaces alone."""
    return load(model, parts, members=[{"self_weight": False}], loads_complete=True, **brief)


def on_columns(x=6000, y=4000, z=3000):
    frame = Structure().bay(x, y, z)
    for number, corner in enumerate([(0, 0), (x, 0), (x, y), (0, y)]):
        frame.beam(f"C{number}", (*corner, 0), (*corner, z), b=300, h=300).support((*corner, 0))
    return frame


@pytest.mark.parametrize("level", [0, 200, 30], ids=["in the plane", "on top", "flush"])
def test_a_slab_and_its_weight_reach_the_beams(level):
    loaded = weigh(on_columns(), [slab("Slab", 6000, 4000, 3000 + level)])
    assert [loaded.on(WEIGHT, name) for name in "SENW"] == approx([40, 20, 40, 20])
    assert loaded.total(WEIGHT) == approx(120)
    assert not loaded.blocked()
    assert loaded.said("Slabs", NoteKind.NOT_VERIFIED)[0].global_ids == ("Slab",)


def test_a_slab_between_the_faces_of_its_beams():
    loaded = spread(on_columns(), [slab("Slab", (50, 5950), (50, 3950), 3000)], select=ON_SLAB)
    assert loaded.on("P", "E") == approx(3.9**2 / 4)
    assert loaded.total("P") == approx(5.9 * 3.9)


def test_a_rim_around_the_beams_goes_to_the_nearest():
    loaded = spread(on_columns(), [slab("Slab", (-300, 6300), (-300, 4300), 3200)], select=ON_SLAB)
    assert loaded.at("P", "S", 3000) == approx(2.3)
    assert loaded.on("P", "E") == approx(4.6**2 / 4, rel=1e-3)
    assert len(loaded.loads_on("P", "S")) <= 7
    assert not loaded.blocked()


def test_an_opening_takes_no_load():
    hole = slab("", (2500, 3500), (500, 1500), 3000).outline
    loaded = spread(on_columns(), [slab("Slab", 6000, 4000, 3000, holes=(hole,))], select=ON_SLAB)
    assert [loaded.on("P", name) for name in "SENW"] == approx([7, 4, 8, 4])


@pytest.mark.parametrize("gap", [0, 120])
@pytest.mark.parametrize("select", [ON_SLAB, {}], ids=["slab", "everything"])
def test_a_deck_loads_its_joists_once_and_not_the_beams_beneath(gap, select):
    floor = Structure().joists(range(250, 4000, 500))
    floor.beam("B0", (0, 0, -200), (4000, 0, -200)).beam("B1", (0, 4000, -200), (4000, 4000, -200))
    loaded = spread(floor, [slab("Slab", 4000, 4000, 125 + gap, thickness=50)], select=select)
    assert [loaded.on("P", name) for name in ("J0", "J3", "B0")] == approx([2, 2, 0])
    assert loaded.total("P") == approx(16)


def test_a_finish_adds_its_weight_but_no_second_area_load():
    layers = [slab("Slab", 6000, 4000, 3300, thickness=400), slab("Screed", 6000, 4000, 3520, thickness=40)]
    assert spread(on_columns(), layers, select={}).total("P") == approx(24)
    assert weigh(on_columns(), layers).on(WEIGHT, "E") == approx(44)


def test_a_ceiling_hangs_from_the_joists():
    ceiling = slab("Ceiling", 2000, 4000, 2850, thickness=20, load_bearing=False)
    floor = Structure().joists(range(0, 2001, 500), z=3000).beam("Post", (0, 0, 0), (0, 0, 3000))
    assert weigh(floor, [ceiling]).at(WEIGHT, "J2", 2000) == approx(0.25)


def test_a_load_of_the_file_on_part_of_a_slab():
    frame = on_columns()
    frame.case("Q", Action.IMPOSED)
    frame.add("Q", SurfaceLoad(surface=0, pressure=(0, 0, -2e-3), region=slab("", 6000, 2000, 3000).outline))
    loaded = load(frame, [slab("Slab", 6000, 4000, 3000)])
    assert [loaded.on("Q", name) for name in "SENW"] == approx([16, 4, 0, 4])


def test_a_load_of_the_file_beside_its_slab_blocks():
    frame = on_columns()
    frame.add("G", SurfaceLoad(surface=0, pressure=(0, 0, -2e-3), region=slab("", (7000, 8000), 2000, 3000).outline))
    assert load(frame, [slab("Slab", 6000, 4000, 3000)]).blocked("lies off its surface") == set("SENW")


def test_columns_under_a_flat_slab_take_their_areas_and_cannot_pass():
    frame = Structure()
    for i in range(3):
        for j in range(3):
            frame.beam(f"C{i}{j}", (5000 * i, 4000 * j, 0), (5000 * i, 4000 * j, 2900))
    loaded = spread(frame, [slab("Slab", 10_000, 8000, 3000)], select=ON_SLAB)
    assert [loaded.on("P", name) for name in ("C00", "C01", "C11")] == approx([5, 10, 20])
    assert len(loaded.blocked("shell analysis")) == 9


def test_a_cantilever_leaves_its_beam_in_doubt_until_the_brief_accepts_it():
    balcony = [slab("Slab", 6000, (-1500, 4000), 3000)]
    loaded = weigh(on_columns(), balcony)
    assert loaded.at(WEIGHT, "S", 3000) == approx(5 * 3.5)
    assert loaded.blocked() == {"S"}
    assert not weigh(on_columns(), balcony, surfaces=[{"spanning": "two_way"}]).blocked()


def test_a_slab_shares_between_a_beam_and_a_wall_on_the_ground():
    frame = Structure().beam("B", (0, 0, 3000), (6000, 0, 3000))
    parts = [
        slab("Slab", 6000, 4000, 3200, physical=True),
        wall("Wall", (0, 4000), (6000, 4000), 0, 3100, physical=True),
    ]
    loaded = spread(frame, parts, select=ON_SLAB)
    assert (loaded.on("P", "B"), loaded.grounded("P")) == approx((12, 12))


def test_a_beam_goes_before_the_wall_under_it_and_a_partition_carries_nothing():
    walls = [
        wall("Infill", (0, 40), (6000, 40), 0, 3000, physical=True),
        wall("Partition", (3000, 0), (3000, 4000), 0, 3000, physical=True, load_bearing=False),
    ]
    loaded = spread(on_columns(), [slab("Slab", 6000, 4000, 3000), *walls], select=ON_SLAB)
    assert (loaded.on("P", "S"), loaded.grounded("P")) == approx((8, 0))


def test_walls_and_the_roof_on_them_come_down_on_the_beams():
    parts = [slab("Slab", 6000, 4000, 9200)]
    for y in (0, 4000):
        parts += [wall(f"W{y}-{z}", (0, y), (6000, y), z, z + 3000) for z in (3100, 6100)]
    loaded = weigh(on_columns(), parts)
    assert loaded.at(WEIGHT, "S", 1000) == approx(5 * (6 + 2))
    assert (loaded.on(WEIGHT, "N"), loaded.on(WEIGHT, "E")) == approx((240, 0))


def test_a_door_weighs_nothing():
    door = wall("", (1000, 0), (2000, 0), 3200, 5200).outline
    loaded = weigh(on_columns(), [wall("Wall", (0, 0), (6000, 0), 3100, 6100, holes=(door,))])
    assert [loaded.at(WEIGHT, "S", x) for x in (500, 1500)] == approx([15, 5])


def test_a_wall_across_joists_loads_each_by_its_spacing():
    floor = Structure().joists(range(0, 3001, 500))
    loaded = weigh(floor, [wall("Wall", (0, 1000), (3000, 1000), 100, 2100)])
    assert [loaded.on(WEIGHT, name) for name in ("J0", "J3")] == approx([2.5, 5])
    assert loaded.loads_on(WEIGHT, "J3")[0].position == approx(1000)


def test_a_wall_on_a_slab_travels_with_the_slab():
    parts = [slab("Slab", 6000, 4000, 3200, material=Material()), wall("Wall", (2000, 1000), (4000, 1000), 3300, 5300)]
    assert weigh(on_columns(), parts).on(WEIGHT, "S") == approx(20)


def test_stairs_rest_on_their_landings():
    flight = surface("Flight", [(2000, 500, 3000), (4000, 500, 4500), (4000, 1500, 4500), (2000, 1500, 3000)])
    frame = on_columns().beam("L", (4500, 500, 4500), (4500, 1500, 4500))
    parts = [flight, slab("Slab", 6000, 4000, 3000), slab("Landing", (4000, 5000), (500, 1500), 4500)]
    loaded = spread(frame, parts, select={"name": "Flight"})
    assert (loaded.on("P", "L"), loaded.on("P", "S")) == approx((1.25, 1.25))


def test_wind_on_a_wall_reaches_its_frame():
    parts = [wall("Wall", (0, 0), (6000, 0), 0, 3000, physical=True)]
    loaded = spread(on_columns(), parts, select={"name": "Wall"}, per="normal")
    assert resultant(loaded.case("P").loads) == approx([0, 18_000, 0])
    assert resultant(loaded.loads_on("P", "C0")) == approx([0, 2250, 0])
    assert loaded.vector_at("P", "S", 3000) == approx([0, 1.5, 0])


def test_a_slab_that_has_only_partitions_under_it_rests_on_them():
    walls = [wall(f"W{y}", (0, y), (6000, y), 0, 2900, load_bearing=False) for y in (20_000, 24_000)]
    loaded = spread(on_columns(), [slab("Slab", 6000, (20_000, 24_000), 3000), *walls], select=ON_SLAB)
    assert loaded.grounded("P") == approx(24)


def test_an_edge_that_the_file_supports_takes_its_share():
    held = slab("Slab", 6000, 4000, 3000, supported_edges=(((0, 4000, 3000), (6000, 4000, 3000)),))
    loaded = spread(Structure().beam("B", (0, 0, 3000), (6000, 0, 3000)), [held], select=ON_SLAB)
    assert (loaded.on("P", "B"), loaded.grounded("P")) == approx((12, 12))


def test_how_a_slab_spans_is_said_under_surfaces():
    parts = [slab("Slab", 6000, 4000, 3000)]
    assert weigh(on_columns(), parts, surfaces=[{"span_direction": "x"}]).on(WEIGHT, "E") == approx(60)
    with pytest.raises(InputError, match="under surfaces"):
        spread(on_columns(), parts, select=ON_SLAB, span_direction="x")


def test_a_ground_slab_loads_no_member():
    loaded = weigh(on_columns(), [slab("Slab", 6000, 4000, -100)])
    assert loaded.grounded(WEIGHT) == approx(120)
    assert not loaded.blocked()


def test_a_floating_slab_blocks_what_is_under_it():
    loaded = weigh(on_columns(), [slab("Slab", 6000, 4000, 5000)])
    assert "S" in loaded.blocked("no way down")
    assert loaded.said("Nothing in the model carries")[0].global_ids == ("Slab",)


@pytest.mark.parametrize("unit_weight", [None, 0.0, 2e-3], ids=["none", "zero", "202 t/m³"])
def test_an_unknown_weight_blocks_until_the_brief_gives_or_ignores_it(unit_weight):
    masonry = Material(name="Masonry", unit_weight=unit_weight)
    frame = on_columns().frame(surfaces=(wall("Wall", (0, 0), (6000, 0), 3000, 6000, material=masonry),))
    assert weigh(frame, ()).blocked("weight_kN_m2") == {"S"}
    for rule, expected in (({"weight_kN_m2": 3}, 9), ({"unit_weight_kN_m3": 10}, 6)):
        loaded = weigh(frame, (), surfaces=[{"weight_kN_m2": 1}, rule])
        assert loaded.at(WEIGHT, "S", 3000) == approx(expected)
        assert not loaded.blocked()
    ignored = weigh(frame, (), surfaces=[{"ignore": True}])
    assert (ignored.names, ignored.blocked()) == ([], set())


@pytest.mark.parametrize(
    ("change", "rule", "count"),
    [
        ({}, {}, 1),
        ({}, {"diaphragm": False}, 0),
        ({"material": TIMBER}, {}, 0),
        ({"material": TIMBER}, {"diaphragm": True}, 1),
    ],
)
def test_concrete_slabs_that_share_nodes_are_one_diaphragm(change, rule, count):
    frame = on_columns().beam("M", (3000, 0, 3000), (3000, 4000, 3000))
    halves = [replace(slab(f"Slab{x}", (x, x + 3000), 4000, 3000), **change) for x in (0, 3000)]
    loaded = weigh(frame, halves, surfaces=[rule])
    assert [len(nodes) for nodes in loaded.frame.diaphragms] == [6] * count


def test_an_unknown_weight_is_taken_to_be_in_the_permanent_area_load():
    deck = slab("Slab", 6000, 4000, 3000, material=Material(name="Solid"))
    permanent = {"select": {"name": ["S", "E", "N", "W"]}, "action": "permanent_non_structural", "kN_m2": 2}
    loaded = weigh(on_columns(), [deck], area_loads=[permanent])
    assert not loaded.blocked()
    assert loaded.said("taken to be in the brief")


def test_a_beam_rests_on_the_walls_of_an_analysis_view():
    frame = Structure().beam("B", (0, 1000, 3000), (4000, 1000, 3000))
    loaded = weigh(frame, [wall(f"W{x}", (x, 0), (x, 2000), 0, 3000) for x in (0, 4000)])
    assert [node.support[:3] for node in loaded.frame.nodes] == [(math.inf,) * 3, (math.inf, 0, math.inf)]


def test_a_wall_under_a_beam_supports_it_vertically_and_leaves_the_sway_to_the_frame():
    loaded = weigh(on_columns(), [wall("Wall", (0, 0), (6000, 0), 0, 3000)])
    ends, inner = loaded.frame.members[0].links[::12], loaded.frame.members[0].links[1:-1]
    assert {loaded.frame.nodes[link.node].support[:3] for link in inner} == {(0, 0, math.inf)}
    assert not any(any(loaded.frame.nodes[link.node].support) for link in ends)


def test_a_column_on_a_slab_blocks_the_beams_that_miss_its_load():
    frame = on_columns().beam("Post", (3000, 2000, 3000), (3000, 2000, 6000))
    assert weigh(frame, [slab("Slab", 6000, 4000, 3000)]).blocked("rests on a slab") == {"Post", *"SENW"}
