"""Files from real exporters, through the whole job."""

import json
from collections import Counter

import ifcopenshell
import numpy as np
import openseespy.opensees as ops
import pytest
from ifcopenshell.util.element import get_pset
from pytest import approx

from tests.ifc.models import changed_entities, checked, frame_of, numbers, schema_errors
from tests.support.peers import prepare_static

FILES = {
    "analysis": """axisvm-mixed-frame axisvm-timber-truss bim2fem-steel-frame blenderbim-cantilever etabs-beam
        constructivity-portal-ifc4 constructivity-portal-ifc4x3 etabs-building-ifc2x3 etabs-building-ifc4
        ifc2ca-beam-grid""",
    "timber": """archicad-fzk-haus bonsai-joist-roof constructivity-stud-wall ddscad-stud-house freecad-no-materials
        revit-floors-and-roof sketchup-roof-beams""",
    "concrete": """allplan-columns-rebar archicad-shift-jis cypecad-frame revit-frame-rebar revit-multistorey
        revit-one-bay-frame revit-unnamed-materials spec-beam-stirrups tekla-beam-on-columns
        tekla-walls-rebar-ifc4x3""",
}
TRUSS = "analysis/axisvm-timber-truss.ifc"
TRUSS_BRIEF = "load_cases: {ST1: {action: permanent}}\nloads_complete: true\n"
KN_PER_LBF, KNM_PER_LBF_IN = 4.44822162e-3, 4.44822162e-3 * 0.0254


@pytest.mark.parametrize("name", [f"{folder}/{name}.ifc" for folder, names in FILES.items() for name in names.split()])
def test_every_file_ends_in_a_result_that_is_written_back_without_harm(corpus, tmp_path, name):
    document = checked(corpus / name, tmp_path)
    before, after = ifcopenshell.open(corpus / name), ifcopenshell.open(tmp_path / "verified.ifc")
    curve_members = before.by_type("IfcStructuralCurveMember")
    assert len(curve_members) == json.loads((corpus / "facts.json").read_text(encoding="utf-8"))[name]["curve_members"]
    assert {each.GlobalId for each in curve_members} <= {member["global_id"] for member in document["members"]} | {
        skipped["global_id"] for skipped in document["skipped"]
    }
    for ifc_class in ("IfcStructuralCurveMember", "IfcBeam", "IfcColumn", "IfcMember"):
        assert all(get_pset(each, "Portante_Verification", "Status") for each in after.by_type(ifc_class))
    has_supports = name.startswith("analysis") and "bim2fem" not in name
    for case in document["load_cases"] if has_supports else ():
        assert np.add(case["applied_kN"], case["reactions_kN"]) == approx(0, abs=0.01)
    assert changed_entities(before, after) == []
    added = set(after.entity_names()) - set(before.entity_names())
    referred_to = {each.id() for number in added for each in after.traverse(after.by_id(number), 1)} - added - {0}
    errors = Counter(schema_errors(tmp_path / "verified.ifc", among=added | referred_to))
    assert not errors - Counter(schema_errors(corpus / name, among=referred_to))


@pytest.mark.parametrize("schema", ["ifc4", "ifc4x3"])
def test_the_portal_s_reactions(corpus, tmp_path, schema):
    """Against an Euler-Bernoulli frame with A = 8.84 in² and I = 170 in⁴, and against those stored in the file."""
    path = corpus / f"analysis/constructivity-portal-{schema}.ifc"

    def reactions(brief):
        (case,) = checked(path, tmp_path, f"self_weight: false\n{brief}")["load_cases"]
        supports = sorted(case["supports"], key=lambda support: support["position_m"])
        values = [(each["force_kN"][0], each["force_kN"][2], each["moment_kNm"][1]) for each in supports]
        return (np.array(values) / (KN_PER_LBF, KN_PER_LBF, KNM_PER_LBF_IN)).T

    slender = reactions("members: [{select: {}, shear_strain: false}]")
    assert slender == approx(np.array([(1454.9, -1454.9), (2277.8, 7322.2), (69548.9, -46094.1)]), rel=1e-3)
    horizontal, vertical, moment = reactions("")
    assert horizontal == approx([1422.66, -1422.73], rel=0.03)
    assert vertical == approx([2278.53, 7321.47], rel=0.001)
    assert moment == approx([66694.9, -43375.4], rel=0.07)


