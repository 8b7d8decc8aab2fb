"""Which spans are loaded independently of each other, and which share a pattern."""

from collections.abc import Hashable, Sequence

import numpy as np

from services.analysis.layout import Layout
from services.analysis.mesh import Mesh
from services.brief.members import MemberSettings
from services.model.arrays import indices_by_label
from services.model.notes import Notes
from services.model.text import Text

_MOST_PATTERNS, _MOST_PATTERNS_IF_LARGE, _LARGE = 24, 6, 1500  # per load case; members in a large structure
_MOST_LAYERS = 4  # of beams on beams, through which a span follows its carrier
# The period of the spans along a line, and whether lines along X and Y differ; finest first.
_REPEATS = ((6, True), (6, False), (4, False))


def patterns_of_spans(mesh: Mesh, layout: Layout, settings: Sequence[MemberSettings], notes: Notes) -> list[int]:
    """A number from 1 for each span whose load is patterned, else 0. A simple span follows the one that carries it."""
    wanted = [
        any(settings[each].options.pattern_loading is not False for each in line.members) for line in layout.lines
    ]
    continuous = [wanted[index] and line.continuous and not line.upright for index, line in enumerate(layout.lines)]
    patterns = [0] * len(layout.spans)
    structures = mesh.member_structure[[layout.lines[span.line].members[0] for span in layout.spans]]
    sizes = np.bincount(mesh.member_structure)
    for structure, spans in enumerate(indices_by_label(structures, mesh.structure_count)):
        patterned = [span for span in spans.tolist() if continuous[layout.spans[span].line]]
        most = _MOST_PATTERNS_IF_LARGE if sizes[structure] > _LARGE else _MOST_PATTERNS
        keys: Sequence[Hashable] = patterned
        if len(patterned) > most:
            keys = _repeating_keys(patterned, mesh, layout, continuous, most)
            ids = (
                mesh.frame.members[member].global_id
                for span in patterned
                for member in layout.lines[layout.spans[span].line].members
            )
            notes.assume(
                Text("Pattern loading repeats along the members: alternate spans and adjacent pairs of spans."), ids
            )
        numbers = {key: number for number, key in enumerate(dict.fromkeys(keys), start=1)}
        for span, key in zip(patterned, keys, strict=True):
            patterns[span] = numbers[key]
    for index, span in enumerate(layout.spans):
        if not patterns[index] and wanted[span.line] and (carrier := _carrier(layout, index, continuous)) is not None:
            patterns[index] = patterns[carrier]
    return patterns


def _carrier(layout: Layout, span: int, continuous: list[bool]) -> int | None:
    """The nearest span of a continuous line under this one."""
    for _ in range(_MOST_LAYERS):
        span = layout.spans[span].rests_on
        if span < 0:
            break
        if continuous[layout.spans[span].line]:
            return span
    return None


def _repeating_keys(spans: list[int], mesh: Mesh, layout: Layout, continuous: list[bool], most: int) -> list[Hashable]:
    """The finest grouping of spans within the budget. A period of four holds the patterns of EN 1992-1-1 5.1.3."""

    def place(index: int | None, period: int, by_direction: bool) -> Hashable:
        if index is None:
            return None
        line = layout.lines[layout.spans[index].line]
        x, y, _ = mesh.axes[line.members[0], 0] * layout.sense[line.members[0]]
        forwards = x + 0.7 * y > 0  # parallel lines count their spans from the same side, diagonal ones too
        number = index - line.spans.start if forwards else line.spans.stop - 1 - index
        kind = ("overhang", number > 0) if layout.spans[index].cantilever else number % period
        return kind, by_direction and abs(x) > abs(y)

    carriers = [_carrier(layout, span, continuous) for span in spans]
    for scheme in _REPEATS if most == _MOST_PATTERNS else _REPEATS[-1:]:
        keys: list[Hashable] = [
            (place(span, *scheme), place(carrier, *scheme)) for span, carrier in zip(spans, carriers, strict=True)
        ]
        if len(set(keys)) <= most:
            break
    return keys
