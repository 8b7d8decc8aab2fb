"""One worker's try at one job: from the claim to a row that says how it ended."""

import logging
import math
import tempfile
import threading
import time
from collections.abc import Callable
from contextlib import suppress
from functools import partial
from pathlib import Path

from services.model.errors import InputError
from services.reports.printing import printable
from worker.backend import Backend
from worker.chores import repeating
from worker.database.engine import DATABASE_DOWN
from worker.database.leases import Lease
from worker.failures import Crashed, Interrupted, OverLimit
from worker.isolation import SCRATCH_PREFIX, Sandbox
from worker.jobs import ErrorKind
from worker.request import Outcome, Request
from worker.store import NotInStore, StoreDown, Upload, artifact_key, attempt_prefix, upload_key
from worker.tasks import run_pipeline

_RENEW_S = 0.25  # far more often than the lease needs, so that progress shows and a cancelled job stops at once
_RETRY_S = 1.0
_DONE_BEFORE_STORING = 0.99

logger = logging.getLogger(__name__)


class Shutdown:
    """Whether the worker is stopping, and whether running jobs have had their time to finish."""

    def __init__(self, grace_s: float) -> None:
        self._grace_s = grace_s
        self._deadline = math.inf

    def begin(self) -> None:
        self._deadline = min(self._deadline, time.monotonic() + self._grace_s)

    @property
    def begun(self) -> bool:
        return self._deadline < math.inf

    @property
    def overdue(self) -> bool:
        return time.monotonic() >= self._deadline


class _LeaseLost(Exception):
    """The job was cancelled, deleted or given to another worker."""


class _WorkerStops(Exception):
    """The grace period of a stopping worker is over."""


class Attempt:
    def __init__(self, backend: Backend, lease: Lease, sandbox: Sandbox, shutdown: Shutdown) -> None:
        self._backend = backend
        self._lease = lease
        self._job = lease.job
        self._sandbox = sandbox
        self._shutdown = shutdown
        self._progress = ("start", 0.0)
        self._lost = threading.Event()

    def run(self) -> None:
        self._log(logging.INFO, "job started")
        with repeating("lease", self._renew, every_s=_RENEW_S):
            succeeded = self._run_to_end()
        self._remove_unused_artifacts(succeeded)

    def _run_to_end(self) -> bool:
        """Returns whether this attempt's artifacts are now the job's."""
        try:
            outcome = self._produce()
        except _LeaseLost:
            self._log(logging.INFO, "job taken away")
        except _WorkerStops:
            self._write_end(self._lease.hand_back, "job handed back")
        except InputError as error:
            kind: ErrorKind = "limit" if isinstance(error, OverLimit) else "input"
            self._write_end(partial(self._lease.fail, printable(str(error)), kind, error.line), "job failed", kind=kind)
        except Crashed as error:
            self._log(logging.ERROR, "job crashed", details=error.details)
            self._write_end(partial(self._lease.fail, str(error), "internal"), "job failed", kind="internal")
        except Interrupted as error:
            self._write_end(partial(self._lease.interrupt, str(error)), "job interrupted", reason=str(error))
        else:
            verdict = outcome.document["status"]
            return self._write_end(partial(self._lease.succeed, outcome), "job succeeded", verdict=verdict)
        return False

    def _produce(self) -> Outcome:
        try:
            with tempfile.TemporaryDirectory(prefix=SCRATCH_PREFIX, ignore_cleanup_errors=True) as folder:
                request = self._fetch_request(Path(folder))
                outcome = self._sandbox.run(partial(run_pipeline, request), progress=self._advance, watch=self._watch)
                self._advance("store", _DONE_BEFORE_STORING)
                for name in outcome.artifacts:
                    key = artifact_key(self._job, name)
                    self._despite_outage(partial(self._backend.store.put, key, request.out / name))
                return outcome
        except NotInStore as error:
            raise Crashed("The job's files are gone from the store: submit it again.", str(error)) from error
        except OSError as error:
            raise Interrupted(f"The worker cannot use its scratch folder ({error.strerror}).") from error

    def _fetch_request(self, folder: Path) -> Request:
        job, settings = self._job, self._backend.settings

        def fetch(upload: Upload) -> Path:
            self._despite_outage(partial(self._backend.store.download, upload_key(job.id, upload), folder / upload))
            return folder / upload

        return Request(
            model=fetch("model"),
            model_name=job.model_name,
            brief=fetch("brief") if job.brief_name else None,
            forces=fetch("forces") if job.forces_name else None,
            out=folder / "out",
            mode=job.mode,
            formats=job.formats,
            lang=job.lang,
            all_steps=job.all_steps,
            limits=settings.limits,
            hazard_grid=settings.hazard_grid,
        )

    def _advance(self, stage: str, fraction: float) -> None:
        self._progress = (stage, fraction)

    def _renew(self) -> None:
        if not self._lease.renew(*self._progress):
            self._lost.set()

    def _watch(self) -> None:
        if self._lost.is_set():
            raise _LeaseLost
        if self._shutdown.overdue:
            raise _WorkerStops

    def _despite_outage(self, action: Callable[[], None]) -> None:
        """Waits out an outage of the store, which is not the job's fault, for as long as a job may run."""
        deadline = time.monotonic() + self._backend.settings.max_job_s
        while True:
            try:
                return action()
            except StoreDown as error:
                self._log(logging.WARNING, "waiting for the store", reason=str(error.__cause__))
                if time.monotonic() > deadline:
                    raise
            time.sleep(_RETRY_S)
            self._watch()

    def _write_end(self, write: Callable[[], bool], event: str, **fields: object) -> bool:
        """Writes how the attempt ended, waiting for the database if need be. Returns whether that counted."""
        while True:
            try:
                counted = write()
            except DATABASE_DOWN:
                if self._shutdown.overdue:
                    raise  # the lease runs out, and the sweeper requeues the job
                time.sleep(_RETRY_S)
            else:
                self._log(logging.INFO, event if counted else "job taken away", **fields)
                return counted

    def _remove_unused_artifacts(self, succeeded: bool) -> None:
        """Only an attempt that has succeeded knows that no earlier one has."""
        attempts = range(1, self._job.attempt) if succeeded else [self._job.attempt]
        with suppress(StoreDown):  # they go with the job's other files, when it is deleted
            for attempt in attempts:
                self._backend.store.remove(attempt_prefix(self._job.id, attempt))

    def _log(self, level: int, event: str, **fields: object) -> None:
        logger.log(level, event, extra={"job_id": self._job.id, "attempt": self._job.attempt, **fields})
