"""What an operator's tools ask. None of it needs a key, and none of it tells of any one job."""

from typing import Literal

from fastapi import APIRouter, HTTPException, Request
from fastapi.responses import PlainTextResponse
from prometheus_client import CONTENT_TYPE_PLAIN_0_0_4, generate_latest
from pydantic import BaseModel

from api.problems import RETRY_SOON, documented
from api.routes.dependencies import TheBackend

router = APIRouter(tags=["operations"])


class Health(BaseModel):
    status: Literal["ok"] = "ok"


@router.get("/healthz")
async def get_health() -> Health:
    """This process answers."""
    return Health()


@router.get("/readyz", responses=documented(503))
def get_readiness(backend: TheBackend) -> Health:
    """The database and the broker answer, the store takes writes, and a worker is alive."""
    if down := [part for part, ready in backend.readiness().items() if not ready]:
        raise HTTPException(503, f"Not ready: {', '.join(down)}.", RETRY_SOON)
    return Health()


@router.get("/metrics", response_class=PlainTextResponse)
def get_metrics(request: Request) -> PlainTextResponse:
    """Metrics in Prometheus's text format."""
    return PlainTextResponse(generate_latest(request.app.state.metrics.registry), media_type=CONTENT_TYPE_PLAIN_0_0_4)
