"""Runs the checks of timber members."""

from collections.abc import Sequence

from services.verification.context import Context, Findings


def verify_timber(context: Context, members: Sequence[int]) -> dict[int, Findings]:
    return {}
