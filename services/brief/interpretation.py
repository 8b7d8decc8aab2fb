"""Gives the brief's text the meaning that the schema expects: `NO` is a province, `101` a name, `1e3` a number."""

import re
from dataclasses import dataclass
from itertools import pairwise
from typing import Any

from services.brief.decoding import quoted
from services.brief.expectation import Expectation, squeezed
from services.brief.selection import closest, folded
from services.brief.syntax import SyntaxNode, problem_at
from services.model.errors import InputError

MOST_PROBLEMS = 50

_NULLS = {"~", "null", "Null", "NULL"}
_TRUTHS = {
    **dict.fromkeys(("true", "yes", "on", "vero", "si", "sì"), True),
    **dict.fromkeys(("false", "no", "off", "falso"), False),
}
_NUMBER = re.compile(r"[-+]?(?:[0-9]++\.?[0-9]*+|\.[0-9]++)(?:[eE][-+]?[0-9]++)?")
_WHOLE = re.compile(r"[-+−–]?[0-9]++")
_WITH_COMMA = re.compile(r"[-+]?[0-9.]*+,[0-9][0-9,.]*+(?:[eE][-+]?[0-9]+)?")
# Bounds cannot tell 1.200 m from 1200 m above the sea, and the wrong reading is the unsafe one.
_GROUPED_ALTITUDE = re.compile(r"[1-4]\.[0-9]{3}")
_LARGEST_EXACT_WHOLE = 2**53
_COMPARED_LETTERS = 100


@dataclass(slots=True)
class Entry:
    """A value of the brief and where it stands: a scalar, a list of entries, or entries by key."""

    value: Any
    line: int | None
    expected: Expectation
    is_misread: bool = False  # a problem has been reported with it or within it

    def plain(self) -> Any:
        if isinstance(self.value, dict):
            return {key: entry.plain() for key, entry in self.value.items()}
        if isinstance(self.value, list):
            return [entry.plain() for entry in self.value]
        return self.value


