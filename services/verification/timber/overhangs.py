"""Overhangs: cantilevers that a span behind them can lift, and the loads that push them up directly."""

from collections.abc import Sequence
from functools import cached_property

import numpy as np

from services.analysis.effects import Effects
from services.analysis.forces import M_Y, Batch, Places
from services.analysis.stations import along_elements
from services.model.arrays import Mask
from services.model.checks import Check, Status, Topic
from services.model.loads import LineLoad, LoadCase, NodeLoad, PointLoad
from services.model.notes import Notes
from services.model.text import Text

SLOPING = 0.5  # vertical share of the depth's direction from which a member has an upper side
_ROUND_OFF_NMM = 10.0
_SAME_PLACE_MM = 0.01
_PLUMB = 1e-6  # level over downward part of a weight


class Overhangs:
    """Finds the overhangs, and collects those that the span behind lifts too far, to warn of them once."""

    def __init__(self, effects: Effects) -> None:
        layout = effects.layout
        backed = {span.line for span in layout.spans if not span.cantilever}
        self._effects = effects
        self._is_overhang = np.array([span.cantilever and span.line in backed for span in layout.spans])
        self._risen: dict[Topic, dict[int, Check]] = {}

    def note_rises(self, batch: Batch, rises: Sequence[Check | None]) -> None:
        for member, check in zip(batch.members.tolist(), rises, strict=True):
            if check and check.status is Status.FAIL:
                self._risen.setdefault(check.topic, {})[member] = check

    def warn(self, notes: Notes) -> None:
        for topic, risen in self._risen.items():
            worst = max(risen.values(), key=lambda check: check.utilisation)
            text = Text(
                "{check}: the span behind lifts an overhang past its limit. "
                "The worst tip rises by {rise:.1f} mm, more than the {limit:.1f} mm that it may sag.",
                check=topic.title,
                rise=round(worst.demand, 1),
                limit=round(worst.resistance, 1),
            )
            notes.warn(text, [self._effects.mesh.frame.members[member].global_id for member in risen])

    def at(self, batch: Batch) -> Mask:
        """[members, 1, stations]."""
        sloping = np.abs(self._effects.mesh.axes[batch.members, 2, 2]) > SLOPING
        on_overhang: Mask = (self._is_overhang[batch.span] & sloping[:, None])[:, None]
        return on_overhang

    def pushed_up(self, batch: Batch) -> Mask:
        """[members, load parts, stations]: the part bends the station's overhang upwards, as wind suction does."""
        pushed: Mask = self._pushed_up[batch.span].transpose(0, 2, 1) & self.at(batch)
        return pushed

    @cached_property
    def _pushed_up(self) -> Mask:
        """[spans, load parts], from the moment at each overhang's root."""
        effects, mesh, layout = self._effects, self._effects.mesh, self._effects.layout
        ends, span_of = along_elements(mesh, (0, 1)), layout.span_of_element
        roots = np.array([span.start if span.start_supported else span.end for span in layout.spans])
        along = layout.offset[ends.members, None] + layout.sense[ends.members, None] * ends.x
        at_root = np.abs(along - roots[span_of, None]) < _SAME_PLACE_MM
        element, side = np.nonzero(at_root & self._is_overhang[span_of, None])
        at, members = (element[:, None], side[:, None]), ends.members[element]
        places = Places(members=members, x=ends.x[at], element=ends.element[at], after=ends.after[at])
        sagging = effects.combiner.solutions.service.forces(places)[M_Y, :, :, 0] * mesh.axes[members, 2, 2, None]
        lifting = {case.name for case in mesh.frame.cases if not _only_weighs(case)}
        can_lift = effects.combiner.by_part(lambda part: part.case.name in lifting) > 0
        pushed = np.zeros((len(layout.spans), len(can_lift)), bool)
        pushed[span_of[element]] = (sagging > _ROUND_OFF_NMM) & can_lift
        return pushed


def _only_weighs(case: LoadCase) -> bool:
    """Weight reaches an overhang from below only by way of its neighbours, as through a fascia."""
    for load in case.loads:
        if isinstance(load, LineLoad):
            vectors = [load.at_start, load.at_end]
        else:
            vectors = [load.force] if isinstance(load, PointLoad | NodeLoad) else []
        if any(z > 0 or abs(x) + abs(y) > -_PLUMB * z for x, y, z in vectors):
            return False
    return True
