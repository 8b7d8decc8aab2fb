"""`portante serve` with SQLite and a folder."""

import sqlite3
from contextlib import closing

import psutil

from tests.service.tools import BEAM, MODEL, assert_succeeds_once, frozen_job, problem_of
from tests.support.deployment import Deployment, is_gone
from tests.support.loaded_beam import BRIEF
from tests.support.waiting import eventually


def test_killed_in_mid_job_it_finishes_that_job_within_90_s_of_a_restart(tmp_path):
    with Deployment(tmp_path) as deployment:  # with the default lease
        server = deployment.serve(workers=1)
        deployment.wait_for()
        client = deployment.client()
        job_id, _, _ = frozen_job(deployment, client)
        queued = client.submit(MODEL, BRIEF)
        server.kill_group()
        server.start()
        assert assert_succeeds_once(deployment, client, job_id, within=90)["attempt"] == 2
        assert_succeeds_once(deployment, client, queued, BEAM)


def test_worker_is_replaced_when_it_dies_and_never_outlives_the_server(deployment):
    server = deployment.serve(workers=1)
    deployment.wait_for()
    client = deployment.client()
    (worker,) = eventually(lambda: [event["pid"] for event in server.events() if event["message"] == "worker started"])
    psutil.Process(worker).kill()
    assert_succeeds_once(deployment, client, client.submit(MODEL, BRIEF), BEAM)
    orphans = server.kill()
    eventually(lambda: all(map(is_gone, orphans)))


def test_stop_in_mid_job_leaves_no_child_and_keeps_the_job(deployment):
    server = deployment.serve(workers=1)
    deployment.wait_for()
    client = deployment.client()
    job_id, _, _ = frozen_job(deployment, client)
    children = server.process.children(recursive=True)
    with client.stream("GET", f"/v1/jobs/{job_id}/events"):
        assert server.stop() == 0
    eventually(lambda: all(map(is_gone, children)))
    assert not list(deployment.folder.glob("portante-scratch-*"))
    deployment.serve(workers=0)
    deployment.wait_for("/healthz")
    assert client.job(job_id)["state"] == "queued"
    assert "worker" in problem_of(client.get("/readyz"), 503)["detail"]


def test_old_jobs_go_with_their_files_and_messages_once_retention_is_set(deployment):
    deployment.serve(workers=1, retention_days=1e-6)
    deployment.wait_for()
    client, data = deployment.client(), deployment.folder / "portante-data"
    job_id = client.submit(MODEL, BRIEF)
    eventually(lambda: client.get(f"/v1/jobs/{job_id}").status_code == 404)
    assert deployment.events(job_id, "job succeeded")
    eventually(lambda: not (data / "store/jobs" / job_id).exists())
    with closing(sqlite3.connect(data / "broker.sqlite")) as broker:
        eventually(lambda: not broker.execute("SELECT id FROM kombu_message").fetchall())
