"""Small buildings of physical elements only, and what the analysis finds in them. Lengths in m, forces in kN."""

import math

import numpy as np

from examples.authoring import Model, Rectangle
from services.brief.schema import Brief
from services.framing.build import build_frame
from services.model.notes import Notes
from services.verification.verify import verify
from tests.ifc.models import read
from tests.support.frames import member_named

TIMBER, CONCRETE = "C24", "C25/30"
N, V_Y, V_Z, T, M_Y, M_Z = range(6)


def house(**options):
    return Model(analysis_view=False, bodies=True, **options)


def wall(model, start, end, *, top=3.0, base=0.0, thickness=200, name="Wall", bearing=None):
    properties = {} if bearing is None else {"Pset_WallCommon": {"LoadBearing": bearing}}
    ends = (*start, base), (*end, base)
    model.wall(name, *ends, height=top - base, thickness_mm=thickness, material="Masonry", properties=properties)


def beam(model, name, start, end, *, on, b=100, h=200, material=TIMBER, **more):
    """A level member whose underside is at `on`."""
    level = on + h / 2000
    return model.member(name, (*start, level), (*end, level), Rectangle(b, h), material, **more)


def post(model, name, at, *, top, base=0.0, b=200, h=200, material=TIMBER, **more):
    return model.member(name, (*at, base), (*at, top), Rectangle(b, h), material, **more)


def rafter(model, name, y, *, eaves, ridge, seat, pitch=30, overhang=0.0):
    """It rises from x = `eaves`, where its underside is at `seat`, to x = `ridge`."""
    slope, towards = math.tan(math.radians(pitch)), math.copysign(1, ridge - eaves)
    axis = seat + 0.1 / math.cos(math.radians(pitch))
    ends = [(x, y, axis + abs(x - eaves) * slope * side) for x, side in ((eaves - towards * overhang, -1), (ridge, 1))]
    return model.member(name, *ends, Rectangle(100, 200), TIMBER, ifc_class="IfcMember")


def joist_between_walls(**options):
    """The span is 4 m between the middles of the bearings."""
    model = house(**options)
    for x in (0, 4):
        wall(model, (x, -1), (x, 1))
    beam(model, "Joist", (-0.1, 0), (4.1, 0), on=3)
    return model


def framed(model, **brief):
    """The frame, and the notes of reading and framing as one text."""
    building = read(model)
    notes = Notes(building.notes)
    frame = build_frame(building, Brief.model_validate(brief), notes)
    return frame, " ".join(str(note.text) for note in notes.collected())


def loaded(model, loads, **brief):
    """Under permanent line loads by name of member, unfactored, with no self weight and no shear strain."""
    plain = {
        "self_weight": False,
        "loads_complete": True,
        "parameters": {"gamma_g1": 1.0},
        "line_loads": [{"select": {"name": name}, "action": "permanent", "kN_m": q} for name, q in loads.items()],
        "surfaces": [{"weight_kN_m2": 0}] if model.surfaces else [],
        "members": [{"shear_strain": False, "pattern_loading": False}, *brief.pop("members", [])],
    }
    return verify(read(model), Brief.model_validate(plain | brief))


def peak(result, name, force):
    """The greatest magnitude along the member, in kN or kNm."""
    envelope = member_named(result, name).envelope
    return np.abs([envelope.least[:, force], envelope.greatest[:, force]]).max() / (1e6 if force >= T else 1e3)


def reactions(result):
    """[supports, 3] in kN, in the order of x and then y."""
    (case,) = (each for each in result.load_cases if each.case.loads)
    ordered = sorted(case.reactions, key=lambda each: np.round(each.position).tolist())
    return np.array([each.force for each in ordered]) / 1e3


def statuses(result):
    return {each.member.name: each.status.value for each in result.members}


def reasons(result, name):
    return " ".join(map(str, member_named(result, name).reasons))


def named(frame, name):
    return next(member for member in frame.members if member.name == name)
