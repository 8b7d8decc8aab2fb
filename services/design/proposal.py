"""The proposal, read off the verification of the designed brief."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

from services.design.changes import MemberState, joint_changes, member_change, merge_alike
from services.design.choices import Choices
from services.design.concrete.beam import Beam
from services.design.concrete.members import ConcreteMembers
from services.design.concrete.schedule import bar_schedule
from services.design.goals import target_of, unmet
from services.design.obstacles import concrete_constraint, obstacle, timber_constraint
from services.design.study import Trial
from services.design.timber.groups import TimberGroup
from services.model.checks import Check
from services.model.elements import MaterialKind
from services.model.notes import Note, NoteKind, Notes
from services.model.proposal import Change, Proposal
from services.model.results import Result
from services.model.text import Text
from services.verification.concrete.plans import plans_of
from services.verification.concrete.supports import Supports


class Comparison:
    """The model as it was sent, beside the designed one. Members are given by their index in the first."""

    def __init__(
        self, as_sent: Trial, result: Result, timber: Sequence[TimberGroup], concrete: ConcreteMembers
    ) -> None:
        self._study, self._result, self._timber, self._concrete = as_sent.study, result, timber, concrete
        self._before = _states_of(as_sent)
        # A stated section can change how pieces are framed, so the result need not have the same members.
        by_id = {verified.member.global_id: verified for verified in result.members}
        matches = [by_id.get(state.member.global_id) for state in self._before]
        self._checks = [verified.checks if verified else () for verified in matches]
        self._after = [
            MemberState(verified.member, verified.reinforcement) if verified else state
            for state, verified in zip(self._before, matches, strict=True)
        ]
        self._steel = {index: steel for index, (_, steel) in enumerate(self._after) if steel}
        self._schedule = bar_schedule(concrete, self._steel)

    def proposal(self, choices: Choices, brief_yaml: str) -> Proposal:
        members = {member.global_id: member for member, _ in self._after}
        changes = merge_alike([*self._timber_changes(), *self._concrete_changes(), *self._locked_rows()], members)
        return Proposal(
            changes=(*changes, *joint_changes(self._study.brief, choices.joints, self._result)),
            bars=tuple(row for rows in self._schedule.values() for row in rows),
            brief_yaml=brief_yaml,
        )

    def warnings(self) -> Iterator[Note]:
        for group, beam in self._concrete.beams.items():
            if (protrusion := self._protrusion(beam)) > 0:
                text = Text(
                    "The proposed bars reach {length:.0f} mm beyond the concrete of the model, into a support whose "
                    "width is not known; check that it has the room, or give `support_width_mm`.",
                    length=round(protrusion),
                )
                yield Note(NoteKind.WARNING, text, tuple(plan.member.global_id for plan in group.plans))

    def _protrusion(self, beam: Beam) -> float:
        """How far the beam's bars end outside the concrete of the model."""
        tips = [
            beam.position(index, x)
            for index in beam.group.members
            if index in self._steel
            for bar in self._steel[index].bars
            for x in (bar.start, bar.end)
        ]
        start, end = beam.ends
        return max(-min(tips, default=0) - start.concrete, max(tips, default=0) - end.concrete)

    def _timber_changes(self) -> Iterator[Change]:
        for group in self._timber:
            target, constraint = target_of(group.goal), timber_constraint(group)
            blocked_by = obstacle(self._missed(group.members, target), target, constraint)
            yield self._change(group.members, blocked_by=blocked_by or (None if group.sizes else constraint))

    def _concrete_changes(self) -> Iterator[Change]:
        for group in self._concrete.groups:
            target = target_of(group.goal)
            missed = self._missed(group.members, target)
            yield self._change(
                group.members,
                blocked_by=obstacle(missed, target, concrete_constraint(group, missed)),
                steel_mass=sum(row.mass for index in group.members for row in self._schedule.get(index, ())),
            )

    def _locked_rows(self) -> Iterator[Change]:
        by_brief = Text("The brief locks the member.")
        by_cut = Text("A member with a notch or a hole between its joints is not designed.")
        for index, goal in enumerate(self._study.goals):
            if goal.lock:
                constraint = by_cut if self._study.frame.members[index].is_cut_in_span else by_brief
                yield self._change([index], blocked_by=obstacle(self._missed([index], 1.0), 1.0, constraint))

    def _missed(self, members: Sequence[int], target: float) -> list[Check]:
        return unmet((check for index in members for check in self._checks[index]), target)

    def _change(self, members: Sequence[int], *, blocked_by: Text | None, steel_mass: float | None = None) -> Change:
        before, after = ([states[index] for index in members] for states in (self._before, self._after))
        return member_change(before, after, steel_mass=steel_mass, blocked_by=blocked_by)


def _states_of(trial: Trial) -> list[MemberState]:
    """Without running the checks."""
    context, members = replace(trial.context, notes=Notes()), trial.frame.members
    concrete = [index for index in range(len(members)) if context.is_checked_as(index, MaterialKind.CONCRETE)]
    plans = plans_of(context, concrete, Supports(context))
    steel = {plan.index: plan.reinforcement for plan in plans if plan.kind.reinforced}
    return [MemberState(member, steel.get(index)) for index, member in enumerate(members)]
