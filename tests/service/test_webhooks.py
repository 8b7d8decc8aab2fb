"""Webhooks, against a receiver on loopback."""

import json
import queue
import socket
import threading
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer

import pytest
from sqlalchemy import update

from services.model.errors import InputError
from tests.service.tools import MODEL, code_blocks, problem_of
from tests.support.loaded_beam import BRIEF
from tests.support.servers import LOOPBACK
from tests.support.waiting import PATIENCE_S, eventually
from worker.database.engine import open_engine
from worker.database.tables import jobs
from worker.settings import Settings
from worker.webhooks import RETRY_DELAYS_S, permitted_url

SECRET = "5d0e8c3b9a17f642"


class Receiver(BaseHTTPRequestHandler):
    def do_POST(self):
        status = self.server.status
        self.server.calls.put((self.path, self.headers, self.rfile.read(int(self.headers["Content-Length"]))))
        self.send_response(status)
        self.send_header("Location", "/elsewhere")
        self.send_header("Content-Length", "0")
        self.end_headers()

    def log_message(self, *_):
        pass


@pytest.fixture
def receiver(deployment):
    with ThreadingHTTPServer((LOOPBACK, 0), Receiver) as server:
        server.calls, server.status = queue.Queue(), 204
        server.url = f"http://{LOOPBACK}:{server.server_port}/hook"
        deployment.settings |= {"webhook_hosts": f"{LOOPBACK}:{server.server_port}", "webhook_secret": SECRET}
        threading.Thread(target=server.serve_forever, daemon=True).start()
        yield server
        server.shutdown()


@pytest.fixture
def is_genuine():
    """The receiver's check, as the manual prints it."""
    names = {}
    exec(code_blocks("http-api.md", "python")[-1], names)
    return names["is_genuine"]


def test_webhook_is_signed_and_its_retry_survives_a_restart(deployment, receiver, is_genuine):
    receiver.status = 500
    server = deployment.serve(workers=1)
    deployment.wait_for()
    client = deployment.client()
    job_id = client.submit(MODEL, BRIEF, webhook_url=receiver.url)
    eventually(lambda: deployment.events(job_id, "webhook not delivered"))
    server.kill_group()
    receiver.calls, receiver.status = queue.Queue(), 204
    deployment.serve(workers=0)

    _, headers, body = receiver.calls.get(timeout=PATIENCE_S)
    assert is_genuine(headers, body, SECRET.encode())
    assert not is_genuine(headers, body + b" ", SECRET.encode())
    assert (json.loads(body)["id"], json.loads(body)["verdict"]) == (job_id, "pass")
    eventually(lambda: client.job(job_id)["webhook_state"] == "delivered")
    assert receiver.calls.empty()


def test_redirect_is_not_followed_and_tries_are_bounded(deployment, receiver):
    receiver.status = 307
    deployment.serve(workers=0)
    deployment.wait_for("/healthz")
    client = deployment.client()
    job_id = client.submit(MODEL, webhook_url=receiver.url)
    client.post(f"/v1/jobs/{job_id}/cancel")
    engine = open_engine(Settings(data_dir=deployment.folder / "portante-data"))
    tries = len(RETRY_DELAYS_S) + 1
    for number in range(1, tries + 1):
        eventually(lambda number=number: len(deployment.events(job_id, "webhook not delivered")) >= number)
        with engine.begin() as connection:  # as if the hours until the next try had passed
            connection.execute(update(jobs).where(jobs.c.webhook_tries == number).values(webhook_due_at=0))
    assert client.job(job_id)["webhook_state"] == "abandoned"
    assert [path for path, _, _ in receiver.calls.queue] == ["/hook"] * tries


def test_webhooks_are_off_until_hosts_are_listed(client):
    response = client.send_job(MODEL, webhook_url="https://hooks.example/done")
    assert "PORTANTE_WEBHOOK_HOSTS" in problem_of(response, 422)["detail"]


@pytest.fixture
def listed(monkeypatch):
    """Settings with two hosts, in a process that can neither look a name up nor connect."""
    for way_out in ("getaddrinfo", "socket"):
        monkeypatch.setattr(socket, way_out, None)
    return Settings(webhook_hosts="hooks.example, CI.example:8443", webhook_secret=SECRET)


@pytest.mark.parametrize(
    "url", ["https://hooks.example/a?b=c", "https://HOOKS.example:443/", "https://ci.example:8443"]
)
def test_listed_host_is_permitted(listed, url):
    assert permitted_url(url, listed).host in ("hooks.example", "ci.example")


@pytest.mark.parametrize(
    "url",
    [
        "https://other.example/",
        "https://hooks.example.other.example/",
        "https://hooks.example@other.example/",
        "https://user:password@hooks.example/",
        "https://other.example/hooks.example",
        "https://other.example#@hooks.example",
        "https://hooks.example:8443/",
        "https://ci.example/",
        "ftp://hooks.example/",
        "hooks.example",
        "https://hooks.example/\r\nX: 1",
        "https://[",
    ],
)
def test_any_other_url_is_refused(listed, url):
    with pytest.raises(InputError):
        permitted_url(url, listed)
