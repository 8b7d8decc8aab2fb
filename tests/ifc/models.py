"""Small models, and ways to read them as they are or after a change."""

import ifcopenshell
import ifcopenshell.validate

from examples.authoring import FIXED, FORK, HINGE, PINNED, ROLLER, Circle, IShape, Material, Model, Rectangle, TShape

SCHEMAS = ("IFC2X3", "IFC4", "IFC4X3")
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


def schema_errors(path, *, rules=False):
    log = ifcopenshell.validate.json_logger()
    ifcopenshell.validate.validate(ifcopenshell.open(path), log, express_rules=rules)
    return [f"{entry.get('attribute')}: {entry['message']}" for entry in log.statements]
