"""Frames that the analysis tests share."""

from dataclasses import replace
from itertools import pairwise, product

import numpy as np

from services.analysis.analyse import analyse
from services.analysis.reactions import case_results
from services.brief.schema import Brief
from services.model.elements import Material, MaterialKind
from services.model.frame import HINGE, RIGID
from services.model.notes import NoteKind, Notes
from services.model.sections import rectangle
from tests.support.frames import INF, PIN, ROLLER, FrameBuilder

E, G = 10_000.0, 600.0
ELASTIC = Material(name="elastic", kind=MaterialKind.OTHER, young=E, shear=G, unit_weight=0.0, thermal_expansion=1e-5)
SECTION = rectangle(100, 300)
EI, GA, EA = E * SECTION.i_y, G * SECTION.shear_area_z, E * SECTION.area
NO_SHEAR_STRAIN = [{"shear_strain": False}]


class Analysed:
    """The analysis alone, of a frame whose materials and cases are complete."""

    def __init__(self, frame, **brief):
        self.frame = frame.frame() if isinstance(frame, FrameBuilder) else frame
        brief, self.notes = Brief.model_validate(brief), Notes()
        self.effects = analyse(self.frame, brief, brief.settings_of(self.frame.members), self.notes)
        self.cases = case_results(self.effects, (*self.frame.cases, *self.effects.combiner.earthquake.cases))

    def batch(self, member):
        return next(self.effects.batches([member]))

    def blockers(self):
        blocking = (NoteKind.BLOCKS_MEMBERS, NoteKind.BLOCKS_STRUCTURE)
        return {str(note.text): set(note.global_ids) for note in self.notes.collected() if note.kind in blocking}


class Builder(FrameBuilder):
    def bar(self, name, start, end, section=SECTION, **more):
        return self.member(name, start, end, section, ELASTIC, **more)


def continuous_beam(*spans):
    builder, at = Builder(), np.cumsum([0, *spans])
    for number, (start, end) in enumerate(pairwise(at)):
        builder.bar(f"S{number}", (start, 0, 0), (end, 0, 0))
        builder.support((end, 0, 0), ROLLER)
    builder.support((0, 0, 0), PIN)
    return builder


def random_frame(seed, material=ELASTIC, storeys=2):
    """Four leaning columns with beams; some beam ends are hinges or springs, and some feet are springs."""
    random, builder = np.random.default_rng(seed), Builder()
    corners = [(0, 0), (4000, 0), (4000, 5000), (0, 5000)]
    at = {
        (corner, level): (*(np.array(corners[corner]) + random.uniform(-400, 400, 2)), 3000.0 * level)
        for corner, level in product(range(4), range(storeys + 1))
    }
    ends = (RIGID, RIGID, HINGE, (INF, INF, INF, INF, 3e9, 1e9), (2e4, INF, INF, INF, INF, 0.0))
    for corner, level in product(range(4), range(1, storeys + 1)):
        for name, other in (("C", (corner, level - 1)), ("B", ((corner + 1) % 4, level))):
            section = rectangle(*random.uniform((160, 240), (240, 440)).round())
            joints = tuple(ends[index] for index in random.integers(len(ends), size=2)) if name == "B" else (RIGID,) * 2
            z_axis = (0.3, 0.2, 1) if name == "B" else (1, random.uniform(-1, 1), 0)
            member = builder.member(
                f"{name}{corner}{level}", at[other], at[corner, level], section, material, ends=joints, z_axis=z_axis
            )
            builder.uniform("G", member, random.uniform((-1, -1, -6), (1, 1, -1)))
        builder.nodal("G", at[corner, level], random.uniform(-2e3, 2e3, 3), tuple(random.uniform(-1e6, 1e6, 3)))
    for corner in range(4):
        builder.support(at[corner, 0], (INF, INF, 5e4, 8e9, 6e9, INF) if corner == 1 else RIGID)
    return builder


def with_case(frame, **changes):
    return replace(frame, cases=(replace(frame.cases[0], **changes), *frame.cases[1:]))
