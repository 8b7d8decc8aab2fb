"""Submitting a job."""

import hashlib
import json
from collections.abc import Mapping
from typing import IO, Annotated, Literal

from fastapi import APIRouter, Depends, File, Form, Header, HTTPException, Response, UploadFile
from pydantic.json_schema import SkipJsonSchema

from api.choices import ALL_STEPS_HELP, FORCES_HELP, FORMATS_HELP, USUAL_FORMATS, parse_formats
from api.problems import RETRY_SOON, BriefRefused, documented
from api.routes.dependencies import OwnLedger, TheBackend
from api.routes.uploads import check_size_of_model, label_of, notices_of_unread_files, problems_of_brief
from services.model.errors import InputError
from worker.database.ledger import KeyReused, QueueFull, Ticket
from worker.jobs import Job, Order
from worker.request import Language, Mode
from worker.store import Upload
from worker.webhooks import permitted_url

router = APIRouter(tags=["jobs"])

_LOCATION = {"Location": {"description": "Where the job is.", "required": True, "schema": {"type": "string"}}}
_CHUNK_BYTES = 1 << 20
_IDEMPOTENCY_HELP = "Makes it safe to send the request again: the same key and content give the same job."


@router.post(
    "/v1/jobs",
    status_code=202,
    responses={202: {"headers": _LOCATION}, **documented(400, 413, 429)},
)
def submit_job(
    *,
    backend: TheBackend,
    ledger: OwnLedger,
    response: Response,
    notices: Annotated[tuple[str, ...], Depends(notices_of_unread_files)],
    model: Annotated[UploadFile, File(description="An .ifc or .ifczip file.")],
    brief: Annotated[UploadFile | SkipJsonSchema[None], File(description="The brief, in YAML or JSON.")] = None,
    forces: Annotated[UploadFile | SkipJsonSchema[None], File(description=FORCES_HELP)] = None,
    mode: Annotated[Mode, Form(description="`design` proposes sections and bars, then verifies them.")] = "check",
    formats: Annotated[list[str], Form(description=FORMATS_HELP)] = [USUAL_FORMATS],  # noqa: B006
    lang: Annotated[Language, Form(description="The language of the reports.")] = "en",
    all_steps: Annotated[Literal["true", "false"], Form(description=ALL_STEPS_HELP)] = "false",
    webhook_url: Annotated[str, Form(max_length=2_000, description="Is sent the job when it ends.")] = "",
    idempotency_key: Annotated[str | None, Header(pattern="^[!-~]{1,255}$", description=_IDEMPOTENCY_HELP)] = None,
) -> Job:
    """Queues a job. Once it is accepted it ends exactly once, whatever fails meanwhile."""
    settings = backend.settings
    brief, forces = _if_chosen(brief), _if_chosen(forces)
    order = Order(
        mode=mode,
        formats=parse_formats(",".join(formats) or USUAL_FORMATS),
        lang=lang,
        all_steps=all_steps == "true",
        model_name=label_of(model, "model.ifc"),
        brief_name=label_of(brief, "brief.yaml") if brief else None,
        forces_name=label_of(forces, "forces") if forces else None,
    )
    webhook = str(permitted_url(webhook_url, settings)) if webhook_url else None
    check_size_of_model(model, settings)
    if brief and (errors := problems_of_brief(brief, settings)):
        raise BriefRefused(errors)

    given: dict[Upload, UploadFile | None] = {"model": model, "brief": brief, "forces": forces}
    uploads = {role: upload.file for role, upload in given.items() if upload}
    fingerprint = _fingerprint(order, webhook, uploads) if idempotency_key else None
    ticket = Ticket(idempotency_key=idempotency_key, fingerprint=fingerprint, webhook_url=webhook, notices=notices)
    try:
        job = backend.submit(ledger, order, ticket, uploads)
    except QueueFull:
        detail = f"This key has {settings.max_queued_jobs} jobs queued, the most it may: wait, or cancel some."
        raise HTTPException(429, detail, RETRY_SOON) from None
    except KeyReused:
        raise InputError("This Idempotency-Key was first sent with another request: use a new one.") from None
    response.headers["Location"] = f"/v1/jobs/{job.id}"
    return job


def _if_chosen(upload: UploadFile | None) -> UploadFile | None:
    """A browser sends a file field that was left blank as a file without name or content."""
    return upload if upload and (upload.filename or upload.size) else None


def _fingerprint(order: Order, webhook: str | None, uploads: Mapping[Upload, IO[bytes]]) -> str:
    whole = hashlib.sha256(json.dumps([order.model_dump(), webhook]).encode())
    for file in uploads.values():
        part = hashlib.sha256()
        while chunk := file.read(_CHUNK_BYTES):
            part.update(chunk)
        file.seek(0)
        whole.update(part.digest())
    return whole.hexdigest()
