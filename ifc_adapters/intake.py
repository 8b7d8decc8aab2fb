"""Opens an IFC file in any of the forms in which people save one, or says why it cannot."""

import hashlib
import io
import re
import tempfile
import zipfile
import zlib
from dataclasses import dataclass
from lzma import LZMAError
from pathlib import Path

import ifcopenshell

from ifc_adapters.damage import report_damage
from ifc_adapters.entities import MALFORMED, IfcFile, instances, label
from ifc_adapters.step_text import closed, normalised
from services.model.building import Source
from services.model.errors import InputError
from services.model.limits import Limits
from services.model.notes import Note, Notes

_ZIP_SIGNATURES = (b"PK\x03\x04", b"PK\x05\x06")
_BROKEN_ZIP = (zipfile.BadZipFile, zlib.error, LZMAError, EOFError, OSError, ValueError, RuntimeError)
_MEGABYTE = 1e6


@dataclass(frozen=True, kw_only=True)
class OpenedModel:
    file: IfcFile
    source: Source
    notes: tuple[Note, ...]
    text: str  # all that `file` was parsed from, up to the end of its last record
    last_id: int


def open_model(path: Path, *, name: str = "", limits: Limits) -> OpenedModel:
    data = _bytes_of(path, limits)
    sha256 = hashlib.sha256(data).hexdigest()
    notes = Notes()
    text = normalised(_unzip(data, limits) if data.startswith(_ZIP_SIGNATURES) else data, notes)
    del data
    file, messages = _parse(text)
    last_id = report_damage(file, text, messages, notes)
    source = Source(
        file_name=name or path.name,
        sha256=sha256,
        schema=file.schema_identifier,
        application=_application(file),
        project=_project(file),
    )
    return OpenedModel(file=file, source=source, notes=notes.collected(), text=text, last_id=last_id)


def _bytes_of(path: Path, limits: Limits) -> bytes:
    try:
        if path.stat().st_size <= limits.model_bytes:
            with path.open("rb") as stream:
                # A pipe has no size, so the read has a cap of its own.
                data = stream.read() if path.is_file() else stream.read(limits.model_bytes + 1)
            if len(data) <= limits.model_bytes:
                return data
    except OSError as error:
        raise InputError(f"The model {path.name!r} cannot be read ({error.strerror}): check its path.") from error
    raise InputError(f"The model is larger than {limits.model_bytes / _MEGABYTE:g} MB: export only the structure.")


def _unzip(data: bytes, limits: Limits) -> bytes:
    try:
        with zipfile.ZipFile(io.BytesIO(data)) as archive:
            entry = _only_model(archive)
            if entry.file_size > limits.unzipped_bytes:
                limit = limits.unzipped_bytes / _MEGABYTE
                raise InputError(f"The model unzips to more than {limit:g} MB: export only the structure.")
            # Only these two are inflated piece by piece, so that a false size in the archive does no harm.
            if entry.compress_type not in (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED):
                raise InputError("The archive is compressed in an unusual way: zip it with Deflate, or send the .ifc.")
            with archive.open(entry) as stream:
                return stream.read(entry.file_size + 1)
    except _BROKEN_ZIP as error:
        raise InputError("The archive is cut short, damaged or encrypted: send the .ifc file itself.") from error


def _only_model(archive: zipfile.ZipFile) -> zipfile.ZipInfo:
    models = [
        entry
        for entry in archive.infolist()
        if entry.filename.lower().endswith(".ifc")
        and not Path(entry.filename).name.startswith("._")  # macOS adds these
    ]
    if len(models) != 1:
        raise InputError(f"The archive holds {len(models)} .ifc files: send one that holds exactly one.")
    return models[0]


def _parse(text: str) -> tuple[IfcFile, list[str]]:
    log = ifcopenshell.logger()
    log.output_format(log.FMT_INMEMORY)
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "model.ifc")  # only a file is parsed with a log
        path.write_text(closed(text), encoding="ascii", newline="")
        try:
            file = ifcopenshell.open(path, logger=log)
        except (ifcopenshell.Error, *MALFORMED) as error:
            raise InputError(f"The model is not valid IFC{_place_of_fault(text, log)}: export it again.") from error
    return file, _messages(log)


def _messages(log: ifcopenshell.logger) -> list[str]:
    return [entry.message.encode(errors="replace").decode() for entry in log.log_messages()]


def _place_of_fault(text: str, log: ifcopenshell.logger) -> str:
    offsets = re.findall(r"offset (\d+)", " ".join(_messages(log)))
    if not offsets:
        return ""
    line = text.count("\n", 0, int(offsets[-1])) + 1
    return f" near line {line}"


def _application(file: IfcFile) -> str:
    try:
        names = [each.ApplicationFullName for each in instances(file, "IfcApplication")]
        return next(filter(None, map(label, names)), None) or label(file.header.file_name.originating_system)
    except MALFORMED:
        return ""


def _project(file: IfcFile) -> str:
    try:
        project = instances(file, "IfcProject")[0]
        return label(project.LongName) or label(project.Name)
    except MALFORMED:
        return ""
