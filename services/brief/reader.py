"""Reads a brief, in YAML or JSON, as people save it."""

import json
from functools import cache
from typing import Any

from pydantic import ValidationError

from services.brief.decoding import decoded
from services.brief.expectation import Expectation
from services.brief.grade_spelling import spell_grades
from services.brief.interpretation import MOST_PROBLEMS, Entry, Interpreter
from services.brief.schema import Brief
from services.brief.syntax import is_json, parse, problem_at
from services.brief.violations import explain_violations
from services.model.errors import InputError
from services.model.limits import Limits


class _Problems(Exception):
    """All that is wrong with a brief, in the order of its lines."""

    def __init__(self, problems: list[InputError]) -> None:
        self.problems = sorted(problems, key=lambda problem: problem.line or 0)[:MOST_PROBLEMS]


def read_brief(data: bytes, *, limits: Limits = Limits(), beneath: dict[str, Any] | None = None) -> Brief:
    """Raises the first problem. `beneath` is the brief authored in the model, which this one outranks."""
    try:
        return _valid_brief(data, limits, beneath)
    except _Problems as error:
        raise error.problems[0] from None


def brief_problems(data: bytes, limits: Limits = Limits()) -> list[InputError]:
    """What is wrong with a brief, in the order of its lines."""
    try:
        _valid_brief(data, limits, None)
    except _Problems as error:
        return error.problems
    except InputError as problem:
        return [problem]
    return []


def brief_schema() -> dict[str, Any]:
    """The JSON Schema of the brief."""
    return {"$schema": "https://json-schema.org/draft/2020-12/schema", **Brief.model_json_schema()}


@cache
def brief_expectation() -> Expectation:
    schema = brief_schema()
    return Expectation([schema], schema["$defs"])


def _valid_brief(data: bytes, limits: Limits, beneath: dict[str, Any] | None) -> Brief:
    if len(data) > limits.brief_bytes:
        raise InputError(
            f"The brief is larger than the limit of {limits.brief_bytes:,} bytes; "
            "select members by pattern, and send forces as a table."
        )
    text = decoded(data, subject="brief", wanted="plain YAML or JSON text")
    root, problems = _entries_of_text(text, limits, Interpreter(from_json=is_json(text)))
    if beneath:
        authored, authored_problems = _entries_of_model(beneath, limits)
        root, problems = _overlay(root, authored), problems + authored_problems
    problems += spell_grades(root)
    try:
        brief = Brief.model_validate(root.plain())
    except ValidationError as error:
        raise _Problems(problems + explain_violations(error, root)) from None
    if problems:
        raise _Problems(problems)
    return brief


def _entries_of_text(text: str, limits: Limits, interpreter: Interpreter) -> tuple[Entry, list[InputError]]:
    root = interpreter.entry(parse(text, limits), brief_expectation(), "")
    return root or Entry({}, 1, brief_expectation()), interpreter.problems


def _entries_of_model(beneath: dict[str, Any], limits: Limits) -> tuple[Entry, list[InputError]]:
    try:
        return _entries_of_text(json.dumps(beneath), limits, Interpreter(from_json=True, has_lines=False))
    except InputError as error:
        raise problem_at(None, "the values are nested too deeply or are not text; simplify them") from error


def _overlay(upper: Entry, lower: Entry) -> Entry:
    """Mappings merge key by key. Lists of rules join, the lower first, since a later rule outranks an earlier.

    Any other list is one value, such as the circles of a joint's dowels, and the upper replaces the lower.
    """
    misread = upper.is_misread or lower.is_misread
    if isinstance(upper.value, dict) and isinstance(lower.value, dict):
        shared = {key: _overlay(upper.value[key], lower.value[key]) for key in upper.value.keys() & lower.value}
        return Entry(lower.value | upper.value | shared, upper.line, upper.expected, misread)
    if isinstance(upper.value, list) and isinstance(lower.value, list) and _lists_rules(upper.expected):
        return Entry(lower.value + upper.value, upper.line, upper.expected, misread)
    return upper


def _lists_rules(expected: Expectation) -> bool:
    """A rule says to which members it applies."""
    return "select" in expected.items.keys or "member" in expected.items.keys
