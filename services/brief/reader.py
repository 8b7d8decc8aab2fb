"""Reads a brief, in YAML or JSON, as people save it."""

import json
from collections.abc import Iterator
from functools import cache
from typing import Any

from pydantic import ValidationError

from services.brief.decoding import decoded
from services.brief.expectation import Expectation
from services.brief.interpretation import MOST_PROBLEMS, Entry, Interpreter
from services.brief.schema import Brief
from services.brief.syntax import is_json, parse, problem_at
from services.brief.violations import problems_of
from services.codes.grade_names import grade_named, recognise
from services.model.elements import Material, MaterialKind
from services.model.errors import InputError
from services.model.limits import Limits


class _Unusable(Exception):
    def __init__(self, problems: list[InputError]) -> None:
        self.problems = sorted(problems, key=lambda problem: problem.line or 0)[:MOST_PROBLEMS]


def read_brief(data: bytes, *, limits: Limits = Limits(), beneath: dict[str, Any] | None = None) -> Brief:
    """Raises the first problem. `beneath` is the brief authored in the model, which this one outranks."""
    try:
        return _read(data, limits, beneath)
    except _Unusable as unusable:
        raise unusable.problems[0] from None


def brief_problems(data: bytes, limits: Limits = Limits()) -> list[InputError]:
    """What is wrong with a brief, in the order of its lines."""
    try:
        _read(data, limits, None)
    except _Unusable as unusable:
        return unusable.problems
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


def _read(data: bytes, limits: Limits, beneath: dict[str, Any] | None) -> Brief:
    if len(data) > limits.brief_bytes:
        raise InputError(
            f"The brief is larger than the limit of {limits.brief_bytes:,} bytes; "
            "select members by pattern, and send forces as a table."
        )
    text = decoded(data, subject="brief", wanted="plain YAML or JSON text")
    root, problems = _interpreted(text, limits, Interpreter(from_json=is_json(text)))
    if beneath:
        authored, its_problems = _authored(beneath, limits)
        root, problems = _outranking(root, authored), problems + its_problems
    problems += _spell_grades(root)
    try:
        brief = Brief.model_validate(root.plain())
    except ValidationError as error:
        raise _Unusable(problems + problems_of(error, root)) from None
    if problems:
        raise _Unusable(problems)
    return brief


def _interpreted(text: str, limits: Limits, interpreter: Interpreter) -> tuple[Entry, list[InputError]]:
    root = interpreter.entry(parse(text, limits), brief_expectation(), "")
    return root or Entry({}, 1, brief_expectation()), interpreter.problems


def _authored(beneath: dict[str, Any], limits: Limits) -> tuple[Entry, list[InputError]]:
    try:
        return _interpreted(json.dumps(beneath), limits, Interpreter(from_json=True, has_lines=False))
    except InputError as error:
        raise problem_at(None, "the values are nested too deeply or are not text; simplify them") from error


def _outranking(upper: Entry, lower: Entry) -> Entry:
    """Mappings merge key by key. Lists of entries join, the lower first, since a later entry outranks an earlier."""
    misread = upper.is_misread or lower.is_misread
    if isinstance(upper.value, dict) and isinstance(lower.value, dict):
        shared = {key: _outranking(upper.value[key], lower.value[key]) for key in upper.value.keys() & lower.value}
        return Entry(lower.value | upper.value | shared, upper.line, upper.expected, misread)
    if isinstance(upper.value, list) and isinstance(lower.value, list) and upper.expected.items.keys:
        return Entry(lower.value + upper.value, upper.line, upper.expected, misread)
    return upper


def _spell_grades(root: Entry) -> list[InputError]:
    """Rewrites each grade as the tables spell it, and returns the problems with those that are not in them."""
    problems = []
    for entry, material_name in _grades(root):
        kind = recognise(Material(name=material_name)).kind if material_name else MaterialKind.UNKNOWN
        try:
            material = grade_named(entry.value, kind)
        except InputError as error:
            problems.append(problem_at(entry.line, str(error)[0].lower() + str(error)[1:]))
            if len(problems) == MOST_PROBLEMS:
                break
        else:
            entry.value = material.grade or material.kind.value
    return problems


def _grades(root: Entry) -> Iterator[tuple[Entry, str]]:
    """Each grade, with the name of the material that it is for where the brief gives one."""
    sections = _children(root)
    found = [(entry, name) for name, entry in _children(sections.get("materials")).items()]
    rules = sections.get("members")
    for rule in map(_children, rules.value if rules and isinstance(rules.value, list) else ()):
        if "grade" in rule:
            material = _children(rule.get("select")).get("material")
            found.append((rule["grade"], material.value if material and isinstance(material.value, str) else ""))
    for joint in map(_children, _children(sections.get("connection_types")).values()):
        if "support_grade" in joint:
            found.append((joint["support_grade"], ""))
    return ((entry, name) for entry, name in found if isinstance(entry.value, str))


def _children(entry: Entry | None) -> dict[str, Entry]:
    return entry.value if entry and isinstance(entry.value, dict) else {}
