"""The proposal, read off the verification of the designed brief."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

from services.design.changes import State, joint_changes, member_change, merged
from services.design.choices import Choices
from services.design.concrete.members import Concrete
from services.design.concrete.schedule import bar_schedule
from services.design.goals import target_of, unmet
from services.design.obstacles import blocked, concrete_constraint, locked, timber_constraint
from services.design.study import Trial
from services.design.timber.groups import Group
from services.model.checks import Check
from services.model.elements import MaterialKind
from services.model.notes import Note, NoteKind, Notes
from services.model.results import Change, Proposal, Result
from services.model.text import Text
from services.verification.concrete.plans import plans_of
from services.verification.concrete.supports import Supports


class Comparison:
    """The model as it was sent, beside the designed one."""

    def __init__(self, before: Trial, after: Result, groups: Sequence[Group], concrete: Concrete) -> None:
        self._study, self._after, self._groups, self._concrete = before.study, after, groups, concrete
        members, now = before.study.frame.members, {found.member.global_id: found for found in after.members}
        self._checks = [now[member.global_id].checks if member.global_id in now else () for member in members]
        self._pairs = [
            (state, State(found.member, found.reinforcement) if (found := now.get(state.member.global_id)) else state)
            for state in _states(before)
        ]
        verified = {index: bars for index, (_, found) in enumerate(self._pairs) if (bars := found.reinforcement)}
        self._schedule = bar_schedule(concrete, verified)

    def proposal(self, choices: Choices, brief_yaml: str) -> Proposal:
        members = {found.member.global_id: found.member for _, found in self._pairs}
        changes = merged([*self._timber(), *self._reinforced(), *self._locked()], members)
        return Proposal(
            changes=(*changes, *joint_changes(self._study.brief, choices.joints, self._after)),
            bars=tuple(row for rows in self._schedule.values() for row in rows),
            brief_yaml=brief_yaml,
        )

    def warnings(self) -> Iterator[Note]:
        """Of bars that end outside the concrete of the model."""
        for part, beam in self._concrete.beams.items():
            tips = [
                beam.position(index, x)
                for index in part.members
                if (bars := self._pairs[index][1].reinforcement)
                for bar in bars.bars
                for x in (bar.start, bar.end)
            ]
            beyond = max(-min(tips, default=0) - beam.ends[0].concrete, max(tips, default=0) - beam.ends[1].concrete)
            if beyond > 0:
                text = Text(
                    "The proposed bars reach {length:.0f} mm beyond the concrete of the model, into a support whose "
                    "width is not known; check that it has the room, or give `support_width_mm`.",
                    length=round(beyond),
                )
                yield Note(NoteKind.WARNING, text, tuple(plan.member.global_id for plan in part.plans))

    def _missed(self, members: Sequence[int], target: float) -> list[Check]:
        return unmet((check for index in members for check in self._checks[index]), target)

    def _timber(self) -> Iterator[Change]:
        for group in self._groups:
            target, constraint = target_of(group.goal), timber_constraint(group)
            obstacle = blocked(self._missed(group.members, target), target, constraint)
            pairs = [self._pairs[index] for index in group.members]
            yield member_change(pairs, steel_mass=None, blocked_by=obstacle or (None if group.sizes else constraint))

    def _reinforced(self) -> Iterator[Change]:
        for part in self._concrete.parts:
            target = target_of(part.goal)
            missed = self._missed(part.members, target)
            yield member_change(
                [self._pairs[index] for index in part.members],
                steel_mass=sum(row.mass for index in part.members for row in self._schedule.get(index, ())),
                blocked_by=blocked(missed, target, concrete_constraint(part, missed)),
            )

    def _locked(self) -> Iterator[Change]:
        for index, goal in enumerate(self._study.goals):
            if goal.lock:
                obstacle = blocked(self._missed([index], 1.0), 1.0, locked())
                yield member_change([self._pairs[index]], steel_mass=None, blocked_by=obstacle)


def _states(trial: Trial) -> list[State]:
    context, members = replace(trial.context, notes=Notes()), trial.context.frame.members
    concrete = [index for index in range(len(members)) if trial.is_checked_as(index, MaterialKind.CONCRETE)]
    plans = plans_of(context, concrete, Supports(context))
    bars = {plan.index: plan.reinforcement for plan in plans if plan.kind.reinforced}
    return [State(member, bars.get(index)) for index, member in enumerate(members)]
