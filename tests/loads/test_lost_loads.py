"""A load reaches the members that carry it, or they cannot pass. Expected values are areas and weights by hand."""

from dataclasses import replace

import pytest
from pytest import approx

from services.model.elements import Material, Skipped
from services.model.frame import BALL, SurfaceKind
from services.model.loads import Action, SurfaceLoad
from services.model.notes import NoteKind
from services.model.text import Text
from tests.loads.loading import (
    ON_SLAB,
    SELF_WEIGHT,
    Structure,
    load,
    on_columns,
    slab,
    spread,
    surface,
    wall,
    weigh,
)

JOISTS = {"name": "J*"}
IMPOSED = {"action": "imposed", "category": "A"}


def with_joist_on(parts, level):
    """Joists along Y over the beam W. The first lies on one of the parts, and so is a support and no member."""
    frame = on_columns().joists([1000, 2000], z=level, prefix="JM").frame(surfaces=tuple(parts))
    (lying,) = Structure().joists([0], z=level).members
    return replace(frame, skipped=(Skipped(element=lying, reason=Text("Lies."), blocks=False, is_support=True),))


def test_a_joist_on_a_wall_hands_its_share_to_the_beam_under_that_wall():
    loaded = spread(with_joist_on([wall("Wall", (0, 0), (0, 4000), 3100, 6000)], 6100), select=JOISTS)
    assert (loaded.on("P", "W"), loaded.grounded("P")) == approx((0.5 * 4, 0))


def test_a_joist_on_two_walls_divides_its_share_between_them():
    walls = [wall("On the beam", (0, 0), (0, 1000), 3100, 6000), wall("Tall", (0, 1000), (0, 4000), 0, 6000)]
    loaded = spread(with_joist_on(walls, 6100), select=JOISTS)
    assert (loaded.on("P", "W"), loaded.grounded("P")) == approx((0.5, 1.5))


@pytest.mark.parametrize(
    ("part", "level"),
    [(wall("Wall", (0, 0), (0, 4000), 3100, 6000), 6100), (slab("Slab", (-100, 6000), 4000, 3200), 3400)],
    ids=["wall", "slab"],
)
def test_the_weight_of_a_member_that_is_only_a_support_comes_down_too(part, level):
    loaded = load(with_joist_on([part], level), surfaces=[{"weight_kN_m2": 0}])
    own = 5 * 0.1 * 0.2 * 4  # kN, of the beam and of the joist alike
    assert loaded.on(SELF_WEIGHT, "W") == approx(2 * own, rel=0.01)


@pytest.mark.parametrize("held_at", [[], [(3000, 100, 3000)]], ids=["nowhere", "at one end"])
@pytest.mark.parametrize("select", [ON_SLAB, {"name": ["W", "Stray", "E"]}], ids=["slab", "spanned"])
def test_a_carrier_that_nothing_holds_blocks_the_neighbours_that_it_relieves(held_at, select):
    model = on_columns().beam("Stray", (3000, 100, 3000), (3000, 3900, 3000))
    for point in held_at:
        model.support(point, BALL)
    loaded = spread(model, [slab("Slab", 6000, 4000, 3200)], select=select)
    assert {"W", "E"} <= loaded.blocked("nothing holds up")


def test_a_deck_well_above_its_joists_is_no_ground_slab():
    loaded = spread(Structure().joists([0, 1000, 2000]), [slab("Slab", 2000, 4000, 500, thickness=40)], select=ON_SLAB)
    assert (loaded.on("P", "J1"), loaded.grounded("P")) == approx((4, 0))


def test_a_flight_from_the_ground_loads_its_landing():
    flight = surface("Flight", [(-4000, 1000, 0), (0, 1000, 3000), (0, 2000, 3000), (-4000, 2000, 0)])
    parts = [flight, slab("Hall", (-6000, -4000), 4000, 0), slab("Slab", 6000, 4000, 3000)]
    loaded = spread(Structure().joists([1000, 5000], z=2800), parts, select={"name": "Flight"})
    assert (loaded.total("P"), loaded.grounded("P")) == approx((5, 2.5))


