"""What the reader hands over, followed to the verdict."""

import pytest
from pytest import approx

from examples.authoring import FORK, ROLLER, Rectangle
from tests.framing.houses import joist_between_walls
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


@pytest.mark.parametrize(
    ("material", "load_bearing", "members", "status"),
    [
        ("C24", None, ["pass", "pass"], "pass"),
        (None, None, ["pass", "incomplete"], "incomplete"),
        (None, False, ["pass"], "pass"),
    ],
)
def test_a_second_beam_counts_on_its_own_data(tmp_path, material, load_bearing, members, status):
    model = joist_between_walls()
    properties = {} if load_bearing is None else {"Pset_BeamCommon": {"LoadBearing": load_bearing}}
    model.member("Second", (-0.1, 0.6, 3.1), (4.1, 0.6, 3.1), Rectangle(100, 200), material, properties=properties)
    document = checked(model, tmp_path, "loads_complete: true")
    assert ([member["status"] for member in document["members"]], document["status"]) == (members, status)
    assert len(document["members"]) + len(document["skipped"]) == 2
