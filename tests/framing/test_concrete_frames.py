"""Cast concrete: rigid joints at the crossing of the axes, and fixed feet."""

import math

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from pytest import approx

from examples.authoring import Rectangle
from services.model.frame import RIGID
from tests.framing.houses import CONCRETE, M_Y, N, beam, framed, house, loaded, named, peak, post, wall
from tests.support.frames import member_named

COLUMN = {"b": 300, "h": 300, "material": CONCRETE}
BEAM = {"b": 300, "h": 600, "material": CONCRETE}


def _portal(*, column_top=3.3, beam_ends=(0.15, 5.85), material=CONCRETE):
    model = house()
    for x in (0, 6):
        post(model, f"Column {x}", (x, 0), top=column_top, **COLUMN | {"material": material})
    beam(model, "Beam", (beam_ends[0], 0), (beam_ends[1], 0), on=2.7, **BEAM | {"material": material})
    return model


@pytest.mark.parametrize(
    "drawn",
    [{}, {"column_top": 2.7, "beam_ends": (-0.15, 6.15)}, {"beam_ends": (0, 6)}, {"beam_ends": (0.175, 5.825)}],
    ids=["beam between columns", "beam on columns", "overlapping", "cut back"],
)
def test_a_portal_is_the_same_however_its_joints_are_drawn(drawn):
    result = loaded(_portal(**drawn), {"Beam": 10})
    ratio = (600**3 / 6) / (300**3 / 3)  # the beam's stiffness over the column's
    knee = 10 * 6**2 / (6 * (ratio + 2))  # a fixed portal without axial strain
    assert peak(result, "Column 0", M_Y) == approx(knee, rel=0.005)
    assert [each.member.length for each in result.members] == approx([6000, 3000, 3000])


def test_precast_concrete_is_pinned():
    frame, _ = framed(_portal(material="Precast concrete C40/50"))
    assert all(link.stiffness[4] == 0 for link in named(frame, "Beam").links)


def test_the_briefs_grade_makes_an_unnamed_material_concrete():
    frame, _ = framed(_portal(material="Solid"), materials={"solid": "C25/30"})
    assert {link.stiffness for member in frame.members for link in member.links} == {RIGID}


def test_infill_under_a_beam_between_columns_is_not_relied_on():
    model = _portal()
    wall(model, (0.15, 0), (5.85, 0), top=2.7, bearing=True)
    wall(model, (3, -2), (3, 2), top=2.7)
    frame, said = framed(model)
    assert len(named(frame, "Beam").links) == 2
    assert "not relied on" in said


def test_beams_of_two_depths_meet_their_column_in_one_node():
    model = _portal()
    beam(model, "Shallow", (6.15, 0), (9, 0), on=2.9, **BEAM | {"h": 400})
    frame, _ = framed(model)
    assert named(frame, "Shallow").links[0].node == named(frame, "Beam").links[-1].node
    assert len(named(frame, "Column 6").links) == 2


@pytest.mark.parametrize("cut_by_slab", [False, True])
def test_stacked_columns_meet_at_the_axis_of_the_beam(cut_by_slab):
    model = _portal(column_top=3.1 if cut_by_slab else 3.3)
    model.surface("Slab", [(-1, -1, 3.2), (7, -1, 3.2), (7, 1, 3.2), (-1, 1, 3.2)], 200, CONCRETE)
    post(model, "Upper", (0, 0), base=3.3, top=6, **COLUMN)
    frame, _ = framed(model)
    lower, upper = named(frame, "Column 0"), named(frame, "Upper")
    assert (lower.end[2], upper.start[2]) == approx((3000, 3000))
    assert [link.node for link in upper.links] == [lower.links[-1].node]
    assert not any(frame.nodes[upper.links[0].node].support)


@pytest.mark.parametrize(("stub", "count"), [({}, 3), ({"b": 150}, 3), ({"b": 400}, 4), ({"name": "Other"}, 4)])
def test_the_stub_that_an_exporter_splits_off_a_column_is_part_of_it(stub, count):
    model = _portal(column_top=2.7)
    post(model, **{"name": "Column 0", "at": (0, 0), "base": 2.7, "top": 3.1} | COLUMN | stub)
    frame, _ = framed(model)
    assert len(frame.members) == count
    assert sum(len(member.element_ids) for member in frame.members) == 4
    assert named(frame, "Column 0").length == approx(3000)


def test_a_short_neck_away_from_any_beam_keeps_its_own_section():
    model = house()
    post(model, "Column", (0, 0), top=0.3, **COLUMN | {"b": 150})
    post(model, "Column", (0, 0), base=0.3, top=3, **COLUMN)
    assert len(framed(model)[0].members) == 2


def test_columns_pass_their_load_through_a_flat_slab():
    model = house()
    post(model, "Lower", (0, 0), top=3, **COLUMN)
    model.surface("Slab", [(-1, -1, 3.125), (1, -1, 3.125), (1, 1, 3.125), (-1, 1, 3.125)], 250, CONCRETE)
    post(model, "Upper", (0, 0), base=3.25, top=6, **COLUMN)
    top = [{"select": {"name": "Upper"}, "at": "top", "action": "permanent", "kN": 100}]
    assert peak(loaded(model, {}, point_loads=top), "Lower", N) == approx(100)


