"""The forces that pass through joints."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import product
from typing import NamedTuple

import numpy as np

from services.analysis.effects import Effects
from services.analysis.forces import M_Y, M_Z, V_Y, V_Z, N
from services.model.arrays import Floats, Mask
from services.model.grouping import grouped_by
from services.timber.groups import polar_moment
from services.verification.joints.detail import Detail
from services.verification.joints.fastener_group import FastenerGroup
from services.verification.joints.forces import JointForces, around_the_plane, joint_forces
from services.verification.joints.joint import Joint
from services.verification.joints.meetings import JointSide

_REACTION = -1  # in place of a link's number, as `Effects.link_forces` has it
_ANGLES, _ANGLES_IF_THOROUGH = 16, 72
_ARMS_IF_THOROUGH = (0.3, 0.6, 1.0, 1.7, 3.0)  # times that of the group


@dataclass(frozen=True, kw_only=True)
class LoadPaths:
    """Rows of one detail, with the force on the selected member in the joint's axes.

    A joint on a post or support has two rows: its member's own force, and all that goes down through the node. The
    model cannot tell which of the two passes through it, so it must carry either.
    """

    joints: list[Joint]
    load: JointForces
    is_total: Mask  # the row holds all that the joint hands on

    @property
    def detail(self) -> Detail:
        return self.joints[0].detail

    @property
    def group(self) -> FastenerGroup | None:
        return self.joints[0].group


class _Path(NamedTuple):
    joint: Joint
    terms: list[tuple[int, int, float]]  # as in `Effects.link_forces`
    is_total: bool


def load_paths(effects: Effects, joints: Sequence[Joint]) -> Iterator[LoadPaths]:
    imported = set(effects.combiner.imported.members)
    for of_one_type in grouped_by(joints, lambda joint: joint.detail.type_name).values():
        paths = [path for joint in of_one_type for path in _paths(joint, imported)]
        yield from _by_detail(effects, paths)


def summed_laps(effects: Effects, joints: Sequence[Joint]) -> Iterator[LoadPaths]:
    """The force of each lap together with its fellows. Their moments stay within their own groups."""
    imported = set(effects.combiner.imported.members)
    sides = {joint: [joint.own, *joint.fellow_laps] for joint in joints if joint.fellow_laps}
    paths = [
        _Path(joint, _terms(laps, 1.0), is_total=False)
        for joint, laps in sides.items()
        if all(imported.isdisjoint(side.members) for side in laps)
    ]
    for summed in _by_detail(effects, paths) if paths else ():
        yield replace(summed, load=replace(summed.load, moment=np.zeros_like(summed.load.moment)))


def _by_detail(effects: Effects, paths: list[_Path]) -> Iterator[LoadPaths]:
    arm = max(_gyration_arm(path.joint.group) for path in paths)
    forces = effects.link_forces(
        [[path.terms] for path in paths],
        np.array([path.joint.axes for path in paths]),
        directions=_directions(arm, thorough=effects.combiner.thorough),
    )
    for detail, rows in grouped_by(range(len(paths)), lambda row: paths[row].joint.detail).items():
        joints = [paths[row].joint for row in rows]
        load = joint_forces(forces, np.array(rows), detail, x=np.array([joint.position for joint in joints]))
        yield LoadPaths(joints=joints, load=load, is_total=np.array([paths[row].is_total for row in rows]))


def _paths(joint: Joint, imported: set[int]) -> Iterator[_Path]:
    """Forces from another program are known for each member only, not for a node."""
    through_node = joint.carries_node and imported.isdisjoint(joint.members)
    yield _Path(joint, _terms([joint.own], 1.0), is_total=not through_node)
    if through_node:
        below = _terms([joint.other], -1.0) if joint.other else [(joint.own.node, _REACTION, 1.0)]
        yield _Path(joint, below + _terms(joint.peers, -1.0), is_total=True)


def _terms(sides: Sequence[JointSide], sign: float) -> list[tuple[int, int, float]]:
    return [(tie.member, tie.link, sign) for side in sides for tie in side.ties]


def _gyration_arm(group: FastenerGroup | None) -> float:
    """The arm at which a force loads the outermost fastener as a moment does; 0 where no moment is carried."""
    if not group or not group.radius:
        return 0.0
    return polar_moment(group.own.points) / (group.spec.number * group.radius)


def _directions(arm: float, *, thorough: bool) -> Floats:
    """Those in which to seek the worst combinations: all round the joint, and with a group's moment in either sense."""
    angles = _ANGLES_IF_THOROUGH if thorough else _ANGLES
    sideways = [(x, y, z, 0, 0, 0) for x, y, z in product((1, 0, -1), (1, -1), (1, 0, -1))]
    directions = [around_the_plane(angles), np.array(sideways, dtype=float)]
    upright = around_the_plane(angles // 2)
    arms = [share * arm for share in (_ARMS_IF_THOROUGH if thorough else (1.0,)) if arm]
    for (across, about), sense, lever in product(((V_Z, M_Y), (V_Y, M_Z)), (1, -1), arms):
        twisting = np.zeros_like(upright)
        twisting[:, N], twisting[:, across], twisting[:, about] = upright[:, N], upright[:, V_Z], sense / lever
        directions.append(twisting)
    return np.concatenate(directions)
