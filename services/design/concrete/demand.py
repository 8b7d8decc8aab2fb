"""The steel that a beam needs at every place along it."""

from dataclasses import dataclass, field, replace
from functools import lru_cache

import numpy as np
from scipy.ndimage import maximum_filter1d

from services.concrete import detailing
from services.concrete.materials import Materials
from services.concrete.section import HOGGING, SAGGING, Sense, sections_of
from services.concrete.shear import Web, required_stirrups, shift_length, support_tie_force
from services.concrete.sizing import required_area
from services.concrete.ultimate import bent
from services.design.concrete.beam import BOTTOM, OUTWARD, STEP, TOP, Beam
from services.design.concrete.envelopes import BeamEnvelope
from services.design.concrete.strain_state import SteelAreas, concrete_resistance, failure_plane_at, steel_at_state
from services.model.arrays import Floats
from services.model.reinforcement import Bar
from services.model.sections import Section
from services.model.worksheet import Worksheet
from services.verification.concrete.plans import NOTIONAL_BAR, NOTIONAL_STIRRUP

_DUCTILE_X_D = 0.45  # EN 1992-1-1 5.5(4) without redistribution; beyond it, compression bars take the rest
_DEPTH_WITH_TWO_LAYERS = 0.95  # of that with one
_TABULATED_MOMENTS = 17


@dataclass(kw_only=True)
class SteelDemand:
    """It starts from the ultimate forces, and rises wherever a check is not met."""

    depth: float  # at which the areas count in full
    area: Floats  # [bottom and top, places], with the shift rule
    least_area: list[float]  # by face, wherever it needs any bars
    stirrup_area: Floats  # of all legs per length
    stirrup_spacing: Floats  # the greatest
    legs: int = 2
    extra_anchorage: float = 0.0  # of curtailed bars
    fewer_in_layer: int = 0  # than would fit
    area_at_ends: Floats = field(default_factory=lambda: np.zeros((2, 2)))  # [faces, sides]: enough to be anchored
    rounds_unanchored: int = 0


def demand_of(beam: Beam, envelope: BeamEnvelope) -> SteelDemand:
    materials = beam.materials
    depth = max(beam.height - usual_inset(beam), beam.height / 2 + 1)
    shift = float(shift_length(materials, depth=depth, has_stirrups=not beam.is_rib))
    area = _shifted(beam, _bending_areas(beam, envelope, depth), shift)
    area[BOTTOM] = np.maximum(area[BOTTOM], _end_ties(beam, envelope, depth=depth, shift=shift))
    web = Web(beam.web, _DEPTH_WITH_TWO_LAYERS * depth)
    for_shear = required_stirrups(materials, web, shear=_held_to_faces(beam, envelope.shear, from_axis=False))
    widest = detailing.largest_stirrup_spacing(Worksheet(), materials.code, depth=web.depth)
    return SteelDemand(
        depth=depth,
        area=area,
        least_area=[_least_area(beam, sense, depth) for sense in (SAGGING, HOGGING)],
        stirrup_area=np.maximum(for_shear, detailing.minimum_stirrups(Worksheet(), materials, width=beam.web)),
        stirrup_spacing=np.full(beam.x.shape, widest),
    )


def usual_inset(beam: Beam) -> float:
    """From a face to the axis of a usual bar."""
    stirrup = 0.0 if beam.is_rib else NOTIONAL_STIRRUP
    return beam.group.cover(bar=NOTIONAL_BAR, stirrup=stirrup) + stirrup + NOTIONAL_BAR / 2


def _bending_areas(beam: Beam, envelope: BeamEnvelope, depth: float) -> Floats:
    """[bottom and top, places]. A stretched face also takes half the axial tension."""
    section, up = beam.group.plan.section, beam.group.plan.kind.up
    sagging = _steel_for(envelope.moment[BOTTOM], section, up, beam.materials, depth)
    hogging = _steel_for(envelope.moment[TOP], section, up.opposite(), beam.materials, depth)
    area = np.maximum([sagging.tension, hogging.tension], [hogging.compression, sagging.compression])
    return np.asarray(area + envelope.tension / 2 / beam.materials.f_yd * (envelope.moment > 0))


