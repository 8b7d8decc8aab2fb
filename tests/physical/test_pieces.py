"""Axis and section from the many ways in which a body can be written."""

import math

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from pytest import approx
from scipy.spatial.transform import Rotation

from examples.authoring import Circle, IShape, TShape
from services.model.physical import Form
from services.model.sections import Shape
from tests.framing.houses import house, joist_between_walls
from tests.ifc.models import axes, direction, only, point, read
from tests.physical.solids import BOX, BOX_FACES, Sample, box_corners


def _turned_profile(sample):
    file = sample.file
    turn = file.createIfcCartesianTransformationOperator2D(direction(file, 0, 1), None, point(file, 0, 0))
    return [sample.extrusion(file.createIfcDerivedProfileDef("AREA", None, sample.rectangle(200, 100), turn), 4000)]


SAME_BEAM = {
    "extruded": lambda s: [s.plain_beam()],
    "depth in XDim": lambda s: [s.extrusion(s.rectangle(200, 100), 4000, x=(0, 0, 1))],
    "extruded backwards": lambda s: [s.extrusion(s.rectangle(100, 200), 4000, (4000, 0, 0), towards=(0, 0, -1))],
    "extruded sideways": lambda s: [s.elevation((0, -100), (4000, -100), (4000, 100), (0, 100))],
    "extruded upwards": lambda s: [s.extrusion(s.rectangle(4000, 100), 200, (2000, 0, -100), x=(1, 0, 0), z=(0, 0, 1))],
    "extruded askew": lambda s: [
        s.extrusion(s.rectangle(100, 200 * math.sqrt(2)), 4000, z=(1, 0, 1), towards=(0, -1, 1))
    ],
    "off-centre polyline": lambda s: [
        s.extrusion(s.polygon((0, 0), (100, 0), (100, 200), (0, 200)), 4000, (0, -50, -100))
    ],
    "turned derived profile": _turned_profile,
    "mapped": lambda s: [
        s.mapped(s.extrusion(s.rectangle(100, 200), 4000, x=(1, 0, 0), z=(0, 1, 0)), x=(0, -1, 0), y=(1, 0, 0))
    ],
    "mapped twice and scaled": lambda s: [s.mapped(s.mapped(s.extrusion(s.rectangle(50, 100), 2000)), scale=2)],
    "clipped at both ends": lambda s: [
        s.clipped(s.clipped(s.plain_beam(5000, (-500, 0, 0)), (0, 0, 0), (-1, 0, 1)), (4000, 0, 0), (2, 0, 1))
    ],
    "clipped along its top": lambda s: [s.clipped(s.block((0, -50, -100), (4000, 50, 300)), (0, 0, 100), (0, 0, 1))],
    "mitred sideways": lambda s: [s.elevation((-100, -100), (4100, -100), (3900, 100), (100, 100))],
    "faceted": lambda s: [s.faceted(BOX)],
    "polygonal": lambda s: [s.polygonal(BOX)],
    "triangulated": lambda s: [s.triangulated(BOX)],
    "cut by a column": lambda s: [s.plain_beam(1800), s.plain_beam(1900, (2100, 0, 0))],
    "laminated": lambda s: [s.block((0, -50, z), (4000, 50, z + 40)) for z in range(-100, 100, 40)],
    "with a bolt": lambda s: [s.plain_beam(), s.block((100, 60, 0), (130, 200, 30))],
}


@pytest.mark.parametrize("body", SAME_BEAM)
def test_the_same_beam_however_it_is_written(body):
    sample = Sample()
    piece = sample.shaped(*SAME_BEAM[body](sample)).piece()
    assert (*piece.start, *piece.end, *piece.z_axis) == approx((0, 0, 0, 4000, 0, 0, 0, 0, 1), abs=0.01)
    assert (piece.section.shape, piece.section.b, piece.section.h, piece.form) == (
        "rectangle",
        100,
        200,
        Form.PRISMATIC,
    )


