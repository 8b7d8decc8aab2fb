"""The lightest timber sections: chosen under known forces, analysed again until they settle, then trimmed."""

from collections.abc import Mapping, Sequence
from functools import reduce
from operator import or_

import numpy as np

from services.design.choices import Choices
from services.design.goals import MET
from services.design.study import Move, Trial, adopt
from services.design.timber.catalogue import Size
from services.design.timber.groups import Group
from services.design.timber.joint_fit import JointFit
from services.design.timber.member_screen import Accepts, MemberScreen
from services.model.errors import InputError

_FREE_ROUNDS = 4  # after these, sections only grow, so that two groups cannot trade load for ever
_SETTLED = 0.03  # growing and trimming see to a smaller change
_GROWING_ROUNDS = 6
_TRIMMING_ROUNDS = 8


class SectionSearch:
    def __init__(self, groups: Sequence[Group]) -> None:
        self._groups = [group for group in groups if group.sizes]
        self._joints = JointFit()

    def settle(self, trial: Trial) -> Trial:
        for _ in range(_FREE_ROUNDS):
            trial, before = self._round(trial, {group: group.sizes for group in self._groups}), trial
            if self._change(before, trial) <= _SETTLED:
                break
        return self._grow(trial)

    def _grow(self, trial: Trial) -> Trial:
        """Only groups with a flaw change, and none gets lighter."""
        for _ in range(_GROWING_ROUNDS):
            flawed = {index for flaw in trial.flaws for index in flaw.members}
            heavier = {
                group: [size for size in group.sizes if size.bulk >= group.bulk_in(trial.context.frame)]
                for group in self._groups
                if flawed.intersection(group.members)
            }
            trial, before = self._round(trial, heavier), trial
            if trial is before:
                break
        return trial

    def trim(self, trial: Trial) -> Trial:
        """Analyses the lighter sizes that miss so narrowly that their lower weight might let them pass."""
        fallen: set[tuple[Group, Size]] = set()
        screen = MemberScreen(trial)
        for _ in range(_TRIMMING_ROUNDS):
            flawed = {flaw.members[0] for flaw in trial.flaws if not flaw.joint}
            lighter = {
                group: [
                    size
                    for size in group.sizes
                    if size.bulk < group.bulk_in(trial.context.frame) and (group, size) not in fallen
                ]
                for group in self._groups
                if flawed.isdisjoint(group.members)
            }
            near = screen.not_too_small(lighter, _hopeful(screen))
            sizes = self._joints.fitting(screen, near, _hopeful(screen), may_leave_flaws=False)
            if not sizes:
                break
            moves = {Move(group.choosing(size), frozenset(group.members)): group for group, size in sizes.items()}
            trial, held = adopt(trial, list(moves))
            fallen |= {(group, sizes[group]) for move, group in moves.items() if move not in held}
            screen = MemberScreen(trial) if held else screen
        return trial

    def without_harm(self, start: Trial, trial: Trial) -> Trial:
        """A structure that was sound keeps its sections if lighter ones shed load onto what cannot change."""
        structure_of = start.context.effects.mesh.member_structure.tolist()
        harmed = {structure_of[flaw.members[0]] for flaw in trial.flaws}
        harmed -= {structure_of[flaw.members[0]] for flaw in start.flaws}
        undone = {
            index
            for group in self._groups
            if harmed.intersection(structure_of[index] for index in group.members)
            and group.may_stay(start.context.frame)
            for index in group.members
        }
        if undone.isdisjoint(trial.choices.sections):
            return trial
        kept = {index: section for index, section in trial.choices.sections.items() if index not in undone}
        try:
            return start.with_choices(Choices(sections=kept))
        except InputError:  # a joint between an old section and a new one cannot be built
            return trial

    def _change(self, before: Trial, after: Trial) -> float:
        """How much timber has moved, as a share of all that is designed."""
        members = [index for group in self._groups for index in group.members]
        old, new = (
            np.array([each.section.area * each.length for each in trial.context.frame.members])[members]
            for trial in (before, after)
        )
        return float(np.abs(new - old).sum() / max(old.sum(), 1.0))

    def _round(self, trial: Trial, allowed: Mapping[Group, Sequence[Size]]) -> Trial:
        """The same trial if nothing changes."""
        screen = MemberScreen(trial)
        passing = screen.not_too_small(allowed, _passes)
        closest = screen.best_of([group for group, sizes in passing.items() if not sizes])
        candidates = {group: sizes or [closest[group]] for group, sizes in passing.items()}

        def accepts(group: Group, size: Size, estimate: float) -> bool:
            return group in closest or _passes(group, size, estimate)

        sizes = self._joints.fitting(screen, candidates, accepts, may_leave_flaws=True)
        changes = [group.choosing(size) for group, size in sizes.items() if size != group.size_in(trial.context.frame)]
        return trial.with_choices(reduce(or_, changes)) if changes else trial


def _passes(group: Group, size: Size, estimate: float) -> bool:
    return estimate <= MET


def _hopeful(screen: MemberScreen) -> Accepts:
    return lambda group, size, estimate: screen.at_best(group, size, estimate) <= MET
