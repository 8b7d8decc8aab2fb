"""The worker process: Celery hands it job ids, and it runs each job in a process of its own."""

import logging
import shutil
import signal
import tempfile
import time
import uuid
import warnings
from contextlib import suppress
from functools import partial
from pathlib import Path

from celery import signals

from worker.attempt import Attempt, Shutdown
from worker.backend import Backend, open_backend
from worker.broker import TASK
from worker.chores import repeating
from worker.database.engine import DATABASE_DOWN, open_engine
from worker.database.leases import claim
from worker.database.presence import announce, count_alive, withdraw
from worker.isolation import SCRATCH_PREFIX, Sandbox, warm_context, when_parent_dies
from worker.logs import configure_logs
from worker.settings import Settings
from worker.units import DAY_S

logger = logging.getLogger(__name__)


def run_worker(settings: Settings, concurrency: int) -> None:
    """Works until SIGTERM or SIGINT. Jobs that do not end within the grace period go back to the queue."""
    configure_logs(settings.log_level)
    when_parent_dies(partial(signal.raise_signal, signal.SIGTERM))
    backend = open_backend(settings)
    _remove_stale_scratch(settings)
    worker_id = uuid.uuid4().hex
    shutdown = Shutdown(settings.stop_grace_s)
    _register_task(backend, _warm_sandbox(settings), shutdown)
    try:
        with repeating(
            "presence", partial(announce, backend.engine, worker_id, settings.lease_s), every_s=settings.heartbeat_s
        ):
            logger.info("worker started", extra={"concurrency": concurrency})
            _consume(backend, concurrency, shutdown)
    finally:
        with suppress(*DATABASE_DOWN):
            withdraw(backend.engine, worker_id)
        logger.info("worker stopped")


def is_alive_here(settings: Settings) -> bool:
    """For a container's health check."""
    try:
        return count_alive(open_engine(settings), on_this_host=True) > 0
    except DATABASE_DOWN:
        return False


def _warm_sandbox(settings: Settings) -> Sandbox:
    context = warm_context("worker.preloaded")
    return Sandbox(seconds=settings.max_job_s, memory_mb=settings.max_job_memory_mb, context=context)


def _register_task(backend: Backend, sandbox: Sandbox, shutdown: Shutdown) -> None:
    def run_job(job_id: str) -> None:
        try:
            if not shutdown.begun and (lease := claim(backend.engine, job_id, backend.settings.lease_s)):
                Attempt(backend, lease, sandbox, shutdown).run()
        except DATABASE_DOWN as error:
            logger.warning("job left to the sweeper", extra={"job_id": job_id, "reason": str(error)})

    backend.broker.celery.task(run_job, name=TASK, shared=False)


def _consume(backend: Backend, concurrency: int, shutdown: Shutdown) -> None:
    warnings.filterwarnings("ignore", module="celery")  # its advice names options that Portante's users do not have
    signals.setup_logging.connect(lambda **_: None, weak=False)  # any receiver keeps Celery off the logs
    signals.worker_shutting_down.connect(lambda **_: shutdown.begin(), weak=False)
    worker = backend.broker.celery.Worker(
        pool="threads",  # they only wait on a process; Celery's own processes would rerun a crash for ever
        concurrency=concurrency,
        quiet=True,
        redirect_stdouts=False,
        without_gossip=True,
        without_mingle=True,
        without_heartbeat=True,
    )
    worker.start()


def _remove_stale_scratch(settings: Settings) -> None:
    """A worker that is killed leaves its jobs' folders behind."""
    stale = time.time() - DAY_S - settings.max_job_s
    for folder in Path(tempfile.gettempdir()).glob(f"{SCRATCH_PREFIX}*"):
        with suppress(OSError):
            if folder.stat().st_mtime < stale:
                shutil.rmtree(folder)
