"""The vibration checks of joists whose floor the brief describes."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np

from services.analysis.layout import Layout
from services.brief.timber import Floor
from services.codes.timber_grades import TIMBER_GRADES
from services.model.arrays import Floats
from services.model.checks import Check, Verdicts
from services.model.loads import Action, LineLoad, LoadCase, NodeLoad, PointLoad
from services.model.text import Text
from services.model.units import GRAVITY, KN, METRE
from services.model.worksheet import Worksheet
from services.timber import vibration
from services.timber.vibration import JoistedFloor
from services.verification.context import Context
from services.verification.timber import topics
from services.verification.timber.properties import BatchProperties, MemberKinds
from services.verification.timber.verdicts import checks_by_member

_ROOF_CATEGORY = "H"


class _LineWeights(NamedTuple):
    """The mean downward load along each line of the layout, in N/mm."""

    permanent: Floats
    lasting: Floats  # the quasi-permanent part of the imposed loads
    walked_on: Floats  # imposed loads other than those of roofs

    def as_mass(self, line: int, floor: Floor) -> float:
        return float(self.permanent[line] + (self.lasting[line] if floor.mass == "quasi_permanent" else 0.0))


def vibration_checks(context: Context, members: Sequence[int], kinds: MemberKinds) -> dict[int, tuple[Check, ...]]:
    layout, notes, weights = context.effects.layout, context.notes, _line_weights(context)
    floors = {index: floor for index in members if (floor := context.settings[index].options.floor)}
    joists = [index for index in members if not layout.lines[layout.line_of[index]].carries]
    if undescribed := [index for index in joists if weights.walked_on[layout.line_of[index]] and index not in floors]:
        notes.not_verified(
            Text("Floor vibration. Describe the floor under `floor` in `members`."), context.ids(undescribed)
        )

    described = ((index, _joisted_floor(context, index, floors[index], weights)) for index in joists if index in floors)
    checked = {index: floor for index, floor in described if floor}
    notes.block_members(
        Text("The vibration rules need a span between two supports that carries the deck itself. Remove its `floor`."),
        context.ids(index for index in floors if index not in checked),
    )
    if not checked:
        return {}
    notes.assume(
        Text("For vibration, joists are simply supported on rigid supports, and their mass is spread evenly."),
        context.ids(checked),
    )
    rows = np.array(list(checked))
    stacked = JoistedFloor(*np.array(list(checked.values())).T[..., None, None])
    return checks_by_member(rows, _checks(stacked, kinds.properties(rows)))


def _checks(floor: JoistedFloor, properties: BatchProperties) -> Iterator[Verdicts]:
    swinging = Worksheet()
    frequency = vibration.fundamental_frequency(swinging, floor)
    struck = swinging.branch()
    least = swinging.given("f_min", properties.parameter(lambda code: code.floor_frequency_Hz), "Hz")
    yield swinging.govern(topics.FREQUENCY, demand=least, resistance=frequency)

    pressed = Worksheet()
    sag = vibration.point_load_deflection(pressed, floor)
    allowed = pressed.given("w_lim", properties.parameter(lambda code: code.floor_a_mm_kN), "mm")
    yield pressed.govern(topics.STIFFNESS, demand=sag, resistance=allowed)

    base = properties.parameter(lambda code: code.floor_b)
    velocity, limit = vibration.impulse_velocity(struck, floor, frequency=frequency, base=base)
    yield struck.govern(topics.VELOCITY, demand=velocity, resistance=limit)


def _joisted_floor(context: Context, index: int, floor: Floor, weights: _LineWeights) -> JoistedFloor | None:
    """None for a member that stands upright, has no span between supports, or carries no mass."""
    layout, member = context.effects.layout, context.frame.members[index]
    line = layout.lines[layout.line_of[index]]
    spans = [layout.spans[number].length for number in line.spans if not layout.spans[number].cantilever]
    weight = weights.as_mass(layout.line_of[index], floor)
    if line.upright or not spans or weight <= 0:
        return None
    across, up = context.effects.mesh.axes[index, 1:, 2] ** 2  # a rolled joist sags about both its axes
    inertia = (across + up) / (across / member.section.i_z + up / member.section.i_y)
    rigidity = TIMBER_GRADES[member.material.grade or ""].e_0_mean * inertia / METRE**2
    return JoistedFloor(
        span=context.settings[index].options.span_m or max(spans) / METRE,
        width=floor.width_m,
        spacing=floor.spacing_m,
        along=rigidity / floor.spacing_m,
        across=floor.deck_stiffness_kNm2_m * KN,
        mass=weight * METRE / (GRAVITY / METRE) / floor.spacing_m,
        damping=floor.damping,
    )


def _line_weights(context: Context) -> _LineWeights:
    layout = context.effects.layout
    lengths = np.array([line.length for line in layout.lines])
    permanent, lasting, walked_on = np.zeros((3, len(lengths)))
    for case in context.frame.cases:
        if case.action.is_permanent:
            permanent += _downward(case, layout) / lengths
        elif case.action is Action.IMPOSED and case.category != _ROOF_CATEGORY:
            imposed = _downward(case, layout) / lengths
            lasting += case.psi[2] * imposed
            walked_on += imposed
    return _LineWeights(permanent, lasting, walked_on)


def _downward(case: LoadCase, layout: Layout) -> Floats:
    """The whole load on each line, in N."""
    totals, line_of = [0.0] * len(layout.lines), layout.line_of.tolist()
    for load in case.loads:
        if isinstance(load, LineLoad):
            totals[line_of[load.member]] -= (load.at_start[2] + load.at_end[2]) / 2 * (load.end - load.start)
        elif isinstance(load, PointLoad):
            totals[line_of[load.member]] -= load.force[2]
        elif isinstance(load, NodeLoad) and (span := layout.span_at_node[load.node]) >= 0:
            totals[layout.spans[span].line] -= load.force[2]
    return np.array(totals)
