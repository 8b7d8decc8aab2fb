"""What a sandboxed process is asked to do. The heavy imports happen there, not in the process that asks."""

import gc
from pathlib import Path

from services.model.errors import InputError
from services.model.limits import Limits
from services.reports.abridged import abridged
from worker.request import Outcome, Progress, Request

BRIEF_MODULES = ("ifc_adapters.reader", "services.reports.starter_brief", "services.brief.reader")  # to preload

_never_freed: list[Outcome] = []  # the process is killed once it has answered; freeing millions of objects is slower


def run_pipeline(request: Request, progress: Progress) -> Outcome:
    """The document is abridged: that of a large model is too big to pass between processes for nothing."""
    gc.disable()  # for the imports too, and for good: this process ends with the job
    from worker.pipeline import run

    outcome = run(request, progress=progress)
    _never_freed.append(outcome)
    return Outcome(document=abridged(outcome.document), artifacts=outcome.artifacts, notices=outcome.notices)


def write_starter_brief(model: Path, limits: Limits, _progress: Progress) -> str:
    from ifc_adapters.intake import open_model
    from ifc_adapters.reader import read_building
    from services.reports.starter_brief import starter_brief

    return starter_brief(read_building(open_model(model, limits=limits), limits))


def find_brief_problems(brief: bytes, limits: Limits, _progress: Progress) -> list[InputError]:
    from services.brief.reader import brief_problems

    return brief_problems(brief, limits)
