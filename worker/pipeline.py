"""One job, from the input files to the artifacts. The command line and the worker both call `run`."""

import gc
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from functools import partial
from pathlib import Path

from ifc_adapters.bcf import write_bcf
from ifc_adapters.intake import open_model
from ifc_adapters.reader import read_building
from ifc_adapters.write_back import write_verified
from services.brief.force_table import read_force_table
from services.brief.reader import read_brief
from services.design.design import design
from services.model.errors import InputError
from services.model.limits import Limits
from services.model.results import Result
from services.reports import starter_brief as starter
from services.reports.html import render_html
from services.reports.pdf import PdfUnavailable, render_pdf
from services.reports.result_json import result_document, write_json
from services.reports.spreadsheet import write_xlsx
from services.verification.verify import verify
from worker.request import DESIGNED_BRIEF, FORMATS, Outcome, Progress, Request
from worker.staging import staged

_DONE_BEFORE = {"read": 0.0, "analyse": 0.2, "check": 0.4, "write": 0.6, "report": 0.7}


@contextmanager
def _without_cycle_collection() -> Iterator[None]:
    """A job makes millions of objects and hardly a cycle, so searching them costs a quarter of its time for nothing."""
    was_on = gc.isenabled()
    gc.disable()
    try:
        yield
    finally:
        if was_on:
            gc.enable()


@_without_cycle_collection()
def run(request: Request, progress: Progress = lambda stage, share: None) -> Outcome:
    """Raises InputError for unusable input. The artifacts appear in `request.out` together, or not at all."""
    clock, limits = _Clock(progress), request.limits

    with clock.stage("read"):
        brief_file = _bytes_of(request.brief, limits.brief_bytes)
        brief = written = read_brief(brief_file, limits=limits)  # before the model, so a typo is reported at once
        rows = (
            read_force_table(_bytes_of(request.forces, limits.model_bytes), request.forces.name, limits)
            if request.forces
            else ()
        )
        opened = open_model(request.model, name=request.model_name, limits=limits)
        building = read_building(opened, limits, designing=request.mode == "design")
        if building.authored_brief:
            brief = read_brief(brief_file, limits=limits, beneath=building.authored_brief)

    clock.announce("analyse")
    solve = partial(design, written=written) if request.mode == "design" else verify
    result = solve(
        building, brief, force_rows=rows, hazard_grid=request.hazard_grid, limits=limits, progress=clock.announce
    )
    clock.timings.update(result.timings)

    with staged(request.out) as folder:
        with clock.stage("write"):
            if "ifc" in request.formats:
                write_verified(opened, result, folder / FORMATS["ifc"], request.lang)
            if result.proposal:
                (folder / DESIGNED_BRIEF).write_text(result.proposal.brief_yaml, encoding="utf-8")
        with clock.stage("report"):
            notices = _write_reports(result, request, folder)
            document = result_document(result, all_steps=request.all_steps or None)
        document["timings_s"] = {stage: round(seconds, 3) for stage, seconds in clock.timings.items()}
        if "json" in request.formats:
            write_json(document, folder / FORMATS["json"])
        artifacts = tuple(name for name in (*FORMATS.values(), DESIGNED_BRIEF) if (folder / name).exists())
    return Outcome(document=document, artifacts=artifacts, notices=notices)


def starter_brief(model: Path, limits: Limits) -> str:
    return starter.starter_brief(read_building(open_model(model, limits=limits), limits))


def _write_reports(result: Result, request: Request, folder: Path) -> tuple[str, ...]:
    writers: dict[str, Callable[[Path], object]] = {
        "html": lambda path: path.write_text(render_html(result, request.lang), encoding="utf-8"),
        "pdf": lambda path: path.write_bytes(render_pdf(result, request.lang)),
        "xlsx": lambda path: write_xlsx(result, request.lang, path),
        "bcf": lambda path: write_bcf(result, path, request.lang),
    }
    notices = []
    for name, write in writers.items():
        try:
            if name in request.formats:
                write(folder / FORMATS[name])
        except PdfUnavailable as error:
            notices.append(str(error))
    return tuple(notices)


def _bytes_of(path: Path | None, limit: int) -> bytes:
    """One byte more than the limit at most, which is enough for the reader to refuse it."""
    if path is None:
        return b""
    try:
        with path.open("rb") as file:
            return file.read(limit + 1)
    except OSError as error:
        raise InputError(f"The file {path.name!r} cannot be read ({error.strerror}); check its path.") from error


class _Clock:
    def __init__(self, progress: Progress) -> None:
        self._progress = progress
        self.timings = dict.fromkeys(_DONE_BEFORE, 0.0)

    def announce(self, stage: str) -> None:
        self._progress(stage, _DONE_BEFORE[stage])

    @contextmanager
    def stage(self, name: str) -> Iterator[None]:
        self.announce(name)
        started = time.perf_counter()
        yield
        self.timings[name] = time.perf_counter() - started
