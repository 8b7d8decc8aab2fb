"""Splits load cases into parts that may be on or off independently: span by span, and Q_k place by place."""

from collections import defaultdict
from collections.abc import Hashable, Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import groupby

import numpy as np

from services.analysis.layout import Layout, Span
from services.analysis.mesh import Mesh
from services.brief.members import MemberSettings
from services.model.grouping import indices_by_label
from services.model.loads import Action, LineLoad, Load, LoadCase, NodeLoad, PointLoad, RovingLoad
from services.model.notes import Notes
from services.model.text import Text

_PATTERNED = (Action.IMPOSED, Action.SNOW, Action.UNKNOWN)
_MOST_PATTERNS, _MOST_PATTERNS_IF_LARGE, _LARGE = 24, 6, 1500  # per load case; members in a large structure
_END_SPAN_PEAK = 0.43  # where a point load bends an end span most, from its outer support
_MID_SPAN = ("odd spans", "even spans")


@dataclass(frozen=True, kw_only=True)
class Part:
    case: LoadCase  # with the alternative that this part belongs to
    loads: tuple[Load, ...]
    pattern: int = 0  # 0: the loads on no patterned span
    only_for: frozenset[int] | None = None  # the members for which it counts


def parts_of(
    cases: Sequence[LoadCase], mesh: Mesh, layout: Layout, settings: Sequence[MemberSettings], notes: Notes
) -> list[Part]:
    splitter = _Splitter(mesh, layout, _patterns_of_spans(mesh, layout, settings, notes))
    permanent = [own.profile.actions.pattern_permanent for own in settings]
    parts = []
    for case in cases:
        fixed = [load for load in case.loads if not isinstance(load, RovingLoad)]
        by_pattern: dict[int, list[Load]] = defaultdict(list)
        for load in fixed:
            if case.action in _PATTERNED or (case.action.is_permanent and permanent[splitter.member_under(load)]):
                for pattern, piece in splitter.pieces(load):
                    by_pattern[pattern].append(piece)
            else:
                by_pattern[0].append(load)
        parts += [Part(case=case, loads=tuple(by_pattern[key]), pattern=key) for key in sorted(by_pattern)]
        parts += _roving_parts(case, mesh, layout)
    return parts


def _patterns_of_spans(mesh: Mesh, layout: Layout, settings: Sequence[MemberSettings], notes: Notes) -> list[int]:
    """A number from 1 for each span whose load is patterned, else 0. A simple span follows the one that carries it."""
    wanted = [any(settings[own].options.pattern_loading is not False for own in line.members) for line in layout.lines]
    continuous = [own and line.continuous and not line.upright for own, line in zip(wanted, layout.lines, strict=True)]
    patterns = [0] * len(layout.spans)
    structures = mesh.member_structure[[layout.lines[span.line].members[0] for span in layout.spans]]
    sizes = np.bincount(mesh.member_structure)
    for structure, spans in enumerate(indices_by_label(structures, mesh.structure_count)):
        own = [span for span in spans.tolist() if continuous[layout.spans[span].line]]
        most = _MOST_PATTERNS_IF_LARGE if sizes[structure] > _LARGE else _MOST_PATTERNS
        keys: Sequence[Hashable] = own
        if len(own) > most:
            keys = _repeating_keys(own, mesh, layout, continuous, most)
            ids = (
                mesh.frame.members[member].global_id
                for span in own
                for member in layout.lines[layout.spans[span].line].members
            )
            notes.assume(
                Text("Pattern loading repeats along the members: alternate spans and adjacent pairs of spans."), ids
            )
        numbers = {key: number for number, key in enumerate(dict.fromkeys(keys), start=1)}
        for span, key in zip(own, keys, strict=True):
            patterns[span] = numbers[key]
    for index, span in enumerate(layout.spans):
        if not patterns[index] and wanted[span.line] and (carrier := _carrier(layout, index, continuous)) is not None:
            patterns[index] = patterns[carrier]
    return patterns


