"""What the command line shows. Users' text always goes through `verbatim`, and is never read as markup or escapes."""

import shlex
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any

from rich import box
from rich.console import Console
from rich.progress import BarColumn, TaskProgressColumn, TextColumn, TimeElapsedColumn
from rich.progress import Progress as ProgressBar
from rich.table import Column, Table
from rich.text import Text

from services.reports.printing import printable, utilisation_decimals
from worker.request import DESIGNED_BRIEF, FORMATS, Outcome, Progress

_COLOURS = {"pass": "green", "fail": "bold red", "incomplete": "yellow"}
_TALLIED = {"skipped": "skipped elements", "warnings": "warnings", "assumptions": "assumptions"}
_LOG_WIDTH = 160


def _console() -> Console:
    console = Console()
    return console if console.is_terminal else Console(width=_LOG_WIDTH)


def verbatim(text: object, style: str = "") -> Text:
    return Text("" if text is None else printable(str(text)), style)


def status_text(status: str) -> Text:
    return verbatim(status, _COLOURS.get(status, ""))


def utilisation_text(utilisation: float | None) -> str:
    return "-" if utilisation is None else f"{utilisation:.{utilisation_decimals(utilisation)}f}"


def say(*parts: str | Text) -> None:
    line = Text.assemble(*(verbatim(part) if isinstance(part, str) else part for part in parts))
    _console().print(line, soft_wrap=True)


def check_command(model: Path, brief: Path) -> str:
    return shlex.join(["portante", "check", str(model), "--brief", str(brief)])


def new_table(*headings: str) -> Table:
    columns = (
        Column(heading, justify="right" if heading == "Utilisation" else "left", overflow="fold")
        for heading in headings
    )
    return Table(*columns, box=box.SIMPLE_HEAD, pad_edge=False, show_edge=False)


def show_table(table: Table) -> None:
    _console().print(table, "")


@contextmanager
def progress_bar() -> Iterator[Progress]:
    """On standard error, and only if that is a terminal."""
    console = Console(stderr=True)
    columns = (
        TextColumn("{task.description:<8}", markup=False),
        BarColumn(),
        TaskProgressColumn(),
        TimeElapsedColumn(),
    )
    with ProgressBar(*columns, console=console, transient=True, disable=not console.is_terminal) as bar:
        task = bar.add_task("start", total=1)
        yield lambda stage, fraction: bar.update(task, description=printable(stage), completed=fraction)


def show_outcome(outcome: Outcome, out: Path) -> None:
    """The outcome's document is an abridged one. The verdict comes last, where the eye rests."""
    document, counts = outcome.document, outcome.document["counts"]
    _show_members(document)
    _show_connections(document)
    reasons = [f"{reason} ({count}×)" if count > 1 else reason for reason, count in document["reasons"]]
    _show_list("Why it does not pass", reasons, counts["reasons"])
    _show_list("Not verified", document["not_verified"], counts["not_verified"])
    tally = [f"{label} ({counts[key]})" for key, label in _TALLIED.items() if counts[key]]
    if tally:
        say(f"The report also lists {', '.join(tally)}")
    show_files(outcome, out)
    show_verdict(document["status"], document["summary"], worst_joint=next(iter(document["connections"]), None))


def show_files(outcome: Outcome, out: Path) -> None:
    for notice in outcome.notices:
        say(verbatim(notice, "yellow"))
    say(f"Written to {out}: {', '.join(outcome.artifacts) or 'nothing'}")
    # An old report that passes is easily taken for that of the new result beside it.
    if stale := [name for name in FORMATS.values() if name not in outcome.artifacts and (out / name).exists()]:
        say(verbatim(f"Left from an earlier run, and not of this result: {', '.join(stale)}", "yellow"))
    if DESIGNED_BRIEF in outcome.artifacts:
        say(f"The verdict is on the proposal in {DESIGNED_BRIEF}, not on the model as it was given")


def show_verdict(status: str, summary: dict[str, Any], *, worst_joint: dict[str, Any] | None = None) -> None:
    counts = "{pass} pass, {fail} fail, {incomplete} incomplete".format(**summary)
    figures = f"Members: {counts}; highest utilisation {utilisation_text(summary['max_utilisation'])}"
    if worst_joint:
        figures += f". Worst joint: {worst_joint['status']}, {utilisation_text(worst_joint['utilisation'])}"
    say(verbatim(status.upper(), f"bold {_COLOURS[status]}"), f"  {figures}")


def _show_members(document: dict[str, Any]) -> None:
    table = new_table("Member", "Grade", "b × h, mm", "Status", "Utilisation", "Governing check")
    for member in document["members"]:
        size = "{b_mm:.0f} × {h_mm:.0f}".format(**member["section"])
        name = member["name"] or member["global_id"]
        table.add_row(verbatim(name), verbatim(member["grade"]), size, *_rating_cells(member))
    _show_worst(table, document["counts"]["members"])


def _show_connections(document: dict[str, Any]) -> None:
    table = new_table("Joint", "Status", "Utilisation", "Governing check")
    for connection in document["connections"]:
        table.add_row(verbatim(connection["name"]), *_rating_cells(connection))
    _show_worst(table, document["counts"]["connections"])


def _rating_cells(row: dict[str, Any]) -> tuple[Text, str, Text]:
    return status_text(row["status"]), utilisation_text(row["utilisation"]), verbatim(row["governing"])


def _show_worst(table: Table, total: int) -> None:
    if total > table.row_count:
        table.caption = f"The worst {table.row_count} of {total}"
    if total:
        show_table(table)


def _show_list(title: str, sentences: list[str], total: int) -> None:
    if sentences:
        say(verbatim(title, "bold"))
        for sentence in sentences:
            say(f"  - {sentence}")
        if total > len(sentences):
            say(f"  and {total - len(sentences)} more, in the report")
        say()
