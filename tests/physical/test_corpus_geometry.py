"""The pieces of real exporters' files, held against the meshes of IfcOpenShell's geometry kernel."""

from collections import defaultdict

import ifcopenshell.geom
import numpy as np
import pytest

from ifc_adapters.intake import open_model
from ifc_adapters.reader import read_building
from services.brief.schema import Brief
from services.framing.build import build_frame
from services.model.limits import Limits
from services.model.notes import Notes
from services.model.physical import Form


@pytest.fixture(scope="module")
def models(corpus):
    opened = {path.stem: open_model(path, limits=Limits()) for path in sorted(corpus.glob("*/*.ifc"))}
    return {name: (each.file, read_building(each, Limits())) for name, each in opened.items()}


def _linear(file):
    return [entity for name in ("IfcBeam", "IfcColumn", "IfcMember") for entity in file.by_type(name)]


def test_every_element_is_a_member_or_skipped(models):
    assert len(models) == 27
    for name, (file, building) in models.items():
        frame = build_frame(building, Brief(), Notes())
        listed = [*frame.members, *(each.element for each in frame.skipped)]
        accounted = {global_id for each in listed for global_id in each.element_ids}
        assert {entity.GlobalId for entity in _linear(file)} <= accounted, name


def _triangles(entity):
    settings = ifcopenshell.geom.settings()
    settings.set("use-world-coords", True)
    shape = ifcopenshell.geom.create_shape(settings, entity)
    return 1e3 * np.reshape(shape.geometry.verts, (-1, 3))[np.reshape(shape.geometry.faces, (-1, 3))]


def _agrees(piece, triangles):
    """In volume, less the cuts that the piece records, and in extent along its three axes."""
    relative, section = triangles - piece.start, piece.section
    volume = abs(np.linalg.det(relative).sum()) / 6
    length = piece.length - sum((cut.end - cut.start) * (1 - cut.share) for cut in piece.cuts)
    x = np.subtract(piece.end, piece.start) / piece.length
    along, b, h = np.ptp(relative @ np.array([x, np.cross(piece.z_axis, x), piece.z_axis]).T, axis=(0, 1))
    slanted_ends = 2 * max(section.b, section.h)
    return (
        volume == pytest.approx(section.area * length, rel=0.02)
        and (b, h) == pytest.approx((section.b, section.h), rel=0.02)
        and -1 <= along - piece.length <= slanted_ends
    )


def test_straight_prismatic_elements_get_their_axis_and_section(models):
    verdicts = []
    for file, building in models.values():
        pieces = defaultdict(list)
        for piece in building.physical.pieces:
            pieces[piece.element_ids[0]].append(piece)
        for entity in _linear(file):
            found = pieces[entity.GlobalId]
            if len(found) == 1 and found[0].form is Form.PRISMATIC:
                verdicts.append(_agrees(found[0], _triangles(entity)))
    assert len(verdicts) > 1280  # of 1,340 with a body; the rest are cranked, tapered or hold several pieces
    assert np.mean(verdicts) >= 0.97


def test_bars_of_four_exporters(models):
    def reinforcements(name, ifc_class):
        return [each.reinforcement for each in models[name][1].physical.pieces if each.ifc_class == ifc_class]

    assert {len(each.bars) for each in reinforcements("revit-frame-rebar", "IfcColumn")} == {4}
    assert any("243 bars coincide" in str(note.text) for note in models["revit-frame-rebar"][1].notes)
    (sample,) = reinforcements("spec-beam-stirrups", "IfcBeam")
    assert (sample.bars, [(zone.diameter, zone.spacing) for zone in sample.stirrups]) == ((), [(12, 150)])
    assert all(each.bars and each.stirrups for each in reinforcements("allplan-columns-rebar", "IfcColumn"))
    assert any(each and each.steel == "B500B" for each in reinforcements("tekla-walls-rebar-ifc4x3", "IfcBeam"))
