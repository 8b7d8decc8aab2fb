"""Looking at uploaded files without putting the API process at their mercy."""

import re
import threading
from functools import partial
from typing import TypeVar

from fastapi import HTTPException, UploadFile

from api.problems import RETRY_SOON
from services.brief.reader import brief_problems
from services.model.errors import InputError
from services.reports.translation import printable
from worker.isolation import Sandbox, Task, warm_context
from worker.settings import Settings
from worker.tasks import find_brief_problems

_T = TypeVar("_T")
_SMALL_BRIEF_BYTES = 100_000  # a longer one would hold up other requests while it is parsed
_NAME_LENGTH = 200
_WAIT_S = 20
_sandboxes = threading.BoundedSemaphore(2)


def label_of(upload: UploadFile, fallback: str) -> str:
    """The file's name without its folders, to be shown and for nothing else."""
    return printable(re.split(r"[/\\]", upload.filename or "")[-1]).strip()[-_NAME_LENGTH:] or fallback


def refuse_unless_usable(model: UploadFile, settings: Settings) -> None:
    if not model.size:
        raise InputError("The model's file is empty: export it again as IFC.")
    if model.size > settings.limits.model_bytes:
        raise HTTPException(413)


def problems_of(brief: UploadFile, settings: Settings) -> list[InputError]:
    limits = settings.limits
    if (brief.size or 0) > limits.brief_bytes:
        raise HTTPException(413)
    data = brief.file.read()
    brief.file.seek(0)
    if len(data) <= _SMALL_BRIEF_BYTES:
        return brief_problems(data, limits)
    return in_sandbox(partial(find_brief_problems, data, limits), settings)


def in_sandbox(task: Task[_T], settings: Settings) -> _T:
    """Runs a task under a job's limits. Only a few run at once."""
    if not _sandboxes.acquire(timeout=_WAIT_S):
        raise HTTPException(503, "The service is busy reading other files: try again shortly.", RETRY_SOON)
    try:
        context = warm_context("worker.pipeline")
        return Sandbox(seconds=settings.max_job_s, memory_mb=settings.max_job_memory_mb, context=context).run(task)
    finally:
        _sandboxes.release()
