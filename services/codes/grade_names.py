"""Strength classes from the names that files and people give them. A grade is never guessed."""

import difflib
import re
from collections.abc import Callable, Iterable
from dataclasses import replace
from functools import lru_cache

from services.codes.concrete_grades import CONCRETE_GRADES
from services.codes.material_words import is_outside_the_classes, kinds_named, plain
from services.codes.timber_grades import TIMBER_GRADES
from services.model.elements import Material, MaterialKind
from services.model.errors import InputError
from services.model.units import KN_PER_M3


def _spelling(text: str) -> str:
    """A grade as it is compared."""
    return re.sub(r"[ :-]", "", plain(text))


_BY_SPELLING = {_spelling(name): name for name in (*TIMBER_GRADES, *CONCRETE_GRADES)}
_BY_CYLINDER = {name[1:].partition("/")[0]: name for name in CONCRETE_GRADES}
_BY_CUBE = {name.partition("/")[2]: name for name in CONCRETE_GRADES}

_START, _END = r"(?<![a-z0-9])", r"(?![a-z0-9]|[.,][0-9])"
_CONCRETE_PAIR = re.compile(
    rf"{_START}(?:c|cls|beton|classe) ?([0-9]{{1,2}}) ?([-/ ]) ?([0-9]{{2,3}}){_END}(?! ?[x×] ?\d)"
)
_CUBE_STRENGTH = re.compile(rf"{_START}r ?ck ?[=:]? ?([0-9]+)(?:{_END}|(?=mpa))")
_SPANISH_CLASS = re.compile(rf"{_START}ha ?-? ?([0-9]{{2}}){_END}")  # f_ck on cylinders
_GLULAM_CLASS = re.compile(rf"{_START}gl ?-? ?([0-9]{{2}}) ?-?([hc]?){_END}(?! ?=)")  # h=360 is a depth
_LETTER_CLASS = re.compile(rf"{_START}([cd]) ?-?([0-9]{{2}}){_END}(?! ?/ ?[0-9])")
_OLD_EDITION = re.compile(r"en ?1194|en ?338 ?[:-]? ?2003")

# Ranges of E in MPa and of unit weight in kN/m³. They only settle what a name leaves open.
_TYPICAL_RANGES = {
    MaterialKind.TIMBER: ((6_000, 20_000), (2.5, 11)),
    MaterialKind.CONCRETE: ((24_000, 48_000), (19, 27)),
    MaterialKind.STEEL: ((180_000, 220_000), (70, 85)),
}
_MODULUS_ROUNDING = 500  # MPa: the tables print E_cm in whole GPa

_SUGGESTIONS = 4
_LEAST_LIKENESS = 0.55
_SHOWN_LETTERS = 60


def recognise(material: Material) -> Material:
    """With its kind, and with its grade where name and property sets agree on exactly one."""
    return material if material.grade else _with_kind_and_grade(material)


def grade_named(text: str, kind: MaterialKind = MaterialKind.UNKNOWN) -> Material:
    """The kind and grade that a user means; steel has no grade. `kind` is that of the material it is given to."""
    if grade := _BY_SPELLING.get(_spelling(text)):
        if kind is MaterialKind.CONCRETE and grade[1:] in _BY_CYLINDER and grade.startswith("C"):
            raise InputError(f"The grade {grade} is a timber class; for a concrete write {_BY_CYLINDER[grade[1:]]}.")
        return Material(name=text, kind=_kind_of_grade(grade), grade=grade)
    material = recognise(Material(name=text))
    if material.grade or material.kind is MaterialKind.STEEL:
        return material
    text = text[:_SHOWN_LETTERS]
    raise InputError(f"The grade {text!r} is unknown; give one such as {', '.join(_grades_like(text))}.")


def _grades_like(text: str) -> list[str]:
    typed = _spelling(text)
    completions = [name for name in _BY_SPELLING if typed and name.startswith(typed)]
    close = completions or difflib.get_close_matches(typed, _BY_SPELLING, n=_SUGGESTIONS, cutoff=_LEAST_LIKENESS)
    return [_BY_SPELLING[name] for name in close[:_SUGGESTIONS]] or ["C24", "GL24h", "C25/30", "steel"]


def _kind_of_grade(grade: str) -> MaterialKind:
    return MaterialKind.TIMBER if grade in TIMBER_GRADES else MaterialKind.CONCRETE


