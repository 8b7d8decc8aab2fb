"""The fewest, or the thinnest, fasteners that pass and fit in every joint of a type."""

import math
from collections.abc import Hashable, Iterator, Sequence

from services.brief.connections import ConnectionType
from services.brief.design import JointDesign
from services.brief.fasteners import Fasteners, Screws
from services.design.choices import Choices
from services.design.goals import MET, excess
from services.design.study import Move, Trial, adopt
from services.design.timber.joint_screen import analysed_joints, screen_joints
from services.design.timber.layouts import Layout, other_diameters, other_layouts, other_numbers
from services.verification.joints.joint import Joint

_MOST_ANALYSES = 5
_MOST_SCREENED = 80  # layouts of one diameter
_SLIP_DOUBT = 1.1  # a softer joint may shed this much of its force


def design_fasteners(trial: Trial, *, failing_only: bool) -> Trial:
    by_type: dict[str, list[Joint]] = {}
    for joint in analysed_joints(trial):
        by_type.setdefault(joint.detail.type_name, []).append(joint)
    for part in ("fasteners", "screws"):
        failing = {flaw.joint_type for flaw in trial.flaws}
        searches = [
            _TypeSearch(trial, name, part, joints, is_failing=name in failing)
            for name, joints in by_type.items()
            if getattr(joints[0].detail.spec, part) and (name in failing or not failing_only)
        ]
        for _ in range(_MOST_ANALYSES):
            moves = {move: search for search in searches if (move := search.next_move())}
            trial, held = adopt(trial, list(moves))
            searches = [search for move, search in moves.items() if move not in held]
    return trial


class _TypeSearch:
    """Offers one part of a type the layouts that pass under the known forces, each safer than the one before."""

    def __init__(self, trial: Trial, name: str, part: str, joints: Sequence[Joint], *, is_failing: bool) -> None:
        self._trial, self._name, self._part, self._joints = trial, name, part, joints
        self._given = trial.context.brief.connection_types[name]
        given: Fasteners | Screws = getattr(self._given, part)
        self._allowed = _SLIP_DOUBT if isinstance(given, Fasteners) and given.slip != "none" else MET
        self._offers = (offer for own in self._layouts(given, is_failing) for offer in self._passing(own))

    def next_move(self) -> Move | None:
        for spec, estimate in self._offers:
            self._allowed = min(MET, 0.98 * estimate)
            members = frozenset(index for joint in self._joints for index in joint.members)
            return Move(Choices(joints={self._name: spec}), members)
        return None

    def _layouts(self, given: Fasteners | Screws, is_failing: bool) -> Iterator[list[Layout]]:
        design = self._trial.study.brief.design
        vary, diameters = design.connection_types.get(self._name, JointDesign()).vary, design.fastener_diameters_mm
        if vary == "number":
            number = given.number if isinstance(given, Fasteners) else given.count
            yield [layout for layout in other_numbers(given) if is_failing or layout.number < number]
            if is_failing and isinstance(given, Fasteners):
                yield from other_layouts(given, diameters)
        elif vary == "diameter" and isinstance(given, Fasteners):
            yield other_diameters(given, [each for each in diameters if is_failing or each < given.diameter_mm])

    def _passing(self, layouts: Sequence[Layout]) -> Iterator[tuple[ConnectionType, float]]:
        least: dict[Hashable, float] = {}  # by family: no smaller number can pass
        screened = 0
        for layout in layouts:
            if screened == _MOST_SCREENED:
                return
            if layout.number < least.get(layout.family, 0) or not (spec := layout.applied(self._given, self._part)):
                continue
            strength, detailing = self._screened(spec)
            screened += 1
            if math.isinf(detailing):
                least[layout.family] = math.inf
            elif strength > self._allowed:
                # Even against a moment, strength grows no faster than the square of the number.
                least[layout.family] = layout.number * math.sqrt(min(strength, 100) / self._allowed)
            elif detailing <= MET:
                yield spec, strength

    def _screened(self, spec: ConnectionType) -> tuple[float, float]:
        """The worst excess in strength and in detailing; infinite if a joint cannot be built."""
        trial = self._trial
        found = screen_joints(trial, self._joints, trial.context.frame, {self._name: spec})
        if len(found) < len(self._joints):
            return math.inf, math.inf
        target, checks = trial.study.brief.design.target_utilisation, [each for own in found.values() for each in own]
        strength, detailing = (
            max((excess(check, target) for check in checks if check.topic.detailing is kind), default=0.0)
            for kind in (False, True)
        )
        return strength, detailing
