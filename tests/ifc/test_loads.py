"""Actions on members, nodes and surfaces."""

import math

import numpy as np
import pytest
from pytest import approx

from examples.authoring import FIXED, Model
from ifc_adapters.curves import area_vector
from services.model.loads import Action, GroundedLoad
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
    shape,
    total,
)


def slope(schema="IFC4", **member):
    """5 m long, rising 3 in 4 along X."""
    model = Model(schema=schema)
    return model, model.member("Rafter", (0, 0, 0), (4, 0, 3), SECTION, "C24", **member), model.case("Q", "imposed")


def loads_of(source):
    building = read(source)
    assert not blocks(building)
    return building.analysis_view.cases[0].loads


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


def test_a_temperature_keeps_its_uniform_part_and_its_gradient():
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
