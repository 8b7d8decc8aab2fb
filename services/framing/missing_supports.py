"""Names the beams for which the model shows too few supports.

It changes nothing. The analysis finds a mechanism there, or absurd forces, but cannot say what is missing where.
"""

from collections import defaultdict
from collections.abc import Collection, Iterable, Sequence
from dataclasses import dataclass, field

import numpy as np

from services.framing.bodies import PARALLEL, Bodies
from services.framing.pendants import Pendant
from services.model.arrays import Mask
from services.model.frame import Frame, Link
from services.model.graphs import connected_parts
from services.model.grouping import grouped_by
from services.model.notes import Notes
from services.model.text import Text

_BEAM_NEEDS = 2  # held nodes; a post or a fixed beam needs one
_SHORT_OVERHANG = 1000.0  # mm
_OVERHANGS_IN_A_ROW = 2  # or two plates nailed together would carry each other any distance

_TOO_FEW_SUPPORTS = Text(
    "The model shows too few supports for these members: a wall, post, beam or valley rafter is missing, or stops "
    "short of them. Model it, give it under `supports`, or exclude them."
)
_BY_TORSION_OR_SLAB = Text(
    "The model shows too few supports for these beams, which stand by torsion or hang in a slab. Model the missing "
    "support; if a slab carries them, give their `forces` from a shell analysis, or exclude them."
)


@dataclass(eq=False)
class _StiffPart:
    """Members that bend as one."""

    members: list[int]
    station_of: dict[int, float]  # by node, its place along the first member as seen in plan
    needs: int  # held nodes
    held_at: list[float] = field(default_factory=list)

    @property
    def stands(self) -> bool:
        return len(self.held_at) >= self.needs

    def farthest_node(self) -> int:
        """From the one place where it is held."""
        return max(self.station_of, key=lambda node: abs(self.station_of[node] - self.held_at[0]))

    def nodes_before(self, end: int) -> list[int]:
        """Between the one place where it is held and that node."""
        first, last = sorted((self.held_at[0], self.station_of[end]))
        return [node for node, station in self.station_of.items() if first < station < last]

    def nodes_held(self, *, on_overhangs: bool) -> list[int]:
        """A beam holds what lies between its supports, and on an overhang no longer than the span behind it."""
        if not self.stands:
            return []
        if self.needs < _BEAM_NEEDS:
            return list(self.station_of)
        first, last = min(self.held_at), max(self.held_at)
        reach = max(last - first, _SHORT_OVERHANG) if on_overhangs else 0.0
        return [node for node, station in self.station_of.items() if first - reach <= station <= last + reach]


def note_missing_supports(
    frame: Frame,
    bodies: Bodies,
    pendants: Sequence[Pendant],
    *,
    piece_ids: Collection[str],
    cast_ids: Collection[str],
    notes: Notes,
) -> None:
    # Curve members, and sloping pieces that may be part of a truss, are left for the analysis to judge.
    is_judged = ~bodies.sloping
    is_judged[[pendant.member for pendant in pendants]] = True
    is_judged &= np.array([member.global_id in piece_ids for member in frame.members], bool)
    parts = _stiff_parts(frame, bodies, is_judged)
    held = _held_nodes(frame, parts)
    loose = {
        index for part in parts if not (part.stands and held.issuperset(part.station_of)) for index in part.members
    }
    loose -= {pendant.member for pendant in pendants if pendant.is_clamped}
    for index in _lowest_beams(frame, bodies, sorted(loose)):
        member = frame.members[index]
        if member.links:  # of one that touches nothing, the analysis says all that there is to say
            notes.suspect(
                _BY_TORSION_OR_SLAB if member.global_id in cast_ids else _TOO_FEW_SUPPORTS, [member.global_id]
            )


def _holds_bending(link: Link) -> bool:
    return link.stiffness[4] > 0


def _stiff_parts(frame: Frame, bodies: Bodies, is_judged: Mask) -> list[_StiffPart]:
    headings, parts = bodies.heading[:, :2].tolist(), []
    needs = np.select([~is_judged, bodies.plumb], [0, 1], _BEAM_NEEDS).tolist()
    for members in grouped_by(range(bodies.count), _part_labels(frame, bodies).__getitem__).values():
        (x, y), nodes = headings[members[0]], frame.nodes
        links = [link for index in members for link in frame.members[index].links]
        stations = {link.node: x * nodes[link.node].position[0] + y * nodes[link.node].position[1] for link in links}
        is_fixed = any(_holds_bending(link) and nodes[link.node].support[4] for link in links)
        parts.append(_StiffPart(members, stations, min(1 if is_fixed else _BEAM_NEEDS, *(needs[i] for i in members))))
    return parts


def _part_labels(frame: Frame, bodies: Bodies) -> list[int]:
    """A rigid joint makes one part of members in line, or of a beam and a post. Round a corner it takes torsion."""
    plumb, headings = bodies.plumb.tolist(), bodies.heading[:, :2].tolist()
    stiff_at, pairs = defaultdict[int, list[int]](list), []
    for index, member in enumerate(frame.members):
        x, y = headings[index]
        for link in filter(_holds_bending, member.links):
            for other in stiff_at[link.node]:
                if plumb[index] or plumb[other] or abs(headings[other][0] * x + headings[other][1] * y) > PARALLEL:
                    pairs.append((index, other))
            stiff_at[link.node].append(index)
    labels: list[int] = connected_parts(bodies.count, np.array(pairs, dtype=int)).tolist()
    return labels


def _held_nodes(frame: Frame, parts: list[_StiffPart]) -> set[int]:
    """Works up from the supports, and tells each part where it is held."""
    held, parts_at = set[int](), defaultdict[int, list[_StiffPart]](list)
    for part in parts:
        for node in part.station_of:
            parts_at[node].append(part)

    def hold(nodes: Iterable[int]) -> None:
        while fresh := set(nodes) - held:
            held.update(fresh)
            for node in fresh:
                for part in parts_at[node]:
                    part.held_at.append(part.station_of[node])
            touched = {part for node in fresh for part in parts_at[node]}
            nodes = [node for part in touched for node in part.nodes_held(on_overhangs=False)]

    hold(number for number, node in enumerate(frame.nodes) if node.support[2])
    hold(node for part in parts if not part.needs for node in part.station_of)
    hold(_reciprocal_nodes(parts, held))
    for _ in range(_OVERHANGS_IN_A_ROW):
        hold(node for part in parts for node in part.nodes_held(on_overhangs=True))
    return held


def _reciprocal_nodes(parts: list[_StiffPart], held: set[int]) -> set[int]:
    """Where beams with one support each rest, all round a ring, within the span of the next."""
    far_ends = {part: part.farthest_node() for part in parts if not part.stands and part.held_at}
    while True:
        in_spans = {node for part, end in far_ends.items() for node in part.nodes_before(end)} - held
        resting = {part: end for part, end in far_ends.items() if end in in_spans}
        if len(resting) == len(far_ends):
            return set(resting.values())
        far_ends = resting


def _lowest_beams(frame: Frame, bodies: Bodies, loose: list[int]) -> list[int]:
    """The loose members that lack a support themselves, rather than lie on posts that do."""
    posts = [frame.members[index] for index in loose if bodies.plumb[index]]
    on_posts = {link.node for post in posts for link in post.links if link.position > post.length / 2}
    beams = (index for index in loose if not bodies.plumb[index])
    return [index for index in beams if not any(link.node in on_posts for link in frame.members[index].links)]