def test_a_ceiling_hangs_even_where_the_model_is_one_floor():
    ceiling = slab("Ceiling", 2000, 4000, 2850, thickness=20, load_bearing=False)
    assert weigh(Structure().joists(range(0, 2001, 500), z=3000), [ceiling]).at(SELF_WEIGHT, "J2", 2000) == approx(0.25)


def test_a_ground_screed_does_not_hang_from_the_sole_plate_of_a_stud_wall():
    model = Structure().beam("Plate", (0, 0, 100), (2000, 0, 100)).beam("Stud", (0, 0, 100), (0, 0, 3000))
    screed = slab("Screed", 2000, 4000, -20, thickness=40, load_bearing=False)
    assert weigh(model, [screed]).grounded(SELF_WEIGHT) == approx(8)


def test_a_slab_is_on_the_ground_only_with_a_note_and_never_against_the_brief():
    parts = [slab("Slab", 6000, 4000, -100)]
    assert weigh(on_columns(), parts).said("lie on the ground", NoteKind.ASSUMPTION)[0].global_ids == ("Slab",)
    assert not weigh(on_columns(), parts, surfaces=[{"on_ground": True}]).said("lie on the ground")
    assert "C0" in weigh(on_columns(), parts, surfaces=[{"on_ground": False}]).blocked("no way down")


def test_a_footing_that_the_brief_takes_off_the_ground_has_weight():
    parts = [slab("Slab", 6000, 4000, 3200, kind=SurfaceKind.FOOTING)]
    assert weigh(on_columns(), parts, surfaces=[{"on_ground": False}]).on(SELF_WEIGHT, "S") == approx(40)


def test_surfaces_that_rest_only_on_each_other_block_what_is_under_them():
    roof = surface("Roof", [(0, 0, 5000), (4000, 0, 7000), (4000, 4000, 7000), (0, 4000, 5000)])
    assert "S" in weigh(on_columns(), [roof, wall("Wall", (3000, 0), (3000, 4000), 5500, 6500)]).blocked("no way down")


def test_a_frame_that_stands_on_a_slab_blocks_the_beams_that_miss_its_load():
    model = on_columns().beam("Post", (2000, 2000, 3000), (2000, 2000, 6000))
    model.beam("Brace", (2000, 2000, 3000), (4000, 2000, 6000))
    assert set("SENW") <= weigh(model, [slab("Slab", 6000, 4000, 3000)]).blocked("rests on a slab")


def test_a_load_of_the_file_over_the_notch_of_its_slab_blocks():
    corners = [(0, 0), (6000, 0), (6000, 4000), (4000, 4000), (4000, 2000), (2000, 2000), (2000, 4000), (0, 4000)]
    model = on_columns()
    model.add("G", SurfaceLoad(surface=0, pressure=(0, 0, -2e-3), region=slab("", 6000, 4000, 3000).outline))
    assert load(model, [surface("Slab", [(*corner, 3000) for corner in corners])]).blocked("lies off its surface")


def test_concrete_that_the_file_makes_lighter_than_any_has_its_usual_weight():
    parts = [slab("Slab", 6000, 4000, 3200, material=Material(name="C30/37", unit_weight=2.5e-6))]
    assert weigh(on_columns(), parts).total(SELF_WEIGHT) == approx(25 * 0.2 * 24)


def test_a_permanent_load_on_one_corner_does_not_stand_for_the_weight_of_a_slab():
    tank = {"select": ON_SLAB, "action": "permanent", "kN_m2": 5, "region_m": [[0, 0], [1, 0], [1, 1], [0, 1]]}
    parts = [slab("Slab", 6000, 4000, 3200, material=Material(name="Solid"))]
    assert weigh(on_columns(), parts, area_loads=[tank]).blocked("is unknown") == set("SENW")


@pytest.mark.parametrize(("keys", "rule"), [({}, {"span_direction": "y"}), ({"load_bearing": False}, {})])
def test_any_slab_that_cantilevers_leaves_its_beam_in_doubt(keys, rule):
    balcony = [slab("Slab", 6000, (-1500, 4000), 3200, **keys)]
    assert weigh(on_columns(), balcony, surfaces=[rule]).blocked("cantilevers") == {"S"}


