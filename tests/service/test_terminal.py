"""What the command line prints of an outcome."""

import pytest

from api.cli.terminal import show_files, show_verdict, utilisation_text
from worker.request import Outcome


def test_report_of_an_earlier_run_is_named_as_such(tmp_path, capsys):
    for name in ("result.json", "report.pdf"):
        (tmp_path / name).touch()
    show_files(Outcome(document={}, artifacts=("result.json",)), tmp_path)
    assert capsys.readouterr().out.splitlines()[-1] == "Left from an earlier run, and not of this result: report.pdf"


def test_verdict_shows_the_joint_that_fails_beside_members_that_are_strong_enough(capsys):
    summary = {"pass": 3, "fail": 2, "incomplete": 0, "max_utilisation": 0.99}
    show_verdict("fail", summary, worst_joint={"status": "fail", "utilisation": 1.47})
    assert capsys.readouterr().out.endswith("highest utilisation 0.99. Worst joint: fail, 1.47\n")


@pytest.mark.parametrize("utilisation", [1.00004, 1.005, 1.2])
def test_failure_never_reads_as_one(utilisation):
    assert float(utilisation_text(utilisation)) > 1
