"""Lays out the HTML of one step in lines. Measures are in pixels, with y down from the baseline."""

import re
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from typing import NamedTuple, TypeAlias
from xml.etree import ElementTree

Widths: TypeAlias = Mapping[tuple[str, bool], float]  # in em, by character and boldness

# In em.
_ASCENT, _DESCENT = 0.82, 0.26
_MATH_AXIS = 0.31
_SCRIPT_SIZE, _SUB_DROP, _SUP_RISE, _HIGH_RISE = 0.72, 0.2, 0.42, 1.0
_FRACTION_GAP = 0.17
_BRACKET_STRETCH = 2.3
_SLANT_OVERHANG = 0.06


class Style(NamedTuple):
    size: float
    bold: bool = False
    slanted: bool = False
    stretch: float = 1.0  # of the height


class Run(NamedTuple):
    x: float
    y: float
    text: str
    style: Style


class Rule(NamedTuple):
    x: float
    y: float
    width: float


@dataclass(frozen=True)
class Box:
    width: float
    ascent: float
    descent: float
    marks: tuple[Run | Rule, ...]

    def moved(self, dx: float, dy: float) -> "Box":
        marks = tuple(
            Run(mark.x + dx, mark.y + dy, mark.text, mark.style)
            if isinstance(mark, Run)
            else Rule(mark.x + dx, mark.y + dy, mark.width)
            for mark in self.marks
        )
        return Box(self.width, self.ascent - dy, self.descent + dy, marks)


def _beside(boxes: Iterable[Box]) -> Box:
    width = ascent = descent = 0.0
    marks: list[Run | Rule] = []
    for box in boxes:
        marks += box.moved(width, 0).marks if width else box.marks
        width, ascent, descent = width + box.width, max(ascent, box.ascent), max(descent, box.descent)
    return Box(width, ascent, descent, tuple(marks))


class Typesetter:
    def __init__(self, widths: Widths) -> None:
        self._widths = widths

    def lines(self, html: str, *, size: float, width: float, indent: float) -> list[Box]:
        """Breaks before an equals sign if it can, else at a blank. A box that nothing can break stays too wide."""
        words = self._words(ElementTree.fromstring(f"<p>{html}</p>"), Style(size))
        lines: list[list[Box]] = [[]]
        room = width
        for side in _sides(words):
            fits_a_line = sum(word.width for word in side) <= width - indent
            for piece in [_beside(side)] if fits_a_line else side:
                if piece.width > room and lines[-1]:
                    lines.append([Box(indent, 0, 0, ())])
                    room = width - indent
                lines[-1].append(piece)
                room -= piece.width
        return [_beside(line) for line in lines]

    def _words(self, parent: ElementTree.Element, style: Style) -> list[tuple[str, Box]]:
        """What lies between two blanks outside any element, with the text that it starts with."""
        words: list[tuple[str, list[Box]]] = [("", [])]
        for child in _children(parent):
            if not isinstance(child, str):
                words[-1][1].append(self._element(child, style))
                continue
            for at, text in enumerate(re.split("(?<= )", child)):
                if at:
                    words.append((text, []))
                words[-1][1].append(self._text(text, style))
        return [(start, _beside(boxes)) for start, boxes in words]

    def _row(self, parent: ElementTree.Element, style: Style) -> Box:
        return _beside(
            self._text(child, style) if isinstance(child, str) else self._element(child, style)
            for child in _children(parent)
        )

    def _text(self, text: str, style: Style) -> Box:
        width = sum(self._widths[letter, style.bold] for letter in text) * style.size
        marks = (Run(0, 0, text, style),) if text else ()
        return Box(width, _ASCENT * style.size * style.stretch, _DESCENT * style.size * style.stretch, marks)

    def _element(self, element: ElementTree.Element, style: Style) -> Box:
        size = style.size
        match element.get("class", element.tag):
            case "b":
                return self._row(element, style._replace(bold=True))
            case "i":
                box = self._row(element, style._replace(slanted=True))
                return replace(box, width=box.width + _SLANT_OVERHANG * size)
            case "sub":
                return self._row(element, style._replace(size=_SCRIPT_SIZE * size)).moved(0, _SUB_DROP * size)
            case "sup":
                return self._row(element, style._replace(size=_SCRIPT_SIZE * size)).moved(0, -_SUP_RISE * size)
            case "high":
                return self._row(element, style._replace(size=_SCRIPT_SIZE * size)).moved(0, -_HIGH_RISE * size)
            case "tall":
                box = self._row(element, style._replace(stretch=_BRACKET_STRETCH))
                return box.moved(0, (_BRACKET_STRETCH - 1) * _MATH_AXIS * size)
            case _:
                top, bottom = (self._row(half, style) for half in element)
                return _fraction(top, bottom, size)


def _children(parent: ElementTree.Element) -> Iterator[str | ElementTree.Element]:
    if parent.text:
        yield parent.text
    for child in parent:
        yield child
        if child.tail:
            yield child.tail


def _sides(words: Sequence[tuple[str, Box]]) -> list[list[Box]]:
    sides: list[list[Box]] = [[]]
    for start, box in words:
        if start.startswith("="):
            sides.append([])
        sides[-1].append(box)
    return sides


def _fraction(top: Box, bottom: Box, size: float) -> Box:
    gap, axis = _FRACTION_GAP * size, -_MATH_AXIS * size
    width = max(top.width, bottom.width) + 4 * gap
    top = top.moved((width - top.width) / 2, axis - gap - top.descent)
    bottom = bottom.moved((width - bottom.width) / 2, axis + gap + bottom.ascent)
    return Box(width, top.ascent, bottom.descent, (*top.marks, Rule(gap, axis, width - 2 * gap), *bottom.marks))
