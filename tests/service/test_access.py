"""Who may reach what: keys, hosts and the names of files."""

import socket
import time

import pytest

from api.keys import PASS_COOKIE, Keys
from api.server import serve
from services.model.errors import InputError
from tests.service.tools import KEYS, MODEL, answer_to_head_alone, problem_of
from tests.support.loaded_beam import BRIEF
from worker.settings import Settings


@pytest.fixture(scope="module")
def job_id(client):
    return client.ended(client.submit(MODEL, BRIEF))["id"]


@pytest.mark.parametrize(
    "header", ["", "Bearer", "Bearer wrong", f"Basic {KEYS['office']}", "Bearer office", "Bearer è"]
)
def test_without_a_valid_key_nothing_is_shown(service, job_id, header):
    response = service.client().get(f"/v1/jobs/{job_id}", headers={"Authorization": header.encode()})
    problem_of(response, 401)
    assert response.headers["www-authenticate"] == "Bearer"


def test_stranger_is_refused_before_the_upload_is_read(service):
    assert answer_to_head_alone(service, 100_000_000) == 401


def test_a_key_sees_only_its_own_jobs(service, client, job_id):
    other = service.client(KEYS["site"])
    own = other.ended(other.submit(MODEL, BRIEF))["id"]
    job = f"/v1/jobs/{job_id}"
    reads = [
        job,
        f"{job}/events",
        f"{job}/artifacts/result.json",
        f"{job}/diff?old={own}",
        f"/v1/jobs/{own}/diff?old={job_id}",
    ]
    for response in (*map(other.get, reads), other.post(f"{job}/cancel"), other.delete(job)):
        assert problem_of(response, 404) == other.get(f"/v1/jobs/{'0' * 32}").json()
    assert job_id not in other.get("/v1/jobs").text
    assert client.job(job_id)["state"] == "succeeded"


def test_browsers_pass_reads_and_cannot_write(service, job_id):
    browser = service.client()
    opened = browser.post("/session", headers={"Authorization": f"Bearer {KEYS['office']}"})
    assert "httponly" in opened.headers["set-cookie"].lower()
    assert KEYS["office"] not in browser.cookies[PASS_COOKIE]
    assert browser.artifact(job_id, "result.json").json()["status"] == "pass"
    problem_of(browser.delete(f"/v1/jobs/{job_id}"), 401)
    browser.delete("/session")
    problem_of(browser.get(f"/v1/jobs/{job_id}"), 401)


def test_pass_ends_with_its_time_and_with_its_key():
    keys = Keys("office:first, office:second")
    key = keys.of_header("Bearer first")
    token = key.issue_pass()
    assert keys.of_pass(token).owner == keys.of_header("bearer second").owner == "office"
    assert keys.of_pass(key.pass_until(str(int(time.time()) - 1))) is None
    assert keys.of_pass(f"9{token}") is None
    assert Keys("office:second").of_pass(token) is None


@pytest.mark.parametrize("setting", ["lonely-key", "office:", ":key", ",", "office:same,site:same"])
def test_malformed_keys_never_mean_no_keys(setting):
    with pytest.raises(InputError, match="PORTANTE_API_KEYS"):
        Keys(setting)


@pytest.mark.parametrize("host", ["0.0.0.0", "::", "", "office-server"])
def test_without_keys_it_will_not_listen_beyond_loopback(host, monkeypatch):
    monkeypatch.setattr(socket, "create_server", None)  # so that a broken guard opens no port either
    with pytest.raises(InputError, match="PORTANTE_API_KEYS"):
        serve(Settings(api_keys=""), host=host, port=0, workers=0)


@pytest.mark.parametrize(
    "headers",
    [
        {"Host": "rebound.example"},
        {"Host": "localhost.example"},
        {"Host": "127.0.0.1.example:80"},
        {"Origin": "https://site.example"},
        {"Origin": "http://127.0.0.1:1"},
        {"Origin": "null"},
    ],
)
def test_without_keys_foreign_hosts_and_origins_are_refused(keyless, headers):
    problem_of(keyless.client().get("/v1/jobs", headers=headers), 403)


@pytest.mark.parametrize("host", ["localhost:8000", "127.0.0.1", "[::1]:8000"])
def test_without_keys_its_own_pages_are_served(keyless, host):
    assert keyless.client().get("/v1/jobs", headers={"Host": host, "Origin": f"http://{host}"}).status_code == 200


@pytest.mark.parametrize(
    ("name", "label"),
    [
        ("../../escape.ifc", "escape.ifc"),
        ("C:\\work\\escape.ifc", "escape.ifc"),
        ("<script>\x1b=1+1", "<script>\ufffd=1+1"),
    ],
)
def test_file_name_is_a_label_and_reaches_no_path_or_header(service, client, name, label):
    job = client.ended(client.submit(MODEL, BRIEF, name=name))
    assert job["model_name"] == label
    headers = client.artifact(job["id"], "result.json").headers
    assert headers["content-disposition"] == 'attachment; filename="result.json"'
    stored = service.folder / "portante-data/store/jobs" / job["id"]
    assert {path.name for path in stored.rglob("*") if path.is_file()} == {"model", "brief", "result.json"}


def test_only_artifacts_can_be_downloaded(client, job_id):
    for name in ("..%2Fuploads%2Fmodel", "%2E%2E", "model"):
        problem_of(client.get(f"/v1/jobs/{job_id}/artifacts/{name}"), 404)
