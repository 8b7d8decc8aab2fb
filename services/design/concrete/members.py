"""Sizes and bars of the concrete members."""

from collections.abc import Mapping
from typing import NamedTuple

from services.design.choices import Choices
from services.design.concrete.beam import Beam
from services.design.concrete.demand import actions_on
from services.design.concrete.hosts import Host, hosts_of
from services.design.concrete.parts import Part, concrete_parts
from services.design.concrete.search import best_bars
from services.design.concrete.sizes import free_size, grown_size, is_congested, section_changes
from services.design.study import Trial
from services.verification.concrete.supports import Supports

_SIZING_ROUNDS = 3  # fixed sizes, then free depths, then those again under their own weight
_GROWING_ROUNDS = 6


class Concrete(NamedTuple):
    """The concrete of one analysis."""

    parts: list[Part]
    beams: dict[Part, Beam]
    hosts: Mapping[int, Host]


def concrete_of(trial: Trial) -> Concrete:
    supports = Supports(trial.context)
    parts = concrete_parts(trial, supports)
    hosts = hosts_of(trial.study.building, trial.context.frame, (index for part in parts for index in part.members))
    beams = {part: Beam(part, trial.context, supports, hosts) for part in parts if part.plan.kind.role != "column"}
    return Concrete(parts, beams, hosts)


def set_sizes(trial: Trial) -> Trial:
    """Those that the brief fixes, caps, groups or leaves to a strain state."""
    for _ in range(_SIZING_ROUNDS if trial.study.brief.design.members else 0):
        concrete = concrete_of(trial)
        free = [beam for part, beam in concrete.beams.items() if part.goal.free_depth]
        wanted = {beam.part: free_size(beam, actions) for beam, actions in actions_on(trial.context, free).items()}
        if not (changes := section_changes(concrete.parts, wanted)):
            break
        trial = trial.with_choices(Choices(sections=changes))
    return trial


def design_bars(trial: Trial) -> tuple[Choices, Concrete]:
    """All choices, with the bars and with the larger sections that some of them need."""
    stock_length = 1000 * trial.study.brief.design.stock_length_m
    for rounds_left in range(_GROWING_ROUNDS, -1, -1):
        concrete = concrete_of(trial)
        columns = [part for part in concrete.parts if part not in concrete.beams]
        found = best_bars(trial.context, list(concrete.beams.values()), columns, stock_length=stock_length)
        wanted = {
            part: grown_size(part, attempt.missed)
            for part, attempt in found.items()
            if (part.goal.grow or part.goal.free_depth) and (attempt.missed or is_congested(part, attempt.bars))
        }
        if not (rounds_left and wanted and (changes := section_changes(concrete.parts, wanted))):
            break
        trial = trial.with_choices(Choices(sections=changes))
    bars = {index: attempt.bars for part, attempt in found.items() for index in part.members}
    return trial.choices | Choices(bars=bars), concrete
