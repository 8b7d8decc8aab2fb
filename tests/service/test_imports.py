"""A command imports only what it needs, and a worker's job imports nothing at all."""

import subprocess
import sys

from tests.service.tools import MODEL
from tests.support.loaded_beam import BRIEF

JOB = """
from pathlib import Path
from worker.request import FORMATS, Request
from worker.tasks import run_pipeline

def job(**asked):
    request = Request(model=Path("model.ifc"), brief=Path("brief.yaml"), out=Path("out"), **asked)
    run_pipeline(request, lambda stage, share: None)
"""


def modules_imported_by(code, folder, *, after=""):
    (folder / "model.ifc").write_bytes(MODEL)
    (folder / "brief.yaml").write_bytes(BRIEF)
    program = "\n".join(["import sys", after, "before = set(sys.modules)", code, "print(*sys.modules.keys() - before)"])
    done = subprocess.run([sys.executable, "-c", program], cwd=folder, capture_output=True, text=True)
    assert done.returncode == 0, done.stderr
    return set(done.stdout.split())


def test_help_and_the_sandbox_import_nothing_heavy(tmp_path):
    modules = modules_imported_by("import api.cli, worker.isolation, worker.tasks", tmp_path)
    assert not modules & {"numpy", "pydantic", "fastapi", "sqlalchemy", "rich", "httpx", "ifcopenshell"}


def test_without_settings_the_command_leaves_pydantic_to_the_jobs_process(tmp_path):
    assert "pydantic" not in modules_imported_by("import api.cli.local", tmp_path)


def test_reading_a_brief_imports_no_numerical_library(tmp_path):
    assert not modules_imported_by("import services.brief.reader", tmp_path) & {"numpy", "scipy", "shapely"}


def test_check_without_reports_imports_neither_their_writers_nor_the_design(tmp_path):
    modules = modules_imported_by(f"{JOB}\njob(formats=('json', 'ifc'))", tmp_path)
    assert "services.verification.verify" in modules
    assert not modules & {"services.design", "jinja2", "xlsxwriter", "weasyprint", "ifc_adapters.bcf"}


def test_preloading_leaves_a_job_nothing_of_portante_or_scipy_to_import(tmp_path):
    everything = "job(mode='design', formats=tuple(FORMATS))"
    modules = modules_imported_by(everything, tmp_path, after=f"import worker.preloaded\n{JOB}")
    packages = {module.partition(".")[0] for module in modules}
    assert not packages & {"worker", "ifc_adapters", "services", "scipy", "jinja2", "xlsxwriter", "weasyprint"}