def _carrier(layout: Layout, span: int, continuous: list[bool]) -> int | None:
    """The nearest span of a continuous line under this one."""
    for _ in range(4):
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
        number = index - line.spans.start if x + 0.7 * y > 0 else line.spans.stop - 1 - index
        kind = ("overhang", number > 0) if layout.spans[index].cantilever else number % period
        return kind, by_direction and abs(x) > abs(y)

    carriers = [_carrier(layout, span, continuous) for span in spans]
    for scheme in ((6, True), (6, False), (4, False))[2 * (most < _MOST_PATTERNS) :]:
        keys: list[Hashable] = [
            (place(span, *scheme), place(carrier, *scheme)) for span, carrier in zip(spans, carriers, strict=True)
        ]
        if len(set(keys)) <= most:
            break
    return keys


class _Splitter:
    def __init__(self, mesh: Mesh, layout: Layout, span_patterns: list[int]) -> None:
        patterns = np.array([*span_patterns, 0])
        self._of_node: list[int] = patterns[layout.span_at_node].tolist()
        self._member_at_node = dict(zip(mesh.link_node.tolist(), mesh.link_member.tolist(), strict=True))
        # For each member, where each run of elements with one pattern ends.
        self._runs: list[list[tuple[float, int]]] = [[] for _ in mesh.length]
        ends = (mesh.element_start + mesh.element_length).tolist()
        elements = zip(mesh.element_member.tolist(), patterns[layout.span_of_element].tolist(), ends, strict=True)
        for (member, pattern), run in groupby(elements, key=lambda element: element[:2]):
            self._runs[member].append((list(run)[-1][2], pattern))

    def member_under(self, load: Load) -> int:
        if isinstance(load, LineLoad | PointLoad):
            return load.member
        return self._member_at_node.get(load.node, 0) if isinstance(load, NodeLoad) else 0

    def pieces(self, load: Load) -> Iterator[tuple[int, Load]]:
        if isinstance(load, NodeLoad):
            yield self._of_node[load.node], load
        elif not isinstance(load, LineLoad | PointLoad):
            yield 0, load
        elif len(runs := self._runs[load.member]) == 1:
            yield runs[0][1], load
        elif isinstance(load, PointLoad):
            yield next((pattern for end, pattern in runs if load.position < end), runs[-1][1]), load
        else:
            start = 0.0
            for end, pattern in runs:
                if min(end, load.end) > max(start, load.start):
                    yield pattern, _cut(load, max(start, load.start), min(end, load.end))
                start = end


def _cut(load: LineLoad, start: float, end: float) -> LineLoad:
    def value(position: float) -> tuple[float, float, float]:
        share = (position - load.start) / (load.end - load.start)
        x, y, z = (first + share * (last - first) for first, last in zip(load.at_start, load.at_end, strict=True))
        return x, y, z

    return replace(load, start=start, end=end, at_start=value(start), at_end=value(end))


def _roving_parts(case: LoadCase, mesh: Mesh, layout: Layout) -> list[Part]:
    """One part per kind of place, on all lines at once; lines that carry others get parts of their own."""
    forces: dict[int, float] = {}
    for load in case.loads:
        if isinstance(load, RovingLoad):
            index = int(layout.line_of[load.member])
            forces[index] = max(load.force, forces.get(index, 0.0))
    placed: dict[tuple[str, bool], list[Load]] = defaultdict(list)
    members: dict[tuple[str, bool], set[int]] = defaultdict(set)
    for index, force in forces.items():
        line = layout.lines[index]
        depth = mesh.frame.members[line.members[0]].section.h
        for number in range(len(line.spans)):
            for name, along in _places(layout.spans[line.spans[number]], number, len(line.spans), depth):
                member, position = layout.locate(index, along)
                placed[name, line.carries].append(PointLoad(member=member, position=position, force=(0.0, 0.0, -force)))
                members[name, line.carries].update(line.members)
    return [
        Part(
            case=replace(case, alternative=f"{case.alternative} {name}"),
            loads=tuple(loads),
            only_for=frozenset(members[name, carries]),
        )
        for (name, carries), loads in placed.items()
    ]


def _places(span: Span, number: int, count: int, depth: float) -> Iterator[tuple[str, float]]:
    """Where a point load bends the span most, and where it shears it most: one depth from each support."""
    parity = _MID_SPAN[number % 2]
    if span.cantilever:
        yield parity, span.end if span.start_supported else span.start
        return
    share = 0.5 if count == 1 or 0 < number < count - 1 else _END_SPAN_PEAK if number == 0 else 1 - _END_SPAN_PEAK
    yield parity, span.start + share * span.length
    yield "starts", span.start + min(depth, span.length / 4)
    yield "ends", span.end - min(depth, span.length / 4)
