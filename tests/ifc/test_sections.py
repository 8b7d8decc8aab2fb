"""Where a curve member gets its section, and how that section lies."""

import pytest
from pytest import approx

from examples.authoring import Model
from services.model.notes import NoteKind
from tests.ifc.models import CURVE, SECTION, as_file, direction, frame_of, one_member, only, point, read, said, shape
from tests.physical.solids import Sample


def test_a_profile_turned_in_its_plane_rolls_the_member():
    file = one_member((4, 0, 0))
    only(file, "IfcRectangleProfileDef").Position.RefDirection = direction(file, 0.8, 0.6)
    (member,) = frame_of(file).members
    assert (member.section.b, member.z_axis) == (120, approx((0, -0.6, 0.8)))


def test_a_rectangle_in_a_turned_derived_profile_lies_flat():
    file = one_member((4, 0, 0))
    entry = only(file, "IfcMaterialProfile")
    quarter_turn = file.createIfcCartesianTransformationOperator2D(direction(file, 0, 1), None, point(file, 0, 0))
    entry.Profile = file.createIfcDerivedProfileDef("AREA", None, entry.Profile, quarter_turn)
    (member,) = frame_of(file).members
    assert (member.section.b, member.section.h, member.z_axis) == (240, 120, approx((0, 0, 1)))


@pytest.mark.parametrize(
    ("end", "cardinal_point", "kind"),
    [
        ((4, 0, 0), None, None),
        ((0, 0, 3), 10, None),
        ((4, 0, 0), 8, NoteKind.WARNING),
        ((4, 0, 2), 2, NoteKind.WARNING),
        ((4, 0, 0), 7, NoteKind.BLOCKS_MEMBERS),
        ((0, 0, 3), 8, NoteKind.BLOCKS_MEMBERS),
    ],
    ids=["unset", "centroid", "beam by its top", "rafter by its underside", "beam by a corner", "column by a face"],
)
def test_a_section_off_its_edge_is_not_passed_in_silence(end, cardinal_point, kind):
    """A force N on the face of a rectangle gives a stress of 4 N/A, where the centred section shows N/A."""
    file = one_member(end)
    only(file, "IfcMaterialProfileSetUsage").CardinalPoint = cardinal_point
    assert [note.kind for note in read(file).notes if "cardinal point" in str(note.text)] == [kind] * bool(kind)


def test_a_member_without_a_profile_takes_the_section_of_its_body():
    model = Model(bodies=True)
    model.member("Flat", (0, 0, 0), (4, 0, 0), SECTION, "C24", z_axis=(0, 1, 0))
    file = as_file(model)
    only(file, "IfcMaterialProfile").Profile, only(file, CURVE).Axis = None, direction(file, 0, 0, 1)
    (member,) = frame_of(file).members
    assert (member.section.b, member.section.h, member.z_axis) == (240, 120, approx((0, 0, 1)))


def test_a_hole_in_the_body_that_gives_the_section_is_listed():
    sample = Sample(analysed=True)
    only(sample.file, "IfcMaterialProfile").Profile = None
    only(sample.file, CURVE).Representation = shape(sample.file, (0, 0, 0), (4000, 0, 0))
    only(sample.file, CURVE).Axis = direction(sample.file, 0, 0, 1)
    sample.shaped(sample.plain_beam()).pierce(sample.block((1900, -200, -40), (2100, 200, 40)))
    assert "Notches and holes" in said(read(sample.file), NoteKind.NOT_VERIFIED)


def test_a_member_without_any_section_is_marked():
    file = one_member((4, 0, 0))
    only(file, "IfcMaterialProfile").Profile = None
    (member,) = frame_of(file).members
    assert member.section_missing
    assert "no profile" in str(member.unfit)


def test_a_tapered_member_is_not_verified():
    file = one_member((4, 0, 0))
    profiles = only(file, "IfcMaterialProfileSet")
    tapering = file.createIfcMaterialProfileSetUsageTapering(profiles, ForProfileEndSet=profiles)
    only(file, "IfcRelAssociatesMaterial").RelatingMaterial = tapering
    assert "Tapered" in str(frame_of(file).members[0].unfit)


def test_a_member_without_a_profile_is_tapered_if_its_element_is():
    file = one_member((4, 0, 0), bodies=True)
    profiles = only(file, "IfcMaterialProfileSet")
    of_element, of_member = file.by_type("IfcRelAssociatesMaterial")
    of_member.RelatingMaterial, only(file, "IfcBeam").Representation = only(file, "IfcMaterial"), None
    of_element.RelatingMaterial = file.createIfcMaterialProfileSetUsageTapering(profiles, ForProfileEndSet=profiles)
    assert "Tapered" in str(frame_of(file).members[0].unfit)