def test_a_column_on_a_transfer_beam_has_no_support_of_its_own():
    model = _portal()
    post(model, "Upper", (3, 0), base=3.3, top=6, **COLUMN)
    frame, _ = framed(model)
    assert sum(any(node.support) for node in frame.nodes) == 2
    assert named(frame, "Upper").links[0].node == named(frame, "Beam").links[1].node


def test_columns_with_ground_beams_stand_on_their_footings():
    model = _portal()
    beam(model, "Ground beam", (0.15, 0), (5.85, 0), on=0, **BEAM)
    for x in (0, 6):
        pad = [(x + dx, dy, -0.25) for dx, dy in ((-0.4, -0.4), (0.4, -0.4), (0.4, 0.4), (-0.4, 0.4))]
        model.surface("Pad", pad, 500, CONCRETE, ifc_class="IfcFooting")
    frame, _ = framed(model)
    assert [node.support for node in frame.nodes if any(node.support)] == [RIGID, RIGID]
    assert named(frame, "Ground beam").length == approx(6000)


@settings(max_examples=8)
@given(turn=st.floats(0, 2 * math.pi), shift=st.sampled_from([0, 100_000, 5_000_000]), reverse=st.booleans())
def test_forces_do_not_depend_on_where_the_model_lies_or_which_way_its_members_run(turn, shift, reverse):
    def placed(x, y, z):
        return shift + x * math.cos(turn) - y * math.sin(turn), shift + x * math.sin(turn) + y * math.cos(turn), z

    model, along = house(), (math.cos(turn), math.sin(turn), 0)
    members = [("Beam", (0.15, 0, 3), (5.85, 0, 3), 600, None)]
    members += [(f"Column {x}", (x, 0, 0), (x, 0, 3.3), 400, along) for x in (0, 6)]
    for name, start, end, depth, z_axis in members:
        ends = [placed(*start), placed(*end)][:: -1 if reverse else 1]
        model.member(name, *ends, Rectangle(300, depth), CONCRETE, z_axis=z_axis)
    ratio = (600**3 / 6) / (400**3 / 3)
    assert peak(loaded(model, {"Beam": 10}), "Column 0", M_Y) == approx(10 * 6**2 / (6 * (ratio + 2)), rel=0.01)


def _shallow_between_deep():
    model = house()
    for x in (0, 6):
        beam(model, "Deep", (x, -0.15), (x, 4.15), on=2.7, **BEAM)
        for y in (0, 4):
            post(model, "Column", (x, y), top=2.7, **COLUMN)
    beam(model, "Shallow", (0.15, 2), (5.85, 2), on=3.0, **BEAM | {"h": 300})
    model.surface("Slab", [(0, 0, 3.2), (6, 0, 3.2), (6, 4, 3.2), (0, 4, 3.2)], 200, CONCRETE)
    return model


def test_torsion_that_is_not_verified_does_not_clamp_a_secondary_beam():
    members = [{"select": {"name": "Deep"}, "compatibility_torsion": True}]
    result = loaded(_shallow_between_deep(), {"Shallow": 10}, members=members)
    assert peak(result, "Shallow", M_Y) == approx(10 * 6**2 / 8, rel=0.07)


def test_a_shallow_beam_between_deep_ones_does_not_arch_against_the_slab():
    result = loaded(_shallow_between_deep(), {"Shallow": 10})
    moments = member_named(result, "Shallow").envelope.least[:, M_Y] / 1e6
    assert peak(result, "Shallow", N) == approx(0, abs=1e-3)
    assert moments.max() - moments.min() == approx(10 * 6**2 / 8, rel=1e-3)


@pytest.mark.parametrize(("level", "is_cut"), [(3.4, True), (3.2, False)])
def test_a_beam_that_ends_under_a_slab_is_pointed_out(level, is_cut):
    model = _portal()
    model.surface("Slab", [(0, -1, level), (6, -1, level), (6, 1, level), (0, 1, level)], 200, CONCRETE)
    assert ("underside of a concrete slab" in framed(model)[1]) == is_cut


@pytest.mark.parametrize("has_walls", [True, False])
def test_a_slab_bears_on_walls_through_their_ring_beams(has_walls):
    model = house()
    for x in (0, 8):
        beam(model, "Ring", (x, 0), (x, 6), on=2.7, **BEAM | {"h": 300})
        if has_walls:
            wall(model, (x, 0), (x, 6), top=2.7)
    for y in (0, 6):
        post(model, "Column", (4, y), top=2.4, **COLUMN)
    beam(model, "Beam", (4, 0), (4, 6), on=2.4, **BEAM)
    model.surface("Slab", [(0, 0, 3.1), (8, 0, 3.1), (8, 6, 3.1), (0, 6, 3.1)], 200, CONCRETE)
    result = loaded(
        model,
        {},
        area_loads=[{"select": {"name": "Slab"}, "action": "permanent", "kN_m2": 5}],
        supports=[] if has_walls else [{"select": {"name": "Ring"}, "type": "continuous"}],
    )
    assert peak(result, "Column", N) == approx(5 * 4 * 6 / 2, rel=0.01)
