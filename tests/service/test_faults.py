"""Every accepted job ends exactly once, whatever is killed: on Redis and PostgreSQL, with two workers."""

import signal
from contextlib import suppress

import psutil
import pytest

from benchmarks.service_load import run_load
from tests.service.tools import BEAM, MODEL, QUICK, assert_succeeds_once, freeze_first, frozen_job, problem_of
from tests.support.deployment import Deployment, is_gone, job_processes
from tests.support.loaded_beam import BRIEF
from tests.support.waiting import eventually


@pytest.fixture(scope="module")
def _cluster(tmp_path_factory, redis, postgresql):
    folder = tmp_path_factory.mktemp("cluster")
    backends = {"database_url": postgresql.new_database(), "broker_url": redis.url(), "store_url": folder / "store"}
    with Deployment(folder, **backends, **QUICK) as deployment:
        # All three meet an empty database at once.
        deployment.api = deployment.serve(workers=0)
        deployment.workers = [deployment.start("worker"), deployment.start("worker")]
        deployment.wait_for_workers(2)
        yield deployment


@pytest.fixture
def cluster(_cluster, redis, postgresql):
    """Whole at the start of each test, whatever the last one broke."""
    for program in _cluster.programs:
        if not program.is_running():
            program.start()
    _cluster.wait_for()
    _cluster.wait_for_workers(2)
    yield _cluster
    redis.start()
    postgresql.start()
    for worker in filter(lambda worker: worker.is_running(), _cluster.workers):
        for process in (worker.process, *job_processes(worker.process)):
            with suppress(psutil.NoSuchProcess):
                process.resume()


@pytest.fixture
def client(cluster):
    return cluster.client()


def attempts_in_store(cluster, job_id):
    return [folder.name for folder in (cluster.folder / "store/jobs" / job_id).glob("attempt-*")]


def test_killed_worker_leaves_no_child_and_the_other_finishes_its_job(cluster, client):
    job_id, worker, child = frozen_job(cluster, client)
    orphans = worker.kill()
    with suppress(psutil.NoSuchProcess):
        child.resume()
    eventually(lambda: all(map(is_gone, orphans)))
    assert assert_succeeds_once(cluster, client, job_id)["attempt"] >= 2


def test_killed_child_is_run_again(cluster, client):
    job_id, _, child = frozen_job(cluster, client)
    child.kill()
    assert assert_succeeds_once(cluster, client, job_id)["attempt"] >= 2


def test_job_whose_child_is_killed_every_time_is_given_up(cluster, client):
    job_id, _, child = frozen_job(cluster, client)
    for _ in range(2):
        child.kill()
        eventually(lambda child=child: is_gone(child))
        child = freeze_first(lambda: [found for worker in cluster.workers for found in job_processes(worker.process)])
    child.kill()
    job = client.ended(job_id)
    assert (job["state"], job["attempt"], job["artifacts"]) == ("failed", 3, [])
    assert "given up after 3 tries" in job["error"]


def test_killed_api_loses_neither_running_nor_queued_jobs(cluster, client):
    running, _, child = frozen_job(cluster, client)
    queued = [client.submit(MODEL, BRIEF) for _ in range(3)]
    cluster.api.kill()
    child.resume()
    cluster.api.start()
    assert_succeeds_once(cluster, client, running)
    for job_id in queued:
        assert_succeeds_once(cluster, client, job_id, BEAM)


def test_frozen_worker_that_wakes_again_changes_nothing(cluster, client):
    job_id, worker, child = frozen_job(cluster, client)
    worker.process.suspend()
    child.resume()
    job = assert_succeeds_once(cluster, client, job_id)
    worker.process.resume()
    eventually(lambda: cluster.events(job_id, "job taken away"))
    assert assert_succeeds_once(cluster, client, job_id) == job
    eventually(lambda: attempts_in_store(cluster, job_id) == [f"attempt-{job['attempt']}"])


def test_wiped_redis_loses_no_queued_job(cluster, client, redis):
    for worker in cluster.workers:
        worker.process.suspend()
    queued = [client.submit(MODEL, BRIEF) for _ in range(5)]
    with redis.client() as broker:
        assert broker.llen("portante") > 0
        broker.flushall()
    for worker in cluster.workers:
        worker.process.resume()
    for job_id in queued:
        assert_succeeds_once(cluster, client, job_id, BEAM)


