"""An IFC file as STEP text: bringing it to the spelling that the parser takes, and finding its records."""

import codecs
import re
from collections.abc import Collection, Iterator
from itertools import pairwise

from ifc_adapters.step_records import escaped
from services.model.errors import InputError
from services.model.notes import Notes
from services.model.text import Text

# The quantifiers are possessive, so that a broken file cannot make a match backtrack for long.
_STRING = r"'(?:[^'\\]++|\\S\\.|\\\\?)*+(?:'|\Z)"
_COMMENT = r"/\*.*?(?:\*/|\Z)"
_STRING_OR_COMMENT = re.compile(f"((?:{_STRING})++|{_COMMENT})", re.DOTALL)
_STATEMENT = re.compile(
    rf"(?:\s++|{_COMMENT})*+(?P<record>(?:#(?P<id>\d++)\s*+=\s*+(?P<keyword>\w*+))?(?:[^';/]++|{_STRING}|{_COMMENT}|/)*+;)",
    re.DOTALL,
)
_PUNCTUATION = re.compile(f"{_STRING}|{_COMMENT}|[(),]", re.DOTALL)
_HEX = "[0-9A-Fa-f]"
_DIRECTIVE = rf"\\(?:\\|S\\[ -~]|P[A-I]\\|X\\{_HEX}{{2}}|X2\\(?:{_HEX}{{4}})*+\\X0\\|X4\\(?:{_HEX}{{8}})*+\\X0\\)"
_TO_ESCAPE = re.compile(rf"(?P<directive>{_DIRECTIVE})|(?P<backslash>\\)|[^\x00-\x7f]+")
_LOWER_CASE_ENUMERATION = re.compile(r"\.[A-Z_]*+[a-z]\w*+\.")
_OPENING = re.compile(rf"(?:\s++|{_COMMENT})*+(?=ISO-10303-21\s*;)", re.DOTALL | re.IGNORECASE)
_CLOSING = re.compile(rf"ENDSEC\s*;(?:\s++|{_COMMENT})*+END-ISO-10303-21\s*;", re.DOTALL | re.IGNORECASE)
_SCHEMA = re.compile(r"FILE_SCHEMA\s*\(\s*\(\s*'([^']*)'", re.IGNORECASE)
_MOST_SEARCHED = 3  # records that are quicker to search for than to reach by reading all
_CLOSING_REACH = 10_000  # characters in which the closing is looked for

_BYTE_ORDER_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_SCHEMA_READ_AS = (
    ("IFC2X3", re.compile(r"IFC2X3(_\w+)?")),
    ("IFC4", re.compile(r"IFC4(_\w+)?")),
    ("IFC4X3_ADD2", re.compile(r"IFC4X[123](_\w+)?")),
)


def normalised(data: bytes, notes: Notes) -> str:
    """The same model in ASCII, without the closing of its DATA section, so that records can follow.

    Left to itself the parser drops accented letters without a word, and opens a file that was cut short.
    """
    text = _decoded(data, notes).rstrip("\0\x1a \t\r\n")
    opening = _OPENING.match(text)
    if not opening:
        raise InputError(_why_not_step(text))
    closings = list(_CLOSING.finditer(text, max(len(text) - _CLOSING_REACH, 0)))
    if not closings:
        raise InputError("The model is cut short, as it does not end with END-ISO-10303-21: export or copy it again.")
    text = text[opening.end() : closings[-1].start()]
    if _is_misspelled(text):
        text = _respelled(text)
    return _relabelled(text, notes)


def closed(body: str) -> str:
    return f"{body}ENDSEC;\nEND-ISO-10303-21;\n"


def records(text: str) -> Iterator[re.Match[str]]:
    """The entities, each with the groups `id`, `keyword` and `record`."""
    position = 0
    while statement := _STATEMENT.match(text, position):
        position = statement.end()
        if statement["id"]:
            yield statement


