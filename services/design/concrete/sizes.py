"""The sections of concrete members, which change only as far as the brief says."""

import math
from collections.abc import Mapping, Sequence

from services.brief.bar_notation import parse_bars
from services.brief.concrete import ReinforcementSpec
from services.brief.design import DesignOptions
from services.brief.members import SectionSpec
from services.concrete.materials import Materials
from services.concrete.section import SAGGING, bar_area
from services.design.concrete.beam import Beam
from services.design.concrete.demand import Actions, bar_inset
from services.design.concrete.parts import Part
from services.design.concrete.strain_state import free_design
from services.design.goals import excess, strictest, target_of
from services.design.rounding import round_up
from services.model.checks import Check
from services.model.sections import Section, Shape
from services.verification.concrete import topics
from services.verification.concrete.outline import outline_of

Size = tuple[float, float]  # width of the web, and depth

_FORMWORK_STEP = 50.0
_LEAST_BEAM_DEPTH = 200.0
_LARGEST = 3000.0
_CONGESTED = 0.03  # of the concrete, in both faces together
_MOST_GROWTH = 1.3  # in one round
_DEEPEST_RATIO = 3.0  # of a beam's depth to its width, beyond which it widens as well
_CONCRETE_SHARE = 0.9  # of a column's force; the least steel of EN 1992-1-1 9.5.2(2) takes the rest
_WANT_WIDTH = (topics.BAR_SPACING, topics.BIAXIAL, topics.TORSION, topics.BIAXIAL_SHEAR)


def size_of(section: Section) -> Size:
    if section.shape is Shape.T_SHAPE:
        outline = outline_of(section, SAGGING)
        return round(outline.core_area / section.h, 1), section.h
    return section.b, section.h


def is_resizable(part: Part) -> bool:
    section = part.plan.member.section
    if section.shape is Shape.T_SHAPE:
        return outline_of(section, SAGGING).flange_depth > 0
    return section.shape in (Shape.RECTANGLE, Shape.CIRCLE)


def free_size(beam: Beam, actions: Actions) -> Size:
    state, inset = beam.part.goal.free_depth, bar_inset(beam)
    assert state
    depth, _ = free_design(
        beam.materials.laws,
        width=beam.web,
        moment=float(actions.moment.max()),
        inset=inset,
        x_d=state.x_d,
        compression_share=state.compression_steel_share,
    )
    return size_of(beam.part.plan.member.section)[0], max(round_up(depth + inset, _FORMWORK_STEP), _LEAST_BEAM_DEPTH)


def column_area(materials: Materials, *, n: float) -> float:
    """The concrete with which the least steel is enough for the axial force alone."""
    return _CONCRETE_SHARE * n / materials.f_cd


def is_congested(part: Part, bars: ReinforcementSpec) -> bool:
    """The bars may pass, but a beam that may grow is better off deeper."""

    def area_at(position: float) -> float:
        passing = (entry for entry in bars.schedule if entry.from_m <= position <= entry.to_m)
        return float(sum(bar_area(size) for entry in passing for term in parse_bars(entry.bars) for size in term))

    most = max((area_at((entry.from_m + entry.to_m) / 2) for entry in bars.schedule), default=0.0)
    return most > _CONGESTED * part.plan.member.section.area


def grown_size(part: Part, missed: Sequence[Check]) -> Size:
    """By at least one step of the formwork, and by more the further the bars are from passing."""
    (b, h), goal, target = size_of(part.plan.member.section), part.goal, target_of(part.goal)
    worst = max((excess(check, target) for check in missed if not check.topic.detailing), default=1.0)
    factor = min(worst ** (1 / 3), _MOST_GROWTH)
    if part.plan.kind.role == "column":
        crushing = max((check.demand * 1e3 for check in missed if check.topic is topics.AXIAL), default=0.0)
        roomy = math.sqrt(column_area(part.plan.kind.materials, n=crushing / target) / part.plan.member.section.area)
        factor, widens, deepens = max(factor, min(roomy / _MOST_GROWTH, 2.0)), b <= h, h <= b
    else:
        widens, deepens = h >= _DEEPEST_RATIO * b or any(check.topic in _WANT_WIDTH for check in missed), True
    wider, deeper = _allowed(goal, (round_up(b * factor + 1, _FORMWORK_STEP), round_up(h * factor + 1, _FORMWORK_STEP)))
    preferred = max(wider, b) if widens else b, max(deeper, h) if deepens else h
    return preferred if preferred != (b, h) else (max(wider, b), max(deeper, h))


def section_changes(parts: Sequence[Part], wanted: Mapping[Part, Size]) -> dict[int, SectionSpec]:
    """By member, where the wanted sizes, the brief's constraints or its groups change a section."""
    groups: dict[object, list[Part]] = {}
    for part in filter(is_resizable, parts):
        groups.setdefault((part.goal.group or part, part.plan.member.section.shape), []).append(part)
    changes: dict[int, SectionSpec] = {}
    for own in groups.values():
        sizes = [wanted.get(part) or size_of(part.plan.member.section) for part in own]
        size = _allowed(strictest([part.goal for part in own]), (max(b for b, _ in sizes), max(h for _, h in sizes)))
        for part in own:
            if math.dist(size, size_of(part.plan.member.section)) > 1:
                changes |= dict.fromkeys(part.members, _spec(part.plan.member.section, size))
    return changes


def _allowed(goal: DesignOptions, size: Size) -> Size:
    return goal.b_mm or min(size[0], goal.max_b_mm or _LARGEST), goal.h_mm or min(size[1], goal.max_h_mm or _LARGEST)


def _spec(section: Section, size: Size) -> SectionSpec:
    b, h = (round(each, 1) for each in size)
    if section.shape is Shape.CIRCLE:
        return SectionSpec(diameter_mm=min(b, h) if min(b, h) != round(section.h, 1) else max(b, h))
    flange = outline_of(section, SAGGING)
    if section.shape is Shape.T_SHAPE and flange.flange_depth < h and b < flange.flange_width:
        width, depth = round(flange.flange_width, 1), round(flange.flange_depth, 1)
        return SectionSpec(b_mm=b, h_mm=h, flange_width_mm=width, flange_depth_mm=depth)
    return SectionSpec(b_mm=b, h_mm=h)
