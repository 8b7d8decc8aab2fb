"""Profiles, and the curves and placements that they are drawn with, against closed forms."""

import math

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from pytest import approx

from ifc_adapters.curves import curve_points
from ifc_adapters.entities import Unreadable
from ifc_adapters.placements import Placements
from ifc_adapters.profiles import Profiles, profile_of_rings
from ifc_adapters.units import Units
from services.model.notes import Notes
from services.model.sections import Shape
from tests.ifc.models import as_file, axes, beam, direction, point, rooted


@pytest.fixture
def file():
    return as_file(beam(length_unit="mm"))


def profile(file, definition):
    return Profiles(Units(file, Notes())).of(definition)


def polyline(file, *corners):
    return file.createIfcPolyline([point(file, *corner) for corner in corners])


def box(file, b, h, centre=(0, 0)):
    return file.createIfcRectangleProfileDef("AREA", None, file.createIfcAxis2Placement2D(point(file, *centre)), b, h)


@pytest.mark.parametrize(
    ("ifc_class", "sizes", "shape", "area"),
    [
        ("IfcCircleProfileDef", [50], Shape.CIRCLE, math.pi * 50**2),
        ("IfcCircleHollowProfileDef", [50, 5], Shape.HOLLOW, math.pi * (50**2 - 45**2)),
        ("IfcRectangleHollowProfileDef", [100, 200, 5], Shape.HOLLOW, 100 * 200 - 90 * 190),
        ("IfcRoundedRectangleProfileDef", [100, 200, 30], Shape.POLYGON, 100 * 200 - (4 - math.pi) * 30**2),
        ("IfcEllipseProfileDef", [50, 100], Shape.POLYGON, math.pi * 5000),
        ("IfcTrapeziumProfileDef", [100, 60, 200, 20], Shape.POLYGON, 80 * 200),
        ("IfcAsymmetricIShapeProfileDef", [100, 200, 6, 10, None, 60, 8], Shape.I_SHAPE, 1000 + 480 + 182 * 6),
        ("IfcTShapeProfileDef", [240, 500, 100, 40], Shape.T_SHAPE, 500 * 40 + 200 * 100),
        ("IfcLShapeProfileDef", [100, 50, 6], Shape.L_SHAPE, 144 * 6),
        ("IfcUShapeProfileDef", [200, 80, 6, 10], Shape.U_SHAPE, 1600 + 180 * 6),
        ("IfcCShapeProfileDef", [200, 80, 2, 20], Shape.U_SHAPE, 2 * (200 + 2 * 78 + 2 * 18)),
        ("IfcZShapeProfileDef", [200, 80, 6, 10], Shape.POLYGON, 1600 + 180 * 6),
    ],
)
def test_parametric_profiles_have_their_closed_form_area(file, ifc_class, sizes, shape, area):
    sizes = [size and float(size) for size in sizes]
    section = profile(file, file.create_entity(ifc_class, "AREA", None, None, *sizes)).section
    assert (section.shape, section.area) == (shape, approx(area, rel=0.004))


def test_ipe_300_with_its_fillets_matches_the_steel_tables(file):
    section = profile(file, file.createIfcIShapeProfileDef("AREA", None, None, 150.0, 300.0, 7.1, 10.7, 15.0)).section
    assert (section.area, section.i_y, section.i_z) == approx((5381, 8356e4, 603.8e4), rel=0.005)


def test_a_rectangle_in_a_turned_derived_profile_swaps_width_and_depth(file):
    turn = file.createIfcCartesianTransformationOperator2D(direction(file, 0, 1), None, point(file, 10, 20))
    found = profile(file, file.createIfcDerivedProfileDef("AREA", None, box(file, 100.0, 300.0), turn))
    assert (found.section.b, found.section.h, found.turn, found.centroid) == (300, 100, 0, approx((10, 20)))


def test_a_t_on_its_head_is_no_longer_called_a_t(file):
    position = file.createIfcAxis2Placement2D(point(file, 0, 0), direction(file, -1, 0))
    section = profile(file, file.createIfcTShapeProfileDef("AREA", None, position, 240.0, 500.0, 100.0, 40.0)).section
    assert section.shape is Shape.POLYGON
    assert min(z for _, z in section.outline) == approx(-80)


