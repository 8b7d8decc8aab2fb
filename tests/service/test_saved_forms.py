"""Model, brief and force table as people save them, through the command line and over HTTP."""

import json

import pytest

from tests.inputs.workbooks import workbook
from tests.service.tools import zipped
from tests.support.deployment import run_command
from tests.support.loaded_beam import LoadedBeam

NAME = "Trave è"
MODEL = LoadedBeam(names=("NAME",)).ifc().decode().replace("'NAME'", f"'{NAME}'")  # the accent is not escaped
YAML = f"""\
self_weight: false
load_cases:
  Q: {{action: imposed, category: A}}
members:
  - {{select: {{name: {NAME}}}, lateral_restraint: continuous}}
"""
JSON = f"""\
{{"self_weight": false,
 "load_cases": {{"Q": {{"action": "imposed", "category": "A"}}}},
 "members": [{{"select": {{"name": "{NAME}"}}, "lateral_restraint": "continuous"}}]}}
"""
CSV = f"member,position_m,duration,My_kNm\n{NAME},1.75,medium,14.5\n"  # the own load would give 15 kNm
SEMICOLONS = CSV.replace(",", ";").replace(".", ",")


def windows(text, encoding):
    return text.replace("\n", "\r\n").encode(encoding)


CLEAN = {"model.ifc": MODEL.encode(), "brief.yaml": YAML.encode(), "forces.csv": CSV.encode()}
FORMS = {
    "windows-1252": {
        "model.ifc": windows(MODEL, "cp1252"),
        "brief.yaml": windows(YAML, "cp1252"),
        "forces.csv": windows(SEMICOLONS, "cp1252"),
    },
    "utf-16": {
        "MODEL.IFC": windows(MODEL, "utf-16"),
        "brief.json": windows(JSON, "utf-16"),
        "forces.txt": windows(SEMICOLONS, "utf-16"),
    },
    "byte-order marks and archives": {
        "model.ifczip": zipped(windows(MODEL, "utf-8-sig")),
        "brief.json": windows(JSON, "utf-8-sig"),
        "forces.xlsx": workbook(
            [["Forces"], [], ["Member", "x (m)", "Duration", "My [kNm]"], [NAME, 1.75, "medium", 14.5]]
        ),
    },
}


def members_over_http(client, files):
    parts = dict(zip(("model", "brief", "forces"), files.items(), strict=True))
    job = client.ended(client.post("/v1/jobs", files=parts, data={"formats": "json"}).raise_for_status().json()["id"])
    assert job["verdict"] == "pass", job
    return client.artifact(job["id"], "result.json").json()["members"]


def members_by_command(folder, files):
    for name, content in files.items():
        (folder / name).write_bytes(content)
    model, brief, forces = files
    done = run_command(
        "check", model, "--brief", brief, "--forces", forces, "--formats", "json", "--out", "out", cwd=folder
    )
    assert done.returncode == 0, done.stderr
    return json.loads((folder / "out" / "result.json").read_bytes())["members"]


@pytest.fixture(scope="module")
def clean(client):
    return members_over_http(client, CLEAN)


def test_the_moment_of_the_table_governs(clean):
    (member,) = clean
    bending = next(check for check in member["checks"] if check["id"] == "timber.bending")
    assert (member["name"], bending["demand"]) == (NAME, pytest.approx(14.5e6 / (160 * 320**2 / 6)))


@pytest.mark.parametrize("form", FORMS)
def test_each_form_gives_the_result_of_the_clean_files(client, clean, form):
    assert members_over_http(client, FORMS[form]) == clean


def test_the_command_line_reads_them_alike(clean, tmp_path):
    assert members_by_command(tmp_path, FORMS["byte-order marks and archives"]) == clean
