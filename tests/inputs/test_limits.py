"""Input just past each default limit is refused while it is read, by a job that has little memory."""

import io
import re
import resource
import zipfile
from contextlib import contextmanager
from typing import NamedTuple

import psutil
import pytest

from services.model.errors import InputError
from services.model.limits import Limits
from tests.inputs.workbooks import workbook
from tests.support.loaded_beam import LoadedBeam
from worker.pipeline import run
from worker.request import Request

SPARE_BYTES = 400_000_000  # less than a file at its limit on size
LIMITS = Limits()
MODEL = LoadedBeam().ifc()


class Hole(NamedTuple):
    """A file of this size that takes no room on the disk."""

    size: int


def archive_that_declares(size, name):
    with zipfile.ZipFile(buffer := io.BytesIO(), "w") as archive:
        archive.writestr(name, MODEL)
        archive.getinfo(name).file_size = size
    return buffer.getvalue()


def model_with(count, entity, attributes):
    """The beam's model with `count` more instances, each with a GlobalId of its own and then these attributes."""
    records = (f"#{1_000 + n}={entity}('{n:022}',$,'{n}',{attributes});\n" for n in range(count))
    head, end, tail = MODEL.rpartition(b"ENDSEC;")
    return head + "".join(records).encode() + end + tail


def model_with_combinations(count):
    """Each holds the beam's load case."""
    case = re.search(rb"#\d+(?==IFCSTRUCTURALLOADCASE)", MODEL)[0].decode()
    combinations = model_with(count, "IFCSTRUCTURALLOADGROUP", "$,$,.LOAD_COMBINATION.,.NOTDEFINED.,.NOTDEFINED.,1.,$")
    members = (
        f"#{100_000 + n}=IFCRELASSIGNSTOGROUP('1{n:021}',$,$,$,({case}),$,#{1_000 + n});\n" for n in range(count)
    )
    head, end, tail = combinations.rpartition(b"ENDSEC;")
    return head + "".join(members).encode() + end + tail


def nested_aliases(levels, *, each):
    rows = (f"a{n + 1}: &a{n + 1} [{', '.join([f'*a{n}'] * each)}]\n" for n in range(levels))
    return ("a0: &a0 [x]\n" + "".join(rows)).encode()


LOAD_CASE = "$,$,.LOAD_CASE.,.VARIABLE_Q.,.LIVE_LOAD_Q.,1.,$,$"
# The file's part in the job, its content, and the words of its refusal.
PAST_A_LIMIT = {
    "model's size": ("model", lambda: Hole(LIMITS.model_bytes + 1), "500 MB"),
    "unzipped size": ("model", lambda: archive_that_declares(LIMITS.unzipped_bytes + 1, "a.ifc"), "1000 MB"),
    "curve members": (
        "model",
        lambda: model_with(LIMITS.members, "IFCSTRUCTURALCURVEMEMBER", "$,$,$,$,.RIGID_JOINED_MEMBER.,$"),
        "100,000 members",
    ),
    "beams": ("model", lambda: model_with(LIMITS.members + 1, "IFCBEAM", "$,$,$,$,$,$"), "100,000 members"),
    "load cases": ("model", lambda: model_with(LIMITS.load_cases, "IFCSTRUCTURALLOADCASE", LOAD_CASE), "load cases"),
    "combinations": ("model", lambda: model_with_combinations(LIMITS.combinations + 1), "combinations"),
    "brief's size": ("brief", lambda: Hole(LIMITS.brief_bytes + 1), "10,000,000 bytes"),
    "brackets": ("brief", lambda: b"[" * 1_000_000, "deeper than 20"),
    "dashes": ("brief", lambda: b"- " * 100_000, "deeper than 20"),
    "depth by aliases": ("brief", lambda: nested_aliases(30, each=1), "deeper than 20"),
    "values": ("brief", lambda: b"[" + b"0," * 500_001, "more than 500,000 values"),
    "aliases": ("brief", lambda: b"members: [&a {}" + b", *a" * 201 + b"]", "more than 200 aliases"),
    "aliased values": ("brief", lambda: nested_aliases(12, each=9), "stand for more than 200,000"),
    "table's size": ("forces", lambda: Hole(LIMITS.model_bytes + 1), "500,000,000 bytes"),
    "rows": ("forces", lambda: b"member,N_kN\n" + b"B,1\n" * (LIMITS.force_rows + 100), "more than 1,000,000 rows"),
    "unpacked workbook": ("forces", lambda: archive_that_declares(20_000_001, "xl/a.xml"), "20,000,000 bytes"),
    "columns": ("forces", lambda: workbook([["member", "N_kN"], ["B", 4, *[None] * 62, 90]]), "more than 64 columns"),
}


@contextmanager
def little_memory():
    soft, hard = resource.getrlimit(resource.RLIMIT_AS)
    resource.setrlimit(resource.RLIMIT_AS, (psutil.Process().memory_info().vms + SPARE_BYTES, hard))
    try:
        yield
    finally:
        resource.setrlimit(resource.RLIMIT_AS, (soft, hard))


@pytest.mark.parametrize("limit", PAST_A_LIMIT)
def test_input_past_a_limit_is_refused_before_any_analysis(limit, tmp_path):
    role, make, words = PAST_A_LIMIT[limit]
    files = {"model": MODEL, role: make()}
    for name, content in files.items():
        with (tmp_path / name).open("wb") as file:
            file.truncate(content.size) if isinstance(content, Hole) else file.write(content)
    request = Request(out=tmp_path / "out", **{name: tmp_path / name for name in files})
    stages = []
    with pytest.raises(InputError, match=words), little_memory():
        run(request, lambda stage, share: stages.append(stage))
    assert stages == ["read"]
