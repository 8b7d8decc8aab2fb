"""One job, from the input files to the artifacts. The command line and the worker both call `run`."""

import gc
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from functools import partial
from pathlib import Path

from ifc_adapters.intake import open_model
from ifc_adapters.reader import read_building
from ifc_adapters.write_back import write_verified
from services.brief.force_table import read_force_table
from services.brief.forces import ForceRow
from services.brief.reader import read_brief
from services.brief.schema import Brief
from services.model.errors import InputError
from services.model.results import Result
from services.reports.result_json import result_document, write_json
from services.verification.verify import verify
from worker.request import ARTIFACT_NAMES, DESIGNED_BRIEF, FORMATS, Outcome, Progress, Request
from worker.staging import staged
from worker.writers import write_reports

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
        brief_bytes = _bytes_of(request.brief, limits.brief_bytes) if request.brief else b""
        brief = written = read_brief(brief_bytes, limits=limits)  # before the model, so a typo is reported at once
        force_rows = _force_rows(request)
        opened = open_model(request.model, name=request.model_name, limits=limits)
        building = read_building(opened, limits, designing=request.mode == "design")
        if building.authored_brief:
            brief = read_brief(brief_bytes, limits=limits, beneath=building.authored_brief)

    clock.announce("analyse")
    solve = _designer(written) if request.mode == "design" else verify
    result = solve(
        building, brief, force_rows=force_rows, hazard_grid=request.hazard_grid, limits=limits, progress=clock.announce
    )
    clock.timings.update(result.timings)

    with staged(request.out) as folder:
        with clock.stage("write"):
            if "ifc" in request.formats:
                write_verified(opened, result, folder / FORMATS["ifc"], request.lang)
            if result.proposal:
                (folder / DESIGNED_BRIEF).write_text(result.proposal.brief_yaml, encoding="utf-8")
        with clock.stage("report"):
            notices = write_reports(result, request, folder)
            document = result_document(result, all_steps=request.all_steps or None)
        document["timings_s"] = {stage: round(seconds, 3) for stage, seconds in clock.timings.items()}
        if "json" in request.formats:
            write_json(document, folder / FORMATS["json"])
        artifacts = tuple(name for name in ARTIFACT_NAMES if (folder / name).exists())
    return Outcome(document=document, artifacts=artifacts, notices=notices, workings=(opened, building, result))


def _designer(written: Brief) -> Callable[..., Result]:
    from services.design.design import design  # a check need not wait for it

    return partial(design, written=written)


def _force_rows(request: Request) -> tuple[ForceRow, ...]:
    if not request.forces:
        return ()
    return read_force_table(_bytes_of(request.forces, request.limits.model_bytes), request.forces.name, request.limits)


def _bytes_of(path: Path, limit: int) -> bytes:
    try:
        if path.stat().st_size <= limit:
            with path.open("rb") as file:
                content = file.read() if path.is_file() else file.read(limit + 1)  # a pipe tells no size
            if len(content) <= limit:
                return content
    except OSError as error:
        raise InputError(f"The file {path.name!r} cannot be read ({error.strerror}); check its path.") from error
    raise InputError(f"The file {path.name!r} is larger than the limit of {limit:,} bytes; shorten it.")


class _Clock:
    """Times the stages, and announces each as it begins."""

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
