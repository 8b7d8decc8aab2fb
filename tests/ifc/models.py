"""Small models, and ways to read them as they are or after a change."""

import dataclasses
import tempfile
from pathlib import Path
from unittest import mock

import ifcopenshell
import ifcopenshell.validate
import numpy as np

from examples.authoring import FIXED, FORK, HINGE, PINNED, ROLLER, Circle, IShape, Material, Model, Rectangle, TShape
from ifc_adapters.intake import open_model
from ifc_adapters.reader import read_building
from services.model.limits import Limits
from services.model.loads import LineLoad, PointLoad
from services.model.notes import NoteKind
from worker.pipeline import run
from worker.request import Request

SCHEMAS = ("IFC2X3", "IFC4", "IFC4X3")
CURVE = "IfcStructuralCurveMember"
SECTION = Rectangle(120, 240)


def beam(name="Joist", **options):
    """4 m along X, simply supported, under 2 kN/m."""
    model = Model(**options)
    member = model.member(name, (0, 0, 0), (4, 0, 0), SECTION, "C24")
    model.support((0, 0, 0), FORK)
    model.support((4, 0, 0), ROLLER)
    model.case("Q", "imposed").line_load(member, (0, 0, -2))
    return model


def everything(**options):
    """A frame that uses each thing that the authoring library can write."""
    model = Model("Everything", bodies=True, **options)
    timber = Material("GL24h", young_mpa=11500, shear_mpa=650, density_kg_m3=420)
    model.storey("Ground", 0)
    model.member("Post", (0, 0, 0), (0, 0, 3), Circle(200), timber)
    model.member("Stanchion", (4, 0, 0), (4, 0, 4), IShape(b=200, h=200, web=9, flange=15), "S275", z_axis=(0, 1, 0))
    model.support((0, 0, 0), FIXED)
    model.support((4, 0, 0), (True, 2000.0, True, 300.0, False, True))
    model.storey("Roof", 3)
    rafter = model.member(
        "Rafter", (0, 0, 3.2), (4, 0, 4.2), SECTION, timber, releases=(HINGE, None), nodes=((0, 0, 3), (4, 0, 4))
    )
    model.member("Rib", (0, 5, 0), (4, 5, 0), TShape(b=500, h=240, web=100, flange=40), "C25/30", through=[(1, 5, 0)])
    for x in (0, 1, 4):
        model.support((x, 5, 0), FORK)
    slab = model.surface("Slab", [(0, 4, 0), (4, 4, 0), (4, 6, 0), (0, 6, 0)], 100, "C25/30")
    wall = model.wall("Wall", (0, 9, 0), (4, 9, 0), height=3, thickness_mm=300, material="Brick")
    model.line_support(wall, (0, 9, 0), (4, 9, 0), PINNED)
    dead, live = model.case("G", "permanent"), model.case("Q", "imposed")
    dead.line_load(rafter, (0, 0, -1))
    dead.area_load(slab, (0, 0, -2))
    live.line_load(rafter, (0, 0, -1), (0, 0, -3), between=(1, 3), projected=True)
    live.point_load(rafter, 2, (0, 0, -4), local=True)
    live.node_load((0, 0, 3), (1, 0, 0), (0, 2, 0))
    model.case("T", "thermal").temperature(rafter, 15, across_z=5)
    model.combination("ULS", {dead: 1.3, live: 1.5})
    return model


def one_member(end, **options):
    """As a file: a member from the origin, with no support and no load."""
    model = Model(**options)
    model.member("M", (0, 0, 0), end, SECTION, "C24")
    return as_file(model)


def made_of(material, **options):
    """As a file: a member of this material, under 2 kN/m."""
    model = Model(**options)
    model.case("Q").line_load(model.member("B", (0, 0, 0), (4, 0, 0), SECTION, material), (0, 0, -2))
    return as_file(model)


def as_file(model):
    """For a test to change before it reads it."""
    return ifcopenshell.file.from_string(model.text())


def opened(source, limits=Limits()):
    """`source` is a model, an IfcOpenShell file, text or bytes."""
    if isinstance(source, Model):
        source = source.text()
    elif isinstance(source, ifcopenshell.file):
        source = source.to_string()
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "model.ifc")
        path.write_bytes(source.encode() if isinstance(source, str) else source)
        return open_model(path, limits=limits)


