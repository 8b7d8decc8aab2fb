"""YAML or JSON text to a tree that remembers its lines. Scalars stay text: the schema decides what they mean."""

import json
import re
from dataclasses import dataclass, field

import yaml

from services.brief.decoding import quoted
from services.model.errors import InputError
from services.model.limits import Limits

_Loader = getattr(yaml, "CBaseLoader", yaml.BaseLoader)

_TAB_WIDTHS = (2, 4, 8)
_MOST_VALUES = 500_000
_MOST_ALIASED_VALUES = 200_000  # a few nested aliases can stand for billions
_CORE_TAGS = {f"tag:yaml.org,2002:{name}" for name in ("str", "int", "float", "bool", "null", "seq", "map")}

_TABBED_INDENT = re.compile(r"^[ -]*+\t[ \t-]*", re.MULTILINE)
_TYPESET_DASH = re.compile(r"^([ \t]*+)[–—•](?=[ \t])", re.MULTILINE)
_CODE_FENCE = re.compile(r"^```[a-z]* *$", re.MULTILINE)
_SLASH_COMMENT = re.compile(r"^[ \t]*+//.*", re.MULTILINE)
_SURROGATE_PAIR = re.compile(r"\\\\|(\\ud[89ab][0-9a-f]{2}\\ud[c-f][0-9a-f]{2})", re.IGNORECASE)
# Straight quotes are matched too, so that curly ones inside them are left alone.
_QUOTED_SCALAR = re.compile(
    r"""(?:^|(?<=[:,\[{-]))([ \t]*+)(?:"(?:[^"\\\n]|\\.)*+"|'[^'\n]*+'"""
    r"""|(?:[“„”]([^“„”\n]*+)[”“]|[‘’]([^‘’\n]*+)’)(?=[ \t]*+(?:[:,\]}#]|$)))""",
    re.MULTILINE,
)
_CURES = {  # by a word of the parser's message
    "alias": 'put a value that starts with * in quotes, as in "*beam"',
    "anchor": "put a value that starts with & in quotes",
    "mapping values": "align the key with its neighbours, and put a value that holds ': ' in quotes",
    "escape": "write the value in single quotes, or double each backslash",
    "quoted scalar": "close the quote",
    "flow": "close each { and [, and separate their entries with commas",
    "simple key": "write `key: value`, with a space after the colon",
    "start any token": "put a value that starts with a sign such as @ or % in quotes",
}


@dataclass(slots=True)
class SyntaxNode:
    """A scalar's text, a list's items, or a mapping's keys and values in turn."""

    line: int
    text: str = ""
    children: list["SyntaxNode"] | None = None
    is_mapping: bool = False
    is_quoted: bool = False
    follows_comma: bool = False  # directly, as the 5 of `1,5` does
    size: int = field(default=1, compare=False)  # with aliases expanded
    height: int = field(default=0, compare=False)  # levels of nesting within it

    @property
    def is_blank(self) -> bool:
        return self.children is None and not self.is_quoted and not self.text

    def pairs(self) -> list[tuple["SyntaxNode", "SyntaxNode"]]:
        children = self.children or []
        return list(zip(children[::2], children[1::2], strict=True))


def problem_at(line: int | None, clause: str) -> InputError:
    """A fault in the brief. What the model's property sets add to it has no line."""
    place = f"Line {line} of the brief" if line else "In the model's Portante_Input properties"
    return InputError(f"{place}: {clause.rstrip('.')}.", line=line)


def parse(text: str, limits: Limits) -> SyntaxNode:
    if max(map(text.count, (",", ":", "- "))) > _MOST_VALUES:
        raise InputError(
            f"The brief holds more than {_MOST_VALUES:,} values; select by pattern, and send forces as a table."
        )
    text = _as_plain_yaml(text)
    if not _TABBED_INDENT.search(text):
        return _Composer(limits).compose(text)
    return _parse_tabbed(text, limits)


def is_json(text: str) -> bool:
    return re.match(r'\s*\{\s*"', text) is not None


def _as_plain_yaml(text: str) -> str:
    """Undoes typesetting and Markdown fences, and rewrites the bits of JSON that libyaml does not take."""
    text = _CODE_FENCE.sub("", text)
    if not text.isascii():
        text = _QUOTED_SCALAR.sub(_with_straight_quotes, _TYPESET_DASH.sub(r"\1-", text))
    if re.match(r"\s*(\{|//)", text):
        text = _SLASH_COMMENT.sub("", text)
        text = _SURROGATE_PAIR.sub(lambda pair: json.loads(f'"{pair[1].lower()}"') if pair[1] else pair[0], text)
    return text


def _with_straight_quotes(match: re.Match[str]) -> str:
    content = match[2] if match[2] is not None else match[3]
    return match[0] if content is None else match[1] + json.dumps(content, ensure_ascii=False)


