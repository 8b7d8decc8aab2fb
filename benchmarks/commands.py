"""Runs the `portante` command as a user would, and opens its report in a browser."""

import json
import shutil
import subprocess
import sys
import time
from pathlib import Path
from typing import NamedTuple

_PORTANTE = str(Path(sys.executable).with_name("portante"))
_VERDICTS = (0, 1, 3)
# A process inherits its parent's peak memory, so a small one stands between the benchmark and the command.
_METER = """
import resource, subprocess, sys, time
started = time.perf_counter()
status = subprocess.call(sys.argv[1:], stdout=subprocess.DEVNULL)
print(status, time.perf_counter() - started, resource.getrusage(resource.RUSAGE_CHILDREN).ru_maxrss)
"""


class Run(NamedTuple):
    seconds: float
    peak_mb: float
    members: int = 0
    stages: dict[str, float] = {}


def portante(*arguments: str | Path) -> Run:
    """Wall time from start to exit, and the peak memory of the largest process."""
    meter = [sys.executable, "-S", "-c", _METER, _PORTANTE, *map(str, arguments)]
    status, seconds, peak_kb = map(float, subprocess.check_output(meter).split())
    if status not in _VERDICTS:
        raise RuntimeError(f"portante {arguments[0]} ended with status {status:.0f}")
    return Run(seconds, peak_kb / 1024)


def check(model: Path, brief: Path, formats: str = "json,ifc", repeats: int = 1) -> Run:
    """The quickest of `repeats` runs."""
    out, runs = model.parent / "out", []
    for _ in range(repeats):
        run = portante("check", model, "--brief", brief, "--out", out, "--formats", formats)
        result = json.loads((out / "result.json").read_bytes())
        runs.append(run._replace(members=result["summary"]["members"], stages=result["timings_s"]))
    return min(runs, key=lambda run: run.seconds)


def seconds_to_open(report: Path) -> float:
    """Until Chromium has loaded the page and drawn two frames."""
    from playwright.sync_api import sync_playwright

    with sync_playwright() as playwright:
        browser = playwright.chromium.launch(
            executable_path=shutil.which("chromium"), args=["--disable-background-networking"]
        )
        page = browser.new_page()
        started = time.perf_counter()
        page.goto(report.as_uri())
        page.evaluate("new Promise(done => requestAnimationFrame(() => requestAnimationFrame(done)))")
        return time.perf_counter() - started
