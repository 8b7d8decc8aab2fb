"""Installs outside the checkout, from the wheel and from git; and the demo."""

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


def run_uv(*arguments, cwd):
    done = subprocess.run([find_uv_bin(), *arguments], cwd=cwd, capture_output=True, text=True)
    assert done.returncode == 0, done.stderr


@pytest.fixture(scope="module")
def installed(tmp_path_factory):
    """The command of a clean environment that holds the wheel and its dependencies alone."""
    folder = tmp_path_factory.mktemp("install")
    uv = partial(run_uv, cwd=folder)
    uv("build", "--wheel", "--python", sys.executable, "--out-dir", "dist", ROOT)
    uv("venv", "--python", sys.executable, "venv")
    (wheel,) = folder.glob("dist/*.whl")
    uv("pip", "install", "--python", "venv/bin/python", "--constraint", ROOT / "constraints.txt", wheel)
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


@pytest.mark.skipif(not (ROOT / ".git").exists(), reason="this is not a git clone")
def test_install_from_git_holds_all_that_a_report_needs(tmp_path, monkeypatch):
    """A file that was never committed would be missing. The dependencies are those of this run."""
    site = tmp_path / "site"
    from_git = f"git+{ROOT.as_uri()}"
    run_uv("pip", "install", "--python", sys.executable, "--no-deps", "--target", site, from_git, cwd=tmp_path)
    monkeypatch.setenv("PYTHONPATH", str(site))
    example = site / "api/bundled/concrete-joist"
    check = ("check", example / "model.ifc", "--brief", example / "brief.yaml", "--formats", "html", "--lang", "it")
    done = run_command(*check, cwd=tmp_path, program=site / "bin/portante")
    assert done.returncode in (0, 1), done.stderr
    assert "relazione di calcolo" in (tmp_path / "out/report.html").read_text().lower()
    assert list(site.glob("worker/__pycache__/pipeline.*")), "the job did not run from the install"


def test_demo_prints_the_verdicts_and_leaves_its_artifacts(tmp_path):
    command = [sys.executable, ROOT / "examples/demo.py"]
    done = subprocess.run(command, cwd=tmp_path, env=environment(), capture_output=True, text=True, timeout=600)
    assert done.returncode == 0, done.stdout + done.stderr
    out = tmp_path / "out/demo"
    assert {path.name for path in out.iterdir()} == {"result.json", "verified.ifc", "report.html", "report.pdf"}
    assert json.loads((out / "result.json").read_text())["status"].upper() in done.stdout
