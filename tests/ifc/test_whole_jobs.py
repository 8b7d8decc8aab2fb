"""What the reader hands over, followed to the verdict."""

import pytest
from pytest import approx

from examples.authoring import FORK, ROLLER
from tests.ifc.models import SCHEMAS, SECTION, as_file, beam, checked, everything, only


def utilisations(document):
    return {
        (member["name"], check["id"]): check["utilisation"]
        for member in document["members"]
        for check in member["checks"]
    }


@pytest.mark.parametrize("schema", SCHEMAS)
def test_millimetres_and_newtons_give_what_metres_and_kilonewtons_do(tmp_path, schema):
    expected = utilisations(checked(everything(), tmp_path / "m"))
    found = utilisations(checked(everything(schema=schema, length_unit="mm", force_unit="N"), tmp_path / "mm"))
    assert len(expected) > 5
    assert found == approx(expected)


def test_a_lost_load_blocks_its_own_structure_until_its_case_is_ignored(tmp_path):
    model = beam()
    other = model.member("Other", (0, 2, 0), (4, 2, 0), SECTION, "C24")
    model.support(other.start, FORK)
    model.support(other.end, ROLLER)
    model.cases[0].line_load(other, (0, 0, -1))
    model.case("Settlement", "permanent").node_load(other.end, (0, 0, -1))
    file = as_file(model)
    only(file, "IfcStructuralPointAction").AppliedLoad = file.createIfcStructuralLoadSingleDisplacement(None, 0.01)
    assert [member["status"] for member in checked(file, tmp_path)["members"]] == ["pass", "incomplete"]
    assert checked(file, tmp_path, "load_cases: {Settlement: {action: ignore}}")["status"] == "pass"


def test_the_brief_can_give_a_section_that_the_file_lacks(tmp_path):
    file = as_file(beam())
    only(file, "IfcMaterialProfile").Profile = None
    assert checked(file, tmp_path)["status"] == "incomplete"
    assert checked(file, tmp_path, "members: [{select: {}, section: {b_mm: 120, h_mm: 240}}]")["status"] == "pass"


def test_a_skipped_duplicate_can_be_excluded(tmp_path):
    model = beam()
    model.member("Twin", (4, 0, 0), (0, 0, 0), SECTION, "C24")
    assert checked(model, tmp_path)["status"] == "incomplete"
    assert checked(model, tmp_path, "exclude: [{select: {name: Twin}}]")["status"] == "pass"
