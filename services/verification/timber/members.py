"""Runs the checks of timber members."""

from collections.abc import Mapping, Sequence

from services.model.checks import Check
from services.model.sections import Shape
from services.model.text import Text
from services.verification.context import Context, Findings
from services.verification.timber import topics
from services.verification.timber.deflections import deflection_checks
from services.verification.timber.floors import vibration_checks
from services.verification.timber.properties import MemberKinds
from services.verification.timber.ultimate import ultimate_checks


def verify_timber(context: Context, members: Sequence[int]) -> dict[int, Findings]:
    """`members` have a timber grade and were analysed."""
    members = _with_known_shape(context, members)
    kinds = MemberKinds(context, members)
    vibration = vibration_checks(context, members, kinds)
    _record_assumptions(context, members)
    ultimate = ultimate_checks(context, members, kinds)
    _assume_fork_supports(context, ultimate)
    deflection = deflection_checks(context, members, kinds)
    return {
        member: Findings(checks=(*ultimate[member], *deflection[member], *vibration.get(member, ())))
        for member in members
    }


def _with_known_shape(context: Context, members: Sequence[int]) -> list[int]:
    shapes = (Shape.RECTANGLE, Shape.CIRCLE)
    known = [member for member in members if context.frame.members[member].section.shape in shapes]
    context.notes.block_members(
        Text("Only rectangular and round timber sections are verified. Give the member a `section` in `members`."),
        context.ids(sorted(set(members) - set(known))),
    )
    return known


def _record_assumptions(context: Context, members: Sequence[int]) -> None:
    if restrained := [index for index in members if context.settings[index].options.lateral_restraint == "continuous"]:
        text = Text(
            "The compressed edge is held sideways throughout, as the brief says, so it cannot buckle laterally."
        )
        context.notes.assume(text, context.ids(restrained))
    if paired := [index for index in members if context.frame.members[index].section.pieces > 1]:
        text = Text("Pieces side by side share the forces equally, and each buckles on its own.")
        context.notes.assume(text, context.ids(paired))


def _assume_fork_supports(context: Context, checks: Mapping[int, Sequence[Check]]) -> None:
    can_tip = (member for member in checks if any(check.topic is topics.LATERAL_BUCKLING for check in checks[member]))
    if ids := context.ids(sorted(can_tip)):
        context.notes.assume(Text("For lateral buckling, each support holds the member against twist."), ids)
