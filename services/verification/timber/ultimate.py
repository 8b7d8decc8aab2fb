"""The ultimate checks of timber members."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

import numpy as np

from services.analysis.buckling import SWAY_SENSITIVE
from services.analysis.effects import Effects
from services.model.arrays import Mask
from services.model.checks import Check, Verdicts
from services.model.notes import Notes
from services.model.results import worst_of_each
from services.verification.context import Context
from services.verification.timber import screening, topics
from services.verification.timber.buckling import Slenderness, buckling_checks, warn_of_loose_underside
from services.verification.timber.loaded import LoadedBatch
from services.verification.timber.properties import MemberKinds
from services.verification.timber.strength import normal_stress_checks, shear_stress_checks
from services.verification.timber.thrusts import Thrusts, thrusts_of
from services.verification.timber.verdicts import checks_by_member, raised_by_sway

_PAIRED_AT_ONCE = 200  # members; their stations multiply with the candidates for the thrust


def ultimate_checks(context: Context, members: Sequence[int], kinds: MemberKinds) -> dict[int, tuple[Check, ...]]:
    first_order = _checks(context, members, kinds, covered=np.zeros(len(context.effects.mesh.element_member), bool))
    raised: dict[int, list[Check]] = {}
    for effects, affected in context.effects.to_second_order():
        leaning, swaying = (
            replace(context, effects=effects, notes=Notes()),
            [each for each in members if affected[each]],
        )
        for member, checks in _checks(leaning, swaying, kinds, covered=_sway_is_in_length(effects)).items():
            raised.setdefault(member, []).extend(raised_by_sway(topics.SECOND_ORDER, first_order[member], checks))
    return first_order | {member: worst_of_each([*first_order[member], *checks]) for member, checks in raised.items()}


def _sway_is_in_length(effects: Effects) -> Mask:
    """By element: its buckling length comes from the sway, so that grown moments would count that twice.

    Only for a column does a sway about z count. A beam that is loose sideways may still hold a frame about y.
    """
    layout = effects.layout
    upright = np.array([line.upright for line in layout.lines])[layout.line_of[effects.mesh.element_member]]
    about_y, about_z = (effects.stability.sway_factor < SWAY_SENSITIVE).T
    return np.asarray(about_y | (about_z & upright))


def _checks(
    context: Context, members: Sequence[int], kinds: MemberKinds, *, covered: Mask
) -> dict[int, tuple[Check, ...]]:
    """`covered` are the elements that need no check of column buckling under these forces."""
    effects, thrusts = context.effects, thrusts_of(context.effects, members)
    checks: dict[int, tuple[Check, ...]] = {}
    uneven: list[int] = []
    for batch in effects.batches(members):
        properties = kinds.properties(batch.members)
        slenderness = Slenderness(context, batch, properties)
        loaded = LoadedBatch(batch, properties, screening.forces_by_station(effects, batch, properties, slenderness))
        torsion_interacts = properties.parameter(lambda code: code.torsion_rule == "ntc") > 0
        by_topic = [
            *normal_stress_checks(loaded),
            *_buckling(loaded, slenderness, thrusts, covered),
            *shear_stress_checks(loaded, torsion_interacts=torsion_interacts),
        ]
        checks |= checks_by_member(batch.members, by_topic)
        warn_of_loose_underside(context, loaded, slenderness)
        is_uneven = screening.buckles_unevenly(effects, batch, properties.timber, slenderness, thrusts)
        uneven += batch.members[is_uneven].tolist()
    for member, further in _buckling_by_length(context, uneven, kinds, thrusts, covered):
        checks[member] = worst_of_each([*checks[member], *further])
    return checks


def _buckling_by_length(
    context: Context, members: Sequence[int], kinds: MemberKinds, thrusts: tuple[Thrusts, Thrusts], covered: Mask
) -> Iterator[tuple[int, tuple[Check, ...]]]:
    for start in range(0, len(members), _PAIRED_AT_ONCE):
        for batch in context.effects.batches(members[start : start + _PAIRED_AT_ONCE]):
            properties = kinds.properties(batch.members)
            slenderness = Slenderness(context, batch, properties)
            forces = screening.forces_by_length(context.effects, batch, properties, slenderness, thrusts)
            loaded = LoadedBatch(batch, properties, forces)
            yield from checks_by_member(batch.members, _buckling(loaded, slenderness, thrusts, covered)).items()


def _buckling(
    loaded: LoadedBatch, slenderness: Slenderness, thrusts: tuple[Thrusts, Thrusts], covered: Mask
) -> Iterator[Verdicts]:
    about_y, about_z = (plane.in_combinations(loaded.batch, loaded.forces, loaded.compression) for plane in thrusts)
    return buckling_checks(loaded, slenderness, (about_y, about_z), covered=covered[loaded.batch.element][:, None])
