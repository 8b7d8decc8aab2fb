"""Slabs, roofs, walls and footings as plane surfaces."""

import math
from unittest.mock import Mock

import numpy as np
import pytest
import shapely
from pytest import approx

from ifc_adapters.curves import area_vector
from services.model.notes import NoteKind
from tests.ifc.models import read, rooted
from tests.physical.solids import Sample


def _area(ring):
    return np.linalg.norm(area_vector(ring))


def _footprint(sample, height, *corners):
    return sample.extrusion(sample.polygon(*corners), height, x=(1, 0, 0), z=(0, 0, 1))


@pytest.mark.parametrize(
    ("ifc_class", "predefined", "kind", "bears"),
    [
        ("IfcSlab", "FLOOR", "slab", True),
        ("IfcSlab", "ROOF", "roof", True),
        ("IfcSlab", "BASESLAB", "footing", True),
        ("IfcRoof", None, "roof", True),
        ("IfcFooting", None, "footing", True),
        ("IfcCovering", "FLOORING", "slab", False),
        ("IfcCovering", "ROOFING", "roof", False),
    ],
)
def test_a_plate_is_its_mid_plane_less_its_openings(ifc_class, predefined, kind, bears):
    sample = Sample(ifc_class)
    sample.element.PredefinedType = predefined
    sample.shaped(sample.block((0, 0, 0), (5000, 4000, 200))).pierce(sample.block((1000, 1000, -50), (2000, 3000, 250)))
    (surface,) = sample.physical().surfaces
    assert (surface.kind, surface.load_bearing, surface.physical) == (kind, bears, True)
    assert (_area(surface.outline), _area(surface.holes[0]), surface.thickness) == approx((20e6, 2e6, 200))
    assert np.array(surface.outline)[:, 2] == approx(100)


def test_cladding_and_mouldings_are_no_surfaces():
    cladding, moulding = Sample("IfcCovering"), Sample("IfcCovering")
    cladding.element.PredefinedType = "CLADDING"
    assert not cladding.shaped(cladding.block((0, 0, 0), (5000, 4000, 20))).physical().surfaces
    assert not moulding.shaped(moulding.block((0, 0, 0), (5000, 80, 20))).physical().surfaces


def test_a_roof_in_one_solid_gives_each_slope():
    sample = Sample("IfcRoof")
    gable = [(-4000, 0), (0, 3000), (4000, 0), (4000, 250), (0, 3250), (-4000, 250)]
    surfaces = sample.shaped(sample.elevation(*gable, width=10_000)).physical().surfaces
    assert [(_area(each.outline), each.thickness) for each in surfaces] == [approx((50e6, 200))] * 2


def test_a_gable_wall_keeps_its_slope_and_loses_its_door():
    sample = Sample("IfcWall")
    wall = sample.clipped(sample.block((0, -150, 0), (4000, 150, 6000)), (0, 0, 3000), (-1, 0, 2))
    sample.shaped(wall).pierce(sample.block((1000, -200, 0), (2000, 200, 2000)))
    (surface,) = sample.physical().surfaces
    assert (_area(surface.outline), surface.thickness) == approx((4000 * 4000 - 2e6, 300))


def test_a_wall_round_a_corner_gives_each_leg():
    sample = Sample("IfcWall")
    plan = [(0, 0), (5000, 0), (5000, 200), (300, 200), (300, 4000), (0, 4000)]
    surfaces = sample.shaped(_footprint(sample, 3000, *plan)).physical().surfaces
    assert [(_area(each.outline), each.thickness) for each in surfaces] == [approx((15e6, 200)), approx((12e6, 300))]


def test_a_curved_wall_keeps_its_volume():
    sample, angles = Sample("IfcWall"), np.linspace(0, math.pi / 2, 9)
    outer, inner = ([(r * math.cos(angle), r * math.sin(angle)) for angle in angles] for r in (4100, 3900))
    surfaces = sample.shaped(_footprint(sample, 3000, *outer, *inner[::-1])).physical().surfaces
    volume = sum(_area(each.outline) * each.thickness for each in surfaces)
    assert volume == approx(math.pi / 2 * 4000 * 200 * 3000, rel=0.05)


def test_the_layers_of_a_slab_are_one_surface():
    sample = Sample("IfcSlab")
    layers = [sample.block((0, 0, low), (5000, 4000, high)) for low, high in ((0, 200), (200, 260))]
    assert [each.thickness for each in sample.shaped(*layers).physical().surfaces] == approx([260])


