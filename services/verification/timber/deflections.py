"""The deflection checks of a batch of timber members."""

from collections.abc import Iterator
from dataclasses import dataclass, replace

import numpy as np

from services.analysis.forces import Batch, Deflections
from services.model.arrays import Floats, Mask, Values
from services.model.checks import Topic, Verdicts, Worksheet
from services.model.results import worst_of_each
from services.timber import deflection
from services.verification.context import Context
from services.verification.timber import topics
from services.verification.timber.kinds import Rows
from services.verification.timber.overhangs import Overhangs


@dataclass(frozen=True, kw_only=True)
class _Measure:
    """One deflection against one limit."""

    topic: Topic
    symbol: str
    parts: dict[str, Floats]
    ratio: Floats
    camber: Values = 0.0
    where: Mask | bool = True


def deflection_checks(context: Context, batch: Batch, rows: Rows, overhangs: Overhangs) -> Iterator[Verdicts]:
    found = context.effects.deflections(batch)
    by_topic = [_govern(batch, found, each, overhangs) for each in _measures(context, batch, rows, found)]
    if overhangs.at(batch).any() and (pushed := overhangs.pushed_up(batch)).any():
        by_topic = list(map(_worse, by_topic, _uplift_checks(context, batch, rows, pushed)))
    yield from by_topic


def _uplift_checks(context: Context, batch: Batch, rows: Rows, pushed: Mask) -> Iterator[Verdicts]:
    """The rise of overhangs under the loads that push them up. Weight counts only where it holds them down."""
    permanent = context.effects.combiner.by_part(lambda part: part.case.action.is_permanent)[:, None] > 0
    found = context.effects.deflections(batch, pushed | permanent)
    rises = (found.permanent * _sagging(context, batch))[1] < 0
    counts = ~rises | _at_all_stations(found, np.max(pushed & permanent, axis=1)[:, None])
    found = replace(found, permanent=found.permanent * counts, creep_permanent=found.creep_permanent * counts)
    lifted = _at_all_stations(found, np.max(pushed, axis=1)[:, None])
    for measure in _measures(context, batch, rows, found):
        sheet = Worksheet()
        moved, allowed = _against_limit(sheet, found, measure)
        where = lifted & (moved[1] < 0) & measure.where
        yield sheet.govern(
            measure.topic, demand=deflection.magnitude(moved), resistance=allowed, cases=found, where=where
        )


def _worse(first: Verdicts, second: Verdicts) -> Verdicts:
    return [worst_of_each([a, b])[0] if a and b else a or b for a, b in zip(first, second, strict=True)]


def _at_all_stations(found: Deflections, mask: Mask) -> Mask:
    """A line that can sag as a whole has its stations twice."""
    return np.tile(mask, found.x.shape[2] // mask.shape[2])


def _sagging(context: Context, batch: Batch) -> Floats:
    """The signs that make a deflection along the depth positive downwards."""
    upward = context.effects.mesh.axes[batch.members, 2, 2][:, None, None]
    return np.stack([np.ones_like(upward), np.where(upward < -1e-6, 1.0, -1.0)])


def _measures(context: Context, batch: Batch, rows: Rows, found: Deflections) -> list[_Measure]:
    sagging = _sagging(context, batch)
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
    if not rise.any():
        return [instantaneous, final]
    gross_ratio = rows.parameter(lambda code: code.w_gross_ratio)
    gross = replace(final, topic=topics.DEFLECTION_GROSS, ratio=gross_ratio, where=rise > 0)
    return [instantaneous, replace(final, camber=_camber(context, batch, found, rise)), gross]


def _against_limit(sheet: Worksheet, found: Deflections, measure: _Measure) -> tuple[Floats, Floats]:
    moved = deflection.total(sheet, measure.symbol, measure.parts, measure.camber)
    return moved, deflection.limit(sheet, span=found.span_length, cantilever=found.cantilever, ratio=measure.ratio)


def _govern(batch: Batch, found: Deflections, measure: _Measure, overhangs: Overhangs) -> Verdicts:
    """An overhang that the span behind it lifts is reported with its sign, and is not held to the limit here."""
    sheet = Worksheet()
    moved, allowed = _against_limit(sheet, found, measure)
    size, counted = deflection.magnitude(moved), measure.where
    if (overhang := overhangs.at(batch)).any():
        sideways = np.abs(moved[0])
        lifts = found.cantilever & _at_all_stations(found, overhang) & (-moved[1] > sideways) & (sideways <= allowed)
        rising = Worksheet().govern(measure.topic, demand=size, resistance=allowed, where=lifts & counted)
        overhangs.note_rises(batch, rising)
        counted = counted & ~lifts
    return sheet.govern(measure.topic, demand=size, resistance=allowed, cases=found, where=counted)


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
