"""Following, listing, cancelling and deleting jobs."""

import asyncio
from collections.abc import AsyncIterable
from contextlib import suppress
from typing import Annotated

from fastapi import APIRouter, HTTPException, Query
from fastapi.concurrency import run_in_threadpool
from fastapi.sse import EventSourceResponse
from pydantic import BaseModel, Field

from api.problems import documented
from api.routes.dependencies import OwnJob, OwnLedger, TheBackend, find_job
from worker.database.engine import DATABASE_DOWN
from worker.database.ledger import ListPosition
from worker.jobs import Job, State
from worker.store import StoreDown
from worker.sweeper import remove_files

router = APIRouter(tags=["jobs"])

_POLL_S = 0.25
_CURSOR = r"^[0-9]{1,12}\.[0-9]{1,20}-[0-9a-f]{32}$"


class JobPage(BaseModel):
    jobs: list[Job]
    next_cursor: str | None = Field(description="Send it as `cursor` for the next page. Null on the last.")


@router.get("/v1/jobs")
def list_jobs(
    ledger: OwnLedger,
    limit: Annotated[int, Query(ge=1, le=200, description="Jobs on a page.")] = 50,
    cursor: Annotated[str | None, Query(pattern=_CURSOR, description="The previous page's `next_cursor`.")] = None,
    state: Annotated[State | None, Query(description="Only jobs in this state.")] = None,
) -> JobPage:
    """The caller's jobs, newest first."""
    jobs, last = ledger.page(size=limit, after=_position(cursor) if cursor else None, state=state)
    return JobPage(jobs=jobs, next_cursor=f"{last.created_at!r}-{last.job_id}" if last else None)


@router.get("/v1/jobs/{id}", responses=documented(404))
async def get_job(job: OwnJob) -> Job:
    """The job as it is now."""
    return job


@router.get("/v1/jobs/{id}/events", response_class=EventSourceResponse, responses=documented(404))
async def follow_job(job: OwnJob, ledger: OwnLedger) -> AsyncIterable[Job]:
    """Server-sent events: the job now, and again at each change. The stream ends when the job does."""
    yield job
    while job.is_open:
        await asyncio.sleep(_POLL_S)
        with suppress(*DATABASE_DOWN):
            latest = await run_in_threadpool(ledger.find, job.id)
            if latest is None:
                return
            if latest != job:
                yield (job := latest)


@router.post("/v1/jobs/{id}/cancel", responses=documented(404, 409))
def cancel_job(job: OwnJob, ledger: OwnLedger) -> Job:
    """Ends a job that is queued or running. Cancelling it again changes nothing."""
    ledger.cancel(job.id)
    job = find_job(ledger, job.id)
    if job.state is not State.CANCELLED:
        raise HTTPException(409, f"The job has already {job.state}.")
    return job


@router.delete("/v1/jobs/{id}", status_code=204, responses=documented(404))
def delete_job(job: OwnJob, ledger: OwnLedger, backend: TheBackend) -> None:
    """Removes the job with its uploads and artifacts, and stops it if it runs."""
    ledger.delete(job.id)
    with suppress(StoreDown):  # the sweeper tries again
        remove_files(backend, job.id)


def _position(cursor: str) -> ListPosition:
    created_at, _, job_id = cursor.partition("-")
    return ListPosition(float(created_at), job_id)
