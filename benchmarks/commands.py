"""Runs the `portante` command as a user would, and opens its report in a browser."""

import json
import os
import shutil
import subprocess
import sys
import time
from pathlib import Path
from typing import NamedTuple

_PORTANTE = str(Path(sys.executable).with_name("portante"))
_VERDICTS = (0, 1, 3)


class Run(NamedTuple):
    seconds: float
    peak_mb: float
    members: int = 0
    stages: dict[str, float] = {}


def portante(*arguments: str | Path) -> Run:
    """Wall time from start to exit, and the peak memory of the largest process."""
    started = time.perf_counter()
    with subprocess.Popen([_PORTANTE, *map(str, arguments)], stdout=subprocess.DEVNULL) as process:
        _, status, usage = os.wait4(process.pid, 0)
        process.returncode = os.waitstatus_to_exitcode(status)
    if process.returncode not in _VERDICTS:
        raise RuntimeError(f"portante {arguments[0]} ended with status {process.returncode}")
    return Run(time.perf_counter() - started, usage.ru_maxrss / 1024)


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
