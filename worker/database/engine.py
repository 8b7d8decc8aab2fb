"""Connecting to the database, and bringing its schema up to date."""

import sqlite3
import zlib
from collections.abc import Iterator
from contextlib import closing, contextmanager, suppress
from pathlib import Path

from alembic import command
from alembic.config import Config
from alembic.util import CommandError
from sqlalchemy import URL, Connection, Engine, create_engine, func, make_url, select
from sqlalchemy.exc import ArgumentError, InterfaceError, OperationalError
from sqlalchemy.exc import TimeoutError as PoolTimeoutError

from services.model.errors import InputError
from worker.settings import Settings

DATABASE_DOWN = (OperationalError, InterfaceError, PoolTimeoutError)
_BUSY_S = 30
_POSTGRESQL_OPTIONS = {
    "connect_timeout": 5,
    "tcp_user_timeout": 30_000,
    # A process that freezes inside a transaction must not hold its locks for ever.
    "options": "-c idle_in_transaction_session_timeout=30000",
}


def open_engine(settings: Settings) -> Engine:
    url = _url(settings)
    if url.get_backend_name() == "postgresql":
        return create_engine(url, pool_pre_ping=True, pool_size=10, connect_args=_POSTGRESQL_OPTIONS)
    use_write_ahead_log(Path(url.database or ""))
    return create_engine(url, pool_size=10, connect_args={"timeout": _BUSY_S})


def use_write_ahead_log(path: Path) -> None:
    """Lets readers of a SQLite file go on while it is written. The file keeps the mode."""
    path.parent.mkdir(parents=True, exist_ok=True)
    # The switch does not wait for a lock; whoever holds one on a new file is making the same switch.
    with closing(sqlite3.connect(path, timeout=_BUSY_S)) as connection, suppress(sqlite3.OperationalError):
        connection.execute("PRAGMA journal_mode=WAL")


@contextmanager
def exclusive(engine: Engine, subject: str) -> Iterator[Connection]:
    """A transaction that waits for any other on the same subject, in whichever process."""
    with engine.begin() as connection:
        if engine.dialect.name == "postgresql":
            connection.execute(select(func.pg_advisory_xact_lock(zlib.crc32(subject.encode()))))
        else:
            connection.exec_driver_sql("BEGIN IMMEDIATE")
        yield connection


def migrate(connection: Connection) -> None:
    config = Config(attributes={"connection": connection})
    config.set_main_option("script_location", str(Path(__file__).with_name("migrations")).replace("%", "%%"))
    try:
        command.upgrade(config, "head")
    except CommandError as error:
        raise InputError(f"The database was set up by a newer Portante ({error}): upgrade this one.") from error


def _url(settings: Settings) -> URL:
    if not settings.database_url:
        return URL.create("sqlite", database=str(settings.data_dir.resolve() / "jobs.sqlite"))
    with suppress(ArgumentError, ValueError):
        url = make_url(settings.database_url.get_secret_value())
        if url.get_backend_name() in ("postgresql", "postgres"):
            return url.set(drivername="postgresql+psycopg")
        if url.drivername == "sqlite" and url.database:
            return url
    raise InputError("PORTANTE_DATABASE_URL is wrong: write postgresql://USER:PASSWORD@HOST/NAME or sqlite:///PATH.")
