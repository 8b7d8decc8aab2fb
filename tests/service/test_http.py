"""The routes, on a running service."""

import json
from concurrent.futures import ThreadPoolExecutor

import pytest

from api.examples import bundled_examples
from services.brief.reader import read_brief
from tests.service.tools import BAD_MODELS, BEAM, BRIEF_WITH_TYPO, KEYS, MANY_BEAMS, MODEL, problem_of, zipped
from tests.support.loaded_beam import BRIEF, LoadedBeam

EXAMPLES = ("concrete-beam", "concrete-column", "concrete-joist", "timber-mezzanine", "timber-roof")


@pytest.fixture(scope="module")
def finished(client):
    return client.ended(client.submit(MODEL, BRIEF, formats="json,ifc,html,pdf,bcf,xlsx", lang="it"))


def test_submit_answers_202_with_the_job_and_where_it_is(client):
    response = client.send_job(zipped(MODEL), BRIEF, name="tetto è.ifczip")
    job = response.json()
    assert (response.status_code, response.headers["location"]) == (202, f"/v1/jobs/{job['id']}")
    assert (job["state"], job["progress"], job["artifacts"]) == ("queued", 0, [])
    assert job["verdict"] is job["error"] is None
    assert client.ended(job["id"])["verdict"] == "pass"
    result = client.artifact(job["id"], "result.json").json()
    assert BEAM.is_answered_by(result)
    assert result["source"]["file_name"] == "tetto è.ifczip"


@pytest.mark.parametrize(
    ("name", "media_type", "start"),
    [
        ("result.json", "application/json", b"{"),
        ("verified.ifc", "application/x-step", b"iso-10303-21;"),
        ("report.html", "text/html", b"<!doctype html>"),
        ("report.pdf", "application/pdf", b"%pdf"),
        ("issues.bcf", "application/octet-stream", b"pk"),
        ("results.xlsx", "application/vnd.openxmlformats", b"pk"),
    ],
)
def test_each_artifact_downloads_whole_under_its_type(client, finished, name, media_type, start):
    response = client.artifact(finished["id"], name)
    assert response.headers["content-type"].startswith(media_type)
    assert int(response.headers["content-length"]) == len(response.content)
    assert response.content.lower().startswith(start)


def test_report_is_in_the_asked_language_and_under_a_strict_policy(client, finished):
    response = client.artifact(finished["id"], "report.html")
    policy = dict(rule.strip().partition(" ")[::2] for rule in response.headers["content-security-policy"].split(";"))
    assert 'lang="it"' in response.text
    assert policy["default-src"] == "'none'"
    assert policy["script-src"].startswith("'sha256-")
    assert "allow-same-origin" not in policy["sandbox"]


def test_job_whose_structure_fails_has_succeeded(client):
    job = client.ended(client.submit(LoadedBeam(30).ifc(), BRIEF))
    assert (job["state"], job["verdict"], job["summary"]["fail"], job["progress"]) == ("succeeded", "fail", 1, 1)


def test_events_show_progress_by_stage_and_end_with_the_job(client):
    job_id = client.submit(MANY_BEAMS.ifc(), BRIEF, formats="json,pdf")
    lines = client.get(f"/v1/jobs/{job_id}/events").text.splitlines()
    events = [json.loads(line.removeprefix("data:")) for line in lines if line.startswith("data:")]
    assert events[-1] == client.job(job_id)
    assert events[-1]["state"] == "succeeded"
    assert any(event["stage"] and 0 < event["progress"] < 1 for event in events)
    assert [event["progress"] for event in events] == sorted(event["progress"] for event in events)


def test_same_idempotency_key_gives_one_job_even_in_a_race(client, service):
    once = {"Idempotency-Key": "revision-7"}
    with ThreadPoolExecutor(6) as pool:
        (job_id,) = set(pool.map(lambda _: client.submit(MODEL, BRIEF, headers=once), range(6)))
    assert "Idempotency-Key" in problem_of(client.send_job(LoadedBeam(6).ifc(), BRIEF, headers=once), 422)["detail"]
    assert service.client(KEYS["site"]).submit(MODEL, BRIEF, headers=once) != job_id


def test_list_is_paged_newest_first_and_steady_while_jobs_arrive(service):
    client = service.client(KEYS["lists"])
    ids = [client.submit(MODEL, BRIEF) for _ in range(4)]
    first = client.get("/v1/jobs", params={"limit": 2}).json()
    client.ended(client.submit(BAD_MODELS["cut"]))
    second = client.get("/v1/jobs", params={"limit": 2, "cursor": first["next_cursor"]}).json()
    assert [job["id"] for job in first["jobs"] + second["jobs"]] == ids[::-1]
    assert second["next_cursor"] is None
    assert len(client.get("/v1/jobs", params={"state": "failed"}).json()["jobs"]) == 1


def test_ended_job_cannot_be_cancelled_but_can_be_deleted(client, service):
    job_id = client.ended(client.submit(MODEL, BRIEF))["id"]
    problem_of(client.post(f"/v1/jobs/{job_id}/cancel"), 409)
    assert "result.json" in problem_of(client.get(f"/v1/jobs/{job_id}/artifacts/report.pdf"), 404)["detail"]
    assert client.delete(f"/v1/jobs/{job_id}").status_code == 204
    problem_of(client.get(f"/v1/jobs/{job_id}"), 404)
    assert not (service.folder / "portante-data/store/jobs" / job_id).exists()


