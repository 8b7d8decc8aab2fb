"""Designs of third parties' models that hold nothing but geometry."""

from services.model.checks import Status
from tests.design.tools import assert_reads_back, checked_again, designed, size_of, verdicts, write_design

RAFTERS = {"name": "Sparren*"}


def test_the_rafters_of_the_fzk_house(corpus):
    model = corpus / "timber" / "archicad-fzk-haus.ifc"
    result = designed(
        model,
        materials={"Solid": "C24"},
        site={"province": "MI", "altitude_m": 100},
        supports=[{"select": {"name": "Pfette*"}, "type": "continuous"}],
        surfaces=[{"select": {"name": "Dach*"}, "weight_kN_m2": 0.5}],
        area_loads=[{"select": RAFTERS, "action": "snow"}],
        members=[
            {"select": {"material": "Solid"}, "lateral_restraint": "continuous"},
            {"select": {"name": "First"}, "grade": "GL28h"},
        ],
        design={"members": [{"select": RAFTERS, "group": "Rafters", "b_mm": 80}]},
    )
    roof = [found for found in result.members if found.member.material.grade]
    rafters = [found for found in roof if found.member.name.startswith("Sparren")]
    assert (len(rafters), len({size_of(found) for found in rafters})) == (42, 1)
    assert {found.status for found in roof} == {Status.PASS}
    assert verdicts(checked_again(model, result)) == verdicts(result)


def test_the_whole_revit_frame(corpus, tmp_path):
    model = corpus / "concrete" / "revit-one-bay-frame.ifc"
    brief = {
        "members": [{"grade": "C30/37"}],
        "line_loads": [{"select": {"ifc_class": "IfcBeam"}, "action": "imposed", "category": "A", "kN_m": 20}],
    }
    result = write_design(model, tmp_path / "verified.ifc", brief)
    assert (result.status, len(result.members)) == (Status.PASS, 8)
    assert verdicts(checked_again(model, result)) == verdicts(result)
    assert_reads_back(tmp_path / "verified.ifc", result, brief)
