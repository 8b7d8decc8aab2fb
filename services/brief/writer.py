"""Writes a brief as YAML that reads back to the same brief."""

import re
from typing import Any

import yaml

from services.brief.decoding import cleaned
from services.brief.schema import Brief

_INLINE_WIDTH = 100
_PLAIN = re.compile(r"[^\W\d_][\w./+-]*(?: [\w./+-]+)*|\d+d\d[\w/+]*")
_KEYWORDS = {"null", "true", "false", "yes", "no", "on", "off", "y", "n"}
_UNFOLDED = 2**30


def brief_yaml(brief: Brief) -> str:
    """Only what was given, so that Portante's defaults remain recorded as assumptions."""
    data = brief.model_dump(mode="json", by_alias=True, exclude_unset=True, exclude_none=True)
    sections = {key: _selectors_first(data[key]) for key in sorted(data, key=section_rank)}
    return "".join(f"{line}\n" for line in _mapping_lines(sections))


def section_rank(key: str) -> int:
    """Orders the sections as people read them: the general settings first, the long lists last."""
    first = ("project", "code", "service_class", "self_weight", "loads_complete", "braced", "materials", "load_cases")
    ranks = {name: rank for rank, name in enumerate((*first, "parameters", "site"))}
    return len(ranks) + 1 if key == "forces" else ranks.get(key, len(ranks))


def inline(value: Any) -> str:
    """Any value on one line. Text is quoted unless it is plainly a word, so that it stays text."""
    if isinstance(value, dict):
        return "{" + ", ".join(f"{inline(key)}: {inline(item)}" for key, item in value.items()) + "}"
    if isinstance(value, list | tuple):
        return "[" + ", ".join(map(inline, value)) + "]"
    if isinstance(value, str):
        return _scalar_text(value)
    if isinstance(value, float):
        return re.sub(r"^(-?\d)e", r"\1.0e", repr(value).removesuffix(".0"))  # to YAML 1.1, 1e-07 is text
    return "null" if value is None else str(value).lower()


def _scalar_text(text: str) -> str:
    readable = text.isprintable() and cleaned(text) == text  # otherwise only escapes get past the reader unchanged
    if readable and _PLAIN.fullmatch(text) and text.lower() not in _KEYWORDS:
        return text
    return yaml.safe_dump(text, default_style='"', allow_unicode=readable, width=_UNFOLDED).rstrip("\n")


def _selectors_first(section: Any) -> Any:
    if isinstance(section, list):
        return [_selectors_first(entry) for entry in section]
    return {"select": section["select"]} | section if isinstance(section, dict) and "select" in section else section


def _mapping_lines(mapping: dict[str, Any]) -> list[str]:
    lines = []
    for key, value in mapping.items():
        if block := _block_lines(value):
            lines += [f"{inline(key)}:", *(f"  {line}" for line in block)]
        else:
            lines.append(f"{inline(key)}: {inline(value)}")
    return lines


def _block_lines(value: Any) -> list[str]:
    """Empty where the value reads better on the line of its key."""
    if isinstance(value, dict) and len(inline(value)) > _INLINE_WIDTH:
        return _mapping_lines(value)
    if isinstance(value, list) and any(isinstance(item, dict) for item in value):
        return [line for item in value for line in _item_lines(item)]
    return []


def _item_lines(item: Any) -> list[str]:
    first, *rest = _block_lines(item) or [inline(item)]
    return [f"- {first}", *(f"  {line}" for line in rest)]
