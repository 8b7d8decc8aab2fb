"""The greatest ultimate forces at every place along a beam."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from services.design.concrete.beam import STEP, Beam
from services.design.goals import target_of
from services.model.arrays import Floats
from services.model.grouping import grouped_by
from services.verification.context import Context

_STEPS_PER_SPAN = 32
_NOISE = 1e-3  # of the greatest moment
_SHEAR = 2  # the row that follows the two of the moments


@dataclass(frozen=True, kw_only=True)
class BeamEnvelope:
    """By place, over the beam's target utilisation."""

    moment: Floats  # [bottom and top, places]: what stretches each face
    shear: Floats
    tension: Floats


def envelopes_of(context: Context, beams: Sequence[Beam]) -> dict[Beam, BeamEnvelope]:
    beam_of = {index: beam for beam in beams for index in beam.group.members}
    plans = {plan.index: plan for beam in beams for plan in beam.group.plans}
    tables: dict[Beam, list[Floats]] = {beam: [] for beam in beams}
    for spans, members in grouped_by(plans, lambda index: plans[index].kind.spans).items():
        for batch in context.effects.batches(members, divisions=spans * _STEPS_PER_SPAN):
            forces = context.effects.forces(batch, every_station=True)
            for row, index in enumerate(batch.members.tolist()):
                up, axis = plans[index].kind.up, beam_of[index].schedule_axes[index]
                moment, shear = up.along(forces.m_z[row], forces.m_y[row]), up.along(forces.v_y[row], forces.v_z[row])
                greatest = np.max([moment, -moment, np.abs(shear), forces.n[row]], axis=1).clip(min=0)
                table = np.vstack([axis.offset + axis.sense * batch.x[row], greatest])
                tables[beam_of[index]].append(table[:, :: axis.sense])
    return {beam: _on_places(beam, tables[beam]) for beam in beams}


def _on_places(beam: Beam, tables: Sequence[Floats]) -> BeamEnvelope:
    """Each member's table is [position and the envelope's four forces, stations], in the order of the beam."""
    stations = np.hstack(sorted(tables, key=lambda table: table[0, 0]))
    x, at_stations, last_place = stations[0], stations[1:], len(beam.x) - 1
    forces = np.array([np.interp(beam.x, x, force) for force in at_stations])
    nearest = np.abs(np.rint(x / STEP)).astype(int).clip(max=last_place)
    np.maximum.at(forces.T, nearest, at_stations.T)  # keeps the peaks, and both sides of a jump
    # Two stations share the position of a support. Each hands its shear on to the next place in its own span.
    for towards, own_side in ((-1, np.diff(x, prepend=-np.inf) > 0), (1, np.diff(x, append=np.inf) > 0)):
        np.maximum.at(forces[_SHEAR], (nearest[own_side] + towards).clip(0, last_place), at_stations[_SHEAR, own_side])
    forces /= target_of(beam.group.goal)
    moment, (shear, tension) = forces[:_SHEAR], forces[_SHEAR:]
    return BeamEnvelope(moment=np.where(moment > _NOISE * moment.max(), moment, 0.0), shear=shear, tension=tension)
