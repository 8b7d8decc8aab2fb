"""The fewest, or the thinnest, fasteners that pass and fit in every joint of a type."""

import math
from collections.abc import Hashable, Iterator, Sequence
from typing import NamedTuple, get_args

from services.brief.connections import ConnectionType
from services.brief.design import JointDesign
from services.brief.fasteners import Fasteners, Screws
from services.design.choices import Choices
from services.design.goals import excess
from services.design.moves import Move, adopt
from services.design.study import Trial
from services.design.timber.joint_screen import analysed_joints, screen_joints
from services.design.timber.layouts import FastenerKey, FastenerLayout, other_diameters, other_layouts, other_numbers
from services.model.checks import HIGHEST_PASS
from services.model.grouping import grouped_by
from services.verification.joints.joint import Joint

_MOST_OFFERS = 5
_MOST_SCREENED = 80  # layouts of one diameter
_SLIP_DOUBT = 1.1  # a softer joint may shed this much of its force
_SAFER = 0.98  # of the excess of the offer before
_HOPELESS = 100.0  # an excess; so that an infinite one still leaves some numbers to try


class _Excess(NamedTuple):
    """The worst in any joint of a type; infinite if one cannot be built."""

    strength: float
    detailing: float


def mend_fasteners(trial: Trial) -> Trial:
    """Changes only the types of joint that fail."""
    return _search(trial, failing_only=True)


def save_fasteners(trial: Trial) -> Trial:
    """Also takes away what the other types do not need."""
    return _search(trial, failing_only=False)


def _search(trial: Trial, *, failing_only: bool) -> Trial:
    by_type = grouped_by(analysed_joints(trial), lambda joint: joint.detail.type_name)
    for key in get_args(FastenerKey):
        failing = {flaw.joint_type for flaw in trial.flaws}
        searches = [
            _TypeSearch(trial, joints, key, is_failing=name in failing)
            for name, joints in by_type.items()
            if getattr(joints[0].detail.spec, key) and (name in failing or not failing_only)
        ]
        for _ in range(_MOST_OFFERS):
            moves = {move: search for search in searches if (move := search.next_move())}
            trial, held = adopt(trial, list(moves))
            searches = [search for move, search in moves.items() if move not in held]
    return trial


class _TypeSearch:
    """Offers the fasteners or screws of one type that pass under the known forces, each safer than the one before."""

    def __init__(self, trial: Trial, joints: Sequence[Joint], key: FastenerKey, *, is_failing: bool) -> None:
        self._trial, self._joints, self._key, self._is_failing = trial, joints, key, is_failing
        self._name = joints[0].detail.type_name
        self._type = trial.context.brief.connection_types[self._name]
        given: Fasteners | Screws = getattr(self._type, key)
        self._allowed = _SLIP_DOUBT if isinstance(given, Fasteners) and given.slip != "none" else HIGHEST_PASS
        self._offers = (offer for layouts in self._alternatives(given) for offer in self._passing(layouts))

    def next_move(self) -> Move | None:
        if (offer := next(self._offers, None)) is None:
            return None
        joint_type, estimate = offer
        self._allowed = min(HIGHEST_PASS, _SAFER * estimate)
        members = frozenset(index for joint in self._joints for index in joint.members)
        return Move(Choices(joints={self._name: joint_type}), members)

    def _alternatives(self, given: Fasteners | Screws) -> Iterator[list[FastenerLayout]]:
        """In order of preference. A type that passes may only get less."""
        design = self._trial.study.brief.design
        vary, diameters = design.connection_types.get(self._name, JointDesign()).vary, design.fastener_diameters_mm
        if vary == "number":
            number = given.number if isinstance(given, Fasteners) else given.count
            yield [layout for layout in other_numbers(given) if self._is_failing or layout.number < number]
            if self._is_failing and isinstance(given, Fasteners):
                yield from other_layouts(given, diameters)
        elif vary == "diameter" and isinstance(given, Fasteners):
            yield other_diameters(given, [size for size in diameters if self._is_failing or size < given.diameter_mm])

    def _passing(self, layouts: Sequence[FastenerLayout]) -> Iterator[tuple[ConnectionType, float]]:
        """Each with its excess in strength."""
        fewest: dict[Hashable, float] = {}  # by family: no smaller number can pass
        screened = 0
        for layout in layouts:
            if screened == _MOST_SCREENED:
                return
            if layout.number < fewest.get(layout.family, 0):
                continue
            if not (joint_type := layout.applied_to(self._type, self._key)):
                continue
            strength, detailing = self._screen(joint_type)
            screened += 1
            if math.isinf(detailing):
                fewest[layout.family] = math.inf
            elif strength > self._allowed:
                # Even against a moment, strength grows no faster than the square of the number.
                fewest[layout.family] = layout.number * math.sqrt(min(strength, _HOPELESS) / self._allowed)
            elif detailing <= HIGHEST_PASS:
                yield joint_type, strength

    def _screen(self, joint_type: ConnectionType) -> _Excess:
        by_joint = screen_joints(self._trial, self._joints, self._trial.frame, {self._name: joint_type})
        if len(by_joint) < len(self._joints):
            return _Excess(math.inf, math.inf)
        target = self._trial.study.brief.design.target_utilisation
        checks = [check for checks in by_joint.values() for check in checks]
        return _Excess(
            strength=max((excess(check, target) for check in checks if not check.topic.detailing), default=0.0),
            detailing=max((excess(check, target) for check in checks if check.topic.detailing), default=0.0),
        )
