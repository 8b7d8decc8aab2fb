"""`portante submit`: the same as `check`, done by a service."""

import json
import time
from pathlib import Path
from typing import Any

from api.cli.exits import EXIT_OF_VERDICT
from api.cli.files import require_files
from api.cli.service_client import ServiceClient
from api.cli.terminal import progress_bar, say, show_files, show_outcome, show_verdict
from services.model.errors import InputError
from services.reports.abridged import abridged
from worker.failures import Crashed, Interrupted
from worker.request import ARTIFACT_NAMES, FORMATS, Outcome, Progress, Request
from worker.staging import staged

_POLL_S = 0.25


def run_there(request: Request, service: ServiceClient) -> int:
    require_files(request.model, request.brief, request.forces)
    with staged(request.out) as folder, progress_bar() as progress:
        progress("upload", 0)
        job = _follow(service, service.submit(request), progress)
        _raise_unless_succeeded(job)
        progress("download", 1)
        names = tuple(name for name in job["artifacts"] if name in ARTIFACT_NAMES)  # since they become paths
        for name in names:
            service.download(job["id"], name, folder / name)
    say(f"Job {job['id']}")
    _show(job, names, request.out)
    return EXIT_OF_VERDICT[job["verdict"]]


def _follow(service: ServiceClient, job: dict[str, Any], progress: Progress) -> dict[str, Any]:
    try:
        while job["state"] in ("queued", "running"):
            progress(job["stage"] or job["state"], job["progress"])
            time.sleep(_POLL_S)
            job = service.job(job["id"])
    except KeyboardInterrupt:
        service.cancel(job["id"])
        raise
    return job


def _raise_unless_succeeded(job: dict[str, Any]) -> None:
    if job["state"] == "cancelled":
        raise Interrupted(f"Job {job['id']} was cancelled.")
    if job["state"] != "succeeded":
        raise Crashed(job["error"]) if job["error_kind"] == "internal" else InputError(job["error"])


def _show(job: dict[str, Any], names: tuple[str, ...], out: Path) -> None:
    has_result = FORMATS["json"] in names
    document = abridged(json.loads((out / FORMATS["json"]).read_bytes())) if has_result else {}
    outcome = Outcome(document=document, artifacts=names, notices=tuple(job["notices"]))
    if has_result:
        show_outcome(outcome, out)
    else:
        show_files(outcome, out)
        show_verdict(job["verdict"], job["summary"])
