"""`portante diff`."""

from pathlib import Path

from rich.text import Text

from api.cli.files import require_files
from api.cli.terminal import new_table, say, show_table, status_text, utilisation_text, verbatim
from services.reports.diff import DEFAULT_TOLERANCE, Changes, Rating, Revision, compare, read_revision
from worker.request import FORMATS

_KINDS_OF_CHANGE = ("newly_failing", "newly_incomplete", "newly_passing", "added", "removed", "changed")


def show_diff(old: Path, new: Path, *, tolerance: float | None, as_json: bool) -> None:
    tolerance = DEFAULT_TOLERANCE if tolerance is None else tolerance
    diff = compare(_revision_in(old), _revision_in(new), tolerance=tolerance)
    if as_json:
        print(diff.model_dump_json(indent=2, ensure_ascii=True))
        return
    _show_changes("Member", diff.members)
    _show_changes("Joint", diff.connections)
    say("Verdict: ", status_text(diff.old_status), " -> ", status_text(diff.new_status))


def _revision_in(path: Path) -> Revision:
    file = path / FORMATS["json"] if path.is_dir() else path
    require_files(file)
    return read_revision(file.read_bytes(), str(file))


def _show_changes(subject: str, changes: Changes) -> None:
    groups = {kind.replace("_", " "): group for kind in _KINDS_OF_CHANGE if (group := getattr(changes, kind))}
    table = new_table("Change", subject, "Old", "New", "Governing check")
    for kind, group in groups.items():
        for change in group:
            name, latest = change.name or change.global_id, change.new or change.old
            ratings = _rating_text(change.old), _rating_text(change.new)
            table.add_row(kind, verbatim(name), *ratings, verbatim(latest.governing))
    if groups:
        show_table(table)
    if groups or changes.unchanged:
        counts = [*(f"{len(group)} {kind}" for kind, group in groups.items()), f"{changes.unchanged} unchanged"]
        say(f"{subject}s: {', '.join(counts)}")


def _rating_text(rating: Rating | None) -> Text:
    return Text.assemble(f"{utilisation_text(rating.utilisation)} ", status_text(rating.status)) if rating else Text()
