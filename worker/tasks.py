"""What a sandboxed process is asked to do. The heavy imports happen there, not in the process that asks."""

import gc
from dataclasses import replace
from pathlib import Path

from services.model.errors import InputError
from services.model.limits import Limits
from services.reports.abridged import abridged
from worker.request import Outcome, Progress, Request


def run_pipeline(request: Request, progress: Progress) -> Outcome:
    """The document is abridged: that of a large model is too big to pass between processes for nothing."""
    gc.disable()  # for the imports too, and for good: this process ends with the job
    from worker.pipeline import run

    outcome = run(request, progress=progress)
    return replace(outcome, document=abridged(outcome.document))


def write_starter_brief(model: Path, limits: Limits, _progress: Progress) -> str:
    from worker.pipeline import starter_brief

    return starter_brief(model, limits)


def find_brief_problems(brief: bytes, limits: Limits, _progress: Progress) -> list[InputError]:
    from services.brief.reader import brief_problems

    return brief_problems(brief, limits)
