"""Artifacts appear together, or not at all."""

from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
from tempfile import TemporaryDirectory

from services.model.errors import InputError


@contextmanager
def staged(out: Path) -> Iterator[Path]:
    """A folder whose files move to `out` when the block ends well. Otherwise `out` is left as it was."""
    is_new = not out.exists()
    try:
        out.mkdir(parents=True, exist_ok=True)
        staging = TemporaryDirectory(dir=out, prefix=".unfinished-")
    except OSError as error:
        raise InputError(f"Nothing can be written to {out} ({error.strerror}): choose another folder.") from error
    try:
        with staging as name:
            yield Path(name)
            for path in sorted(Path(name).iterdir()):
                path.replace(out / path.name)
    except BaseException:
        if is_new:
            with suppress(OSError):
                out.rmdir()
        raise
