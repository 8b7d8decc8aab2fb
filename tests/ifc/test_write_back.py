"""The verdicts in verified.ifc, and that all else stays as it was."""

import json
import math
import re
from collections import Counter
from dataclasses import replace

import pytest
from ifcopenshell.util.element import get_psets
from pytest import approx

from examples.authoring import FIXED, FORK, ROLLER, Rectangle
from ifc_adapters.reader import read_building
from ifc_adapters.write_back import write_verified
from services.brief.schema import Brief
from services.model.limits import Limits
from services.reports.result_json import result_document, write_json
from services.verification.verify import verify
from tests.ifc.models import (
    SCHEMAS,
    SECTION,
    as_file,
    beam,
    changed_entities,
    checked,
    everything,
    only,
    opened,
    rooted,
    schema_errors,
    verified,
)


def verdict(file, global_id):
    return get_psets(file.by_guid(global_id))["Portante_Verification"]


def census(file):
    return Counter(entity.is_a() for entity in file)


@pytest.mark.parametrize("schema", SCHEMAS)
def test_both_objects_of_a_member_show_what_result_json_says(tmp_path, schema):
    (member,) = checked(beam("Trave più", schema=schema, bodies=True), tmp_path)["members"]
    governing = next(check for check in member["checks"] if check["id"] == member["governing"])
    file = verified(tmp_path)
    assert len(member["element_ids"]) == 2
    for global_id in member["element_ids"]:
        sets = get_psets(file.by_guid(global_id))
        assert file.by_guid(global_id).Name == "Trave più"
        assert sets["Portante_Verification"] | {"id": 0} == {
            "Status": member["status"],
            "Utilisation": approx(member["utilisation"]),
            "GoverningCheck": member["governing"],
            "GoverningCombination": governing["combination"],
            "Code": "ntc2018",
            "Reason": " ".join(member["reasons"]),
            "id": 0,
        }
        del sets["Portante_Checks"]["id"]
        assert sets["Portante_Checks"] == approx({check["id"]: check["utilisation"] for check in member["checks"]})


@pytest.mark.parametrize("schema", SCHEMAS)
def test_a_second_run_replaces_the_first_and_neither_harms_the_file(tmp_path, schema):
    model = everything(schema=schema)
    sill = model.member("Sill", (0, 20, 0), (4, 20, 0), SECTION, "C24")
    model.line_support(sill, sill.start, sill.end, FIXED)
    first = checked(model, tmp_path / "1")
    second = checked(tmp_path / "1" / "verified.ifc", tmp_path / "2")
    assert (second["members"], second["load_cases"]) == (first["members"], first["load_cases"])
    assert census(verified(tmp_path / "2")) == census(verified(tmp_path / "1"))
    assert census(verified(tmp_path / "2"))["IfcStructuralResultGroup"] == len(first["load_cases"])
    assert schema_errors(tmp_path / "2" / "verified.ifc", rules=schema == "IFC2X3") == []
    assert changed_entities(as_file(model), verified(tmp_path / "2")) == []


def test_a_new_verdict_replaces_the_old(tmp_path):
    model = beam()
    checked(model, tmp_path / "1")
    checked(tmp_path / "1" / "verified.ifc", tmp_path / "2", "members: [{select: {}, section: {b_mm: 60, h_mm: 80}}]")
    statuses = [verdict(verified(tmp_path / run), model.members[0].item_id)["Status"] for run in "12"]
    assert statuses == ["pass", "fail"]


def test_damaged_sets_of_an_earlier_run_are_replaced_all_the_same(tmp_path):
    checked(beam(), tmp_path / "1")
    path = tmp_path / "1" / "verified.ifc"
    path.write_text(re.sub(r"('Portante_Checks',\$,)\(.*\)\);", r"\1(7));", path.read_text()))
    checked(path, tmp_path / "2")
    assert census(verified(tmp_path / "2"))["IfcPropertySet"] == 2