def test_job_is_accepted_while_redis_is_down_and_a_running_one_ends(cluster, client, redis):
    running, busy, child = frozen_job(cluster, client)
    redis.stop()
    job_id = client.submit(MODEL, BRIEF)
    assert "broker" in problem_of(client.get("/readyz"), 503)["detail"]
    child.resume()
    assert_succeeds_once(cluster, client, running)
    assert client.job(job_id)["state"] == "queued"
    (idle,) = set(cluster.workers) - {busy}
    idle.process.suspend()  # the worker that ended a job during the outage must still take the next
    redis.start()
    assert_succeeds_once(cluster, client, job_id, BEAM)


def test_job_that_ends_while_postgresql_is_down_is_recorded_after_its_restart(cluster, client, postgresql):
    job_id, _, child = frozen_job(cluster, client)
    postgresql.stop()
    child.resume()
    problem_of(client.send_job(MODEL, BRIEF), 503)
    assert "database" in problem_of(client.get("/readyz"), 503)["detail"]
    assert client.metric("portante_database_up") == 0
    eventually(lambda: is_gone(child))
    postgresql.start()
    assert_succeeds_once(cluster, client, job_id)
    assert_succeeds_once(cluster, client, client.submit(MODEL, BRIEF), BEAM)


def test_crash_in_native_code_fails_the_job_without_a_second_try(cluster, client):
    job_id, _, child = frozen_job(cluster, client)
    child.send_signal(signal.SIGSEGV)
    child.resume()
    job = client.ended(job_id)
    assert (job["state"], job["error_kind"], job["attempt"], job["artifacts"]) == ("failed", "internal", 1, [])
    assert "crashed" in job["error"]
    assert_succeeds_once(cluster, client, client.submit(MODEL, BRIEF), BEAM)


def test_store_that_refuses_writes_turns_new_jobs_away_and_holds_up_accepted_ones(cluster, client):
    job_id, _, child = frozen_job(cluster, client)
    jobs = cluster.folder / "store/jobs"
    aside = jobs.rename(jobs.with_name("aside"))
    jobs.write_text("a file where the folder was: not even root can write below it")
    try:
        child.resume()
        eventually(lambda: cluster.events(job_id, "waiting for the store"))
        problem_of(client.send_job(MODEL, BRIEF), 503)
        assert "store" in problem_of(client.get("/readyz"), 503)["detail"]
        assert client.get("/v1/jobs").json()["jobs"][0]["id"] == job_id
    finally:
        jobs.unlink()
        aside.rename(jobs)
    assert_succeeds_once(cluster, client, job_id)


def test_cancelling_ends_the_jobs_process(cluster, client):
    job_id, _, child = frozen_job(cluster, client)
    assert client.post(f"/v1/jobs/{job_id}/cancel").json()["state"] == "cancelled"
    eventually(lambda: is_gone(child) and cluster.events(job_id, "job taken away"))
    assert client.job(job_id)["state"] == "cancelled"


def test_deleting_a_running_job_leaves_nothing_of_it(cluster, client):
    job_id, _, child = frozen_job(cluster, client)
    assert client.delete(f"/v1/jobs/{job_id}").status_code == 204
    eventually(lambda: is_gone(child) and cluster.events(job_id, "job taken away"))
    assert not (cluster.folder / "store/jobs" / job_id).exists()


def test_stopped_worker_hands_its_job_back_and_leaves_no_child(cluster, client):
    job_id, worker, _ = frozen_job(cluster, client)
    children = worker.process.children(recursive=True)
    assert worker.stop() == 0
    assert cluster.events(job_id, "job handed back")
    eventually(lambda: all(map(is_gone, children)))
    assert_succeeds_once(cluster, client, job_id)


def test_job_that_hangs_is_ended_at_the_time_limit_and_others_go_on_through_s3(deployment, redis, postgresql, s3):
    deployment.settings |= {"database_url": postgresql.new_database(), "broker_url": redis.url(1), **s3.settings()}
    deployment.serve(workers=0)
    for _ in range(2):
        deployment.start("worker", max_job_s=12)
    deployment.wait_for_workers(2)
    client = deployment.client()
    hung, _, child = frozen_job(deployment, client)
    other = client.submit(MODEL, BRIEF, formats="json,ifc")
    assert_succeeds_once(deployment, client, other, BEAM)
    job = client.ended(hung)
    assert (job["state"], job["error_kind"], job["attempt"]) == ("failed", "limit", 1)
    assert "more than 12 s" in job["error"]
    assert is_gone(child)
    assert not (deployment.folder / "portante-data").exists()

    def keys_on_s3():
        return client.get(f"{s3.settings()['s3_endpoint']}/portante").text

    assert other in keys_on_s3()
    client.delete(f"/v1/jobs/{other}")
    assert other not in keys_on_s3()


def test_jobs_of_twenty_clients_at_once_all_get_their_own_results(cluster):
    assert run_load(cluster, jobs=40, clients=20, formats="json").right == 40
