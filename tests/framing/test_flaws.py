"""Verdicts on bodies that are not prismatic."""

from dataclasses import replace

import pytest

from services.brief.schema import Brief
from services.design.design import design
from services.verification.verify import verify
from tests.framing.houses import beam, house, joist_between_walls, loaded, reasons
from tests.ifc.models import read
from tests.physical.solids import Sample

TAPERED = [(0, 0), (6000, 0), (6000, 600), (0, 300)]
CRANKED = [(0, 0), (3000, 900), (6000, 0), (6000, 200), (3000, 1100), (0, 200)]
NOTCHED_IN_THE_SPAN = [(0, 0), (2900, 0), (2900, 100), (3100, 100), (3100, 0), (6000, 0), (6000, 400), (0, 400)]
NOTCHED_AT_THE_END = [(0, 100), (150, 100), (150, 0), (6000, 0), (6000, 400), (0, 400)]


def _verified(corners, solve=verify, **options):
    sample = Sample()
    brief = {
        "loads_complete": True,
        "supports": [{"select": {}, "type": "pinned"}],
        "members": [{"lateral_restraint": "continuous", **options}],
    }
    return solve(read(sample.shaped(sample.elevation(*corners)).file), Brief.model_validate(brief))


@pytest.mark.parametrize(
    ("corners", "reason"), [(TAPERED, "tapered"), (CRANKED, "curved"), (NOTCHED_IN_THE_SPAN, "notch")]
)
def test_it_is_incomplete_with_that_reason(corners, reason):
    (member,) = _verified(corners).members
    assert member.status == "incomplete"
    assert any(reason in str(each) for each in member.reasons)


@pytest.mark.parametrize(
    ("corners", "status"), [(TAPERED, "pass"), (NOTCHED_IN_THE_SPAN, "pass"), (CRANKED, "incomplete")]
)
def test_a_section_in_the_brief_settles_all_but_a_curve(corners, status):
    assert _verified(corners, section={"b_mm": 100, "h_mm": 300}).status == status


@pytest.mark.parametrize(
    ("options", "status", "depth"), [({}, "incomplete", 400), ({"section": {"b_mm": 100, "h_mm": 300}}, "pass", 300)]
)
def test_the_design_offers_no_section_for_a_member_that_is_notched_in_its_span(options, status, depth):
    (member,) = _verified(NOTCHED_IN_THE_SPAN, design, **options).members
    assert (member.status, member.member.section.h) == (status, pytest.approx(depth))


def test_a_notch_at_a_support_is_listed_as_not_verified():
    result = _verified(NOTCHED_AT_THE_END)
    assert result.status == "pass"
    assert any("Notches" in str(note.text) for note in result.not_verified)


@pytest.mark.parametrize(("underside", "is_touched"), [(0.7, True), (-1.5, False)])
def test_a_ridge_under_a_cranked_rafter_cannot_pass_without_its_load(underside, is_touched):
    sample, model = Sample(), house()
    rafter = sample.shaped(sample.elevation(*CRANKED)).piece()
    beam(model, "Ridge", (3, -1), (3, 1), on=underside)
    building = read(model)
    building = replace(building, physical=replace(building.physical, pieces=(*building.physical.pieces, rafter)))
    brief = Brief.model_validate({"loads_complete": True, "supports": [{"select": {}, "type": "pinned"}]})
    assert ("cranked" in reasons(verify(building, brief), "Ridge")) == is_touched


def test_a_beam_exported_as_a_proxy_is_listed_as_not_verified():
    model = joist_between_walls()
    beam(model, "Generic", (0, 0.5), (4, 0.5), on=3, ifc_class="IfcBuildingElementProxy")
    (note,) = (each for each in loaded(model, {"Joist": 1}).not_verified if "Proxies" in str(each.text))
    assert len(note.global_ids) == 1
