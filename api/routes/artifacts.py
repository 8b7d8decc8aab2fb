"""What a job leaves: its files, and how they differ from another job's."""

from collections.abc import Iterator
from pathlib import PurePosixPath
from typing import Annotated

from fastapi import APIRouter, HTTPException, Path, Query
from fastapi.responses import StreamingResponse

from api.problems import documented
from api.routes.dependencies import OwnJob, OwnLedger, TheBackend, find_job
from services.reports.diff import DEFAULT_TOLERANCE, Diff, Revision, compare, read_revision
from worker.jobs import Job, State
from worker.request import ARTIFACT_NAMES, FORMATS
from worker.store import NotInStore, Store, artifact_key

router = APIRouter(tags=["jobs"])

_MEDIA_TYPES = {
    ".json": "application/json",
    ".ifc": "application/x-step",
    ".html": "text/html",
    ".pdf": "application/pdf",
    ".xlsx": "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet",
    ".yaml": "application/yaml",
}
_BYTES = "application/octet-stream"
_SHOWN_IN_BROWSER = (FORMATS["html"], FORMATS["pdf"])
_FILE = {"description": "The file.", "content": {media_type: {} for media_type in (*_MEDIA_TYPES.values(), _BYTES)}}
_Name = Annotated[str, Path(description="One of the job's `artifacts`.", examples=[*ARTIFACT_NAMES])]


@router.get(
    "/v1/jobs/{id}/artifacts/{name}", response_class=StreamingResponse, responses={200: _FILE, **documented(404)}
)
def download_artifact(job: OwnJob, name: _Name, backend: TheBackend) -> StreamingResponse:
    """Streams one of the job's files."""
    if name not in job.artifacts:
        raise HTTPException(404, _why_absent(job))
    size, chunks = _stream(backend.store, job, name)
    disposition = "inline" if name in _SHOWN_IN_BROWSER else "attachment"
    headers = {"Content-Length": str(size), "Content-Disposition": f'{disposition}; filename="{name}"'}
    if name == FORMATS["html"]:
        # The sandbox gives the report an origin of its own, apart from the page that holds the API key.
        sandbox = "sandbox allow-scripts allow-modals"
        headers["Content-Security-Policy"] = f"{job.report_policy}; frame-ancestors 'none'; {sandbox}"
    if name == FORMATS["pdf"]:
        headers["Content-Security-Policy"] = "frame-ancestors 'none'"  # a stricter one stops browsers' own viewers
    return StreamingResponse(chunks, headers=headers, media_type=_MEDIA_TYPES.get(PurePosixPath(name).suffix, _BYTES))


@router.get("/v1/jobs/{id}/diff", responses=documented(404, 409))
def compare_jobs(
    job: OwnJob,
    ledger: OwnLedger,
    backend: TheBackend,
    old: Annotated[str, Query(description="The id of the job with the earlier revision.")],
    tolerance: Annotated[float, Query(ge=0, le=1, description="Smaller changes in utilisation are not listed.")] = (
        DEFAULT_TOLERANCE
    ),
) -> Diff:
    """Members and joints that were added, removed or rated differently since an earlier job."""
    earlier = find_job(ledger, old)
    return compare(_revision(backend.store, earlier), _revision(backend.store, job), tolerance=tolerance)


def _revision(store: Store, job: Job) -> Revision:
    name = FORMATS["json"]
    if name not in job.artifacts:
        raise HTTPException(409, f"Job {job.id} has no {name} to compare. {_why_absent(job)}")
    _, chunks = _stream(store, job, name)
    return read_revision(b"".join(chunks), name)


def _stream(store: Store, job: Job, name: str) -> tuple[int, Iterator[bytes]]:
    try:
        return store.stream(artifact_key(job, name))
    except NotInStore:
        raise HTTPException(404, "The file is gone from the store: submit the job again.") from None


def _why_absent(job: Job) -> str:
    if job.state is State.SUCCEEDED:
        return f"The job's artifacts are {', '.join(job.artifacts) or 'none'}."
    return f"Only a job that has succeeded has artifacts, and this one's state is {job.state}."