@pytest.mark.parametrize(
    ("keys", "blocked"),
    [
        ({"overhang_m": 0.5}, set()),
        ({"overhang_m": 1.5}, {"J0", "J2"}),
        ({"overhang_m": 1.5, "spanning": "auto"}, set()),
    ],
)
def test_a_long_overhang_leaves_the_edge_joists_in_doubt_until_the_brief_accepts_it(keys, blocked):
    """By the lever rule they take 2.5² / 2 = 3.1 m of floor, and by tributary areas 2 m."""
    assert spread(Structure().joists([0, 1000, 2000]), **keys).blocked() == blocked


def two_storeys():
    model = on_columns().bay(6000, 4000, 6000, prefix="Upper ").beam("Post", (0, 0, 3000), (0, 0, 6000))
    return model, [slab("Slab", 6000, 4000, 3200), slab("Roof", 6000, 4000, 6200)]


def test_a_slab_that_the_variable_loads_miss_blocks_until_it_is_loaded_or_declared_bare():
    floor = [IMPOSED | {"select": ON_SLAB}]
    assert "Upper S" in load(*two_storeys(), area_loads=floor).blocked("lacks its variable load")
    assert not load(*two_storeys(), area_loads=floor, loads_complete=True).blocked()
    snow = [{"select": {"name": "Upper*"}, "action": "snow", "kN_m": 2}]
    assert not load(*two_storeys(), area_loads=floor, line_loads=snow).blocked()


def test_a_slab_that_the_file_loads_is_not_bare():
    model, parts = two_storeys()
    model.case("Snow", Action.SNOW)
    model.add("Snow", SurfaceLoad(surface=1, pressure=(0, 0, -1e-3)))
    assert not load(model, parts, area_loads=[IMPOSED | {"select": ON_SLAB}]).blocked()


def test_the_second_layer_of_a_loaded_floor_is_not_bare():
    layers = [slab("Slab", 6000, 4000, 3300, thickness=40), slab("Lining", 6000, 4000, 3120, thickness=40)]
    assert not load(on_columns(), layers, area_loads=[IMPOSED | {"select": ON_SLAB}]).blocked()


def test_a_slab_wider_than_its_loaded_joists_blocks_whatever_the_storey_above_covers():
    model = Structure().joists([500, 1000, 1500]).joists([0, 1000, 2000], z=3000, prefix="JU")
    parts = [slab("Slab", 2000, 4000, 120, thickness=40)]
    assert load(model, parts, area_loads=[IMPOSED | {"select": JOISTS}]).blocked("lacks its variable load") == {
        "J0",
        "J1",
        "J2",
    }


def test_studs_selected_together_with_a_roof_do_not_lose_their_pressure_unseen():
    model = Structure().gable_roof(30).beam("Post", (4000, 5000, 0), (4000, 5000, 3000))
    for number in range(3):
        model.beam(f"Stud{number}", (0, 600 * number, 0), (0, 600 * number, 3000))
    loaded = spread(model, per="normal")
    assert loaded.blocked() == {"Stud0", "Stud1", "Stud2"}
    assert loaded.said("take none of it", NoteKind.WARNING)[0].global_ids == ("Post",)


def test_rafters_close_above_a_selected_slab_take_the_snow():
    model = Structure().gable_roof(15).joists([0, 8000], span=10_000, z=2700)
    attic = [slab("Slab", 8000, 10_000, 2900)]
    loaded = spread(model, attic, action="snow")
    assert (loaded.on("P", "L4"), loaded.total("P")) == approx((4, 80))


def test_a_small_balcony_of_a_sheltered_floor_takes_snow():
    corners = [(0, 0), (2000, 0), (2000, -1000), (3000, -1000), (3000, 0), (6000, 0), (6000, 4000), (0, 4000)]
    model, (_, roof) = two_storeys()
    floor = surface("Slab", [(*corner, 3200) for corner in corners])
    loaded = spread(model, [floor, roof], select={"name": ["Slab", "Roof"]}, action="snow")
    assert (loaded.on("P", "S"), loaded.total("P")) == approx((1, 25))


def test_a_member_that_spans_nothing_blocks_whatever_an_earlier_entry_found():
    model = Structure().joists([0, 1000], z=3000).beam("JStray", (30_000, 0, 0), (34_000, 0, 0))
    entries = [{"select": select, "action": "permanent", "kN_m2": 1} for select in ({}, JOISTS)]
    parts = [slab("Slab", (30_000, 34_000), (-1000, 1000), 3000)]
    assert load(model, parts, area_loads=entries).blocked("is lost") == {"JStray"}


