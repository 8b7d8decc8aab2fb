"""The checks of column buckling and of lateral-torsional buckling, or tipping."""

from collections.abc import Iterator

import numpy as np

from services.analysis.forces import M_Y, M_Z, Batch
from services.model.arrays import Floats, Mask
from services.model.checks import Verdicts
from services.model.text import Text
from services.model.worksheet import Worksheet
from services.timber import cross_section, stability
from services.timber.cross_section import Stress
from services.verification.context import Context
from services.verification.timber import topics
from services.verification.timber.lateral_length import lateral_length
from services.verification.timber.loaded import ROUND_OFF_MPA, LoadedBatch
from services.verification.timber.overhangs import SLOPING
from services.verification.timber.properties import BatchProperties


class Slenderness:
    """The buckling factors of a batch, as [members, 1, stations], with their steps."""

    def __init__(self, context: Context, batch: Batch, properties: BatchProperties) -> None:
        timber = properties.timber
        self.column_steps, self.tipping_steps = Worksheet(), Worksheet()
        self.column_steps.given("E_0,05", timber.e_0_05, "MPa")
        self.column_steps.given("β_c", timber.beta_c)
        self.about_y = stability.column_factor(self.column_steps, timber, "y", batch.buckling_length_y[:, None])
        self.about_z = stability.column_factor(self.column_steps, timber, "z", batch.buckling_length_z[:, None])
        self.lateral = lateral_length(context, batch, properties)
        self.k_crit = stability.tipping_factor(self.tipping_steps, timber, self.lateral.record(self.tipping_steps))


def buckling_checks(
    loaded: LoadedBatch, slenderness: Slenderness, thrusts: tuple[Floats, Floats], *, covered: Mask
) -> Iterator[Verdicts]:
    """Each station's moments meet `thrusts`: the greatest compression within its buckling lengths about y and z.

    Column buckling is left out at the `covered` stations.
    """
    timber, flexure, about_y, about_z = loaded.timber, loaded.flexure, slenderness.about_y, slenderness.about_z
    thrust_y, thrust_z = (np.where(thrust < ROUND_OFF_MPA * timber.area, 0.0, thrust) for thrust in thrusts)

    def pressed_by(force: Floats) -> tuple[Worksheet, Stress]:
        sheet = loaded.bending_steps.branch()
        stress = cross_section.compression(sheet, timber, force=force, k_mod=loaded.k_mod)
        return sheet.followed_by(slenderness.column_steps), stress

    greater = np.maximum(thrust_y, thrust_z)
    if (pressed := ~((greater <= 0) | covered)).any():  # a force that is not a number counts, so that it shows
        sheet, stress = pressed_by(greater)
        stresses = thrust_y / timber.area, thrust_z / timber.area
        total = stability.column_buckling(sheet, stress, flexure, (about_y, about_z), stresses)
        yield loaded.interaction_check(sheet, topics.BUCKLING, total, where=pressed)

    if (can_tip := slenderness.lateral.applies).any():
        upright = timber.upright
        sheet, stress = pressed_by(np.where(upright, thrust_z, thrust_y))
        sheet = sheet.followed_by(slenderness.tipping_steps)
        k_c_weak = np.where(upright, about_z.k_c, about_y.k_c)
        total = stability.lateral_buckling(
            sheet, stress, flexure, upright=upright, k_crit=slenderness.k_crit, k_c_weak=k_c_weak
        )
        m_y, m_z = loaded.magnitudes[M_Y], loaded.magnitudes[M_Z]
        strong_moment = m_y if upright.all() else np.where(upright, m_y, m_z)
        yield loaded.interaction_check(sheet, topics.LATERAL_BUCKLING, total, where=can_tip & (strong_moment > 0))


def warn_of_loose_underside(context: Context, loaded: LoadedBatch, slenderness: Slenderness) -> None:
    """`continuous` is usually said of a deck, which does not hold an underside that hogging or uplift compresses."""
    timber, members = loaded.timber, loaded.batch.members
    upward = context.effects.mesh.axes[members, 2, 2, None, None]
    k_crit_under_deck = stability.tipping_curve(np.sqrt(timber.f_m_k / timber.edge_held_stress))
    slender = slenderness.lateral.restrained & (k_crit_under_deck < 1) & (np.abs(upward) > SLOPING)
    if not slender.any():
        return
    hogs = loaded.forces.m_y * upward < 0
    tips = slender & hogs & (loaded.flexure.y.ratio > np.maximum(k_crit_under_deck, slenderness.k_crit))
    if ids := context.ids(members[tips.any(axis=(1, 2))]):
        text = Text(
            "Hogging or uplift compresses the underside of these slender beams. If only their top is held they may "
            "buckle laterally: hold the underside too, or give `lateral_restraint_spacing_m` instead of `continuous`."
        )
        context.notes.warn(text, ids)
