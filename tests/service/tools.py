"""What the tests of the service share."""

import http.client
import json
import re
import zipfile
from contextlib import suppress
from io import BytesIO
from pathlib import Path

import psutil

from tests.support.deployment import job_processes
from tests.support.loaded_beam import BRIEF, LoadedBeam
from tests.support.servers import LOOPBACK
from tests.support.waiting import eventually

KEYS = {
    "office": "3f9c1b7e52d84a60",
    "site": "a81d40c6e97b2f35",
    "page": "7be2905d1c3f48a6",
    "lists": "c05e7a2491bd63f8",
}
QUICK = {"lease_s": 5, "stop_grace_s": 1}  # so that faults are noticed in seconds
BEAM = LoadedBeam()
MODEL = BEAM.ifc()
MANY_BEAMS = LoadedBeam(names=tuple(f"Beam {number}" for number in range(150)))  # slow enough to be caught mid-job
HOSTILE_NAMES = ("<script>alert(1)</script>", "=1+1", "[bold red]x[/] :smile:", "\x1b[2J\x1b]0;title\x07\r\nX-Evil: 1")

BAD_MODELS = {
    "empty": b"",
    "cut": MODEL[: len(MODEL) // 2],
    "not an IFC": b"%PDF-1.7\n\x00\x01\xff drawing",
}
BRIEF_WITH_TYPO = b"code: ntc2018\nservice_clas: 1\n"


def docs_page(name):
    return (Path(__file__).parents[2] / "docs" / name).read_text(encoding="utf-8")


def code_blocks(page, language):
    return re.findall(f"```{language}\n(.*?)```", docs_page(page), re.DOTALL)


def zipped(model):
    archive = BytesIO()
    with zipfile.ZipFile(archive, "w", zipfile.ZIP_DEFLATED) as file:
        file.writestr("model.ifc", model)
    return archive.getvalue()


def problem_of(response, status):
    """The response's body, which must be a problem document of this status."""
    assert response.status_code == status, response.text
    assert response.headers["content-type"] == "application/problem+json"
    problem = response.json()
    assert problem["status"] == status
    assert "Traceback" not in problem["detail"]
    return problem


def answer_to_head_alone(deployment, length):
    """Announces an upload and sends none of it."""
    connection = http.client.HTTPConnection(LOOPBACK, deployment.port, timeout=60)
    headers = {"Content-Length": str(length), "Content-Type": "multipart/form-data; boundary=x"}
    try:
        connection.request("POST", "/v1/jobs", headers=headers)
        return connection.getresponse().status
    finally:
        connection.close()


def freeze_first(find):
    """Stops the first process that `find` returns, as a hang in native code would."""

    def frozen():
        for process in find():
            with suppress(psutil.NoSuchProcess):
                process.suspend()
                return process
        return None

    return eventually(frozen, every=0.005)


def frozen_job(deployment, client, **fields):
    """Submits a slow job and holds it still in mid-run. Returns its id, the program that runs it, and its process."""
    job_id = client.submit(MANY_BEAMS.ifc(), BRIEF, formats="json,ifc,html", **fields)
    running = [program for program in deployment.programs if program.is_running()]
    process = freeze_first(lambda: [found for program in running for found in job_processes(program.process)])
    assert client.job(job_id)["state"] == "running"
    return job_id, next(program for program in running if process in job_processes(program.process)), process


def assert_succeeds_once(deployment, client, job_id, beam=MANY_BEAMS, **waiting):
    """The job ends with its own result in whole artifacts, and only one attempt ever counted as its end."""
    job = client.ended(job_id, **waiting)
    assert (job["state"], job["error"]) == ("succeeded", None)
    files = {name: client.artifact(job_id, name).content for name in job["artifacts"]}
    assert len(files) == len(job["formats"])
    assert beam.is_answered_by(json.loads(files["result.json"]))
    for name, ending in (("verified.ifc", b"END-ISO-10303-21;"), ("report.html", b"</html>")):
        assert files.get(name, ending).rstrip().endswith(ending)
    ends = eventually(lambda: deployment.events(job_id, "job succeeded", "job failed"))
    assert [event["attempt"] for event in ends] == [job["attempt"]]
    return job
