"""Runs the load generation on a frame, and reads off what it gives. Lengths are in mm, line loads in kN/m."""

import math
from dataclasses import dataclass

import numpy as np

from services.actions.generate import generate_loads
from services.brief.schema import Brief
from services.model.elements import Material
from services.model.frame import Frame, Surface, SurfaceKind
from services.model.loads import GroundedLoad, LineLoad, NodeLoad, PointLoad
from services.model.notes import NoteKind, Notes
from services.model.sections import rectangle
from tests.support.frames import FrameBuilder

TIMBER = Material(name="GL24h", unit_weight=5e-6)
CONCRETE = Material(name="C30/37", unit_weight=25e-6)
SELF_WEIGHT = "Self weight"
ON_SLAB = {"name": "Slab"}
BLOCKS = (NoteKind.BLOCKS_MEMBERS, NoteKind.BLOCKS_STRUCTURE)


@dataclass
class Loaded:
    frame: Frame
    derivations: tuple
    notes: tuple

    @property
    def names(self):
        return [case.name for case in self.frame.cases]

    def case(self, name):
        return self.frame.cases[self.names.index(name)]

    def derivation(self, wanted):
        """By id, or by words of its title."""
        return next(found for found in self.derivations if found.id == wanted or wanted in str(found.title))

    def loads_on(self, case, member):
        index = [found.name for found in self.frame.members].index(member)
        return [load for load in self.case(case).loads if getattr(load, "member", None) == index]

    def vector_at(self, case, member, position):
        lines = [load for load in self.loads_on(case, member) if isinstance(load, LineLoad)]
        total = np.zeros(3)
        for line in (line for line in lines if line.start <= position < line.end):
            share = (position - line.start) / (line.end - line.start)
            total += (1 - share) * np.array(line.at_start) + share * np.array(line.at_end)
        return total

    def at(self, case, member, position):
        """The downward line load."""
        return -self.vector_at(case, member, position)[2]

    def on(self, case, member):
        """The downward force on a member, in kN."""
        return -resultant(self.loads_on(case, member))[2] / 1e3

    def total(self, case):
        """The downward force of a case, in kN."""
        return -resultant(self.case(case).loads)[2] / 1e3

    def grounded(self, case):
        return -resultant(load for load in self.case(case).loads if isinstance(load, GroundedLoad))[2] / 1e3

    def said(self, words, *kinds):
        """The notes that hold these words."""
        return [note for note in self.notes if words in str(note.text) and (not kinds or note.kind in kinds)]

    def blocked(self, words=""):
        members = {member.global_id for member in self.frame.members}
        return {name for note in self.said(words, *BLOCKS) for name in note.global_ids} & members


def load(model, parts=(), **brief):
    frame = model if isinstance(model, Frame) else model.frame(surfaces=tuple(parts))
    parsed, notes = Brief.model_validate(brief), Notes()
    frame, derivations, _ = generate_loads(frame, parsed, parsed.settings_of(frame.members), notes)
    return Loaded(frame, derivations, notes.collected())


def spread(model, parts=(), **entry):
    """With 1 kN/m² in the case P, and no other load."""
    area_loads = [{"action": "permanent", "case": "P", "kN_m2": 1.0} | entry]
    return load(model, parts, self_weight=False, loads_complete=True, area_loads=area_loads)


def resultant(loads):
    total = np.zeros(3)
    for one in loads:
        if isinstance(one, LineLoad):
            total += np.add(one.at_start, one.at_end) * (one.end - one.start) / 2
        elif isinstance(one, PointLoad | NodeLoad | GroundedLoad):
            total += one.force
    return total


class Structure(FrameBuilder):
    def beam(self, name, start, end, b=100, h=200, **more):
        self.member(name, start, end, rectangle(b, h), TIMBER, **more)
        return self

    def joists(self, places, span=4000, z=0, prefix="J", y=0, **size):
        """Along Y, at these X."""
        for number, x in enumerate(places):
            self.beam(f"{prefix}{number}", (x, y, z), (x, y + span, z), **size)
        return self

    def bay(self, x, y, z=0, prefix=""):
        """Beams S, E, N and W around a rectangle."""
        corners = [(0, 0, z), (x, 0, z), (x, y, z), (0, y, z)]
        for name, start, end in zip("SENW", corners, corners[1:] + corners[:1], strict=True):
            self.beam(prefix + name, start, end)
        return self

    def gable_roof(self, pitch, half_span=4000, places=range(0, 10_001, 1000), eaves=3000, sides="LR"):
        """Rafters L, facing -X, and R, under a ridge along Y."""
        ridge = eaves + half_span * math.tan(math.radians(pitch))
        for side in sides:
            for number, y in enumerate(places):
                self.beam(f"{side}{number}", (0 if side == "L" else 2 * half_span, y, eaves), (half_span, y, ridge))
        return self


def surface(name, outline, kind=SurfaceKind.SLAB, thickness=200.0, material=CONCRETE, **more):
    points = tuple(tuple(map(float, point)) for point in outline)
    return Surface(global_id=name, name=name, kind=kind, outline=points, thickness=thickness, material=material, **more)


def slab(name, x, y, z=0, **more):
    """`x` and `y` are each a size or a range."""
    (x0, x1), (y0, y1) = ((0, size) if np.isscalar(size) else size for size in (x, y))
    return surface(name, [(x0, y0, z), (x1, y0, z), (x1, y1, z), (x0, y1, z)], **more)


def wall(name, start, end, bottom, top, **more):
    return surface(name, [(*start, bottom), (*end, bottom), (*end, top), (*start, top)], SurfaceKind.WALL, **more)


def two_joists(**cases):
    """Two unconnected joists; each case puts 1 kN/m on the first."""
    model = Structure().joists([0, 9000])
    for name, action in cases.items():
        model.case(name, action)
        model.uniform(name, 0, 1.0)
    return model


def weigh(model, parts, **brief):
    """With the weight of the surfaces alone."""
    return load(model, parts, members=[{"self_weight": False}], loads_complete=True, **brief)


def on_columns(x=6000, y=4000, z=3000):
    frame = Structure().bay(x, y, z)
    for number, corner in enumerate([(0, 0), (x, 0), (x, y), (0, y)]):
        frame.beam(f"C{number}", (*corner, 0), (*corner, z), b=300, h=300).support((*corner, 0))
    return frame
