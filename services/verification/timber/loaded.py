"""A batch of timber members under its design forces: what the checks of strength and of buckling start from."""

import numpy as np

from services.analysis.forces import M_Y, M_Z, Batch, Forces, N
from services.model.arrays import Floats, Mask, Values
from services.model.checks import Topic, Verdicts
from services.model.worksheet import Worksheet
from services.timber import cross_section
from services.timber.cross_section import Stress
from services.timber.properties import TimberProperties
from services.verification.timber.properties import BatchProperties

ROUND_OFF_MPA = 1e-5  # a force that causes less stress than this is the solver's noise


class LoadedBatch:
    """Arrays are [members, combinations, stations]."""

    def __init__(self, batch: Batch, properties: BatchProperties, forces: Forces) -> None:
        timber = self.timber = properties.timber
        weight_y = np.ravel(1 / (timber.w_y * timber.k_h_y))
        weight_z = np.ravel(timber.k_m / (timber.w_z * timber.k_h_z))
        self.batch, self.forces = batch, forces.with_true_peaks(batch, weight_y, weight_z)
        self.k_mod = np.take_along_axis(properties.k_mod[:, :, None], forces.duration, axis=1)
        self.magnitudes = _magnitudes(self.forces, timber)  # of the six forces
        self.axial = np.copysign(self.magnitudes[N], self.forces.n)  # tension positive
        self.compression = np.maximum(-self.axial, 0)
        self.bending_steps = self.sheet()
        self.flexure = cross_section.bending(
            self.bending_steps, timber, m_y=self.magnitudes[M_Y], m_z=self.magnitudes[M_Z], k_mod=self.k_mod
        )

    def sheet(self) -> Worksheet:
        sheet = Worksheet()
        cross_section.record_factors(sheet, self.timber, self.k_mod)
        return sheet

    def stress_check(self, sheet: Worksheet, topic: Topic, stress: Stress, *, where: Mask | bool = True) -> Verdicts:
        return sheet.govern(topic, demand=stress.acting, resistance=stress.strength, cases=self.forces, where=where)

    def interaction_check(self, sheet: Worksheet, topic: Topic, total: Values, *, where: Mask) -> Verdicts:
        return sheet.govern(topic, demand=total, cases=self.forces, where=where)


def _magnitudes(forces: Forces, timber: TimberProperties) -> Floats:
    magnitudes = np.abs(forces.values)
    force_per_stress = (timber.area, timber.area, timber.area, timber.w_tor, timber.w_y, timber.w_z)
    for magnitude, scale in zip(magnitudes, force_per_stress, strict=True):
        magnitude[magnitude < ROUND_OFF_MPA * scale] = 0
    circles = np.ravel(timber.is_round) > 0  # a circle bends about the axis of the resultant moment
    magnitudes[M_Y, circles] = np.hypot(magnitudes[M_Y, circles], magnitudes[M_Z, circles])
    magnitudes[M_Z, circles] = 0
    return magnitudes