def records_numbered(text: str, numbers: Collection[int]) -> list[re.Match[str]]:
    """In the order of the text. A few are found by searching, unless a string or a comment looks like one of them."""
    if len(numbers) <= _MOST_SEARCHED:
        starts = [[match.start() for match in re.finditer(rf"#0*{number}\s*=", text)] for number in numbers]
        if all(len(places) == 1 for places in starts):
            return [record for (start,) in sorted(starts) if (record := _STATEMENT.match(text, start))]
    return [record for record in records(text) if int(record["id"]) in numbers]


def with_attribute(record: str, place: int, value: str) -> str:
    """The record with another value at one place of its attributes."""
    depth, edges = 0, []
    for mark in _PUNCTUATION.finditer(record):
        depth += mark[0] == "("
        if depth == 1 and mark[0] in ("(", ",", ")"):
            edges.append(mark.start())
        depth -= mark[0] == ")"
    attributes = [record[before + 1 : after] for before, after in pairwise(edges)]
    attributes += ["$"] * (place + 1 - len(attributes))
    attributes[place] = value
    return f"{record[: edges[0]]}({','.join(attributes)});"


def _decoded(data: bytes, notes: Notes) -> str:
    encoding = next((name for mark, name in _BYTE_ORDER_MARKS if data.startswith(mark)), None)
    if encoding is None and data[:4].count(0) == 2:  # two ASCII letters in UTF-16
        encoding = "utf-16-be" if data[0] == 0 else "utf-16-le"
    if encoding:
        return data.decode(encoding, "replace").lstrip("\ufeff")
    try:
        return data.decode().lstrip("\ufeff")
    except UnicodeDecodeError:
        notes.assume(Text("The model is not UTF-8: its accented letters are read as Windows-1252."))
        return data.removeprefix(codecs.BOM_UTF8).decode("cp1252", "replace")


def _why_not_step(text: str) -> str:
    start = text[:2000].lstrip()
    if not start:
        return "The model file is empty: export it again."
    if start.startswith("<") and "ifc" in start.lower():
        return "The model is XML, which is not supported: export it as a STEP file (.ifc or .ifczip)."
    return "The model is not an IFC file, which begins with ISO-10303-21: export it as .ifc or .ifczip."


def _is_misspelled(text: str) -> bool:
    if not text.isascii() or not text.startswith("ISO") or _LOWER_CASE_ENUMERATION.search(text):
        return True
    return "\\" in text and "\\" in re.sub(_DIRECTIVE, "", text)


def _respelled(text: str) -> str:
    parts = _STRING_OR_COMMENT.split(text)  # the odd ones are strings and comments
    parts[::2] = [part.upper() if part.isascii() else _without_strays(part) for part in parts[::2]]
    parts[1::2] = [
        _TO_ESCAPE.sub(_escape, part) if "\\" in part or not part.isascii() else part for part in parts[1::2]
    ]
    return "".join(parts)


def _without_strays(part: str) -> str:
    """Outside strings, a no-break space is a space. Any other letter becomes one at which the parser stops."""
    return re.sub(r"[^\S\r\n]", " ", part).encode("ascii", "replace").decode().upper()


def _escape(match: re.Match[str]) -> str:
    if match["directive"]:
        return match[0]
    return "\\\\" if match["backslash"] else escaped(match[0])


def _relabelled(text: str, notes: Notes) -> str:
    stated = _SCHEMA.search(text)
    if not stated:
        raise InputError("The model's header names no schema: export it again as IFC2X3, IFC4 or IFC4X3.")
    name = stated[1].strip().upper()
    schema = next((known for known, variants in _SCHEMA_READ_AS if variants.fullmatch(name)), None)
    if schema is None:
        raise InputError(f"The model's schema {name[:40]!r} is not supported: export it as IFC2X3, IFC4 or IFC4X3.")
    if schema != name:
        notes.warn(Text("The file is labelled {stated} and is read as {schema}.", stated=name, schema=schema))
    return text if schema == stated[1] else text[: stated.start(1)] + schema + text[stated.end(1) :]
