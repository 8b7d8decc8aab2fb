"""The files that a command is given."""

from pathlib import Path

from services.model.errors import InputError


def only_file(option: str, paths: list[Path] | None) -> Path | None:
    """Left to itself, a repeated option would drop all files but the last, and their loads with them."""
    if paths and len(paths) > 1:
        raise InputError(f"{option} is given {len(paths)} times, but takes one file: merge them.")
    return paths[0] if paths else None


def require_files(*paths: Path | None) -> None:
    for path in filter(None, paths):
        if path.is_dir():
            raise InputError(f"{path} is a folder: name a file.")
        if not path.exists():
            raise InputError(f"There is no file {path}: check the path.")
