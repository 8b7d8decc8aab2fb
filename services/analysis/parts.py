"""Splits load cases into parts that may be on or off independently: span by span, and Q_k place by place."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import groupby

import numpy as np

from services.analysis.layout import Layout
from services.analysis.mesh import Mesh
from services.analysis.patterns import patterns_of_spans
from services.analysis.roving import placements_of
from services.brief.members import MemberSettings
from services.model.loads import Action, LineLoad, Load, LoadCase, NodeLoad, PointLoad, RovingLoad
from services.model.notes import Notes
from services.model.vectors import Vector, between

_PATTERNED = (Action.IMPOSED, Action.SNOW, Action.UNKNOWN)


@dataclass(frozen=True, kw_only=True)
class Part:
    case: LoadCase  # with the alternative that this part belongs to
    loads: tuple[Load, ...]
    pattern: int = 0  # 0: the loads on no patterned span
    only_for: frozenset[int] | None = None  # the members for which it counts

    @property
    def roves(self) -> bool:
        return self.only_for is not None


def parts_of(
    cases: Sequence[LoadCase], mesh: Mesh, layout: Layout, settings: Sequence[MemberSettings], notes: Notes
) -> list[Part]:
    splitter = _Splitter(mesh, layout, patterns_of_spans(mesh, layout, settings, notes))
    patterns_permanent = [each.profile.actions.pattern_permanent for each in settings]
    parts = []
    for case in cases:
        by_pattern: dict[int, list[Load]] = defaultdict(list)
        roving = []
        for load in case.loads:
            if isinstance(load, RovingLoad):
                roving.append(load)
            elif case.action in _PATTERNED or (
                case.action.is_permanent and patterns_permanent[splitter.member_under(load)]
            ):
                for pattern, piece in splitter.pieces(load):
                    by_pattern[pattern].append(piece)
            else:
                by_pattern[0].append(load)
        parts += [Part(case=case, loads=tuple(loads), pattern=pattern) for pattern, loads in sorted(by_pattern.items())]
        parts += [
            Part(
                case=replace(case, alternative=f"{case.alternative} {placement.name}"),
                loads=tuple(placement.loads),
                only_for=frozenset(placement.members),
            )
            for placement in placements_of(roving, mesh, layout)
        ]
    return parts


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
    def intensity_at(position: float) -> Vector:
        return between(load.at_start, load.at_end, (position - load.start) / (load.end - load.start))

    return replace(load, start=start, end=end, at_start=intensity_at(start), at_end=intensity_at(end))
