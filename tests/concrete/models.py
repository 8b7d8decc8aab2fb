"""Small concrete models. Loads are in kN and kN/m, lengths in mm."""

from itertools import pairwise

from services.model.checks import Status
from services.model.loads import Action
from services.model.sections import rectangle
from tests.support.frames import INF, PIN, ROLLER, FrameBuilder, check_of

F_YD, F_CD, E_CM = 450 / 1.15, 17.0, 32836.6  # B450C and C30/37 under NTC
BARS = {"cover_mm": 35, "top": "2d16", "bottom": "3d18", "stirrups": "d8/200"}
COLUMN_BARS = {"cover_mm": 35, "around": "4d20", "stirrups": "d8/200"}
UNEVEN = {"cover_mm": 35, "top": "2d10", "bottom": "5d20", "stirrups": "d10/100"}
UNFACTORED = {"gamma_g1": 1.0}


def beam(cuts=(0, 5000), supports=None, section=None, load=20, reverse=()):
    """Members B1, B2 … between the cuts, under one permanent load. Those in `reverse` point the other way."""
    builder = FrameBuilder()
    builder.case("G", Action.PERMANENT)
    for number, ends in enumerate(pairwise(cuts), start=1):
        start, end = ((x, 0, 0) for x in (ends[::-1] if number in reverse else ends))
        builder.uniform("G", builder.member(f"B{number}", start, end, section or rectangle(300, 500), "C30/37"), load)
    for number, x in enumerate((cuts[0], cuts[-1]) if supports is None else supports):
        builder.support((x, 0, 0), ROLLER if number else PIN)
    return builder


def column(load, height=3000, section=None, *, held=True, moments=(0, 0), about=1):
    """Member C on a pin and a held head, with end moments in kNm about a world axis; or a free-standing one."""
    builder, head = FrameBuilder(), (0, 0, height)
    builder.member("C", (0, 0, 0), head, section or rectangle(300, 300), "C30/37")
    builder.support((0, 0, 0), (INF, INF, INF, 0, 0, INF) if held else (INF,) * 6)
    if held:
        builder.support(head, (INF, INF, 0, 0, 0, 0))
    builder.nodal("G", head, load * 1e3)
    for point, moment in zip(((0, 0, 0), head), moments, strict=True):
        builder.nodal("G", point, 0, tuple(moment * 1e6 * (axis == about) for axis in range(3)))
    return builder


def entry(bars, face, start, end, **more):
    return {"bars": bars, "face": face, "from_m": start, "to_m": end, **more}


def schedule(*entries, **more):
    return {"cover_mm": 35, "stirrups": "d8/200", "schedule": list(entries), **more}


def block_moment(area, depth, width=300):
    """M_Rd in kNm of yielding bars under the full parabola-rectangle block."""
    force = area * F_YD
    return force * (depth - 99 / 238 * force / (17 / 21 * width * F_CD)) / 1e6


def verified(builder, reinforcement=BARS, *, brief=None, parameters=None, **options):
    """The result, without self weight and with the loads as they are given."""
    rule = options | ({"reinforcement": reinforcement} if reinforcement else {})
    given = {"self_weight": False, "loads_complete": True, "parameters": UNFACTORED | (parameters or {})}
    return builder.verify(**given, members=[rule], **(brief or {}))


def under_forces(section=None, reinforcement=BARS, *, role=None, state="ultimate", brief=None, **forces):
    """A short member that has those design forces all along."""
    rows = {"forces": [{"member": "B1", "limit_state": state, **forces}], "forces_ultimate_only": True}
    return verified(
        beam((0, 2000), section=section, load=0.01), reinforcement, brief=rows | (brief or {}), concrete_role=role
    ).members[0]


def check(member, name):
    return check_of(member, f"concrete.{name}")


def names(member):
    return {check.topic.id.removeprefix("concrete.") for check in member.checks}


def failing(*members):
    checks = (check for member in members for check in member.checks)
    return {check.topic.id.removeprefix("concrete.") for check in checks if check.status is not Status.PASS}


def said(notes, words):
    return any(words in str(getattr(note, "text", note)) for note in notes)
