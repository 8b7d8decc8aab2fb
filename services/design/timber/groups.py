"""The timber members that get one section."""

from collections.abc import Mapping
from dataclasses import dataclass, replace

from services.brief.design import DesignOptions
from services.codes.timber_grades import TIMBER_GRADES, Product
from services.design.choices import Choices
from services.design.goals import strictest
from services.design.study import Trial
from services.design.timber.catalogue import TimberSize, sizes_for
from services.model.elements import MaterialKind
from services.model.frame import Frame, Member
from services.model.grouping import grouped_by
from services.model.sections import Shape


@dataclass(frozen=True, eq=False)
class TimberGroup:
    members: tuple[int, ...]
    goal: DesignOptions
    sizes: tuple[TimberSize, ...]  # that the brief allows, lightest first

    def size_in(self, frame: Frame) -> TimberSize | None:
        """None unless all members have the same."""
        first, *others = {TimberSize.of(frame.members[index].section) for index in self.members}
        return None if others else first

    def bulk_in(self, frame: Frame) -> float:
        return TimberSize.of(frame.members[self.members[0]].section).bulk

    def may_stay(self, frame: Frame) -> bool:
        """Its one section keeps the brief's limits, whether or not the catalogue has it."""
        size, goal = self.size_in(frame), self.goal
        return (
            size is not None and goal.b_mm in (None, size.b) and goal.h_mm in (None, size.h) and size.keeps_caps(goal)
        )

    def choosing(self, size: TimberSize) -> Choices:
        return Choices(sections=dict.fromkeys(self.members, size.spec()))


def timber_groups(trial: Trial) -> list[TimberGroup]:
    """A group of the brief, or else one continuous piece of timber, however the model cuts it into members."""
    members, goals, line_of = trial.frame.members, trial.study.goals, trial.context.effects.layout.line_of
    straps = {tie.member for joint in trial.analysis.joints if joint.detail.spec.strap for tie in joint.own.ties}

    def is_sized(index: int) -> bool:
        is_plain = members[index].section.shape in (Shape.RECTANGLE, Shape.CIRCLE)
        return is_plain and index not in straps and trial.can_design(index, MaterialKind.TIMBER)

    def likeness(index: int) -> tuple[object, Product, Shape]:
        section = members[index].section
        piece = int(line_of[index]), round(section.b), round(section.h)
        return goals[index].group or piece, _product_of(members[index]), section.shape

    groups = []
    for (_, product, shape), indices in grouped_by(filter(is_sized, range(len(members))), likeness).items():
        goal = strictest([goals[index] for index in indices])
        sizes = sizes_for(trial.study.brief.design.catalogue, goal, product, is_round=shape is Shape.CIRCLE)
        groups.append(TimberGroup(tuple(indices), goal, tuple(sizes)))
    return groups


def resized(frame: Frame, sizes: Mapping[TimberGroup, TimberSize]) -> Frame:
    members = list(frame.members)
    for group, size in sizes.items():
        for index in group.members:
            members[index] = replace(members[index], section=size.section(members[index].section.pieces))
    return replace(frame, members=tuple(members))


def _product_of(member: Member) -> Product:
    return TIMBER_GRADES[member.material.grade or ""].product