def test_diff_of_two_jobs(client, finished):
    new = client.ended(client.submit(LoadedBeam(30, ("Beam", "New")).ifc(), BRIEF))
    diff = client.get(f"/v1/jobs/{new['id']}/diff", params={"old": finished["id"]}).json()
    assert (diff["old_status"], diff["new_status"]) == ("pass", "fail")
    assert [change["name"] for change in diff["members"]["newly_failing"]] == ["Beam"]
    assert [change["name"] for change in diff["members"]["added"]] == ["New"]
    without_result = client.ended(client.submit(MODEL, BRIEF, formats="ifc"))
    problem_of(client.get(f"/v1/jobs/{new['id']}/diff", params={"old": without_result["id"]}), 409)


@pytest.mark.parametrize("kind", ["cut", "not an IFC"])
def test_unusable_model_fails_its_job_with_one_sentence(client, kind):
    job = client.ended(client.submit(BAD_MODELS[kind], BRIEF))
    assert (job["state"], job["error_kind"], job["verdict"], job["artifacts"]) == ("failed", "input", None, [])
    assert kind in job["error"]
    assert "portante-scratch" not in job["error"]


def test_empty_model_is_refused_at_once(client):
    assert "empty" in problem_of(client.send_job(b""), 422)["detail"]


@pytest.mark.parametrize("padding", [b"", b"#" * 200_000], ids=["short", "long enough for a process of its own"])
def test_brief_with_a_typo_is_refused_with_its_line(client, padding):
    problem = problem_of(client.send_job(MODEL, BRIEF_WITH_TYPO + padding), 422)
    assert problem["line"] == 2
    assert "service_class" in problem["detail"]


def test_selector_that_matches_nothing_fails_the_job(client):
    job = client.ended(client.submit(MODEL, b"members: [{select: {name: Baem}, grade: C24}]"))
    assert (job["state"], job["error_kind"]) == ("failed", "input")
    assert "Beam" in job["error"]


@pytest.mark.parametrize("field", [{"formats": "json,docx"}, {"lang": "fr"}, {"mode": "verify"}])
def test_unknown_choice_is_refused(client, field):
    problem_of(client.send_job(MODEL, BRIEF, **field), 422)


def test_forces_of_another_analysis_reach_the_checks(client):
    job = client.ended(client.submit(MODEL, BRIEF, forces=b"member,My_kNm\nBeam,200\n"))
    assert job["verdict"] == "fail", job


@pytest.mark.parametrize(
    ("parts", "cause"), [(["force"], "'force' was not read"), (["forces", "forces"], "sent 2 times")]
)
def test_file_that_is_not_read_is_named_in_the_job(client, parts, cause):
    files = [("model", MODEL), *((part, b"member,My_kNm\nBeam,200\n") for part in parts)]
    job = client.post("/v1/jobs", files=files, data={"formats": "json"}).json()
    (notice,) = job["notices"]
    assert cause in notice
    assert client.ended(job["id"])["notices"] == [notice]


def test_starter_brief_is_valid_and_names_the_files_load_case(client):
    response = client.post("/v1/briefs", files={"model": ("beam.ifc", MODEL)})
    assert response.headers["content-type"] == "application/yaml"
    assert "Q" in response.text
    assert read_brief(response.content).code == "ntc2018"
    problem_of(client.post("/v1/briefs", files={"model": ("beam.ifc", BAD_MODELS["cut"])}), 422)


def test_validation_lists_each_error_at_its_line(client):
    def validate(brief):
        return client.post("/v1/briefs/validate", files={"brief": ("brief.yaml", brief)}).json()

    assert validate(BRIEF) == {"valid": True, "errors": []}
    assert [error["line"] for error in validate(BRIEF_WITH_TYPO + b"braced: maybe\n")["errors"]] == [2, 3]


@pytest.mark.parametrize("name", EXAMPLES)
def test_each_example_runs(client, name):
    assert name in [example["name"] for example in client.get("/v1/examples").json()]
    model, brief = (client.get(f"/v1/examples/{name}/{file}").content for file in ("model.ifc", "brief.yaml"))
    assert model == (bundled_examples()[name].folder / "model.ifc").read_bytes()
    job = client.ended(client.submit(model, brief, formats="json,ifc,html"))
    assert job["verdict"] in ("pass", "fail"), job
    assert job["summary"]["max_utilisation"] > 0.1


def test_real_truss_gets_a_verdict_on_each_member_and_does_not_pass_unbraced(client, corpus):
    model = (corpus / "analysis/axisvm-timber-truss.ifc").read_bytes()
    job = client.ended(client.submit(model, b"service_class: 1\nmembers: [{select: {}, grade: C24}]\n"))
    assert (job["state"], job["summary"]["members"]) == ("succeeded", 13)
    assert job["verdict"] != "pass"
    assert all(member["checks"] for member in client.artifact(job["id"], "result.json").json()["members"])


def test_design_turns_a_failing_beam_into_a_brief_that_passes(client):
    model = LoadedBeam(30).ifc()
    job = client.ended(client.submit(model, BRIEF, mode="design"))
    assert job["verdict"] == "pass", job
    designed = client.artifact(job["id"], "designed.yaml").content
    assert client.ended(client.submit(model, designed))["verdict"] == "pass"


def test_metrics_and_logs_tell_of_the_work(client, service, finished):
    assert client.metric('portante_jobs{state="succeeded"}') >= 1
    assert client.metric("portante_workers") == 1
    assert client.metric('portante_http_request_seconds_count{method="GET",route="/v1/jobs/{id}",status="200"}') >= 1
    assert len(service.events(finished["id"], "job accepted", "job started")) == 2
    assert not any(key in service.programs[0].log.read_text() for key in KEYS.values())
