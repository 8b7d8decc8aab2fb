"""The brief's supports, joints and exclusions, on physical elements and on analysis views."""

import math

import pytest
from pydantic import ValidationError
from pytest import approx

from examples.authoring import FIXED, FORK, ROLLER, Material, Model, Rectangle
from services.brief.schema import Brief
from services.model.errors import InputError
from services.model.loads import GroundedLoad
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
    reactions,
    statuses,
)

STEEL = Material("Steel", young_mpa=11_000)  # as stiff as C24, but it does not creep
JOIST = {"name": "Joist"}
E_I = 11_000 * 100 * 200**3 / 12 / 1e9  # kNm², of C24


def _bare():
    model = house()
    beam(model, "Joist", (0, 0), (4, 0), on=3)
    return model


def _analysed():
    model = Model()
    model.member("Joist", (0, 0, 3.1), (4, 0, 3.1), Rectangle(100, 200), "C24")
    model.support((0, 0, 3.1), FORK)
    model.support((4, 0, 3.1), ROLLER)
    return model


@pytest.mark.parametrize("model", [joist_between_walls, _analysed])
@pytest.mark.parametrize(
    ("entries", "expected"),
    [
        ([{"type": "pinned"}], [2, 2]),
        ([{"type": "fixed", "at": "start"}], [2.5, 1.5]),
        ([{"type": "fixed", "at": "start"}, {"type": "none", "at": "end"}], [4]),
        ([{"type": "roller", "at_m": [2]}], [0.75, 2.5, 0.75]),
        ([{"holds": ["z"], "position_m": [2, 0, 3]}], [0.75, 2.5, 0.75]),
        ([{"type": "spring", "at_m": [2], "springs": {"z_kN_m": 48 * E_I / 4**3}}], [1.375, 1.25, 1.375]),
        ([{"type": "spring", "at": "start", "springs": {"ry_kNm_rad": 3 * E_I / 4}}], [2.25, 1.75]),
    ],
)
def test_supports_outrank_the_file(model, entries, expected):
    result = loaded(model(), {"Joist": 1}, supports=[{"select": JOIST, **entry} for entry in entries])
    assert reactions(result)[:, 2] == approx(expected, rel=1e-3)


def test_a_member_with_no_support_gets_one_at_each_end():
    result = loaded(_bare(), {"Joist": 1}, supports=[{"select": JOIST, "type": "pinned"}])
    assert (result.status, peak(result, "Joist", M_Y)) == ("pass", approx(2))


def test_a_column_is_supported_at_its_foot_only():
    model = house()
    post(model, "Post", (0, 0), top=3)
    push = [{"select": {}, "at": "top", "action": "permanent", "kN": 1, "direction": "x"}]
    result = loaded(model, {}, point_loads=push, supports=[{"select": {}, "type": "fixed"}])
    assert peak(result, "Post", M_Y) == approx(3)


def test_a_roller_slides_level_along_a_skew_rafter():
    model = house()
    model.member("Rafter", (0, 0, 3), (3, 4, 5), Rectangle(100, 200), "C24")
    ends = [{"select": {}, "type": "pinned", "at": "bottom"}, {"select": {}, "type": "roller", "at": "top"}]
    half = math.hypot(5, 2) / 2
    assert reactions(loaded(model, {"Rafter": 1}, supports=ends)).ravel() == approx([0, 0, half] * 2, abs=1e-6)


def _on_plates(*, analysed):
    """Two rafters from wall plates, whose walls are not in the model, to a ridge on supports."""
    model, section = Model(analysis_view=analysed, bodies=not analysed), Rectangle(100, 200)
    lift = 0 if analysed else 0.2
    for x in (-3, 3):
        plate = model.member("Plate", (x, 0, 3), (x, 4, 3), section, "C24", through=[(x, 2, 3)])
        model.member(f"Rafter {x}", (x, 2, 3 + lift), (0, 2, 4 + lift), section, "C24", releases=(None, FORK))
    model.member("Ridge", (0, 0, 4), (0, 4, 4), section, "C24", through=[(0, 2, 4)])
    return model, plate


