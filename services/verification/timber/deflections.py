"""The deflection checks of a batch of timber members."""

from collections.abc import Iterator
from dataclasses import dataclass, replace

import numpy as np

from services.analysis.forces import Batch, Deflections
from services.model.arrays import Floats, Mask, Values
from services.model.checks import Check, Status, Topic, Worksheet
from services.model.text import Text
from services.timber import deflection
from services.verification.context import Context
from services.verification.timber import topics
from services.verification.timber.kinds import Rows

_SLOPING = 0.5  # vertical share of the depth's direction from which a member has an upper side


@dataclass(frozen=True, kw_only=True)
class _Measure:
    """One deflection against one limit."""

    topic: Topic
    symbol: str
    parts: dict[str, Floats]
    ratio: Floats
    camber: Values = 0.0
    where: Mask | bool = True


def deflection_checks(context: Context, batch: Batch, rows: Rows) -> Iterator[list[Check | None]]:
    found = context.effects.deflections(batch)
    upward = context.effects.mesh.axes[batch.members, 2, 2][:, None, None]
    sagging = np.stack([np.ones_like(upward), np.where(upward < -1e-6, 1.0, -1.0)])
    permanent, variable = found.permanent * sagging, found.variable * sagging
    creep = found.creep_permanent + found.creep_variable
    creep = (creep + found.creep_remainder * rows.parameter(lambda code: code.creep_loads == "all")) * sagging

    with_permanent = rows.parameter(lambda code: code.w_inst_loads == "all")
    at_once = {"w_inst,G": permanent * with_permanent} if with_permanent.any() else {}
    instantaneous = _Measure(
        topic=topics.DEFLECTION_INST,
        symbol="w_inst",
        parts=at_once | {"w_inst,Q": variable},
        ratio=rows.parameter(lambda code: code.w_inst_ratio),
    )
    rise = np.nan_to_num(rows.option(lambda options: options.precamber_mm))
    final = _Measure(
        topic=topics.DEFLECTION_FIN,
        symbol="w_fin",
        parts={"w_inst,G": permanent, "w_inst,Q": variable, "w_creep": creep},
        ratio=rows.parameter(lambda code: code.w_fin_ratio),
    )
    measures = [instantaneous, final]
    if rise.any():
        gross_ratio = rows.parameter(lambda code: code.w_gross_ratio)
        gross = replace(final, topic=topics.DEFLECTION_GROSS, ratio=gross_ratio, where=rise > 0)
        measures = [instantaneous, replace(final, camber=_camber(context, batch, found, rise)), gross]
    overhang = found.cantilever & _has_back_span(context, batch) & (np.abs(upward) > _SLOPING)
    for measure in measures:
        yield _govern(context, batch, found, measure, overhang)


def _govern(
    context: Context, batch: Batch, found: Deflections, measure: _Measure, overhang: Mask
) -> list[Check | None]:
    """An overhang that the span behind it lifts is reported with its sign, but the limits are for sagging."""
    sheet = Worksheet()
    moved = deflection.total(sheet, measure.symbol, measure.parts, measure.camber)
    size = deflection.magnitude(moved)
    allowed = deflection.limit(sheet, span=found.span_length, cantilever=found.cantilever, ratio=measure.ratio)
    counted = measure.where
    if overhang.any():
        lifts = overhang & (-moved[1] > np.abs(moved[0]))
        rising = Worksheet().govern(measure.topic, demand=size, resistance=allowed, where=lifts & counted)
        _warn_of_lift(context, batch, rising)
        counted = counted & ~lifts
    return sheet.govern(measure.topic, demand=size, resistance=allowed, cases=found, where=counted)


def _warn_of_lift(context: Context, batch: Batch, rising: list[Check | None]) -> None:
    for member, check in zip(batch.members.tolist(), rising, strict=True):
        if check and check.status is Status.FAIL:
            text = Text(
                "{check}: the tip of an overhang rises by {rise:.1f} mm, more than the {limit:.1f} mm that it may sag.",
                check=check.topic.title,
                rise=round(check.demand, 1),
                limit=round(check.resistance, 1),
            )
            context.notes.warn(text, [context.frame.members[member].global_id])


def _has_back_span(context: Context, batch: Batch) -> Mask:
    layout = context.effects.layout
    backed = np.zeros(len(batch.members), dtype=bool)
    for row in np.flatnonzero(batch.cantilever.any(axis=1)).tolist():
        spans = layout.lines[layout.line_of[batch.members[row]]].spans
        backed[row] = any(not layout.spans[index].cantilever for index in spans)
    return backed[:, None, None]


def _camber(context: Context, batch: Batch, found: Deflections, rise: Floats) -> Floats:
    """Each span is cambered on its own, so none is taken off a deflection that is measured over a whole line."""
    layout = context.effects.layout
    spans, which = np.unique(batch.span, return_inverse=True)
    start, length = np.array([(layout.spans[index].start, layout.spans[index].length) for index in spans])[which].T
    stations = batch.x.shape[1]
    along = layout.offset[batch.members, None, None] + layout.sense[batch.members, None, None] * found.x[..., :stations]
    share = (along - start.T[:, None]) / length.T[:, None]
    own = deflection.precamber(rise, share) * ~batch.cantilever[:, None]
    if found.x.shape[2] == stations:
        return own
    same_span = found.span_length[..., stations:] == found.span_length[..., :stations]
    return np.concatenate([own, own * same_span], axis=2)
