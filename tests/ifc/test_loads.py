"""Actions, load cases and combinations."""

import math

import numpy as np
import pytest
from pytest import approx

from examples.authoring import FIXED, Model
from ifc_adapters.curves import area_vector
from services.model.loads import Action, GroundedLoad, LimitState, LineLoad, PointLoad
from tests.ifc.models import (
    SCHEMAS,
    SECTION,
    as_file,
    axes,
    beam,
    blocks,
    everything,
    frame_of,
    only,
    read,
    rooted,
    said,
    shape,
)

GROUP = "IfcStructuralLoadGroup"


def slope(schema="IFC4", **member):
    """5 m long, rising 3 in 4 along X."""
    model = Model(schema=schema)
    return model, model.member("Rafter", (0, 0, 0), (4, 0, 3), SECTION, "C24", **member), model.case("Q", "imposed")


def loads_of(source):
    building = read(source)
    assert not blocks(building)
    return building.analysis_view.cases[0].loads


def total(loads):
    lines = [
        np.add(each.at_start, each.at_end) / 2 * (each.end - each.start) for each in loads if isinstance(each, LineLoad)
    ]
    return np.sum(lines + [each.force for each in loads if isinstance(each, PointLoad)], axis=0)


def group(file, name, objects, kind="LOAD_GROUP", **attributes):
    entity = rooted(file, GROUP, Name=name, PredefinedType=kind, **attributes)
    rooted(file, "IfcRelAssignsToGroup", RelatedObjects=objects, RelatingGroup=entity)
    return entity


@pytest.mark.parametrize("schema", SCHEMAS)
@pytest.mark.parametrize(
    ("how", "expected"),
    [({}, (1, 0, -2)), ({"projected": True}, (0.6, 0, -1.6)), ({"local": True}, (0.8 + 1.2, 0, 0.6 - 1.6))],
)
def test_global_projected_and_local(schema, how, expected):
    model, rafter, case = slope(schema)
    case.line_load(rafter, (1, 0, -2), **how)
    case.line_load(rafter, (1, 0, -2), (2, 0, -4), between=(1, 3), **how)
    uniform, varying = loads_of(model)
    assert (uniform.start, uniform.end, varying.start, varying.end) == approx((0, 5000, 1000, 3000))
    assert (uniform.at_end, varying.at_start, varying.at_end) == (
        approx(expected),
        approx(expected),
        approx(2 * np.array(expected)),
    )


def test_projection_does_not_erase_a_load_along_a_column():
    model = Model()
    model.case("G").line_load(model.member("C", (0, 0, 0), (0, 0, 3), SECTION, "C24"), (0, 0, -2), projected=True)
    assert total(loads_of(model)) == approx((0, 0, -6000))


def test_a_load_on_its_own_edge_which_runs_backwards():
    model, rafter, case = slope()
    case.line_load(rafter, (0, 0, -1), (0, 0, -3), between=(0, 2.5))
    file = as_file(model)
    only(file, "IfcStructuralCurveAction").Representation = shape(file, (4, 0, 3), (2, 0, 1.5))
    (load,) = loads_of(file)
    assert (load.start, load.end, load.at_start[2], load.at_end[2]) == approx((2500, 5000, -3, -1))


def test_parameters_on_a_curve_as_axisvm_writes_them():
    model, rafter, case = slope("IFC2X3")
    case.line_load(rafter, (0, 0, 0), (0, 0, -3))
    file = as_file(model)
    points = only(file, "IfcShapeAspect").ShapeRepresentations[0]
    points.Items = [file.createIfcPointOnCurve(None, share) for share in (0.2, 1.0)]
    (load,) = loads_of(file)
    assert (load.start, load.end, load.at_end[2]) == approx((1000, 5000, -3))


@pytest.mark.parametrize(("kind", "mean"), [("PARABOLA", 2 / 3), ("SINUS", 2 / math.pi)])
def test_curved_distributions(kind, mean):
    file = as_file(beam())
    only(file, "IfcStructuralLinearAction").PredefinedType = kind
    assert total(loads_of(file))[2] == approx(-8000 * mean, rel=1e-3)


def test_discrete_forces_in_a_configuration():
    file = as_file(beam())
    forces = [file.createIfcStructuralLoadSingleForce(ForceZ=value) for value in (-1.0, -2.0)]
    only(file, "IfcStructuralLinearAction").AppliedLoad = file.createIfcStructuralLoadConfiguration(
        None, forces, [[1.0], [3.0]]
    )
    assert [(load.position, load.force[2]) for load in loads_of(file)] == [(1000, -1000), (3000, -2000)]


def test_distributed_moments_keep_their_totals():
    file = as_file(beam())
    load = only(file, "IfcStructuralLoadLinearForce")
    load.LinearMomentX, load.LinearMomentY = 0.5, 0.25
    line, *lumps = loads_of(file)
    assert line.torque == approx(500)
    assert np.sum([each.moment for each in lumps], axis=0) == approx((0, 1e6, 0))


