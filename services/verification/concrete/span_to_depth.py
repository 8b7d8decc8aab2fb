"""The ratio of span to depth, for members whose deflection is not calculated."""

import numpy as np

from services.concrete.deflection import span_to_depth_limit
from services.concrete.section import SAGGING
from services.concrete.sizing import required_area
from services.concrete.ultimate import bent
from services.model.checks import Worksheet
from services.verification.concrete import topics
from services.verification.concrete.entries import entries_where
from services.verification.concrete.group import MemberGroup, SectionForces

_SYSTEMS = np.array([1.0, 1.3, 1.5])  # K of Table 7.4N, by the number of restrained ends
_CANTILEVER = 0.4
_LONG_SPAN = 7000.0  # mm


def check_span_to_depth(group: MemberGroup, forces: SectionForces) -> None:
    """At the greatest sagging moment of a span, or at the root of a cantilever."""
    batch, views = group.batch, group.views
    envelope = forces.m[:, :2].max(axis=2, keepdims=True)
    greatest, free = group.span_maximum(envelope), group.by_station(batch.cantilever)
    at = entries_where((envelope >= greatest) & (envelope > 0) & np.concatenate([~free, free], axis=1))
    if not at.rows.size:
        return
    at = at._replace(combinations=forces.m[at.rows, at.senses, :, at.stations].argmax(axis=1))
    hogged = group.at_support & (envelope[:, 1:] > 0.5 * greatest[:, :1])
    restrained = sum(
        ~group.by_station(last) | (group.span_maximum(1.0 * end) > 0)
        for last, end in zip(group.ends.last, hogged, strict=True)
    )
    sections = views.take(at(group.view))
    pattern = bent(sections.weighted(sections.in_tension_half(SAGGING)), group.materials.laws, SAGGING)
    provided, sheet = at(group.tension_area), Worksheet()
    required = np.minimum(required_area(pattern, n=np.minimum(at(forces.n), 0), moment=at(forces.m)), 2 * provided)
    length, depth = (
        sheet.given("l", at(group.by_station(batch.span_length)), "mm"),
        sheet.given("d", at(group.effective_depth), "mm"),
    )
    flanged = at(group.outline.flange_width) > 3 * at(group.web_width)
    limit = span_to_depth_limit(
        sheet,
        group.materials,
        system=np.where(at(free), _CANTILEVER, _SYSTEMS[at(np.asarray(restrained))]),
        required=required,
        provided=provided,
        web_area=at(group.web_width) * depth,
        reduction=np.where(flanged, 0.8, 1.0) * np.minimum(_LONG_SPAN / length if group.kind.partitions else 1.0, 1.0),
    )
    group.add(
        topics.SPAN_TO_DEPTH,
        sheet,
        at,
        demand=sheet.step("λ", "{l} / {d}", length / depth),
        resistance=limit,
        forces=forces,
    )
