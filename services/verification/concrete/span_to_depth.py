"""The ratio of span to depth, for members whose deflection is not calculated."""

import numpy as np

from services.concrete.deflection import span_to_depth_limit
from services.concrete.section import SAGGING
from services.concrete.sizing import required_area
from services.concrete.ultimate import bent
from services.model.arrays import Floats, Ints
from services.model.worksheet import Worksheet
from services.verification.concrete import topics
from services.verification.concrete.axes import HOG, SAG, SENSE_AXIS, VERTICAL, by_station, envelope
from services.verification.concrete.entries import entries_where
from services.verification.concrete.group import MemberGroup
from services.verification.concrete.section_forces import SectionForces

_SYSTEMS = np.array([1.0, 1.3, 1.5])  # K of Table 7.4N, by the number of restrained ends
_CANTILEVER = 0.4
_RESTRAINING = 0.5  # of the span's moment: the hogging moment from which an end counts as restrained
_WIDE_FLANGE, _WIDE_FLANGE_FACTOR = 3, 0.8  # 7.4.2(2): b over b_w, and what it leaves of the limit
_LONG_SPAN = 7000.0  # mm


def check_span_to_depth(group: MemberGroup, forces: SectionForces) -> None:
    """At the greatest sagging moment of a span, or at the root of a cantilever."""
    moments, cantilever = envelope(forces.m[VERTICAL]), by_station(group.batch.cantilever)
    at_peak = (moments >= group.span_maximum(moments)) & (moments > 0)
    at = entries_where(at_peak & np.concatenate([~cantilever, cantilever], axis=SENSE_AXIS))
    if not at.rows.size:
        return
    at = at._replace(combinations=forces.m[at.rows, at.senses, :, at.stations].argmax(axis=1))
    sections, provided = group.views.take(at(group.view)), at(group.tension_area)
    pattern = bent(sections.weighted(sections.in_tension_half(SAGGING)), group.materials.laws, SAGGING)
    required = required_area(pattern, n=np.minimum(at(forces.n), 0), moment=at(forces.m))

    sheet = Worksheet()
    length = sheet.given("l", at(by_station(group.batch.span_length)), "mm")
    depth = sheet.given("d", at(group.effective_depth), "mm")
    flanged = at(group.outline.flange_width) > _WIDE_FLANGE * at(group.web_width)
    for_partitions = np.minimum(_LONG_SPAN / length, 1.0) if group.kind.partitions else 1.0
    limit = span_to_depth_limit(
        sheet,
        group.materials,
        system=np.where(at(cantilever), _CANTILEVER, _SYSTEMS[at(_restrained_ends(group, moments))]),
        required=np.minimum(required, 2 * provided),  # finite even where no area suffices
        provided=provided,
        web_area=at(group.web_width) * depth,
        reduction=np.where(flanged, _WIDE_FLANGE_FACTOR, 1.0) * for_partitions,
    )
    ratio = sheet.step("λ", "{l} / {d}", length / depth)
    group.add(topics.SPAN_TO_DEPTH, sheet, at, demand=ratio, resistance=limit, forces=forces)


def _restrained_ends(group: MemberGroup, moments: Floats) -> Ints:
    """Of each station's span. An overhang or a column restrains an end only as far as its moment shows."""
    hogged = group.at_support & (moments[HOG] > _RESTRAINING * group.span_maximum(moments[SAG]))
    ends = zip(group.ends.continuous, hogged, strict=True)
    return np.asarray(sum(by_station(goes_on) | (group.span_maximum(1.0 * end) > 0) for goes_on, end in ends))
