"""The ultimate checks of a batch of timber members."""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property
from itertools import product

import numpy as np

from services.analysis.forces import M_Y, M_Z, V_Y, V_Z, Batch, Forces, N, T
from services.model.arrays import Floats, Mask, Values
from services.model.checks import Topic, Verdicts, Worksheet
from services.model.loads import Duration
from services.model.text import Text
from services.timber import cross_section, stability
from services.timber.cross_section import Bending, Stress
from services.timber.strength import Timber
from services.verification.context import Context
from services.verification.timber import topics
from services.verification.timber.column_force import ColumnForces
from services.verification.timber.kinds import Rows
from services.verification.timber.lateral_length import LateralLength, lateral_length
from services.verification.timber.overhangs import SLOPING

_ROUND_OFF_MPA = 1e-5  # a force that causes less stress than this is the solver's noise


@dataclass(frozen=True, kw_only=True)
class _Loaded:
    """A batch under its design forces."""

    timber: Timber
    forces: Forces
    k_mod: Floats
    axial: Floats  # tension positive
    sizes: Floats  # [6, ...]: the forces' magnitudes

    @cached_property
    def compression(self) -> Floats:
        return np.maximum(-self.axial, 0)

    def sheet(self) -> Worksheet:
        sheet = Worksheet()
        cross_section.record_factors(sheet, self.timber, self.k_mod)
        return sheet

    def govern(self, sheet: Worksheet, topic: Topic, stress: Stress, where: Mask | bool = True) -> Verdicts:
        return sheet.govern(topic, demand=stress.acting, resistance=stress.strength, cases=self.forces, where=where)

    def interaction(self, sheet: Worksheet, topic: Topic, total: Values, where: Mask) -> Verdicts:
        return sheet.govern(topic, demand=total, cases=self.forces, where=where)


def resistance_checks(context: Context, batch: Batch, rows: Rows, columns: ColumnForces) -> Iterator[Verdicts]:
    """One list per kind of check. A member has none of a kind whose force it does not carry."""
    timber, tipping = rows.timber, lateral_length(context, batch, rows)
    k_mod = rows.k_mod(np.array(list(Duration)))[:, 0]
    forces = context.effects.forces(batch, directions=_directions(batch, timber, tipping), strength=k_mod)
    weight_y, weight_z = (np.ravel(1 / (modulus * k_h)) for modulus, k_h in _bending_axes(timber))
    forces = forces.with_true_peaks(batch, weight_y, weight_z * np.ravel(timber.k_m))
    sizes = np.abs(forces.values)
    scales = (timber.area, timber.area, timber.area, timber.w_tor, timber.w_y, timber.w_z)
    for size, scale in zip(sizes, scales, strict=True):
        size[size < _ROUND_OFF_MPA * scale] = 0
    circles = np.ravel(timber.is_round) > 0  # a circle bends about the axis of the resultant moment
    sizes[M_Y, circles], sizes[M_Z, circles] = np.hypot(sizes[M_Y, circles], sizes[M_Z, circles]), 0
    axial = np.copysign(sizes[N], forces.n)
    loaded = _Loaded(timber=timber, forces=forces, k_mod=rows.k_mod(forces.duration), axial=axial, sizes=sizes)
    bent = loaded.sheet()
    flexure = cross_section.bending(bent, timber, m_y=sizes[M_Y], m_z=sizes[M_Z], k_mod=loaded.k_mod)
    yield from _normal_stresses(loaded, bent, flexure)
    thrusts = columns.greatest(batch, forces, loaded.compression)
    about_y, about_z = (np.where(each < _ROUND_OFF_MPA * timber.area, 0.0, each) for each in thrusts)
    yield from _stability(loaded, bent, flexure, (about_y, about_z), batch, tipping)
    if tipping.restrained.any():
        _warn_of_loose_underside(context, batch, loaded, flexure, tipping)
    yield from _shear_stresses(loaded, rows.parameter(lambda code: code.torsion_rule == "ntc") > 0)


