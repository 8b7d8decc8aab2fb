"""What the lean of swaying members adds to the forces of a timber frame, EN 1995-1-1 5.4.4.

A member under the compression N that leans by θ pushes its ends sideways with N·θ. θ is the frame's imperfection and
its first-order drift, and grows by α/(α − 1). The drift meets the N of the buckling analysis in every combination,
which keeps the forces linear in the loads.
"""

from dataclasses import dataclass, replace
from typing import NamedTuple

import numpy as np

from services.analysis.buckling import SWAY_SENSITIVE, Stability
from services.analysis.combining import Combiner
from services.analysis.element_loads import loading_of
from services.analysis.forces import N
from services.analysis.indexing import summed
from services.analysis.layout import Layout
from services.analysis.limit_states import Solutions
from services.analysis.mesh import Mesh
from services.analysis.solution import Solution
from services.analysis.solver import Solver
from services.analysis.stations import along_elements
from services.analysis.stiffness import StiffnessSet
from services.model.arrays import Floats, Mask
from services.model.elements import MaterialKind

_LEAN, _LEAN_UP_TO_MM = 0.005, 5000.0  # φ, and the height above which it falls: (5.1)
_ROUND_OFF = np.array([1.0] * 3 + [1e3] * 3)[:, None, None]  # N and Nmm


class _Addition(NamedTuple):
    """Forces as in a `Solution`. They are a correction, so single precision will do, at half the memory."""

    start_forces: Floats
    link_forces: Floats
    support_forces: Floats


@dataclass(frozen=True, kw_only=True)
class Lean:
    """The frame to second order, out of plumb in one direction."""

    drift: _Addition
    tilt: _Addition
    sense: int  # of the tilt
    affected: Mask  # [members]

    def added_to(self, solutions: Solutions) -> Solutions:
        """The earthquake has its own θ, so only the ultimate ones change."""
        permanent = solutions.ultimate_permanent
        return replace(
            solutions, ultimate=self._added(solutions.ultimate), ultimate_permanent=permanent and self._added(permanent)
        )

    def _added(self, solution: Solution) -> Solution:
        drift, tilt, sense = self.drift, self.tilt, self.sense
        return replace(
            solution,
            start_forces=solution.start_forces + (drift.start_forces + sense * tilt.start_forces),
            link_forces=solution.link_forces + (drift.link_forces + sense * tilt.link_forces),
            support_forces=solution.support_forces + (drift.support_forces + sense * tilt.support_forces),
        )


def leans_of(
    solver: Solver, stiffness: StiffnessSet, layout: Layout, stability: Stability, combiner: Combiner
) -> list[Lean]:
    """Up to four, for the directions in which structures with timber sway at a critical factor below 10."""
    mesh, solutions = solver.mesh, combiner.solutions
    is_timber = np.array([member.material.kind is MaterialKind.TIMBER for member in mesh.frame.members])
    structure = mesh.member_structure[mesh.element_member]
    stands = stability.factor[structure] > 1  # one that buckles fails already, and has no second-order forces
    concerned = stands & np.isin(structure, mesh.member_structure[is_timber])
    factor = stability.sway_factor
    soft = (factor < SWAY_SENSITIVE) & concerned[:, None]  # [elements, 2 planes]
    if not soft.any():
        return []
    growth = soft / (1 - 1 / np.where(soft, factor, np.inf))
    across = mesh.axes[mesh.element_member][:, [2, 1]]  # [elements, 2 planes, world axes]
    loading = solutions.service.loading
    unloaded = loading_of(mesh, [()] * loading.columns)
    is_load = combiner.by_part(lambda _: 1.0)  # the other columns shorten slack members

    def response(compression: Floats, slope: Floats) -> _Addition:
        """To `compression` on elements that lean by `slope`, both as [elements, 2 planes, columns]."""
        pushes = growth[..., None] * compression * slope
        on_end = across.transpose(0, 2, 1) @ pushes * is_load
        points = np.r_[mesh.element_point + 1, mesh.element_point]
        solution = solver.solve(stiffness, unloaded, summed(np.r_[on_end, -on_end], points, len(mesh.point_member)))
        return _Addition(*(getattr(solution, name).astype(np.float32) for name in _Addition._fields))

    first_order = solver.solve(stiffness, loading)
    drift = response(stability.sway_force[..., None], _chord_slopes(first_order, layout, across))
    compression = -first_order.forces(along_elements(mesh, [0.5]))[N].transpose(0, 2, 1)
    slopes = _out_of_plumb(mesh, (growth * stability.sway_force)[..., None] * across)
    tilts = [response(compression, across @ slope[..., None]) for slope in slopes]
    tilts = [tilt for tilt in tilts if _strained(mesh, tilt.start_forces).any()] or tilts[:1]
    return [
        Lean(
            drift=drift,
            tilt=tilt,
            sense=sense,
            affected=_strained(mesh, drift.start_forces + sense * tilt.start_forces),
        )
        for tilt in tilts
        for sense in (1, -1)
    ]


def _chord_slopes(solution: Solution, layout: Layout, across: Floats) -> Floats:
    """[elements, 2 planes, columns]: the drift of each element's span, so that it does not matter how that is cut."""
    mesh, moved = solution.mesh, solution.point_translation
    sense = layout.sense[mesh.element_member, None, None]
    along_line = sense * (moved[mesh.element_point + 1] - moved[mesh.element_point])
    slopes = []
    for plane, spans in enumerate((layout.between_supports.index, layout.lateral.index)):
        offsets, lengths = (summed(values, spans, spans.max() + 1) for values in (along_line, mesh.element_length))
        slopes.append(across[:, plane, None] @ (sense * (offsets / lengths[:, None, None])[spans]))
    return np.concatenate(slopes, axis=1)


def _out_of_plumb(mesh: Mesh, sway: Floats) -> Floats:
    """[2 directions, elements, world axes]: how far the imperfection moves each element's end, per length.

    `sway` is [elements, 2 planes, world axes]. A structure leans along its greatest in plan, and square to that.
    """
    heights, structure_of = mesh.point_world[:, 2], mesh.member_structure[mesh.element_member]
    rise, slopes = mesh.axes[mesh.element_member, 0, 2], np.zeros((2, len(sway), 3))
    for structure in np.unique(structure_of[sway.any(axis=(1, 2))]):
        elements = structure_of == structure
        in_plan = (sway * rise[:, None, None])[elements, :, :2].reshape(-1, 2)
        x, y = in_plan[np.hypot(*in_plan.T).argmax()]
        cos, sin = np.cos(np.arctan2(y, x)), np.sin(np.arctan2(y, x))
        height = np.ptp(heights[mesh.member_structure[mesh.point_member] == structure])
        lean = _LEAN * np.sqrt(_LEAN_UP_TO_MM / max(height, _LEAN_UP_TO_MM))
        slopes[:, elements] = lean * rise[elements, None] * np.array([(cos, sin, 0), (-sin, cos, 0)])[:, None]
    return slopes


def _strained(mesh: Mesh, start_forces: Floats) -> Mask:
    carries = (np.abs(start_forces) > _ROUND_OFF).any(axis=(0, 2))
    return np.bincount(mesh.element_member, carries, len(mesh.length)) > 0
