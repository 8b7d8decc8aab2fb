"""Area loads on the surface that members span. Expected values are tributary areas by hand."""

import math

import pytest
from pytest import approx

from services.model.errors import InputError
from services.model.loads import LineLoad, RovingLoad
from services.model.notes import NoteKind
from tests.loads.loading import Structure, load, spread

EIGHT = range(250, 4000, 500)


def test_a_joist_takes_its_spacing_and_an_edge_joist_half():
    loaded = spread(Structure().joists(EIGHT))
    assert [loaded.at("P", f"J{n}", 2000) for n in range(8)] == approx([0.25, *[0.5] * 6, 0.25])
    assert loaded.total("P") == approx(14)
    assert [type(one) for one in loaded.loads_on("P", "J3")] == [LineLoad]
    assert loaded.said("overhang_m")


def test_an_overhang_widens_the_floor_but_does_not_lengthen_it():
    loaded = spread(Structure().joists(EIGHT), overhang_m=0.25)
    assert [loaded.at("P", f"J{n}", 2000) for n in range(8)] == approx([0.5] * 8)
    assert loaded.total("P") == approx(16)


def test_uneven_spacing():
    loaded = spread(Structure().joists([0, 400, 1000, 2000]))
    assert [loaded.on("P", f"J{n}") for n in range(4)] == approx([0.8, 2.0, 3.2, 2.0])


@pytest.mark.parametrize("beam_level", [0, -50, -300], ids=["in the plane", "flush", "beneath"])
@pytest.mark.parametrize("select", [{"name": "J*"}, {}])
def test_beams_under_joists_take_nothing_directly(beam_level, select):
    floor = Structure().joists(range(0, 4001, 500))
    for name, y in (("B0", 0), ("B1", 4000)):
        floor.beam(name, (0, y, beam_level), (4000, y, beam_level), h=400 if beam_level == -300 else 300)
    floor.beam("Post", (0, 0, -3000), (0, 0, beam_level))
    loaded = spread(floor, select=select)
    assert loaded.at("P", "J4", 10) == approx(0.5)
    assert [loaded.on("P", name) for name in ("B0", "B1", "Post")] == [0, 0, 0]
    assert loaded.total("P") == approx(16)
    assert not loaded.blocked()


def test_purlins_on_widely_spaced_beams_take_all():
    roof = Structure().joists([0, 2000, 4000], span=3000, z=300)
    roof.beam("B0", (0, 0, 0), (4000, 0, 0), h=400).beam("B1", (0, 3000, 0), (4000, 3000, 0), h=400)
    assert spread(roof).on("P", "J1") == approx(6)


def test_a_two_way_panel_gives_triangles_and_trapezoids():
    loaded = spread(Structure().bay(6000, 4000))
    assert [loaded.on("P", name) for name in "SENW"] == approx([8, 4, 8, 4])
    assert [loaded.at("P", "S", x) for x in (1000, 3000, 5500)] == approx([1, 2, 0.5])
    assert loaded.at("P", "E", 2000) == approx(2)


@pytest.mark.parametrize(
    ("size", "keys", "expected"),
    [
        (9000, {}, [18, 0]),
        (8000, {}, [12, 4]),
        (9000, {"spanning": "two_way"}, [14, 4]),
        (6000, {"spanning": "one_way"}, [12, 0]),
        (6000, {"span_direction": "x"}, [0, 12]),
        (6000, {"span_direction": 90}, [12, 0]),
    ],
)
def test_how_a_panel_spans(size, keys, expected):
    loaded = spread(Structure().bay(size, 4000), **keys)
    assert [loaded.on("P", "S"), loaded.on("P", "E")] == approx(expected)


def test_beams_that_stop_at_column_faces_still_close_the_panel():
    floor = Structure().beam("S", (200, 0, 0), (5800, 0, 0)).beam("N", (200, 4000, 0), (5800, 4000, 0))
    floor.beam("W", (0, 200, 0), (0, 3800, 0)).beam("E", (6000, 200, 0), (6000, 3800, 0))
    loaded = spread(floor)
    assert [loaded.on("P", name) for name in "SENW"] == approx([8, 4, 8, 4])


def test_a_triangle_of_beams_shares_by_its_inscribed_circle():
    floor = Structure().beam("a", (0, 0, 0), (4000, 0, 0)).beam("b", (0, 0, 0), (0, 3000, 0))
    loaded = spread(floor.beam("c", (4000, 0, 0), (0, 3000, 0)))
    assert [loaded.on("P", name) for name in "abc"] == approx([2, 1.5, 2.5], rel=1e-5)


def test_an_l_shaped_grid_leaves_its_notch_unloaded():
    floor = Structure()
    for n, length in enumerate((10_000, 10_000, 5000)):
        floor.beam(f"X{n}", (0, 5000 * n, 0), (length, 5000 * n, 0))
        floor.beam(f"Y{n}", (5000 * n, 0, 0), (5000 * n, length, 0))
    assert spread(floor).total("P") == approx(75)


def test_storeys_are_told_apart_even_with_a_setback():
    building = Structure().joists([0, 6000, 12_000], prefix="A").joists([1000, 6000], z=3000, prefix="B")
    loaded = spread(building)
    assert [loaded.on("P", name) for name in ("A0", "A1", "A2", "B0", "B1")] == approx([12, 24, 12, 10, 10])


def test_a_wide_gap_is_open_unless_the_brief_covers_it():
    floors = Structure().joists([0, 500, 1000, 6000, 6500, 7000])
    loaded = spread(floors)
    assert loaded.total("P") == approx(8)
    assert loaded.said("taken as open")[0].global_ids == ("J2", "J3")
    assert spread(floors, max_spacing_m=5).total("P") == approx(28)


