"""Prometheus metrics, and the log of requests."""

import logging
import time
from collections.abc import Iterator
from dataclasses import dataclass
from http import HTTPMethod

from prometheus_client import CollectorRegistry, Histogram, ProcessCollector
from prometheus_client.core import GaugeMetricFamily, Metric
from prometheus_client.registry import Collector
from sqlalchemy import Engine
from starlette.types import ASGIApp, Message, Receive, Scope, Send

from worker.database.engine import DATABASE_DOWN
from worker.database.statistics import gather

logger = logging.getLogger(__name__)


class Metrics:
    def __init__(self, engine: Engine) -> None:
        self.registry = CollectorRegistry()
        self.registry.register(_JobFigures(engine))
        ProcessCollector(registry=self.registry)
        self.requests = Histogram(
            "portante_http_request_seconds",
            "Time from a request's arrival to the start of its answer.",
            ["method", "route", "status"],
            registry=self.registry,
        )


class _JobFigures(Collector):
    """Read from the database at each scrape, so that workers need no port."""

    def __init__(self, engine: Engine) -> None:
        self._engine = engine

    def collect(self) -> Iterator[Metric]:
        try:
            figures = gather(self._engine)
        except DATABASE_DOWN:
            figures = None
        yield GaugeMetricFamily("portante_database_up", "Whether the database answers.", int(bool(figures)))
        if not figures:
            return
        jobs = GaugeMetricFamily("portante_jobs", "Jobs that are kept, by state.", labels=["state"])
        for state, count in figures.jobs.items():
            jobs.add_metric([state], count)
        yield jobs
        yield GaugeMetricFamily("portante_workers", "Worker processes that are alive.", figures.workers)
        yield GaugeMetricFamily("portante_queue_wait_seconds", "Age of the oldest queued job.", figures.longest_wait_s)
        yield GaugeMetricFamily(
            "portante_job_seconds", "Mean running time of the last hour's successful jobs.", figures.recent_duration_s
        )


@dataclass(frozen=True)
class RecordRequests:
    app: ASGIApp
    metrics: Metrics

    async def __call__(self, scope: Scope, receive: Receive, send: Send) -> None:
        arrival = time.perf_counter()

        async def send_and_record(message: Message) -> None:
            if message["type"] == "http.response.start":
                self._record(scope, message["status"], time.perf_counter() - arrival)
            await send(message)

        await self.app(scope, receive, send_and_record)

    def _record(self, scope: Scope, status: int, seconds: float) -> None:
        # Labels come from closed sets, or a caller could grow the registry without bound.
        method = scope["method"] if scope["method"] in HTTPMethod.__members__ else "other"
        route = getattr(scope.get("route"), "path", "other")
        self.metrics.requests.labels(method, route, status).observe(seconds)
        fields = {"method": method, "route": route, "status": status, "ms": round(seconds * 1e3, 1)}
        if job_id := scope.get("path_params", {}).get("id"):
            fields["job_id"] = job_id
        routine = method == "GET" and status < 400  # polling would drown the rest
        logger.log(logging.DEBUG if routine else logging.INFO, "request", extra=fields)
