"""The jobs table, on both databases."""

from concurrent.futures import ThreadPoolExecutor
from contextlib import suppress
from io import BytesIO

import pytest
from alembic.autogenerate import compare_metadata
from alembic.migration import MigrationContext
from sqlalchemy import text, update

from services.model.errors import InputError
from worker.backend import open_backend
from worker.database.leases import claim
from worker.database.ledger import Ledger, QueueFull, Ticket
from worker.database.tables import discards, metadata
from worker.jobs import Order
from worker.request import Outcome
from worker.settings import Settings
from worker.store import NotInStore, upload_key
from worker.sweeper import clear_away, recover_jobs

ORDER = Order(
    mode="check", formats=("json",), lang="en", all_steps=False, model_name="a.ifc", brief_name=None, forces_name=None
)
TICKET = Ticket(idempotency_key=None, fingerprint=None, webhook_url=None)
SUMMARY = {"members": 1, "pass": 1, "fail": 0, "incomplete": 0, "max_utilisation": 0.5}
OUTCOME = Outcome(document={"status": "pass", "summary": SUMMARY}, artifacts=("result.json",))


@pytest.fixture(params=["sqlite", "postgresql"])
def backend(request, tmp_path):
    url = request.getfixturevalue("postgresql").new_database() if request.param == "postgresql" else None
    opened = open_backend(Settings(data_dir=tmp_path, database_url=url, max_queued_jobs=3))
    yield opened
    opened.engine.dispose()


@pytest.fixture
def ledger(backend):
    return Ledger(backend.engine, "office")


def submit(backend, ledger):
    return backend.submit(ledger, ORDER, TICKET, {"model": BytesIO(b"model")}).id


def test_migrations_build_the_schema_that_the_code_uses(backend):
    with backend.engine.connect() as connection:
        assert compare_metadata(MigrationContext.configure(connection), metadata) == []


def test_database_of_a_newer_version_is_refused(backend):
    with backend.engine.begin() as connection:
        connection.execute(text("UPDATE alembic_version SET version_num = '9999'"))
    with pytest.raises(InputError, match="newer Portante"):
        open_backend(backend.settings)


def test_of_racing_workers_one_gets_the_job(backend, ledger):
    job_id = submit(backend, ledger)
    with ThreadPoolExecutor(8) as pool:
        leases = list(pool.map(lambda _: claim(backend.engine, job_id, 60), range(8)))
    assert [lease.job.attempt for lease in leases if lease] == [1]


def test_racing_submissions_do_not_overfill_the_queue(backend, ledger):
    def try_to_submit(_):
        with suppress(QueueFull):
            return submit(backend, ledger)

    with ThreadPoolExecutor(8) as pool:
        assert len(list(filter(None, pool.map(try_to_submit, range(8))))) == 3
    assert submit(backend, Ledger(backend.engine, "site"))


def test_attempt_whose_lease_ran_out_can_write_nothing(backend, ledger):
    job_id = submit(backend, ledger)
    stale = claim(backend.engine, job_id, -1)
    recover_jobs(backend)
    current = claim(backend.engine, job_id, 60)
    recover_jobs(backend)
    writes = [stale.renew("read", 0.5), stale.fail("No.", "input"), stale.hand_back(), stale.interrupt("No.")]
    assert not any([*writes, stale.succeed(OUTCOME)])
    assert current.succeed(OUTCOME)
    assert current.succeed(OUTCOME), "a write that is repeated after a lost answer still counts"
    assert not stale.succeed(OUTCOME)
    assert (ledger.find(job_id).state, ledger.find(job_id).attempt) == ("succeeded", 2)


def test_lost_workers_count_against_a_job_and_orderly_stops_do_not(backend, ledger):
    job_id = submit(backend, ledger)
    for _ in range(5):
        assert claim(backend.engine, job_id, 60).hand_back()
    for expected in ("queued", "queued", "failed"):
        claim(backend.engine, job_id, -1)
        recover_jobs(backend)
        assert ledger.find(job_id).state == expected


def test_job_that_waits_its_turn_is_not_published_again(backend, ledger):
    submit(backend, ledger)
    recover_jobs(backend)
    assert backend.broker.backlog() == 1


def test_upload_that_was_never_accepted_is_cleared_away_in_time(backend, ledger):
    accepted, abandoned = submit(backend, ledger), "0" * 32
    ledger.reserve(abandoned, TICKET, 3)
    backend.store.put(upload_key(abandoned, "model"), b"model")
    clear_away(backend)
    assert backend.store.stream(upload_key(abandoned, "model"))
    with backend.engine.begin() as connection:
        connection.execute(update(discards).values(due_at=0))
    clear_away(backend)
    with pytest.raises(NotInStore):
        backend.store.stream(upload_key(abandoned, "model"))
    assert backend.store.stream(upload_key(accepted, "model"))
