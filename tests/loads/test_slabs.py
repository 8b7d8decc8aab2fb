"""Slabs of the model. Expected values are tributary areas and weights by hand."""

from dataclasses import replace

import pytest
from pytest import approx

from services.model.elements import Material
from services.model.errors import InputError
from services.model.loads import Action, SurfaceLoad
from services.model.notes import NoteKind
from tests.loads.loading import (
    ON_SLAB,
    SELF_WEIGHT,
    TIMBER,
    Structure,
    load,
    on_columns,
    slab,
    spread,
    surface,
    wall,
    weigh,
)


@pytest.mark.parametrize("level", [0, 200, 30], ids=["in the plane", "on top", "flush"])
def test_a_slab_and_its_weight_reach_the_beams(level):
    loaded = weigh(on_columns(), [slab("Slab", 6000, 4000, 3000 + level)])
    assert [loaded.on(SELF_WEIGHT, name) for name in "SENW"] == approx([40, 20, 40, 20])
    assert loaded.total(SELF_WEIGHT) == approx(120)
    assert not loaded.blocked()
    assert loaded.said("Slabs", NoteKind.NOT_VERIFIED)[0].global_ids == ("Slab",)
    assert loaded.said("25 % more", NoteKind.ASSUMPTION)[0].global_ids == ("Slab",)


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
    assert weigh(on_columns(), layers).on(SELF_WEIGHT, "E") == approx(44)


def test_a_ceiling_hangs_from_the_joists():
    ceiling = slab("Ceiling", 2000, 4000, 2850, thickness=20, load_bearing=False)
    floor = Structure().joists(range(0, 2001, 500), z=3000).beam("Post", (0, 0, 0), (0, 0, 3000))
    assert weigh(floor, [ceiling]).at(SELF_WEIGHT, "J2", 2000) == approx(0.25)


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
    assert loaded.at(SELF_WEIGHT, "S", 3000) == approx(5 * 3.5)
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


def test_stairs_rest_on_their_landings():
    flight = surface("Flight", [(2000, 500, 3000), (4000, 500, 4500), (4000, 1500, 4500), (2000, 1500, 3000)])
    frame = on_columns().beam("L", (4500, 500, 4500), (4500, 1500, 4500))
    parts = [flight, slab("Slab", 6000, 4000, 3000), slab("Landing", (4000, 5000), (500, 1500), 4500)]
    loaded = spread(frame, parts, select={"name": "Flight"})
    assert (loaded.on("P", "L"), loaded.on("P", "S")) == approx((1.25, 1.25))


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
    assert weigh(on_columns(), parts, surfaces=[{"span_direction": "x"}]).on(SELF_WEIGHT, "E") == approx(60)
    with pytest.raises(InputError, match="under surfaces"):
        spread(on_columns(), parts, select=ON_SLAB, span_direction="x")


def test_a_ground_slab_loads_no_member():
    loaded = weigh(on_columns(), [slab("Slab", 6000, 4000, -100)])
    assert loaded.grounded(SELF_WEIGHT) == approx(120)
    assert not loaded.blocked()


def test_a_floating_slab_blocks_what_is_under_it():
    loaded = weigh(on_columns(), [slab("Slab", 6000, 4000, 5000)])
    assert "S" in loaded.blocked("no way down")
    assert loaded.said("Nothing in the model carries")[0].global_ids == ("Slab",)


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


def test_a_column_on_a_slab_blocks_the_beams_that_miss_its_load():
    frame = on_columns().beam("Post", (3000, 2000, 3000), (3000, 2000, 6000))
    assert weigh(frame, [slab("Slab", 6000, 4000, 3000)]).blocked("rests on a slab") == {"Post", *"SENW"}
