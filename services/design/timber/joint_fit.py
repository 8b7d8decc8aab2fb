"""Of the sizes that carry a group's forces, the lightest that also suits its joints."""

from collections.abc import Iterator, Mapping, Sequence
from typing import NamedTuple

from services.design.goals import unmet
from services.design.study import Trial
from services.design.timber.catalogue import Size
from services.design.timber.groups import Group
from services.design.timber.joint_screen import analysed_joints, screen_joints
from services.design.timber.member_screen import Accepts, MemberScreen, resized
from services.model.checks import Topic
from services.model.frame import Frame
from services.verification.joints.joint import Joint

_MOST_FOR_JOINTS = 3.0  # times the weight that the member needs or has: beyond it, the joint should change instead

_Flaws = frozenset[tuple[str, Topic]]  # by the joint's name


class _Scan(NamedTuple):
    screen: MemberScreen
    accepts: Accepts
    frame: Frame  # with the sizes of the groups that have had their turn
    joints: Mapping[Group, Sequence[Joint]]


class JointFit:
    """Goes through sizes in order of weight, since a larger one can suit a joint less: a screw may fall short.

    One instance serves as long as the types of joint stay the same.
    """

    def __init__(self) -> None:
        self._beyond_help: dict[Group, _Flaws] = {}  # what no size of the group mends
        self._misfits: dict[tuple[object, ...], _Flaws] = {}  # broken distance rules, which new forces do not mend

    def fitting(
        self,
        screen: MemberScreen,
        candidates: Mapping[Group, Sequence[Size]],
        accepts: Accepts,
        *,
        may_leave_flaws: bool,
    ) -> dict[Group, Size]:
        """A group whose joints cannot be built in any of its candidates is left out."""
        frame = screen.trial.context.frame
        joints = _joints_by_group(screen.trial, [group for group, sizes in candidates.items() if sizes])
        chosen = {group: candidates[group][0] for group, own in joints.items() if not own}
        for turn in _turns(joints):
            most = {group: _MOST_FOR_JOINTS * max(candidates[group][0].bulk, group.bulk_in(frame)) for group in turn}
            queues = {group: [size for size in candidates[group] if size.bulk <= most[group]] for group in turn}
            for group, flaws in self._scan(_Scan(screen, accepts, resized(frame, chosen), joints), queues).items():
                best, left = min(flaws.items(), key=lambda pair: len(pair[1]))
                if may_leave_flaws and not self._is_excused(group, left):
                    self._beyond_help[group] = frozenset.intersection(*flaws.values())
                if may_leave_flaws or self._is_excused(group, left):
                    chosen[group] = best
        return chosen

    def _is_excused(self, group: Group, flaws: _Flaws) -> bool:
        return flaws <= self._beyond_help.get(group, frozenset())

    def _scan(self, scan: _Scan, queues: Mapping[Group, Sequence[Size]]) -> dict[Group, dict[Size, _Flaws]]:
        """The flaws of each size that improves on the lighter ones, up to the first that has none but the excused."""
        found: dict[Group, dict[Size, _Flaws]] = {}
        served: set[Group] = set()
        for at in range(max(map(len, queues.values()))):
            sizes = {group: queue[at] for group, queue in queues.items() if at < len(queue) and group not in served}
            better = {
                group: flaws
                for group, flaws in self._flaws(scan, sizes)
                if self._is_excused(group, flaws) or not any(other <= flaws for other in found.get(group, {}).values())
            }
            for group, estimate in scan.screen.excesses({group: sizes[group] for group in better}).items():
                if scan.accepts(group, sizes[group], estimate):
                    found.setdefault(group, {})[sizes[group]] = better[group]
                    if self._is_excused(group, better[group]):
                        served.add(group)
        return found

    def _flaws(self, scan: _Scan, sizes: Mapping[Group, Size]) -> Iterator[tuple[Group, _Flaws]]:
        keys = {group: (size, *_surroundings(group, scan)) for group, size in sizes.items()}
        known = {group: self._misfits[key] for group, key in keys.items() if key in self._misfits}
        known = {group: flaws for group, flaws in known.items() if not self._is_excused(group, _detailing(flaws))}
        yield from known.items()
        fresh = {group: size for group, size in sizes.items() if group not in known}
        if not fresh:
            return
        trial, joints = scan.screen.trial, [joint for group in fresh for joint in scan.joints[group]]
        checks = screen_joints(trial, joints, resized(scan.frame, fresh), {})
        target = trial.study.brief.design.target_utilisation
        for group in fresh:
            names = [joint.name for joint in scan.joints[group]]
            if all(name in checks for name in names):
                flaws = frozenset((name, check.topic) for name in names for check in unmet(checks[name], target))
                self._misfits[keys[group]] = flaws
                yield group, flaws


def _detailing(flaws: _Flaws) -> _Flaws:
    return frozenset(flaw for flaw in flaws if flaw[1].detailing)


def _surroundings(group: Group, scan: _Scan) -> tuple[object, ...]:
    """The sizes of the other members in the group's joints."""
    others = sorted({index for joint in scan.joints[group] for index in joint.members} - set(group.members))
    sections = (scan.frame.members[index].section for index in others)
    return group, *((section.b, section.h) for section in sections)


def _joints_by_group(trial: Trial, groups: Sequence[Group]) -> dict[Group, list[Joint]]:
    group_of = {index: group for group in groups for index in group.members}
    joints: dict[Group, list[Joint]] = {group: [] for group in groups}
    for joint in analysed_joints(trial):
        for group in {group_of[index] for index in joint.members if index in group_of}:
            joints[group].append(joint)
    return joints


def _turns(joints: Mapping[Group, Sequence[Joint]]) -> list[list[Group]]:
    """Groups that share no joint change in the same turn."""
    turns: list[tuple[list[Group], set[Joint]]] = []
    for group, own in joints.items():
        if not own:
            continue
        free = next((turn for turn in turns if turn[1].isdisjoint(own)), None)
        if free is None:
            turns.append(free := ([], set()))
        free[0].append(group)
        free[1].update(own)
    return [groups for groups, _ in turns]
