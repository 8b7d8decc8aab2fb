"""Where a curve member gets its section, and how that section lies."""

import pytest
from pytest import approx

from examples.authoring import Model
from services.model.notes import NoteKind
from tests.ifc.models import CURVE, SECTION, as_file, checked, direction, frame_of, one_member, only, point, read, shape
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


def test_a_member_without_a_profile_takes_the_section_of_its_body():
    model = Model(bodies=True)
    model.member("Flat", (0, 0, 0), (4, 0, 0), SECTION, "C24", z_axis=(0, 1, 0))
    file = as_file(model)
    only(file, "IfcMaterialProfile").Profile, only(file, CURVE).Axis = None, direction(file, 0, 0, 1)
    (member,) = frame_of(file).members
    assert (member.section.b, member.section.h, member.z_axis) == (240, 120, approx((0, 0, 1)))


def _analysed_sample(material="C24"):
    """A beam of 100 × 200 mm, 4 m along X, and its curve member."""
    sample = Sample(material=material, analysed=True)
    only(sample.file, CURVE).Representation = shape(sample.file, (0, 0, 0), (4000, 0, 0))
    only(sample.file, CURVE).Axis = direction(sample.file, 0, 0, 1)
    for node, x in zip(sample.file.by_type("IfcStructuralPointConnection"), (0, 4000), strict=True):
        node.Representation = shape(sample.file, (x, 0, 0))
    return sample.shaped(sample.plain_beam())


def _noted(sample):
    return {note.kind for note in read(sample.file).notes if "notch" in str(note.text).lower()}


@pytest.mark.parametrize("has_profile", [True, False])
@pytest.mark.parametrize(
    ("material", "low", "high", "kinds"),
    [
        ("C24", (1900, -200, -40), (2100, 200, 40), {NoteKind.NOT_VERIFIED}),
        ("C24", (-10, -200, -110), (150, 200, -50), {NoteKind.NOT_VERIFIED}),
        ("C24", (1900, -200, -4), (1908, 200, 4), set()),
        ("C25/30", (1900, -200, 50), (2100, 200, 110), set()),
    ],
    ids=["hole in the span", "notch at a support", "bolt hole", "overlap of cast members"],
)
def test_what_weakens_a_linked_body_is_told(material, low, high, kinds, has_profile):
    sample = _analysed_sample(material)
    if not has_profile:
        only(sample.file, "IfcMaterialProfile").Profile = None
    sample.pierce(sample.block(low, high))
    assert _noted(sample) == kinds


@pytest.mark.parametrize(
    "underside",
    [[(0, -50), (150, -50), (150, -100), (4000, -100)], [(0, 0), (4000, -100)]],
    ids=["notched", "tapered"],
)
def test_a_linked_body_that_is_drawn_with_less_than_its_profile_is_listed(underside):
    sample = _analysed_sample()
    assert _noted(sample.shaped(sample.elevation(*underside, (4000, 100), (0, 100)))) == {NoteKind.NOT_VERIFIED}


@pytest.mark.parametrize(("x", "section", "blocked"), [(1900, None, True), (1900, 110, False), (100, None, False)])
def test_a_hole_in_the_span_needs_the_net_section(tmp_path, x, section, blocked):
    sample = _analysed_sample()
    sample.pierce(sample.block((x, -200, -40), (x + 200, 200, 40)))
    brief = "loads_complete: true\nsupports: [{select: {}, type: fixed}]\n"
    brief += f"members: [{{select: {{}}, section: {{b_mm: 100, h_mm: {section}}}}}]" if section else ""
    assert checked(sample.file, tmp_path, brief, formats=("json",))["status"] == ("incomplete" if blocked else "pass")


def test_a_member_without_any_section_is_marked():
    file = one_member((4, 0, 0))
    only(file, "IfcMaterialProfile").Profile = None
    (member,) = frame_of(file).members
    assert member.section_missing
    assert "no profile" in str(member.unfit)


def _tapering(file, end_depth):
    entry = file.createIfcMaterialProfile(
        Profile=file.createIfcRectangleProfileDef("AREA", None, None, 0.12, end_depth)
    )
    at_start = only(file, "IfcMaterialProfileSet")
    at_end = file.createIfcMaterialProfileSet(MaterialProfiles=[entry])
    return file.createIfcMaterialProfileSetUsageTapering(at_start, ForProfileEndSet=at_end)


@pytest.mark.parametrize(("end_depth", "is_tapered"), [(0.16, True), (0.24, False)])
def test_a_member_whose_end_profiles_differ_is_not_verified(end_depth, is_tapered):
    file = one_member((4, 0, 0))
    only(file, "IfcRelAssociatesMaterial").RelatingMaterial = _tapering(file, end_depth)
    assert ("Tapered" in str(frame_of(file).members[0].unfit)) is is_tapered


def test_a_member_without_a_profile_is_tapered_if_its_element_is():
    file = one_member((4, 0, 0), bodies=True)
    of_element, of_member = file.by_type("IfcRelAssociatesMaterial")
    of_member.RelatingMaterial, only(file, "IfcBeam").Representation = only(file, "IfcMaterial"), None
    of_element.RelatingMaterial = _tapering(file, 0.16)
    assert "Tapered" in str(frame_of(file).members[0].unfit)


@pytest.mark.parametrize("net", ["", "members: [{select: {}, section: {b_mm: 100, h_mm: 110}}]"])
def test_the_design_offers_no_section_for_a_member_with_a_hole_in_its_span(tmp_path, net):
    """A proposed section is a gross one, and must not stand for the net section."""
    sample = _analysed_sample()
    sample.pierce(sample.block((1900, -200, -40), (2100, 200, 40)))
    brief = f"loads_complete: true\nsupports: [{{select: {{}}, type: fixed}}]\n{net}"
    (member,) = checked(sample.file, tmp_path, brief, formats=("json",), mode="design")["members"]
    assert (member["status"], member["section"]["h_mm"]) == (("pass", 110) if net else ("incomplete", 200))
