"""The bar schedule: every bar that was verified, with its mark, shape, length, mass and place in the world."""

from collections.abc import Mapping, Sequence

import numpy as np

from services.design.concrete import shapes
from services.design.concrete.bent_bars import BentBar, bent_bars
from services.design.concrete.hosts import HostBody
from services.design.concrete.members import ConcreteMembers
from services.model.arrays import as_vector
from services.model.grouping import grouped_by
from services.model.proposal import ScheduledBar
from services.model.reinforcement import Reinforcement


def bar_schedule(concrete: ConcreteMembers, verified: Mapping[int, Reinforcement]) -> dict[int, list[ScheduledBar]]:
    """By member. Bars of one steel, diameter, shape and length share a mark throughout the building."""
    marks: dict[tuple[object, ...], int] = {}
    rows: dict[int, list[ScheduledBar]] = {}
    for group in concrete.groups:
        for plan in (plan for plan in group.plans if plan.index in verified):
            steel, host = verified[plan.index], concrete.hosts[plan.index]
            bars = bent_bars(plan, steel, host, concrete.beams.get(group))
            rows[plan.index] = []
            for likeness, alike in grouped_by(bars, lambda bar: (bar.diameter, bar.shape, bar.cut_length)).items():
                mark = marks.setdefault((steel.steel, likeness), len(marks) + 1)
                rows[plan.index].append(_row(alike, host, mark=mark, name=plan.member.name, steel=steel.steel or ""))
    return rows


def _row(alike: Sequence[BentBar], host: HostBody, *, mark: int, name: str, steel: str) -> ScheduledBar:
    first = alike[0]
    paths = host.to_world(np.array([bar.points for bar in alike])).round(3)
    return ScheduledBar(
        mark=str(mark),
        host_id=host.global_id,
        host_name=name,
        shape=first.shape,
        diameter=first.diameter,
        length=first.cut_length,
        mass=len(alike) * shapes.bar_mass(first.diameter, first.cut_length),
        steel=steel,
        is_stirrup=first.is_stirrup,
        open_ends=first.open_ends,
        paths=tuple(tuple(map(as_vector, path)) for path in paths),
    )
