"""What routes ask for in their signatures. The async ones do no I/O, and so need no thread."""

import re
from typing import Annotated, cast

from fastapi import Depends, HTTPException, Path, Request
from fastapi.security import HTTPBearer

from worker.backend import Backend
from worker.database.ledger import Ledger
from worker.jobs import Job

# The gate has checked the key already. This puts it into the OpenAPI document.
BEARER_KEY = Depends(HTTPBearer(auto_error=False, description="Needed once PORTANTE_API_KEYS is set."))
_JOB_ID = re.compile("[0-9a-f]{32}")


async def _backend(request: Request) -> Backend:
    return cast(Backend, request.app.state.backend)


TheBackend = Annotated[Backend, Depends(_backend)]


async def _ledger(request: Request, backend: TheBackend) -> Ledger:
    return Ledger(backend.engine, request.state.owner)


OwnLedger = Annotated[Ledger, Depends(_ledger)]


def find_job(ledger: Ledger, job_id: str) -> Job:
    """Another owner's job is answered like one that does not exist."""
    if _JOB_ID.fullmatch(job_id) and (job := ledger.find(job_id)):
        return job
    raise HTTPException(404, "There is no such job.")


def _job(ledger: OwnLedger, job_id: Annotated[str, Path(alias="id", description="The job's id.")]) -> Job:
    return find_job(ledger, job_id)


OwnJob = Annotated[Job, Depends(_job)]
