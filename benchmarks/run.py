"""Portante against its peers and its own targets, side by side in one run. Prints Markdown tables."""

import argparse
import os
import platform
from pathlib import Path
from tempfile import TemporaryDirectory

import numpy as np
from threadpoolctl import threadpool_limits

from benchmarks import commands, sections, statics
from benchmarks.buildings import Tower, write_job
from benchmarks.commands import Run

REGULAR, IRREGULAR, SMALL, HUGE = Tower(12, 21), Tower(14, 23, irregular=True), Tower(5, 11), Tower(30, 36)
_REPEATS = 3


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--pynite", action="store_true", help="also run PyNite, which takes minutes")
    parser.add_argument("--huge", action="store_true", help="only check a tower of 100,000 members")
    options = parser.parse_args()
    print(f"{os.cpu_count()} cores, {platform.machine()}, Python {platform.python_version()}\n")
    with TemporaryDirectory() as name:
        if options.huge:
            os.environ["PORTANTE_MAX_MEMBERS"] = "200000"
            _print_stages({"Timber": commands.check(*write_job(HUGE, Path(name), grade="GL24h"))})
        else:
            _compare(Path(name), with_pynite=options.pynite)


def _compare(folder: Path, *, with_pynite: bool) -> None:
    timber = write_job(REGULAR, folder / "timber", grade="GL24h")
    print("| Work | Portante | Compared with | Ratio | Target |\n|---|---|---|---|---|")
    opensees = _statics("Static analysis, regular", *timber, with_pynite=with_pynite)
    _statics("Static analysis, irregular", *write_job(IRREGULAR, folder / "irregular", grade="GL24h"))

    runs = {
        "Timber": commands.check(*timber, repeats=_REPEATS),
        "Concrete": commands.check(*write_job(REGULAR, folder / "concrete", grade="C30/37"), repeats=2),
        "Physical elements": commands.check(
            *write_job(REGULAR, folder / "bodies", grade="GL24h", physical=True), repeats=2
        ),
        "Timber, small": commands.check(*write_job(SMALL, folder / "small", grade="GL24h"), repeats=_REPEATS),
        "Timber, HTML and PDF": commands.check(*timber, formats="json,html,pdf"),
    }
    large, small = runs["Timber"], runs["Timber, small"]
    _row("Whole check, timber", large.seconds, "OpenSees", opensees, "≤ 10")
    _row("Whole check, concrete", runs["Concrete"].seconds, "OpenSees", opensees, "≤ 20")
    _row("Whole check, physical elements", runs["Physical elements"].seconds, "analysis view", large.seconds, "≤ 3")
    _row("Ten times the members: time", large.seconds, "small tower", small.seconds, "≤ 15")
    _row("Ten times the members: memory", large.peak_mb, "small tower", small.peak_mb, "≤ 10", "MB")
    theirs = min(sections.structuralcodes(integrator) for integrator in ("fiber", "marin"))
    ours = min(sections.portante() for _ in range(_REPEATS))
    times = f"{ours * 1e6:.1f} µs | structuralcodes {theirs * 1e3:.1f} ms"
    print(f"| M_Rd(N) in bulk | {times} | 1/{theirs / ours:.0f} | ≤ 1/200 |")
    opening = commands.seconds_to_open(timber[0].parent / "out" / "report.html")
    print(f"| Opening the large HTML report | {opening:.1f} s | | | < 3 s |")
    print(f"| `portante --help` | {min(commands.portante('--help').seconds for _ in range(5)):.2f} s | | | < 0.3 s |\n")
    _print_stages(runs)


def _statics(title: str, model: Path, brief: Path, *, with_pynite: bool = False) -> float:
    """Prints the comparison and returns OpenSees' best time."""
    frame = statics.loaded_frame(model, brief)
    with threadpool_limits(1):  # as in a job; OpenSees may use every core
        ours, forces = min((statics.portante(frame) for _ in range(_REPEATS)), key=lambda timed: timed[0])
    peers = [(*statics.opensees(frame, *system), system[0]) for system in statics.OPENSEES_SYSTEMS * 2]
    theirs, expected, system = min(peers, key=lambda timed: timed[0])
    error, size = (np.abs(values).reshape(-1, 2, 3).max(axis=(0, 2)) for values in (forces - expected, expected))
    gap = float((error / size).max())  # forces and moments apart
    _row(
        f"{title}, {len(frame.members):,} members; forces differ by {gap:.0e}",
        ours,
        f"OpenSees {system}",
        theirs,
        "≤ 1.5",
    )
    if with_pynite:
        _row(title, ours, "PyNite", statics.pynite(frame), "")
    return theirs


def _row(work: str, ours: float, peer: str, theirs: float, target: str, unit: str = "s") -> None:
    digits = 0 if unit == "MB" else 2
    print(
        f"| {work} | {ours:.{digits}f} {unit} | {peer} {theirs:.{digits}f} {unit} | {ours / theirs:.3g} | {target} |",
        flush=True,
    )


def _print_stages(runs: dict[str, Run]) -> None:
    stages = list(next(iter(runs.values())).stages)
    print("| Model | Members |", " | ".join(stages), "| Whole, s | Peak, MB |")
    print("|---" * (len(stages) + 4) + "|")
    for name, run in runs.items():
        times = " | ".join(f"{run.stages[stage]:.1f}" for stage in stages)
        print(f"| {name} | {run.members:,} | {times} | {run.seconds:.1f} | {run.peak_mb:.0f} |")


if __name__ == "__main__":
    main()
