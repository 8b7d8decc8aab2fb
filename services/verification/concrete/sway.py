"""What the lean and the second order of swaying columns add to the beams that hold them, EN 1992-1-1 5.8.2 and H.2.

A column that leans by θ turns each of its joints with N·θ·a, where a reaches to its point of
contraflexure. θ is the imperfection and the first-order drift of the cracked frame, and grows by α/(α − 1).
"""

from dataclasses import replace

import numpy as np

from services.analysis.forces import M_Y, M_Z, V_Y, V_Z, Batch, Forces
from services.analysis.indexing import greatest, summed
from services.analysis.stiffness import CRACKED_CONCRETE
from services.concrete.second_order import inclination
from services.model.arrays import UP, Floats, Ints
from services.model.text import Text
from services.verification.concrete.group import MemberGroup
from services.verification.context import Context

_NEGLIGIBLE_FROM = 10.0  # α at which the second order adds about a tenth, 5.8.2(6)


class SwayMoments:
    def __init__(self, context: Context) -> None:
        effects = self._effects = context.effects
        mesh, layout, factor = effects.mesh, effects.layout, effects.stability.sway_factor
        self._theta_0 = context.brief.profile().concrete.theta_0
        self._start, self._length = np.array([(span.start, span.length) for span in layout.spans]).T
        self._upright = np.array([layout.lines[span.line].upright for span in layout.spans])
        self._swaying = (factor > 1) & (factor < _NEGLIGIBLE_FROM) & self._upright[layout.span_of_element, None]
        if not self._swaying.any():
            return
        self._points = np.array([(span.start_point, span.end_point) for span in layout.spans])
        self._member = mesh.point_member[self._points[:, 0]]
        node, rigid = np.zeros(len(mesh.point_member), int), np.zeros((len(mesh.point_member), 2), bool)
        node[mesh.link_point], rigid[mesh.link_point] = mesh.link_node, mesh.link_stiffness[:, [M_Y, M_Z]] > 0
        self._nodes, self._rigid = node[self._points], rigid[self._points]  # [spans, 2 ends], and by plane
        self._shares, self._joint_stiffness = self._beam_shares()
        self._lean, self._drift = self._joint_moments()

    def added_to(self, group: MemberGroup, forces: Forces) -> Forces:
        """The imperfection acts the worse way. An earthquake has its own θ, and imported forces their own analysis."""
        if not self._swaying.any() or group.kind.role == "column":
            return forces
        batch, spans = group.batch, group.spans
        lean = (np.abs(self._shares[spans]) * self._lean[self._nodes[spans]]).sum(axis=-1)
        by_part = np.einsum("rsea,rseap->rpse", self._shares[spans], self._drift[self._nodes[spans]])
        affected = lean.any(axis=(1, 2)) | by_part.any(axis=(1, 2, 3))
        if not affected.any():
            return forces
        text = Text("The moments of these beams include the imperfection and the second order of swaying columns.")
        group.notes.assume(text, group.ids(affected))
        applies = ~forces.seismic & ~np.isnan(forces.factors[..., :1])
        drift = np.nan_to_num(forces.factors) @ by_part.reshape(*by_part.shape[:2], -1) * applies
        values, parts = forces.values.copy(), self._sagging(batch.members).T[..., None, None]
        for unit, components in zip(self._unit_diagrams(batch, spans), ((M_Y, M_Z), (V_Z, V_Y)), strict=True):
            by_drift, by_lean = drift @ unit, np.abs(lean.reshape(len(spans), 1, -1) @ unit) * applies
            for component, part in zip(components, parts, strict=True):
                if part.any():
                    values[component] += part * by_drift
                    values[component] += np.copysign(part * by_lean, values[component])
        return replace(forces, values=values)

    def _unit_diagrams(self, batch: Batch, spans: Ints) -> Floats:
        """Sagging moment and shear as [2, members, ends of its spans, stations], under a unit moment on each end."""
        layout, members, length = self._effects.layout, batch.members[:, None], self._length[batch.span]
        sense = layout.sense[members]
        along = np.clip((layout.offset[members] + sense * batch.x - self._start[batch.span]) / length, 0, 1)
        shapes = np.array([(1 - along, -along), (-sense / length,) * 2])
        in_span = batch.span[:, None] == spans[..., None]
        return np.asarray(np.einsum("ferx,rsx->frsex", shapes, in_span).reshape(2, len(spans), -1, batch.x.shape[1]))

    def _sagging(self, members: Ints) -> Floats:
        """[members, 2]: the parts of a sagging moment that are M_y and M_z."""
        rise = self._effects.mesh.axes[members][:, [2, 1], 2]
        return np.asarray(rise / np.maximum(np.linalg.norm(rise, axis=1, keepdims=True), 1e-9))

    def _beam_shares(self) -> tuple[Floats, Floats]:
        """[spans, 2 ends, world axes]: the part of a joint's moment that a beam takes; and Σ I/l as [nodes, 3, 3]."""
        mesh, layout = self._effects.mesh, self._effects.layout
        axis = np.cross(UP, mesh.axes[self._member, 0]) * layout.sense[self._member, None]
        axis = axis / np.maximum(np.linalg.norm(axis, axis=1, keepdims=True), 1e-9)
        sections = [mesh.frame.members[member].section for member in self._member.tolist()]
        inertia = np.array([(section.i_y, section.i_z) for section in sections]) * self._sagging(self._member) ** 2
        holds = ~self._upright & ~np.array([span.cantilever for span in layout.spans])
        stiffness = (holds / self._length)[:, None] * (inertia[:, None] * self._rigid).sum(axis=2)
        at_node = self._on_nodes(stiffness[..., None, None] * (axis[:, :, None] * axis[:, None])[:, None])
        total = np.einsum("sa,seab,sb->se", axis, at_node[self._nodes], axis)
        return np.asarray((stiffness / np.maximum(total, 1e-9))[..., None] * axis[:, None]), at_node

    def _joint_moments(self) -> tuple[Floats, Floats]:
        """[nodes, world axes] without sign from the imperfection, and [nodes, world axes, load parts] from drift."""
        effects, height = self._effects, self._length[:, None]
        mesh, stability, span = effects.mesh, effects.stability, effects.layout.span_of_element
        amplified = 1 / (1 - 1 / np.where(self._swaying, stability.sway_factor, np.inf))
        force, length, growth = (
            greatest(values * self._swaying, span, len(height))
            for values in (stability.sway_force, stability.length, amplified)
        )
        axes = mesh.axes[self._member, 1:]
        force = force * growth * self._leaning_factor(force * height)
        at_ends = np.einsum("sp,sep,spa->seap", force, self._arms(axes, length), axes)
        lean = np.abs(at_ends).sum(axis=3) * self._inclination()[:, None, None]
        translation = effects.combiner.solutions.service.point_translation[self._points]
        rise = np.diff(mesh.point_world[self._points], axis=1)[:, 0] / height**2
        turn = np.cross(rise[..., None], translation[:, 1] - translation[:, 0], axis=1) / CRACKED_CONCRETE
        return self._on_nodes(lean), self._on_nodes(at_ends @ (axes @ turn)[:, None])

    def _arms(self, axes: Floats, buckling_length: Floats) -> Floats:
        """a as [spans, 2 ends, 2 planes]: half the height, or more at the stiffer joint, and at most l_0/2."""
        stiffness = np.einsum("spa,seab,spb->sep", axes, self._joint_stiffness[self._nodes], axes) * self._rigid
        share = np.maximum(stiffness / np.maximum(stiffness.sum(axis=1, keepdims=True), 1e-9), 0.5)
        return np.asarray(np.minimum(share * self._length[:, None, None], buckling_length[:, None] / 2) * self._rigid)

    def _inclination(self) -> Floats:
        """θ_i of a frame, 5.2(5): for the whole height of a column, and the number of columns that sway."""
        layout, mesh = self._effects.layout, self._effects.mesh
        swaying = mesh.element_member[self._swaying.any(axis=1)]
        _, first = np.unique(layout.line_of[swaying], return_index=True)
        count = np.bincount(mesh.member_structure[swaying[first]], minlength=mesh.structure_count)
        alpha_m = np.sqrt(0.5 * (1 + 1 / np.maximum(count, 1)))[mesh.member_structure[self._member]]
        height = np.array([layout.lines[span.line].length for span in layout.spans])
        return np.asarray(alpha_m * inclination(self._theta_0, height))

    def _leaning_factor(self, weight: Floats) -> Floats:
        """Columns that no beam restrains lean on the others: Σ N·h of all over that of those, in each structure."""
        mesh, member = self._effects.mesh, self._member
        has_beam = self._on_nodes(np.abs(self._shares)).sum(axis=1) > 0
        restrained = (has_beam[self._nodes] & self._rigid.any(axis=2)).any(axis=1)
        structure = mesh.member_structure[member]
        of_all = np.bincount(structure, weight.sum(axis=1))
        of_restrained = np.bincount(structure, weight.sum(axis=1) * restrained)
        return np.asarray(of_all / np.maximum(of_restrained, 1e-9))[structure, None]

    def _on_nodes(self, at_ends: Floats) -> Floats:
        count = len(self._effects.mesh.node_position)
        return summed(at_ends.reshape(-1, *at_ends.shape[2:]), self._nodes.ravel(), count)