def test_a_point_load_beside_the_axis_brings_its_moment():
    model = beam()
    model.cases[0].point_load(model.members[0], 1, (0, 0, -10))
    file = as_file(model)
    only(file, "IfcStructuralPointAction").Representation = shape(file, (1, 0.1, 0))
    load = loads_of(file)[1]
    assert (load.position, load.moment) == (approx(1000), approx((-1e6, 0, 0)))


def test_a_line_load_beside_the_axis_twists_the_member():
    file = as_file(beam())
    only(file, "IfcStructuralLinearAction").Representation = shape(file, (0, 0.05, 0), (4, 0.05, 0))
    (load,) = loads_of(file)
    assert load.torque == approx(-2 * 50)


def test_a_placement_that_axisvm_means_as_a_distance():
    model, rafter, case = slope("IFC2X3")
    case.point_load(rafter, 1, (0, 0, -5))
    file = as_file(model)
    action = only(file, "IfcStructuralPointAction")
    action.Representation, action.ObjectPlacement = None, file.createIfcLocalPlacement(None, axes(file, (0.75, 0, 0)))
    assert loads_of(file)[0].position == approx(750)


def test_a_load_on_the_rigid_arm_of_a_trimmed_member_is_kept():
    model, rafter, case = slope(nodes=((0, 0, 0), (4.4, 0, 3.3)))
    case.line_load(rafter, (0, 0, -2), between=(0, 5.5))
    assert total(loads_of(model)) == approx((0, 0, -11_000))


def test_loads_on_nodes_that_no_member_names():
    model, _, case = slope()
    model.support((9, 9, 0), FIXED)
    case.node_load((9, 9, 0), (0, 0, -1))
    case.node_load((2, 0, 1.5), (0, 0, -2))
    grounded, on_rafter = loads_of(model)
    assert grounded == GroundedLoad(position=(9000, 9000, 0), force=(0, 0, -1000))
    assert on_rafter.position == approx(2500)


def test_a_load_on_the_building_element_reaches_its_curve_member():
    file = as_file(beam(bodies=True))
    only(file, "IfcRelConnectsStructuralActivity").RelatingElement = only(file, "IfcBeam")
    assert total(loads_of(file)) == approx((0, 0, -8000))


def test_temperature():
    (load,) = frame_of(everything()).cases[2].loads
    assert (load.member, load.uniform, load.across_y, load.across_z) == approx((2, 15, 0, 5))


def roof(**how):
    model = Model()
    surface = model.surface("Slope", [(0, 0, 0), (4, 0, 3), (4, 2, 3), (0, 2, 0)], 100, "C25/30")
    model.case("S", "snow").area_load(surface, (0, 0, -1), **how)
    return model


@pytest.mark.parametrize(
    ("how", "kn_m2"), [({}, (0, 0, -1)), ({"projected": True}, (0, 0, -0.8)), ({"local": True}, (0.6, 0, -0.8))]
)
def test_planar_actions(how, kn_m2):
    assert np.array(loads_of(roof(**how))[0].pressure) * 1e3 == approx(kn_m2)


def test_point_and_line_loads_on_a_surface_keep_their_totals():
    file = as_file(roof())
    edge = rooted(file, "IfcStructuralLinearAction", Representation=shape(file, (0, 0, 0), (0, 2, 0)))
    edge.AppliedLoad = file.createIfcStructuralLoadLinearForce(LinearForceZ=-3.0)
    corner = rooted(file, "IfcStructuralPointAction", Representation=shape(file, (4, 2, 3)))
    corner.AppliedLoad = file.createIfcStructuralLoadSingleForce(ForceZ=-5.0)
    for action in (edge, corner):
        surface = only(file, "IfcStructuralSurfaceMember")
        rooted(file, "IfcRelConnectsStructuralActivity", RelatingElement=surface, RelatedStructuralActivity=action)
    ungrouped = frame_of(file).cases[1]
    assert ungrouped.action is Action.UNKNOWN
    assert [load.pressure[2] * np.linalg.norm(area_vector(load.region)) for load in ungrouped.loads] == approx(
        [-6000, -5000]
    )


LOSSES = {
    "not supported": lambda file, action: setattr(
        action, "AppliedLoad", file.createIfcStructuralLoadSingleDisplacement()
    ),
    "reaches beyond": lambda file, action: setattr(action, "Representation", shape(file, (0, 0, 0), (6, 0, 0))),
    "does not lie on": lambda file, action: setattr(action, "Representation", shape(file, (0, 3, 0), (4, 3, 0))),
    "nothing that is analysed": lambda file, _: file.remove(only(file, "IfcRelConnectsStructuralActivity")),
    "does not suit": lambda file, action: setattr(
        action, "AppliedLoad", file.createIfcStructuralLoadSingleForce(None, 1.0)
    ),
    "malformed": lambda _, action: setattr(action, "AppliedLoad", None),
}


@pytest.mark.parametrize("reason", LOSSES)
def test_a_load_that_is_not_carried_blocks_a_pass(reason):
    file = as_file(beam())
    LOSSES[reason](file, only(file, "IfcStructuralLinearAction"))
    assert reason in blocks(read(file))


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
