"""Supports, releases, eccentricities, and what is joined to what."""

import math

import pytest
from pytest import approx

from examples.authoring import FIXED, PINNED, Model
from services.model.frame import BALL, FREE, HINGE, RIGID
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
    point,
    read,
    rooted,
    said,
    shape,
)

INF = math.inf
CONNECTS = "IfcRelConnectsStructuralMember"
ABOUT_Y_FREE = (True, True, True, True, False, True)


def cantilever(support=FIXED, *, schema="IFC4", end=(4, 0, 0), turned=None, **member):
    model = Model(schema=schema)
    model.member("M", (0, 0, 0), end, SECTION, "C24", **member)
    model.support((0, 0, 0), support, axes=turned)
    return model


def links(frame):
    return [[(link.node, link.position) for link in member.links] for member in frame.members]


@pytest.mark.parametrize("schema", SCHEMAS)
def test_fixed_free_and_springs(schema):
    frame = frame_of(cantilever((True, 1.0, False, 300.0, 1e10, True), schema=schema))
    assert frame.nodes[0].support == approx((INF, 1, 0, 3e8, INF, INF))


def test_minus_one_is_no_fixity_after_ifc2x3():
    building = read(cantilever((True, True, -1.0, True, True, True)))
    assert building.analysis_view.nodes[0].support[2] == 0
    assert "negative stiffness" in blocks(building)


def test_an_unset_direction_is_free_in_a_support_and_rigid_at_an_end():
    file = as_file(cantilever(releases=(None, FIXED)))
    for condition in file.by_type("IfcBoundaryNodeCondition"):
        condition.RotationalStiffnessY = None
    building = read(file)
    frame = building.analysis_view
    assert (frame.nodes[0].support[4], frame.members[0].links[1].stiffness) == (0, RIGID)
    assert said(building).count("leaves unset") == 2


def test_an_unset_direction_of_a_line_support_is_reported():
    file = as_file(everything())
    only(file, "IfcBoundaryEdgeCondition").TranslationalStiffnessByLengthX = None
    assert "leaves unset" in said(read(file))


def test_a_turned_support():
    roller = (False, True, True, False, False, False)
    square = frame_of(cantilever(roller, turned=((0, 1, 0), (0, 0, 1)))).nodes[0]
    skew = frame_of(cantilever(roller, turned=((0.8, 0, 0.6), (-0.6, 0, 0.8)))).nodes[0]
    pin = frame_of(cantilever(PINNED, turned=((0.8, 0, 0.6), (-0.6, 0, 0.8)))).nodes[0]
    assert (square.support[:3], square.support_axes) == ((INF, 0, INF), None)
    assert (skew.support[:3], skew.support_axes[0]) == ((0, INF, INF), approx((0.8, 0, 0.6)))
    assert (pin.support, pin.support_axes) == (BALL, None)


@pytest.mark.parametrize(
    ("x", "z", "free"),
    [((1, 0, 0), (0, 0, 1), 4), ((1, 0, 0), (0, 1, 0), 5), ((0, 1, 0), (0, 0, 1), 4)],
    ids=["member axes", "turned about the member", "global directions, as IFC2CA writes"],
)
def test_the_axes_of_a_release(x, z, free):
    file = as_file(cantilever(end=(0, 4, 0), releases=(None, ABOUT_Y_FREE)))
    file.by_type(CONNECTS)[1].ConditionCoordinateSystem = axes(file, x=x, z=z)
    assert frame_of(file).members[0].links[1].stiffness == tuple(0 if place == free else INF for place in range(6))


def test_a_skew_release_blocks_a_pass():
    file = as_file(cantilever(releases=(None, ABOUT_Y_FREE)))
    file.by_type(CONNECTS)[1].ConditionCoordinateSystem = axes(file, z=(0, 1, 1))
    assert "skew" in blocks(read(file))


@pytest.mark.parametrize("as_etabs", [False, True])
def test_an_eccentric_link_goes_to_the_end_and_keeps_its_release(as_etabs):
    file = as_file(everything())
    for constraint in file.by_type("IfcConnectionPointEccentricity") if as_etabs else ():
        constraint.PointOnRelatingElement, constraint.EccentricityInX = point(file, 4.1, 0, 0), -9.0
    frame = frame_of(file)
    rafter = frame.members[2]
    assert [(link.position, link.stiffness) for link in rafter.links] == [(0, HINGE), (rafter.length, RIGID)]
    assert [frame.nodes[link.node].position for link in rafter.links] == [(0, 0, 3000), (4000, 0, 4000)]


def test_a_skipped_duplicate_gives_its_hinges_to_no_one():
    model = cantilever()
    model.member("Twin", (0, 0, 0), (4, 0, 0), SECTION, "C24", releases=(ABOUT_Y_FREE, None))
    file = as_file(model)
    first, _, hinged, _ = file.by_type(CONNECTS)
    first.RelatingStructuralMember, hinged.RelatingStructuralMember = file.by_type("IfcStructuralCurveMember")[::-1]
    first.AppliedCondition, hinged.AppliedCondition = hinged.AppliedCondition, None
    assert frame_of(file).members[0].links[0].stiffness == RIGID


