"""Joists, beams and posts. Expected values are those of simple and continuous beams."""

import pytest
from pytest import approx

from tests.framing.houses import (
    CONCRETE,
    M_Y,
    M_Z,
    N,
    T,
    beam,
    framed,
    house,
    joist_between_walls,
    loaded,
    named,
    peak,
    post,
    reactions,
    reasons,
    statuses,
    wall,
)


def test_a_joist_spans_between_the_middles_of_its_walls():
    result = loaded(joist_between_walls(), {"Joist": 1})
    assert statuses(result) == {"Joist": "pass"}
    assert peak(result, "Joist", M_Y) == approx(4**2 / 8, rel=1e-3)
    assert reactions(result)[:, 2] == approx([2, 2], rel=1e-3)


def test_joists_that_share_a_wall_are_separate_structures():
    model = joist_between_walls()
    beam(model, "Other", (-0.1, 0.5), (4.1, 0.5), on=3)
    assert len(loaded(model, {"*": 1}).structures) == 2


def test_a_joist_that_stops_at_the_faces_of_its_walls_spans_into_them():
    model = house()
    for x in (0, 4):
        wall(model, (x, -1), (x, 1), thickness=400)
    beam(model, "Joist", (0.21, 0), (3.79, 0), on=2.5)
    assert framed(model)[0].members[0].length == approx(3600 + 200, abs=1)  # EN 1992-1-1 5.3.2.2: h/2 at each end


def _floor(*, hung, gap=0.0):
    """Three joists on two beams 3 m apart, which span 4 m between walls."""
    model = house()
    for x in (0, 4):
        wall(model, (x, -1), (x, 4))
    for name, y in (("Beam 1", 0), ("Beam 2", 3)):
        beam(model, name, (-0.1, y), (4.1, y), on=3, b=160, h=400)
    for x in (1, 2, 3):
        past = -0.08 - gap if hung else 0.08
        beam(model, f"Joist {x}", (x, -past), (x, 3 + past), on=3.2 if hung else 3.4 + gap)
    return model


@pytest.mark.parametrize("hung", [True, False])
@pytest.mark.parametrize("gap", [0, 0.03])
def test_joists_on_top_of_beams_or_hung_on_their_sides_twist_nothing(hung, gap):
    result = loaded(_floor(hung=hung, gap=gap), {"Joist*": 1})
    assert set(statuses(result).values()) == {"pass"}
    assert peak(result, "Joist 1", M_Y) == approx(3**2 / 8, rel=1e-3)
    assert peak(result, "Beam 1", M_Y) == approx(2.25 * 2 - 1.5, rel=1e-3)
    for name in ("Joist 1", "Beam 1"):
        assert [peak(result, name, force) for force in (N, T, M_Z)] == approx([0, 0, 0], abs=1e-6)


def test_the_brief_widens_what_counts_as_touching():
    model = _floor(hung=True, gap=0.12)
    assert not named(framed(model)[0], "Joist 1").links
    assert named(framed(model, framing={"gap_mm": 150})[0], "Joist 1").length == approx(3000)


def test_a_joist_stays_continuous_over_a_wall():
    model = house()
    for x in (0, 4, 8):
        wall(model, (x, -1), (x, 1))
    beam(model, "Joist", (-0.1, 0), (8.1, 0), on=3)
    assert reactions(loaded(model, {"Joist": 1}))[:, 2] == approx([1.5, 5, 1.5], rel=1e-3)


@pytest.mark.parametrize(
    ("partition", "brief", "count"),
    [
        ({"thickness": 100}, {}, 2),
        ({"bearing": False}, {}, 2),
        ({"thickness": 100, "bearing": True}, {}, 3),
        ({"bearing": False}, {"surfaces": [{"select": {"name": "Middle"}, "load_bearing": True}]}, 3),
        ({}, {"surfaces": [{"select": {"name": "Middle"}, "load_bearing": False}]}, 2),
    ],
)
def test_a_partition_is_no_support_unless_declared_one(partition, brief, count):
    model = joist_between_walls()
    wall(model, (2, -1), (2, 1), name="Middle", **partition)
    assert len(framed(model, **brief)[0].nodes) == count


def test_walls_that_are_all_called_not_load_bearing_still_carry_their_joists():
    model = house()
    for x in (0, 2, 4):
        wall(model, (x, -1), (x, 1), bearing=False)
    beam(model, "Joist", (-0.1, 0), (4.1, 0), on=3)
    frame, said = framed(model)
    assert [link.position for link in frame.members[0].links] == approx([0, 4000], abs=1)
    assert "calls all its walls not load-bearing" in said


@pytest.mark.parametrize(("material", "middle"), [("C24", 4), (CONCRETE, 5)])
def test_pieces_that_meet_over_a_wall_are_simple_in_timber_and_continuous_in_concrete(material, middle):
    model = house()
    for x in (0, 4, 8):
        wall(model, (x, -1), (x, 1))
    beam(model, "A", (-0.1, 0), (4, 0), on=3, material=material)
    beam(model, "B", (8.1, 0), (4, 0), on=3, material=material)
    assert reactions(loaded(model, {"*": 1}))[:, 2] == approx([4 - middle / 2, middle, 4 - middle / 2], rel=1e-3)