PLATES = [{"select": {"name": "Plate"}, "type": "continuous"}, {"select": {"name": "Ridge"}, "type": "pinned"}]


@pytest.mark.parametrize("analysed", [False, True])
def test_a_member_on_a_wall_becomes_a_support_that_takes_no_thrust(analysed):
    result = loaded(_on_plates(analysed=analysed)[0], {"Rafter*": 1}, supports=PLATES)
    assert [(each.element.name, each.blocks) for each in result.skipped] == [("Plate", False)] * 2
    assert reactions(result)[:, 0] == approx(0, abs=1e-6)
    assert peak(result, "Ridge", M_Y) == approx(math.sqrt(10) * 4 / 4, rel=1e-3)
    assert result.status == "pass"


@pytest.mark.parametrize("analysed", [False, True])
def test_with_thrust_the_rafters_carry_the_ridge(analysed):
    supports = [PLATES[0] | {"thrust": True}, PLATES[1]]
    result = loaded(_on_plates(analysed=analysed)[0], {"Rafter*": 1}, supports=supports)
    arch, ridge = 2 * 11_000 * 100 * 200 * 0.1 / math.sqrt(10) / 1e3, 48 * E_I / 4**3  # kN/m under the apex
    assert reactions(result)[0, 0] == approx(math.sqrt(10) / 2 * 3 * arch / (arch + ridge), rel=1e-3)


def test_loads_on_a_member_that_lies_on_a_wall_reach_the_ground():
    model, plate = _on_plates(analysed=True)
    case = model.case("G", "permanent")
    case.line_load(plate, (0, 0, -1), (0, 0, -3))
    case.point_load(model.members[-1], 1, (0, 0, -5))
    frame, _ = framed(model, supports=PLATES)
    grounded = [load for load in frame.cases[0].loads if isinstance(load, GroundedLoad)]
    (point,) = (load for load in frame.cases[0].loads if load not in grounded)
    assert sum(load.force[2] for load in grounded) == approx(-8000)
    assert sum(load.force[2] * load.position[1] for load in grounded) == approx(-4000 * 2000 - 4000 * 8000 / 3)
    assert frame.members[point.member].name == "Ridge"


def _portal(*, analysed):
    model, section = Model(analysis_view=analysed, bodies=not analysed), Rectangle(100, 200)
    for x in (0, 4):
        model.member("Post", (x, 0, 0), (x, 0, 4), section, STEEL)
        model.support((x, 0, 0), FIXED)
    model.member("Beam", (0, 0, 4), (4, 0, 4), section, STEEL)
    return model


@pytest.mark.parametrize("analysed", [False, True])
@pytest.mark.parametrize(
    ("joint", "knee"),
    [
        ({"select": {"name": "Beam"}, "type": "pinned"}, 0),
        ({"select": {"name": "Post"}, "type": "pinned", "at": "top"}, 0),
        ({"select": {}, "type": "pinned"}, 0),
        ({"select": {"name": "Beam"}, "type": "rigid"}, 16 / 18),
        ({"select": {"name": "Post"}, "to": {"name": "Beam"}, "type": "rigid"}, 16 / 18),
        # Post (4EI/h) and spring in series against the beam's 2EI/l, on the fixed-end moment ql²/12.
        ({"select": {"name": "Beam"}, "type": "spring", "springs": {"ry_kNm_rad": E_I}}, 16 / 12 / 2),
        ({"select": {"name": "Post"}, "type": "spring", "springs": {"ry_kNm_rad": E_I}}, 16 / 12 / 2),
    ],
)
def test_joints_outrank_the_file(analysed, joint, knee):
    feet = [{"select": {"name": "Post"}, "type": "fixed"}]
    result = loaded(_portal(analysed=analysed), {"Beam": 1}, joints=[joint], supports=feet)
    assert peak(result, "Post", M_Y) == approx(knee, rel=0.005, abs=1e-6)
    assert peak(result, "Post", N) == approx(2)