def test_a_property_that_another_set_shares_outlives_ours(tmp_path):
    checked(beam(), tmp_path / "1")
    file = verified(tmp_path / "1")
    rooted(file, "IfcPropertySet", Name="Theirs", HasProperties=file.by_type("IfcPropertySet")[0].HasProperties[:1])
    checked(file, tmp_path / "2")
    file = verified(tmp_path / "2")
    (theirs,) = (each for each in file.by_type("IfcPropertySet") if each.Name == "Theirs")
    assert theirs.HasProperties[0].Name == "Status"


def test_an_element_of_several_members_shows_the_worst(tmp_path):
    model = beam(bodies=True)
    weak = model.member("Weak", (0, 2, 0), (4, 2, 0), Rectangle(60, 80), "C24", body=False)
    model.support(weak.start, FORK)
    model.support(weak.end, ROLLER)
    model.cases[0].line_load(weak, (0, 0, -2))
    file = as_file(model)
    only(file, "IfcRelAssignsToProduct").RelatedObjects = file.by_type("IfcStructuralCurveMember")
    checked(file, tmp_path)
    file, strong = verified(tmp_path), model.members[0]
    assert verdict(file, strong.item_id)["Status"] == "pass"
    assert verdict(file, strong.element_id) | {"id": 0} == verdict(file, weak.item_id) | {"id": 0}


def test_skipped_elements_and_repeated_global_ids_are_marked(tmp_path):
    model = beam()
    model.member("Stub", (4, 0, 0), (4, 0, 0), SECTION, "C24")
    file = as_file(model)
    file.by_type("IfcStructuralCurveMember")[1].GlobalId = model.members[0].item_id
    checked(file, tmp_path)
    file = verified(tmp_path)
    joist, stub = (get_psets(each) for each in file.by_type("IfcStructuralCurveMember"))
    assert [sets["Portante_Verification"]["Status"] for sets in (joist, stub)] == ["pass", "incomplete"]
    assert "no length" in stub["Portante_Verification"]["Reason"]


@pytest.mark.parametrize(("resistance", "written"), [(0.0, 999), (math.nan, None)])
def test_a_utilisation_that_is_no_number_reaches_the_ifc_and_the_json(tmp_path, resistance, written):
    model = opened(beam())
    result = verify(read_building(model, Limits()), Brief())
    check = result.members[0].governing._replace(resistance=resistance)
    result = replace(result, members=(replace(result.members[0], checks=(check,), governing=check),))
    write_verified(model, result, tmp_path / "verified.ifc")
    file = verified(tmp_path)
    sets = get_psets(only(file, "IfcStructuralCurveMember"))
    assert (sets["Portante_Verification"]["Utilisation"], sets["Portante_Checks"][check.topic.id]) == (written, written)
    write_json(result_document(result), tmp_path / "result.json")
    (member,) = json.loads((tmp_path / "result.json").read_bytes(), parse_constant=pytest.fail)["members"]
    assert (member["utilisation"], member["checks"][0]["utilisation"]) == (written, written)


def test_an_ifc2x3_file_without_an_owner_history_gets_one_for_the_new_entities(tmp_path):
    file = as_file(beam(schema="IFC2X3"))
    file.remove(only(file, "IfcOwnerHistory"))
    checked(file, tmp_path)
    file = verified(tmp_path)
    assert all(each.OwnerHistory for each in file.by_type("IfcPropertySet"))


def test_new_entities_do_not_take_the_id_of_a_dangling_reference(tmp_path):
    text = beam().text()
    last = text.count("=")
    (tmp_path / "in.ifc").write_text(
        text.replace("ENDSEC;\nEND", f"#{last + 1}=IFCVERTEXPOINT(#{last + 2});\nENDSEC;\nEND")
    )
    checked(tmp_path / "in.ifc", tmp_path)
    file = verified(tmp_path)
    assert file.by_id(last + 1).VertexGeometry is None


def test_text_that_looks_like_a_record_is_left_alone(tmp_path):
    plain = as_file(beam())
    number = only(plain, "IfcStructuralAnalysisModel").id()
    name = f"x';\n#{number}=IFCX($,(1),$);"
    checked(beam(name), tmp_path)
    file = verified(tmp_path)
    assert only(file, "IfcStructuralCurveMember").Name == name
    assert only(file, "IfcStructuralAnalysisModel").HasResults
