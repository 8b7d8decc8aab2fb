"""The wheel, in a clean environment outside the checkout; and the demo."""

import json
import subprocess
import sys
from functools import partial
from pathlib import Path

import pytest
from uv import find_uv_bin

from api.examples import bundled_examples
from tests.support.deployment import Deployment, environment, run_command

ROOT = Path(__file__).parents[2]


@pytest.fixture(scope="module")
def installed(tmp_path_factory):
    folder = tmp_path_factory.mktemp("install")

    def uv(*arguments):
        done = subprocess.run([find_uv_bin(), *arguments], cwd=folder, capture_output=True, text=True)
        assert done.returncode == 0, done.stderr

    uv("build", "--wheel", "--python", sys.executable, "--out-dir", "dist", ROOT)
    uv("venv", "--python", sys.executable, "venv")
    pins = [f"--constraint={path}" for path in ROOT.glob("constraints.txt")]
    uv("pip", "install", "--python", "venv/bin/python", *pins, *folder.glob("dist/*.whl"))
    return folder / "venv/bin/portante"


@pytest.fixture
def portante(installed, tmp_path, monkeypatch):
    monkeypatch.delenv("PYTHONPATH", raising=False)
    return partial(run_command, cwd=tmp_path, program=installed)


def test_installed_command_checks_a_bundled_example_in_italian(portante, tmp_path):
    assert [line.split()[0] for line in portante("example").stdout.splitlines()] == list(bundled_examples())
    suggestion = portante("example", "timber-mezzanine").stdout.partition("Run: portante ")[2].split()
    done = portante(*suggestion, "--lang", "it", "--formats", "json,ifc,html,pdf,bcf,xlsx")
    assert done.returncode in (0, 1), done.stderr
    assert len(list((tmp_path / "out").iterdir())) == 6
    assert "relazione di calcolo" in (tmp_path / "out/report.html").read_text().lower()
    assert portante("example", "timber-mezzanine").returncode == 2


def test_installed_service_migrates_serves_its_pages_and_runs_a_job(installed, portante, tmp_path):
    with Deployment(tmp_path, program=installed) as deployment:
        deployment.serve(workers=1)
        deployment.wait_for()
        client = deployment.client()
        for path in ("/", "/static/main.js", "/docs", "/swagger-ui/swagger-ui-bundle.js"):
            assert client.get(path).status_code == 200
        model, brief = (
            client.get(f"/v1/examples/concrete-beam/{file}").content for file in ("model.ifc", "brief.yaml")
        )
        job = client.ended(client.submit(model, brief, formats="html", lang="it"))
        assert (job["state"], job["artifacts"]) == ("succeeded", ["report.html"])


def test_demo_prints_the_verdicts_and_leaves_its_artifacts(tmp_path):
    command = [sys.executable, ROOT / "examples/demo.py"]
    done = subprocess.run(command, cwd=tmp_path, env=environment(), capture_output=True, text=True, timeout=600)
    assert done.returncode == 0, done.stdout + done.stderr
    out = tmp_path / "out/demo"
    assert {path.name for path in out.iterdir()} == {"result.json", "verified.ifc", "report.html", "report.pdf"}
    assert json.loads((out / "result.json").read_text())["status"].upper() in done.stdout