def test_a_column_carries_the_slab_if_the_beam_beside_it_is_not_joined_to_it():
    model = on_columns().beam("Inner", (3000, 2000, 0), (3000, 2000, 3000))
    model.beam("Trimmer", (3300, 1500, 3000), (3300, 2500, 3000))
    loaded = spread(model, [slab("Slab", 6000, 4000, 3000)], select=ON_SLAB)
    assert loaded.on("P", "Inner") > 0
    assert loaded.blocked("without beams") == {"Inner"}


def test_a_slab_that_ends_at_the_outer_faces_of_its_loaded_beams_only_warns():
    parts = [slab("Slab", (-150, 6150), (-150, 4150), 3200)]
    loaded = load(on_columns(), parts, area_loads=[IMPOSED | {"select": {"name": list("SENW")}}])
    assert loaded.said("reach past", NoteKind.WARNING)
    assert not loaded.blocked()


@pytest.mark.parametrize(("to_wall", "blocked"), [(500, set()), (1000, {"J0", "J1", "J2"})])
def test_the_part_of_a_deck_that_walls_carry_to_the_ground_is_not_missed(to_wall, blocked):
    left, right = -to_wall, 1000 + to_wall
    walls = [wall(f"Wall {x}", (x, 0), (x, 4000), 0, 3100) for x in (left, right)]
    parts = [slab("Slab", (left - 100, right + 100), 4000, 3120, thickness=40), *walls]
    loaded = load(Structure().joists([0, 500, 1000], z=3000), parts, area_loads=[IMPOSED | {"select": JOISTS}])
    assert loaded.blocked("lacks its variable load") == blocked


def test_a_deck_may_run_on_over_the_wall_that_its_edge_joist_touches():
    walls = [wall(f"Wall {x}", (x, 0), (x, 4000), 0, 3100, thickness=400) for x in (-250, 1250)]
    parts = [slab("Slab", (-450, 1450), 4000, 3120, thickness=40), *walls]
    loaded = load(Structure().joists([0, 500, 1000], z=3000), parts, area_loads=[IMPOSED | {"select": JOISTS}])
    assert not loaded.blocked("lacks its variable load")


@pytest.mark.parametrize(("loaded_slab", "is_blocked"), [("Slab", False), ("Lining", True)])
def test_a_lining_on_its_own_joists_is_covered_by_the_floor_above_it(loaded_slab, is_blocked):
    model = on_columns().joists([2000, 4000], z=2400)
    parts = [slab("Slab", 6000, 4000, 3200), slab("Lining", (2000, 4000), 4000, 2510, thickness=20)]
    assert (
        bool(load(model, parts, area_loads=[IMPOSED | {"select": {"name": loaded_slab}}]).blocked("lacks its"))
        == is_blocked
    )


@pytest.mark.parametrize(
    ("overhang", "rule", "told"), [(150, {}, set()), (500, {}, {"S"}), (1500, {"spanning": "auto"}, {"S"})]
)
def test_the_leverage_of_an_overhang_that_does_not_block_is_pointed_out(overhang, rule, told):
    loaded = weigh(on_columns(), [slab("Slab", 6000, (-overhang, 4000), 3200)], surfaces=[rule])
    assert {name for note in loaded.said("leverage", NoteKind.ASSUMPTION) for name in note.global_ids} == told
    assert not loaded.blocked()


def test_the_leverage_of_a_short_overhang_past_joists_is_pointed_out():
    (note,) = spread(Structure().joists([0, 1000, 2000]), overhang_m=0.5).said("leverage", NoteKind.ASSUMPTION)
    assert set(note.global_ids) == {"J0", "J2"}


def test_the_leverage_of_a_balcony_over_a_wall_is_pointed_out_to_the_beam_beneath():
    walls = [wall(f"Wall {y}", (0, y), (6000, y), 3100, 6000) for y in (0, 4000)]
    loaded = weigh(on_columns(), [*walls, slab("Slab", 6000, (-1500, 4000), 6100)])
    assert loaded.said("leverage", NoteKind.ASSUMPTION)[0].global_ids == ("S",)
