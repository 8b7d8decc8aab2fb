"""The checks of section strength. A member has none of a kind whose force it does not carry."""

from collections.abc import Iterator

import numpy as np

from services.analysis.forces import V_Y, V_Z, N, T
from services.model.arrays import Mask
from services.model.checks import Verdicts
from services.timber import cross_section
from services.verification.timber import topics
from services.verification.timber.loaded import LoadedBatch


def normal_stress_checks(loaded: LoadedBatch) -> Iterator[Verdicts]:
    timber, k_mod, flexure = loaded.timber, loaded.k_mod, loaded.flexure
    sheet = loaded.bending_steps.branch()
    yield loaded.stress_check(sheet, topics.BENDING, cross_section.equivalent_bending(sheet, flexure))
    bends = np.greater(flexure.led_by_y, 0).any(axis=(1, 2), keepdims=True)

    if (pulled := loaded.axial > 0).any():
        sheet = loaded.sheet()
        stress = cross_section.tension(sheet, timber, force=loaded.magnitudes[N], k_mod=k_mod)
        yield loaded.stress_check(sheet, topics.TENSION, stress, where=pulled)
        sheet = loaded.bending_steps.followed_by(sheet)
        total = cross_section.bending_with_tension(sheet, stress, flexure)
        yield loaded.interaction_check(sheet, topics.BENDING_TENSION, total, where=pulled & bends)

    if (pressed := ~(loaded.axial >= 0)).any():  # a force that is not a number counts, so that it shows
        sheet = loaded.sheet()
        stress = cross_section.compression(sheet, timber, force=loaded.compression, k_mod=k_mod)
        yield loaded.stress_check(sheet, topics.COMPRESSION, stress, where=pressed)
        sheet = loaded.bending_steps.followed_by(sheet)
        total = cross_section.bending_with_compression(sheet, stress, flexure)
        yield loaded.interaction_check(sheet, topics.BENDING_COMPRESSION, total, where=pressed & bends)


def shear_stress_checks(loaded: LoadedBatch, *, torsion_interacts: Mask) -> Iterator[Verdicts]:
    timber, k_mod, magnitudes = loaded.timber, loaded.k_mod, loaded.magnitudes
    shear_steps = loaded.sheet()
    force = cross_section.resultant_shear(shear_steps, v_y=magnitudes[V_Y], v_z=magnitudes[V_Z])
    direct = cross_section.shear(shear_steps, timber, force=force, k_mod=k_mod)
    yield loaded.stress_check(shear_steps, topics.SHEAR, direct)

    if (twisted := (magnitudes[T] > 0).any(axis=(1, 2), keepdims=True)).any():
        torsion_steps = loaded.sheet()
        twisting = cross_section.torsion(torsion_steps, timber, moment=magnitudes[T], k_mod=k_mod)
        yield loaded.stress_check(torsion_steps, topics.TORSION, twisting, where=twisted)
        sheet = shear_steps.followed_by(torsion_steps)
        total = cross_section.shear_with_torsion(sheet, direct, twisting)
        yield loaded.interaction_check(sheet, topics.SHEAR_TORSION, total, where=twisted & torsion_interacts)
