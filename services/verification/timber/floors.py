"""The vibration checks of joists whose floor the brief describes."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from services.brief.timber import Floor
from services.codes.timber_grades import TIMBER_GRADES
from services.model.arrays import Floats
from services.model.checks import Check, Worksheet
from services.model.frame import Frame
from services.model.loads import Action, LineLoad, LoadCase, PointLoad
from services.model.text import Text
from services.model.units import GRAVITY
from services.timber import vibration
from services.verification.context import Context
from services.verification.timber import topics


class _Weights(NamedTuple):
    """Downward load on each member, in N."""

    permanent: Floats
    lasting: Floats  # the quasi-permanent part of the imposed loads
    walked_on: Floats  # imposed loads other than those of roofs


def vibration_checks(context: Context, members: Sequence[int]) -> dict[int, tuple[Check, ...]]:
    frame, layout = context.frame, context.effects.layout
    weights = _weights(frame)
    floors = {index: floor for index in members if (floor := context.settings[index].options.floor)}
    joists = [index for index in members if not layout.lines[layout.line_of[index]].carries]
    if undescribed := [
        frame.members[index].global_id for index in joists if weights.walked_on[index] and index not in floors
    ]:
        context.notes.not_verified(Text("Floor vibration. Describe the floor under `floor` in `members`."), undescribed)

    lying = (index for index in joists if index in floors and not layout.lines[layout.line_of[index]].upright)
    spans = {index: _longest_span(context, index) for index in lying}
    checked = [
        index for index, span in spans.items() if span and _line_load(context, index, floors[index], weights) > 0
    ]
    context.notes.block_members(
        Text("The vibration rules need a span between two supports that carries the deck itself. Remove its `floor`."),
        [frame.members[index].global_id for index in floors.keys() - set(checked)],
    )
    if not checked:
        return {}
    context.notes.assume(
        Text("For vibration, joists are simply supported on rigid supports, and their mass is spread evenly."),
        [frame.members[index].global_id for index in checked],
    )
    rows = np.array([_floor_row(context, index, floors[index], spans[index], weights) for index in checked]).T
    by_member = zip(*_govern(vibration.JoistedFloor(*rows[:6]), *rows[6:]), strict=True)
    return {index: tuple(filter(None, checks)) for index, checks in zip(checked, by_member, strict=True)}


def _govern(
    floor: vibration.JoistedFloor, damping: Floats, least_frequency: Floats, most_deflection: Floats, base: Floats
) -> list[list[Check | None]]:
    swinging, pressed = Worksheet(), Worksheet()
    frequency = vibration.fundamental_frequency(swinging, floor)
    struck = swinging.branch()
    velocity, limit = vibration.impulse_velocity(struck, floor, frequency=frequency, damping=damping, base=base)
    sag = vibration.point_load_deflection(pressed, floor)
    return [
        swinging.govern(topics.FREQUENCY, demand=swinging.given("f_min", least_frequency, "Hz"), resistance=frequency),
        pressed.govern(topics.STIFFNESS, demand=sag, resistance=pressed.given("w_lim", most_deflection, "mm")),
        struck.govern(topics.VELOCITY, demand=velocity, resistance=limit),
    ]


def _floor_row(context: Context, index: int, floor: Floor, span: float, weights: _Weights) -> tuple[float, ...]:
    """The fields of a `JoistedFloor`, then the other arguments of `_govern`."""
    member, code = context.frame.members[index], context.settings[index].profile.timber
    across, up = context.effects.mesh.axes[index, 1:, 2] ** 2  # a rolled joist sags about both its axes
    inertia = (across + up) / (across / member.section.i_z + up / member.section.i_y)
    stiffness = TIMBER_GRADES[member.material.grade or ""].e_0_mean * inertia * 1e-6
    return (
        span / 1000,
        floor.width_m,
        floor.spacing_m,
        stiffness / floor.spacing_m,
        floor.deck_stiffness_kNm2_m * 1000,
        _line_load(context, index, floor, weights) * 1e6 / GRAVITY / floor.spacing_m,
        floor.damping,
        code.floor_frequency_Hz,
        code.floor_a_mm_kN,
        code.floor_b,
    )


def _line_load(context: Context, index: int, floor: Floor, weights: _Weights) -> float:
    """The mean over the member's line, in N/mm."""
    layout = context.effects.layout
    line = layout.lines[layout.line_of[index]]
    members = list(line.members)
    lasting = weights.lasting[members].sum() if floor.mass == "quasi_permanent" else 0.0
    return float((weights.permanent[members].sum() + lasting) / line.length)


def _longest_span(context: Context, index: int) -> float:
    layout, given = context.effects.layout, context.settings[index].options.span_m
    spans = (layout.spans[number] for number in layout.lines[layout.line_of[index]].spans)
    longest = max((span.length for span in spans if not span.cantilever), default=0.0)
    return given * 1000 if given and longest else longest


def _weights(frame: Frame) -> _Weights:
    weights = _Weights(*np.zeros((3, len(frame.members))))
    for case in frame.cases:
        if case.action.is_permanent:
            weights.permanent[:] += _downward(case, len(frame.members))
        elif case.action is Action.IMPOSED and case.category != "H":
            imposed = _downward(case, len(frame.members))
            weights.lasting[:] += case.psi[2] * imposed
            weights.walked_on[:] += imposed
    return weights


def _downward(case: LoadCase, count: int) -> Floats:
    totals = [0.0] * count
    for load in case.loads:
        if isinstance(load, LineLoad):
            totals[load.member] -= (load.at_start[2] + load.at_end[2]) / 2 * (load.end - load.start)
        elif isinstance(load, PointLoad):
            totals[load.member] -= load.force[2]
    return np.array(totals)