@given(st.floats(20, 500), st.floats(20, 500), st.floats(-0.78, 0.78))
def test_a_rectangle_is_recognised_however_it_is_drawn(b, h, turn):
    corners = np.array([(0, 0), (b / 3, 0), (b, 0), (b, h), (0, h)])
    rotation = np.array([[math.cos(turn), math.sin(turn)], [-math.sin(turn), math.cos(turn)]])
    found = profile_of_rings(corners[::-1] @ rotation + 1000)
    assert found.section.shape is Shape.RECTANGLE
    assert (found.section.b, found.section.h, found.turn) == approx((b, h, turn), abs=1e-3)


def test_a_notched_outline_is_no_rectangle():
    assert (
        profile_of_rings([(0, 0), (100, 0), (100, 180), (80, 180), (80, 200), (0, 200)]).section.shape is Shape.POLYGON
    )


def test_two_equal_rectangles_side_by_side_are_a_pair(file):
    parts = [box(file, 100.0, 360.0, (x, 0)) for x in (-130, 130)]
    section = profile(file, file.createIfcCompositeProfileDef("AREA", None, parts)).section
    assert (section.b, section.h, section.pieces) == (100, 360, 2)


def test_stacked_rectangles_are_not_taken_for_one_solid_beam(file):
    parts = [box(file, 100.0, 100.0, (0, y)) for y in (0, 100)]
    assert profile(file, file.createIfcCompositeProfileDef("AREA", None, parts)).section.shape is Shape.POLYGON


def test_an_outline_that_crosses_itself_is_unreadable(file):
    curve = polyline(file, (0, 0), (9, 9), (9, 0), (0, 9), (0, 0))
    with pytest.raises(Unreadable, match="crosses itself"):
        profile(file, file.createIfcArbitraryClosedProfileDef("AREA", None, curve))


@pytest.mark.parametrize(("middle", "end", "sweep"), [(45, 90, 90), (90, 180, 180), (100, 270, 270), (-20, -90, 90)])
def test_an_arc_through_three_points_has_its_length(file, middle, end, sweep):
    corners = [(100 * math.cos(math.radians(each)), 100 * math.sin(math.radians(each))) for each in (0, middle, end)]
    curve = file.createIfcIndexedPolyCurve(
        file.createIfcCartesianPointList2D(corners), [file.createIfcArcIndex((1, 2, 3))]
    )
    points = curve_points(curve, Units(file, Notes()))
    assert np.linalg.norm(np.diff(points, axis=0), axis=1).sum() == approx(100 * math.radians(sweep), rel=1e-3)
    assert points[-1, :2] == approx(corners[-1], abs=1e-6)


def test_a_half_disc_of_a_trimmed_circle_and_a_line(file):
    circle = file.createIfcCircle(file.createIfcAxis2Placement2D(point(file, 0, 0)), 100.0)
    arc = file.createIfcTrimmedCurve(
        circle, [file.createIfcParameterValue(0.0)], [point(file, -100, 0)], False, "UNSPECIFIED"
    )
    parts = [(arc, True), (polyline(file, (100, 0), (-100, 0)), False)]
    curve = file.createIfcCompositeCurve(
        [file.createIfcCompositeCurveSegment("CONTINUOUS", sense, part) for part, sense in parts]
    )
    found = profile(file, file.createIfcArbitraryClosedProfileDef("AREA", None, curve))
    assert (found.section.area, found.centroid[1]) == approx((math.pi * 5000, -400 / 3 / math.pi), rel=0.004)


def test_a_placement_on_a_grid(file):
    along, across = (
        file.createIfcGridAxis(None, polyline(file, *ends), True) for ends in ([(0, 5), (9, 5)], [(7, 0), (7, 9)])
    )
    placement = file.createIfcLocalPlacement(None, axes(file, (100, 0, 0)))
    rooted(file, "IfcGrid", ObjectPlacement=placement, UAxes=[along], VAxes=[across])
    on_grid = file.createIfcGridPlacement(file.createIfcVirtualGridIntersection([along, across], (1.0, 2.0, 3.0)))
    assert Placements(Units(file, Notes())).matrix(on_grid)[:3, 3] == approx((105, 6, 3))
