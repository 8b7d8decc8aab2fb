"""The proposal as verified.ifc holds it."""

import ifcopenshell
import ifcopenshell.geom
import ifcopenshell.util.element
import ifcopenshell.validate
import numpy as np
import pytest

from examples.authoring import PINNED, ROLLER, Model, Rectangle
from tests.design import models
from tests.design.tools import assert_reads_back, write_design
from worker.pipeline import run
from worker.request import Request

COVER = 40
BRIEF = {"braced": True, "members": [{"reinforcement": {"cover_mm": COVER}}]}


def schema_errors(file):
    logger = ifcopenshell.validate.json_logger()
    ifcopenshell.validate.validate(file, logger)
    return logger.statements


def vertices(product):
    """In mm."""
    settings = ifcopenshell.geom.settings()
    settings.set("use-world-coords", True)
    shape = ifcopenshell.geom.create_shape(settings, product)
    return 1000 * np.reshape(shape.geometry.verts, (-1, 3))


def short_beam(material="C30/37", **options):
    model = Model("Short", **({"bodies": True} | options))
    span = model.member(
        "B", (0, 0, 3), (2.5, 0, 3), Rectangle(300, 500), material, body_ends=((-0.2, 0, 3), (2.7, 0, 3))
    )
    model.case("Q", "imposed").line_load(span, (0, 0, -60))
    model.support((0, 0, 3), PINNED)
    model.support((2.5, 0, 3), ROLLER)
    return model


@pytest.fixture(scope="module")
def long_beam(tmp_path_factory):
    folder = tmp_path_factory.mktemp("beam")
    models.concrete_beam().write(folder / "model.ifc")
    return folder / "verified.ifc", write_design(folder / "model.ifc", folder / "verified.ifc", BRIEF)


def test_lapped_and_curtailed_bars_read_back(long_beam):
    assert_reads_back(*long_beam, {"braced": True})


def test_the_bars_mesh_inside_the_concrete_with_their_cover(long_beam):
    file = ifcopenshell.open(long_beam[0])
    concrete = np.vstack([vertices(beam) for beam in file.by_type("IfcBeam")])
    bars = file.by_type("IfcReinforcingBar")
    main, stirrups = ([bar for bar in bars if bar.PredefinedType == kind] for kind in ("MAIN", "LIGATURE"))
    steel = np.vstack([vertices(bar) for bar in (*main, stirrups[0], stirrups[-1])])
    covers = np.concatenate([steel.min(axis=0) - concrete.min(axis=0), concrete.max(axis=0) - steel.max(axis=0)])
    assert covers.min() >= COVER - 0.5
    assert covers[[1, 2, 4, 5]] == pytest.approx(COVER, abs=0.5)
    assert len(bars) == sum(len(row.paths) for row in long_beam[1].proposal.bars)
    assert {bar.HasAssignments[0].RelatingProduct.is_a() for bar in bars} == {"IfcBeam"}


def test_a_frame_reads_back_although_its_bars_cross(tmp_path):
    models.concrete_frame(length_unit="mm").write(tmp_path / "model.ifc")
    result = write_design(tmp_path / "model.ifc", tmp_path / "verified.ifc", BRIEF)
    assert_reads_back(tmp_path / "verified.ifc", result, {"braced": True})


@pytest.mark.parametrize(
    "options", [{"schema": "IFC2X3", "length_unit": "ft"}, {"schema": "IFC4"}, {"schema": "IFC4X3", "bodies": False}]
)
def test_a_second_run_replaces_the_proposal_in_every_schema(tmp_path, options):
    model, first, second = (tmp_path / f"{name}.ifc" for name in ("model", "first", "second"))
    short_beam(**options).write(model)
    write_design(model, first, {"members": [{"reinforcement": {"cover_mm": 55}}], "design": {"bar_diameters_mm": [20]}})
    result = write_design(first, second, {})
    write_design(model, first, {})
    once, twice = ifcopenshell.open(first), ifcopenshell.open(second)
    assert (result.proposal.changes[0].before, result.members[0].reinforcement.cover) == ("300 × 500", 35)
    assert sorted(entity.is_a() for entity in twice) == sorted(entity.is_a() for entity in once)
    assert schema_errors(twice) == []
    assert_reads_back(second, result, {})


def test_proposed_bars_do_not_add_to_the_models_own(tmp_path):
    model = short_beam()
    for y in (-0.03, 0.03):
        model.bar([(-0.15, y, 2.85), (2.65, y, 2.85)], 26)
    model.write(tmp_path / "model.ifc")
    result = write_design(tmp_path / "model.ifc", tmp_path / "verified.ifc", {})
    assert "2Ø26" in result.proposal.changes[0].before
    assert_reads_back(tmp_path / "verified.ifc", result, {})


def test_a_section_is_proposed_as_properties_and_the_geometry_stays(tmp_path):
    short_beam("GL24h", length_unit="mm").write(tmp_path / "model.ifc")
    outcome = run(Request(model=tmp_path / "model.ifc", out=tmp_path / "out", mode="design", formats=("ifc", "json")))
    before, after = (ifcopenshell.open(path) for path in (tmp_path / "model.ifc", tmp_path / "out" / "verified.ifc"))
    proposed = ifcopenshell.util.element.get_pset(after.by_type("IfcBeam")[0], "Portante_Design")
    section = outcome.document["members"][0]["section"]
    assert (proposed["Width"], proposed["Depth"], proposed["Before"]) == (section["b_mm"], section["h_mm"], "300 × 500")
    assert all(str(after.by_id(each.id())) == str(each) for each in before.by_type("IfcRepresentationItem"))
    assert "designed.yaml" in outcome.artifacts
