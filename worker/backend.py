"""What the API and the workers share: the database, the store and the broker that the settings choose."""

import logging
import sqlite3
import time
import uuid
from collections.abc import Callable, Mapping
from dataclasses import dataclass
from typing import IO

from obstore.exceptions import BaseError
from sqlalchemy import Engine

from services.model.errors import InputError
from worker.broker import Broker
from worker.database.engine import DATABASE_DOWN, exclusive, migrate, open_engine
from worker.database.ledger import Ledger, Ticket
from worker.database.presence import count_alive
from worker.failures import Interrupted
from worker.jobs import Job, Order
from worker.settings import Settings
from worker.store import Store, StoreDown, Upload, open_store, upload_key

_START_PATIENCE_S = 60
_RETRY_S = 2

logger = logging.getLogger(__name__)


@dataclass(frozen=True)
class Backend:
    settings: Settings
    engine: Engine
    store: Store
    broker: Broker

    def submit(self, ledger: Ledger, order: Order, ticket: Ticket, uploads: Mapping[Upload, IO[bytes]]) -> Job:
        """Files first, then the row, then the message: once the row is there, the job cannot be lost."""
        job_id = uuid.uuid4().hex
        if earlier := ledger.reserve(job_id, ticket, self.settings.max_queued_jobs):
            return earlier
        for upload, file in uploads.items():
            self.store.put(upload_key(job_id, upload), file)
        job = ledger.accept(job_id, order, ticket, self.settings.max_queued_jobs)
        if job.id == job_id:
            logger.info("job accepted", extra={"job_id": job_id, "owner": ledger.owner})
            self.broker.publish(job_id)
        return job

    def readiness(self) -> dict[str, bool]:
        try:
            database, worker = True, count_alive(self.engine) > 0
        except DATABASE_DOWN:
            database = worker = False
        broker = self.broker.backlog() is not None
        return {"database": database, "broker": broker, "store": self._store_takes_writes(), "worker": worker}

    def _store_takes_writes(self) -> bool:
        try:
            self.store.put("jobs/readiness-probe", b"ready")
        except StoreDown:
            return False
        return True


def open_backend(settings: Settings) -> Backend:
    """Connects, and migrates the database. Any number of processes may do so at once."""
    try:
        backend = Backend(settings, open_engine(settings), open_store(settings), Broker(settings))
    except (OSError, sqlite3.Error, BaseError) as error:
        cause = str(error).partition("\n")[0]
        raise InputError(f"The data folder or the store cannot be used ({cause}): choose another.") from error

    def set_up() -> None:
        with exclusive(backend.engine, "schema") as connection:
            migrate(connection)
            backend.broker.prepare()

    _once_database_answers(set_up)
    return backend


def _once_database_answers(action: Callable[[], None]) -> None:
    """The database often starts together with the service."""
    deadline = time.monotonic() + _START_PATIENCE_S
    while True:
        try:
            return action()
        except DATABASE_DOWN as error:
            logger.warning("waiting for the database", extra={"reason": str(error)})
            if time.monotonic() > deadline:
                raise Interrupted("The database does not answer: check PORTANTE_DATABASE_URL.") from error
            time.sleep(_RETRY_S)
