"""The queue. A message carries a job's id and nothing else, so a lost or a repeated one does no harm."""

import logging
import sqlite3
from contextlib import closing, suppress

from celery import Celery
from kombu.transport.sqlalchemy import Transport as SqlTransport

from services.model.errors import InputError
from worker.database.engine import use_write_ahead_log
from worker.settings import Settings

TASK = "portante.run_job"
_QUEUE = "portante"
_TIMEOUT_S = 3
_REDIS_OPTIONS = {
    "socket_timeout": _TIMEOUT_S,
    "socket_connect_timeout": _TIMEOUT_S,
    "max_retries": 0,
    # An acknowledgement that meets a broken connection would keep its worker's slot taken for ever.
    # Redis need not hear of them: it is the sweeper that brings a lost job back.
    "ack_emulation": False,
}

logger = logging.getLogger(__name__)


class Broker:
    def __init__(self, settings: Settings) -> None:
        self._file = None if settings.broker_url else settings.data_dir.resolve() / "broker.sqlite"
        url = settings.broker_url.get_secret_value() if settings.broker_url else f"sqla+sqlite:///{self._file}"
        if self._file:
            use_write_ahead_log(self._file)
            SqlTransport.polling_interval = 0.1  # as a transport option it would reach SQLAlchemy, and crash
        elif not url.startswith(("redis://", "rediss://")):
            raise InputError("PORTANTE_BROKER_URL is wrong: write redis://:PASSWORD@HOST:PORT/0.")
        self.celery = Celery("portante", broker=url, set_as_current=False, fixups=[])
        self.celery.conf.update(
            task_default_queue=_QUEUE,
            task_ignore_result=True,
            task_acks_late=True,
            task_publish_retry_policy={"max_retries": 1, "interval_start": 0},  # once, for a stale connection
            worker_prefetch_multiplier=1,
            worker_enable_remote_control=False,
            worker_cancel_long_running_tasks_on_connection_loss=False,
            broker_connection_retry_on_startup=True,
            broker_connection_max_retries=None,
            broker_transport_options={} if self._file else _REDIS_OPTIONS,
        )

    def prepare(self) -> None:
        """Creates the embedded broker's tables, over which two processes would otherwise race."""
        if self._file:
            self.backlog()

    def publish(self, job_id: str) -> bool:
        """A failure is no error: the job is in the table, and the sweeper publishes it again."""
        try:
            self.celery.send_task(TASK, args=[job_id])
        except Exception as error:  # each transport has exceptions of its own
            logger.warning("publish failed", extra={"job_id": job_id, "reason": str(error)})
            return False
        return True

    def backlog(self) -> int | None:
        """How many messages wait, or None if the broker cannot be reached."""
        with suppress(Exception), self.celery.connection_for_write() as connection:
            connection.ensure_connection(max_retries=0)
            return int(connection.default_channel.queue_declare(_QUEUE).message_count)
        return None

    def prune(self) -> None:
        """The embedded broker never deletes what it has delivered."""
        if self._file:
            with closing(sqlite3.connect(self._file, timeout=_TIMEOUT_S)) as connection, connection:
                connection.execute("DELETE FROM kombu_message WHERE NOT visible")
