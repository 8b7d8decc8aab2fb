"""Rafters, purlins and trusses. Expected values follow from statics."""

import math

import pytest
from pytest import approx

from examples.authoring import Rectangle
from tests.framing.houses import (
    M_Y,
    M_Z,
    N,
    T,
    beam,
    framed,
    house,
    loaded,
    named,
    peak,
    post,
    rafter,
    reactions,
    reasons,
    statuses,
    wall,
)

TAN, COS, SIN = (function(math.radians(30)) for function in (math.tan, math.cos, math.sin))
SLOPE = 3 / COS  # the length of a rafter, and its load in kN at 1 kN/m
RIDGE_TOP = 3.1 + 3 * TAN


def _roof(*, pairs=(1, 2, 3), ridge="walls", sides=(-1, 1)):
    """Rafters over 3 m in plan, from wall plates to a ridge that spans 4 m."""
    model = house()
    for side in sides:
        wall(model, (3 * side, 0), (3 * side, 4))
        beam(model, "Plate", (3 * side, 0), (3 * side, 4), on=3, h=100)
        for y in pairs:
            rafter(model, f"Rafter {side} {y}", y, eaves=3 * side, ridge=0, seat=3.1)
    if ridge:
        beam(model, "Ridge", (0, -0.1), (0, 4.1), on=RIDGE_TOP - 0.36, b=140, h=360)
    for y in (0, 4):
        if ridge == "walls":
            wall(model, (-1, y), (1, y), top=RIDGE_TOP - 0.36)
        elif ridge == "posts":
            post(model, "Post", (0, y), top=RIDGE_TOP - 0.36)
    return model


@pytest.mark.parametrize("sides", [(-1, 1), (1,)])
@pytest.mark.parametrize(("ridge", "braced"), [("walls", False), ("posts", ["y"])])
def test_rafters_on_a_ridge_push_on_neither_the_walls_nor_the_ridge(sides, ridge, braced):
    result = loaded(_roof(ridge=ridge, sides=sides), {"Rafter*": 1}, braced=braced)
    assert set(statuses(result).values()) == {"pass"}
    assert reactions(result)[:, :2] == approx(0, abs=1e-6)
    assert peak(result, "Rafter 1 2", M_Y) == approx(SLOPE * 3 / 8, rel=1e-3)
    each = len(sides) * SLOPE / 2
    assert peak(result, "Ridge", M_Y) == approx(1.5 * each * 2 - each, rel=1e-3)
    assert [peak(result, "Ridge", force) for force in (T, M_Z)] == approx([0, 0], abs=1e-6)


def test_wind_on_a_rafter_goes_to_the_wall_and_not_into_the_side_of_the_ridge():
    wind = [{"select": {"name": "Rafter 1 2"}, "action": "permanent", "direction": "x", "kN_m": 1}]
    result = loaded(_roof(), {}, line_loads=wind)
    assert reactions(result)[:, 0].min() == approx(-SLOPE, rel=1e-3)
    assert peak(result, "Ridge", M_Z) == approx(0, abs=1e-6)


def test_a_couple_of_rafters_with_no_tie_stands_only_if_the_brief_allows_thrust():
    model = _roof(pairs=[2], ridge=None)
    assert set(statuses(loaded(model, {"Rafter*": 1})).values()) == {"incomplete"}
    for name in ("Rafter*", "Plate", "Wall"):
        result = loaded(model, {"Rafter*": 1}, supports=[{"select": {"name": name}, "thrust": True}], braced=["y"])
        assert reactions(result)[[0, -1], 0] == approx([SLOPE / 2 / TAN, -SLOPE / 2 / TAN], rel=1e-3)
        assert result.status == "pass"


def _truss(model, y, *, king_post=False):
    level = 3.1
    model.member(f"Tie {y}", (-3.1, y, level), (3.1, y, level), Rectangle(100, 200), "C24")
    for side in (-1, 1):
        model.member(f"Strut {y}", (3 * side, y, level), (0, y, level + 3 * TAN), Rectangle(100, 200), "C24")
    if king_post:
        post(model, "King post", (0, y), base=3.4, top=level + 3 * TAN, b=100, h=100)


def _walls():
    model = house()
    for side in (-1, 1):
        wall(model, (3 * side, -1), (3 * side, 5))
    return model


@pytest.mark.parametrize("king_post", [False, True])
def test_the_tie_of_a_truss_takes_its_thrust(king_post):
    model = _walls()
    _truss(model, 0, king_post=king_post)
    result = loaded(model, {"Strut*": 1}, braced=True)
    assert peak(result, "Tie 0", N) == approx(SLOPE / 2 / TAN, rel=1e-3)
    assert reactions(result)[:, 2].max() == approx(SLOPE, rel=1e-3)
    assert reactions(result)[:, 0] == approx(0, abs=1e-6)


def test_a_ridge_on_trusses_leaves_their_struts_joined():
    model = _walls()
    for y in (0, 4):
        _truss(model, y)
    beam(model, "Ridge", (0, -0.05), (0, 4.05), on=3.1 + 3 * TAN + 0.1, b=140, h=280)
    result = loaded(model, {"Ridge": 1}, braced=True)
    assert set(statuses(result).values()) == {"pass"}
    assert peak(result, "Strut 0", N) == approx(2 / 2 / SIN, rel=1e-3)
    assert peak(result, "Ridge", M_Y) == approx(2, rel=1e-3)


