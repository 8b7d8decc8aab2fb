"""The design forces of a group. Where combinations are many, those are taken that are worst along these directions.

A direction is (N, V_y, V_z, T, M_y, M_z) for an upright section of unit size, with tension positive.
"""

from itertools import product
from typing import NamedTuple

import numpy as np

from services.analysis.forces import M_Y, M_Z, V_Y, V_Z, Forces, N, T
from services.concrete.shear import LEVER_ARM
from services.model.arrays import Floats
from services.model.loads import LimitState
from services.verification.concrete.group import MemberGroup

_SMALL_MODEL = 100  # members: up to here, all directions are tried at once
_MEDIUM_MODEL = 500  # up to here, every station gets its own worst combinations
_SIGNS = (1, -1)

# Levers of N, in depths: about the edge of the kern while a section is whole, and about a chord once it is cracked.
KERN, CHORD = 1 / 6, 0.4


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

_CORNERS = _about_both_axes(KERN, -KERN)
_MORE_IN_SERVICE = (_about_both_axes(CHORD, 0), _about_y(KERN, -KERN), _about_z(KERN, -KERN))

_COLUMN_ULTIMATE = _Directions(
    always=(_CORNERS, _about_y(CHORD, -CHORD), _about_z(CHORD, -CHORD)),
    more=(_about_both_axes(CHORD), _BOTH_SHEARS, _TORSION_WITH_V_Z, _TORSION_WITH_V_Y),
)
_BEAM_ULTIMATE = _Directions(
    always=(_about_both_axes(CHORD), _TORSION_WITH_V_Z), more=(_about_y(CHORD), _SHIFTED_CHORD, _BOTH_SHEARS)
)
_COLUMN_SERVICE = _Directions(always=(_CORNERS, _about_y(CHORD), _about_z(CHORD)), more=_MORE_IN_SERVICE)
_BEAM_SERVICE = _Directions(always=(_CORNERS, _about_y(CHORD)), more=(_about_z(CHORD), *_MORE_IN_SERVICE))


def design_forces(group: MemberGroup, state: LimitState) -> Forces:
    effects, kind = group.effects, group.kind
    model_size, second_look = len(effects.analysed), effects.combiner.thorough
    if model_size > _MEDIUM_MODEL and kind.varies and kind.role != "column" and kind.up.z and not second_look:
        return effects.forces(group.batch, state, every_station=True)  # its stations are many; M_y and V_z rule them
    ultimate, service = (
        (_COLUMN_ULTIMATE, _COLUMN_SERVICE) if kind.role == "column" else (_BEAM_ULTIMATE, _BEAM_SERVICE)
    )
    always, more = ultimate if state is LimitState.ULTIMATE else service
    every_station = model_size <= _MEDIUM_MODEL or kind.varies
    affordable = model_size <= _SMALL_MODEL or (second_look and not kind.varies)
    directions = _on_members(group, np.vstack(always + more if affordable else always))
    return effects.forces(group.batch, state, directions=directions, every_station=every_station)


def _on_members(group: MemberGroup, directions: Floats) -> Floats:
    """In each member's own axes and size. Every direction comes with both signs, so only the planes may swap."""
    if not group.kind.up.z:
        directions = directions[:, [N, V_Z, V_Y, T, M_Z, M_Y]]
    b, h = group.size
    weights = np.ones((len(b), 1, 6))
    weights[:, 0, T], weights[:, 0, M_Y], weights[:, 0, M_Z] = 1 / np.minimum(b, h), 1 / h, 1 / b
    return weights * directions