class Interpreter:
    """Collects in `problems` what it cannot read, and leaves that out."""

    def __init__(self, *, from_json: bool = False, has_lines: bool = True) -> None:
        self.problems: list[InputError] = []
        self._refusals = 0
        self._from_json = from_json
        self._has_lines = has_lines

    def entry(self, node: SyntaxNode, expected: Expectation, key: str) -> Entry | None:
        """None where the value is absent. A lone value stands for a list of one where only a list will do."""
        refusals = self._refusals
        if node.children is None:
            value = self._scalar(node, expected, key)
        elif not node.is_mapping:
            value = self._items(node, expected, key)
        elif expected.takes_only_list_of_mappings:
            value = [self.entry(node, expected.items, key)] if node.children else []
        else:
            value = self._mapping(node, expected)
        return None if value is None else Entry(value, self._line(node), expected, self._refusals > refusals)

    def _line(self, node: SyntaxNode) -> int | None:
        return node.line if self._has_lines else None

    def _refuse(self, node: SyntaxNode, clause: str) -> None:
        self._refusals += 1
        if len(self.problems) < MOST_PROBLEMS:
            self.problems.append(problem_at(self._line(node), clause))

    def _refuse_comma(self, node: SyntaxNode, text: str, otherwise: str = "") -> None:
        cure = "write numbers with a decimal point and no thousands separator"
        self._refuse(node, f"{quoted(text)} looks like a number with a decimal comma; {cure}{otherwise}")

    def _scalar(self, node: SyntaxNode, expected: Expectation, key: str) -> Any:
        text = node.text.strip()
        # An empty section is harmless, but an empty selector would pick every member.
        if node.is_blank and (expected.takes_scalar or key == "select"):
            self._refuse(node, f"{quoted(key)} has no value; give {expected.wording()}, or remove the key")
        if not node.is_quoted and (not text or text in _NULLS):
            return None
        if expected.choices and (choice := _usual_spelling(text, expected.choice_spellings)):
            return choice
        if "boolean" in expected.types and text.lower() in _TRUTHS:
            return _TRUTHS[text.lower()]
        may_be_number = expected.takes_number or not (expected.alternatives or node.is_quoted)
        if may_be_number and (number := self._number(node, key)) is not None:
            return number
        if expected.takes_scalar_as_list:
            item = self.entry(node, expected.items, key)
            return [item] if item else None
        return text

    def _number(self, node: SyntaxNode, key: str) -> float | None:
        text = node.text.strip().replace("−", "-").replace("–", "-")
        if _WITH_COMMA.fullmatch(text):
            self._refuse_comma(node, text)
        if key == "altitude_m" and _GROUPED_ALTITUDE.fullmatch(text):
            self._refuse(node, f"altitude_m {text} is ambiguous; write {text.replace('.', '')} or {float(text):.1f}")
        if not _NUMBER.fullmatch(text):
            return None
        number = float(text)
        return int(number) if number.is_integer() and abs(number) < _LARGEST_EXACT_WHOLE else number

    def _items(self, node: SyntaxNode, expected: Expectation, key: str) -> list[Entry]:
        children = [child for child in node.children or () if not child.is_blank]
        if expected.items.takes_number:
            self._check_commas(children, expected)
        entries = [self.entry(child, expected.items, key) for child in children]
        return [
            entry or Entry(None, self._line(child), expected.items)
            for child, entry in zip(children, entries, strict=True)
        ]

    def _check_commas(self, items: list[SyntaxNode], expected: Expectation) -> None:
        """`[1,5]` is one number or two. Only an evenly spaced list that is JSON, or has its due length, tells which."""
        evenly_spaced = all(item.follows_comma for item in items[1:])
        whole_only = "number" not in expected.items.types
        has_due_length = len(items) in expected.lengths and not expected.takes_number
        if evenly_spaced and (self._from_json or whole_only or has_due_length):
            return
        for left, right in pairwise(items):
            if right.follows_comma and _WHOLE.fullmatch(left.text) and right.text.isdecimal() and not right.is_quoted:
                self._refuse_comma(right, f"{left.text},{right.text}", ", and put a space after each comma of a list")
                return

    def _mapping(self, node: SyntaxNode, expected: Expectation) -> dict[str, Entry]:
        inherited: dict[str, Entry] = {}
        entries: dict[str, Entry] = {}
        first_lines: dict[str, int] = {}
        previous = ""
        for key, value in node.pairs():
            if _is_decimal_tail(previous, key, value):
                self._refuse_comma(key, f"{previous},{key.text}", ", and put text that holds a comma in quotes")
            elif key.text == "<<" and not key.is_quoted:
                inherited = self._merge_key_entries(value, expected) | inherited
            elif (name := self._key(key, expected, first_lines)) is not None:
                entry = self.entry(value, expected.keys.get(name) or expected.values, name)
                if entry:
                    entry.line = self._line(key)
                    entries[name] = entry
            previous = value.text
        return inherited | entries if inherited else entries

    def _merge_key_entries(self, node: SyntaxNode, expected: Expectation) -> dict[str, Entry]:
        """YAML's merge key: of several mappings, the first prevails."""
        entries: dict[str, Entry] = {}
        for source in [node] if node.is_mapping else node.children or [node]:
            if source.is_mapping:
                entries = self._mapping(source, expected) | entries
            else:
                self._refuse(source, "<< merges mappings only; give the alias of one")
        return entries

    def _key(self, node: SyntaxNode, expected: Expectation, first_lines: dict[str, int]) -> str | None:
        text = node.text.strip()
        if node.children is not None:
            self._refuse(node, "a key is a list or a mapping; remove the doubled bracket, or put the key in quotes")
            return None
        if text == "$schema" and expected.keys:  # tells an editor where the JSON Schema is
            return None
        name = _usual_spelling(text, expected.key_spellings if expected.keys else expected.names.choice_spellings)
        if name is None and expected.keys:
            self._refuse_key(node, expected)
            return None
        identity = name or (folded(text) if expected.values.takes_scalar else text)  # load cases g and G may differ
        if identity in first_lines:
            also = f" (also on line {first_lines[identity]})" if self._has_lines else ""
            self._refuse(node, f"the key {quoted(text)} is given twice{also}; keep one, or merge the two")
            return None
        first_lines[identity] = node.line
        return name or text

    def _refuse_key(self, node: SyntaxNode, expected: Expectation) -> None:
        if len(self.problems) >= MOST_PROBLEMS:
            self._refusals += 1  # the search for a near key is slow, and its result would not be shown
            return
        word, colon, _ = node.text.partition(":")
        (nearest,) = closest(word[:_COMPARED_LETTERS], list(expected.keys), count=1)
        cure = f"put a space after the colon of {nearest!r}" if colon else f"the nearest valid key is {nearest!r}"
        self._refuse(node, f"the key {quoted(node.text)} is unknown here; {cure}")


def _is_decimal_tail(previous_value: str, key: SyntaxNode, value: SyntaxNode) -> bool:
    """To YAML, the 5 of `{span_m: 1,5}` is a key without a value."""
    return key.follows_comma and value.is_blank and key.text[:1].isdecimal() and previous_value[-1:].isdecimal()


def _usual_spelling(text: str, spellings: dict[str, str]) -> str | None:
    return spellings.get(text) or spellings.get(squeezed(text))
