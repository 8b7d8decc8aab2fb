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
from services.design.timber.fasteners import mend_fasteners, save_fasteners
from services.design.timber.groups import TimberGroup, timber_groups
from services.design.timber.sections import design_sections
from services.model.building import Building
from services.model.limits import Limits
from services.model.proposal import Proposal
from services.model.results import Result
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

    def verify_with(choices: Choices) -> Result:
        designed = with_choices(brief, choices, members)
        return verify(
            building, designed, force_rows=force_rows, hazard_grid=hazard_grid, limits=limits, progress=progress
        )

    if not members:
        nothing = Proposal(changes=(), bars=(), brief_yaml=designed_yaml(written, Choices(), members))
        return replace(verify_with(Choices()), proposal=nothing)

    as_sent = study.trial(Choices())
    timber = timber_groups(as_sent)
    choices, concrete = design_bars(_design_timber(set_sizes(as_sent), timber))
    result = verify_with(choices)
    comparison = Comparison(as_sent, result, timber, concrete)
    return replace(
        result,
        proposal=comparison.proposal(choices, designed_yaml(written, choices, members)),
        warnings=(*result.warnings, *comparison.warnings()),
        timings=result.timings | {"analyse": time.perf_counter() - started - result.timings["check"]},
    )


def _design_timber(start: Trial, groups: Sequence[TimberGroup]) -> Trial:
    """Failing joints are mended first, so that no member grows for a want of dowels."""
    if not groups and not start.analysis.joints:
        return start
    return save_fasteners(design_sections(mend_fasteners(start), groups))
