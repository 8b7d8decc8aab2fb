"""Runs the timber checks on other sections under the forces of one analysis, which is far quicker than a new one."""

import math
from collections.abc import Callable, Mapping, Sequence
from dataclasses import replace

import numpy as np

from services.analysis.effects import Effects
from services.analysis.forces import V_Z, Batch, Deflections
from services.design.goals import excess, target_of
from services.design.study import Trial
from services.design.timber.catalogue import Size
from services.design.timber.groups import Group
from services.model.arrays import Floats, Mask
from services.model.checks import Check
from services.model.frame import Frame
from services.model.notes import Notes
from services.verification.timber import topics
from services.verification.timber.members import verify_timber

Accepts = Callable[[Group, Size, float], bool]  # of a size and its estimated excess

_DEFLECTIONS = (topics.DEFLECTION_INST, topics.DEFLECTION_FIN, topics.DEFLECTION_GROSS)
_NOTABLE = 0.4  # of the group's worst check
_SHEAR_STRAIN_DOUBT = 1.06  # deflections are scaled as if bending alone caused them


class MemberScreen:
    def __init__(self, trial: Trial) -> None:
        self.trial = trial
        self._governing: dict[Group, list[int]] = {}
        self._known: dict[tuple[Group, Size], float] = {}

    def excesses(self, sizes: Mapping[Group, Size]) -> dict[Group, float]:
        """The worst check of each group over its target. It is exact for the size that was analysed."""
        if unknown := {group: size for group, size in sizes.items() if (group, size) not in self._known}:
            self._known |= {(group, unknown[group]): value for group, value in self._estimate(unknown).items()}
        return {group: self._known[group, size] for group, size in sizes.items()}

    def at_best(self, group: Group, size: Size, estimate: float) -> float:
        """What the estimate may come to once the size's own weight and stiffness are analysed."""
        relief = 0.0
        for index in group.members:
            found = self.trial.result.members[index]
            member, envelope = found.member, found.envelope
            weight = member.section.area * member.length * (member.material.unit_weight or 0.0)
            carried = np.abs([envelope.least, envelope.greatest])[..., : V_Z + 1].max() if envelope else 0.0
            share = min(2 * weight / max(carried, 1.0), 1.0)
            relief = max(relief, share * (1 - size.section(member.section.pieces).area / member.section.area))
        return estimate * (1 - relief) / _SHEAR_STRAIN_DOUBT

    def not_too_small(self, sizes: Mapping[Group, Sequence[Size]], accepts: Accepts) -> dict[Group, list[Size]]:
        """Of each group's sizes, the lightest that is accepted and the heavier ones that may be.

        A size that is refused rules out all that are no wider and no deeper. All groups are probed together.
        """
        searches = {group: _Search(own) for group, own in sizes.items()}
        while probes := {group: search.probe() for group, search in searches.items() if search.is_open}:
            for group, estimate in self.excesses(probes).items():
                searches[group].learn(accepted=accepts(group, probes[group], estimate))
        return {group: search.survivors() for group, search in searches.items()}

    def best_of(self, groups: Sequence[Group]) -> dict[Group, Size]:
        """For groups in which nothing passes: the size that comes closest."""
        largest = {group: _largest(group.sizes) for group in groups}
        for turn in range(max(map(len, largest.values()), default=0)):
            self.excesses({group: own[turn] for group, own in largest.items() if turn < len(own)})
        return {group: min(own, key=lambda size: self._known[group, size]) for group, own in largest.items()}

    def _estimate(self, sizes: Mapping[Group, Size]) -> dict[Group, float]:
        context = self.trial.context
        frame = resized(context.frame, sizes)
        members = [index for group in sizes for index in self._telling(group)]
        softening = np.ones((2, len(frame.members)))
        for index in members:
            old, new = context.frame.members[index].section, frame.members[index].section
            softening[:, index] = old.i_z / new.i_z, old.i_y / new.i_y
        effects = _Softened(context.effects, softening)
        findings = verify_timber(replace(context, frame=frame, effects=effects, notes=Notes()), members)
        return {
            group: max(
                self._excess(index, findings[index].checks, softening[:, index].max(), target_of(group.goal))
                for index in self._telling(group)
            )
            for group in sizes
        }

    def _telling(self, group: Group) -> list[int]:
        """The members that govern some notable check of the group; the others would only repeat them."""
        if group not in self._governing:
            results, target = self.trial.result.members, target_of(group.goal)
            rated = sorted(
                (excess(check, target), check.topic.id, index)
                for index in group.members
                for check in results[index].checks
            )
            worst = {name: index for value, name, index in rated if value >= _NOTABLE * rated[-1][0]}
            self._governing[group] = sorted(set(worst.values()) or group.members)
        return self._governing[group]

    def _excess(self, index: int, checks: Sequence[Check], softening: float, target: float) -> float:
        """Checks of the whole structure, such as its drift, are taken to follow this member's stiffness."""
        verified = self.trial.result.members[index].checks
        waived = set(_DEFLECTIONS) - {check.topic for check in verified}
        own = [excess(check, target) for check in checks if check.topic not in waived]
        shared = [softening * excess(check, target) for check in verified if not check.topic.id.startswith("timber.")]
        return max([*own, *shared], default=math.inf)


