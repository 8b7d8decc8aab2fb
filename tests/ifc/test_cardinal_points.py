"""Sections that lie off the edge of their curve member."""

import pytest
from pytest import approx

from examples.authoring import FIXED, FORK, HINGE, Model
from services.model.notes import NoteKind
from tests.ifc.models import SECTION, as_file, beam, checked, read


def _by_point(model, cardinal_point):
    file = as_file(model)
    for usage in file.by_type("IfcMaterialProfileSetUsage"):
        usage.CardinalPoint = cardinal_point
    return file


def _post(foot=FIXED, x=0.0, **options):
    """120 × 240 mm, with z along X and so y along -Y. Its nodes lie on the Z axis, with 10 kN on the upper one."""
    model = Model()
    model.member("Post", (x, 0, 0), (x, 0, 2), SECTION, "C24", nodes=((0, 0, 0), (0, 0, 2)), **options)
    model.support((0, 0, 0), foot)
    model.case("Q", "imposed").node_load((0, 0, 2), (0, 0, -10))
    return model


def _placed(file):
    """Where the member starts, and how its cardinal point is noted."""
    building = read(file)
    (member,) = building.analysis_view.members
    return member.start, [note.kind for note in building.notes if "cardinal point" in str(note.text)]


@pytest.mark.parametrize(
    ("cardinal_point", "x", "y"),
    [(1, 120, 60), (2, 120, 0), (3, 120, -60), (4, 0, 60), (6, 0, -60), (7, -120, 60), (8, -120, 0), (9, -120, -60)],
)
def test_a_column_stands_with_its_cardinal_point_on_its_edge(cardinal_point, x, y):
    """IfcCardinalPointReference: left is the profile's +x and top its +y, which are the member's y and z."""
    assert _placed(_by_point(_post(), cardinal_point)) == (approx((x, y, 0)), [NoteKind.ASSUMPTION])


@pytest.mark.parametrize("cardinal_point", [None, 5, 10, 15])
def test_a_central_point_changes_nothing(cardinal_point):
    assert _placed(_by_point(_post(), cardinal_point)) == ((0, 0, 0), [])


def test_a_force_on_the_face_of_a_column_bends_it(tmp_path):
    """σ = 1.5 · 10 kN · 120 mm / (120 · 240² / 6 mm³), all along it."""
    document = checked(_by_point(_post(), 8), tmp_path, "self_weight: false", formats=("json",))
    (bending,) = (check for check in document["members"][0]["checks"] if check["id"] == "timber.bending")
    assert (document["status"], bending["demand"]) == ("pass", approx(1.5625, rel=1e-3))


def test_an_offset_that_the_connections_state_too_counts_once():
    assert _placed(_by_point(_post(x=-0.12), 8))[0] == approx((-120, 0, 0))
    assert _placed(_by_point(_post(x=-0.12), 7))[0] == approx((-120, 60, 0))


@pytest.mark.parametrize(
    ("model", "cardinal_point"),
    [
        (beam(), 8),
        (beam(), 1),
        (_post(), 0),
        (_post(predefined_type="PIN_JOINED_MEMBER"), 8),
        (_post(FORK, releases=(None, HINGE)), 8),
    ],
    ids=["beam by its top", "beam by a corner", "unknown point", "pin-jointed", "hinge at a loose node"],
)
def test_an_offset_that_is_not_applied_is_a_warning(model, cardinal_point):
    assert _placed(_by_point(model, cardinal_point)) == ((0, 0, 0), [NoteKind.WARNING])
