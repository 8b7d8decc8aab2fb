"""The pages on the service say what it does."""

import re
import shutil
import subprocess
import sys

import pytest

from api.cli import app
from tests.service.tools import KEYS, MODEL, code_blocks, docs_page
from tests.support.deployment import environment
from tests.support.loaded_beam import BRIEF
from worker.jobs import Job
from worker.settings import Settings


def test_every_setting_is_listed_with_its_default():
    rows = [line.split(" | ") for line in docs_page("deployment.md").splitlines() if line.startswith("| `PORTANTE_")]
    defaults = {name: row[1] for row in rows for name in re.findall(r"PORTANTE_(\w+)", row[0])}
    assert set(defaults) == {name.upper() for name in Settings.model_fields}
    for name, field in Settings.model_fields.items():
        if isinstance(field.default, int | float):
            assert float(defaults[name.upper()]) == field.default


def test_every_command_route_and_key_of_a_job_is_listed(client):
    for command in app.registered_commands:
        assert f"portante {command.name or command.callback.__name__}" in docs_page("command-line.md")
    page = docs_page("http-api.md")
    for path, operations in client.get("/openapi.json").json()["paths"].items():
        assert all(f"{method.upper()} {path}" in page for method in operations)
    assert all(f"`{key}`" in page for key in Job.model_json_schema(mode="serialization")["properties"])


@pytest.fixture
def run_example(service, tmp_path):
    (tmp_path / "model.ifc").write_bytes(MODEL)
    (tmp_path / "brief.yaml").write_bytes(BRIEF)

    def run(language, *interpreter):
        code = code_blocks("http-api.md", language)[0]
        variables = environment(url=service.url, api_key=KEYS["office"])
        done = subprocess.run([*interpreter, code], cwd=tmp_path, env=variables, capture_output=True)
        assert done.returncode == 0, done.stdout + done.stderr
        return done.stdout

    return run


def test_python_example(run_example):
    assert run_example("python", sys.executable, "-c").startswith(b"Beam pass 0.")


@pytest.mark.skipif(not shutil.which("curl"), reason="curl is not installed")
def test_curl_example(run_example, tmp_path):
    assert b'"verdict":"pass"' in run_example("sh", "sh", "-ec")
    assert (tmp_path / "report.pdf").read_bytes().startswith(b"%PDF")
