"""Looking at uploaded files without putting the API process at their mercy."""

import re
import threading
from collections import Counter
from functools import partial
from typing import TypeVar, get_args

from fastapi import HTTPException, Request, UploadFile
from starlette.datastructures import UploadFile as FormFile

from api.problems import RETRY_SOON
from services.brief.decoding import quoted
from services.brief.reader import brief_problems
from services.model.errors import InputError
from services.reports.printing import printable
from worker.isolation import Sandbox, Task, warm_context
from worker.settings import Settings
from worker.store import Upload
from worker.tasks import BRIEF_MODULES, find_brief_problems

_T = TypeVar("_T")
_SMALL_BRIEF_BYTES = 100_000  # a longer one would hold up other requests while it is parsed
_NAME_LENGTH = 200
_MOST_NOTICES = 10
_WAIT_S = 20
_SANDBOXES_AT_ONCE = 2
_sandboxes = threading.BoundedSemaphore(_SANDBOXES_AT_ONCE)


def label_of(upload: UploadFile, fallback: str) -> str:
    """The file's name without its folders, to be shown and for nothing else."""
    return printable(re.split(r"[/\\]", upload.filename or "")[-1]).strip()[-_NAME_LENGTH:] or fallback


async def notices_of_unread_files(request: Request) -> tuple[str, ...]:
    """A file under a misspelt or repeated name is dropped, which must not take its loads away unnoticed."""
    parts = (await request.form()).multi_items()
    notices = []
    for name, count in Counter(name for name, part in parts if isinstance(part, FormFile) and part.size).items():
        if name not in get_args(Upload):
            notices.append(f"The file {quoted(name)} was not read: a job takes `model`, `brief` and `forces`.")
        elif count > 1:
            notices.append(f"`{name}` was sent {count} times, and only the last file was read.")
    return tuple(notices[:_MOST_NOTICES])


def check_size_of_model(model: UploadFile, settings: Settings) -> None:
    if not model.size:
        raise InputError("The model's file is empty: export it again as IFC.")
    if model.size > settings.limits.model_bytes:
        raise HTTPException(413)


def problems_of_brief(brief: UploadFile, settings: Settings) -> list[InputError]:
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
        context = warm_context(*BRIEF_MODULES)
        return Sandbox(seconds=settings.max_job_s, memory_mb=settings.max_job_memory_mb, context=context).run(task)
    finally:
        _sandboxes.release()