def _parse_tabbed(text: str, limits: Limits) -> SyntaxNode:
    """YAML forbids tabs as indentation. They are taken where all usual tab widths that parse mean the same."""
    if is_json(text):
        return _Composer(limits).compose(_with_spaces_for_tabs(text, _TAB_WIDTHS[0]))
    readings, errors = [], []
    for width in _TAB_WIDTHS:
        try:
            readings.append(_Composer(limits).compose(_with_spaces_for_tabs(text, width)))
        except InputError as error:
            errors.append(error)
    if not readings:
        raise max(errors, key=lambda error: error.line or 0)
    if any(reading != readings[0] for reading in readings[1:]):
        line = next(number for number, line in enumerate(text.split("\n"), 1) if _TABBED_INDENT.match(line))
        raise problem_at(line, "the meaning depends on how wide a tab is; indent with spaces only")
    return readings[0]


def _with_spaces_for_tabs(text: str, width: int) -> str:
    return _TABBED_INDENT.sub(lambda indent: indent[0].expandtabs(width), text)


class _Composer:
    """Builds the tree event by event, so that a limit is met before the rest of the text is looked at."""

    def __init__(self, limits: Limits) -> None:
        self._limits = limits
        self._documents = SyntaxNode(1, children=[])
        self._open: list[tuple[SyntaxNode, str | None]] = [(self._documents, None)]  # unfinished, with anchors
        self._anchors: dict[str | None, SyntaxNode] = {}
        self._aliases = self._aliased_values = 0
        self._scalar_end = -2  # where the last scalar ended; so far none that another could follow

    def compose(self, text: str) -> SyntaxNode:
        try:
            for event in yaml.parse(text, Loader=_Loader):
                self._take(event)
        except yaml.MarkedYAMLError as error:
            if "nesting depth" in str(error.problem) and error.problem_mark:  # libyaml's look-ahead met its own limit
                raise self._too_deep(error.problem_mark.line + 1) from error
            raise _syntax_problem(error, text) from error
        documents = [node for node in self._documents.children or () if not node.is_blank]
        if len(documents) > 1:
            raise problem_at(documents[1].line, "a second document starts here; remove the --- above it")
        return documents[0] if documents else SyntaxNode(1)

    def _take(self, event: yaml.Event) -> None:
        start, end = event.start_mark, event.end_mark
        if start is None or end is None:
            return
        line = start.line + 1
        if (tag := getattr(event, "tag", None)) and tag not in _CORE_TAGS:
            raise problem_at(line, f"the tag {quoted(tag)} is not supported; put a value that starts with ! in quotes")
        if isinstance(event, yaml.ScalarEvent):
            follows_comma = start.index == self._scalar_end + 1
            self._scalar_end = end.index
            self._add(
                SyntaxNode(line, event.value, is_quoted=bool(event.style), follows_comma=follows_comma), event.anchor
            )
        elif isinstance(event, yaml.CollectionStartEvent):
            self._check_depth(1, line)
            node = SyntaxNode(line, children=[], is_mapping=isinstance(event, yaml.MappingStartEvent))
            self._open.append((node, event.anchor))
        elif isinstance(event, yaml.CollectionEndEvent):
            self._close()
        elif isinstance(event, yaml.AliasEvent):
            self._add(self._alias_target(event.anchor, line), None)

    def _close(self) -> None:
        node, anchor = self._open.pop()
        for child in node.children or ():
            node.size += child.size
            node.height = max(node.height, child.height)
        node.height += 1
        self._add(node, anchor)

    def _add(self, node: SyntaxNode, anchor: str | None) -> None:
        siblings = self._open[-1][0].children
        assert siblings is not None
        siblings.append(node)
        if anchor:
            self._anchors[anchor] = node

    def _alias_target(self, anchor: str | None, line: int) -> SyntaxNode:
        if anchor not in self._anchors:
            raise problem_at(line, f"{quoted(f'*{anchor}')} refers to no finished anchor; {_CURES['alias']}")
        node = self._anchors[anchor]
        self._aliases += 1
        self._aliased_values += node.size
        if self._aliases > self._limits.brief_aliases:
            raise problem_at(line, f"there are more than {self._limits.brief_aliases} aliases; write the values out")
        if self._aliased_values > _MOST_ALIASED_VALUES:
            raise problem_at(line, f"the aliases stand for more than {_MOST_ALIASED_VALUES:,} values; use fewer")
        self._check_depth(node.height, line)
        return node

    def _check_depth(self, added: int, line: int) -> None:
        if len(self._open) - 1 + added > self._limits.brief_depth:
            raise self._too_deep(line)

    def _too_deep(self, line: int) -> InputError:
        return problem_at(line, f"nesting goes deeper than {self._limits.brief_depth} levels; check the brackets")


def _syntax_problem(error: yaml.MarkedYAMLError, text: str) -> InputError:
    said = f"{error.context} {error.problem}"
    cure = next((cure for word, cure in _CURES.items() if word in said), "check the indentation, dashes and quotes")
    # An unclosed quote or bracket is noticed only further on; the fault is where it was opened.
    is_unclosed = cure in (_CURES["quoted scalar"], _CURES["simple key"])
    is_unclosed |= cure == _CURES["flow"] and not is_json(text)
    mark = error.context_mark if is_unclosed and error.context_mark else error.problem_mark
    line = min(mark.line if mark else 0, text.rstrip().count("\n")) + 1
    return problem_at(line, f"this is not valid {'JSON' if is_json(text) else 'YAML'} ({error.problem}); {cure}")
