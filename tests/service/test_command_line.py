"""The installed `portante` command."""

import json
import os
import pty
import signal
import subprocess
from contextlib import suppress
from functools import partial
from xml.etree import ElementTree

import psutil
import pytest

from tests.service.tools import (
    BAD_MODELS,
    BEAM,
    BRIEF_WITH_TYPO,
    HOSTILE_NAMES,
    KEYS,
    MANY_BEAMS,
    MODEL,
    freeze_first,
)
from tests.support.deployment import PORTANTE, environment, is_gone, job_processes, run_command
from tests.support.loaded_beam import BRIEF, LoadedBeam
from tests.support.waiting import PATIENCE_S, eventually

WITH_BRIEF = ("model.ifc", "--brief", "brief.yaml", "--formats", "json")


@pytest.fixture
def folder(tmp_path):
    (tmp_path / "model.ifc").write_bytes(MODEL)
    (tmp_path / "brief.yaml").write_bytes(BRIEF)
    return tmp_path


@pytest.fixture
def portante(folder):
    return partial(run_command, cwd=folder)


@pytest.fixture(params=["check", "submit"])
def verify(request, portante):
    """`check`, and `submit`, which must behave alike."""
    if request.param == "check":
        return partial(portante, "check")
    return partial(portante, "submit", url=request.getfixturevalue("service").url, api_key=KEYS["office"])


def sentence_of(done, status):
    assert (done.returncode, done.stdout) == (status, ""), done.stderr
    (sentence,) = done.stderr.splitlines()
    return sentence


def started(folder, *arguments, **streams):
    streams = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE, **streams}
    return psutil.Popen([PORTANTE, *arguments], cwd=folder, env=environment() | {"TERM": "xterm"}, text=True, **streams)


def test_version_schema_and_ids(portante):
    assert portante("--version").stdout.startswith("portante 0.")
    assert "service_class" in json.loads(portante("schema").stdout)["properties"]
    assert ElementTree.fromstring(portante("ids").stdout).tag.endswith("}ids")


@pytest.mark.parametrize(
    ("load", "brief", "status", "verdict"),
    [(5, BRIEF, 0, "pass"), (30, BRIEF, 1, "fail"), (5, b"load_cases: {Q: {action: ignore}}", 3, "incomplete")],
    ids=["pass", "fail", "incomplete"],
)
def test_exit_status_is_the_verdict(verify, folder, load, brief, status, verdict):
    (folder / "model.ifc").write_bytes(LoadedBeam(load).ifc())
    (folder / "brief.yaml").write_bytes(brief)
    done = verify(*WITH_BRIEF, "--out", "deep/results")
    assert (done.returncode, done.stderr) == (status, "")
    assert done.stdout.splitlines()[-1].startswith(verdict.upper())
    assert any(line.startswith("Beam") and "160 × 320" in line and verdict in line for line in done.stdout.splitlines())
    assert [path.name for path in (folder / "deep/results").iterdir()] == ["result.json"]
    assert json.loads((folder / "deep/results/result.json").read_text())["status"] == verdict


@pytest.mark.parametrize("kind", BAD_MODELS)
def test_unusable_model_gives_one_sentence_and_no_output(verify, folder, kind):
    (folder / "model.ifc").write_bytes(BAD_MODELS[kind])
    assert kind in sentence_of(verify(*WITH_BRIEF), 2)
    assert not (folder / "out").exists()


def test_brief_with_a_typo_gives_its_line_and_the_right_key(verify, folder):
    (folder / "brief.yaml").write_bytes(BRIEF_WITH_TYPO)
    sentence = sentence_of(verify(*WITH_BRIEF), 2)
    assert sentence.startswith("Line 2")
    assert "service_class" in sentence


def test_table_of_forces_is_passed_on(verify, folder):
    (folder / "forces.csv").write_text("member,My_kNm\nBeam,200\n")
    assert verify(*WITH_BRIEF, "--forces", "forces.csv", "--all-steps").returncode == 1


@pytest.mark.parametrize(
    ("arguments", "settings", "cause"),
    [
        (["check", "absent.ifc"], {}, "no file absent.ifc"),
        (["check", "."], {}, "is a folder"),
        (["check", "model.ifc", "--formats", "docx"], {}, "no format 'docx'"),
        (["check", "model.ifc", "--out", "brief.yaml/out"], {}, "Nothing can be written"),
        (["check", "model.ifc"], {"max_members": "many"}, "PORTANTE_MAX_MEMBERS"),
        (["check", "model.ifc"], {"hazard_grid": "absent.csv"}, "PORTANTE_HAZARD_GRID"),
        (["check", "model.ifc"], {"max_upload_mb": 0.001}, "larger"),
        (["init", "model.ifc"], {}, "brief.yaml exists already"),
        (["example", "castle"], {}, "timber-mezzanine"),
        (["diff", "model.ifc", "model.ifc"], {}, "not a result"),
        (["submit", "model.ifc", "--url", "localhost"], {}, "not a service's address"),
        (["worker"], {"store_url": "s3://bucket"}, "PORTANTE_S3_ACCESS_KEY_ID"),
        (["worker"], {"database_url": "oracle://db"}, "PORTANTE_DATABASE_URL"),
        (["worker"], {"webhook_hosts": "hooks.example"}, "PORTANTE_WEBHOOK_SECRET"),
    ],
)
def test_wrong_usage_gives_one_sentence(portante, arguments, settings, cause):
    assert cause in sentence_of(portante(*arguments, **settings), 2)


