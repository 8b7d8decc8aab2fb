"""`portante check`, `design` and `init`: work on a model, on this machine."""

import os
import sys
from dataclasses import replace
from functools import partial
from pathlib import Path

from api.cli.exits import EXIT_OF_VERDICT
from api.cli.files import require_files
from api.cli.terminal import check_command, progress_bar, say, show_outcome
from services.model.errors import InputError
from services.model.limits import Limits
from worker.isolation import Sandbox
from worker.request import Request
from worker.staging import staged
from worker.tasks import run_pipeline, write_starter_brief


def run_here(request: Request) -> int:
    """Runs the pipeline in a process of its own, so that even a crash in native code ends in an exit status."""
    limits, hazard_grid = _limits_and_hazard_grid()
    require_files(request.model, request.brief, request.forces)
    with staged(request.out) as folder, progress_bar() as progress:  # a process that is killed cannot tidy up
        work = replace(request, out=folder, limits=limits, hazard_grid=hazard_grid)
        outcome = Sandbox().run(partial(run_pipeline, work), progress=progress)
    show_outcome(outcome, request.out)
    return EXIT_OF_VERDICT[outcome.document["status"]]


def start_brief(model: Path, out: Path, *, overwrite: bool) -> None:
    require_files(model)
    to_terminal = out == Path("-")
    if not to_terminal and not overwrite and out.is_file() and out.stat().st_size:
        raise InputError(f"{out} exists already: name another file with --out, or replace it with --force.")
    limits, _ = _limits_and_hazard_grid()
    brief = Sandbox().run(partial(write_starter_brief, model, limits))
    if to_terminal:
        sys.stdout.buffer.write(brief.encode())
        return
    out.parent.mkdir(parents=True, exist_ok=True)
    out.write_text(brief, encoding="utf-8")
    say(f"Wrote {out}. Fill it in, then run: {check_command(model, out)}")


def _limits_and_hazard_grid() -> tuple[Limits, Path | None]:
    """Most users set nothing, and need not wait for the library that reads settings."""
    if not any(name.upper().startswith("PORTANTE_") for name in os.environ):
        return Limits(), None
    from worker.settings import load_settings

    settings = load_settings()
    return settings.limits, settings.hazard_grid