def _bending_axes(timber: Timber) -> tuple[tuple[Values, Values], ...]:
    return (timber.w_y, timber.k_h_y), (timber.w_z, timber.k_h_z)


def _normal_stresses(loaded: _Loaded, bent: Worksheet, flexure: Bending) -> Iterator[Verdicts]:
    timber, k_mod, sizes = loaded.timber, loaded.k_mod, loaded.sizes
    sheet = bent.branch()
    yield loaded.govern(sheet, topics.BENDING, cross_section.equivalent_bending(sheet, flexure))
    bends = np.greater(flexure.led_by_y, 0).any(axis=(1, 2), keepdims=True)

    if (pulled := loaded.axial > 0).any():
        sheet = loaded.sheet()
        stress = cross_section.tension(sheet, timber, force=sizes[N], k_mod=k_mod)
        yield loaded.govern(sheet, topics.TENSION, stress, pulled)
        sheet = bent.followed_by(sheet)
        total = cross_section.bending_with_tension(sheet, stress, flexure)
        yield loaded.interaction(sheet, topics.BENDING_TENSION, total, pulled & bends)

    if (pressed := ~(loaded.axial >= 0)).any():  # a force that is not a number counts, so that it shows
        sheet = loaded.sheet()
        stress = cross_section.compression(sheet, timber, force=loaded.compression, k_mod=k_mod)
        yield loaded.govern(sheet, topics.COMPRESSION, stress, pressed)
        sheet = bent.followed_by(sheet)
        total = cross_section.bending_with_compression(sheet, stress, flexure)
        yield loaded.interaction(sheet, topics.BENDING_COMPRESSION, total, pressed & bends)


def _stability(
    loaded: _Loaded,
    bent: Worksheet,
    flexure: Bending,
    thrusts: tuple[Floats, Floats],
    batch: Batch,
    tipping: LateralLength,
) -> Iterator[Verdicts]:
    """Each station's moments meet `thrusts`: the greatest compression within its buckling lengths about y and z."""
    timber, sizes, slender = loaded.timber, loaded.sizes, Worksheet()
    about_y, about_z = stability.column_factors(
        slender, timber, length_y=_by_station(batch.buckling_length_y), length_z=_by_station(batch.buckling_length_z)
    )

    def pressed_by(force: Floats) -> tuple[Worksheet, Stress]:
        sheet = bent.branch()
        stress = cross_section.compression(sheet, timber, force=force, k_mod=loaded.k_mod)
        return sheet.followed_by(slender), stress

    greater = np.maximum(*thrusts)
    if (pressed := ~(greater <= 0)).any():
        sheet, stress = pressed_by(greater)
        stresses = thrusts[0] / timber.area, thrusts[1] / timber.area
        total = stability.column_buckling(sheet, stress, flexure, (about_y, about_z), stresses)
        yield loaded.interaction(sheet, topics.BUCKLING, total, pressed)

    if tipping.applies.any():
        upright = np.greater_equal(timber.h, timber.b)
        sheet, stress = pressed_by(np.where(upright, thrusts[1], thrusts[0]))
        k_crit = stability.tipping_factor(sheet, timber, tipping.recorded(sheet))
        k_c_weak = np.where(upright, about_z.k_c, about_y.k_c)
        total = stability.lateral_buckling(sheet, stress, flexure, upright=upright, k_crit=k_crit, k_c_weak=k_c_weak)
        strong = sizes[M_Y] if upright.all() else np.where(upright, sizes[M_Y], sizes[M_Z])
        yield loaded.interaction(sheet, topics.LATERAL_BUCKLING, total, tipping.applies & (strong > 0))


