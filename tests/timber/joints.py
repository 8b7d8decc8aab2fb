"""Joint types and small frames for tests of joints."""

from services.model.loads import Action
from services.model.sections import rectangle
from tests.support.formulas import assert_steps_compute
from tests.support.frames import INF, PIN, ROLLER, FrameBuilder, check_of, simple_beam
from tests.timber.members import PLAIN

GRID = {"rows": [3, 3], "a_1_mm": 84, "a_2_mm": 60}
DOWELS = {"kind": "dowel", "diameter_mm": 12, "f_u_MPa": 400, "grid": GRID, "end_mm": 100}
SLOTTED = DOWELS | {"plate": {"position": "central", "thickness_mm": 8}}
SEAT = {"bearing": [{"length_mm": 100}]}
SCREWS = {"diameter_mm": 8, "length_mm": 420, "thread_mm": 80, "core_mm": 5.2, "head_mm": 22, "f_u_MPa": 900}


def verified(builder, joint, *rules, **brief):
    """Every check is also held against its own printed formulas."""
    connections = [{"type": "J", "select": {"name": "B"}} | rule for rule in rules or [{}]]
    result = builder.verify(**PLAIN | {"connection_types": {"J": joint}, "connections": connections} | brief)
    for connection in result.connections:
        assert_steps_compute(connection.checks)
    return result


def joint_check(result, name, row=0):
    return check_of(result.connections[row], name if "." in name else f"connection.{name}")


def sentences(notes):
    return " ".join(str(note.text) for note in notes)


def tie(force=20e3, section=None):
    builder = simple_beam(3000, section or rectangle(120, 200))
    builder.nodal("G", (3000, 0, 0), (force, 0, 0))
    return builder


def beam(load=2.0, section=None):
    builder = simple_beam(4000, section or rectangle(120, 300))
    builder.uniform("G", 0, load)
    return builder


def two_spans(cut):
    builder, points = FrameBuilder(), [(0, 0, 0), (4000, 0, 0), (8000, 0, 0)]
    if cut:
        builder.member("B", points[0], points[1], rectangle(120, 300))
        builder.member("B2", points[2], points[1], rectangle(120, 300))
    else:
        builder.member("B", points[0], points[2], rectangle(120, 300), through=[points[1]])
    for point, restraint in zip(points, (PIN, ROLLER, ROLLER), strict=True):
        builder.support(point, restraint)
    for member in range(len(builder.members)):
        builder.uniform("G", member, 2.0)
    return builder


def joist_on_beam():
    builder = FrameBuilder()
    builder.member("M", (0, -2000, 0), (0, 2000, 0), rectangle(160, 400), through=[(0, 0, 0)])
    builder.member("B", (0, 0, 0), (3000, 0, 0), rectangle(80, 200), "C24")
    for point in ((0, -2000, 0), (0, 2000, 0)):
        builder.support(point, (INF, INF, INF, 0.0, INF, 0.0))
    builder.support((3000, 0, 0), ROLLER)
    builder.uniform("G", 1, 2.0)
    return builder


def windy(suction=4.0):
    builder = beam()
    builder.case("W", Action.WIND)
    builder.uniform("W", 0, -suction)
    return builder


def beam_on_post(post):
    builder = FrameBuilder()
    builder.member("B", (0, 0, 2000), (4000, 0, 2000), rectangle(200, 300))
    builder.member("P", (0, 0, 0), (0, 0, 2000), post)
    builder.support((0, 0, 0))
    builder.support((4000, 0, 2000), ROLLER)
    builder.uniform("G", 0, 2.0)
    return builder