@given(
    angles=st.tuples(st.floats(-40, 40), st.floats(-70, 70), st.floats(0, 360)),
    size=st.tuples(st.integers(40, 400), st.integers(40, 900), st.integers(2000, 9000)),
    far=st.sampled_from([0, 1e8]),
    kind=st.sampled_from(["faceted", "triangulated"]),
)
def test_a_meshed_box_gives_back_its_axis_and_its_rolled_section(angles, size, far, kind):
    x, y, z = Rotation.from_euler("xyz", angles, degrees=True).as_matrix().T
    (b, h, length), start, sample = size, np.full(3, far), Sample("IfcMember")
    piece = sample.shaped(getattr(sample, kind)(box_corners(start, start + length * x, y * b / 2, z * h / 2))).piece()
    assert (piece.section.b, piece.section.h, piece.length) == approx(size, abs=0.1)
    assert np.add(piece.start, piece.end) / 2 - start == approx(length * x / 2, abs=0.1)
    assert piece.z_axis == approx(z, abs=1e-3)


@pytest.mark.parametrize("schema", ["IFC2X3", "IFC4", "IFC4X3"])
@pytest.mark.parametrize("unit", ["m", "mm", "in"])
def test_every_schema_and_unit_gives_the_same_piece(schema, unit):
    (piece,) = read(joist_between_walls(schema=schema, length_unit=unit)).physical.pieces
    assert (*piece.start, piece.length, piece.section.b, piece.section.h) == approx((-100, 0, 3100, 4200, 100, 200))


@pytest.mark.parametrize(
    ("section", "up", "shape", "size"),
    [
        (Circle(200), (0, 1, 1), Shape.CIRCLE, (200, 200)),
        (IShape(b=100, h=200, web=6, flange=9), (0, 0, 1), Shape.I_SHAPE, (100, 200)),
        (IShape(b=100, h=200, web=6, flange=9), (0, 1, 0), Shape.I_SHAPE, (200, 100)),
        (TShape(b=600, h=400, web=200, flange=100), (0, 0, 1), Shape.T_SHAPE, (600, 400)),
        (TShape(b=600, h=400, web=200, flange=100), (0, 0, -1), Shape.POLYGON, (600, 400)),
    ],
)
def test_width_and_depth_are_as_the_section_lies(section, up, shape, size):
    model = house()
    model.member("Beam", (0, 0, 0), (4, 0, 0), section, "S235", z_axis=up)
    (piece,) = read(model).physical.pieces
    assert (piece.section.shape, piece.z_axis) == (shape, approx((0, 0, 1)))
    assert (piece.section.b, piece.section.h) == approx(size)


def test_a_meshed_tee_is_a_tee_on_its_centroid():
    sample = Sample()
    piece = sample.shaped(
        sample.block((0, -100, 0), (4000, 100, 300)), sample.block((0, -300, 300), (4000, 300, 400))
    ).piece()
    assert (piece.section.shape, piece.section.area, piece.start[2]) == (Shape.T_SHAPE, approx(120_000), approx(250))


def test_a_column_shorter_than_its_profile_still_stands():
    sample = Sample("IfcColumn")
    piece = sample.shaped(sample.extrusion(sample.rectangle(300, 600), 200, x=(1, 0, 0), z=(0, 0, 1))).piece()
    assert (*piece.end, *piece.z_axis, piece.section.b, piece.section.h) == approx((0, 0, 200, 0, 1, 0, 300, 600))


@pytest.mark.parametrize("in_one_mesh", [False, True])
def test_studs_in_one_element_are_separate_pieces(in_one_mesh):
    sample = Sample("IfcMember")
    studs = [box_corners((x, 0, 0), (x, 0, 2500), (25, 0, 0), (0, 50, 0)) for x in (0, 600, 1200)]
    faces = [np.add(face, 8 * stud).tolist() for stud in range(3) for face in BOX_FACES]
    items = [sample.polygonal(np.concatenate(studs), faces)] if in_one_mesh else map(sample.faceted, studs)
    pieces = sample.shaped(*items).physical().pieces
    assert sorted(piece.start[0] for piece in pieces) == approx([0, 600, 1200])
    assert len({piece.global_id for piece in pieces}) == 3
    assert {piece.element_ids for piece in pieces} == {(sample.element.GlobalId,)}


def _arch(radius):
    return [(radius * math.sin(angle), radius * math.cos(angle)) for angle in np.linspace(-0.4, 0.4, 17)]


