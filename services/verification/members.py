"""Hands each member to the checks of its material."""

from collections.abc import Sequence

from services.model.elements import MaterialKind
from services.verification.concrete.members import verify_concrete
from services.verification.context import Context, Findings
from services.verification.second_look import with_second_look
from services.verification.timber.members import verify_timber


def member_findings(context: Context) -> dict[int, Findings]:
    return with_second_look(context, range(len(context.frame.members)), _by_material)


def _by_material(context: Context, indices: Sequence[int]) -> dict[int, Findings]:
    findings: dict[int, Findings] = {}
    for kind, verify_kind in ((MaterialKind.TIMBER, verify_timber), (MaterialKind.CONCRETE, verify_concrete)):
        if members := [index for index in indices if context.is_checked_as(index, kind)]:
            findings |= verify_kind(context, members)
    return findings
