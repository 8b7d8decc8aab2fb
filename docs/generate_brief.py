"""Writes brief.md and brief.schema.json from the brief's schema. Run as `python -m docs.generate_brief`."""

import json
from collections.abc import Iterator
from pathlib import Path
from typing import Any

from services.brief.expectation import Schema, bounds_of, choices_of, either
from services.brief.reader import brief_schema
from services.brief.writer import inline, section_rank

FOLDER = Path(__file__).parent
MARKER = "<!-- Below this line the page is written by `python -m docs.generate_brief`. -->"

_SCALARS = {"boolean": "`true` or `false`", "integer": "whole number", "number": "number", "string": "text"}


def pages() -> dict[Path, str]:
    """The introduction of brief.md, above the marker, is kept as it stands."""
    schema, page = brief_schema(), FOLDER / "brief.md"
    introduction = page.read_text(encoding="utf-8").partition(MARKER)[0]
    return {
        page: f"{introduction}{MARKER}\n\n{_Reference(schema).text()}",
        FOLDER / "brief.schema.json": json.dumps(schema, indent=2, ensure_ascii=False) + "\n",
    }


class _Reference:
    """One table per kind of mapping, headed by the first path that leads to it."""

    def __init__(self, schema: Schema) -> None:
        keys = sorted(schema["properties"], key=section_rank)
        self._root = schema | {"properties": {key: schema["properties"][key] for key in keys}}
        self._definitions: dict[str, Schema] = schema["$defs"]
        self._paths: dict[str, str] = {}
        self._find_mappings(self._root, "")

    def text(self) -> str:
        tables = [self._table("Top level", self._root)]
        tables += [self._table(f"`{path}`", self._definitions[name]) for name, path in self._paths.items()]
        return "\n".join(tables)

    def _find_mappings(self, schema: Schema, path: str) -> None:
        for key, value in _keys(schema):
            for name in self._mappings_in(value):
                if name not in self._paths:
                    inner = key if key == "select" else f"{path}.{key}".lstrip(".")
                    self._paths[name] = f"{inner} ({name})" if inner in self._paths.values() else inner
                    self._find_mappings(self._definitions[name], inner)

    def _mappings_in(self, schema: Schema) -> Iterator[str]:
        if name := _referenced(schema):
            is_mapping = "properties" in self._definitions[name]
            yield from [name] if is_mapping else self._mappings_in(self._definitions[name])
        for inner in (*_options(schema), schema.get("items"), schema.get("additionalProperties")):
            if isinstance(inner, dict):
                yield from self._mappings_in(inner)

    def _table(self, heading: str, schema: Schema) -> str:
        lines = [f"## {heading}", ""]
        if description := schema.get("description"):
            lines += [description, ""]
        lines += ["| Key | Value | Default | Meaning |", "|---|---|---|---|"]
        for key, value in _keys(schema):
            default = "required" if key in schema.get("required", ()) else _default(value.get("default"))
            cells = (f"`{key}`", self._value_kind(value), default, description_of(value))
            lines.append("| " + " | ".join(" ".join(cell.split()).replace("|", "\\|") for cell in cells) + " |")
        return "\n".join(lines) + "\n"

    def _value_kind(self, schema: Schema) -> str:
        if name := _referenced(schema):
            if name not in self._paths:
                return self._value_kind(self._definitions[name])
            anchor = "".join(c for c in self._paths[name].lower().replace(" ", "-") if c.isalnum() or c in "_-")
            return f"[{self._paths[name]}](#{anchor})"
        if options := [option for option in _options(schema) if option.get("type") != "null"]:
            return "; or ".join(dict.fromkeys(map(self._value_kind, options)))
        if choices := choices_of(schema):
            return either([f"`{choice}`" for choice in choices])
        if "prefixItems" in schema:
            return f"list of {len(schema['prefixItems'])}: {either(list(map(self._value_kind, schema['prefixItems'])))}"
        if "items" in schema:
            return f"list of {self._value_kind(schema['items'])}"
        if isinstance(schema.get("additionalProperties"), dict):
            return f"by name: {self._value_kind(schema['additionalProperties'])}"
        kind = _SCALARS.get(schema.get("type", ""), "any")
        return f"{kind}, {bounds}" if (bounds := bounds_of(schema)) else kind


def description_of(schema: Schema) -> str:
    """An optional key may carry its description on the alternative that is not null."""
    return next((str(part["description"]) for part in (schema, *_options(schema)) if "description" in part), "")


def _keys(schema: Schema) -> list[tuple[str, Schema]]:
    return sorted(schema["properties"].items(), key=lambda item: item[0] != "select")


def _options(schema: Schema) -> list[Schema]:
    return [*schema.get("anyOf", ()), *schema.get("oneOf", ())]


def _referenced(schema: Schema) -> str:
    return str(schema.get("$ref", "")).rpartition("/")[2]


def _default(value: Any) -> str:
    return "" if value in (None, "", []) or isinstance(value, dict) else f"`{inline(value)}`"


if __name__ == "__main__":
    for file, content in pages().items():
        file.write_text(content, encoding="utf-8")
