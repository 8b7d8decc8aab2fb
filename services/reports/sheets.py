"""The calculation sheet of each group: its figures, and each check worked out on the part where it is worst."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Generic

from markupsafe import Markup

from services.model.checks import Check, Status
from services.model.figures import Chart, Figure
from services.model.results import MemberResult
from services.reports.figures.canvas import Picture
from services.reports.figures.chart import draw_chart
from services.reports.figures.diagrams import draw_member_envelopes
from services.reports.figures.sketch import draw_sketch
from services.reports.groups import Group, Part
from services.reports.translation import Translator
from services.reports.working import Calculation, Working, comparison_of

# What they cost a PDF, in lines of formulas.
_LINES_PER_HEADING = 20
_LINES_PER_FIGURE = 20
_LINES_PER_CHECK = 8


@dataclass(frozen=True)
class WorkedCheck(Generic[Part]):
    part: Part
    check: Check
    working: Working | None  # None: left out for lack of room
    comparison: Markup


@dataclass(frozen=True)
class CalculationSheet(Generic[Part]):
    group: Group[Part]
    checks: list[WorkedCheck[Part]]
    pictures: list[Picture]

    @property
    def cost_in_lines(self) -> int:
        lines = sum(_LINES_PER_CHECK + (len(entry.working.lines) if entry.working else 0) for entry in self.checks)
        return _LINES_PER_HEADING + _LINES_PER_FIGURE * len(self.pictures) + lines


def draw_figure(figure: Figure, tr: Translator) -> Picture:
    return draw_chart(figure, tr) if isinstance(figure, Chart) else draw_sketch(figure, tr)


def sheets_of(groups: Sequence[Group[Part]], tr: Translator, *, lines: int) -> list[CalculationSheet[Part]]:
    """Full sheets until half the `lines` are spent, then only what governs or does not pass, then none."""
    sheets, spent = [], 0
    for group in groups:
        if spent >= lines:
            break
        sheets.append(_sheet(group, tr, in_full=spent < lines / 2))
        spent += sheets[-1].cost_in_lines
    return sheets


def _sheet(group: Group[Part], tr: Translator, *, in_full: bool) -> CalculationSheet[Part]:
    calculation = Calculation(tr)
    checks = []
    for part, check in sorted(group.worst_checks(), key=lambda pair: pair[1].topic.detailing):
        decisive = check is group.worst.governing or check.status is not Status.PASS
        steps = check.explain()
        working = calculation.write(steps) if in_full or decisive else None
        checks.append(WorkedCheck(part, check, working, comparison_of(check, steps, tr)))
    pictures = [draw_figure(figure, tr) for figure in group.worst.figures()] if in_full else []
    if in_full and isinstance(group.worst, MemberResult) and (envelopes := draw_member_envelopes(group.worst, tr)):
        pictures.insert(0, envelopes)
    return CalculationSheet(group, checks, pictures)
