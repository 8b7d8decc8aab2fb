"""Shear in both planes, and the shear between a web and its flange."""

import numpy as np

from services.concrete import shear
from services.concrete.section import SENSES, padded
from services.model.arrays import Floats, Mask, Values
from services.model.sections import Shape
from services.model.text import Text
from services.model.worksheet import Worksheet
from services.verification.concrete import topics
from services.verification.concrete.axes import (
    FORWARD,
    HOG,
    LATERAL_PLANE,
    REVERSE,
    SAG,
    SENSE_AXIS,
    VERTICAL_PLANE,
    by_station,
)
from services.verification.concrete.curtailment import weakest_chord
from services.verification.concrete.entries import Picker, everywhere, peaks, utilisation
from services.verification.concrete.group import MemberGroup
from services.verification.concrete.section_forces import SectionForces

_HOOP_EFFICIENCY = 0.75  # a circular hoop crosses a crack at a slant
_SECOND_DIRECTION = 0.1  # a smaller utilisation adds under 0.5 % to the first
_FIXITY_REACH = 0.1  # of the span: so near a rib's simple end either face may be the stretched one
_FLANGE_COT = 2.0  # 6.2.4(4)
_PLAIN_FLANGE = 0.4  # of f_ctd: a lesser shear stress needs no bars across the flange, 6.2.4(6)


class ShearedWebs:
    """Arrays have the two planes on their second axis, and take the values of the face that is in tension."""

    def __init__(self, group: MemberGroup, forces: SectionForces) -> None:
        self.group, self.forces = group, forces
        self.force = np.abs(forces.v[FORWARD])
        anchored = _anchored_area(group)
        reverse = _is_reversed(group, forces, anchored)
        self.depth = np.where(reverse, group.effective_depth[REVERSE], group.effective_depth[FORWARD])
        self.tension_area = np.where(reverse, anchored[REVERSE], anchored[FORWARD])
        efficiency = _HOOP_EFFICIENCY if group.kind.shape is Shape.CIRCLE else 1.0
        self.stirrups = efficiency * np.concatenate([group.stirrups.legs, 2 * group.stirrups.leg], axis=SENSE_AXIS)
        self._width, self._axial_stress = _web_width(group), forces.n / group.concrete_area

    def web(self, at: Picker) -> shear.Web:
        return shear.Web(at(self._width), at(self.depth), at(self._axial_stress))


def check_shear(webs: ShearedWebs) -> Floats:
    """Returns the resistance of every entry."""
    group = webs.group

    def measure(sheet: Worksheet, at: Picker) -> tuple[Values, Values]:
        return sheet.given("V_Ed", at(webs.force), "kN"), shear.shear_resistance(
            sheet, group.materials, webs.web(at), tension_area=at(webs.tension_area), stirrups=at(webs.stirrups)
        )

    resistance = np.asarray(measure(Worksheet(), everywhere)[1])
    scores = utilisation(webs.force, resistance)
    shown = np.where(webs.force > 0, scores, -np.inf) if group.kind.role == "column" else scores
    group.record(topics.SHEAR, measure, peaks(shown), forces=webs.forces)
    _check_both_planes(webs, scores)
    if group.kind.role != "column" and np.any(group.outline.flange_depth):
        _check_flange(webs)
    return resistance


def _check_both_planes(webs: ShearedWebs, scores: Floats) -> None:
    vertical, lateral = scores[VERTICAL_PLANE], scores[LATERAL_PLANE]

    def measure(sheet: Worksheet, at: Picker) -> tuple[Values, Values]:
        resultant = np.hypot(sheet.given("η_z", at(vertical)), sheet.given("η_y", at(lateral)))
        return sheet.step("η", "√({η_z}² + {η_y}²)", resultant), 1.0

    both = (np.minimum(vertical, lateral) > _SECOND_DIRECTION) & np.isfinite(vertical + lateral)
    webs.group.check(topics.BIAXIAL_SHEAR, measure, forces=webs.forces, where=both)


def _check_flange(webs: ShearedWebs) -> None:
    """The struts are verified. The bars across the flange belong to the slab, which is not."""
    group, materials, outline = webs.group, webs.group.materials, webs.group.outline
    force, depth, has_flange = webs.force[VERTICAL_PLANE], webs.depth[VERTICAL_PLANE], outline.flange_depth > 0
    share, thickness = outline.overhang / np.maximum(outline.flange_width, 1.0), np.maximum(outline.flange_depth, 1.0)
    without_bars = _PLAIN_FLANGE * materials.f_ctd

    def measure(sheet: Worksheet, at: Picker) -> tuple[Values, Values]:
        flange = at(thickness)
        stress = shear.flange_shear_stress(sheet, shear=at(force), share=at(share), depth=at(depth), flange=flange)
        needed = stress * flange / (_FLANGE_COT * sheet.given("f_yd", materials.f_yd, "MPa"))
        sheet.given("a_sf,req", needed, "mm²/m", when=np.greater(stress, without_bars))
        strength = sheet.given("ν", materials.strut_factor) * sheet.given("f_cd", materials.f_cd, "MPa")
        return stress, sheet.step("v_Rd,max", "0.4 · {ν} · {f_cd}", strength / (_FLANGE_COT + 1 / _FLANGE_COT), "MPa")

    group.check(topics.FLANGE_SHEAR, measure, forces=webs.forces, where=has_flange)
    if ids := group.ids(has_flange & (measure(Worksheet(), everywhere)[0] > without_bars)):
        text = Text("The bars across the flange of these members; the check of its struts shows the area they need.")
        group.notes.not_verified(text, ids)


def _is_reversed(group: MemberGroup, forces: SectionForces, anchored: Floats) -> Mask:
    """Whether each plane is bent in its second sense. At a pin, the moment a millimetre into the span tells."""
    inward = by_station(np.sign(group.ends.position.mean(axis=0) - group.batch.x))
    reverse: Mask = forces.m[FORWARD] + inward * forces.v[FORWARD] < 0
    if group.kind.role == "rib" and group.code.rib_end_moment_factor > 0:
        near_end = np.abs(group.batch.x - group.ends.position) <= _FIXITY_REACH * group.batch.span_length
        strength = anchored * group.effective_depth
        reverse[VERTICAL_PLANE] |= by_station((near_end & group.ends.last).any(axis=0)) & (
            strength[HOG] < strength[SAG]
        )
    return reverse


def _anchored_area(group: MemberGroup) -> Floats:
    """A_sl of 6.2.2(1): each bar counts as far as it is developed a distance d either side."""
    if not group.kind.curtailed:
        return group.tension_area
    sections, areas = group.cage.sections, []
    for index, sense in enumerate(SENSES):
        shares, _ = weakest_chord(group, sense, group.effective_depth[:, index, 0])
        areas.append(((sections.bar_area * sections.in_tension_half(sense))[..., None] * shares).sum(axis=0))
    return np.asarray(np.minimum(np.stack(areas, axis=SENSE_AXIS)[:, :, None], group.tension_area))


def _web_width(group: MemberGroup) -> Floats:
    """A rib is wider where blocks are left out beside it, up to the width of its flange."""
    width = group.web_width[FORWARD]
    if not any(plan.web_zones for plan in group.plans):
        return width
    start, end, wider = padded([plan.web_zones for plan in group.plans], width=3)[..., None]
    widened = by_station((wider * ((start < group.place) & (group.place < end))).max(axis=0))
    vertical = np.maximum(width[VERTICAL_PLANE], np.minimum(widened, group.outline.flange_width))
    return np.concatenate(np.broadcast_arrays(vertical, width[LATERAL_PLANE]), axis=SENSE_AXIS)
