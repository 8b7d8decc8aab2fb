"""The lightest timber sections: chosen under known forces, analysed again until they settle, then trimmed."""

from collections.abc import Mapping, Sequence

import numpy as np

from services.design.choices import Choices, together
from services.design.moves import Move, adopt
from services.design.study import Trial
from services.design.timber.catalogue import TimberSize
from services.design.timber.groups import TimberGroup
from services.design.timber.joint_fit import JointFit
from services.design.timber.member_screen import MemberScreen
from services.model.checks import HIGHEST_PASS
from services.model.errors import InputError

_FREE_ROUNDS = 4  # after these, sections only grow, so that two groups cannot trade load for ever
_SETTLED = 0.03  # of the timber; growing and trimming see to a smaller change
_GROWING_ROUNDS = 6
_TRIMMING_ROUNDS = 8


def design_sections(start: Trial, groups: Sequence[TimberGroup]) -> Trial:
    search = _SectionSearch([group for group in groups if group.sizes])
    return search.undo_harm(start, search.trim(search.grow(search.settle(start))))


class _SectionSearch:
    def __init__(self, groups: Sequence[TimberGroup]) -> None:
        self._groups, self._joints = groups, JointFit()

    def settle(self, trial: Trial) -> Trial:
        for _ in range(_FREE_ROUNDS):
            before, trial = trial, self._resize(trial, {group: group.sizes for group in self._groups})
            if self._share_changed(before, trial) <= _SETTLED:
                break
        return trial

    def grow(self, trial: Trial) -> Trial:
        """Only groups with a flaw change, and none gets lighter."""
        for _ in range(_GROWING_ROUNDS):
            flawed = {index for flaw in trial.flaws for index in flaw.members}
            heavier = {
                group: [size for size in group.sizes if size.bulk >= group.bulk_in(trial.frame)]
                for group in self._groups
                if flawed.intersection(group.members)
            }
            before, trial = trial, self._resize(trial, heavier)
            if trial is before:
                break
        return trial

    def trim(self, trial: Trial) -> Trial:
        """Analyses the lighter sizes that miss so narrowly that their lower weight might let them pass."""
        untried = {group: list(group.sizes) for group in self._groups}
        screen = MemberScreen(trial)
        for _ in range(_TRIMMING_ROUNDS):
            flawed = {flaw.members[0] for flaw in trial.flaws if not flaw.joint}
            lighter = {
                group: [size for size in untried[group] if size.bulk < group.bulk_in(trial.frame)]
                for group in self._groups
                if flawed.isdisjoint(group.members)
            }
            hopeful = screen.not_too_small(lighter, screen.may_pass)
            sizes = self._joints.choose(screen, hopeful, screen.may_pass, may_leave_flaws=False)
            if not sizes:
                break
            moves = {group: Move(group.choosing(size), frozenset(group.members)) for group, size in sizes.items()}
            trial, held = adopt(trial, list(moves.values()))
            for group, move in moves.items():
                if move not in held:
                    untried[group].remove(sizes[group])
            screen = MemberScreen(trial) if held else screen
        return trial

    def undo_harm(self, start: Trial, trial: Trial) -> Trial:
        """A structure that was sound keeps its sections if lighter ones shed load onto what cannot change."""
        harmed = start.structures_with(trial.flaws) - start.structures_with(start.flaws)
        undone = {
            index
            for group in self._groups
            if harmed & start.structures_of(group.members) and group.may_stay(start.frame)
            for index in group.members
        }
        if undone.isdisjoint(trial.choices.sections):
            return trial
        kept = {index: section for index, section in trial.choices.sections.items() if index not in undone}
        try:
            return start.with_choices(Choices(sections=kept))
        except InputError:  # a joint between an old section and a new one cannot be built
            return trial

    def _resize(self, trial: Trial, allowed: Mapping[TimberGroup, Sequence[TimberSize]]) -> Trial:
        """One round: the lightest sizes under this trial's forces, analysed. The same trial if nothing changes."""
        screen = MemberScreen(trial)
        passing = screen.not_too_small(allowed, _passes)
        closest = screen.closest_sizes([group for group, sizes in passing.items() if not sizes])
        candidates = {group: sizes or [closest[group]] for group, sizes in passing.items()}

        def accepts(group: TimberGroup, size: TimberSize, estimate: float) -> bool:
            return group in closest or _passes(group, size, estimate)

        sizes = self._joints.choose(screen, candidates, accepts, may_leave_flaws=True)
        changes = [group.choosing(size) for group, size in sizes.items() if size != group.size_in(trial.frame)]
        return trial.with_choices(together(changes)) if changes else trial

    def _share_changed(self, before: Trial, after: Trial) -> float:
        """How much timber has moved, as a share of all that is designed."""
        designed = [index for group in self._groups for index in group.members]
        old, new = (
            np.array([member.section.area * member.length for member in trial.frame.members])[designed]
            for trial in (before, after)
        )
        return float(np.abs(new - old).sum() / max(old.sum(), 1.0))


def _passes(group: TimberGroup, size: TimberSize, estimate: float) -> bool:
    return estimate <= HIGHEST_PASS
