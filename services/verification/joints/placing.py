"""Finds the places of the brief's joints, and puts their slip into the frame."""

from collections.abc import Sequence

from services.brief.members import MemberSettings
from services.brief.schema import Brief
from services.model.frame import Frame
from services.model.notes import Notes


def place_joints(
    frame: Frame, brief: Brief, settings: Sequence[MemberSettings], notes: Notes
) -> tuple[Frame, tuple[object, ...]]:
    return frame, ()
