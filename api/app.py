"""The HTTP application, put together."""

from collections.abc import AsyncIterator
from contextlib import asynccontextmanager
from functools import partial
from typing import Any

from fastapi import APIRouter, FastAPI

from api.gate import ExplainTooLarge, Gate
from api.keys import Keys
from api.metrics import Metrics, RecordRequests
from api.problems import Problem, answer_errors_with_problems, documented
from api.routes import artifacts, briefs, examples, jobs, operations, pages, submission
from api.routes.dependencies import BEARER_KEY
from services.reports.software import version
from worker.backend import Backend
from worker.chores import repeating
from worker.sweeper import clear_away, recover_jobs
from worker.webhooks import deliver_due

_FIELDS_BYTES = 64_000  # all that a request holds besides files
_RECOVERY_S = 2
_WEBHOOKS_S = 1
_DESCRIPTION = (
    "Verifies and designs timber and reinforced-concrete structures from IFC models. "
    "Submit a job, follow it, and download its artifacts. Errors are RFC 9457 problem documents."
)


class _Application(FastAPI):
    def openapi(self) -> dict[str, Any]:
        """Adds the problem document, which FastAPI would list as plain JSON if routes named it as their model."""
        document = super().openapi()
        problem = Problem.model_json_schema(ref_template="#/components/schemas/{model}")
        document["components"]["schemas"].update(problem.pop("$defs"), Problem=problem)
        return document


def create_app(backend: Backend, keys: Keys) -> FastAPI:
    app = _Application(
        title="Portante",
        version=version(),
        description=_DESCRIPTION,
        docs_url=None,  # FastAPI's own pages load their scripts from the internet
        redoc_url=None,
        max_body_size=_FIELDS_BYTES,
        generate_unique_id_function=lambda route: route.name,
        responses=documented(403, 500),
        lifespan=_with_chores,
    )
    app.state.backend, app.state.keys, app.state.metrics = backend, keys, Metrics(backend.engine)
    _add_routes(app, backend)
    answer_errors_with_problems(app)
    return app


def behind_gate(app: FastAPI) -> RecordRequests:
    """Wraps the whole application, since FastAPI's own middleware would sit inside its limit on bodies."""
    gate = Gate(ExplainTooLarge(app, app.state.backend.settings), app.state.keys)
    return RecordRequests(gate, app.state.metrics)


def _add_routes(app: FastAPI, backend: Backend) -> None:
    limits = backend.settings.limits
    keyed = APIRouter(dependencies=[BEARER_KEY], responses=documented(401, 422, 503))
    for router in (submission.router, briefs.router):
        keyed.include_router(router, max_body_size=limits.model_bytes + limits.brief_bytes + _FIELDS_BYTES)
    for router in (jobs.router, artifacts.router, examples.router):
        keyed.include_router(router)
    for router in (keyed, operations.router, pages.router):
        app.include_router(router)
    pages.mount_assets(app)


@asynccontextmanager
async def _with_chores(app: FastAPI) -> AsyncIterator[None]:
    """Each has a thread, so that a slow store or receiver does not hold up the recovery of jobs."""
    backend: Backend = app.state.backend
    settings = backend.settings
    with (
        repeating("recovery", partial(recover_jobs, backend), every_s=min(settings.heartbeat_s, _RECOVERY_S)),
        repeating("clearing", partial(clear_away, backend), every_s=settings.lease_s),
        repeating("webhooks", partial(deliver_due, backend.engine, settings), every_s=_WEBHOOKS_S),
    ):
        yield