@pytest.mark.parametrize("order", [1, -1])
def test_a_smaller_layer_does_not_shrink_its_slab(order):
    sample = Sample("IfcSlab")
    layers = [sample.block((0, 0, 200), (3000, 4000, 260)), sample.block((0, 0, 0), (5000, 4000, 200))]
    assert [_area(each.outline) for each in sample.shaped(*layers[::order]).physical().surfaces] == approx([20e6])


def test_a_slab_of_a_composite_profile_keeps_each_bay():
    sample = Sample("IfcSlab")
    bays = [sample.polygon((x, 0), (x + 3000, 0), (x + 3000, 4000), (x, 4000)) for x in (0, 5000)]
    profile = sample.file.createIfcCompositeProfileDef("AREA", None, bays)
    surfaces = sample.shaped(sample.extrusion(profile, 200, x=(1, 0, 0), z=(0, 0, 1))).physical().surfaces
    assert [_area(each.outline) for each in surfaces] == approx([12e6, 12e6])


@pytest.mark.parametrize(("ifc_class", "blocks"), [("IfcSlab", [True]), ("IfcWall", [True]), ("IfcFooting", [])])
def test_a_surface_without_a_body_blocks_a_pass_if_its_weight_is_lost(ifc_class, blocks):
    sample = Sample(ifc_class)
    sample.element.Representation = None
    assert [each.blocks for each in sample.physical().skipped] == blocks


def _bodiless_beside(sample, ifc_class, *, as_part):
    """Adds an element without a body, as a part of the sample or as its whole."""
    other = rooted(sample.file, ifc_class)
    whole, part = (sample.element, other) if as_part else (other, sample.element)
    rooted(sample.file, "IfcRelAggregates", RelatingObject=whole, RelatedObjects=[part])
    return sample


@pytest.mark.parametrize(
    ("with_body", "without", "as_part"),
    [
        ("IfcSlab", "IfcRoof", False),
        ("IfcMember", "IfcWall", False),
        ("IfcBuildingElementPart", "IfcWall", False),
        ("IfcRoof", "IfcSlab", True),
        ("IfcStair", "IfcSlab", True),
    ],
)
def test_a_surface_that_its_parts_or_its_whole_show_is_not_missed(with_body, without, as_part):
    assert _bodiless_beside(Sample(with_body), without, as_part=as_part).physical().skipped == ()


def test_layers_without_a_body_do_not_show_their_wall():
    sample = Sample("IfcBuildingElementPart")
    sample.element.Representation = None
    assert [each.blocks for each in _bodiless_beside(sample, "IfcWall", as_part=False).physical().skipped] == [True]


def test_a_partition_without_a_body_is_listed_but_blocks_nothing():
    sample = Sample("IfcWall", properties={"Pset_WallCommon": {"LoadBearing": False}})
    sample.element.Representation = None
    assert [each.blocks for each in sample.physical().skipped] == [False]


def test_a_stair_in_one_body_is_listed_although_it_names_its_landing():
    sample = _bodiless_beside(Sample("IfcStair"), "IfcSlab", as_part=True)
    assert [note.global_ids for note in read(sample.file).notes] == [(sample.element.GlobalId,)]


def test_a_slab_that_plane_geometry_fails_on_is_skipped(monkeypatch):
    """Which outlines GEOS fails on depends on its version, so the failure is staged."""
    monkeypatch.setattr(shapely, "union_all", Mock(side_effect=shapely.errors.GEOSException("TopologyException")))
    (skipped,) = Sample("IfcSlab").physical().skipped
    assert skipped.blocks and "malformed" in str(skipped.reason)


@pytest.mark.parametrize("ifc_class", ["IfcPlate", "IfcStair", "IfcElementAssembly"])
def test_a_body_that_is_not_read_is_listed(ifc_class):
    sample = Sample(ifc_class)
    (note,) = read(sample.file).notes
    assert (note.kind, note.global_ids) == (NoteKind.NOT_VERIFIED, (sample.element.GlobalId,))


def test_a_slab_that_cannot_be_read_blocks_a_pass():
    sample = Sample("IfcSlab")
    sample.file.remove(sample.body.Items[0].SweptArea)
    assert [each.blocks for each in sample.physical().skipped] == [True]
