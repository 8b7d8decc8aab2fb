"""The grades that a brief names, held against the tables while their lines are still known."""

from collections.abc import Iterator

from services.brief.interpretation import MOST_PROBLEMS, Entry
from services.brief.syntax import problem_at
from services.codes.grade_names import grade_named, recognise
from services.model.elements import Material, MaterialKind
from services.model.errors import InputError


def spell_grades(root: Entry) -> list[InputError]:
    """Rewrites each grade as the tables spell it, and returns the problems with those that are not in them."""
    problems = []
    for entry, material_name in _grade_entries(root):
        if not isinstance(entry.value, str):
            continue  # the schema refuses it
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


def _grade_entries(root: Entry) -> Iterator[tuple[Entry, str]]:
    """Each grade, with the name of the material that it is for where the brief gives one."""
    sections = _by_key(root)
    for name, grade in _by_key(sections.get("materials")).items():
        yield grade, name
    for rule in map(_by_key, _items(sections.get("members"))):
        if "grade" in rule:
            material = _by_key(rule.get("select")).get("material")
            yield rule["grade"], material.value if material and isinstance(material.value, str) else ""
    for joint in map(_by_key, _by_key(sections.get("connection_types")).values()):
        if "support_grade" in joint:
            yield joint["support_grade"], ""


def _by_key(entry: Entry | None) -> dict[str, Entry]:
    return entry.value if entry and isinstance(entry.value, dict) else {}


def _items(entry: Entry | None) -> list[Entry]:
    return entry.value if entry and isinstance(entry.value, list) else []
