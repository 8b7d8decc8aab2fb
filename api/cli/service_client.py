"""A client of the HTTP API that rides out a restart of the service."""

import time
import uuid
from collections.abc import Callable
from contextlib import ExitStack, suppress
from pathlib import Path
from typing import Any, Self, TypeVar

import httpx

from services.model.errors import InputError
from worker.failures import Crashed, Interrupted
from worker.request import Request

_T = TypeVar("_T")
_RETRY_S = 1.0
_TIMEOUT = httpx.Timeout(300, connect=10)
_CANCEL_TIMEOUT_S = 5
_STATUSES_TO_RETRY = (429, 502, 503, 504)


class ServiceClient:
    """Jobs are plain dictionaries here, so that a newer service may add to them."""

    def __init__(self, url: str, key: str, *, patience_s: float) -> None:
        if not (key.isascii() and key.isprintable()):
            raise InputError("The API key holds characters that no key has: copy it again.")
        headers = {"Authorization": f"Bearer {key.strip()}"} if key.strip() else {}
        self._http = httpx.Client(base_url=_address(url), headers=headers, timeout=_TIMEOUT)
        self._patience_s = patience_s
        self._has_answered = False

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self._http.close()

    def submit(self, request: Request) -> dict[str, Any]:
        headers = {"Idempotency-Key": uuid.uuid4().hex}  # so that sending it again makes no second job
        fields = {
            "mode": request.mode,
            "formats": ",".join(request.formats),
            "lang": request.lang,
            "all_steps": request.all_steps,
        }
        paths = {"model": request.model, "brief": request.brief, "forces": request.forces}

        def post() -> httpx.Response:
            with ExitStack() as stack:
                files = {
                    role: (_upload_name(path), stack.enter_context(path.open("rb")))
                    for role, path in paths.items()
                    if path
                }
                return self._http.post("v1/jobs", data=fields, files=files, headers=headers)

        # A wrong address or key shows before a long upload, not after.
        self._despite_outage(lambda: self._require_success(self._http.get("v1/jobs", params={"limit": 1})))
        return self._job_from(post)

    def job(self, job_id: str) -> dict[str, Any]:
        return self._job_from(lambda: self._http.get(f"v1/jobs/{job_id}"))

    def cancel(self, job_id: str) -> None:
        with suppress(httpx.HTTPError):
            self._http.post(f"v1/jobs/{job_id}/cancel", timeout=_CANCEL_TIMEOUT_S)

    def download(self, job_id: str, name: str, path: Path) -> None:
        def fetch() -> None:
            with self._http.stream("GET", f"v1/jobs/{job_id}/artifacts/{name}") as response, path.open("wb") as file:
                file.writelines(self._require_success(response).iter_bytes())

        self._despite_outage(fetch)

    def _job_from(self, call: Callable[[], httpx.Response]) -> dict[str, Any]:
        response = self._despite_outage(lambda: self._require_success(call()))
        with suppress(ValueError):
            if isinstance(job := response.json(), dict) and "state" in job:
                return job
        raise InputError(f"{self._http.base_url} does not answer as Portante does: check --url.")

    def _require_success(self, response: httpx.Response) -> httpx.Response:
        self._has_answered = True
        if response.is_success:
            return response
        response.read()
        is_problem = response.headers.get("content-type") == "application/problem+json"
        detail = response.json().get("detail") if is_problem else None
        sentence = detail or f"{self._http.base_url} answers with status {response.status_code}: check --url."
        if response.status_code == 401:
            raise InputError("The service wants a valid API key: set PORTANTE_API_KEY.")
        if response.status_code in _STATUSES_TO_RETRY:
            raise Interrupted(sentence)
        raise Crashed(sentence) if response.is_server_error else InputError(sentence)

    def _despite_outage(self, call: Callable[[], _T]) -> _T:
        """An address that has never answered is more likely wrong than restarting, and is not tried again."""
        deadline = time.monotonic() + self._patience_s
        while True:
            try:
                return call()
            except httpx.TransportError as error:
                if not self._has_answered or time.monotonic() > deadline:
                    raise Interrupted(f"The service at {self._http.base_url} cannot be reached ({error}).") from error
            except Interrupted:
                if time.monotonic() > deadline:
                    raise
            time.sleep(_RETRY_S)


def _address(text: str) -> httpx.URL:
    with suppress(httpx.InvalidURL, ValueError):
        url = httpx.URL(text)
        if url.scheme in ("http", "https") and url.host:
            return url
    raise InputError(f"'{text}' is not a service's address: write it like http://127.0.0.1:8000.")


def _upload_name(path: Path) -> str:
    return path.name.encode(errors="replace").decode()  # a name on disk need not be valid Unicode
