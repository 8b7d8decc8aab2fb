"""The steel that a beam needs at every place along it."""

from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from functools import lru_cache

import numpy as np
from scipy.ndimage import maximum_filter1d

from services.concrete import detailing
from services.concrete.materials import Materials
from services.concrete.section import HOGGING, SAGGING, Sense, sections_of
from services.concrete.shear import LEVER_ARM, Web, required_stirrups, shift_length
from services.concrete.sizing import required_area
from services.concrete.ultimate import bent
from services.design.concrete.beam import STEP, Beam
from services.design.concrete.strain_state import concrete_resistance, failure_plane_at, steel_at_state
from services.design.goals import target_of
from services.model.arrays import Floats
from services.model.checks import Worksheet
from services.model.reinforcement import Bar
from services.model.sections import Section
from services.verification.context import Context

BOTTOM, TOP = 0, 1
_NOMINAL_BAR, _NOMINAL_STIRRUP = 16.0, 8.0
_DUCTILE_X_D = 0.45  # EN 1992-1-1 5.5(4) without redistribution; beyond it, compression bars take the rest
_STEPS_PER_SPAN = 32
_NOISE = 1e-3  # of the greatest moment


@dataclass(frozen=True, kw_only=True)
class Actions:
    """Envelopes on a beam's places, over its target utilisation."""

    moment: Floats  # [bottom and top, places]: what stretches each face
    shear: Floats
    tension: Floats


@dataclass(kw_only=True)
class Demand:
    """It starts from the ultimate forces, and rises wherever a check is not met."""

    depth: float  # at which the areas count in full
    area: Floats  # [bottom and top, places], with the shift rule
    least: list[float]  # by face, wherever it needs any bars
    stirrups: Floats  # area of all legs per length
    spacing: Floats  # the greatest
    spare_length: float = 0.0  # added to the anchorage of curtailed bars
    legs: int = 2
    crowding: int = 0  # bars taken out of a full layer
    at_ends: Floats = field(default_factory=lambda: np.zeros((2, 2)))  # by face and end: the area that anchors
    rounds_unanchored: int = 0


def actions_on(context: Context, beams: Sequence[Beam]) -> dict[Beam, Actions]:
    owners = {plan.index: (beam, plan) for beam in beams for plan in beam.part.plans}
    stations: dict[Beam, list[Floats]] = {beam: [] for beam in beams}
    for spans in {plan.kind.spans for _, plan in owners.values()}:
        members = [index for index, (_, plan) in owners.items() if plan.kind.spans == spans]
        for batch in context.effects.batches(members, divisions=spans * _STEPS_PER_SPAN):
            forces = context.effects.forces(batch, every_station=True)
            for row, index in enumerate(batch.members.tolist()):
                beam, plan = owners[index]
                moment = plan.kind.up.along(forces.m_z[row], forces.m_y[row])
                shear = plan.kind.up.along(forces.v_y[row], forces.v_z[row])
                greatest = np.max([moment, -moment, np.abs(shear), forces.n[row]], axis=1).clip(min=0)
                run = beam.runs[index]
                stations[beam].append(np.vstack([run.offset + run.sense * batch.x[row], greatest])[:, :: run.sense])
    return {beam: _on_places(beam, own) for beam, own in stations.items()}


def demand_of(beam: Beam, actions: Actions) -> Demand:
    part, materials = beam.part, beam.materials
    inset = bar_inset(beam)
    depth = max(beam.height - inset, beam.height / 2 + 1)
    up = part.plan.kind.up
    bottom, top = (
        _areas(part.plan.section, sense, materials, depth, moment)
        for sense, moment in zip((up, up.opposite()), actions.moment, strict=True)
    )
    area = np.maximum([bottom[0], top[0]], [top[1], bottom[1]]) + (actions.tension / 2 / materials.f_yd) * (
        actions.moment > 0
    )
    shift = float(shift_length(materials, depth=depth, has_stirrups=not beam.is_rib))
    area = _shifted(beam, area, shift)
    area[BOTTOM] = np.maximum(area[BOTTOM], _end_ties(beam, actions, depth, shift))
    web = Web(beam.web, 0.95 * depth)  # leaves room for a second layer
    least = detailing.minimum_stirrups(Worksheet(), materials, width=beam.web)
    widest = detailing.largest_stirrup_spacing(Worksheet(), materials.code, depth=web.depth)
    return Demand(
        depth=depth,
        area=area,
        least=[_least_area(beam, sense, depth) for sense in (SAGGING, HOGGING)],
        stirrups=np.maximum(
            required_stirrups(materials, web, shear=_held_to_faces(beam, actions.shear, from_axis=False)), least
        ),
        spacing=np.full(beam.x.shape, widest),
    )