@lru_cache(maxsize=4096)
def _with_kind_and_grade(material: Material) -> Material:
    text = " ; ".join(plain(text) for text in (material.name, *material.grade_hints))
    classes = {MaterialKind.CONCRETE: _concrete_classes(text), MaterialKind.TIMBER: _glulam_classes(text)}
    kind = _kind_of_material(material, text, {kind for kind, names in classes.items() if names})
    grades = classes.get(kind, set())
    if kind is MaterialKind.TIMBER:
        grades = _in_edition(grades | _solid_timber_classes(text), text)
    elif kind is MaterialKind.CONCRETE:
        grades = _with_shorthand(grades, text, material.young)
    if len(grades) != 1 or is_outside_the_classes(text):
        return replace(material, kind=kind)
    (grade,) = grades
    return replace(material, kind=kind, grade=grade if grade in TIMBER_GRADES or grade in CONCRETE_GRADES else None)


def _concrete_classes(text: str) -> set[str]:
    """Those that are in no table count too, so that they can contradict another."""
    pairs = {(f"C{cylinder}/{cube}", sign) for cylinder, sign, cube in _CONCRETE_PAIR.findall(text)}
    return (
        {name for name, sign in pairs if sign == "/" or name in CONCRETE_GRADES}
        | {_BY_CUBE.get(cube, f"Rck {cube}") for cube in _CUBE_STRENGTH.findall(text)}
        | {_BY_CYLINDER.get(cylinder, f"HA-{cylinder}") for cylinder in _SPANISH_CLASS.findall(text)}
    )


def _glulam_classes(text: str) -> set[str]:
    return {f"GL{strength}{layup}" for strength, layup in _GLULAM_CLASS.findall(text)}


def _solid_timber_classes(text: str) -> set[str]:
    return {f"{letter.upper()}{strength}" for letter, strength in _LETTER_CLASS.findall(text)}


def _in_edition(grades: set[str], text: str) -> set[str]:
    """Where the text names a former standard, its classes. One that the tables lack becomes no grade at all."""
    if not (edition := _OLD_EDITION.search(text)):
        return grades
    return {_BY_SPELLING.get(_spelling(grade + edition[0]), edition[0]) for grade in grades}


def _with_shorthand(grades: set[str], text: str, young: float | None) -> set[str]:
    """A concrete's "C30" is the cylinder strength in some countries and the cube strength in others; E may tell."""
    numbers = {number for letter, number in _LETTER_CLASS.findall(text) if letter == "c"}
    if grades:
        explained = {number for grade in grades for number in re.findall(r"\d+", grade)}
        return grades | (numbers - explained)
    named = {_BY_CYLINDER.get(number, "") for number in numbers}
    fits = young and all(name and abs(CONCRETE_GRADES[name].e_cm - young) <= _MODULUS_ROUNDING for name in named)
    return named if fits else set()


def _kind_of_material(material: Material, text: str, with_a_class: set[MaterialKind]) -> MaterialKind:
    named = kinds_named(text) | ({material.kind} - {MaterialKind.UNKNOWN, MaterialKind.OTHER})
    if MaterialKind.OTHER in named:
        return MaterialKind.OTHER
    if with_a_class == {MaterialKind.CONCRETE}:
        named.discard(MaterialKind.STEEL)  # its bars
    by_properties = _kinds_by_properties(material, any)
    by_name = (named | with_a_class) or _kinds_of_bare_class(text, by_properties)
    candidates = by_name or _kinds_by_properties(material, all)
    if len(candidates) > 1 and len(by_properties) == 1:
        candidates &= by_properties
    if len(candidates) == 1:
        return candidates.pop()
    return MaterialKind.OTHER if material.kind is MaterialKind.OTHER else MaterialKind.UNKNOWN


def _kinds_of_bare_class(text: str, by_properties: set[MaterialKind]) -> set[MaterialKind]:
    """C24 can only be timber, while C30 may be concrete too, and D30 a diameter."""
    kinds = set()
    for letter, number in _LETTER_CLASS.findall(text):
        if f"{letter.upper()}{number}" in TIMBER_GRADES and (letter == "c" or by_properties == {MaterialKind.TIMBER}):
            kinds.add(MaterialKind.TIMBER)
        if letter == "c" and (number in _BY_CYLINDER or number in _BY_CUBE):
            kinds.add(MaterialKind.CONCRETE)
    return kinds | by_properties if kinds else kinds


def _kinds_by_properties(material: Material, need: Callable[[Iterable[bool]], bool]) -> set[MaterialKind]:
    """`need` is `any` or `all` of modulus and weight."""
    young, weight = material.young or 0.0, (material.unit_weight or 0.0) / KN_PER_M3
    return {
        kind
        for kind, (moduli, weights) in _TYPICAL_RANGES.items()
        if need((moduli[0] <= young <= moduli[1], weights[0] <= weight <= weights[1]))
    }
