"""Load cases and combinations, as each exporter nests them."""

import pytest
from pytest import approx

from services.model.loads import Action, LimitState
from tests.ifc.models import as_file, beam, blocks, frame_of, only, read, rooted, said, total

GROUP = "IfcStructuralLoadGroup"


def group(file, name, objects, kind="LOAD_GROUP", **attributes):
    entity = rooted(file, GROUP, Name=name, PredefinedType=kind, **attributes)
    rooted(file, "IfcRelAssignsToGroup", RelatedObjects=objects, RelatingGroup=entity)
    return entity


@pytest.mark.parametrize(
    ("kind", "source", "action"),
    [
        ("PERMANENT_G", "NOTDEFINED", Action.PERMANENT),
        ("VARIABLE_Q", "COMPLETION_G1", Action.PERMANENT_NON_STRUCTURAL),
        ("NOTDEFINED", "SNOW_S", Action.SNOW),
        ("VARIABLE_Q", "WIND_W", Action.WIND),
        ("VARIABLE_Q", "NOTDEFINED", Action.UNKNOWN),
        ("PERMANENT_G", "LIVE_LOAD_Q", Action.UNKNOWN),
        ("PERMANENT_G", "PRESTRESSING_P", Action.UNKNOWN),
        ("EXTRAORDINARY_A", "SNOW_S", Action.UNKNOWN),
    ],
)
def test_the_action_is_set_only_where_the_file_tells_it(kind, source, action):
    file = as_file(beam())
    case = only(file, "IfcStructuralLoadCase")
    case.ActionType, case.ActionSource = kind, source
    assert frame_of(file).cases[0].action is action


def test_etabs_nesting_with_a_coefficient_that_spares_self_weight():
    file = as_file(beam())
    case, action = only(file, "IfcStructuralLoadCase"), only(file, "IfcStructuralLinearAction")
    case.IsGroupedBy[0].RelatedObjects = [group(file, "Q", [action]), action]
    case.Coefficient, case.SelfWeightCoefficients = 2.0, (0.0, 0.0, -1.0)
    (case,) = frame_of(file).cases
    assert (total(case.loads)[2], case.self_weight) == (approx(-16_000), (0, 0, -1))


def test_axisvm_nesting_zero_coefficients_markers_and_empty_combinations():
    model = beam(schema="IFC2X3")
    file = as_file(model)
    case = only(file, GROUP)
    case.ActionType, case.ActionSource, case.Coefficient = "NOTDEFINED", "NOTDEFINED", 0.0
    group(file, "Permanent", [case], ActionType="PERMANENT_G", Coefficient=0.0)
    rooted(file, GROUP, PredefinedType="LOAD_COMBINATION", Coefficient=0.0)
    marker = rooted(file, "IfcStructuralAction", AppliedLoad=file.createIfcStructuralLoad("Dead load on item #1"))
    case.IsGroupedBy[0].RelatedObjects += (marker,)
    building = read(file)
    (case,) = building.analysis_view.cases
    assert (case.action, case.self_weight, total(case.loads)[2]) == (Action.PERMANENT, (0, 0, -1), approx(-8000))
    assert (building.analysis_view.combinations, blocks(building)) == ((), "")
    assert "Coefficient of 0" in said(building)


def test_rfem_cases_are_plain_groups_and_terms_carry_the_factors():
    file = as_file(beam(schema="IFC2X3"))
    case = only(file, GROUP)
    case.PredefinedType = "LOAD_GROUP"
    group(file, "CO1", [group(file, "", [case], Coefficient=1.35)], "LOAD_COMBINATION", Coefficient=2.0)
    group(file, "CO2", [group(file, "", [case], Coefficient=1e-309)], "LOAD_COMBINATION")
    frame = frame_of(file)
    assert [case.name for case in frame.cases] == ["Q"]
    assert [combination.factors for combination in frame.combinations] == [(("Q", approx(2.7)),)]


@pytest.mark.parametrize(
    ("purpose", "state"),
    [
        (None, LimitState.ULTIMATE),
        ("ULS", LimitState.ULTIMATE),
        ("SLS", LimitState.CHARACTERISTIC),
        ("SLE quasi permanente", LimitState.QUASI_PERMANENT),
    ],
)
def test_combinations_are_ultimate_unless_their_purpose_says_otherwise(purpose, state):
    model = beam()
    model.combination("C", {model.cases[0]: 1.5}, purpose=purpose)
    (combination,) = frame_of(model).combinations
    assert (combination.factors, combination.limit_state) == ((("Q", 1.5),), state)


def test_cases_of_one_name_and_groups_in_a_cycle():
    model = beam()
    model.case("q")
    file = as_file(model)
    first = group(file, "A", [file.by_type("IfcStructuralLoadCase")[0]], "LOAD_COMBINATION")
    first.IsGroupedBy[0].RelatedObjects += (group(file, "B", [first]),)
    frame = frame_of(file)
    assert len({case.name.casefold() for case in frame.cases}) == 2
    assert frame.combinations[0].factors == (("Q", 1.0),)
