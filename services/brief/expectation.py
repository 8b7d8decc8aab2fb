"""What the JSON Schema expects at one place in the brief, with its alternatives taken together."""

import re
from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from functools import cached_property
from typing import Any, TypeAlias

Schema: TypeAlias = dict[str, Any]

_SEPARATORS = re.compile(r"[\s_-]+")
_BOUNDS = {"minimum": "at least", "exclusiveMinimum": "above", "maximum": "at most", "exclusiveMaximum": "below"}
_TYPES = {
    "boolean": "true or false",
    "integer": "a whole number",
    "number": "a number",
    "string": "text",
    "array": "a list",
    "object": "a mapping of keys to values",
}


def squeezed(word: str) -> str:
    """A key or a choice as it is compared: without letter case, spaces, hyphens and underscores."""
    return _SEPARATORS.sub("", word).casefold()


def spellings(words: Iterable[str]) -> dict[str, str]:
    """Each word by itself, and by its squeezed form unless two share that (as q_k and Q_k do)."""
    exact = {word: word for word in words}
    counts = Counter(map(squeezed, exact))
    return {squeezed(word): word for word in exact if counts[squeezed(word)] == 1} | exact


class Expectation:
    def __init__(self, schemas: Iterable[Schema], definitions: dict[str, Schema]) -> None:
        self._definitions = definitions
        self.alternatives = [alternative for schema in schemas for alternative in self._alternatives_of(schema)]

    @cached_property
    def types(self) -> frozenset[str]:
        return frozenset(schema["type"] for schema in self.alternatives if "type" in schema) - {"null"}

    @cached_property
    def choices(self) -> list[Any]:
        return list(dict.fromkeys(choice for schema in self.alternatives for choice in choices_of(schema)))

    @cached_property
    def choice_spellings(self) -> dict[str, str]:
        return spellings(choice for choice in self.choices if isinstance(choice, str))

    @cached_property
    def takes_number(self) -> bool:
        has_numeric_choice = any(type(choice) in (int, float) for choice in self.choices)
        return has_numeric_choice or bool(self.types & {"number", "integer"})

    @cached_property
    def takes_text(self) -> bool:
        return any(schema.get("type") == "string" and not choices_of(schema) for schema in self.alternatives)

    @cached_property
    def takes_scalar(self) -> bool:
        return bool(self.choices or self.types - {"array", "object"})

    @cached_property
    def takes_scalar_as_list(self) -> bool:
        """Whether a lone value can only mean a list of one, as the x of `braced: x` does."""
        return self.items.takes_scalar and not (self.takes_text or self.takes_number or self.lengths)

    @cached_property
    def takes_only_list_of_mappings(self) -> bool:
        return "array" in self.types and "object" not in self.types and "object" in self.items.types

    @cached_property
    def keys(self) -> dict[str, "Expectation"]:
        """The fixed keys of a mapping."""
        by_key: dict[str, list[Schema]] = {}
        for schema in self.alternatives:
            for key, value in schema.get("properties", {}).items():
                by_key.setdefault(key, []).append(value)
        return {key: Expectation(schemas, self._definitions) for key, schemas in by_key.items()}

    @cached_property
    def key_spellings(self) -> dict[str, str]:
        return spellings(self.keys)

    @cached_property
    def names(self) -> "Expectation":
        """Of the keys of a mapping whose keys the user chooses."""
        return self._of_subschemas("propertyNames")

    @cached_property
    def values(self) -> "Expectation":
        """Of the values of such a mapping."""
        return self._of_subschemas("additionalProperties")

    @cached_property
    def items(self) -> "Expectation":
        return self._of_subschemas("items", "prefixItems")

    @cached_property
    def lengths(self) -> set[int]:
        """Those of the lists whose length is fixed."""
        return {schema["minItems"] for schema in self.alternatives if _has_fixed_length(schema)}

    def wording(self) -> str:
        """Such as `a number (10 to 100)`."""
        return either([_wording_of(schema) for schema in self.alternatives if schema.get("type") != "null"])

    def _of_subschemas(self, *keywords: str) -> "Expectation":
        values = [schema.get(keyword) for schema in self.alternatives for keyword in keywords]
        schemas = [schema for value in values for schema in (value if isinstance(value, list) else [value])]
        return Expectation([schema for schema in schemas if isinstance(schema, dict)], self._definitions)

    def _alternatives_of(self, schema: Schema) -> Iterator[Schema]:
        if "$ref" in schema:
            yield from self._alternatives_of(self._definitions[schema["$ref"].rpartition("/")[2]])
        elif options := schema.get("anyOf") or schema.get("oneOf"):
            for option in options:
                yield from self._alternatives_of(option)
        else:
            yield schema


def either(options: Sequence[str]) -> str:
    *others, last = dict.fromkeys(options or ["a value"])
    return f"{', '.join(others)} or {last}" if others else last


def bounds_of(schema: Schema) -> str:
    if "minimum" in schema and "maximum" in schema:
        return f"{schema['minimum']:.12g} to {schema['maximum']:.12g}"
    return ", ".join(f"{words} {schema[keyword]:.12g}" for keyword, words in _BOUNDS.items() if keyword in schema)


def choices_of(schema: Schema) -> list[Any]:
    return [schema["const"]] if "const" in schema else list(schema.get("enum", ()))


def _has_fixed_length(schema: Schema) -> bool:
    return "minItems" in schema and schema["minItems"] == schema.get("maxItems")


def _wording_of(schema: Schema) -> str:
    if choices := choices_of(schema):
        return either([str(choice).lower() if isinstance(choice, bool) else str(choice) for choice in choices])
    if _has_fixed_length(schema):
        return f"a list of {schema['minItems']} values"
    kind, bounds = _TYPES.get(schema.get("type", ""), "a value"), bounds_of(schema)
    return f"{kind} ({bounds})" if bounds else kind
