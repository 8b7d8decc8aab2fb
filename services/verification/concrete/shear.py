"""Shear in both planes, torsion, and the shear between a web and its flange."""

from functools import cached_property

import numpy as np

from services.concrete import shear
from services.concrete.section import SENSES, padded
from services.concrete.shear import Tube, Web
from services.model.arrays import Floats, Mask, Values
from services.model.checks import Worksheet
from services.model.sections import Shape
from services.model.text import Text
from services.verification.concrete import topics
from services.verification.concrete.bending import Bending, weakest_chord
from services.verification.concrete.entries import (
    Picker,
    entries_where,
    everywhere,
    peaks,
    utilisation,
    worst_under_bound,
)
from services.verification.concrete.group import MemberGroup, SectionForces

_HOOP_EFFICIENCY = 0.75  # a circular hoop crosses a crack at a slant
_SECOND_DIRECTION = 0.1  # a smaller utilisation adds under 0.5 % to the first
_NEGLIGIBLE_TORSION = 1e-3  # of the cracking torque
_FIXITY_REACH = 0.1  # of the span: so near a rib's simple end either face may be the stretched one
_FLANGE_COT = 2.0  # 6.2.4(4)


class ShearChecks:
    """Arrays have the two planes on their second axis, and take the values of the face that is in tension."""

    def __init__(self, group: MemberGroup, forces: SectionForces) -> None:
        self._group, self._forces = group, forces
        self.force = np.abs(forces.v[:, ::2])
        inward = group.by_station(np.sign(group.ends.position.mean(axis=0) - group.batch.x))
        reverse = forces.m[:, ::2] + inward * forces.v[:, ::2] < 0  # at a pin, the moment a millimetre into the span
        anchored = _anchored_area(group)
        if group.kind.role == "rib":
            near = np.abs(group.batch.x - group.ends.position) <= _FIXITY_REACH * group.batch.span_length
            in_doubt = group.by_station((near & group.ends.last).any(axis=0)) * group.code.rib_end_moment_factor > 0
            weaker = anchored[:, 1:2] * group.effective_depth[:, 1:2] < anchored[:, :1] * group.effective_depth[:, :1]
            reverse[:, :1] |= in_doubt & weaker
        self._depth, self._area = (
            np.where(reverse, each[:, 1::2], each[:, ::2]) for each in (group.effective_depth, anchored)
        )
        self._width, self._stress = _web_width(group), forces.n / group.concrete_area
        efficiency = _HOOP_EFFICIENCY if group.kind.shape is Shape.CIRCLE else 1.0
        self._stirrups = efficiency * np.concatenate([group.stirrups.legs, 2 * group.stirrups.leg], axis=1)

    def check(self) -> Floats:
        """Returns the resistance of every entry."""
        group, forces = self._group, self._forces
        resistance = np.asarray(self._measure(Worksheet(), everywhere)[1])
        scores = utilisation(self.force, resistance)
        shown = np.where(self.force > 0, scores, -np.inf) if group.kind.role == "column" else scores
        group.record(topics.SHEAR, self._measure, peaks(shown), forces=forces)

        def together(sheet: Worksheet, at: Picker) -> tuple[Values, Values]:
            main, side = sheet.given("η_z", at(scores[:, :1])), sheet.given("η_y", at(scores[:, 1:]))
            return sheet.step("η", "√({η_z}² + {η_y}²)", np.hypot(main, side)), 1.0

        both = (scores.min(axis=1, keepdims=True) > _SECOND_DIRECTION) & np.isfinite(scores).all(axis=1, keepdims=True)
        group.check(topics.BIAXIAL_SHEAR, together, forces=forces, where=both)
        if group.kind.role != "column" and np.any(group.outline.flange_depth):
            self._check_flange()
        return resistance

    def check_torsion(self, bending: Bending) -> Mask:
        """Returns where torsion needs reinforcement, by member and station."""
        group, forces = self._group, self._forces
        twisted = forces.t > _NEGLIGIBLE_TORSION * shear.torsion_cracking_moment(group.materials, self._tube)
        if not twisted.any():
            return np.zeros((len(group.plans), 1, 1, 1), bool)
        if not group.kind.torsion:
            text = Text("Torsion is not needed for equilibrium, as the brief declares, and is not verified.")
            group.notes.assume(text, group.ids(twisted))
            return np.zeros((len(group.plans), 1, 1, 1), bool)
        plain = np.asarray(self._uncracked(Worksheet(), everywhere)[0])
        tied = twisted & (group.stirrups.leg > 0)
        shares = self._shares(Worksheet(), everywhere)
        truss = np.where(tied, shear.torsion_interaction(Worksheet(), shares, shares.best_cot(group.materials)), np.inf)
        by_truss = tied & ((plain > 1) | (truss < plain))
        at = peaks(np.where(twisted, np.where(by_truss, truss, plain), -np.inf))
        group.record(topics.TORSION, self._cracked, at.only(at(by_truss)), forces=forces)
        group.record(topics.TORSION, self._uncracked, at.only(~at(by_truss)), forces=forces)
        needed = tied & (plain > 1)
        if needed.any():
            self._check_torsion_bars(bending, shares, needed[:, :1] | needed[:, 1:])
        beyond_noise = forces.t > 0.25 * shear.torsion_cracking_moment(group.materials, self._tube)
        return np.asarray((needed & beyond_noise).any(axis=(1, 2), keepdims=True))

    def _web(self, at: Picker) -> Web:
        return Web(at(self._width), at(self._depth), at(self._stress))

    def _measure(self, sheet: Worksheet, at: Picker) -> tuple[Values, Values]:
        demand = sheet.given("V_Ed", at(self.force), "kN")
        steel = {"tension_area": at(self._area), "stirrups": at(self._stirrups)}
        return demand, shear.shear_resistance(sheet, self._group.materials, self._web(at), **steel)

    @cached_property
    def _tube(self) -> Tube:
        group = self._group
        axes = group.cage.covers + group.cage.diameter / 2
        core = group.outline
        wall = np.minimum(
            np.maximum(core.core_area / core.core_perimeter, 2 * group.by_member(axes.min(axis=0))), core.thickest_wall
        )
        area = core.core_area - core.core_perimeter * wall / 2 + core.core_corners * wall**2 / 4
        return Tube(wall, area, core.core_perimeter - core.core_corners * wall)

    def _tube_at(self, at: Picker) -> Tube:
        return Tube(*(at(np.asarray(values)) for values in self._tube))

    def _uncracked(self, sheet: Worksheet, at: Picker) -> tuple[Values, Values]:
        """(6.31)."""
        materials, web, tube = self._group.materials, self._web(at), self._tube_at(at)
        force, torque = sheet.given("V_Ed", at(self.force), "kN"), sheet.given("T_Ed", at(self._forces.t), "kNm")
        web.record(sheet, materials)
        plain = shear.concrete_shear_resistance(sheet, materials, web, tension_area=at(self._area))
        sheet.given("f_ctd", materials.f_ctd, "MPa")
        sheet.given("t_ef", tube.wall, "mm")
        sheet.given("A_k", tube.area, "mm²")
        cracking = sheet.step(
            "T_Rd,c", "2 · {f_ctd} · {t_ef} · {A_k}", shear.torsion_cracking_moment(materials, tube), "kNm"
        )
        return sheet.step(
            "η", "{T_Ed} / {T_Rd,c} + {V_Ed} / {V_Rd,c}", torque / cracking + force / np.maximum(plain, 1.0)
        ), 1.0

    def _shares(self, sheet: Worksheet, at: Picker) -> shear.TorsionShares:
        return shear.torsion_shares(
            sheet,
            self._group.materials,
            self._web(at),
            self._tube_at(at),
            shear=at(self.force),
            torque=at(self._forces.t),
            stirrups=np.maximum(at(self._stirrups), 1e-12),
            outer_leg=np.maximum(at(self._group.stirrups.leg), 1e-12),
        )

    def _cracked(self, sheet: Worksheet, at: Picker) -> tuple[Values, Values]:
        shares = self._shares(sheet, at)
        return shear.torsion_interaction(sheet, shares, shares.best_cot(self._group.materials)), 1.0

    def _check_torsion_bars(self, bending: Bending, shares: shear.TorsionShares, needed: Mask) -> None:
        """The pull of torsion joins the axial force. The struts are as steep as the stirrups allow, to lessen it."""
        group, forces = self._group, self._forces
        cot = shares.steepest_cot(group.materials).max(axis=1, keepdims=True)

        def pulled(sheet: Worksheet, at: Picker) -> Floats:
            pull = shear.torsion_pull(sheet, self._tube_at(at), torque=at(forces.t), cot=at(cot))
            return np.asarray(sheet.step("N_Ed", "{N} − {N_T}", sheet.given("N", at(forces.n), "kN") - pull, "kN"))

        def measure(sheet: Worksheet, at: Picker) -> tuple[Values, Values]:
            n = pulled(sheet, at)
            resistance = bending.resistance.at_force(sheet, at(group.view), n, at(bending.elastic))
            torn = n < bending.resistance.plastic.least[at(group.view)]
            return sheet.given(
                "M_Ed", np.where(torn, np.maximum(at(forces.m), at(forces.t)), at(forces.m)), "kNm"
            ), resistance

        # The pull can also be too much for the face that the moment compresses.
        at, bound = entries_where(np.broadcast_to(needed, forces.m.shape)), np.full(forces.m.shape, -np.inf)
        limit = bending.resistance.bound(at(group.view), pulled(Worksheet(), at), at(bending.elastic))
        bound[at] = np.where((limit > 0) | (at(forces.m) < 0), utilisation(at(forces.m), limit), np.inf)
        group.record(topics.TORSION_BARS, measure, worst_under_bound(bound, measure), forces=forces)

    def _check_flange(self) -> None:
        """The struts are verified. The bars across the flange belong to the slab, which is not."""
        group, flange = self._group, self._group.outline
        has_flange = flange.flange_depth > 0
        share, thickness = flange.overhang / np.maximum(flange.flange_width, 1.0), np.maximum(flange.flange_depth, 1.0)

        def measure(sheet: Worksheet, at: Picker) -> tuple[Values, Values]:
            given = {
                "shear": at(self.force[:, :1]),
                "share": at(share),
                "depth": at(self._depth[:, :1]),
                "flange": at(thickness),
            }
            stress = shear.flange_shear_stress(sheet, **given)
            sheet.given("f_yd", group.materials.f_yd, "MPa")
            needed = stress * at(thickness) / (_FLANGE_COT * group.materials.f_yd)
            sheet.given("a_sf,req", needed, "mm²/m", when=np.greater(stress, 0.4 * group.materials.f_ctd))
            strength = sheet.given("ν", group.materials.strut_factor) * sheet.given("f_cd", group.materials.f_cd, "MPa")
            return stress, sheet.step(
                "v_Rd,max", "0.4 · {ν} · {f_cd}", strength / (_FLANGE_COT + 1 / _FLANGE_COT), "MPa"
            )

        group.check(topics.FLANGE_SHEAR, measure, forces=self._forces, where=has_flange)
        if ids := group.ids(has_flange & (measure(Worksheet(), everywhere)[0] > 0.4 * group.materials.f_ctd)):
            text = Text(
                "The bars across the flange of these members; the check of its struts shows the area they need."
            )
            group.notes.not_verified(text, ids)


def _anchored_area(group: MemberGroup) -> Floats:
    """A_sl of 6.2.2(1): each bar counts as far as it is developed a distance d either side."""
    if not group.kind.curtailed:
        return group.tension_area
    sections, areas = group.cage.sections, []
    for index, sense in enumerate(SENSES):
        shares, _ = weakest_chord(group, index, group.effective_depth[:, index, 0])
        areas.append(((sections.bar_area * sections.in_tension_half(sense))[..., None] * shares).sum(axis=0))
    return np.asarray(np.minimum(np.stack(areas, axis=1)[:, :, None], group.tension_area))


def _web_width(group: MemberGroup) -> Floats:
    width = group.web_width[:, ::2]
    if not any(plan.web_zones for plan in group.plans):
        return width
    start, end, wider = padded([plan.web_zones for plan in group.plans], width=3)[..., None]
    widened = group.by_station((wider * ((start < group.place) & (group.place < end))).max(axis=0))
    widest = np.maximum(group.outline.flange_width, width[:, :1])
    return np.asarray(np.maximum(width, np.minimum(widened, widest) * np.array([1.0, 0.0])[:, None, None]))
