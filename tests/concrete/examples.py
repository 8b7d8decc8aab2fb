"""Runs the concrete examples from their IFC files."""

import numpy as np

from services.actions.generate import generate_loads
from services.analysis.analyse import analyse
from services.brief.schema import Brief
from services.framing.build import build_frame
from services.model.limits import Limits
from services.model.notes import Notes
from services.verification.materials import with_materials
from services.verification.verify import verify
from tests.support.buildings import building_in


def run(example, brief):
    return verify(building_in(example.folder / "model.ifc"), Brief.model_validate(brief))


def effects_of(example):
    brief, notes = Brief.model_validate(example.brief()), Notes()
    frame = build_frame(building_in(example.folder / "model.ifc"), brief, notes)
    settings = brief.settings_of(frame.members)
    frame, *_ = generate_loads(with_materials(frame, brief, settings, notes), brief, settings, notes)
    return analyse(frame, brief, settings, notes, force_rows=(), hazard_grid=None, limits=Limits())


def envelope(effects, member, state):
    """Positions in m, then the least and the greatest M_y in kNm and V_z in kN."""
    (batch,) = effects.batches([member], divisions=200)
    forces = effects.forces(batch, state, every_station=True)
    moment, shear = forces.m_y[0] / 1e6, forces.v_z[0] / 1e3
    return batch.x[0] / 1e3, *(extreme(values, axis=0) for values in (moment, shear) for extreme in (np.min, np.max))
