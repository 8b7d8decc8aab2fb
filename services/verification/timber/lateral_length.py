"""The effective length for lateral-torsional buckling, EN 1995-1-1 6.3.3 and Table 6.1."""

from dataclasses import dataclass

import numpy as np

from services.analysis.forces import M_Y, Batch
from services.model.arrays import Floats, Mask
from services.model.units import METRE
from services.model.worksheet import Worksheet
from services.verification.context import Context
from services.verification.timber.properties import BatchProperties

_SIMPLE_SPAN = 0.9  # Table 6.1, distributed load; a constant moment, which any other stretch may have, gives 1
_SAME_LENGTH_MM = 1.0
_SQUARE = 0.01  # cosine below which a support's axis does not hold the member's


@dataclass(frozen=True, kw_only=True)
class LateralLength:
    """Arrays are [members, 1, stations or 1]."""

    applies: Mask
    restrained: Mask  # throughout, by the brief
    free: Floats  # between the points that the structure holds
    shape: Floats  # l_ef/l of Table 6.1
    given: Mask  # by the brief
    effective: Floats

    def record(self, sheet: Worksheet) -> Floats:
        """By default the load is taken to stand on the compressed edge, which adds twice the depth."""
        sheet.given("l", self.free, "m", when=~self.given)
        sheet.given("k_l", self.shape, when=~self.given)
        sheet.step("l_ef", "{k_l} · {l} + 2 · max({b}; {h})", self.effective, "m", when=~self.given)
        return sheet.given("l_ef", self.effective, "m", when=self.given)


def lateral_length(context: Context, batch: Batch, properties: BatchProperties) -> LateralLength:
    timber = properties.timber
    upright, depth = timber.upright, np.maximum(timber.b, timber.h)
    span = context.effects.layout.between_supports.length[batch.element]
    across_depth = context.effects.layout.held_z.length[batch.element]
    free = np.where(upright, batch.lateral_length[:, None], np.maximum(span, across_depth)[:, None])
    whole_span = np.abs(batch.lateral_length - span) < _SAME_LENGTH_MM
    simple = _simply_supported(context, batch)[:, None] & whole_span & ~batch.cantilever
    shape = np.where(upright & simple[:, None], _SIMPLE_SPAN, 1.0)
    derived = shape * free + 2 * depth

    spacing = properties.option(lambda options: options.lateral_restraint_spacing_m) * METRE
    stated = properties.option(lambda options: options.lateral_buckling_length_m) * METRE
    by_brief = np.where(np.isnan(stated), np.where(spacing < free, spacing, np.nan), stated)
    restrained = properties.option(lambda options: options.lateral_restraint == "continuous") > 0
    return LateralLength(
        applies=np.equal(timber.is_round, 0) & ~restrained,
        restrained=restrained,
        free=free,
        shape=shape,
        given=~np.isnan(by_brief),
        effective=np.where(np.isnan(by_brief), derived, by_brief),
    )


def _simply_supported(context: Context, batch: Batch) -> Mask:
    """Members of a beam that is one span, and free to turn at both ends."""
    layout, frame = context.effects.layout, context.frame
    links_at = np.bincount(context.effects.mesh.link_node, minlength=len(frame.nodes))

    def turns_freely(member: int, *, at_end: bool) -> bool:
        links = frame.members[member].links
        if not links:
            return False
        link = (max if at_end else min)(links, key=lambda link: link.position)
        return not link.stiffness[M_Y] or (links_at[link.node] == 1 and _lets_turn(context, member, link.node))

    def is_simple(member: int) -> bool:
        line = layout.lines[layout.line_of[member]]
        if line.upright or len(line.spans) != 1:
            return False
        first, last = line.members[0], line.members[-1]
        return turns_freely(first, at_end=layout.sense[first] < 0) and turns_freely(last, at_end=layout.sense[last] > 0)

    return np.array([is_simple(member) for member in batch.members.tolist()])


def _lets_turn(context: Context, member: int, node: int) -> bool:
    """The support holds no rotation about the member's y axis."""
    held = context.frame.nodes[node]
    y_axis = context.effects.mesh.axes[member, 1]
    shares = y_axis if held.support_axes is None else np.array(held.support_axes) @ y_axis
    return not any(
        stiffness and abs(share) > _SQUARE for stiffness, share in zip(held.support[3:], shares, strict=True)
    )
