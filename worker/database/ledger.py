"""What owners do with their jobs. Every query names the owner, so none can reach another's."""

from dataclasses import dataclass
from typing import NamedTuple

from sqlalchemy import ColumnElement, Connection, Engine, Row, and_, delete, func, insert, select, tuple_, update

from worker.database.engine import exclusive
from worker.database.tables import NOW, discards, jobs
from worker.jobs import OPEN_STATES, Job, Order, State

_UPLOAD_S = 3_600  # files of a submission that is not accepted by then are removed


class ListPosition(NamedTuple):
    """Of a job in its owner's list."""

    created_at: float
    job_id: str


class QueueFull(Exception):
    """The owner has as many jobs waiting as they may."""


class KeyReused(Exception):
    """The idempotency key was first sent with another request."""


@dataclass(frozen=True, kw_only=True)
class Ticket:
    """What comes with an order: what makes a repeat the same submission, whom to call, and remarks on the request."""

    idempotency_key: str | None
    fingerprint: str | None
    webhook_url: str | None
    notices: tuple[str, ...] = ()


def job_from(row: Row[*tuple[object, ...]]) -> Job:
    return Job.model_validate(row._asdict())


def discard_jobs(connection: Connection, condition: ColumnElement[bool]) -> list[str]:
    """Deletes jobs, and notes that their files are due for removal."""
    ids = list(connection.scalars(delete(jobs).where(condition).returning(jobs.c.id)))
    if ids:
        connection.execute(insert(discards), [{"job_id": job_id, "due_at": 0.0} for job_id in ids])
    return ids


@dataclass(frozen=True)
class Ledger:
    engine: Engine
    owner: str

    def reserve(self, job_id: str, ticket: Ticket, max_queued: int) -> Job | None:
        """Prepares for the storing of a job's files, or returns the job that an earlier submission made."""
        with self.engine.begin() as connection:
            if earlier := self._admit(connection, ticket, max_queued):
                return earlier
            connection.execute(insert(discards).values(job_id=job_id, due_at=NOW + _UPLOAD_S))
        return None

    def accept(self, job_id: str, order: Order, ticket: Ticket, max_queued: int) -> Job:
        """Queues a reserved job, unless the same submission has won a race meanwhile: then returns that one."""
        with exclusive(self.engine, f"owner {self.owner}") as connection:
            if earlier := self._admit(connection, ticket, max_queued):
                return earlier
            connection.execute(delete(discards).where(discards.c.job_id == job_id))
            new = insert(jobs).values(
                id=job_id,
                owner=self.owner,
                state=State.QUEUED,
                created_at=NOW,
                published_at=NOW,
                webhook_state="pending" if ticket.webhook_url else None,
                **vars(ticket),
                **order.model_dump(),
            )
            return job_from(connection.execute(new.returning(jobs)).one())

    def find(self, job_id: str) -> Job | None:
        with self.engine.connect() as connection:
            row = connection.execute(select(jobs).where(self._own_job(job_id))).first()
        return job_from(row) if row else None

    def page(
        self, *, size: int, after: ListPosition | None, state: State | None
    ) -> tuple[list[Job], ListPosition | None]:
        """Newest first, with the position from which the next page starts."""
        query = select(jobs).where(jobs.c.owner == self.owner).order_by(jobs.c.created_at.desc(), jobs.c.id.desc())
        if after:
            query = query.where(tuple_(jobs.c.created_at, jobs.c.id) < after)
        if state:
            query = query.where(jobs.c.state == state)
        with self.engine.connect() as connection:
            rows = connection.execute(query.limit(size + 1)).all()
        shown = rows[:size]
        last = ListPosition(shown[-1].created_at, shown[-1].id) if len(rows) > size else None
        return [job_from(row) for row in shown], last

    def cancel(self, job_id: str) -> None:
        """The worker, if any, finds out when it next renews its lease."""
        still_open = and_(self._own_job(job_id), jobs.c.state.in_(OPEN_STATES))
        with self.engine.begin() as connection:
            connection.execute(
                update(jobs).where(still_open).values(state=State.CANCELLED, stage=None, finished_at=NOW)
            )

    def delete(self, job_id: str) -> None:
        with self.engine.begin() as connection:
            discard_jobs(connection, self._own_job(job_id))

    def _own_job(self, job_id: str) -> ColumnElement[bool]:
        return and_(jobs.c.id == job_id, jobs.c.owner == self.owner)

    def _admit(self, connection: Connection, ticket: Ticket, max_queued: int) -> Job | None:
        """Returns the job that this ticket has made already, if any. Raises where a new one may not be made."""
        mine = jobs.c.owner == self.owner
        if ticket.idempotency_key:
            same_key = select(jobs).where(mine, jobs.c.idempotency_key == ticket.idempotency_key)
            if row := connection.execute(same_key).first():
                if row.fingerprint != ticket.fingerprint:
                    raise KeyReused
                return job_from(row)
        waiting = connection.execute(select(func.count()).where(mine, jobs.c.state == State.QUEUED)).scalar_one()
        if waiting >= max_queued:
            raise QueueFull
        return None
