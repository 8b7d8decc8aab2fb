"""From the file's load cases and the brief to cases that hold only loads on members, nodes and the ground."""

from collections.abc import Sequence
from dataclasses import replace

from services.actions.cases import CaseBook
from services.actions.completeness import judge_completeness
from services.actions.geometry import Axes
from services.actions.member_loads import add_member_loads
from services.actions.self_weight import add_member_weights, weighings
from services.brief.members import MemberSettings
from services.brief.schema import Brief
from services.model.frame import Frame
from services.model.notes import Notes
from services.model.results import Derivation


def generate_loads(
    frame: Frame, brief: Brief, settings: Sequence[MemberSettings], notes: Notes
) -> tuple[Frame, tuple[Derivation, ...]]:
    axes = Axes(frame.members)
    book = CaseBook(frame, brief, notes)
    add_member_weights(weighings(book, brief, notes), frame.members, settings, brief, notes)
    add_member_loads(book, frame.members, axes, brief)
    frame = replace(frame, cases=book.cases(), combinations=book.without_ignored(frame.combinations))
    judge_completeness(frame, brief, notes)
    return frame, ()