def read(source, limits=Limits()):
    return read_building(opened(source, limits), limits)


def frame_of(source):
    return read(source).analysis_view


def only(file, ifc_class):
    (entity,) = file.by_type(ifc_class)
    return entity


def rooted(file, ifc_class, **attributes):
    return file.create_entity(ifc_class, GlobalId=ifcopenshell.guid.new(), **attributes)


def point(file, *coordinates):
    return file.createIfcCartesianPoint([float(each) for each in coordinates])


def direction(file, *ratios):
    return file.createIfcDirection([float(each) for each in ratios])


def axes(file, origin=(0, 0, 0), *, x=(1, 0, 0), z=(0, 0, 1)):
    return file.createIfcAxis2Placement3D(point(file, *origin), direction(file, *z), direction(file, *x))


def shape(file, *corners):
    """A vertex, or an edge between two points."""
    vertices = [file.createIfcVertexPoint(point(file, *corner)) for corner in corners]
    item = vertices[0] if len(vertices) == 1 else file.createIfcEdge(*vertices)
    context = file.by_type("IfcGeometricRepresentationContext")[0]
    topology = file.createIfcTopologyRepresentation(context, None, None, [item])
    return file.createIfcProductDefinitionShape(Representations=[topology])


def said(building, kind=None):
    """The notes of one kind, or of all, as one text."""
    return " ".join(str(note.text) for note in building.notes if kind in (None, note.kind))


def blocks(building):
    """What keeps a structure from passing, also where ignoring a load case would lift it."""
    lost = [str(note.text) for case in building.analysis_view.cases for note in case.lost]
    return " ".join([said(building, NoteKind.BLOCKS_STRUCTURE), *lost]).strip()


def total(loads):
    """The resultant of line and point loads."""
    lines = [
        np.add(each.at_start, each.at_end) / 2 * (each.end - each.start) for each in loads if isinstance(each, LineLoad)
    ]
    return np.sum(lines + [each.force for each in loads if isinstance(each, PointLoad)], axis=0)


def numbers(value):
    """All the numbers in nested data, for comparing two models within round-off."""
    if dataclasses.is_dataclass(value):
        return numbers([getattr(value, field.name) for field in dataclasses.fields(value)])
    if isinstance(value, tuple | list):
        return [number for each in value for number in numbers(each)]
    return [value] if isinstance(value, float | int) else []


def checked(model, folder, brief="", **options):
    """Runs the whole job, leaves its artifacts in `folder`, and gives the content of result.json."""
    folder.mkdir(exist_ok=True)
    path = model if isinstance(model, Path) else folder / "model.ifc"
    if path is not model:
        path.write_text(model.text() if isinstance(model, Model) else model.to_string(), encoding="utf-8")
    (folder / "brief.yaml").write_text(brief, encoding="utf-8")
    options = {"formats": ("json", "ifc", "bcf"), **options}
    return run(Request(model=path, brief=folder / "brief.yaml", out=folder, **options)).document


def verified(folder):
    return ifcopenshell.open(folder / "verified.ifc")


def changed_entities(before, after):
    """The records of the first file that the second has not. `HasResults` may grow, and is cut back in `after`."""
    for model in before.by_type("IfcStructuralAnalysisModel"):
        twin = after.by_id(model.id())
        twin.HasResults = (twin.HasResults or ())[: len(model.HasResults or ())] or None
    return sorted(set(before.to_string().splitlines()) - set(after.to_string().splitlines()))


def schema_errors(path, *, rules=False, among=None):
    """Of the whole file, or of the entities with the ids `among`, since validation is slow."""
    file, log = ifcopenshell.open(path), ifcopenshell.validate.json_logger()
    entities = list(file if among is None else map(file.by_id, among))
    with mock.patch.object(ifcopenshell.file, "__iter__", lambda _: iter(entities)):
        ifcopenshell.validate.validate(file, log, express_rules=rules)
    return [f"{entry.get('attribute')}: {entry['message']}" for entry in log.statements]
