"""Uploads and artifacts, in a folder or on S3."""

import os
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from dataclasses import dataclass
from datetime import timedelta
from pathlib import Path
from typing import IO, Literal, TypeAlias

from obstore.exceptions import BaseError
from obstore.store import LocalStore, S3Store

from services.model.errors import InputError
from worker.failures import Interrupted
from worker.jobs import Job
from worker.settings import Settings

Upload: TypeAlias = Literal["model", "brief", "forces"]
_CHUNK_BYTES = 1 << 20


class StoreDown(Interrupted):
    """The store cannot be reached, or refuses."""


class NotInStore(Exception):
    """The store answers, and has no such file."""


def job_prefix(job_id: str) -> str:
    return f"jobs/{job_id}"


def upload_key(job_id: str, upload: Upload) -> str:
    return f"{job_prefix(job_id)}/uploads/{upload}"


def attempt_prefix(job_id: str, attempt: int) -> str:
    """Each attempt writes apart, so a worker that has lost its job cannot spoil the artifacts of the next."""
    return f"{job_prefix(job_id)}/attempt-{attempt}"


def artifact_key(job: Job, name: str) -> str:
    return f"{attempt_prefix(job.id, job.attempt)}/{name}"


@dataclass(frozen=True)
class Store:
    _objects: LocalStore | S3Store

    def put(self, key: str, content: IO[bytes] | Path | bytes) -> None:
        """The file appears whole or not at all, and outlasts a power cut."""
        with _failures_as_outage():
            self._objects.put(key, content)
            if isinstance(self._objects, LocalStore) and self._objects.prefix and os.name == "posix":
                _flush(self._objects.prefix, Path(key))

    def stream(self, key: str) -> tuple[int, Iterator[bytes]]:
        """The size of a file, and its content piece by piece."""
        with _failures_as_outage():
            try:
                response = self._objects.get(key)
            except FileNotFoundError:
                raise NotInStore(key) from None

        def chunks() -> Iterator[bytes]:
            with _failures_as_outage():
                yield from map(bytes, response.stream(min_chunk_size=_CHUNK_BYTES))

        return response.meta["size"], chunks()

    def download(self, key: str, path: Path) -> None:
        _, chunks = self.stream(key)
        with path.open("wb") as file:
            file.writelines(chunks)

    def remove(self, prefix: str) -> None:
        with _failures_as_outage():
            for entry in self._objects.list(prefix).collect():
                with suppress(FileNotFoundError):  # another process was quicker
                    self._objects.delete(entry["path"])


def open_store(settings: Settings) -> Store:
    if settings.store_url.startswith("s3://"):
        return Store(_open_s3(settings))
    if "://" in settings.store_url:
        raise InputError("PORTANTE_STORE_URL is wrong: write a folder's path, or s3://BUCKET/PREFIX.")
    folder = Path(settings.store_url) if settings.store_url else settings.data_dir / "store"
    folder.mkdir(parents=True, exist_ok=True)
    return Store(LocalStore(folder.resolve(), automatic_cleanup=True))


def _open_s3(settings: Settings) -> S3Store:
    return S3Store.from_url(
        settings.store_url,
        endpoint=settings.s3_endpoint,
        region=settings.s3_region,
        access_key_id=settings.s3_access_key_id,
        secret_access_key=settings.s3_secret_access_key.get_secret_value(),
        client_options={
            "allow_http": settings.s3_endpoint.startswith("http://"),
            "timeout": timedelta(minutes=10),  # of a whole transfer, which a slow client draws out
        },
        retry_config={"max_retries": 2, "retry_timeout": timedelta(seconds=10)},
    )


def _flush(root: Path, file: Path) -> None:
    """obstore leaves a local file in the system's cache, while the row that names it goes straight to disk."""
    for path in (file, *file.parents):
        descriptor = os.open(root / path, os.O_RDONLY)
        try:
            os.fsync(descriptor)
        finally:
            os.close(descriptor)


@contextmanager
def _failures_as_outage() -> Iterator[None]:
    try:
        yield
    except (BaseError, OSError) as error:
        raise StoreDown("The artifact store cannot be reached or refuses to work.") from error
