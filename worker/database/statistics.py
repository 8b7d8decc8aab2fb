"""Figures on the whole service, the same whichever process asks."""

from dataclasses import dataclass

from sqlalchemy import Engine, func, select

from worker.database.presence import count_alive
from worker.database.tables import NOW, jobs
from worker.jobs import State

_RECENT_S = 3_600


@dataclass(frozen=True, kw_only=True)
class Statistics:
    jobs: dict[State, int]
    workers: int
    longest_wait_s: float
    recent_duration_s: float


def gather(engine: Engine) -> Statistics:
    recent = (jobs.c.state == State.SUCCEEDED, jobs.c.finished_at > NOW - _RECENT_S)
    with engine.connect() as connection:
        counts = dict(connection.execute(select(jobs.c.state, func.count()).group_by(jobs.c.state)).all())
        wait = connection.scalar(select(NOW - func.min(jobs.c.created_at)).where(jobs.c.state == State.QUEUED))
        duration = connection.scalar(select(func.avg(jobs.c.finished_at - jobs.c.started_at)).where(*recent))
    return Statistics(
        jobs={state: counts.get(state, 0) for state in State},
        workers=count_alive(engine),
        longest_wait_s=wait or 0.0,
        recent_duration_s=duration or 0.0,
    )