def test_a_joint_can_be_undone():
    model = joist_between_walls()
    post(model, "Prop", (2, 0), top=3)
    assert peak(loaded(model, {"Joist": 1}, braced=True), "Prop", N) == approx(2.5, rel=0.01)
    parted = loaded(model, {"Joist": 1}, joints=[{"select": JOIST, "to": {"name": "Prop"}, "type": "none"}])
    assert peak(parted, "Joist", M_Y) == approx(2, rel=1e-3)


def test_excluding_a_curve_member_renumbers_the_loads_and_reports_its_own():
    model = Model()
    first, second = (model.member(f"B{y}", (0, y, 0), (4, y, 0), Rectangle(100, 200), "C24") for y in (0, 1))
    case = model.case("G", "permanent")
    case.line_load(first, (0, 0, -7))
    case.line_load(second, (0, 0, -1))
    case.node_load((4, 1, 0), (2, 0, 0))
    frame, said = framed(model, exclude=[{"select": {"name": "B0"}, "reason": "temporary"}])
    line, point = sorted(frame.cases[0].loads, key=lambda load: hasattr(load, "node"))
    assert (frame.members[line.member].name, line.at_start[2]) == ("B1", -1)
    assert (len(frame.nodes), frame.nodes[point.node].position) == (2, (4000, 1000, 0))
    assert [(str(each.reason), each.blocks) for each in frame.skipped] == [("The brief excludes it: temporary", False)]
    assert "Loads of case G" in said


def test_an_excluded_piece_or_wall_supports_nothing():
    model = joist_between_walls()
    post(model, "Prop", (2, 0), top=3)
    result = loaded(model, {"Joist": 1}, exclude=[{"select": {"name": "Prop"}}])
    assert (result.status, peak(result, "Joist", M_Y)) == ("pass", approx(2, rel=1e-3))
    frame, _ = framed(model, exclude=[{"select": {"ifc_class": "IfcWall"}}])
    assert (frame.surfaces, len(named(frame, "Joist").links)) == ((), 1)


def test_a_member_declared_not_load_bearing_is_skipped_unless_included():
    model = joist_between_walls()
    beam(model, "Trim", (-0.1, 0.5), (4.1, 0.5), on=3, properties={"Pset_BeamCommon": {"LoadBearing": False}})
    result = loaded(model, {"Joist": 1})
    assert (result.status, [each.element.name for each in result.skipped]) == ("pass", ["Trim"])
    assert statuses(loaded(model, {"*": 1}, include=[{"select": {"name": "Trim"}}])) == {
        "Joist": "pass",
        "Trim": "pass",
    }


@pytest.mark.parametrize(
    ("brief", "message"),
    [
        ({"supports": [{"select": {"name": "Jiost"}, "type": "pinned"}]}, r"supports\[0\].*'Joist'"),
        ({"exclude": [{"select": {"name": "Nothing"}}]}, r"exclude\[0\]"),
        ({"supports": [{"select": JOIST, "type": "pinned", "at_m": [9]}]}, "4.00 m long"),
        ({"supports": [{"select": JOIST, "type": "pinned", "position_m": [2, 5, 3.1]}]}, "5.00 m from"),
        ({"joints": [{"select": JOIST, "type": "rigid"}]}, "finds no joint"),
    ],
)
def test_an_entry_that_points_at_nothing_is_refused(brief, message):
    with pytest.raises(InputError, match=message):
        framed(joist_between_walls(), **brief)


@pytest.mark.parametrize(
    "entry",
    [
        {},
        {"type": "spring"},
        {"type": "pinned", "holds": ["z"]},
        {"type": "continuous", "at": "end"},
        {"type": "pinned", "at": "end", "at_m": [1]},
    ],
)
def test_a_support_that_contradicts_itself_is_refused(entry):
    with pytest.raises(ValidationError):
        Brief.model_validate({"supports": [{"select": {}, **entry}]})
