"""Sizes and bars of the concrete members."""

from collections import Counter
from collections.abc import Mapping
from dataclasses import replace
from typing import NamedTuple

from services.brief.concrete import ReinforcementSpec
from services.design.choices import Choices
from services.design.concrete.beam import Beam
from services.design.concrete.envelopes import envelopes_of
from services.design.concrete.groups import ConcreteGroup, concrete_groups
from services.design.concrete.hosts import HostBody, hosts_of
from services.design.concrete.search import BarAttempt, best_bars
from services.design.concrete.sizes import free_size, grown_size, is_congested, section_changes
from services.design.study import Trial
from services.model.arrays import Ints
from services.model.units import METRE
from services.verification.concrete.supports import Supports

_SIZING_ROUNDS = 3  # fixed sizes, then free depths, then those again under their own weight
_GROWING_ROUNDS = 6


class ConcreteMembers(NamedTuple):
    """Those that are designed, as one trial has them."""

    groups: list[ConcreteGroup]
    beams: dict[ConcreteGroup, Beam]
    hosts: Mapping[int, HostBody]


def set_sizes(trial: Trial) -> Trial:
    """Those that the brief fixes, caps, groups or leaves to a strain state."""
    if not trial.study.brief.design.members:
        return trial
    for _ in range(_SIZING_ROUNDS):
        concrete = _concrete_of(trial)
        free = [beam for group, beam in concrete.beams.items() if group.goal.free_depth]
        wanted = {beam.group: free_size(beam, envelope) for beam, envelope in envelopes_of(trial.context, free).items()}
        if not (changes := section_changes(concrete.groups, wanted)):
            break
        trial = trial.with_choices(Choices(sections=changes))
    return trial


def design_bars(trial: Trial) -> tuple[Choices, ConcreteMembers]:
    """All choices, with the bars and with the larger sections that some of them need."""
    stock_length = trial.study.brief.design.stock_length_m * METRE
    for rounds_left in range(_GROWING_ROUNDS, -1, -1):
        concrete = _concrete_of(trial)
        columns = [group for group in concrete.groups if group.is_column]
        attempts = best_bars(trial.context, list(concrete.beams.values()), columns, stock_length=stock_length)
        wanted = {
            group: grown_size(group, attempt.missed) for group, attempt in attempts.items() if _grows(group, attempt)
        }
        if not (rounds_left and wanted and (changes := section_changes(concrete.groups, wanted))):
            break
        trial = trial.with_choices(Choices(sections=changes))
    return replace(trial.choices, bars=_by_entry(attempts, trial.context.effects.layout.line_of)), concrete


def _concrete_of(trial: Trial) -> ConcreteMembers:
    supports = Supports(trial.context)
    groups = concrete_groups(trial, supports)
    hosts = hosts_of(trial.study.building, trial.frame, (index for group in groups for index in group.members))
    beams = {group: Beam(group, trial.context, supports, hosts) for group in groups if not group.is_column}
    return ConcreteMembers(groups, beams, hosts)


def _grows(group: ConcreteGroup, attempt: BarAttempt) -> bool:
    may_grow = bool(group.goal.grow or group.goal.free_depth)
    return may_grow and (bool(attempt.missed) or is_congested(group, attempt.bars))


def _by_entry(attempts: Mapping[ConcreteGroup, BarAttempt], line_of: Ints) -> dict[tuple[int, ...], ReinforcementSpec]:
    """Equal bars share an entry of the brief. Two beams in one line cannot: its positions would run on through both."""
    beams_before = Counter[tuple[ReinforcementSpec, int]]()
    entries: dict[tuple[ReinforcementSpec, int], list[int]] = {}
    for group, attempt in attempts.items():
        in_line = attempt.bars, int(line_of[group.plan.index])
        entries.setdefault((attempt.bars, beams_before[in_line]), []).extend(group.members)
        beams_before[in_line] += not group.is_column
    return {tuple(sorted(members)): bars for (bars, _), members in entries.items()}
