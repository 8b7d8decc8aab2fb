"""The members of the analysis view: their ends, their axes, and that none vanishes."""

import math

import pytest
from pytest import approx

from examples.authoring import FIXED, Model
from services.model.frame import BALL, HINGE, SurfaceKind
from services.model.notes import NoteKind
from tests.ifc.models import (
    CURVE,
    SECTION,
    as_file,
    axes,
    beam,
    blocks,
    direction,
    everything,
    frame_of,
    one_member,
    only,
    point,
    read,
    rooted,
    said,
    shape,
)


def test_a_member_is_read_in_millimetres_with_its_storey_and_its_element():
    model = everything()
    authored, rafter = model.members[2], frame_of(model).members[2]
    assert (rafter.start, rafter.end) == (approx((0, 0, 3200)), approx((4000, 0, 4200)))
    assert rafter.z_axis == approx((-1 / math.sqrt(17), 0, 4 / math.sqrt(17)))
    assert (rafter.section.b, rafter.section.h, rafter.storey) == (120, 240, "Roof")
    assert (rafter.element_ids, rafter.linked_classes) == ((authored.item_id, authored.element_id), ("IfcBeam",))


@pytest.mark.parametrize(
    ("end", "z_axis"), [((0, 4, 0), (0, 0, 1)), ((0, 0, 3), (1, 0, 0)), ((3, 0, 4), (-0.8, 0, 0.6))]
)
@pytest.mark.parametrize("parallel", [False, True])
def test_an_axis_that_is_missing_or_parallel_is_assumed(end, z_axis, parallel):
    file = one_member(end)
    only(file, CURVE).Axis = direction(file, *end) if parallel else None
    building = read(file)
    assert building.analysis_view.members[0].z_axis == approx(z_axis)
    assert "no Axis" in said(building, NoteKind.ASSUMPTION)


@pytest.mark.parametrize("axis", [None, (0, 0, 1)])
def test_rounded_coordinates_do_not_turn_a_column(axis):
    file = one_member((0, 0.001, 3))
    only(file, CURVE).Axis = axis and direction(file, *axis)
    assert frame_of(file).members[0].z_axis == approx((1, 0, 0))


@pytest.mark.parametrize(
    ("end", "angle", "z_axis"), [((4, 0, 0), 0, (0, 0, 1)), ((0, 0, 3), 0, (1, 0, 0)), ((4, 0, 0), 90, (0, -1, 0))]
)
def test_an_ifc2x3_orientation_given_as_an_angle(end, angle, z_axis):
    file = one_member(end, schema="IFC2X3")
    only(file, "IfcRelAssociatesProfileProperties").ProfileOrientation = file.createIfcPlaneAngleMeasure(
        math.radians(angle)
    )
    assert frame_of(file).members[0].z_axis == approx(z_axis)


@pytest.mark.parametrize("items_name_it", [True, False])
def test_a_shared_placement_with_z_down(items_name_it):
    model = Model()
    post = model.member("Post", (0, 1, 0), (0, 1, -3), SECTION, "C24")
    model.support((0, 1, 0), FIXED)
    case = model.case("G", "permanent", self_weight=True)
    case.line_load(post, (0, 1, 2))
    case.node_load((0, 1, -3), (0, 0, 5))
    file = as_file(model)
    only(file, "IfcStructuralLoadCase").SelfWeightCoefficients = (0.0, 0.0, 1.0)
    only(file, "IfcStructuralAnalysisModel").SharedPlacement.RelativePlacement = axes(file, (10, 0, 0), z=(0, 0, -1))
    for item in () if items_name_it else file.by_type("IfcStructuralItem"):
        item.ObjectPlacement = None
    frame = frame_of(file)
    (case,) = frame.cases
    assert frame.members[0].end == approx((10_000, -1000, 3000))
    assert (case.loads[0].at_start, case.loads[1].force) == (approx((0, -1, -2)), approx((0, 0, -5000)))
    assert case.self_weight == approx((0, 0, -1))


def test_an_edge_inside_a_mapped_item():
    file = one_member((4, 0, 0))
    definition = only(file, CURVE).Representation
    source = file.createIfcRepresentationMap(axes(file), shape(file, (0, 0, 0), (0, 0, 4)).Representations[0])
    turn = file.createIfcCartesianTransformationOperator3D(
        direction(file, 0, 1, 0), None, point(file, 0, 0, 0), 1.0, direction(file, 1, 0, 0)
    )
    definition.Representations[0].Items = [file.createIfcMappedItem(source, turn)]
    assert frame_of(file).members[0].end == approx((4000, 0, 0))


@pytest.mark.parametrize(
    ("kind", "tension_only"), [("PIN_JOINED_MEMBER", False), ("TENSION_MEMBER", True), ("CABLE", True)]
)
def test_pin_jointed_members_carry_axial_force_only(kind, tension_only):
    file = one_member((4, 0, 0))
    only(file, CURVE).PredefinedType = kind
    (member,) = frame_of(file).members
    assert ([link.stiffness for link in member.links], member.tension_only) == ([HINGE, BALL], tension_only)


def test_a_compression_only_member_cannot_pass():
    file = one_member((4, 0, 0))
    only(file, CURVE).PredefinedType = "COMPRESSION_MEMBER"
    assert "compression-only" in blocks(read(file))


