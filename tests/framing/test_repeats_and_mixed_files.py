"""Elements that are one member, and files whose analysis view covers only part of the building."""

import pytest
from pytest import approx

from examples.authoring import FORK, ROLLER, Model, Rectangle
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
)


def test_a_duplicate_counts_once_and_both_elements_get_the_verdict():
    model = joist_between_walls()
    beam(model, "Copy", (4.1, 0), (-0.1, 0), on=3)
    frame, said = framed(model)
    (member,) = frame.members
    assert (member.section.pieces, set(member.element_ids)) == (1, {each.element_id for each in model.members})
    assert "count once" in said


def test_unlike_members_in_the_same_space_cannot_pass():
    model = joist_between_walls()
    beam(model, "Older", (-0.1, 0), (4.1, 0), on=3, h=240)
    assert "same space" in reasons(loaded(model, {"Joist": 1}), "Joist")


def test_pieces_that_clasp_a_post_are_one_member():
    model = house()
    for x in (0, 4):
        post(model, "Post", (x, 0), top=3.2, b=120)
    for y in (-0.11, 0.11):
        beam(model, "Beam", (-0.1, y), (4.1, y), on=3)
    member = named(framed(model)[0], "Beam")
    assert (member.section.b, member.section.pieces, len(member.element_ids)) == (100, 2, 2)
    assert member.start == approx((0, 0, 3100))


@pytest.mark.parametrize(("spacing", "pieces"), [(0.1, [2]), (0.3, [1, 1])])
def test_joists_are_one_member_only_if_they_touch(spacing, pieces):
    model = joist_between_walls()
    beam(model, "Joist", (-0.1, spacing), (4.1, spacing), on=3)
    beam(model, "Noggin", (2, spacing - 0.25), (2, spacing - 0.05), on=3)
    assert [each.section.pieces for each in framed(model)[0].members if each.name == "Joist"] == pieces


def _analysed_beam(**options):
    model = Model(bodies=True, **options)
    model.member("Beam", (0, 0, 3), (4, 0, 3), Rectangle(160, 400), "C24", body_ends=((0.1, 0, 2.8), (3.9, 0, 2.8)))
    model.support((0, 0, 3), FORK)
    model.support((4, 0, 3), ROLLER)
    return model


@pytest.mark.parametrize("linked", [True, False])
def test_physical_joists_load_the_analysed_beam_that_they_rest_on(linked):
    model = _analysed_beam(linked=linked)
    model.wall("Wall", (1, 3, 0), (3, 3, 0), height=3, thickness_mm=200, material="Masonry", analysed=False)
    beam(model, "Joist", (2, -0.08), (2, 3.1), on=3, analysed=False)
    result = loaded(model, {"Joist": 1})
    assert statuses(result) == {"Beam": "pass", "Joist": "pass"}
    assert peak(result, "Beam", M_Y) == approx(1.5 * 4 / 4, rel=1e-3)
    assert set(result.members[0].member.element_ids) == {model.members[0].item_id, model.members[0].element_id}


def test_a_slab_in_both_views_weighs_once_even_if_the_file_does_not_link_them():
    model = _analysed_beam(linked=False)
    model.surface("Slab", [(0, 0, 3), (4, 0, 3), (4, 3, 3), (0, 3, 3)], 200, "Concrete")
    assert [surface.physical for surface in framed(model)[0].surfaces] == [False]


def test_a_physical_wall_does_not_support_the_analysis_view():
    model = _analysed_beam()
    plain = framed(model)[0]
    model.wall("Wall", (2, -1, 0), (2, 1, 0), height=2.8, thickness_mm=200, material="Masonry", analysed=False)
    assert framed(model)[0].nodes == plain.nodes


def test_a_post_under_a_support_of_the_analysis_view_passes_only_once_it_gets_the_load():
    model = _analysed_beam()
    post(model, "Post", (4, 0), top=2.8, analysed=False)
    assert "support of its own" in reasons(loaded(model, {"Beam": 1}, braced=True), "Post")
    removed = [{"select": {"name": "Beam"}, "at": "end", "type": "none"}]
    result = loaded(model, {"Beam": 1}, braced=True, supports=removed)
    assert (result.status, peak(result, "Post", N)) == ("pass", approx(2))
