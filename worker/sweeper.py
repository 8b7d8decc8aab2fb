"""Puts right what crashes leave behind. Every API process sweeps, and it does no harm if several do so at once."""

import logging

from sqlalchemy import and_, delete, or_, select, update

from worker.backend import Backend
from worker.database.leases import interrupt_jobs
from worker.database.ledger import discard_jobs
from worker.database.tables import NOW, discards, jobs
from worker.jobs import State
from worker.store import job_prefix
from worker.units import DAY_S

_BATCH = 500

logger = logging.getLogger(__name__)


def recover_jobs(backend: Backend) -> None:
    _requeue_abandoned(backend)
    _publish_again(backend)


def clear_away(backend: Backend) -> None:
    _expire(backend)
    with backend.engine.connect() as connection:
        due = connection.scalars(select(discards.c.job_id).where(discards.c.due_at < NOW).limit(_BATCH)).all()
    for job_id in due:
        remove_files(backend, job_id)
    backend.broker.prune()


def remove_files(backend: Backend, job_id: str) -> None:
    backend.store.remove(job_prefix(job_id))
    with backend.engine.begin() as connection:
        connection.execute(delete(discards).where(discards.c.job_id == job_id))


def _requeue_abandoned(backend: Backend) -> None:
    run_out = and_(jobs.c.state == State.RUNNING, jobs.c.lease_until < NOW)
    with backend.engine.begin() as connection:
        abandoned = interrupt_jobs(connection, run_out, "Its worker stopped answering.")
    for job_id in abandoned:
        logger.warning("lease ran out", extra={"job_id": job_id})


def _publish_again(backend: Backend) -> None:
    """A job that stays queued may have lost its message.

    With nothing in the broker that is likely. Otherwise it is probably waiting its turn, so it is published again
    only each time that its age doubles.
    """
    backlog = backend.broker.backlog()
    if backlog is None:
        return
    silence = NOW - jobs.c.published_at
    overdue = silence > backend.settings.heartbeat_s
    if backlog:
        overdue = and_(silence > backend.settings.lease_s, silence > jobs.c.published_at - jobs.c.created_at)
    waiting = select(jobs.c.id).where(jobs.c.state == State.QUEUED, or_(jobs.c.published_at.is_(None), overdue))
    with backend.engine.connect() as connection:
        job_ids = connection.scalars(waiting.order_by(jobs.c.created_at).limit(_BATCH)).all()
    for job_id in job_ids:
        if not backend.broker.publish(job_id):
            return
        with backend.engine.begin() as connection:
            connection.execute(update(jobs).where(jobs.c.id == job_id).values(published_at=NOW))


def _expire(backend: Backend) -> None:
    if days := backend.settings.retention_days:
        old = and_(jobs.c.finished_at < NOW - days * DAY_S, jobs.c.webhook_state.is_distinct_from("pending"))
        with backend.engine.begin() as connection:
            expired = discard_jobs(connection, jobs.c.id.in_(select(jobs.c.id).where(old).limit(_BATCH)))
        for job_id in expired:
            logger.info("job expired", extra={"job_id": job_id})
