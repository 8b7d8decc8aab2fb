"""Trying many changes in one analysis, and keeping those that do no harm."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass

from services.design.choices import Choices, together
from services.design.study import Flaw, Trial
from services.model.errors import InputError

_MOST_ANALYSES = 3


@dataclass(frozen=True, eq=False)
class Move:
    """New choices for some members, or for one type of joint."""

    choices: Choices
    members: frozenset[int]  # those that change, or that the joints hold

    @property
    def changes_joints(self) -> bool:
        return bool(self.choices.joints)

    def answers_for_any(self, flaws: Iterable[Flaw]) -> bool:
        if self.changes_joints:
            return any(flaw.joint_type in self.choices.joints for flaw in flaws)
        return any(self.members.intersection(flaw.members) for flaw in flaws)


def adopt(base: Trial, moves: Sequence[Move]) -> tuple[Trial, Sequence[Move]]:
    """The moves that hold, and the trial that has them."""
    for _ in range(_MOST_ANALYSES):
        if not moves:
            break
        try:
            trial = base.with_choices(together(move.choices for move in moves))
        except InputError:  # two moves that each fit a joint may not fit it together
            break
        harmful = _harmful(moves, before=base, after=trial)
        if not harmful:
            return trial, moves
        moves = [move for move in moves if move not in harmful]
    return base, ()


def _harmful(moves: Sequence[Move], *, before: Trial, after: Trial) -> set[Move]:
    """Those that bring a flaw of their own, or leave one in the joint that they change.

    A new flaw for which no move answers counts against all moves in its structure, but for those that mend a joint.
    """
    new = after.flaws - before.flaws
    if culprits := {move for move in moves if move.answers_for_any(after.flaws if move.changes_joints else new)}:
        return culprits
    harmed = before.structures_with(new)
    mending = {move for move in moves if move.changes_joints and move.answers_for_any(before.flaws)}
    return {move for move in moves if harmed & before.structures_of(move.members)} - mending
