"""Where a roving load such as Q_k is put: one kind of place at a time, on all lines at once."""

from collections import defaultdict
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field

from services.analysis.layout import Layout, Span
from services.analysis.mesh import Mesh
from services.model.loads import PointLoad, RovingLoad

_END_SPAN_PEAK = 0.43  # where a point load bends an end span most, from its outer support
_MID_SPAN = ("odd spans", "even spans")


@dataclass
class Placement:
    name: str
    loads: list[PointLoad] = field(default_factory=list)
    members: set[int] = field(default_factory=set)  # of the loaded lines, for which alone it counts


def placements_of(loads: Iterable[RovingLoad], mesh: Mesh, layout: Layout) -> list[Placement]:
    """Lines that carry others get placements of their own, so that the loads on those do not add to theirs."""
    force_by_line: dict[int, float] = defaultdict(float)
    for load in loads:
        index = int(layout.line_of[load.member])
        force_by_line[index] = max(load.force, force_by_line[index])
    placements: dict[tuple[str, bool], Placement] = {}
    for index, force in force_by_line.items():
        line = layout.lines[index]
        depth = mesh.frame.members[line.members[0]].section.h
        for number, span in enumerate(line.spans):
            for name, along in _worst_places(layout.spans[span], number, len(line.spans), depth):
                member, position = layout.locate(index, along)
                placement = placements.setdefault((name, line.carries), Placement(name))
                placement.loads.append(PointLoad(member=member, position=position, force=(0.0, 0.0, -force)))
                placement.members.update(line.members)
    return list(placements.values())


def _worst_places(span: Span, number: int, count: int, depth: float) -> Iterator[tuple[str, float]]:
    """Where a point load bends the span most, and where it shears it most: one depth from each support."""
    parity = _MID_SPAN[number % 2]
    if span.cantilever:
        yield parity, span.end if span.start_supported else span.start
        return
    share = 0.5 if count == 1 or 0 < number < count - 1 else _END_SPAN_PEAK if number == 0 else 1 - _END_SPAN_PEAK
    yield parity, span.start + share * span.length
    yield "starts", span.start + min(depth, span.length / 4)
    yield "ends", span.end - min(depth, span.length / 4)
