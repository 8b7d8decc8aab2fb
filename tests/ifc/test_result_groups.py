"""Reactions and member end forces in verified.ifc."""

import pytest
from pytest import approx

from examples.authoring import FIXED, Model
from ifc_adapters import result_groups
from tests.ifc.models import (
    SCHEMAS,
    SECTION,
    as_file,
    axes,
    beam,
    checked,
    frame_of,
    only,
    rooted,
    schema_errors,
    verified,
)


def forces_in(file, case):
    """The values of each reaction of a case, by the class of the item that it acts on."""
    (group,) = (each for each in file.by_type("IfcStructuralResultGroup") if each.Name == case)
    found = {}
    for reaction in group.IsGroupedBy[0].RelatedObjects:
        load, item = reaction.AppliedLoad, reaction.AssignedToStructuralItem[0].RelatingElement
        for each in load.Values if load.is_a("IfcStructuralLoadConfiguration") else [load]:
            found.setdefault(item.is_a(), []).extend(tuple(each)[1:])
    return found


@pytest.mark.parametrize("schema", SCHEMAS)
def test_the_reactions_and_end_forces_of_a_cantilever_follow_from_statics(tmp_path, schema):
    model = Model(schema=schema)
    model.member("M", (0, 0, 0), (0, 2, 0), SECTION, "C24")
    model.support((0, 0, 0), FIXED)
    model.case("Q", "imposed").node_load((0, 2, 0), (1, 2, -3), (0, 0.5, 0))
    checked(model, tmp_path)
    file = verified(tmp_path)
    forces = forces_in(file, "Q")
    assert forces["IfcStructuralPointConnection"] == approx([-1, -2, 3, 6, -0.5, 2], abs=1e-6)
    # The member's x is Y and its y is −X.
    assert forces["IfcStructuralCurveMember"] == approx([-2, 1, 3, -0.5, -6, 2, 2, -1, -3, 0.5, 0, 0], abs=1e-6)
    assert only(file, "IfcStructuralAnalysisModel").HasResults[0].ResultForLoadGroup.Name == "Q"
    assert frame_of(file) == frame_of(model)


def test_reactions_are_in_the_axes_and_units_of_the_model(tmp_path):
    model = Model(length_unit="mm", force_unit="N")
    model.member("M", (0, 0, 0), (2, 0, 0), SECTION, "C24")
    model.support((0, 0, 0), FIXED)
    model.case("Q", "imposed").node_load((2, 0, 0), (0, 0, 1))
    file = as_file(model)
    only(file, "IfcStructuralAnalysisModel").SharedPlacement.RelativePlacement = axes(file, z=(0, 0, -1))
    checked(file, tmp_path)
    assert forces_in(verified(tmp_path), "Q")["IfcStructuralPointConnection"] == approx(
        [0, 0, -1000, 0, 2e6, 0], abs=1e-3
    )


def test_the_results_of_another_program_stay(tmp_path):
    file = as_file(beam())
    case = only(file, "IfcStructuralLoadCase")
    theirs = rooted(file, "IfcStructuralResultGroup", TheoryType="NOTDEFINED", ResultForLoadGroup=case, IsLinear=True)
    only(file, "IfcStructuralAnalysisModel").HasResults = [theirs]
    checked(file, tmp_path)
    file = verified(tmp_path)
    assert only(file, "IfcStructuralAnalysisModel").HasResults[0].GlobalId == theirs.GlobalId
    assert schema_errors(tmp_path / "verified.ifc") == []


def test_a_large_model_gets_reactions_without_end_forces(tmp_path, monkeypatch):
    monkeypatch.setattr(result_groups, "MOST_END_FORCES", 1)
    checked(beam(), tmp_path)
    assert list(forces_in(verified(tmp_path), "Q")) == ["IfcStructuralPointConnection"]
