"""Pydantic's findings as sentences that point at a line of the brief."""

import re
from collections.abc import Iterator
from dataclasses import dataclass

from pydantic import ValidationError
from pydantic_core import ErrorDetails

from services.brief.decoding import quoted
from services.brief.interpretation import MOST_PROBLEMS, Entry
from services.brief.syntax import problem_at
from services.model.errors import InputError

_OUT_OF_BOUNDS = {"greater_than", "greater_than_equal", "less_than", "less_than_equal"}
_FROM_OWN_VALIDATORS = {"value_error", "assertion_error"}
_WRONG_TYPE = re.compile(r".*_(type|parsing)|literal_error|enum|int_from_float|finite_number|int_parsing_size")
_UNIT = re.compile(r"(?:^|_)((?:kNm2?|kN|kg|N|m)_(?:mm|m|rad|s)[23]?|kNm|kN|MPa|mm2?|km|m2?|deg|s)$")
_MOST_FINDINGS = 10 * MOST_PROBLEMS  # one problem can show as several
_LONGEST_KEY = 60
_LONGEST_CLAUSE = 400


@dataclass(frozen=True)
class _Finding:
    path: tuple[str | int, ...]
    entry: Entry
    details: ErrorDetails

    @property
    def place(self) -> str:
        """Such as `members[2].grade`, counted from 0."""
        steps = (f"[{step}]" if isinstance(step, int) else f".{_key_in_path(step)}" for step in self.path)
        return "".join(steps).removeprefix(".") or "the brief"


def explain_violations(error: ValidationError, root: Entry) -> list[InputError]:
    """One problem per faulty value. A value that may take several forms fails as each, so the most telling is kept."""
    findings = [_finding_of(details, root) for details in error.errors(include_url=False)[:_MOST_FINDINGS]]
    enclosing = {finding.path[:end] for finding in findings for end in range(len(finding.path))}
    most_telling: dict[tuple[str | int, ...], _Finding] = {}
    for finding in sorted(findings, key=_is_vague):
        if not (_is_vague(finding) and finding.path in enclosing):
            most_telling.setdefault(finding.path, finding)
    # A misspelt key also shows as a missing one; only the cause is worth telling.
    causes = [finding for finding in most_telling.values() if not finding.entry.is_misread]
    return [problem_at(_line(finding), _clause(finding)) for finding in causes]


def _finding_of(details: ErrorDetails, root: Entry) -> _Finding:
    """Follows the error's location, passing over the steps that only name an alternative of a union."""
    entry, path = root, []
    for step in details["loc"]:
        in_list = isinstance(entry.value, list) and isinstance(step, int) and step < len(entry.value)
        if in_list or (isinstance(entry.value, dict) and step in entry.value):
            entry = entry.value[step]
            path.append(step)
    return _Finding(tuple(path), entry, details)


def _line(finding: _Finding) -> int | None:
    """A rule that spans sections fails at the root, but quotes the value at fault."""
    if not finding.path and (value := re.search(r"'([^']*)'", finding.details["msg"])):
        return next(_lines_of(value[1], finding.entry), finding.entry.line)
    return finding.entry.line


def _lines_of(value: str, entry: Entry) -> Iterator[int | None]:
    if entry.value == value:
        yield entry.line
    elif isinstance(entry.value, dict | list):
        for child in entry.value.values() if isinstance(entry.value, dict) else entry.value:
            yield from _lines_of(value, child)


def _is_vague(finding: _Finding) -> bool:
    return _WRONG_TYPE.fullmatch(finding.details["type"]) is not None


def _clause(finding: _Finding) -> str:
    kind, place, expected = finding.details["type"], finding.place, finding.entry.expected
    if kind in _FROM_OWN_VALIDATORS:
        reason = _as_clause(str(finding.details["ctx"]["error"]))
        return f"in {place}, {reason}" if finding.path else reason
    if kind == "missing" and isinstance(finding.entry.value, dict):
        return f"{place} lacks the key {finding.details['loc'][-1]!r}; add it"
    if kind == "extra_forbidden":
        return f"{place} does not go with the keys beside it; remove it"
    if finding.details["loc"][-1:] == ("[key]",):
        return f"the key of {place} is not valid: {_as_clause(finding.details['msg'])}"
    if kind in _OUT_OF_BOUNDS or kind == "missing" or _is_vague(finding):
        return f"{place} is {_value_in_words(finding.entry)} but must be {expected.wording()}{_advice(finding)}"
    return f"in {place}, {_as_clause(finding.details['msg'])}"


def _advice(finding: _Finding) -> str:
    value, expected = finding.entry.value, finding.entry.expected
    key = next((step for step in reversed(finding.path) if isinstance(step, str)), "")
    unit = match[1].replace("_", "/") if (match := _UNIT.search(key)) else None
    if finding.details["type"] in _OUT_OF_BOUNDS:
        return f"; check that it is in {unit}" if unit else ""
    if isinstance(value, str) and expected.takes_number and unit and re.match(r"-?[0-9]", value):
        return f"; write it in {unit}, without the unit"
    if isinstance(value, str) and expected.keys:
        return "; write `key: value`, with a space after the colon"
    return ""


def _value_in_words(entry: Entry) -> str:
    if isinstance(entry.value, dict):
        return "a mapping"
    if isinstance(entry.value, list):
        return f"a list of {len(entry.value)}"
    if entry.value is None:
        return "empty"
    return quoted(entry.value) if isinstance(entry.value, str) else str(entry.value).lower()


def _key_in_path(key: str) -> str:
    return key if key.isidentifier() and len(key) < _LONGEST_KEY else quoted(key)


def _as_clause(sentence: str) -> str:
    """A sentence as the second half of another. Symbols such as `My_kNm` keep their capital."""
    text = " ".join(sentence.split())[:_LONGEST_CLAUSE]
    return text[0].lower() + text[1:] if re.match(r"(A|[A-Z][a-z]+) ", text) else text
