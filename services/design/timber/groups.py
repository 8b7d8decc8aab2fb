"""The timber members that get one section."""

from dataclasses import dataclass

from services.brief.design import DesignOptions
from services.codes.timber_grades import TIMBER_GRADES
from services.design.choices import Choices
from services.design.goals import strictest
from services.design.study import Trial
from services.design.timber.catalogue import Size, sizes_for
from services.model.elements import MaterialKind
from services.model.frame import Frame
from services.model.sections import Shape


@dataclass(frozen=True, eq=False)
class Group:
    members: tuple[int, ...]
    goal: DesignOptions
    sizes: tuple[Size, ...]  # that the brief allows, lightest first

    def size_in(self, frame: Frame) -> Size | None:
        """None unless all members have the same size, and it is an allowed one."""
        first, *others = {
            Size(section.b, section.h, section.shape is Shape.CIRCLE)
            for section in (frame.members[index].section for index in self.members)
        }
        return first if not others and first in self.sizes else None

    def may_stay(self, frame: Frame) -> bool:
        """Its one section keeps the brief's limits, whether or not the catalogue has it."""
        goal, (b, h), *others = (
            self.goal,
            *{(frame.members[i].section.b, frame.members[i].section.h) for i in self.members},
        )
        as_fixed = (goal.b_mm or b, goal.h_mm or h) == (b, h)
        return not others and as_fixed and b <= (goal.max_b_mm or b) and h <= (goal.max_h_mm or h)

    def bulk_in(self, frame: Frame) -> float:
        section = frame.members[self.members[0]].section
        return section.b * section.h

    def choosing(self, size: Size) -> Choices:
        return Choices(sections=dict.fromkeys(self.members, size.spec()))


def timber_groups(trial: Trial) -> list[Group]:
    """A group of the brief, or else one continuous piece of timber, however the model cuts it into members."""
    frame, goals, line_of = trial.context.frame, trial.study.goals, trial.context.effects.layout.line_of
    straps = {tie.member for joint in trial.analysis.joints if joint.detail.spec.strap for tie in joint.own.ties}
    sharing: dict[tuple[object, ...], list[int]] = {}
    for index, member in enumerate(frame.members):
        section = member.section
        if trial.can_design(index, MaterialKind.TIMBER) and section.shape in (Shape.RECTANGLE, Shape.CIRCLE):
            together = goals[index].group or (int(line_of[index]), round(section.b), round(section.h))
            product = TIMBER_GRADES[member.material.grade or ""].product
            if index not in straps:
                sharing.setdefault((together, product, section.shape), []).append(index)
    groups = []
    for members in sharing.values():
        first, goal = frame.members[members[0]], strictest([goals[index] for index in members])
        product, is_round = TIMBER_GRADES[first.material.grade or ""].product, first.section.shape is Shape.CIRCLE
        sizes = sizes_for(trial.study.brief.design.catalogue, goal, product, is_round=is_round)
        groups.append(Group(tuple(members), goal, tuple(sizes)))
    return groups
