"""The forces that pass through joints."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass

import numpy as np

from services.model.arrays import Mask
from services.timber.groups import polar_moment
from services.verification.context import Context
from services.verification.joints.detail import Detail
from services.verification.joints.joint import Joint
from services.verification.joints.loading import Loading, Term, loading_of, probing_directions


@dataclass(frozen=True, kw_only=True)
class LoadPaths:
    """Rows of one detail, with the force on the selected member in the joint's axes.

    A joint on a post or support has two rows: its member's own force, and all that goes down through the node. The
    model cannot tell which of the two passes through it, so it must carry either.
    """

    detail: Detail
    joints: list[Joint]
    load: Loading
    whole: Mask  # the row holds all that the joint hands on


def load_paths(context: Context, joints: Sequence[Joint]) -> Iterator[LoadPaths]:
    by_type: dict[str, list[Joint]] = {}
    for joint in joints:
        by_type.setdefault(joint.detail.type_name, []).append(joint)
    imported = set(context.effects.combiner.imported.members)
    for alike in by_type.values():
        rows = [(joint, *path) for joint in alike for path in _paths(joint, imported)]
        forces = context.effects.link_forces(
            [[terms] for _, terms, _ in rows],
            np.array([joint.axes for joint, _, _ in rows]),
            directions=probing_directions(max(map(_gyration_arm, alike))),
        )
        by_detail: dict[Detail, list[int]] = {}
        for number, (joint, _, _) in enumerate(rows):
            by_detail.setdefault(joint.detail, []).append(number)
        for detail, numbers in by_detail.items():
            own = [rows[number][0] for number in numbers]
            load = loading_of(forces, np.array(numbers), detail, np.array([joint.position for joint in own]))
            yield LoadPaths(detail=detail, joints=own, load=load, whole=np.array([rows[row][2] for row in numbers]))


def _paths(joint: Joint, imported: set[int]) -> Iterator[tuple[list[Term], bool]]:
    """Forces from another program are known for each member only, not for a node."""
    through_node = joint.carries_node and imported.isdisjoint(joint.members)
    yield [(tie.member, tie.link, 1.0) for tie in joint.own.ties], not through_node
    if through_node:
        beside = [(tie.member, tie.link, -1.0) for side in joint.peers for tie in side.ties]
        below = (
            [(tie.member, tie.link, -1.0) for tie in joint.other.ties] if joint.other else [(joint.own.node, -1, 1.0)]
        )
        yield below + beside, True


def _gyration_arm(joint: Joint) -> float:
    """The arm at which a force loads the outermost fastener as a moment does; 0 where no moment is carried."""
    if not joint.lap or not joint.lap.radius:
        return 0.0
    return polar_moment(joint.lap.own.points) / (joint.lap.spec.number * joint.lap.radius)