def _warn_of_loose_underside(
    context: Context, batch: Batch, loaded: _Loaded, flexure: Bending, tipping: LateralLength
) -> None:
    """`continuous` is usually said of a deck, which does not hold an underside that hogging or uplift compresses."""
    timber, upward = loaded.timber, context.effects.mesh.axes[batch.members, 2, 2, None, None]
    k_crit = stability.tipping_curve(np.sqrt(timber.f_m_k / timber.edge_held_stress))
    if not (slender := tipping.restrained & (k_crit < 1) & (np.abs(upward) > SLOPING)).any():
        return
    k_crit = np.maximum(k_crit, stability.tipping_factor(Worksheet(), timber, tipping.effective))
    tips = slender & (loaded.forces.m_y * upward < 0) & (flexure.y.ratio > k_crit)
    if ids := [context.frame.members[member].global_id for member in batch.members[tips.any(axis=(1, 2))]]:
        text = Text(
            "Hogging or uplift compresses the underside of these slender beams. If only their top is held they may "
            "buckle laterally: hold the underside too, or give `lateral_restraint_spacing_m` instead of `continuous`."
        )
        context.notes.warn(text, ids)


def _shear_stresses(loaded: _Loaded, interacts: Mask) -> Iterator[Verdicts]:
    timber, k_mod, sizes, sheet = loaded.timber, loaded.k_mod, loaded.sizes, loaded.sheet()
    force = cross_section.resultant_shear(sheet, v_y=sizes[V_Y], v_z=sizes[V_Z])
    direct = cross_section.shear(sheet, timber, force=force, k_mod=k_mod)
    yield loaded.govern(sheet, topics.SHEAR, direct)
    if (twisted := (sizes[T] > 0).any(axis=(1, 2), keepdims=True)).any():
        alone = loaded.sheet()
        twisting = cross_section.torsion(alone, timber, moment=sizes[T], k_mod=k_mod)
        yield loaded.govern(alone, topics.TORSION, twisting, twisted)
        sheet = sheet.followed_by(alone)
        total = cross_section.shear_with_torsion(sheet, direct, twisting)
        yield loaded.interaction(sheet, topics.SHEAR_TORSION, total, twisted & interacts)


def _by_station(values: Floats) -> Floats:
    return values[:, None, :]


def _directions(batch: Batch, timber: Timber, tipping: LateralLength) -> Floats:
    """[members, directions, 6]: the gradients of the interaction formulas, for every choice of signs.

    Only ratios matter, so k_mod and γ_M drop out. Stability takes each member's longest lengths.
    """
    scratch = Worksheet()
    longest = (lengths.max(axis=1)[:, None, None] for lengths in (batch.buckling_length_y, batch.buckling_length_z))
    k_c_y, k_c_z = (stability.column_factor(scratch, timber, *each).k_c for each in zip("yz", longest, strict=True))
    k_crit = stability.tipping_factor(scratch, timber, tipping.effective.max(axis=2, keepdims=True))
    k_crit = np.where(tipping.applies, k_crit, 1.0)
    pull, push = 1 / (timber.area * timber.k_h_t * timber.f_t_0_k), -1 / (timber.area * timber.f_c_0_k)
    y, z = (1 / (modulus * k_h * timber.f_m_k) for modulus, k_h in _bending_axes(timber))
    shear, twist, k_m = timber.shear_peak / (timber.k_cr * timber.area), 1 / (timber.w_tor * timber.k_shape), timber.k_m
    normal: list[tuple[Values, Values, Values]] = [
        (0.0, y, k_m * z),
        (0.0, k_m * y, z),
        (pull, y, k_m * z),
        (pull, k_m * y, z),
        (push / k_c_y, y, k_m * z),
        (push / k_c_z, k_m * y, z),
    ]
    if (k_crit < 1).any():
        normal += [(0.0, y / k_crit, k_m * z), (push / k_c_z, 2 * y / k_crit, 0.0)]
    signs = list(product((1, -1), repeat=2))
    gradients: list[tuple[Values, ...]] = [(n, 0, 0, 0, a * m_y, b * m_z) for n, m_y, m_z in normal for a, b in signs]
    gradients += [(0, a * shear, b * shear, 0, 0, 0) for a, b in signs]
    gradients += [(0, 0, a * shear, b * twist, 0, 0) for a, b in signs]
    directions = np.empty((len(batch.members), len(gradients), 6))
    for number, gradient in enumerate(gradients):
        for component, weight in enumerate(gradient):
            directions[:, number, component] = np.ravel(weight)
    return directions
