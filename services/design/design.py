"""From a building and a brief to a proposal, verified as `check` would verify it."""

from collections.abc import Callable, Sequence
from dataclasses import replace
from pathlib import Path

from services.brief.forces import ForceRow
from services.brief.schema import Brief
from services.brief.writer import brief_yaml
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
    result = verify(building, brief, force_rows=force_rows, hazard_grid=hazard_grid, limits=limits, progress=progress)
    return replace(result, proposal=Proposal(changes=(), bars=(), brief_yaml=brief_yaml(written or brief)))