def test_pieces_that_meet_within_a_span_are_one_beam():
    model = house()
    for x in (0, 4):
        wall(model, (x, -1), (x, 1))
    beam(model, "A", (-0.1, 0), (2.49, 0), on=3)
    beam(model, "B", (2.51, 0), (4.1, 0), on=3)
    result = loaded(model, {"*": 1})
    assert peak(result, "A", M_Y) == approx(2, rel=1e-3)
    assert any("Splices" in str(note.text) for note in result.not_verified)


def _beam_on_posts():
    model = house()
    for x in (0, 4):
        post(model, f"Post {x}", (x, 0), top=3)
    beam(model, "Beam", (-0.1, 0), (4.1, 0), on=3, b=200, h=300)
    return model


def test_a_beam_on_pinned_posts_passes_once_it_is_braced():
    result = loaded(_beam_on_posts(), {"Beam": 2}, braced=True)
    assert set(statuses(result).values()) == {"pass"}
    assert peak(result, "Beam", M_Y) == approx(4, rel=1e-3)
    assert [peak(result, "Post 0", force) for force in (N, M_Y, M_Z)] == approx([4, 0, 0], abs=1e-3)
    assert "braced" in reasons(loaded(_beam_on_posts(), {"Beam": 2}), "Beam")


def test_a_wall_plate_is_a_support_and_its_joists_rest_on_the_wall():
    model = house()
    for x in (0, 4):
        wall(model, (x, -1), (x, 1))
        beam(model, "Plate", (x, -1), (x, 1), on=3, b=120, h=80)
    beam(model, "Joist", (-0.1, 0), (4.1, 0), on=3.08)
    result = loaded(model, {"Joist": 1})
    assert result.status == "pass"
    assert [(each.element.name, each.blocks) for each in result.skipped] == [("Plate", False)] * 2
    assert peak(result, "Joist", M_Y) == approx(2, rel=1e-3)


def test_joists_hang_from_a_ledger_on_the_face_of_a_wall():
    model = house()
    for x, side in ((0, 1), (4, -1)):
        wall(model, (x, -1), (x, 1), top=5)
        beam(model, "Ledger", (x + side * 0.125, -1), (x + side * 0.125, 1), on=3, b=50)
    beam(model, "Joist", (0.15, 0), (3.85, 0), on=3)
    assert peak(loaded(model, {"Joist": 1}), "Joist", M_Y) == approx(3.75**2 / 8, rel=1e-3)


def test_a_beam_in_the_line_of_its_walls_spans_the_gap():
    model = house()
    wall(model, (-2, 0), (0.1, 0))
    wall(model, (2.9, 0), (5, 0))
    beam(model, "Lintel", (-0.1, 0), (3.1, 0), on=2.2)
    assert peak(loaded(model, {"Lintel": 1}), "Lintel", M_Y) == approx(3**2 / 8, rel=0.01)


def test_a_wall_on_a_beam_hands_a_joists_reaction_down_to_it():
    model = house()
    for y in (-2, 2):
        wall(model, (-1, y), (1, y))
    beam(model, "Beam", (0, -2.1), (0, 2.1), on=3, b=200, h=400)
    wall(model, (0, -1.5), (0, 1.5), base=3.4, top=6)
    wall(model, (4, -1), (4, 1), top=6)
    beam(model, "Joist", (-0.1, 0), (4.1, 0), on=6)
    result = loaded(model, {"Joist": 1})
    assert peak(result, "Beam", M_Y) == approx(2 * 4 / 4, rel=1e-3)
    assert peak(result, "Joist", M_Y) == approx(2, rel=1e-3)
    assert set(statuses(result).values()) == {"pass"}


def test_a_post_on_a_floor_between_its_joists_keeps_them_from_passing():
    model = joist_between_walls()
    beam(model, "Other", (-0.1, 0.8), (4.1, 0.8), on=3)
    model.surface("Deck", [(0, 0, 3.22), (4, 0, 3.22), (4, 0.8, 3.22), (0, 0.8, 3.22)], 40, "Boards")
    post(model, "Post", (2, 0.4), base=3.24, top=5, b=100, h=100)
    assert "reaction is not followed" in reasons(loaded(model, {"Joist": 1}), "Joist")


def test_a_post_on_a_floor_above_a_joist_loads_it():
    model = joist_between_walls()
    model.surface("Deck", [(0, -0.3, 3.25), (4, -0.3, 3.25), (4, 0.3, 3.25), (0, 0.3, 3.25)], 100, "Boards")
    post(model, "Post", (2, 0), base=3.3, top=5, b=100, h=100)
    top = [{"select": {"name": "Post"}, "at": "top", "action": "permanent", "kN": 2}]
    assert peak(loaded(model, {}, point_loads=top, braced=True), "Joist", M_Y) == approx(2, rel=1e-3)


