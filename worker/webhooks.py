"""Tells a job's owner that it has ended. Tries are counted in the jobs table, so they survive a restart."""

import hmac
import logging
import time
from concurrent.futures import ThreadPoolExecutor
from functools import partial

import httpx
from sqlalchemy import Engine, Row, and_, select, update

from services.model.errors import InputError
from worker.database.ledger import job_from
from worker.database.tables import NOW, jobs
from worker.jobs import OPEN_STATES, Job
from worker.settings import Settings

RETRY_DELAYS_S = (2, 10, 60, 300, 1_800, 7_200, 21_600)
_TIMEOUT_S = 10
_AT_ONCE = 8  # so that one slow receiver does not hold up the others

logger = logging.getLogger(__name__)


def permitted_url(text: str, settings: Settings) -> httpx.URL:
    """The URL as the HTTP client itself reads it, if the operator allows its host and port. Opens no connection."""
    allowed = {entry.strip().lower() for entry in settings.webhook_hosts.split(",")} - {""}
    if not allowed:
        raise InputError("Webhooks are off: the operator turns them on with PORTANTE_WEBHOOK_HOSTS.")
    try:
        url = httpx.URL(text)
    except (httpx.InvalidURL, ValueError):
        raise InputError("The webhook's URL cannot be read: write https://HOST/PATH.") from None
    if url.scheme not in ("http", "https") or url.userinfo:
        raise InputError("The webhook's URL must start with https:// or http://, and hold no user name or password.")
    if url.netloc.decode("ascii").lower() not in allowed:
        raise InputError("The webhook's host and port are not among those that PORTANTE_WEBHOOK_HOSTS allows.")
    return url


def deliver_due(engine: Engine, settings: Settings) -> None:
    due = and_(jobs.c.webhook_state == "pending", jobs.c.state.not_in(OPEN_STATES), jobs.c.webhook_due_at < NOW)
    next_few = select(jobs.c.id).where(due).order_by(jobs.c.webhook_due_at).limit(_AT_ONCE)
    # Putting the next try off claims this one: other processes pass it by, and take it up if this one dies.
    claim = (
        update(jobs)
        .where(jobs.c.id.in_(next_few), due)
        .values(webhook_tries=jobs.c.webhook_tries + 1, webhook_due_at=NOW + settings.lease_s + _TIMEOUT_S)
    )
    while True:
        with engine.begin() as connection:
            rows = connection.execute(claim.returning(jobs)).all()
        if not rows:
            return
        with ThreadPoolExecutor(_AT_ONCE) as pool:
            list(pool.map(partial(_deliver, engine, settings), rows))


def _deliver(engine: Engine, settings: Settings, row: Row[*tuple[object, ...]]) -> None:
    """One try for one job, and its record."""
    refusal = _post(job_from(row), row.webhook_url, settings)
    outcome: dict[str, object]
    if not refusal:
        outcome = {"webhook_state": "delivered"}
    elif row.webhook_tries > len(RETRY_DELAYS_S):
        outcome = {"webhook_state": "abandoned"}
    else:
        outcome = {"webhook_due_at": NOW + RETRY_DELAYS_S[row.webhook_tries - 1]}
    with engine.begin() as connection:
        connection.execute(update(jobs).where(jobs.c.id == row.id).values(outcome))
    fields = {"job_id": row.id, "try": row.webhook_tries}
    if refusal:
        logger.warning("webhook not delivered", extra={**fields, "reason": refusal})
    else:
        logger.info("webhook delivered", extra=fields)


def _post(job: Job, url: str, settings: Settings) -> str | None:
    """Why the receiver did not take the job, if it did not. The answer's body is never read."""
    body = job.model_dump_json(by_alias=True).encode()
    timestamp = str(int(time.time()))
    signature = hmac.digest(
        settings.webhook_secret.get_secret_value().encode(), f"{timestamp}.".encode() + body, "sha256"
    )
    headers = {
        "Content-Type": "application/json",
        "Portante-Timestamp": timestamp,
        "Portante-Signature": f"sha256={signature.hex()}",
    }
    try:
        target = permitted_url(url, settings)  # the list may have shrunk since the job was accepted
        with httpx.stream(
            "POST", target, content=body, headers=headers, timeout=_TIMEOUT_S, follow_redirects=False
        ) as response:
            return None if response.is_success else f"status {response.status_code}"
    except (InputError, httpx.HTTPError) as error:
        return f"{type(error).__name__}: {error}"
