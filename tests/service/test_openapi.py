"""The service does what its OpenAPI document says."""

import subprocess
import sys
from pathlib import Path

from tests.service.tools import KEYS, MODEL
from tests.support.loaded_beam import BRIEF

# Random bytes are a file as far as the document can tell, and are rightly refused as a brief or a model.
CHECKS = ("--checks", "all", "--exclude-checks", "positive_data_acceptance")


def test_document_has_the_promised_routes_and_describes_each(client):
    paths = client.get("/openapi.json").json()["paths"]
    operations = {f"{method.upper()} {path}": about for path in paths for method, about in paths[path].items()}
    assert set(operations) >= {
        "POST /v1/jobs",
        "GET /v1/jobs",
        "GET /v1/jobs/{id}",
        "GET /v1/jobs/{id}/artifacts/{name}",
        "GET /v1/jobs/{id}/events",
        "POST /v1/jobs/{id}/cancel",
        "DELETE /v1/jobs/{id}",
        "GET /healthz",
        "GET /readyz",
        "GET /metrics",
    }
    for name, about in operations.items():
        assert about["description"], name
        errors = [answer for status, answer in about["responses"].items() if status >= "400"]
        assert all(list(error["content"]) == ["application/problem+json"] for error in errors), name


def schemathesis(service, folder, *options):
    """The service has webhooks off, so no generated URL is ever called."""
    command = [
        *(Path(sys.executable).with_name("schemathesis"), "run", f"{service.url}/openapi.json"),
        *("--header", f"Authorization: Bearer {KEYS['site']}", *CHECKS),
        *("--seed", "1", "--max-examples", "10", "--request-timeout", "120"),
        *("--suppress-health-check", "all", "--no-color", *options),
        *("--max-response-time", "120"),  # speed is the benchmark's matter
    ]
    done = subprocess.run(command, cwd=folder, capture_output=True, text=True, timeout=900)
    assert done.returncode == 0, done.stdout + done.stderr


def test_schemathesis_finds_no_server_error_and_no_departure(service, tmp_path):
    schemathesis(service, tmp_path)


def test_schemathesis_finds_none_on_a_job_that_has_succeeded(service, tmp_path):
    client = service.client(KEYS["site"])
    job_id = client.ended(client.submit(MODEL, BRIEF, formats="json,ifc,html"))["id"]
    (tmp_path / "schemathesis.toml").write_text(f'[parameters]\nid = "{job_id}"\nold = "{job_id}"\n')
    schemathesis(service, tmp_path, "--include-path-regex", r"\{id\}", "--exclude-method", "DELETE")
    assert (
        client.metric('portante_http_request_seconds_count{method="GET",route="/v1/jobs/{id}/diff",status="200"}') > 2
    )
