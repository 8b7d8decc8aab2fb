"""The files that a command is given."""

import sys
from pathlib import Path

from services.model.errors import InputError


def last_file(option: str, paths: list[Path] | None) -> Path | None:
    """As with any option the last one counts, but the loads in the others must not vanish unnoticed."""
    if paths and len(paths) > 1:
        print(f"{option} is given {len(paths)} times, and only the last file is read.", file=sys.stderr)
    return paths[-1] if paths else None


def require_files(*paths: Path | None) -> None:
    for path in filter(None, paths):
        if path.is_dir():
            raise InputError(f"{path} is a folder: name a file.")
        if not path.exists():
            raise InputError(f"There is no file {path}: check the path.")
