"""Where the model lacks a support, the reason says so, and nothing is made up that gives absurd forces."""

import pytest
from pytest import approx

from tests.framing.houses import (
    CONCRETE,
    M_Y,
    beam,
    framed,
    house,
    joist_between_walls,
    loaded,
    peak,
    post,
    rafter,
    reactions,
    reasons,
    statuses,
    wall,
)

TOO_FEW = "The model shows too few supports"
CAST = {"b": 300, "h": 300, "material": CONCRETE}


def _floor_without_its_outer_wall():
    """Joists hang between a beam and a rim that has nothing under it."""
    model = joist_between_walls()
    beam(model, "Rim", (0.5, 3), (3.5, 3), on=3)
    for x in (1, 2, 3):
        beam(model, "Cross", (x, 0.05), (x, 2.95), on=3)
    return model


def test_a_floor_without_its_outer_wall_is_incomplete_until_the_brief_gives_that_wall():
    model = _floor_without_its_outer_wall()
    result = loaded(model, {"Cross": 1})
    assert set(statuses(result).values()) == {"incomplete"}
    assert [reasons(result, name).startswith(TOO_FEW) for name in ("Rim", "Cross", "Joist")] == [True, True, False]
    cured = loaded(model, {"Cross": 1}, supports=[{"select": {"name": "Rim"}, "type": "continuous"}])
    assert (cured.status, peak(cured, "Cross", M_Y)) == ("pass", approx(3**2 / 8, rel=1e-3))


def test_a_rim_with_one_support_does_not_stand_by_twisting_its_joists():
    model = joist_between_walls()
    beam(model, "Rim", (0, 3), (3.5, 3), on=3)
    wall(model, (0.1, 2.5), (0.1, 3.5))
    for x in (1, 2, 3):
        beam(model, "Cross", (x, 0.05), (x, 2.95), on=3)
    result = loaded(model, {"Cross": 1})
    assert set(statuses(result).values()) == {"incomplete"}
    assert reasons(result, "Rim").startswith(TOO_FEW)


@pytest.mark.parametrize(("second_wall", "is_told"), [(0.6, True), (2.5, False)])
def test_a_beam_that_carries_joists_far_beyond_its_supports_is_told_so(second_wall, is_told):
    model = house()
    for x in (0, second_wall):
        wall(model, (x, -1), (x, 1))
    wall(model, (3, 3), (5, 3), top=3.2)
    beam(model, "Beam", (-0.1, 0), (4.1, 0), on=3)
    beam(model, "Cross", (4, -0.05), (4, 3.1), on=3.2)
    assert (TOO_FEW in framed(model)[1]) == is_told


def test_a_joist_with_a_loose_end_is_not_clamped_to_the_side_of_its_beam():
    model = joist_between_walls()
    beam(model, "Cross", (2, 0.05), (2, 4), on=3)
    result = loaded(model, {"Cross": 2})
    assert set(statuses(result).values()) == {"incomplete"}
    assert reasons(result, "Cross").startswith(TOO_FEW)


def test_pieces_that_dangle_from_a_joist_do_not_sink_it():
    model = joist_between_walls()
    beam(model, "Offcut", (2, 0.05), (2, 0.6), on=3)
    beam(model, "Splinter", (2.05, 0.4), (2.4, 0.4), on=3)
    result = loaded(model, {"Joist": 1}, self_weight=True)
    assert statuses(result) == {"Joist": "pass", "Offcut": "incomplete", "Splinter": "incomplete"}
    assert "one pin" in reasons(result, "Offcut") and TOO_FEW not in reasons(result, "Offcut")


def test_a_jack_rafter_without_its_valley_rafter_is_told_so():
    model = house()
    wall(model, (3, -1), (3, 1))
    rafter(model, "Jack", 0, eaves=3, ridge=2, seat=3, overhang=0.5)
    assert reasons(loaded(model, {"Jack": 1}), "Jack").startswith(TOO_FEW)


def test_beams_that_each_rest_on_the_next_stand():
    model = house()
    for cos, sin in ((1, 0), (0, 1), (-1, 0), (0, -1)):
        points = [(x * cos - y * sin, x * sin + y * cos) for x, y in ((-2.6, 0.5), (0.45, 0.5), (-2.5, 0), (-2.5, 1))]
        beam(model, "Beam", *points[:2], on=3)
        wall(model, *points[2:])
    result = loaded(model, {"Beam": 0.5})
    assert result.status == "pass"
    assert TOO_FEW not in framed(model)[1]


def test_a_row_of_beams_that_each_rest_on_the_next_lacks_a_support_under_the_last():
    model = house()
    for cos, sin in ((1, 0), (0, 1), (-1, 0)):
        points = [(x * cos - y * sin, x * sin + y * cos) for x, y in ((-2.6, 0.5), (0.45, 0.5), (-2.5, 0), (-2.5, 1))]
        beam(model, "Beam", *points[:2], on=3)
        wall(model, *points[2:])
    assert TOO_FEW in framed(model)[1]


def test_a_fixed_support_clamps_its_cantilever_and_not_the_joist_that_is_pinned_there():
    model = house()
    wall(model, (-0.5, 3), (0.5, 3))
    beam(model, "Joist", (0, -0.05), (0, 3.1), on=3)
    beam(model, "Cantilever", (0.05, 0), (1.5, 0), on=3)
    fixed = [{"select": {"name": "Cantilever"}, "at": "start", "type": "fixed"}]
    result = loaded(model, {"Cantilever": 1, "Joist": 1}, supports=fixed)
    assert (result.status, peak(result, "Cantilever", M_Y)) == ("pass", approx(1.5**2 / 2, rel=0.01))
    assert reactions(result)[1, 2] == approx(3 / 2, rel=0.01)


def test_a_sole_plate_under_a_structure_with_stated_supports_is_asked_about():
    model = house()
    beam(model, "Sole", (0, 0), (1.3, 0), on=0, h=50)
    beam(model, "Top", (0, 0), (4, 0), on=2.5)
    for x in (0.05, 1.25):
        post(model, "Stud", (x, 0), base=0.05, top=2.5, b=100, h=50)
    assert "like sole plates" not in framed(model)[1]
    assert "like sole plates" in framed(model, supports=[{"select": {"name": "Top"}, "at": "end", "type": "pinned"}])[1]


def test_a_cast_beam_that_only_a_slab_or_torsion_holds_is_told_so():
    model = house()
    for x, y in ((0, 0), (3, 3)):
        post(model, "Column", (x, y), top=3.3, **CAST)
    beam(model, "Cantilever", (0.15, 0), (1.15, 0), on=3, **CAST)
    beam(model, "Cantilever", (3, 1.85), (3, 2.85), on=3, **CAST)
    assert "torsion" not in framed(model)[1]
    beam(model, "Step", (1, 0.15), (1, 2.15), on=3, **CAST)
    beam(model, "Step", (1.15, 2), (2.85, 2), on=3, **CAST)
    result = loaded(model, {"Step": 1})
    assert [("shell analysis" in reasons(result, name)) for name in ("Step", "Cantilever")] == [True, False]


@pytest.mark.parametrize("ends", [((1, 5, 2), (3, 5, 2)), ((1, 5, 2), (1, 5, 4))])
def test_a_member_that_touches_nothing_is_unsupported_and_sinks_nothing_else(ends):
    model = joist_between_walls()
    model.member("Stray", *ends, model.members[0].section, "C24")
    result = loaded(model, {"Joist": 1}, self_weight=True)
    assert statuses(result) == {"Joist": "pass", "Stray": "incomplete"}
    assert "unsupported" in reasons(result, "Stray").lower()
