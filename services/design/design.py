"""From a building and a brief to a proposal, verified as `check` would verify it."""

import time
from collections.abc import Callable, Sequence
from dataclasses import replace
from pathlib import Path

from services.brief.forces import ForceRow
from services.brief.schema import Brief
from services.design.choices import Choices, designed_yaml, with_choices
from services.design.concrete.members import design_bars, set_sizes
from services.design.proposal import Comparison
from services.design.study import Study, Trial
from services.design.timber.fasteners import design_fasteners
from services.design.timber.groups import Group, timber_groups
from services.design.timber.sections import SectionSearch
from services.model.building import Building
from services.model.limits import Limits
from services.model.results import Proposal, Result
from services.verification.verify import verify


def design(
    building: Building,
    brief: Brief,
    *,
    written: Brief | None = None,
    force_rows: Sequence[ForceRow] = (),
    hazard_grid: Path | None = None,
    limits: Limits = Limits(),
    progress: Callable[[str], None] | None = None,
) -> Result:
    """`written` is the brief without what the model itself holds of it, which a later run would add again."""
    started, written = time.perf_counter(), written or brief
    study = Study(building, brief, force_rows=force_rows, hazard_grid=hazard_grid, limits=limits)
    members = study.frame.members

    def verified(choices: Choices) -> Result:
        designed = with_choices(brief, choices, members)
        return verify(
            building, designed, force_rows=force_rows, hazard_grid=hazard_grid, limits=limits, progress=progress
        )

    if not members:
        nothing = Proposal(changes=(), bars=(), brief_yaml=designed_yaml(written, Choices(), members))
        return replace(verified(Choices()), proposal=nothing)

    as_sent = study.trial(Choices())
    groups = timber_groups(as_sent)
    choices, concrete = design_bars(_design_timber(set_sizes(as_sent), groups))
    result = verified(choices)
    comparison = Comparison(as_sent, result, groups, concrete)
    return replace(
        result,
        proposal=comparison.proposal(choices, designed_yaml(written, choices, members)),
        warnings=(*result.warnings, *comparison.warnings()),
        timings=result.timings | {"analyse": time.perf_counter() - started - result.timings["check"]},
    )


def _design_timber(start: Trial, groups: Sequence[Group]) -> Trial:
    """Failing joints are mended first, so that no member grows for a want of dowels."""
    if not groups and not start.analysis.joints:
        return start
    sections = SectionSearch(groups)
    mended = design_fasteners(start, failing_only=True)
    trial = sections.trim(sections.settle(mended))
    return design_fasteners(sections.without_harm(mended, trial), failing_only=False)
