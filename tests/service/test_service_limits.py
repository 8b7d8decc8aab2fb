"""How the service answers what is past its limits. tests/inputs/test_limits.py has those on the files' content."""

import pytest

from tests.service.tools import MANY_BEAMS, MODEL, answer_to_head_alone, problem_of, zipped
from tests.support.loaded_beam import BRIEF


def test_upload_over_the_limit_is_refused_before_it_is_read(keyless):
    assert answer_to_head_alone(keyless, 600_000_000) == 413


@pytest.mark.parametrize(
    ("model", "brief"),
    [(b"x" * 100_001, None), (b"x" * 300_000, None), (MODEL, b"#" * 10_001)],
    ids=["model", "body", "brief"],
)
def test_oversize_file_is_refused_with_the_limit(keyless, model, brief):
    assert "0.1 MB" in problem_of(keyless.client().send_job(model, brief), 413)["detail"]


def test_upload_of_unknown_length_is_cut_off_at_the_limit(keyless):
    head = b'--x\r\nContent-Disposition: form-data; name="model"; filename="a.ifc"\r\n\r\n'
    headers = {"Content-Type": "multipart/form-data; boundary=x"}
    problem_of(keyless.client().post("/v1/jobs", content=iter([head, b"x" * 200_000]), headers=headers), 413)


@pytest.mark.parametrize(
    ("brief", "cause"),
    [
        (b"members: " + b"[" * 2_000, "nest"),
        (b"materials: {a: &a C24, " + b", ".join(b"m%d: *a" % number for number in range(300)) + b"}", "alias"),
    ],
    ids=["nesting", "aliases"],
)
def test_brief_past_a_limit_is_refused(keyless, brief, cause):
    assert cause in problem_of(keyless.client().send_job(MODEL, brief), 422)["detail"]


def test_queue_of_a_key_is_bounded_and_cancelling_makes_room(keyless):
    client = keyless.client()
    first = client.submit(MODEL, headers={"Idempotency-Key": "first"})
    client.submit(MODEL)
    refused = client.send_job(MODEL)
    assert "2 jobs queued" in problem_of(refused, 429)["detail"]
    assert refused.headers["retry-after"]
    assert client.submit(MODEL, headers={"Idempotency-Key": "first"}) == first
    for _ in range(2):
        assert client.post(f"/v1/jobs/{first}/cancel").json()["state"] == "cancelled"
    client.submit(MODEL)


def test_limits_that_show_only_inside_a_job_fail_it_with_their_reason(deployment):
    deployment.serve(workers=1, max_members=100, max_unzipped_mb=2)
    deployment.wait_for()
    client = deployment.client()
    bomb = client.submit(zipped(b" " * 3_000_000 + MODEL))
    crowded = client.submit(MANY_BEAMS.ifc(), BRIEF)
    for job_id, figure in ((bomb, "2 MB"), (crowded, "100")):
        job = client.ended(job_id)
        assert (job["state"], job["error_kind"]) == ("failed", "input")
        assert figure in job["error"]


def test_job_that_takes_too_much_memory_fails(deployment):
    deployment.serve(workers=1, max_job_memory_mb=20)
    deployment.wait_for()
    client = deployment.client()
    job = client.ended(client.submit(MANY_BEAMS.ifc(), BRIEF))
    assert (job["state"], job["error_kind"], job["attempt"]) == ("failed", "limit", 1)
    assert "20 MB of memory" in job["error"]
