"""Jobs, workers and discards."""

import sqlalchemy as sa
from alembic import op

revision = "0001"
down_revision = None


def upgrade() -> None:
    op.create_table(
        "jobs",
        sa.Column("id", sa.Text, primary_key=True),
        sa.Column("owner", sa.Text, nullable=False),
        sa.Column("idempotency_key", sa.Text),
        sa.Column("fingerprint", sa.Text),
        sa.Column("mode", sa.Text, nullable=False),
        sa.Column("formats", sa.JSON, nullable=False),
        sa.Column("lang", sa.Text, nullable=False),
        sa.Column("all_steps", sa.Boolean, nullable=False),
        sa.Column("model_name", sa.Text, nullable=False),
        sa.Column("brief_name", sa.Text),
        sa.Column("forces_name", sa.Text),
        sa.Column("state", sa.Text, nullable=False),
        sa.Column("stage", sa.Text),
        sa.Column("progress", sa.Double, nullable=False),
        sa.Column("attempt", sa.Integer, nullable=False),
        sa.Column("interruptions", sa.Integer, nullable=False),
        sa.Column("lease_until", sa.Double),
        sa.Column("verdict", sa.Text),
        sa.Column("summary", sa.JSON),
        sa.Column("error", sa.Text),
        sa.Column("error_kind", sa.Text),
        sa.Column("error_line", sa.Integer),
        sa.Column("artifacts", sa.JSON, nullable=False),
        sa.Column("notices", sa.JSON, nullable=False),
        sa.Column("report_policy", sa.Text),
        sa.Column("webhook_url", sa.Text),
        sa.Column("webhook_state", sa.Text),
        sa.Column("webhook_tries", sa.Integer, nullable=False),
        sa.Column("webhook_due_at", sa.Double, nullable=False),
        sa.Column("created_at", sa.Double, nullable=False),
        sa.Column("published_at", sa.Double),
        sa.Column("started_at", sa.Double),
        sa.Column("finished_at", sa.Double),
        sa.UniqueConstraint("owner", "idempotency_key", name="jobs_idempotency"),
    )
    op.create_index("jobs_by_owner", "jobs", ["owner", "created_at"])
    op.create_index("jobs_by_state", "jobs", ["state", "owner"])
    op.create_index("jobs_by_end", "jobs", ["finished_at"])
    op.create_index("jobs_by_webhook", "jobs", ["webhook_state"])
    op.create_table(
        "workers",
        sa.Column("id", sa.Text, primary_key=True),
        sa.Column("host", sa.Text, nullable=False),
        sa.Column("alive_until", sa.Double, nullable=False),
    )
    op.create_table(
        "discards",
        sa.Column("job_id", sa.Text, primary_key=True),
        sa.Column("due_at", sa.Double, nullable=False),
    )