def test_of_two_briefs_the_last_counts_and_a_warning_says_so(portante):
    done = portante("check", "--brief", "absent.yaml", *WITH_BRIEF)
    assert done.returncode == 0
    assert "--brief is given 2 times" in done.stderr


def test_submit_without_the_key_says_where_it_goes(portante, service):
    assert "PORTANTE_API_KEY" in sentence_of(portante("submit", "model.ifc", "--url", service.url), 2)


def test_serve_on_a_port_that_is_taken_says_so(portante, service):
    assert str(service.port) in sentence_of(portante("serve", "--port", service.port), 2)


def test_submit_rides_out_a_restart_of_the_service(deployment, folder):
    server = deployment.serve(workers=0)
    deployment.wait_for("/healthz")
    command = started(folder, "submit", *WITH_BRIEF, "--url", deployment.url, "--patience", str(PATIENCE_S))
    eventually(lambda: deployment.client().metric('portante_jobs{state="queued"}') == 1, every=0.2)
    server.kill()
    deployment.serve(workers=1)
    command.communicate(timeout=PATIENCE_S)
    assert command.returncode == 0
    assert BEAM.is_answered_by(json.loads((folder / "out/result.json").read_text()))
    assert len(deployment.client().get("/v1/jobs").json()["jobs"]) == 1


@pytest.fixture
def frozen_check(folder):
    (folder / "model.ifc").write_bytes(MANY_BEAMS.ifc())
    command = started(folder, "check", *WITH_BRIEF)
    yield command, freeze_first(lambda: job_processes(command))
    with suppress(psutil.NoSuchProcess):
        command.kill()


def test_crash_in_native_code_is_an_error_of_portantes_own(frozen_check):
    command, child = frozen_check
    child.send_signal(signal.SIGSEGV)
    child.resume()
    _, errors = command.communicate(timeout=PATIENCE_S)
    assert (command.returncode, errors.count("\n")) == (4, 1)
    assert "crashed" in errors


def test_ctrl_c_leaves_no_process_and_no_traceback(frozen_check):
    command, child = frozen_check
    command.send_signal(signal.SIGINT)
    _, errors = command.communicate(timeout=PATIENCE_S)
    assert (command.returncode, errors.strip()) == (130, "")
    assert is_gone(child)


def test_terminal_shows_progress_and_hostile_names_as_plain_text(folder):
    (folder / "model.ifc").write_bytes(LoadedBeam(names=HOSTILE_NAMES).ifc())
    screen, terminal = pty.openpty()
    command = started(folder, "check", *WITH_BRIEF, stderr=terminal)
    os.close(terminal)
    drawn = b""
    with suppress(OSError), os.fdopen(screen, "rb", buffering=0) as bar:  # Linux ends a terminal with an error
        while chunk := bar.read(4096):
            drawn += chunk
    shown, _ = command.communicate(timeout=PATIENCE_S)
    assert b"%" in drawn
    assert all(name in shown for name in HOSTILE_NAMES[:3])
    assert "]0;title" in shown
    assert shown.replace("\n", "").isprintable()


def test_init_writes_a_brief_that_check_accepts(portante):
    assert portante("init", "model.ifc", "--out", "new.yaml").returncode == 0
    assert portante("check", "model.ifc", "--brief", "new.yaml", "--formats", "json").returncode in (0, 3)


def test_design_then_diff_shows_the_member_that_now_passes(portante, folder):
    (folder / "model.ifc").write_bytes(LoadedBeam(30).ifc())
    assert portante("check", *WITH_BRIEF, "--out", "old").returncode == 1
    designed = portante("design", *WITH_BRIEF, "--out", "new")
    assert designed.returncode == 0
    assert "The verdict is on the proposal" in designed.stdout
    assert (folder / "new/designed.yaml").exists()
    shown = portante("diff", "old", "new/result.json")
    assert (shown.returncode, shown.stdout.splitlines()[-1]) == (0, "Verdict: fail -> pass")
    assert "1 newly passing" in shown.stdout
    (change,) = json.loads(portante("diff", "old", "new", "--json").stdout)["members"]["newly_passing"]
    assert change["old"]["utilisation"] > 1 >= change["new"]["utilisation"]


def test_folders_named_like_its_packages_do_not_shadow_them(portante, folder):
    for package in ("worker", "services"):
        (folder / package).mkdir()
        (folder / package / "__init__.py").write_text("raise SystemExit(9)")
    assert portante("check", *WITH_BRIEF).returncode == 0