def _steel_for(moment: Floats, section: Section, sense: Sense, materials: Materials, depth: float) -> SteelAreas:
    plain = sections_of([section], [()]).turned(sense)
    inset = float(plain.depth(SAGGING)[0]) - depth
    doubly = steel_at_state(
        bent(plain, materials.laws, SAGGING), moment=moment, depth=depth, inset=inset, x_d=_DUCTILE_X_D
    )
    singly = np.interp(moment, *_tension_steel_table(section, sense, materials, depth))
    return SteelAreas(np.where(doubly.compression > 0, doubly.tension, singly), doubly.compression.clip(min=0))


@lru_cache(maxsize=512)
def _tension_steel_table(section: Section, sense: Sense, materials: Materials, depth: float) -> tuple[Floats, Floats]:
    """Moments up to the greatest that needs no compression bars, and the area for each."""
    plain = sections_of([section], [()]).turned(sense)
    plane = failure_plane_at(materials.laws, depth=depth, x_d=_DUCTILE_X_D)
    _, greatest = concrete_resistance(bent(plain, materials.laws, SAGGING), plane, depth=depth)
    moments, level = np.linspace(0, greatest, _TABULATED_MOMENTS), float(plain.reach(SAGGING)[0]) - depth
    bar = Bar(diameter=NOTIONAL_BAR, y=level * float(sense.y), z=level * float(sense.z), start=0.0, end=0.0)
    pattern = bent(sections_of([section], [[bar]]), replace(materials.laws, compression_bars=True), sense)
    return moments, required_area(pattern.take(np.zeros(len(moments), int)), n=np.zeros_like(moments), moment=moments)


def _least_area(beam: Beam, sense: Sense, depth: float) -> float:
    width = detailing.tension_zone_width(beam.concrete, sense).item()
    return float(detailing.minimum_beam_area(Worksheet(), beam.materials, width=width, depth=depth))


def _end_ties(beam: Beam, envelope: BeamEnvelope, *, depth: float, shift: float) -> Floats:
    """The bottom bars for the pull of EN 1992-1-1 9.2.1.4(2) in each end support, unless a hogging moment lifts it."""
    area = np.zeros_like(beam.x)
    for end, outward in zip(beam.ends, OUTWARD, strict=True):
        in_support = outward * beam.x > end.face - STEP
        if end.is_support and in_support.any():
            shear, hogging = envelope.shear[in_support].max(), envelope.moment[TOP, in_support].max()
            pull = support_tie_force(
                Worksheet(), shear=shear, shift=shift, moment=-hogging, tension=0.0, depth=depth, centroid=0.0
            )
            area[in_support] = max(float(pull), 0.0) / beam.materials.f_yd
    return area


def _held_to_faces(beam: Beam, values: Floats, *, from_axis: bool) -> Floats:
    """The checks set the forces within a support against the steel at its face. Shear jumps at its axis."""
    held = values.copy()
    for end in (end for span in beam.spans for end in span if end.face != end.axis):
        inward = np.sign(end.face - end.axis)
        past_axis = inward * (beam.x - end.axis) > (-STEP if from_axis else STEP) / 2
        within = past_axis & (inward * (beam.x - end.face) < STEP)
        held[..., within] = np.maximum(held[..., within], values[..., within].max(axis=-1, keepdims=True, initial=0.0))
    return held


def _shifted(beam: Beam, area: Floats, shift: float) -> Floats:
    """EN 1992-1-1 9.2.1.3, within each span."""
    area = _held_to_faces(beam, area, from_axis=True)
    shifted, window = area.copy(), 2 * int(np.ceil(shift / STEP)) + 1
    for places in map(beam.places_in, beam.spans):
        shifted[:, places] = np.maximum(shifted[:, places], maximum_filter1d(area[:, places], window, axis=1))
    return shifted
