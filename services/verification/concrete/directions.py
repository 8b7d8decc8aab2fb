"""The design forces of a group. Where combinations are many, those are taken that are worst along these directions.

A direction is (N, V_y, V_z, T, M_y, M_z) for an upright section of unit size, with tension positive.
"""

from itertools import product
from typing import NamedTuple

import numpy as np

from services.analysis.forces import M_Y, M_Z, V_Y, V_Z, Forces, N, T
from services.analysis.merging import concatenated
from services.concrete.shear import LEVER_ARM
from services.model.arrays import Floats, Mask
from services.model.loads import LimitState
from services.verification.concrete.axes import COMBINATION_AXIS, by_member
from services.verification.concrete.group import MemberGroup
from services.verification.concrete.section_forces import SectionForces

_SMALL_MODEL = 100  # members: up to here, all directions are tried at once
_MEDIUM_MODEL = 500  # up to here, every station gets its own worst combinations
_MOST_LISTED = 4096  # combinations: no member is ever checked under more
_SIGNS = (1, -1)

# Levers of N, in depths: about the edge of the kern while a section is whole, and about a chord once it is cracked.
KERN, CHORD = 1 / 6, 0.4
_BOWS = 1.0, 3.0  # and how far the second order carries the compression of a slender beam


class _Directions(NamedTuple):
    always: tuple[Floats, ...]
    more: tuple[Floats, ...]  # in a small model, and at a second look


def _about_both_axes(*levers: float) -> Floats:
    return np.array([(n, 0, 0, 0, y, z) for n, y, z in product(levers, _SIGNS, _SIGNS)])


def _about_y(*levers: float) -> Floats:
    return np.array([(n, 0, 0, 0, y, 0) for n, y in product(levers, _SIGNS)])


def _about_z(*levers: float) -> Floats:
    return np.array([(n, 0, 0, 0, 0, z) for n, z in product(levers, _SIGNS)])


_TORSION_WITH_V_Z = np.array([(0, 0, v, 2 * t, 0, 0) for v, t in product(_SIGNS, _SIGNS)])
_TORSION_WITH_V_Y = np.array([(0, v, 0, 2 * t, 0, 0) for v, t in product(_SIGNS, _SIGNS)])
_BOTH_SHEARS = np.array([(0, y, z, 0, 0, 0) for y, z in product(_SIGNS, _SIGNS)])
_SHIFTED_CHORD = np.array([(CHORD, 0, LEVER_ARM * v, 0, y, 0) for v, y in product(_SIGNS, _SIGNS)])  # M + V·a_l
_SUPPORT_TIE = _SHIFTED_CHORD * (1, 1, 3, 1, 1, 1)  # in which M counts only while it is small beside V·d

_CORNERS = _about_both_axes(KERN, -KERN)
_MORE_IN_SERVICE = (_about_both_axes(CHORD, 0), _about_y(KERN, -KERN), _about_z(KERN, -KERN))

_COLUMN_ULTIMATE = _Directions(
    always=(_CORNERS, _about_y(CHORD, -CHORD), _about_z(CHORD, -CHORD)),
    more=(_about_both_axes(CHORD), _BOTH_SHEARS, _TORSION_WITH_V_Z, _TORSION_WITH_V_Y),
)
_BEAM_ULTIMATE = _Directions(
    always=(_about_both_axes(CHORD, -_BOWS[0]), _TORSION_WITH_V_Z, _SUPPORT_TIE),
    more=(_about_y(CHORD), _SHIFTED_CHORD, _BOTH_SHEARS, _about_both_axes(-_BOWS[1]), _about_z(-_BOWS[1])),
)
_COLUMN_SERVICE = _Directions(always=(_CORNERS, _about_y(CHORD), _about_z(CHORD)), more=_MORE_IN_SERVICE)
_BEAM_SERVICE = _Directions(always=(_CORNERS, _about_y(CHORD)), more=(_about_z(CHORD), *_MORE_IN_SERVICE))


def design_forces(group: MemberGroup, state: LimitState) -> Forces:
    effects, kind = group.effects, group.kind
    model_size, second_look = len(effects.analysed), effects.combiner.thorough
    ultimate, service = (
        (_COLUMN_ULTIMATE, _COLUMN_SERVICE) if kind.role == "column" else (_BEAM_ULTIMATE, _BEAM_SERVICE)
    )
    always, more = ultimate if state is LimitState.ULTIMATE else service
    every_station = model_size <= _MEDIUM_MODEL or kind.varies
    affordable = model_size <= _SMALL_MODEL or second_look
    directions = _on_members(group, np.vstack(always + more if affordable else always))
    if model_size > _MEDIUM_MODEL and kind.varies and kind.role != "column" and kind.up.z and not second_look:
        # Its stations are many, and M_y and V_z rule them. Each other direction gets one combination for them all.
        in_plane = effects.forces(group.batch, state, every_station=True)
        if state is not LimitState.ULTIMATE or not any(map(effects.combiner.screens, group.batch.members.tolist())):
            return in_plane
        return concatenated([in_plane, effects.forces(group.batch, state, directions=directions)])
    return effects.forces(group.batch, state, directions=directions, every_station=every_station)


def has_unseen_combinations(group: MemberGroup, forces: SectionForces, state: LimitState) -> Mask:
    """By member: whether screening has left some out of these forces."""
    combiner, members, tried = group.effects.combiner, group.batch.members, forces.n.shape[COMBINATION_AXIS]

    def has_more(member: int) -> bool:
        combinations = combiner.regime(member).combinations(state)
        return combiner.screens(member) and (combinations.count > _MOST_LISTED or len(combinations.every) > tried)

    _, first, regime = np.unique(combiner.regime_of[members], return_index=True, return_inverse=True)
    screened = by_member(np.array([has_more(member) for member in members[first].tolist()])[regime])
    return np.asarray(screened & forces.superposed.any(axis=COMBINATION_AXIS, keepdims=True))


def _on_members(group: MemberGroup, directions: Floats) -> Floats:
    """In each member's own axes and size. Every direction comes with both signs, so only the planes may swap."""
    if not group.kind.up.z:
        directions = directions[:, [N, V_Z, V_Y, T, M_Z, M_Y]]
    b, h = group.size
    weights = np.ones((len(b), 1, 6))
    weights[:, 0, T], weights[:, 0, M_Y], weights[:, 0, M_Z] = 1 / np.minimum(b, h), 1 / h, 1 / b
    return weights * directions
