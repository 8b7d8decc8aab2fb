"""Takes the formulas out of the report's HTML, and paints them on its pages afterwards."""

import re
from collections.abc import Callable
from html import escape, unescape
from itertools import groupby
from typing import Any, NamedTuple

from services.reports.paper.boxes import Box, Rule, Run, Typesetter

_FORMULA = re.compile(r'<p class="(inputs|step|comparison)">(.*?)</p>')
_WIDTH = 640.0  # pixels: the text width of paper.css, less the margin of a formula
_SIZES = {"inputs": 10.0, "step": 10.6, "comparison": 10.6}
_INDENT = 22.0  # of the further lines of a step
_INK = "0.114 0.153 0.2 rg"
_SLANT = 0.2
_BOLD_WEIGHT = 600
_RULE_THICKNESS = 0.55


class _Glyph(NamedTuple):
    font: str  # its name among the resources of the PDF
    code: str
    width: float  # in em


class FormulaPainter:
    """`render` lays out HTML as a WeasyPrint document."""

    def __init__(self, html: str, render: Callable[[str], Any]) -> None:
        letters = sorted(set(unescape("".join(text for _, text in _FORMULA.findall(html)))))
        sample = escape(" ".join(["x", *letters, "x"]))
        self._specimen = render(f"<body style=\"font: 10px 'DejaVu Serif', serif\"><p>{sample}</p><b>{sample}</b>")
        self._glyphs = _glyphs_of(self._specimen)
        self._typesetter = Typesetter({key: glyph.width for key, glyph in self._glyphs.items()})
        self._lines: dict[str, Box] = {}
        self.html = _FORMULA.sub(self._blocks, html)

    def pages(self, document: Any) -> list[Any]:
        """The pages of the document that was rendered from `self.html`, with their formulas."""
        return [_Page(page, self, first=number == 0) for number, page in enumerate(document.pages)]

    def take_lines(self, anchors: dict[str, tuple[float, ...]]) -> list[tuple[float, float, Box]]:
        """Each line with its corner. Its anchor is removed, or it would become a destination in the PDF."""
        corners = {name: anchors.pop(name) for name in list(anchors) if name in self._lines}
        return [(x, y, self._lines[name]) for name, (x, y, *_) in corners.items()]

    def embed_glyphs(self, stream: Any) -> None:
        """WeasyPrint embeds only the glyphs that it has painted, so it paints ours on a form that no page shows."""
        for page in self._specimen.pages:
            page.paint(stream.add_group(0, 0, 1, 1))

    def operators(self, line: Box) -> str:
        """PDF operators, from the top left corner of the line's block."""
        shrink = min(1.0, _WIDTH / (line.width or 1.0))
        runs = "".join(self._run(mark) for mark in line.marks if isinstance(mark, Run))
        rules = "".join(
            f"{mark.x:.2f} {mark.y - _RULE_THICKNESS / 2:.2f} {mark.width:.2f} {_RULE_THICKNESS} re f "
            for mark in line.marks
            if isinstance(mark, Rule)
        )
        return f"{shrink:.3f} 0 0 {shrink:.3f} 0 {line.ascent:.2f} cm {_INK} BT {runs}ET {rules}"

    def _run(self, run: Run) -> str:
        size, bold, slanted, stretch = run.style
        by_font = groupby((self._glyphs[letter, bold] for letter in run.text), key=lambda glyph: glyph.font)
        shown = "".join(f"/{font} {size:.2f} Tf <{''.join(g.code for g in glyphs)}> Tj " for font, glyphs in by_font)
        return f"1 0 {_SLANT * slanted:g} {-stretch:g} {run.x:.2f} {run.y:.2f} Tm {shown}"

    def _blocks(self, paragraph: re.Match[str]) -> str:
        kind, html = paragraph.groups()
        try:
            lines = self._typesetter.lines(html, size=_SIZES[kind], width=_WIDTH, indent=_INDENT * (kind == "step"))
        except KeyError:  # a letter without a glyph of its own, such as a combining accent: WeasyPrint can set it
            return paragraph[0]
        blocks: list[str] = []
        for line in lines:
            name, classes = f"formula-{len(self._lines)}", "formula continued" if blocks else "formula"
            self._lines[name] = line
            blocks.append(
                f'<div class="{classes}" id="{name}" style="height:{line.ascent + line.descent:.1f}px"></div>'
            )
        return "".join(blocks)


def _glyphs_of(specimen: Any) -> dict[tuple[str, bool], _Glyph]:
    specimen.write_pdf()  # its fonts are known once it has been painted
    glyphs = {
        (letter, font.weight >= _BOLD_WEIGHT): _Glyph(font.hash, f"{code:04x}", font.widths[code] / 1000)
        for font in specimen.fonts.values()
        if not font.bitmap
        for code, letter in font.to_unicode.items()
    }
    blanks = {("\u00a0", bold): glyph for (letter, bold), glyph in glyphs.items() if letter == " "}
    return glyphs | blanks


class _Page:
    """Stands in for a WeasyPrint page."""

    def __init__(self, page: Any, painter: FormulaPainter, *, first: bool) -> None:
        self._page, self._painter, self._first = page, painter, first
        self._lines = painter.take_lines(page.anchors)

    def __getattr__(self, name: str) -> Any:
        return getattr(self._page, name)

    def paint(self, stream: Any, scale: float = 1) -> None:
        self._page.paint(stream, scale)
        if self._first:
            self._painter.embed_glyphs(stream)
        for x, y, line in self._lines:
            place = f"{scale:g} 0 0 {scale:g} {x * scale:.2f} {y * scale:.2f} cm"
            stream.stream.append(f"q {place} {self._painter.operators(line)}Q".encode())
