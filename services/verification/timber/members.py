"""Runs the checks of timber members, a batch at a time."""

from collections.abc import Iterator, Sequence
from itertools import chain

from services.model.checks import Check
from services.model.sections import Shape
from services.model.text import Text
from services.verification.context import Context, Findings
from services.verification.timber.column_force import ColumnForces
from services.verification.timber.deflections import deflection_checks
from services.verification.timber.floors import vibration_checks
from services.verification.timber.kinds import Kinds
from services.verification.timber.overhangs import Overhangs
from services.verification.timber.resistance import resistance_checks


def verify_timber(context: Context, members: Sequence[int]) -> dict[int, Findings]:
    """`members` have a timber grade and were analysed."""
    checkable = _with_known_shape(context, members)
    kinds, vibration = Kinds(context, checkable), vibration_checks(context, checkable)
    _record_assumptions(context, checkable)
    columns, overhangs, findings = ColumnForces(context.effects), Overhangs(context.effects), {}
    for batch in context.effects.batches(checkable):
        rows = kinds.of(batch.members)
        by_topic: Iterator[list[Check | None]] = chain(
            resistance_checks(context, batch, rows, columns), deflection_checks(context, batch, rows, overhangs)
        )
        for member, checks in zip(batch.members.tolist(), zip(*by_topic, strict=True), strict=True):
            findings[member] = Findings(checks=(*filter(None, checks), *vibration.get(member, ())))
    overhangs.warn(context.notes)
    return findings


def _with_known_shape(context: Context, members: Sequence[int]) -> list[int]:
    every = context.frame.members
    known = [index for index in members if every[index].section.shape in (Shape.RECTANGLE, Shape.CIRCLE)]
    context.notes.block_members(
        Text("Only rectangular and round timber sections are verified. Give the member a `section` in `members`."),
        [every[index].global_id for index in sorted(set(members) - set(known))],
    )
    return known


def _record_assumptions(context: Context, members: Sequence[int]) -> None:
    restrained, paired = [], []
    for index in members:
        member, options = context.frame.members[index], context.settings[index].options
        if options.lateral_restraint == "continuous":
            restrained.append(member.global_id)
        if member.section.pieces > 1:
            paired.append(member.global_id)
    if restrained:
        text = Text(
            "The compressed edge is held sideways throughout, as the brief says, so it cannot buckle laterally."
        )
        context.notes.assume(text, restrained)
    if paired:
        context.notes.assume(Text("Pieces side by side share the forces equally, and each buckles on its own."), paired)
