"""Errors as RFC 9457 problem documents."""

import logging
from collections.abc import Mapping, Sequence
from http import HTTPStatus
from typing import Any

from fastapi import FastAPI, Request, Response
from fastapi.exceptions import RequestValidationError
from pydantic import BaseModel, Field
from starlette.exceptions import HTTPException

from services.model.errors import InputError
from services.reports.printing import printable
from worker.database.engine import DATABASE_DOWN
from worker.failures import Crashed, Interrupted

MEDIA_TYPE = "application/problem+json"
RETRY_SOON = {"Retry-After": "5"}
_MEANINGS = {
    400: "The body cannot be parsed.",
    401: "The API key is missing or wrong.",
    403: "The service has no API keys, and the request names a foreign host or origin.",
    404: "There is no such thing for this key.",
    409: "The job is not in a state that allows this.",
    413: "The upload is larger than the service takes.",
    422: "A field, a file or the brief is unusable.",
    429: "This key has too many jobs queued.",
    500: "An error of Portante's own.",
    503: "A part of the service is down or busy. Try again.",
}

logger = logging.getLogger(__name__)


class Fault(BaseModel):
    """One thing that is wrong with a brief."""

    message: str
    line: int | None

    @classmethod
    def of(cls, error: InputError) -> "Fault":
        return cls(message=printable(str(error)), line=error.line)


class Problem(BaseModel):
    """An RFC 9457 problem document."""

    type: str = "about:blank"
    title: str
    status: int
    detail: str = Field(description="One sentence that names the cause and the cure.")
    line: int | None = Field(None, description="The line at fault in the brief.")
    errors: list[Fault] | None = Field(None, description="Every fault found in the brief.")


class BriefRefused(Exception):
    def __init__(self, errors: Sequence[InputError]) -> None:
        self.errors = errors


def problem(status: int, detail: str, headers: Mapping[str, str] | None = None, **members: Any) -> Response:
    body = Problem(title=HTTPStatus(status).phrase, status=status, detail=printable(detail), **members)
    return Response(body.model_dump_json(exclude_none=True), status, headers, MEDIA_TYPE)


def documented(*statuses: int) -> dict[int | str, dict[str, Any]]:
    """OpenAPI's entries for these errors."""
    content = {MEDIA_TYPE: {"schema": {"$ref": "#/components/schemas/Problem"}}}
    return {status: {"description": _MEANINGS[status], "content": content} for status in statuses}


def answer_errors_with_problems(app: FastAPI) -> None:
    known = (HTTPException, RequestValidationError, BriefRefused, InputError, Crashed, Interrupted, *DATABASE_DOWN)
    for kind in (*known, Exception):
        app.add_exception_handler(kind, _answer)


async def _answer(request: Request, error: Exception) -> Response:
    match error:
        case HTTPException(status_code=405):
            allowed = _allowed_methods(request)
            return problem(405, f"This address takes only {allowed}.", {"Allow": allowed})
        case HTTPException():
            return problem(error.status_code, error.detail, error.headers)
        case RequestValidationError():
            return problem(422, _sentence(error.errors()[0]))
        case BriefRefused(errors=errors):
            return problem(422, str(errors[0]), line=errors[0].line, errors=list(map(Fault.of, errors)))
        case InputError():
            return problem(422, str(error), line=error.line)
        case Crashed():
            logger.error("task crashed", extra={"details": error.details})
            return problem(500, str(error))
        case Interrupted():
            logger.warning("request refused", extra={"reason": str(error.__cause__ or error)})
            return problem(503, str(error), RETRY_SOON)
    if isinstance(error, DATABASE_DOWN):
        logger.warning("request refused", extra={"reason": str(error)})
        return problem(503, "The database does not answer: try again shortly.", RETRY_SOON)
    return problem(500, "Portante met an error of its own, which is in its log.")


def _allowed_methods(request: Request) -> str:
    """Starlette names only those of the first route with this path."""
    route = request.scope.get("route")
    operations = request.app.openapi()["paths"].get(getattr(route, "path", None))
    return ", ".join(sorted(operations or getattr(route, "methods", ["GET"]))).upper()


def _sentence(violation: Mapping[str, Any]) -> str:
    name = violation["loc"][:2][-1]
    if violation["type"] == "missing":
        return f"The request lacks `{name}`."
    if "UploadFile" in violation["msg"]:
        return f"`{name}` must be sent as a file, with a file name: with curl, write -F {name}=@PATH."
    return f"`{name}` is unusable: {violation['msg']}."