def resized(frame: Frame, sizes: Mapping[Group, Size]) -> Frame:
    members = list(frame.members)
    for group, size in sizes.items():
        for index in group.members:
            members[index] = replace(members[index], section=size.section(members[index].section.pieces))
    return replace(frame, members=tuple(members))


class _Softened(Effects):
    """The same forces, with each member's deflections along y and z multiplied."""

    def __init__(self, effects: Effects, factors: Floats) -> None:
        vars(self).update(vars(effects))
        self._factors = factors

    def deflections(self, batch: Batch, kept: Mask | None = None) -> Deflections:
        found, factors = super().deflections(batch, kept), self._factors[:, batch.members, None, None]
        return replace(
            found,
            permanent=found.permanent * factors,
            variable=found.variable * factors,
            creep_permanent=found.creep_permanent * factors,
            creep_variable=found.creep_variable * factors,
            creep_remainder=found.creep_remainder * factors,
        )


class _Search:
    """A bisection in two dimensions, over sizes that come lightest first."""

    def __init__(self, sizes: Sequence[Size]) -> None:
        self._sizes = sizes
        self._b, self._h = np.array([size[:2] for size in sizes]).reshape(-1, 2).T
        self._refused: Mask = np.zeros(len(sizes), bool)
        self._lightest = self._probed = len(sizes)

    @property
    def is_open(self) -> bool:
        return not self._refused[: self._lightest].all()

    def probe(self) -> Size:
        """The size that rules out most, whichever way it goes."""
        undecided = np.flatnonzero(~self._refused[: self._lightest])
        b, h = self._b[undecided], self._h[undecided]
        if_refused = ((b <= b[:, None]) & (h <= h[:, None])).sum(axis=1)
        self._probed = int(undecided[np.minimum(if_refused, np.arange(len(undecided), 0, -1)).argmax()])
        return self._sizes[self._probed]

    def learn(self, *, accepted: bool) -> None:
        if accepted:
            self._lightest = self._probed
        else:
            self._refused |= (self._b <= self._b[self._probed]) & (self._h <= self._h[self._probed])

    def survivors(self) -> list[Size]:
        return [size for at, size in enumerate(self._sizes) if at == self._lightest or not self._refused[at]]


def _largest(sizes: Sequence[Size]) -> list[Size]:
    """Those that no other size contains."""
    found: list[Size] = []
    for size in reversed(sizes):
        if not any(size.b <= other.b and size.h <= other.h for other in found):
            found.append(size)
    return found