def test_joists_that_lap_over_a_middle_beam_are_one_floor():
    floor = Structure().joists(range(0, 3001, 500), span=4200).joists(range(100, 3101, 500), 4200, prefix="K", y=3800)
    loaded = spread(floor)
    assert [loaded.at("P", name, 2000) for name in ("J3", "K3")] == approx([0.5, 0.5])
    assert loaded.total("P") == approx(3 * 8, rel=0.01)


def test_doubled_beams_do_not_make_their_bay_a_gap():
    assert spread(Structure().joists([0, 200, 4200, 4400])).total("P") == approx(17.6)


def test_joists_of_different_depth_with_level_tops_are_one_level_floor():
    floor = Structure().joists([0, 1000]).joists([500, 1500], z=-50, prefix="K", h=300)
    assert spread(floor).total("P") == approx(6)


@pytest.mark.parametrize(("per", "down", "sideways"), [("slope", 1, 0), ("plan", 0.8, 0), ("normal", 0.8, 0.6)])
def test_per_slope_plan_or_normal(per, down, sideways):
    loaded = spread(Structure().gable_roof(math.degrees(math.atan(0.75))), per=per)
    assert loaded.vector_at("P", "L4", 2500) == approx([sideways, 0, -down])
    assert loaded.vector_at("P", "R4", 2500) == approx([-sideways, 0, -down])


def test_purlins_span_both_slopes_and_the_ridge_takes_from_each():
    roof = Structure()
    for n, (x, z) in enumerate([(0, 0), (2000, 1500), (4000, 3000), (6000, 1500), (8000, 0)]):
        roof.beam(f"P{n}", (x, 0, z), (x, 5000, z))
    loaded = spread(roof)
    assert [loaded.at("P", f"P{n}", 2500) for n in range(5)] == approx([1.25, 2.5, 2.5, 2.5, 1.25])


def test_jack_rafters_fill_their_hip():
    roof = Structure()
    for n in range(1, 9):
        roof.beam(f"J{n}", (500 * n, 0, 0), (500 * n, 500 * n, 250 * n))
    loaded = spread(roof, per="plan")
    assert loaded.total("P") == approx((4**2 - 0.5**2) / 2, rel=1e-5)
    assert loaded.on("P", "J4") == approx(1, rel=1e-3)


def test_openings_and_regions():
    floor = Structure().joists(range(0, 4001, 500))
    opening = [[0.75, 1], [1.75, 1], [1.75, 2], [0.75, 2]]
    loaded = spread(floor, openings_m=[opening])
    assert (loaded.total("P"), loaded.at("P", "J2", 1500), loaded.at("P", "J2", 2500)) == approx((15, 0, 0.5))
    assert spread(floor, region_m=opening).on("P", "J3") == approx(0.5)


def test_a_member_alone_needs_a_width():
    alone = Structure().joists([0])
    with pytest.raises(InputError, match="give width_m"):
        spread(alone)
    assert spread(alone, width_m=0.66).at("P", "J0", 100) == approx(0.66)


def test_a_selected_member_far_from_any_floor_is_blocked():
    loaded = spread(Structure().joists(EIGHT).beam("Stray", (30_000, 0, 0), (34_000, 0, 0)))
    assert loaded.blocked("is lost") == {"Stray"}


def test_a_plane_frame_is_no_floor():
    frame = Structure().beam("a", (0, 0, 0), (3000, 0, 2000)).beam("b", (3000, 0, 2000), (6000, 0, 0))
    with pytest.raises(InputError, match="spans no surface"):
        spread(frame.beam("tie", (0, 0, 0), (6000, 0, 0)))


def test_studs_span_a_wall_under_pressure():
    studs = Structure()
    for n in range(4):
        studs.beam(f"S{n}", (0, 600 * n, 0), (0, 600 * n, 3000))
    assert spread(studs, per="normal").vector_at("P", "S1", 1500) == approx([0.6, 0, 0])


def test_the_point_load_is_an_alternative_on_the_joists_alone():
    floor = Structure().joists(EIGHT).beam("B", (0, 0, 0), (4000, 0, 0))
    entry = {"select": {"name": "J*"}, "action": "imposed", "category": "A"}
    loaded = load(floor, area_loads=[entry, entry | {"kN_m2": 0.8}])
    spread_load, point = loaded.case("Imposed A"), loaded.case("Imposed A, point load")
    assert loaded.at("Imposed A", "J3", 2000) == approx(1.4)
    assert set(point.loads) == {RovingLoad(member=n, force=2000) for n in range(8)}
    assert len(point.loads) == 8
    assert point.group == spread_load.group
    assert "" != point.alternative != spread_load.alternative != ""
    assert "Imposed A, point load" not in load(floor, area_loads=[entry | {"point_kN": 0}]).names


@pytest.mark.parametrize(
    ("entry", "message"),
    [
        ({"select": {"name": "Joust*"}}, "matches nothing.*J7"),
        ({"kN_m2": None}, "give kN_m2"),
        ({"kN_m2": None, "action": "imposed"}, "a category such as A"),
        ({"span_direction": "y"}, "across its joists"),
        ({"c_pe": -1}, "c_pe .* is for wind"),
        ({"region_m": [[0, 0], [1, 1], [1, 0], [0, 1]]}, "crosses itself"),
        ({"region_m": [[50, 0], [51, 1], [51, 0]]}, "region_m"),
    ],
)
def test_unusable_entries(entry, message):
    with pytest.raises(InputError, match=message):
        spread(Structure().joists(EIGHT), **entry)


def test_the_continuity_of_the_deck_is_said_to_be_left_out():
    (note,) = spread(Structure().joists([0, 1000, 2000])).said("25 % more", NoteKind.ASSUMPTION)
    assert note.global_ids == ("J0", "J1", "J2")