def test_the_hinge_of_a_varying_member_reaches_its_part():
    file = as_file(cantilever())
    whole = rooted(file, "IfcStructuralCurveMemberVarying", Representation=shape(file, (0, 0, 0), (4, 0, 0)))
    rooted(file, "IfcRelAggregates", RelatingObject=whole, RelatedObjects=file.by_type("IfcStructuralCurveMember")[:1])
    hinge = file.createIfcBoundaryNodeCondition(None, *map(file.createIfcBoolean, ABOUT_Y_FREE))
    node = file.by_type("IfcStructuralPointConnection")[0]
    rooted(file, CONNECTS, RelatingStructuralMember=whole, RelatedStructuralConnection=node, AppliedCondition=hinge)
    assert frame_of(file).members[0].links[0].stiffness == (INF, INF, INF, INF, 0, INF)


def test_a_node_inside_the_length():
    assert [link.position for link in frame_of(everything()).members[3].links] == [0, 1000, 4000]


def test_edges_without_any_relation_are_joined_where_they_touch():
    model = cantilever()
    model.member("On", (4, 0, 0), (8, 0, 0), SECTION, "C24")
    model.member("Across", (6, 0, 0), (6, 3, 0), SECTION, "C24")
    model.member("Passes", (2, -1, 0), (2, 1, 0), SECTION, "C24")
    file = as_file(model)
    for entity in (*file.by_type(CONNECTS), *file.by_type("IfcStructuralPointConnection")[1:]):
        file.remove(entity)
    frame = frame_of(file)
    assert links(frame) == [
        [(0, 0), (1, 4000)],
        [(1, 0), (3, 2000), (2, 4000)],
        [(3, 0), (4, 3000)],
        [(5, 0), (6, 2000)],
    ]
    assert frame.nodes[0].support == RIGID


def test_a_support_written_twice_counts_once():
    file = as_file(cantilever((True, True, 500.0, True, True, True)))
    condition = only(file, "IfcBoundaryNodeCondition")
    rooted(file, "IfcStructuralPointConnection", Representation=shape(file, (0, 0, 0)), AppliedCondition=condition)
    assert [node.support[2] for node in frame_of(file).nodes] == [approx(500), 0]


def test_a_support_on_a_coincident_connection_without_members_holds():
    file = as_file(cantilever())
    held = file.by_type("IfcStructuralPointConnection")[0]
    rooted(
        file,
        "IfcStructuralPointConnection",
        Representation=shape(file, (0, 0, 2e-4)),
        AppliedCondition=held.AppliedCondition,
    )
    held.AppliedCondition = None
    assert [node.support for node in frame_of(file).nodes] == [RIGID, FREE]


@pytest.mark.parametrize(("both_supported", "count"), [(False, 3), (True, 4)])
def test_coincident_connections_are_one_unless_each_stands_on_its_own(both_supported, count):
    model = beam()
    model.member("Next", (4, 0, 0), (8, 0, 0), SECTION, "C24", nodes=((4, 0, 1e-5), (8, 0, 0)))
    if both_supported:
        model.support((4, 0, 1e-5), PINNED)
    assert len(frame_of(model).nodes) == count


def test_two_analysis_models_do_not_meet():
    model = cantilever()
    model.member("Variant", (0, 0, 0), (4, 0, 0), SECTION, "C24")
    file = as_file(model)
    variant = file.by_type("IfcStructuralCurveMember")[1]
    for relation in variant.ConnectedBy:
        file.remove(relation)
    assignment = only(file, "IfcRelAssignsToGroup")
    assignment.RelatedObjects = [item for item in assignment.RelatedObjects if item != variant]
    rooted(
        file, "IfcRelAssignsToGroup", RelatedObjects=[variant], RelatingGroup=rooted(file, "IfcStructuralAnalysisModel")
    )
    assert links(frame_of(file)) == [[(0, 0), (1, 4000)], [(2, 0), (3, 4000)]]


@pytest.mark.parametrize("schema", SCHEMAS)
def test_a_line_support_keeps_its_total_stiffness_and_lies_under_a_post(schema):
    model = Model(schema=schema)
    sill = model.member("Sill", (0, 0, 0), (0, 4, 0), SECTION, "C24")
    model.member("Post", (0, 1.1, 0), (0, 1.1, 3), SECTION, "C24")
    model.line_support(sill, (0, 1, 0), (0, 4, 0), (True, False, 5000.0, False, False, False))
    frame = frame_of(model)
    assert sum(node.support[2] for node in frame.nodes) == approx(5000 * 3)
    assert frame.nodes[frame.members[1].links[0].node].support[:2] == (0, INF)
    assert min(node.position[1] for node in frame.nodes if node.support != FREE) == approx(1000)


@pytest.mark.parametrize(("height", "rests"), [(0.24, True), (0.3, False), (-0.24, False)])
def test_a_purlin_whose_link_the_exporter_dropped_rests_on_the_beam_it_touches(height, rests):
    model = cantilever()
    model.member("Purlin", (1, 0, height), (1, 3, height), SECTION, "C24")
    inferred = [
        (link.node, link.position, link.stiffness) for link in frame_of(model).members[0].links if link.inferred
    ]
    assert inferred == [(2, 1000, (INF, INF, INF, 0, INF, 0))] * rests