def bar_inset(beam: Beam) -> float:
    """From a face to the axis of a usual bar."""
    stirrup = 0.0 if beam.is_rib else _NOMINAL_STIRRUP
    return beam.part.cover(bar=_NOMINAL_BAR, stirrup=stirrup) + stirrup + _NOMINAL_BAR / 2


def _on_places(beam: Beam, stations: Sequence[Floats]) -> Actions:
    x, *values = np.hstack(sorted(stations, key=lambda own: own[0, 0]))
    found = np.array([np.interp(beam.x, x, each) for each in values])
    nearest = np.abs(np.rint(x / STEP)).astype(int).clip(max=len(beam.x) - 1)
    np.maximum.at(found.T, nearest, np.transpose(values))  # keeps the peaks, and both sides of a jump
    for side in (-1, 1):  # each span keeps its own shear next to a support
        beside = (np.diff(x, prepend=-np.inf) if side < 0 else np.diff(x, append=np.inf)) > 0
        np.maximum.at(found[2], (nearest[beside] + side).clip(0, len(beam.x) - 1), values[2][beside])
    found /= target_of(beam.part.goal)
    moment = np.where(found[:2] > _NOISE * found[:2].max(), found[:2], 0.0)
    return Actions(moment=moment, shear=found[2], tension=found[3])


def _areas(section: Section, sense: Sense, materials: Materials, depth: float, moment: Floats) -> tuple[Floats, Floats]:
    """In tension and in compression."""
    plain = sections_of([section], [()]).turned(sense)
    inset = float(plain.depth(SAGGING)[0]) - depth
    doubly = steel_at_state(
        bent(plain, materials.laws, SAGGING), moment=moment, depth=depth, inset=inset, x_d=_DUCTILE_X_D
    )
    singly = np.interp(moment, *_single_steel(section, sense, materials, depth))
    return np.where(doubly.compression > 0, doubly.tension, singly), doubly.compression.clip(min=0)


def _least_area(beam: Beam, sense: Sense, depth: float) -> float:
    width = detailing.tension_zone_width(beam.concrete, sense).item()
    return float(detailing.minimum_beam_area(Worksheet(), beam.materials, width=width, depth=depth))


@lru_cache(maxsize=512)
def _single_steel(section: Section, sense: Sense, materials: Materials, depth: float) -> tuple[Floats, Floats]:
    """Moments up to the greatest that needs no compression bars, and the area for each."""
    plain = sections_of([section], [()]).turned(sense)
    plane = failure_plane_at(materials.laws, depth=depth, x_d=_DUCTILE_X_D)
    _, greatest = concrete_resistance(bent(plain, materials.laws, SAGGING), plane, depth=depth)
    moments, level = np.linspace(0, greatest, 17), float(plain.reach(SAGGING)[0]) - depth
    bar = Bar(diameter=_NOMINAL_BAR, y=level * float(sense.y), z=level * float(sense.z), start=0.0, end=0.0)
    pattern = bent(sections_of([section], [[bar]]), replace(materials.laws, compression_bars=True), sense)
    return moments, required_area(pattern.take(np.zeros(len(moments), int)), n=np.zeros_like(moments), moment=moments)


def _end_ties(beam: Beam, actions: Actions, depth: float, shift: float) -> Floats:
    """The bottom bars for the pull of EN 1992-1-1 9.2.1.4(2) in each end support, unless a hogging moment lifts it."""
    area = np.zeros_like(beam.x)
    for end, outward in zip(beam.ends, (-1, 1), strict=True):
        own = outward * beam.x > end.face - STEP
        if end.is_support and own.any():
            moment = actions.shear[own].max() * shift - actions.moment[TOP, own].max()
            area[own] = max(moment, 0.0) / (LEVER_ARM * depth * beam.materials.f_yd)
    return area


def _held_to_faces(beam: Beam, values: Floats, *, from_axis: bool) -> Floats:
    """The checks set the forces within a support against the steel at its face. Shear jumps at its axis."""
    held = values.copy()
    for edge in (edge for span in beam.spans for edge in span if edge.face != edge.axis):
        inward = np.sign(edge.face - edge.axis)
        own = (inward * (beam.x - edge.axis) > (-STEP if from_axis else STEP) / 2) & (
            inward * (beam.x - edge.face) < STEP
        )
        held[..., own] = np.maximum(held[..., own], values[..., own].max(axis=-1, keepdims=True, initial=0.0))
    return held


def _shifted(beam: Beam, area: Floats, shift: float) -> Floats:
    """EN 1992-1-1 9.2.1.3, within each span."""
    area = _held_to_faces(beam, area, from_axis=True)
    shifted = area.copy()
    for span in beam.spans:
        own = beam.between(span.start.axis, span.end.axis)
        spread = maximum_filter1d(area[:, own], 2 * int(np.ceil(shift / STEP)) + 1, axis=1)
        shifted[:, own] = np.maximum(shifted[:, own], spread)
    return shifted
