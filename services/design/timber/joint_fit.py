"""Of the sizes that carry a group's forces, the lightest that also suits its joints."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from typing import NamedTuple, TypeAlias

from services.design.goals import unmet
from services.design.study import Trial
from services.design.timber.catalogue import TimberSize
from services.design.timber.groups import TimberGroup, resized
from services.design.timber.joint_screen import analysed_joints, screen_joints
from services.design.timber.member_screen import Accepts, MemberScreen
from services.model.checks import Topic
from services.model.frame import Frame
from services.verification.joints.joint import Joint

_MOST_FOR_JOINTS = 3.0  # times the weight that the member needs or has: beyond it, the joint should change instead

_JointFlaws: TypeAlias = frozenset[tuple[str, Topic]]  # by the joint's name
_Candidates: TypeAlias = Mapping[TimberGroup, Sequence[TimberSize]]


@dataclass
class _Turn:
    """Groups that share no joint, and so can try other sizes at the same time."""

    groups: list[TimberGroup] = field(default_factory=list)
    joints: set[Joint] = field(default_factory=set)


class _Setting(NamedTuple):
    """What the sizes of one turn are tried in."""

    screen: MemberScreen
    accepts: Accepts
    frame: Frame  # with the sizes of the groups that have had their turn
    joints: Mapping[TimberGroup, Sequence[Joint]]


class JointFit:
    """Goes through sizes in order of weight, since a larger one can suit a joint less: a screw may fall short.

    One instance serves as long as the types of joint stay the same.
    """

    def __init__(self) -> None:
        self._beyond_help: dict[TimberGroup, _JointFlaws] = {}  # what no size of the group mends
        self._earlier_flaws: dict[tuple[object, ...], _JointFlaws] = {}  # by the sizes in a group's joints

    def choose(
        self, screen: MemberScreen, candidates: _Candidates, accepts: Accepts, *, may_leave_flaws: bool
    ) -> dict[TimberGroup, TimberSize]:
        """A group whose joints cannot be built in any of its candidates is left out."""
        frame = screen.trial.frame
        joints = _joints_by_group(screen.trial, [group for group, sizes in candidates.items() if sizes])
        chosen = {group: candidates[group][0] for group in joints if not joints[group]}
        for turn in _turns(joints):
            setting = _Setting(screen, accepts, resized(frame, chosen), joints)
            queues = {group: _worth_trying(candidates[group], group.bulk_in(frame)) for group in turn.groups}
            for group, flaws_by_size in self._scan(setting, queues).items():
                best, flaws = min(flaws_by_size.items(), key=lambda pair: len(pair[1]))
                if self._is_excused(group, flaws):
                    chosen[group] = best
                elif may_leave_flaws:
                    chosen[group] = best
                    self._beyond_help[group] = frozenset.intersection(*flaws_by_size.values())
        return chosen

    def _is_excused(self, group: TimberGroup, flaws: _JointFlaws) -> bool:
        return flaws <= self._beyond_help.get(group, frozenset())

    def _scan(self, setting: _Setting, queues: _Candidates) -> dict[TimberGroup, dict[TimberSize, _JointFlaws]]:
        """The flaws of each size that improves on the lighter ones, up to the first that has none but the excused."""
        scanned: dict[TimberGroup, dict[TimberSize, _JointFlaws]] = {}
        served: set[TimberGroup] = set()

        def improves(group: TimberGroup, flaws: _JointFlaws) -> bool:
            of_lighter = scanned.get(group, {}).values()
            return self._is_excused(group, flaws) or not any(earlier <= flaws for earlier in of_lighter)

        for at in range(max(map(len, queues.values()))):
            sizes = {group: queue[at] for group, queue in queues.items() if at < len(queue) and group not in served}
            better = {group: flaws for group, flaws in self._flaws_with(setting, sizes) if improves(group, flaws)}
            for group, estimate in setting.screen.excesses({group: sizes[group] for group in better}).items():
                if setting.accepts(group, sizes[group], estimate):
                    scanned.setdefault(group, {})[sizes[group]] = better[group]
                    if self._is_excused(group, better[group]):
                        served.add(group)
        return scanned

    def _flaws_with(
        self, setting: _Setting, sizes: Mapping[TimberGroup, TimberSize]
    ) -> Iterator[tuple[TimberGroup, _JointFlaws]]:
        """Sizes that broke a distance rule are not screened again, since new forces do not mend that."""
        keys = {group: (group, size, *_neighbouring_sizes(group, setting)) for group, size in sizes.items()}
        unknown = {}
        for group, size in sizes.items():
            earlier = self._earlier_flaws.get(keys[group], frozenset())
            if self._is_excused(group, frozenset((name, topic) for name, topic in earlier if topic.detailing)):
                unknown[group] = size
            else:
                yield group, earlier
        if not unknown:
            return
        trial, joints = setting.screen.trial, [joint for group in unknown for joint in setting.joints[group]]
        checks = screen_joints(trial, joints, resized(setting.frame, unknown), {})
        target = trial.study.brief.design.target_utilisation
        for group in unknown:
            names = [joint.name for joint in setting.joints[group]]
            if all(name in checks for name in names):
                flaws = frozenset((name, check.topic) for name in names for check in unmet(checks[name], target))
                self._earlier_flaws[keys[group]] = flaws
                yield group, flaws


def _worth_trying(candidates: Sequence[TimberSize], present_bulk: float) -> list[TimberSize]:
    most = _MOST_FOR_JOINTS * max(candidates[0].bulk, present_bulk)
    return [size for size in candidates if size.bulk <= most]


def _neighbouring_sizes(group: TimberGroup, setting: _Setting) -> list[TimberSize]:
    """Of the other members in the group's joints."""
    neighbours = {index for joint in setting.joints[group] for index in joint.members} - set(group.members)
    return [TimberSize.of(setting.frame.members[index].section) for index in sorted(neighbours)]


def _joints_by_group(trial: Trial, groups: Sequence[TimberGroup]) -> dict[TimberGroup, list[Joint]]:
    group_of = {index: group for group in groups for index in group.members}
    joints: dict[TimberGroup, list[Joint]] = {group: [] for group in groups}
    for joint in analysed_joints(trial):
        for group in {group_of[index] for index in joint.members if index in group_of}:
            joints[group].append(joint)
    return joints


def _turns(joints: Mapping[TimberGroup, Sequence[Joint]]) -> list[_Turn]:
    turns: list[_Turn] = []
    for group in (group for group in joints if joints[group]):
        turn = next((turn for turn in turns if turn.joints.isdisjoint(joints[group])), None)
        if turn is None:
            turns.append(turn := _Turn())
        turn.groups.append(group)
        turn.joints.update(joints[group])
    return turns
