"""The deflection checks of timber members."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace

import numpy as np

from services.analysis.effects import Effects
from services.analysis.forces import Batch, Deflections
from services.model.arrays import Floats, Mask, Values
from services.model.checks import Check, Topic, Verdicts
from services.model.results import worst_of_each
from services.model.worksheet import Worksheet
from services.timber import deflection
from services.timber.deflection import DOWNWARD, SIDEWAYS
from services.verification.context import Context
from services.verification.timber import topics
from services.verification.timber.overhangs import Overhangs
from services.verification.timber.properties import BatchProperties, MemberKinds
from services.verification.timber.verdicts import checks_by_member

_ROUND_OFF = 1e-6  # of a unit vector


@dataclass(frozen=True, kw_only=True)
class _Criterion:
    """One deflection against one limit."""

    topic: Topic
    symbol: str
    parts: dict[str, Floats]
    ratio: Floats
    camber: Values = 0.0
    where: Mask | bool = True

    def record(self, sheet: Worksheet, measured: Deflections) -> tuple[Floats, Floats]:
        """The deflection and its limit."""
        moved = deflection.total(sheet, self.symbol, self.parts, self.camber)
        allowed = deflection.limit(sheet, span=measured.span_length, cantilever=measured.cantilever, ratio=self.ratio)
        return moved, allowed


def deflection_checks(context: Context, members: Sequence[int], kinds: MemberKinds) -> dict[int, tuple[Check, ...]]:
    effects, overhangs = context.effects, Overhangs(context.effects)
    checks: dict[int, tuple[Check, ...]] = {}
    for batch in effects.batches(members):
        properties, measured = kinds.properties(batch.members), effects.deflections(batch)
        criteria = _criteria(effects, batch, properties, measured)
        checks |= checks_by_member(batch.members, [_sag_check(batch, measured, each, overhangs) for each in criteria])
        if overhangs.at(batch).any() and (pushed := overhangs.pushed_up(batch)).any():
            rises = checks_by_member(batch.members, _uplift_checks(effects, batch, properties, pushed))
            checks |= {member: worst_of_each([*checks[member], *rises[member]]) for member in rises}
    overhangs.warn(context.notes)
    return checks


def _criteria(effects: Effects, batch: Batch, properties: BatchProperties, measured: Deflections) -> list[_Criterion]:
    sagging = _sagging(effects, batch)
    permanent, variable = measured.permanent * sagging, measured.variable * sagging
    all_creeps = properties.parameter(lambda code: code.creep_loads == "all")
    creep = (measured.creep_permanent + measured.creep_variable + measured.creep_remainder * all_creeps) * sagging

    with_permanent = properties.parameter(lambda code: code.w_inst_loads == "all")
    counted_permanent = {"w_inst,G": permanent * with_permanent} if with_permanent.any() else {}
    instantaneous = _Criterion(
        topic=topics.DEFLECTION_INST,
        symbol="w_inst",
        parts=counted_permanent | {"w_inst,Q": variable},
        ratio=properties.parameter(lambda code: code.w_inst_ratio),
    )
    final = _Criterion(
        topic=topics.DEFLECTION_FIN,
        symbol="w_fin",
        parts={"w_inst,G": permanent, "w_inst,Q": variable, "w_creep": creep},
        ratio=properties.parameter(lambda code: code.w_fin_ratio),
    )
    rise = properties.option(lambda options: options.precamber_mm or 0.0)
    if not rise.any():
        return [instantaneous, final]
    gross_ratio = properties.parameter(lambda code: code.w_gross_ratio)
    gross = replace(final, topic=topics.DEFLECTION_GROSS, ratio=gross_ratio, where=rise > 0)
    return [instantaneous, replace(final, camber=_camber(effects, batch, measured, rise)), gross]


def _sag_check(batch: Batch, measured: Deflections, criterion: _Criterion, overhangs: Overhangs) -> Verdicts:
    """An overhang that the span behind it lifts is reported with its sign, and is not held to the limit here."""
    sheet = Worksheet()
    moved, allowed = criterion.record(sheet, measured)
    size, counted = deflection.magnitude(moved), criterion.where
    if (overhang := overhangs.at(batch)).any():
        sideways = np.abs(moved[SIDEWAYS])
        mostly_up = (-moved[DOWNWARD] > sideways) & (sideways <= allowed)
        lifts = measured.cantilever & _at_all_stations(measured, overhang) & mostly_up
        rising = Worksheet().govern(criterion.topic, demand=size, resistance=allowed, where=lifts & counted)
        overhangs.note_rises(batch, rising)
        counted = counted & ~lifts
    return sheet.govern(criterion.topic, demand=size, resistance=allowed, cases=measured, where=counted)


def _uplift_checks(effects: Effects, batch: Batch, properties: BatchProperties, pushed: Mask) -> Iterator[Verdicts]:
    """The rise of overhangs under the loads that push them up. Weight counts only where it holds them down."""
    is_permanent = effects.combiner.by_part(lambda part: part.case.action.is_permanent)[:, None] > 0
    measured = effects.deflections(batch, pushed | is_permanent)
    holds_down = (measured.permanent * _sagging(effects, batch))[DOWNWARD] >= 0
    counts = holds_down | _at_all_stations(measured, np.max(pushed & is_permanent, axis=1)[:, None])
    measured = replace(
        measured, permanent=measured.permanent * counts, creep_permanent=measured.creep_permanent * counts
    )
    lifted = _at_all_stations(measured, np.max(pushed, axis=1)[:, None])
    for criterion in _criteria(effects, batch, properties, measured):
        sheet = Worksheet()
        moved, allowed = criterion.record(sheet, measured)
        where = lifted & (moved[DOWNWARD] < 0) & criterion.where
        yield sheet.govern(
            criterion.topic, demand=deflection.magnitude(moved), resistance=allowed, cases=measured, where=where
        )


def _at_all_stations(measured: Deflections, mask: Mask) -> Mask:
    """A line that can sag as a whole has its stations twice."""
    return np.tile(mask, measured.x.shape[2] // mask.shape[2])


def _sagging(effects: Effects, batch: Batch) -> Floats:
    """The signs that make a deflection along the depth positive downwards."""
    upward = effects.mesh.axes[batch.members, 2, 2][:, None, None]
    return np.stack([np.ones_like(upward), np.where(upward < -_ROUND_OFF, 1.0, -1.0)])


def _camber(effects: Effects, batch: Batch, measured: Deflections, rise: Floats) -> Floats:
    """Each span is cambered on its own, so none is taken off a deflection that is measured over a whole line."""
    layout, stations, members = effects.layout, batch.x.shape[1], batch.members[:, None, None]
    spans, span_of = np.unique(batch.span, return_inverse=True)
    start, length = np.array([(layout.spans[span].start, layout.spans[span].length) for span in spans]).T[:, span_of]
    along = layout.offset[members] + layout.sense[members] * measured.x[..., :stations]
    camber = deflection.precamber(rise, (along - start[:, None]) / length[:, None]) * ~batch.cantilever[:, None]
    if measured.x.shape[2] == stations:
        return camber
    same_span = measured.span_length[..., stations:] == measured.span_length[..., :stations]
    return np.concatenate([camber, camber * same_span], axis=2)