def test_a_beam_along_the_top_of_another_shares_its_load_without_composite_action():
    model = joist_between_walls()
    beam(model, "Upper", (-0.1, 0), (4.1, 0), on=3.2)
    beam(model, "Cross", (2, -0.05), (2, 3.1), on=3.4)
    wall(model, (1, 3), (3, 3), top=3.4)
    result = loaded(model, {"Cross": 1})
    assert [peak(result, name, M_Y) for name in ("Joist", "Upper")] == approx([0.75, 0.75], rel=0.01)
    assert peak(result, "Joist", N) == approx(0, abs=1e-6)


def test_a_stud_wall_stands_on_its_sole_plate():
    model = house()
    beam(model, "Sole", (0, 0), (1.3, 0), on=0, b=100, h=50)
    beam(model, "Top", (0, 0), (1.3, 0), on=2.5, b=100, h=50)
    for x in (0.05, 0.65, 1.25):
        post(model, "Stud", (x, 0), base=0.05, top=2.5, b=100, h=50, ifc_class="IfcMember")
    result = loaded(model, {"Top": 1}, braced=True)
    assert [each.element.name for each in result.skipped] == ["Sole"]
    assert reactions(result)[:, 2].sum() == approx(1.2, rel=1e-3)
    assert result.status == "pass"


def test_a_post_that_stops_short_of_the_beam_beneath_is_not_propped_in_mid_air():
    model = joist_between_walls()
    post(model, "Post", (2, 0), base=3.4, top=6)
    beam(model, "Upper", (1.9, 0), (5, 0), on=6)
    frame, _ = framed(model)
    assert not any(frame.nodes[link.node].support[2] for link in named(frame, "Post").links)


def test_a_stud_is_pinned_to_the_lower_of_two_top_plates():
    model = house()
    for name, level in (("Upper", 2.538), ("Lower", 2.5)):
        beam(model, name, (0, 0), (1.3, 0), on=level, b=100, h=38)
    for x in (0.05, 1.25):
        post(model, "Stud", (x, 0), top=2.5, b=100, h=50)
    assert [link.position for link in named(framed(model)[0], "Stud").links] == approx([0, 2519])


def test_a_joist_beside_one_on_a_wall_takes_a_whole_spacing():
    model = house()
    for x in (0, 4):
        wall(model, (x, -0.1), (x, 1.1))
    for y in (0, 1):
        wall(model, (0.1, y), (3.9, y))
    for y in (0, 0.4, 1):
        beam(model, "Joist", (-0.1, y), (4.1, y), on=3)
    result = loaded(model, {}, area_loads=[{"select": {"name": "Joist"}, "action": "permanent", "kN_m2": 2}])
    assert len(result.skipped) == 2
    assert peak(result, "Joist", M_Y) == approx(2 * 0.5 * 4**2 / 8, rel=1e-3)


def test_a_beam_on_the_side_of_its_posts_does_not_hang_from_a_joist():
    model = house()
    for y in (0, 3):
        post(model, "Post", (0, y), top=3)
    wall(model, (4, -1), (4, 4))
    beam(model, "Beam", (0.15, -0.1), (0.15, 3.1), on=2.6, h=400)
    for y in (0, 1.5, 3):
        beam(model, f"Joist {y}", (-0.1, y), (4.1, y), on=3)
    result = loaded(model, {"Beam": 10}, braced=True)
    assert peak(result, "Post", N) == approx(15, rel=0.02)
    assert peak(result, "Joist 0", M_Y) == approx(0, abs=1e-3)


def test_a_slab_that_no_variable_load_reaches_is_pointed_out():
    model = joist_between_walls()
    for name, (start, end) in {"Room": (0, 2), "Hall": (2, 4)}.items():
        model.surface(
            name, [(x, y, 3.21) for x, y in ((start, -0.3), (end, -0.3), (end, 0.3), (start, 0.3))], 20, "C24"
        )

    def warned(name):
        result = loaded(model, {}, area_loads=[{"select": {"name": name}, "action": "imposed", "category": "A"}])
        return [len(note.global_ids) for note in result.warnings if "No variable area load" in str(note.text)]

    assert (warned("Room"), warned("*")) == ([1], [])


@pytest.mark.parametrize(("overhang", "is_warned"), [(0, True), (0.4, False)])
def test_a_slab_that_reaches_past_its_loaded_joists_is_pointed_out(overhang, is_warned):
    model = joist_between_walls()
    beam(model, "Joist", (-0.1, 0.5), (4.1, 0.5), on=3)
    model.surface("Boards", [(0, -0.4, 3.21), (4, -0.4, 3.21), (4, 0.9, 3.21), (0, 0.9, 3.21)], 20, "C24")
    load = {"select": {"name": "Joist"}, "action": "imposed", "category": "A", "overhang_m": overhang}
    assert any("reach past" in str(note.text) for note in loaded(model, {}, area_loads=[load]).warnings) == is_warned
