"""Runs work on users' files in a process of its own, so that a crash, a hang or a glut of memory ends there."""

import faulthandler
import multiprocessing
import os
import signal
import sys
import tempfile
import threading
import time
import traceback
from collections.abc import Callable
from contextlib import suppress
from dataclasses import dataclass
from functools import cache
from multiprocessing.connection import Connection
from multiprocessing.context import BaseContext
from multiprocessing.process import BaseProcess
from pathlib import Path
from typing import Any, TypeAlias, TypeVar, cast

import psutil

from services.model.errors import InputError
from worker.failures import Crashed, Interrupted, OverLimit
from worker.request import Progress
from worker.units import MEGABYTE

_T = TypeVar("_T")
Task: TypeAlias = Callable[[Progress], _T]  # it must pickle: a module's function, or a partial of one

SCRATCH_PREFIX = "portante-scratch-"
_WATCH_S = 0.1
_ORPHAN_MARGIN_S = 30
_EXIT_PATIENCE_S = 10
_OUTPUT = "output.log"
_KEPT_OUTPUT_CHARACTERS = 4_000
_LEAST_WINDOWS_FAULT = 0xC0000000
_FAULT_SIGNALS = {getattr(signal, name, None) for name in ("SIGSEGV", "SIGABRT", "SIGFPE", "SIGILL", "SIGBUS")}


@dataclass(frozen=True, kw_only=True)
class Sandbox:
    """Gives each task a fresh process. A limit of None is no limit."""

    seconds: float | None = None
    memory_mb: int | None = None
    context: BaseContext = multiprocessing.get_context("spawn")

    def run(self, task: Task[_T], *, progress: Progress | None = None, watch: Callable[[], None] | None = None) -> _T:
        """Returns what the task returns, or raises InputError, OverLimit, Crashed or Interrupted.

        `watch` is called several times a second, and ends the task by raising.
        """
        _one_thread_per_task()
        with tempfile.TemporaryDirectory(prefix=SCRATCH_PREFIX, ignore_cleanup_errors=True) as scratch:
            reader, writer = self.context.Pipe(duplex=False)
            child = cast(Any, self.context).Process(target=_work, args=(task, writer, Path(scratch), self.seconds))
            child.daemon = True  # a parent that exits ends it, and does not wait for it
            with reader:
                with writer:
                    _start(child)
                try:
                    return cast(_T, self._follow(child, reader, progress, watch))
                except EOFError:
                    raise _cause_of_death(child, Path(scratch)) from None
                finally:
                    child.kill()
                    child.join()

    def _follow(
        self, child: BaseProcess, reader: Connection, progress: Progress | None, watch: Callable[[], None] | None
    ) -> object:
        started = time.monotonic()
        while True:
            if reader.poll(_WATCH_S):
                match reader.recv():
                    case "returned", value:
                        return value
                    case "raised", error:
                        raise error
                    case "progress", stage, fraction if progress:
                        progress(stage, fraction)
            if watch:
                watch()
            self._enforce_limits(child, time.monotonic() - started)

    def _enforce_limits(self, child: BaseProcess, elapsed: float) -> None:
        if self.seconds and elapsed > self.seconds:
            raise OverLimit(
                f"The job ran for more than {self.seconds:g} s: split the model, or raise PORTANTE_MAX_JOB_S."
            )
        with suppress(psutil.NoSuchProcess):
            if self.memory_mb and psutil.Process(child.pid).memory_info().rss > self.memory_mb * MEGABYTE:
                raise OverLimit(
                    f"The job took more than {self.memory_mb} MB of memory: "
                    "split the model, or raise PORTANTE_MAX_JOB_MEMORY_MB."
                )


@cache
def warm_context(*modules: str) -> BaseContext:
    """Starts processes that have already imported `modules`, as forks of one that never sees a user's file."""
    if sys.platform != "linux":  # Windows cannot fork, and macOS's system libraries do not survive it
        return multiprocessing.get_context("spawn")
    os.environ["PYTHONSAFEPATH"] = "1"  # or a folder named `worker` in the current one would be imported
    _one_thread_per_task()
    context = multiprocessing.get_context("forkserver")
    context.set_forkserver_preload([*modules, __name__, "worker.tasks"])
    first = context.Process()  # it does nothing, but the server has to finish its imports to fork it
    first.start()
    first.join()
    return context


def when_parent_dies(action: Callable[[], None]) -> None:
    """In a process that multiprocessing started: runs `action` once the starter is gone, however it went."""

    def wait() -> None:
        if parent := multiprocessing.parent_process():
            parent.join()
            action()

    threading.Thread(target=wait, daemon=True).start()


def _one_thread_per_task() -> None:
    """NumPy and SciPy each bring a pool of BLAS threads, and on a job's small matrices the two slow each other down."""
    for threads in ("OMP_NUM_THREADS", "OPENBLAS_NUM_THREADS"):
        os.environ.setdefault(threads, "1")


def _start(child: BaseProcess) -> None:
    try:
        child.start()
    except (OSError, EOFError) as error:
        raise Interrupted("The job's process could not be started.") from error


def _cause_of_death(child: BaseProcess, scratch: Path) -> Exception:
    child.join(timeout=_EXIT_PATIENCE_S)
    output = scratch / _OUTPUT
    details = output.read_text(errors="replace")[-_KEPT_OUTPUT_CHARACTERS:] if output.exists() else ""
    status = child.exitcode or 0
    if -status in _FAULT_SIGNALS or (sys.platform == "win32" and status >= _LEAST_WINDOWS_FAULT):
        return Crashed(
            "Portante crashed in native code on this model: export it again, and if that fails too, report it.",
            details,
        )
    return Interrupted("The job's process was ended from outside, as happens when the machine runs out of memory.")


def _work(task: Task[object], parent: Connection, scratch: Path, seconds: float | None) -> None:
    _confine(scratch, seconds)
    try:
        parent.send(("returned", task(lambda stage, fraction: parent.send(("progress", stage, fraction)))))
    except InputError as error:
        parent.send(("raised", error))
    except MemoryError:
        parent.send(("raised", OverLimit("The machine has too little memory for this model: split the model.")))
    except Exception as error:
        message = f"Portante met an error of its own ({type(error).__name__}): please report it, with the model."
        parent.send(("raised", Crashed(message, traceback.format_exc())))


def _confine(scratch: Path, seconds: float | None) -> None:
    """Sends whatever the process prints or leaves behind to `scratch`, and ties its life to its parent's."""
    signal.signal(signal.SIGINT, signal.SIG_IGN)  # Ctrl-C is the parent's to answer
    tempfile.tempdir = str(scratch)
    output = os.open(scratch / _OUTPUT, os.O_WRONLY | os.O_CREAT)
    for stream in (1, 2):
        os.dup2(output, stream)
    faulthandler.enable(output)
    when_parent_dies(lambda: os._exit(1))
    if seconds:  # ends an orphan even while native code holds the interpreter's lock
        faulthandler.dump_traceback_later(seconds + _ORPHAN_MARGIN_S, exit=True, file=output)
