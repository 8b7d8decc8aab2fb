"""The two examples as a user runs them."""

import json
import runpy

import pytest

from tests.support.worked import EXAMPLES
from worker.pipeline import run
from worker.request import Request


def data_section(text):
    return text[text.index("DATA;") :]


@pytest.mark.parametrize("name", ["timber-mezzanine", "timber-roof"])
def test_the_model_is_what_its_script_writes(name):
    built = runpy.run_path(str(EXAMPLES / name / "build.py"))["build"]().text()
    assert data_section(built) == data_section((EXAMPLES / name / "model.ifc").read_text(encoding="ascii"))


def test_a_failing_joint_reaches_the_result_and_its_members_in_the_ifc(tmp_path):
    folder = EXAMPLES / "timber-roof"
    model, brief = folder / "model.ifc", folder / "reference.yaml"
    run(Request(model=model, model_name=model.name, brief=brief, out=tmp_path, formats=("json", "ifc")))
    document = json.loads((tmp_path / "result.json").read_text(encoding="utf-8"))
    anchors = [row for row in document["connections"] if row["name"].startswith("Strap anchor")]
    assert [(row["status"], round(row["utilisation"], 2)) for row in anchors] == [("fail", 1.16)] * 8
    assert document["status"] == "fail"
    assert "'connection.nails',$,IFCREAL(1.16" in (tmp_path / "verified.ifc").read_text(encoding="utf-8")
