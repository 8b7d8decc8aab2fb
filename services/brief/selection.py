"""Selectors: how the brief points at members and surfaces."""

import difflib
import re
import unicodedata
from bisect import bisect_left, bisect_right
from collections.abc import Callable, Sequence
from functools import cache, lru_cache

from services.brief.base import BriefSection
from services.model.elements import Element
from services.model.errors import InputError

Patterns = str | list[str] | None

_SUBTYPE_SUFFIX = re.compile("(?:StandardCase|ElementedCase|Varying)$")


@cache
def general_class(ifc_class: str) -> str:
    """An IfcBeamStandardCase is an IfcBeam too, and exporters mix the two in one file."""
    return _SUBTYPE_SUFFIX.sub("", ifc_class)


def _classes_of(element: Element) -> tuple[str, ...]:
    classes = (element.ifc_class, *element.linked_classes)
    return (*classes, *map(general_class, classes))


_VALUES_BY_KEY: dict[str, Callable[[Element], tuple[str, ...]]] = {
    "name": lambda element: (element.name, *element.linked_names),
    "material": lambda element: (element.material.name,),
    "ifc_class": _classes_of,
    "storey": lambda element: (element.storey,),
    "global_id": lambda element: (element.global_id, *element.element_ids),
}


class Selector(BriefSection):
    """Picks the elements that meet all given keys; `{}` picks all. A key takes one value or a list of alternatives."""

    name: Patterns = None
    """Name of the member or of its physical element. `*` and `?` are wildcards, and letter case is ignored."""
    material: Patterns = None
    """Name of the material in the file, with wildcards."""
    ifc_class: Patterns = None
    """Such as IfcBeam or IfcColumn. A class includes its subtypes, such as IfcBeamStandardCase."""
    storey: Patterns = None
    """Name of the storey, with wildcards."""
    global_id: Patterns = None
    """The exact GlobalId."""

    def criteria(self) -> dict[str, tuple[str, ...]]:
        """The keys that are given, each with its alternatives."""
        given = {key: patterns for key in _VALUES_BY_KEY if (patterns := getattr(self, key)) is not None}
        return {key: (patterns,) if isinstance(patterns, str) else tuple(patterns) for key, patterns in given.items()}

    def __str__(self) -> str:
        return "{" + ", ".join(f"{key}: {' or '.join(values)}" for key, values in self.criteria().items()) + "}"


class ElementIndex:
    """Elements indexed for selection, so that a brief with one entry per member stays quick."""

    def __init__(self, elements: Sequence[Element]) -> None:
        self._elements = elements
        self._indexes: dict[str, dict[str, list[int]]] = {}  # by key, then by value
        self._sorted_values: dict[str, list[str]] = {}

    def matching(self, selector: Selector) -> list[int]:
        """Indices of the selected elements, in order."""
        by_key = [self._matching_key(key, patterns) for key, patterns in selector.criteria().items()]
        return sorted(set.intersection(*by_key)) if by_key else list(range(len(self._elements)))

    def required(self, selector: Selector, where: str) -> list[int]:
        """As `matching`, but selecting nothing is an error. `where` names the entry, such as `members[2]`."""
        selected = self.matching(selector)
        if selected or not selector.criteria():
            return selected
        raise InputError(f"The selector {selector} of {where} in the brief matches nothing; {self._advice(selector)}.")

    def _index(self, key: str) -> dict[str, list[int]]:
        if key not in self._indexes:
            index = self._indexes[key] = {}
            for position, element in enumerate(self._elements):
                for value in _VALUES_BY_KEY[key](element):
                    index.setdefault(value if key == "global_id" else folded(value), []).append(position)
        return self._indexes[key]

    def _matching_key(self, key: str, patterns: tuple[str, ...]) -> set[int]:
        index = self._index(key)
        selected: set[int] = set()
        for pattern in patterns:
            if key == "global_id":
                values = [pattern.strip()]
            elif "*" in pattern or "?" in pattern:
                values = list(filter(_glob(folded(pattern)).fullmatch, self._starting_like(key, folded(pattern))))
            else:
                values = [folded(pattern)]
            selected.update(position for value in values for position in index.get(value, ()))
        return selected

    def _starting_like(self, key: str, pattern: str) -> list[str]:
        """The values that begin with what the pattern has before its first wildcard."""
        if key not in self._sorted_values:
            self._sorted_values[key] = sorted(self._index(key))
        values, start = self._sorted_values[key], re.split(r"[*?]", pattern)[0]
        return values[bisect_left(values, start) : bisect_right(values, start, key=lambda value: value[: len(start)])]

    def _advice(self, selector: Selector) -> str:
        for key, patterns in selector.criteria().items():
            if not self._matching_key(key, patterns):
                known = sorted({value for element in self._elements for value in _VALUES_BY_KEY[key](element)} - {""})
                if not known:
                    return f"no element that it applies to has a {key}"
                close = closest(" ".join(patterns).replace("*", ""), known)
                return f"the closest values of {key} are " + ", ".join(map(repr, close))
        return "each key matches some element but none meets them all, so drop one"


def folded(text: str) -> str:
    """Text as it is compared: without letter case and stray spaces, and with accents spelt one way."""
    return unicodedata.normalize("NFC", " ".join(text.split())).casefold()


def closest(word: str, known: Sequence[str], count: int = 5) -> list[str]:
    by_folded = {folded(value): value for value in known}
    return [by_folded[value] for value in difflib.get_close_matches(folded(word), by_folded, n=count, cutoff=0)]


@lru_cache(maxsize=1024)
def _glob(pattern: str) -> re.Pattern[str]:
    """Only `*` and `?` are special: brackets are common in exporters' names. Atomic groups keep matching linear."""
    first, *rest = (re.escape(part).replace(r"\?", ".") for part in pattern.split("*"))
    tail = "".join(f"(?>.*?{part})" for part in rest[:-1]) + (f".*{rest[-1]}" if rest else "")
    return re.compile(first + tail, re.DOTALL)
