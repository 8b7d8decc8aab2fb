"""The design forces on joints, and on the sections of their members."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, fields, replace
from itertools import product
from typing import TypeAlias

import numpy as np

from services.analysis.forces import V_Y, V_Z, Batch, Forces
from services.model.arrays import Floats, Ints, Mask
from services.model.checks import CombinationName, Topic, Verdicts, Worksheet
from services.model.loads import Duration
from services.model.results import Envelope
from services.model.sections import Section
from services.verification.context import Context
from services.verification.joints.detail import Detail
from services.verification.joints.meetings import Side, Tie

Term: TypeAlias = tuple[int, int, float]  # as in `Effects.link_forces`

_ROUND_OFF = np.array([0.01] * 3 + [10.0] * 3)[:, None, None, None]  # N and Nmm
_SAME_PLACE_MM = 0.5
_IN_PLANE = np.array([(np.cos(turn), 0, np.sin(turn), 0, 0, 0) for turn in np.radians(np.arange(0, 360, 22.5))])


@dataclass(frozen=True, kw_only=True)
class Loading:
    """Arrays are [rows, combinations, places], after the three components of a force or moment."""

    force: Floats
    moment: Floats
    k_mod: Floats
    lasting: Mask  # no action in the combination is shorter than medium-term
    seismic: Mask
    x: Floats  # along the selected member
    names: Callable[[Ints, Ints], Sequence[CombinationName]]

    def towards(self, direction: Floats) -> Floats:
        """The force's component in a direction."""
        component: Floats = np.tensordot(direction, self.force, axes=1)
        return np.where(np.abs(component) < _ROUND_OFF[0], 0.0, component)


def loading_of(forces: Forces, rows: Ints, detail: Detail, x: Floats, signs: Floats | float = 1.0) -> Loading:
    """Some rows of `forces`, each with the k_mod of its combination."""
    values = forces.values[:, rows] * signs
    values[np.abs(values) < _ROUND_OFF] = 0.0
    k_mod = np.array(detail.code.modification_factors(detail.service_class))[forces.duration[rows]]
    names = forces.names
    return Loading(
        force=values[:3],
        moment=values[3:],
        k_mod=k_mod,
        lasting=forces.duration[rows] <= Duration.MEDIUM,
        seismic=forces.seismic[rows],
        x=x[:, None, None],
        names=lambda own, combinations: names(rows[own], combinations),
    )


def probing_directions(radius: float) -> Floats:
    """Directions in force space that together find the worst combination of any joint.

    They are spread round the joint's planes, with the moment on a group at `radius` added in either sense.
    """
    sideways = [(x, y, z, 0, 0, 0) for x, y, z in product((1, 0, -1), (1, -1), (1, 0, -1))]
    twisting = [
        (x, side * z, (1 - side) * z, 0, (1 - side) * sense / radius, side * sense / radius)
        for x, _, z, *_ in _IN_PLANE[::2]
        for side, sense in product((0, 1), (1, -1))
        if radius
    ]
    return np.array([*_IN_PLANE, *sideways, *twisting], dtype=float)


def section_forces(context: Context, ties: Sequence[Tie]) -> list[tuple[Ints, Forces]]:
    """The internal forces on both sides of each link, in parts; with each, the indices of its ties."""
    members = context.frame.members
    member = np.array([tie.member for tie in ties])
    position = np.array([members[tie.member].links[tie.link].position for tie in ties])
    found: list[tuple[Ints, Forces]] = []
    for batch in context.effects.batches(np.unique(member).tolist()):
        chosen = np.flatnonzero(np.isin(member, batch.members))
        order = np.argsort(batch.members)
        rows = order[np.searchsorted(batch.members[order], member[chosen])]
        gap = np.abs(batch.x[rows] - position[chosen, None])
        near = gap <= gap.min(axis=1, keepdims=True) + _SAME_PLACE_MM
        stations = np.column_stack([near.argmax(axis=1), near.shape[1] - 1 - near[:, ::-1].argmax(axis=1)])
        directions = _section_directions([members[index].section for index in member[chosen].tolist()])
        found.append((chosen, context.effects.forces(_at_stations(batch, rows, stations), directions=directions)))
    return found


def greatest_shears(envelopes: Mapping[int, Envelope], sides: Sequence[Side | None]) -> Floats:
    """V_y and V_z anywhere in the members of each side that runs on, as [2, sides, 1, 1]."""
    most = np.zeros((len(sides), 2))
    for row, side in enumerate(sides):
        for own in (envelopes[tie.member] for tie in side.ties) if side and not side.outward else ():
            most[row] = np.maximum(most[row], np.maximum(own.greatest, -own.least)[:, [V_Y, V_Z]].max(axis=0))
    return most.T[..., None, None]


def _section_directions(sections: Sequence[Section]) -> Floats:
    """Those of the stresses at the corners, and of a force at any angle in the plane of the depth."""
    weights = np.array([(each.h / 6, 0, 0, 0, 1, each.h / each.b) for each in sections])
    corners = weights[:, None] * np.array([(n, 0, 0, 0, y, z) for n, y, z in product((1, -1), repeat=3)])
    return np.concatenate([corners, np.broadcast_to(_IN_PLANE, (len(sections), *_IN_PLANE.shape))], axis=1)


def entering(section: Loading, outward: int) -> Loading:
    """What acts on a member's end, from its internal forces there: the link's force, and loads that stand on it."""
    signs = outward * np.array([1, -1, -1])[:, None, None, None]
    return replace(section, force=section.force * signs)


def _at_stations(batch: Batch, rows: Ints, stations: Ints) -> Batch:
    arrays = {field.name: getattr(batch, field.name)[rows] for field in fields(Batch)}
    members = arrays.pop("members")
    return Batch(members=members, **{name: np.take_along_axis(each, stations, 1) for name, each in arrays.items()})


def least_size(topic: Topic, symbol: str, size: float, *, times: float, d: float, rows: int) -> Verdicts:
    """A rule that asks for a number of diameters, whatever the forces."""
    sheet = Worksheet()
    sheet.given("d", d, "mm")
    least = sheet.step(f"{symbol},min", f"{times:g} · {{d}}", times * d, "mm")
    return sheet.govern(topic, demand=np.full(rows, least), resistance=sheet.given(symbol, size, "mm"))
