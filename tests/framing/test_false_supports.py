"""What only seems to hold a member must not relieve it. Expected values are those of simple beams."""

from dataclasses import replace

import pytest
from pytest import approx

from examples.authoring import Rectangle
from services.brief.schema import Brief
from services.model.physical import Cut
from services.verification.verify import verify
from tests.framing.houses import (
    M_Y,
    N,
    beam,
    framed,
    house,
    joist_between_walls,
    loaded,
    named,
    peak,
    post,
    reasons,
    statuses,
    wall,
)
from tests.ifc.models import read

FREE_MOMENT = 4**2 / 8  # of `joist_between_walls` under 1 kN/m


def _deck(model, *, on, thickness=20, y=(-0.5, 0.5)):
    level = on + thickness / 2000
    model.surface("Deck", [(0, y[0], level), (4, y[0], level), (4, y[1], level), (0, y[1], level)], thickness, "C24")


def test_a_plate_on_a_thin_deck_does_not_hold_up_the_joist_beneath():
    model = joist_between_walls()
    _deck(model, on=3.2)
    beam(model, "Plate", (2, -0.4), (2, 0.4), on=3.22, h=50)
    assert peak(loaded(model, {"Joist": 1}), "Joist", M_Y) == approx(FREE_MOMENT, rel=1e-3)


def test_a_member_declared_to_lie_on_a_wall_does_not_hold_up_a_span_beneath():
    model = joist_between_walls()
    beam(model, "Plate", (2, -1), (2, 1), on=3.2)
    result = loaded(model, {"Joist": 1}, supports=[{"select": {"name": "Plate"}, "type": "continuous"}])
    assert peak(result, "Joist", M_Y) == approx(FREE_MOMENT, rel=1e-3)
    assert any("pass beneath" in str(note.text) for note in result.warnings)


def test_a_tie_whose_ends_lie_under_declared_wall_plates_rests_on_those_walls():
    model = house()
    beam(model, "Tie", (-0.1, 0), (4.1, 0), on=3)
    for x in (0, 4):
        beam(model, "Plate", (x, -1), (x, 1), on=3.2)
    result = loaded(model, {"Tie": 1}, supports=[{"select": {"name": "Plate"}, "type": "continuous"}])
    assert peak(result, "Tie", M_Y) == approx(FREE_MOMENT, rel=1e-3)


@pytest.mark.parametrize(("bearing", "moment"), [(None, FREE_MOMENT), (True, 2**2 / 8)])
def test_the_head_plate_of_a_partition_is_no_more_a_support_than_the_partition(bearing, moment):
    model = joist_between_walls()
    wall(model, (2, -1), (2, 1), top=2.95, thickness=100, bearing=bearing)
    beam(model, "Plate", (2, -1), (2, 1), on=2.95, h=50)
    assert peak(loaded(model, {"Joist": 1}), "Joist", M_Y) == approx(moment, rel=1e-3)


@pytest.mark.parametrize("heel", [3.1, 3.3], ids=["axes meet", "on top"])
def test_a_shallow_rafter_is_joined_to_its_tie_only_at_the_heel(heel):
    model = house()
    for x in (0, 6):
        wall(model, (x, -1), (x, 1))
    beam(model, "Tie", (-0.1, 0), (6.1, 0), on=3)
    model.member("Rafter", (0, 0, heel), (6, 0, heel + 0.7), Rectangle(100, 200), "C24")
    assert [link.position for link in named(framed(model)[0], "Rafter").links] == approx([0], abs=30)


def test_a_joist_that_runs_into_a_skew_edge_beam_rests_on_it():
    model = house()
    for x in (0, 4):
        wall(model, (x, -1), (x, 1))
    beam(model, "Edge", (-0.1, 0), (4.1, 0.42), on=3)
    beam(model, "Joist", (-0.1, 0.4), (3, 0.4), on=3)
    result = loaded(model, {"Joist": 1})
    assert peak(result, "Joist", M_Y) == approx(3**2 / 8, rel=0.01)
    assert peak(result, "Edge", M_Y) == approx(1.5 * 3 * 1 / 4, rel=0.02)


