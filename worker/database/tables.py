"""The schema. A change here needs a migration in migrations/versions."""

from typing import Any

from sqlalchemy import JSON, Boolean, Column, Double, Index, Integer, MetaData, Table, Text, UniqueConstraint
from sqlalchemy.ext.compiler import compiles
from sqlalchemy.sql.expression import FunctionElement

metadata = MetaData()

# Times are seconds since 1970.
jobs = Table(
    "jobs",
    metadata,
    Column("id", Text, primary_key=True),
    Column("owner", Text, nullable=False),
    Column("idempotency_key", Text),
    Column("fingerprint", Text),
    Column("mode", Text, nullable=False),
    Column("formats", JSON, nullable=False),
    Column("lang", Text, nullable=False),
    Column("all_steps", Boolean, nullable=False),
    Column("model_name", Text, nullable=False),
    Column("brief_name", Text),
    Column("forces_name", Text),
    Column("state", Text, nullable=False),
    Column("stage", Text),
    Column("progress", Double, nullable=False, default=0.0),
    Column("attempt", Integer, nullable=False, default=0),
    Column("interruptions", Integer, nullable=False, default=0),
    Column("lease_until", Double),
    Column("verdict", Text),
    Column("summary", JSON),
    Column("error", Text),
    Column("error_kind", Text),
    Column("error_line", Integer),
    Column("artifacts", JSON, nullable=False, default=()),
    Column("notices", JSON, nullable=False, default=()),
    Column("report_policy", Text),
    Column("webhook_url", Text),
    Column("webhook_state", Text),
    Column("webhook_tries", Integer, nullable=False, default=0),
    Column("webhook_due_at", Double, nullable=False, default=0.0),
    Column("created_at", Double, nullable=False),
    Column("published_at", Double),
    Column("started_at", Double),
    Column("finished_at", Double),
    UniqueConstraint("owner", "idempotency_key", name="jobs_idempotency"),
    Index("jobs_by_owner", "owner", "created_at"),
    Index("jobs_by_state", "state", "owner"),
    Index("jobs_by_end", "finished_at"),
    Index("jobs_by_webhook", "webhook_state"),
)

workers = Table(
    "workers",
    metadata,
    Column("id", Text, primary_key=True),
    Column("host", Text, nullable=False),
    Column("alive_until", Double, nullable=False),
)

# Jobs whose files in the store belong to no row of `jobs`: deleted ones, and uploads that may never be accepted.
discards = Table(
    "discards",
    metadata,
    Column("job_id", Text, primary_key=True),
    Column("due_at", Double, nullable=False),
)


class _Now(FunctionElement[float]):
    type = Double()
    inherit_cache = True


@compiles(_Now, "postgresql")
def _postgresql_now(*_: Any, **__: Any) -> str:
    return "date_part('epoch', statement_timestamp())"


@compiles(_Now, "sqlite")
def _sqlite_now(*_: Any, **__: Any) -> str:
    return "((julianday('now') - 2440587.5) * 86400.0)"


NOW = _Now()  # the database's clock, so that hosts whose own clocks differ still agree on a lease
