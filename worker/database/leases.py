"""A worker's hold on a running job. Each write names the attempt, so a worker that has lost the job changes nothing."""

from dataclasses import dataclass
from typing import Any

from sqlalchemy import ColumnElement, Connection, Engine, and_, select, update

from services.reports.policy import content_security_policy
from worker.database.ledger import job_from
from worker.database.tables import NOW, jobs
from worker.jobs import ErrorKind, Job, State
from worker.request import Outcome

MAX_INTERRUPTIONS = 3
_REQUEUED = {"state": State.QUEUED, "stage": None, "progress": 0.0, "published_at": None, "lease_until": None}
_ENDED = {"stage": None, "finished_at": NOW, "lease_until": None}


@dataclass(frozen=True)
class Lease:
    """Each method returns whether the job was still this attempt's."""

    engine: Engine
    job: Job
    seconds: float

    def renew(self, stage: str, progress: float) -> bool:
        return self._write(lease_until=NOW + self.seconds, stage=stage, progress=min(max(progress, 0.0), 1.0))

    def succeed(self, outcome: Outcome) -> bool:
        written = self._write(
            state=State.SUCCEEDED,
            progress=1.0,
            verdict=outcome.document["status"],
            summary=outcome.document["summary"],
            artifacts=outcome.artifacts,
            notices=(*self.job.notices, *outcome.notices),
            report_policy=content_security_policy(),
            **_ENDED,
        )
        # A commit whose answer was lost has still happened, and its second try matches no row.
        return written or self._has_succeeded()

    def fail(self, message: str, kind: ErrorKind, line: int | None = None) -> bool:
        return self._write(state=State.FAILED, error=message, error_kind=kind, error_line=line, **_ENDED)

    def hand_back(self) -> bool:
        """Requeues the job, and does not count that against it."""
        return self._write(**_REQUEUED)

    def interrupt(self, reason: str) -> bool:
        with self.engine.begin() as connection:
            return bool(interrupt_jobs(connection, self._is_held(), reason))

    def _is_this_attempt(self) -> ColumnElement[bool]:
        return and_(jobs.c.id == self.job.id, jobs.c.attempt == self.job.attempt)

    def _is_held(self) -> ColumnElement[bool]:
        return and_(self._is_this_attempt(), jobs.c.state == State.RUNNING)

    def _write(self, **values: Any) -> bool:
        with self.engine.begin() as connection:
            return connection.execute(update(jobs).where(self._is_held()).values(**values)).rowcount == 1

    def _has_succeeded(self) -> bool:
        with self.engine.connect() as connection:
            return bool(connection.scalar(select(jobs.c.state).where(self._is_this_attempt())) == State.SUCCEEDED)


def claim(engine: Engine, job_id: str, seconds: float) -> Lease | None:
    """Of all workers that receive a job's id, exactly one gets the lease."""
    start = (
        update(jobs)
        .where(jobs.c.id == job_id, jobs.c.state == State.QUEUED)
        .values(state=State.RUNNING, attempt=jobs.c.attempt + 1, lease_until=NOW + seconds, started_at=NOW)
    )
    with engine.begin() as connection:
        row = connection.execute(start.returning(jobs)).first()
    return Lease(engine, job_from(row), seconds) if row else None


def interrupt_jobs(connection: Connection, running: ColumnElement[bool], reason: str) -> list[str]:
    """Requeues running jobs. One that is interrupted again and again may be the cause, so it fails."""
    counted = update(jobs).where(running).values(interruptions=jobs.c.interruptions + 1).returning(jobs.c.id)
    give_up = counted.where(jobs.c.interruptions >= MAX_INTERRUPTIONS - 1).values(
        state=State.FAILED,
        error=f"The job was given up after {MAX_INTERRUPTIONS} tries. {reason}",
        error_kind="internal",
        **_ENDED,
    )
    return [*connection.scalars(give_up), *connection.scalars(counted.values(**_REQUEUED))]