def test_a_member_without_length_is_skipped():
    model = beam()
    stub = model.member("Stub", (4, 0, 0), (4, 0, 0), SECTION, "C24")
    building = read(model)
    (skipped,) = building.analysis_view.skipped
    assert (skipped.element.global_id, skipped.blocks, blocks(building)) == (stub.item_id, True, "")
    assert "no length" in str(skipped.reason)


def test_a_duplicate_adds_its_loads_but_no_stiffness():
    model = beam(bodies=True)
    twin = model.member("Twin", (4, 0, 0), (0, 0, 0), SECTION, "C24")
    model.cases[0].line_load(twin, (0, 0, -1), (0, 0, -3), between=(0, 1))
    frame = frame_of(model)
    load = frame.cases[0].loads[1]
    assert len(frame.members) == 1
    assert [each.element.global_id for each in frame.skipped] == [twin.item_id, twin.element_id]
    assert (load.member, load.start, load.end, load.at_start[2], load.at_end[2]) == approx((0, 3000, 4000, -3, -1))


def test_repeated_and_missing_global_ids_are_told_apart():
    file = as_file(everything())
    first, second, third, _ = file.by_type(CURVE)
    second.GlobalId, third.GlobalId = first.GlobalId, ""
    names = [member.global_id for member in frame_of(file).members[:3]]
    assert names == [first.GlobalId, f"{first.GlobalId}#{second.id()}", f"#{third.id()}"]


def in_a_cycle(file, member):
    member.ObjectPlacement = file.createIfcLocalPlacement(None, axes(file))
    member.ObjectPlacement.PlacementRelTo = file.createIfcLocalPlacement(member.ObjectPlacement, axes(file))


def on_an_arc(file, member):
    topology = member.Representation.Representations[0]
    topology.Items = [file.createIfcEdgeCurve(*topology.Items[0], file.createIfcCircle(axes(file), 9.0), True)]


@pytest.mark.parametrize(
    ("spoil", "reason"),
    [
        (in_a_cycle, "refers to itself"),
        (on_an_arc, "curved"),
        (lambda _, member: setattr(member, "Representation", None), "no edge"),
    ],
)
def test_an_unreadable_member_is_skipped_and_blocks_its_own_structure_only(spoil, reason):
    model = everything()
    file = as_file(model)
    spoil(file, file.by_type(CURVE)[0])
    building = read(file)
    post, _, rafter, _ = model.members
    assert reason in str(building.analysis_view.skipped[0].reason)
    (note,) = (note for note in building.notes if note.kind is NoteKind.BLOCKS_STRUCTURE)
    assert set(note.global_ids) == {post.item_id, rafter.item_id}


def test_a_cycle_in_the_shared_placement_skips_every_member():
    file = as_file(beam())
    shared = only(file, "IfcStructuralAnalysisModel").SharedPlacement
    shared.PlacementRelTo = shared
    assert ["refers to itself" in str(each.reason) for each in frame_of(file).skipped] == [True]


def test_a_varying_member_passes_its_load_to_its_parts():
    model = Model()
    for start, end in ((0, 1), (4, 1)):
        model.member("Part", (start, 0, 0), (end, 0, 0), SECTION, "C24")
    model.case("Q").line_load(model.members[0], (0, 0, -2))
    file = as_file(model)
    parts = file.by_type(CURVE)
    whole = rooted(
        file, f"{CURVE}Varying", Representation=shape(file, (0, 0, 0), (4, 0, 0)), Axis=direction(file, 0, 0, 1)
    )
    rooted(file, "IfcRelAggregates", RelatingObject=whole, RelatedObjects=parts)
    only(file, "IfcRelConnectsStructuralActivity").RelatingElement = whole
    frame = frame_of(file)
    assert [(load.member, load.end - load.start) for load in frame.cases[0].loads] == [(0, 1000), (1, 3000)]
    assert [skipped.blocks for skipped in frame.skipped] == [False]


def test_the_link_to_the_element_may_run_either_way():
    file = one_member((4, 0, 0), bodies=True)
    link = only(file, "IfcRelAssignsToProduct")
    link.RelatingProduct, link.RelatedObjects = only(file, CURVE), [only(file, "IfcBeam")]
    only(file, CURVE).Name = None
    building = read(file)
    assert (building.analysis_view.members[0].name, building.physical.pieces) == ("M", ())


@pytest.mark.parametrize(("body_end", "is_listed"), [(4.3, False), (7, True)])
def test_an_element_that_the_view_covers_in_part_is_listed(body_end, is_listed):
    model = Model(bodies=True)
    member = model.member("B", (0, 0, 0), (4, 0, 0), SECTION, "C24", body_ends=((0, 0, 0), (body_end, 0, 0)))
    building = read(model)
    assert [each.element.global_id for each in building.analysis_view.skipped] == [member.element_id] * is_listed
    assert bool(said(building, NoteKind.BLOCKS_MEMBERS)) == is_listed


def test_a_surface_member_has_its_kind_its_thickness_and_its_supported_edges():
    slab, wall = frame_of(everything()).surfaces
    assert (slab.kind, slab.thickness, slab.outline[2]) == (SurfaceKind.SLAB, approx(100), (4000, 6000, 0))
    assert (wall.kind, wall.supported_edges) == (SurfaceKind.WALL, (((0, 9000, 0), (4000, 9000, 0)),))


def test_a_warped_surface_blocks_a_pass():
    model = beam()
    model.surface("Saddle", [(0, 0, 0), (4, 0, 1), (4, 4, 0), (0, 4, 1)], 100, "C25/30")
    assert "not plane" in blocks(read(model))
