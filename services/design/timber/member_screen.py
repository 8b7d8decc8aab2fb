"""Runs the timber checks on other sections under the forces of one analysis, which is far quicker than a new one."""

import math
from collections.abc import Callable, Mapping, Sequence
from dataclasses import replace
from typing import TypeAlias

import numpy as np

from services.analysis.effects import Effects
from services.analysis.forces import V_Z, Batch, Deflections
from services.design.goals import excess, target_of
from services.design.study import Trial
from services.design.timber.bisection import SizeBisection
from services.design.timber.catalogue import TimberSize
from services.design.timber.groups import TimberGroup, resized
from services.model.arrays import Floats, Mask
from services.model.checks import HIGHEST_PASS, Check
from services.model.notes import Notes
from services.model.results import MemberResult
from services.verification.timber import topics
from services.verification.timber.members import verify_timber

Accepts: TypeAlias = Callable[[TimberGroup, TimberSize, float], bool]  # of a size and its estimated excess
_DeflectionCache: TypeAlias = dict[tuple[object, ...], Deflections]  # by a batch's members, stations and loads

_DEFLECTIONS = (topics.DEFLECTION_INST, topics.DEFLECTION_FIN, topics.DEFLECTION_GROSS)
_NOTABLE = 0.4  # of the group's worst check
_SHEAR_STRAIN_DOUBT = 1.06  # deflections are scaled as if bending alone caused them


class MemberScreen:
    def __init__(self, trial: Trial) -> None:
        self.trial = trial
        self._governing: dict[TimberGroup, list[int]] = {}
        self._estimates: dict[tuple[TimberGroup, TimberSize], float] = {}
        self._last_deflections: _DeflectionCache = {}

    def excesses(self, sizes: Mapping[TimberGroup, TimberSize]) -> dict[TimberGroup, float]:
        """The worst check of each group over its target. It is exact for the size that was analysed."""
        if unknown := {group: size for group, size in sizes.items() if (group, size) not in self._estimates}:
            self._estimates |= {(group, unknown[group]): value for group, value in self._estimate(unknown).items()}
        return {group: self._estimates[group, size] for group, size in sizes.items()}

    def may_pass(self, group: TimberGroup, size: TimberSize, estimate: float) -> bool:
        """Once the size's own weight and stiffness are analysed."""
        relief = max(0.0, *(_weight_relief(self.trial.result.members[index], size) for index in group.members))
        return estimate * (1 - relief) / _SHEAR_STRAIN_DOUBT <= HIGHEST_PASS

    def not_too_small(
        self, sizes: Mapping[TimberGroup, Sequence[TimberSize]], accepts: Accepts
    ) -> dict[TimberGroup, list[TimberSize]]:
        """Of each group's sizes, the lightest that is accepted and the heavier ones that may be."""
        searches = {group: SizeBisection(candidates) for group, candidates in sizes.items()}
        while probes := {group: search.probe() for group, search in searches.items() if search.is_open}:
            for group, estimate in self.excesses(probes).items():
                searches[group].learn(accepted=accepts(group, probes[group], estimate))
        return {group: search.survivors() for group, search in searches.items()}

    def closest_sizes(self, groups: Sequence[TimberGroup]) -> dict[TimberGroup, TimberSize]:
        """For groups in which nothing passes."""
        largest = {group: _largest(group.sizes) for group in groups}
        for turn in range(max(map(len, largest.values()), default=0)):
            self.excesses({group: sizes[turn] for group, sizes in largest.items() if turn < len(sizes)})
        return {group: min(sizes, key=lambda size: self._estimates[group, size]) for group, sizes in largest.items()}

    def _estimate(self, sizes: Mapping[TimberGroup, TimberSize]) -> dict[TimberGroup, float]:
        context, frame = self.trial.context, resized(self.trial.frame, sizes)
        members = [index for group in sizes for index in self._governing_members(group)]
        softening = np.ones((2, len(frame.members)))
        for index in members:
            old, new = context.frame.members[index].section, frame.members[index].section
            softening[:, index] = old.i_z / new.i_z, old.i_y / new.i_y
        effects = _SoftenedEffects(context.effects, softening, self._last_deflections)
        findings = verify_timber(replace(context, frame=frame, effects=effects, notes=Notes()), members)
        self._last_deflections = effects.unsoftened

        def excess_of(index: int, target: float) -> float:
            analysed = self.trial.result.members[index].checks
            return _worst_excess(findings[index].checks, analysed, softening=softening[:, index].max(), target=target)

        return {
            group: max(excess_of(index, target_of(group.goal)) for index in self._governing_members(group))
            for group in sizes
        }

    def _governing_members(self, group: TimberGroup) -> list[int]:
        """Those that govern some notable check of the group; the others would only repeat them."""
        if group not in self._governing:
            results, target = self.trial.result.members, target_of(group.goal)
            rated = sorted(
                (excess(check, target), check.topic.id, index)
                for index in group.members
                for check in results[index].checks
            )
            worst_by_check = {check_id: index for value, check_id, index in rated if value >= _NOTABLE * rated[-1][0]}
            self._governing[group] = sorted(set(worst_by_check.values()) or group.members)
        return self._governing[group]


class _SoftenedEffects(Effects):
    """The same forces, with each member's deflections along y and z multiplied.

    One probe mostly asks for the same batches as the one before, whose deflections it then takes over.
    """

    def __init__(self, effects: Effects, factors: Floats, earlier: _DeflectionCache) -> None:
        vars(self).update(vars(effects))
        self._factors, self._earlier = factors, earlier
        self.unsoftened: _DeflectionCache = {}

    def deflections(self, batch: Batch, kept: Mask | None = None) -> Deflections:
        key = batch.members.tobytes(), batch.x.shape, None if kept is None else kept.tobytes()
        analysed = self.unsoftened[key] = self._earlier.get(key) or super().deflections(batch, kept)
        factors = self._factors[:, batch.members, None, None]
        return replace(
            analysed,
            permanent=analysed.permanent * factors,
            variable=analysed.variable * factors,
            creep_permanent=analysed.creep_permanent * factors,
            creep_variable=analysed.creep_variable * factors,
            creep_remainder=analysed.creep_remainder * factors,
        )


def _worst_excess(screened: Sequence[Check], analysed: Sequence[Check], *, softening: float, target: float) -> float:
    """Checks of the whole structure, such as its drift, are taken to follow this member's stiffness."""
    waived = set(_DEFLECTIONS) - {check.topic for check in analysed}
    of_member = [excess(check, target) for check in screened if check.topic not in waived]
    of_structure = [softening * excess(check, target) for check in analysed if not check.topic.id.startswith("timber.")]
    return max([*of_member, *of_structure], default=math.inf)


def _weight_relief(verified: MemberResult, size: TimberSize) -> float:
    """The most, as a share, by which the member's forces may fall when it has that size's weight."""
    member, envelope = verified.member, verified.envelope
    weight = member.section.area * member.length * (member.material.unit_weight or 0.0)
    greatest_force = np.abs([envelope.least, envelope.greatest])[..., : V_Z + 1].max() if envelope else 0.0
    from_weight = min(2 * weight / max(float(greatest_force), 1.0), 1.0)  # 2 is more than any partial factor
    return from_weight * (1 - size.section(member.section.pieces).area / member.section.area)


def _largest(sizes: Sequence[TimberSize]) -> list[TimberSize]:
    """Those that no other size contains."""
    largest: list[TimberSize] = []
    for size in reversed(sizes):
        if not any(size.b <= larger.b and size.h <= larger.h for larger in largest):
            largest.append(size)
    return largest