def truss_in_opensees(file):
    """Built from the file without Portante's reader, in kN and m: C24 has E 11 GPa, G 0.69 GPa and 420 kg/m³."""
    ops.wipe()
    ops.model("basic", "-ndm", 3, "-ndf", 6)
    ops.timeSeries("Constant", 1)
    ops.pattern("Plain", 1, 1)
    points = {}
    for node in file.by_type("IfcStructuralPointConnection"):
        if node.ConnectsStructuralMembers:
            points[node.id()] = node.Representation.Representations[0].Items[0].VertexGeometry.Coordinates
            ops.node(node.id(), *points[node.id()])
            ops.fix(node.id(), *(int(value > 0) for value in tuple(node.AppliedCondition)[1:]))
    ops.load(max(points, key=lambda node: points[node][2]), 0, 0, -50, 0, 0, 0)
    for member in file.by_type("IfcStructuralCurveMember"):
        (stated,) = (each for each in member.HasAssociations if each.is_a("IfcRelAssociatesProfileProperties"))
        b, h = tuple(stated.RelatingProfileProperties.ProfileDefinition)[3:]
        start, end = (
            each.RelatedStructuralConnection.id() for each in sorted(member.ConnectedBy, key=lambda each: each.id())
        )
        x, z = np.subtract(points[end], points[start]), stated.ProfileOrientation.DirectionRatios
        ops.geomTransf("Linear", member.id(), *z)
        section = (b * h, 0.2 * h * b**3, b * h**3 / 12, h * b**3 / 12, b * h / 1.2, b * h / 1.2)
        ops.element("ElasticTimoshenkoBeam", member.id(), start, end, 11e6, 0.69e6, *section, member.id())
        weight = -4.2 * 0.981 * b * h
        ops.eleLoad("-ele", member.id(), "-type", "-beamUniform", 0, weight * z[2], weight * x[2] / np.linalg.norm(x))
    prepare_static()
    assert ops.analyze(1) == 0


def test_the_truss_s_member_forces_agree_with_opensees(corpus, tmp_path):
    checked(corpus / TRUSS, tmp_path, TRUSS_BRIEF)
    file = ifcopenshell.open(tmp_path / "verified.ifc")
    truss_in_opensees(file)
    for member in file.by_type("IfcStructuralCurveMember"):
        activities = (each.RelatedStructuralActivity for each in member.AssignedStructuralActivity)
        ends = {each.Name: tuple(each.AppliedLoad)[1:] for each in activities if each.is_a("IfcStructuralReaction")}
        assert (*ends["Start"], *ends["End"]) == approx(
            ops.eleResponse(member.id(), "localForce"), rel=0.005, abs=0.002
        )


def test_the_truss_does_not_pass_until_its_apex_is_braced(corpus, tmp_path):
    free = checked(corpus / TRUSS, tmp_path, TRUSS_BRIEF)
    braced = checked(corpus / TRUSS, tmp_path, TRUSS_BRIEF + "braced: true")
    assert (len(free["members"]), free["status"]) == (13, "fail")
    assert free["structures"][0]["critical_load_factor"] < 1 < braced["structures"][0]["critical_load_factor"]
    assert free["structures"][0]["critical_load_factor"] == approx(0.6 / 1.3, rel=0.05)  # 0.6 on unfactored loads
    assert braced["status"] == "pass"


@pytest.mark.parametrize(
    ("name", "cases", "other_loads"),
    [
        (TRUSS, "{ST1: {action: permanent}}", 50),
        (
            "analysis/axisvm-mixed-frame.ifc",
            "{'*': {action: ignore}, EG: {action: permanent}, Eig*: {action: permanent}}",
            0,
        ),
    ],
)
def test_axisvm_s_markers_mean_self_weight_on_all_members_once(corpus, tmp_path, name, cases, other_loads):
    brief = f"load_cases: {cases}\nmembers: [{{select: {{}}, unit_weight_kN_m3: 10}}]"
    applied = sum(case["applied_kN"][2] for case in checked(corpus / name, tmp_path, brief)["load_cases"])
    members = frame_of((corpus / name).read_bytes()).members
    volume = sum(member.length * member.section.area for member in members) / 1e9
    assert -applied - other_loads == approx(10 * volume, rel=1e-3)


def test_the_etabs_building_is_the_same_in_both_schemas(corpus):
    old, new = (
        frame_of((corpus / f"analysis/etabs-building-{schema}.ifc").read_bytes()) for schema in ("ifc2x3", "ifc4")
    )
    assert numbers([old.nodes, old.members, old.surfaces]) == approx(numbers([new.nodes, new.members, new.surfaces]))
    assert [case.loads for case in old.cases] == [case.loads for case in new.cases]


def test_the_hinges_of_the_ifc2ca_grid_release_bending_not_torsion(corpus):
    joists = frame_of((corpus / "analysis/ifc2ca-beam-grid.ifc").read_bytes()).members[2:]
    assert {link.stiffness.index(0) for joist in joists for link in joist.links} == {4}