@pytest.mark.parametrize(
    ("corners", "form"),
    [
        ([(0, 0), (6000, 0), (6000, 600), (0, 300)], Form.TAPERED),
        ([(0, 0), (9000, 0), (9000, 600), (0, 540)], Form.TAPERED),
        ([(0, 0), (8000, 0), (8000, 300), (4000, 700), (0, 300)], Form.TAPERED),
        ([(0, 300), (1800, 0), (8000, 0), (8000, 600), (0, 600)], Form.TAPERED),
        ([*_arch(8000), *_arch(8300)[::-1]], Form.CURVED),
        ([(0, 0), (3000, 900), (6000, 0), (6000, 200), (3000, 1100), (0, 200)], Form.CURVED),
    ],
    ids=["one slope", "slight slope", "two slopes", "tapered end", "arch", "cranked"],
)
def test_curved_and_tapered_bodies_are_told_apart(corners, form):
    sample = Sample()
    assert sample.shaped(sample.elevation(*corners)).piece().form is form


def test_a_tapered_extrusion_and_a_beam_curved_in_plan_are_not_prismatic(capfd):
    tapered, curved = Sample(), Sample()
    position = axes(tapered.file, x=(0, 1, 0), z=(1, 0, 0))
    sweep = (position, direction(tapered.file, 0, 0, 1), 4000.0)
    solid = tapered.file.createIfcExtrudedAreaSolidTapered(
        tapered.rectangle(100, 200), *sweep, tapered.rectangle(100, 400)
    )
    assert tapered.shaped(solid).piece().form is Form.TAPERED
    plan = curved.polygon(*_arch(8000), *_arch(8100)[::-1])
    piece = curved.shaped(curved.extrusion(plan, 200, x=(1, 0, 0), z=(0, 0, 1))).piece()
    assert (piece.form, piece.length) == (Form.CURVED, approx(2 * 8050 * math.sin(0.4), rel=0.01))
    assert capfd.readouterr().out == ""


def test_a_notched_log_stays_round():
    sample = Sample()
    sample.shaped(sample.extrusion(sample.file.createIfcCircleProfileDef("AREA", None, None, 100.0), 4000))
    sample.pierce(sample.block((1000, -200, 60), (1100, 200, 200)))
    assert (sample.piece().section.shape, sample.piece().section.h) == (Shape.CIRCLE, approx(200, abs=0.2))


def test_a_notch_and_a_hole_are_found():
    sample = Sample()
    sample.shaped(sample.elevation((0, -40), (150, -40), (150, -100), (4000, -100), (4000, 100), (0, 100)))
    sample.pierce(sample.block((1900, -200, -40), (2100, 200, 40)))
    piece = sample.piece()
    assert (piece.section.h, piece.length) == approx((200, 4000))
    assert np.array(piece.cuts) == approx(np.array([(0, 150, 0.7, False), (1900, 2100, 0.6, True)]))


@pytest.mark.parametrize("identifier", ["Body", None])
def test_a_body_on_the_model_context_is_found(identifier):
    sample = Sample()
    sample.shaped(sample.plain_beam())
    sample.body.ContextOfItems = sample.body.ContextOfItems.ParentContext
    sample.body.RepresentationIdentifier = identifier
    piece = sample.piece()
    assert (piece.length, piece.section.b, piece.section.h) == approx((4000, 100, 200))


def test_a_placement_with_z_down_leaves_the_depth_upright():
    sample = Sample()
    sample.element.ObjectPlacement.RelativePlacement = axes(sample.file, z=(0, 0, -1))
    assert sample.shaped(sample.plain_beam()).piece().z_axis == approx((0, 0, 1))


def test_an_axis_and_a_profile_stand_in_for_a_missing_body():
    sample = Sample()
    file = sample.file
    sample.shaped(file.createIfcPolyline([point(file, 0, 0, 0), point(file, 0, 4000, 0)]))
    sample.body.RepresentationIdentifier = "Axis"
    assert "no body" in str(sample.physical().skipped[0].reason)
    profile = file.createIfcMaterialProfile(Material=only(file, "IfcMaterial"), Profile=sample.rectangle(100, 200))
    only(file, "IfcRelAssociatesMaterial").RelatingMaterial = file.createIfcMaterialProfileSet(
        MaterialProfiles=[profile]
    )
    assert (sample.piece().length, sample.piece().section.h) == approx((4000, 200))