def test_only_the_first_of_a_row_of_unsupported_members_hangs_from_its_neighbour():
    model = joist_between_walls()
    for number in (1, 2, 3):
        beam(model, f"Slat {number}", (1, number * 0.14), (3, number * 0.14), on=3)
    frame, said = framed(model)
    assert [len(named(frame, f"Slat {number}").links) for number in (1, 2, 3)] == [2, 0, 0]
    assert "hang from" in said


def test_a_reaction_that_is_not_followed_keeps_all_beneath_it_from_passing():
    model = house()
    wall(model, (4, -1), (4, 2))
    for y in (-1, 2):
        wall(model, (-1, y), (1, y), top=2.6)
    beam(model, "Girder", (0, -1.1), (0, 2.1), on=2.6, h=400)
    for y in (0, 0.8):
        beam(model, "Joist", (-0.1, y), (4.1, y), on=3)
    _deck(model, on=3.2, thickness=40, y=(0, 0.8))
    post(model, "Post", (2, 0.4), base=3.24, top=5, b=100, h=100)
    assert "reaction is not followed" in reasons(loaded(model, {"Joist": 1}), "Girder")


def test_a_post_on_a_floor_beside_a_joist_is_held_by_that_joist_and_not_by_the_ground():
    model = joist_between_walls()
    _deck(model, on=3.2, thickness=100)
    post(model, "Post", (2, 0.18), base=3.3, top=5, b=100, h=100)
    frame, _ = framed(model)
    (foot,) = named(frame, "Post").links
    assert not any(frame.nodes[foot.node].support)
    top = [{"select": {"name": "Post"}, "at": "top", "action": "permanent", "kN": 2}]
    result = loaded(model, {}, point_loads=top, braced=True)
    assert (peak(result, "Post", N), peak(result, "Joist", M_Y)) == approx((2, 2 * 4 / 4), rel=1e-3)


@pytest.mark.parametrize(("foot", "is_warned"), [(0, False), (1, True)])
def test_a_post_that_is_taken_to_stand_on_higher_ground_is_pointed_out(foot, is_warned):
    model = house()
    post(model, "Post", (0, 0), top=3)
    post(model, "Post", (4, 0), base=foot, top=3)
    beam(model, "Beam", (-0.1, 0), (4.1, 0), on=3)
    assert ("above the lowest level" in framed(model)[1]) == is_warned


def test_a_stated_support_that_props_another_member_is_pointed_out():
    model = joist_between_walls()
    beam(model, "Cross", (2, -0.05), (2, 3), on=3.2)
    result = loaded(model, {"Cross": 1}, supports=[{"select": {"name": "Cross"}, "type": "pinned"}])
    (warning,) = (note for note in result.warnings if "also hold" in str(note.text))
    assert warning.global_ids == (named(result.frame, "Joist").global_id,)


def test_a_notch_in_the_second_of_two_twins_is_not_forgotten():
    model = joist_between_walls()
    beam(model, "Joist", (-0.1, 0.1), (4.1, 0.1), on=3)
    building = read(model)
    sound, other = building.physical.pieces
    physical = replace(building.physical, pieces=(sound, replace(other, cuts=(Cut(2000, 2200, share=0.5),))))
    brief = Brief.model_validate({"loads_complete": True, "surfaces": [{"weight_kN_m2": 0}]})
    assert statuses(verify(replace(building, physical=physical), brief)) == {"Joist": "incomplete"}


def test_a_carrier_that_is_a_mechanism_between_two_supports_blocks_the_joists_that_it_relieves():
    model = house()
    for x in (0, 4):
        wall(model, (x, -1), (x, 3))
    for name, y in (("Beside", 0), ("Next", 1), ("Far", 1.5)):
        beam(model, name, (-0.1, y), (4.1, y), on=3)
    beam(model, "Half", (-0.1, 0.5), (2, 0.5), on=3)
    beam(model, "Other half", (2, 0.5), (4.1, 0.5), on=3)
    hinge = [{"select": {"name": "Half"}, "to": {"name": "Other half"}, "type": "pinned"}]
    result = loaded(model, {}, joints=hinge, area_loads=[{"action": "permanent", "kN_m2": 1}])
    assert [name for name, status in statuses(result).items() if status == "pass"] == ["Far"]
    assert "nothing holds up" in reasons(result, "Beside")
    assert "nothing holds up" not in reasons(result, "Half")