def test_ceiling_joists_beside_their_rafters_tie_them():
    model = _roof(pairs=[2], ridge=None)
    beam(model, "Ceiling joist", (-3.1, 2.1), (3.1, 2.1), on=3.1)
    result = loaded(model, {"Rafter*": 1}, braced=True)
    assert peak(result, "Ceiling joist", N) == approx(SLOPE / 2 / TAN, rel=0.02)
    assert reactions(result)[:, 0] == approx(0, abs=1e-6)


def test_a_rafter_on_a_gable_wall_is_still_verified():
    model = _roof(pairs=[0], sides=[1])
    gable = [(0, 0, 0), (3, 0, 0), (3, 0, 3.1), (0, 0, RIDGE_TOP)]
    model.surface("Gable", gable, 200, "Masonry", ifc_class="IfcWall")
    frame, said = framed(model)
    assert len(named(frame, "Rafter 1 0").links) == 2
    assert "not relied on" in said


def test_an_overhang_keeps_its_length():
    model = _roof(pairs=[], sides=[1])
    rafter(model, "Rafter", 2, eaves=3, ridge=0, seat=3.1, overhang=0.9)
    member = named(framed(model)[0], "Rafter")
    assert [link.position for link in member.links] == approx([900 / COS, 3900 / COS], abs=1)


def test_rafters_on_a_rolled_purlin_slide_on_the_wall_instead():
    model = _roof(pairs=[2], ridge=None, sides=[1])
    centre = (0.3 - 0.1 * SIN, 3.1 + 2.7 * TAN - 0.1 * COS)
    ends = [(centre[0], y, centre[1]) for y in (-0.1, 4.1)]
    model.member("Purlin", *ends, Rectangle(160, 200), "C24", z_axis=(SIN, 0, COS))
    for y in (0, 4):
        wall(model, (-1, y), (1, y), top=centre[1])
    result = loaded(model, {"Rafter*": 1})
    assert reactions(result)[:, :2] == approx(0, abs=1e-6)
    assert peak(result, "Purlin", M_Z) == approx(peak(result, "Purlin", M_Y) * TAN, rel=1e-3)
    assert set(statuses(result).values()) == {"pass"}


def test_crossing_straps_are_joined_only_at_their_ends():
    model = house()
    for x in (0, 4):
        post(model, "Post", (x, 0), top=3)
    beam(model, "Beam", (-0.1, 0), (4.1, 0), on=3)
    for low, high in ((0, 4), (4, 0)):
        model.member("Strap", (low, 0.101, 0), (high, 0.101, 3.1), Rectangle(2, 60), "S235", ifc_class="IfcMember")
    frame, _ = framed(model)
    strap = named(frame, "Strap")
    assert [frame.nodes[link.node].position for link in strap.links] == [strap.start, strap.end]
    assert len(frame.nodes) == 4


def test_a_hipped_roof_pushes_on_no_wall():
    model, corners = house(), [(0, 0), (10, 0), (10, 6), (0, 6)]
    for start, end in zip(corners, [*corners[1:], corners[0]], strict=True):
        wall(model, start, end)
    model.member("Ridge", (3, 3, 4.85), (7, 3, 4.85), Rectangle(140, 300), "C24")
    for x, y in corners:
        model.member("Hip", (x, y, 3.1), (7 if x else 3, 3, 4.9), Rectangle(120, 260), "C24")
    for x in (3, 7):
        post(model, "Post", (x, 3), top=4.7, b=140, h=140)
    for x in (1.5, 5, 8.5):
        run = min(x, 10 - x, 3)
        for y, inward in ((0, 1), (6, -1)):
            model.member("Rafter", (x, y, 3.1), (x, y + inward * run, 3.1 + 0.6 * run), Rectangle(80, 160), "C24")
    result = loaded(model, {"Rafter": 1})
    assert set(statuses(result).values()) == {"pass"}
    assert abs(reactions(result)[:, :2]).max() < 0.005 * reactions(result)[:, 2].sum()


def test_a_tie_on_the_side_of_its_rafters_does_not_wring_them():
    model = _roof(pairs=[], ridge=None)
    for side, y in ((-1, 1.9), (1, 2.1)):
        rafter(model, f"Rafter {side}", y, eaves=3 * side, ridge=0, seat=3.1, overhang=0.5)
    rafter(model, "Apart", 3.5, eaves=3, ridge=0, seat=3.1)
    beam(model, "Tie", (-3.1, 2), (3.1, 2), on=3.1)
    frame, said = framed(model)
    assert "lapped" in said and named(frame, "Apart").start[1] == approx(3500)
    assert len({round(named(frame, name).start[1]) for name in ("Rafter -1", "Rafter 1", "Tie")}) == 1


def _couples_on_a_board(thickness):
    model = _roof(ridge=None, pairs=[])
    for side in (-1, 1):
        for y in (1, 2, 3):
            rafter(model, f"Rafter {side} {y}", y, eaves=3 * side, ridge=side * thickness / 2000, seat=3.1)
    beam(model, "Board", (0, 0.8), (0, 3.2), on=RIDGE_TOP - 0.03, b=thickness, h=260)
    return model


@pytest.mark.parametrize("thickness", [30, 80])
def test_a_ridge_board_carries_no_rafter_and_their_thrust_needs_a_word(thickness):
    model = _couples_on_a_board(thickness)
    assert "`thrust: true`" in reasons(loaded(model, {"Rafter*": 1}, braced=["y"]), "Rafter 1 2")
    result = loaded(model, {"Rafter*": 1}, braced=True)
    assert result.status == "pass" and peak(result, "Board", M_Y) == approx(0, abs=0.01)
    assert abs(reactions(result)[:, 0]).max() == approx(SLOPE / 2 / TAN, rel=0.01)
