"""The sections of concrete members, which change only as far as the brief says."""

import math
from collections.abc import Mapping, Sequence
from typing import NamedTuple

from services.brief.bar_notation import parse_bars
from services.brief.concrete import ReinforcementSpec
from services.brief.design import DesignOptions
from services.brief.members import SectionSpec
from services.concrete.materials import Materials
from services.concrete.section import SAGGING, bar_area
from services.design.concrete.beam import Beam
from services.design.concrete.demand import usual_inset
from services.design.concrete.envelopes import BeamEnvelope
from services.design.concrete.groups import ConcreteGroup
from services.design.concrete.strain_state import free_design
from services.design.goals import excess, strictest, target_of
from services.design.rounding import round_up
from services.model.checks import Check
from services.model.grouping import grouped_by
from services.model.sections import Section, Shape
from services.model.units import KN
from services.verification.concrete import topics
from services.verification.concrete.outline import outline_of

_FORMWORK_STEP = 50.0
_LEAST_BEAM_DEPTH = 200.0
_LARGEST = 3000.0
_CONGESTED = 0.03  # of the concrete, in both faces together
_MOST_GROWTH, _MOST_GROWTH_IF_CRUSHED = 1.3, 2.0  # in one round
_DEEPEST_RATIO = 3.0  # of a beam's depth to its width, beyond which it widens as well
_CONCRETE_SHARE = 0.9  # of a column's force; the least steel of EN 1992-1-1 9.5.2(2) takes the rest
_WANT_WIDTH = (topics.BAR_SPACING, topics.BIAXIAL, topics.TORSION, topics.BIAXIAL_SHEAR)


class WebSize(NamedTuple):
    b: float  # of a T, without the flange
    h: float


def size_of(section: Section) -> WebSize:
    if section.shape is Shape.T_SHAPE:
        return WebSize(round(outline_of(section, SAGGING).core_area / section.h, 1), section.h)
    return WebSize(section.b, section.h)


def is_resizable(group: ConcreteGroup) -> bool:
    section = group.plan.member.section
    if section.shape is Shape.T_SHAPE:
        return outline_of(section, SAGGING).flange_depth > 0
    return section.shape in (Shape.RECTANGLE, Shape.CIRCLE)


def free_size(beam: Beam, envelope: BeamEnvelope) -> WebSize:
    state, inset = beam.group.goal.free_depth, usual_inset(beam)
    assert state
    depth, _ = free_design(
        beam.materials.laws,
        width=beam.web,
        moment=float(envelope.moment.max()),
        inset=inset,
        x_d=state.x_d,
        compression_share=state.compression_steel_share,
    )
    return _present_size(beam.group)._replace(h=max(round_up(depth + inset, _FORMWORK_STEP), _LEAST_BEAM_DEPTH))


def column_area(materials: Materials, *, n: float) -> float:
    """The concrete with which the least steel is enough for the axial force alone."""
    return _CONCRETE_SHARE * n / materials.f_cd


def is_congested(group: ConcreteGroup, bars: ReinforcementSpec) -> bool:
    """The bars may pass, but a beam that may grow is better off deeper."""

    def area_at(position: float) -> float:
        present = (entry for entry in bars.schedule if entry.from_m <= position <= entry.to_m)
        return float(sum(bar_area(size) for entry in present for term in parse_bars(entry.bars) for size in term))

    most = max((area_at((entry.from_m + entry.to_m) / 2) for entry in bars.schedule), default=0.0)
    return most > _CONGESTED * group.plan.member.section.area


def grown_size(group: ConcreteGroup, missed: Sequence[Check]) -> WebSize:
    """By at least one step of the formwork. A column grows on its shorter side, and a beam mostly in depth."""
    b, h = size = _present_size(group)
    factor = _growth(group, missed)
    larger = _within_limits(WebSize(*(round_up(side * factor + 1, _FORMWORK_STEP) for side in size)), group.goal)
    wider, deeper = max(larger.b, b), max(larger.h, h)
    if group.is_column:
        widens, deepens = b <= h, h <= b
    else:
        widens, deepens = h >= _DEEPEST_RATIO * b or any(check.topic in _WANT_WIDTH for check in missed), True
    preferred = WebSize(wider if widens else b, deeper if deepens else h)
    return preferred if preferred != size else WebSize(wider, deeper)


def section_changes(groups: Sequence[ConcreteGroup], wanted: Mapping[ConcreteGroup, WebSize]) -> dict[int, SectionSpec]:
    """By member, where the wanted sizes, the brief's constraints or its groups change a section."""
    changes: dict[int, SectionSpec] = {}
    with_one_section = grouped_by(
        filter(is_resizable, groups), lambda group: (group.goal.group or group, group.plan.member.section.shape)
    )
    for sharing in with_one_section.values():
        sizes = [wanted.get(group) or _present_size(group) for group in sharing]
        largest = WebSize(max(size.b for size in sizes), max(size.h for size in sizes))
        size = _within_limits(largest, strictest([group.goal for group in sharing]))
        for group in sharing:
            if math.dist(size, _present_size(group)) > 1:
                changes |= dict.fromkeys(group.members, _resized(group.plan.member.section, size))
    return changes


def _present_size(group: ConcreteGroup) -> WebSize:
    return size_of(group.plan.member.section)


def _growth(group: ConcreteGroup, missed: Sequence[Check]) -> float:
    """The factor on a side: the greater, the further the bars are from passing."""
    target = target_of(group.goal)
    worst = max((excess(check, target) for check in missed if not check.topic.detailing), default=1.0)
    factor: float = min(worst ** (1 / 3), _MOST_GROWTH)
    if not group.is_column:
        return factor
    crushing = max((check.demand * KN for check in missed if check.topic is topics.AXIAL), default=0.0)
    ample = math.sqrt(column_area(group.plan.kind.materials, n=crushing / target) / group.plan.member.section.area)
    return max(factor, min(ample / _MOST_GROWTH, _MOST_GROWTH_IF_CRUSHED))


def _within_limits(size: WebSize, goal: DesignOptions) -> WebSize:
    return WebSize(
        b=goal.b_mm or min(size.b, goal.max_b_mm or _LARGEST), h=goal.h_mm or min(size.h, goal.max_h_mm or _LARGEST)
    )


def _resized(section: Section, size: WebSize) -> SectionSpec:
    """A circle follows the side that has changed. A T keeps its flange, as long as that still stands out."""
    b, h = round(size.b, 1), round(size.h, 1)
    if section.shape is Shape.CIRCLE:
        return SectionSpec(diameter_mm=min(b, h) if min(b, h) != round(section.h, 1) else max(b, h))
    outline = outline_of(section, SAGGING)
    if section.shape is Shape.T_SHAPE and outline.flange_depth < h and b < outline.flange_width:
        width, depth = round(outline.flange_width, 1), round(outline.flange_depth, 1)
        return SectionSpec(b_mm=b, h_mm=h, flange_width_mm=width, flange_depth_mm=depth)
    return SectionSpec(b_mm=b, h_mm=h)
