"""What a beam or a rib needs at its supports: a bottom tie, and top bars against unintended fixity."""

import numpy as np

from services.concrete.section import HOGGING, SAGGING
from services.concrete.shear import LEVER_ARM
from services.model.arrays import Floats, Mask, Values
from services.model.checks import Worksheet
from services.verification.concrete import topics
from services.verification.concrete.bar_ends import TOGETHER, EndCases, check_anchorage
from services.verification.concrete.bending import Bending, MomentResistance
from services.verification.concrete.cage import OUTWARD
from services.verification.concrete.entries import Entries, Picker, everywhere, peaks
from services.verification.concrete.group import HOGS, SAGS, MemberGroup, SectionForces

_LEAST_ENTRY = 10  # diameters beyond the face, 9.2.1.5(2)
_SPAN_STEEL_SHARE = 0.25  # β_2 of 9.2.1.4(1)
RIB_TOP_REACH = 0.2  # of the span, 9.3.1.2(2)


def fixity_moment(group: MemberGroup, forces: SectionForces) -> Floats:
    """The hogging moment that a simple end must resist, by member and station; 0 elsewhere."""
    if group.kind.role == "rib":
        shear, length = forces.v[:, :1], group.by_station(group.batch.span_length)
        covered = group.span_maximum(group.x) + group.span_maximum(-group.x)
        load = (group.span_maximum(shear) + group.span_maximum(-shear)).max(axis=2, keepdims=True) / covered
        moment = group.code.rib_end_moment_factor * load * length**2
    else:
        moment = group.code.end_fixity_share * group.span_maximum(forces.m[:, :1].max(axis=2, keepdims=True))
    return np.asarray(np.maximum(moment, 0) * group.at_simple_end.any(axis=0))


def check_fixity(bending: Bending, moment: Floats) -> None:
    group = bending.group
    if not moment.any():
        return
    resistance, view = bending.resistance, group.view[:, HOGS : HOGS + 1]
    if group.kind.role == "rib" and group.kind.curtailed:
        inward = np.where(group.at_simple_end[0, :, 0, 0], 1, -1)
        reaching = group.cage.present(group.batch.x + inward * (RIB_TOP_REACH * group.batch.span_length - 1))
        top = group.cage.sections.in_tension_half(HOGGING)[..., None]
        views, view = group.views_with([group.present & (reaching | ~top)])
        resistance, view = MomentResistance(views, group.materials.laws), view[:, HOGS : HOGS + 1]

    def measure(sheet: Worksheet, at: Picker) -> tuple[Values, Values]:
        demand = sheet.given("M_Ed", at(moment), "kNm")
        return demand, resistance.exact(sheet, at(view), np.zeros_like(demand))

    limit = np.maximum(resistance.bound(view, np.zeros(view.shape)), 1.0)
    group.record(topics.END_FIXITY, measure, peaks(np.where(moment > 0, moment / limit, -np.inf)))


class BottomTie:
    """The bottom bars that enter the supports, and the force of 9.2.1.4(2) in them."""

    def __init__(self, group: MemberGroup, forces: SectionForces) -> None:
        self._group, self._forces, cage = group, forces, group.cage
        self._end = group.at_support[1, :, 0, 0].astype(int)  # which end of the bars lies in the support
        self._at_support: Mask = group.at_support.any(axis=0) & group.by_station(group.ends.real.all(axis=0)).astype(
            bool
        )
        self._bottom = cage.sections.in_tension_half(SAGGING)[..., None] & group.present
        self._face = OUTWARD[self._end] * np.take_along_axis(group.ends.clear, self._end[None], axis=0)[0]
        self._depth = group.effective_depth[:, SAGS : SAGS + 1]
        self._shear = -group.by_station(OUTWARD[self._end]) * forces.v[:, :1]
        # A rib has no stirrups to hang its shear on, so a hogging moment does not relieve its tie.
        self._moment = np.maximum(forces.m[:, :1], 0) if group.kind.role == "rib" else forces.m[:, :1]
        self._centroid = group.views.reach(SAGGING)[group.view[:, :1]]
        self._force = self._pull(Worksheet(), everywhere)

    def check(self) -> None:
        group, area = self._group, self._entering_area()
        ends = self._at_support if group.kind.role == "rib" else group.at_simple_end.any(axis=0)

        def measure(sheet: Worksheet, at: Picker) -> tuple[Values, Values]:
            demand = self._pull(sheet, at)
            strength = sheet.given("A_s", at(area), "mm²") * sheet.given("f_yd", group.materials.f_yd, "MPa")
            return demand, sheet.step("F_Rd", "{A_s} · {f_yd}", strength, "kN")

        # Where the end is fixed, the bending check has the bottom bars already.
        pulled = ends & (self._force > 0) & (self._shear > 0)
        simple = np.abs(self._forces.m[:, :1]) <= 0.5 * self._shear * self._depth
        group.check(
            topics.SUPPORT_TIE, measure, forces=self._forces, where=pulled & (simple | (group.kind.role == "rib"))
        )
        if group.kind.curtailed:
            self._check_share(area)
            self._check_anchorage(np.where(pulled, self._force, 0.0))

    def _pull(self, sheet: Worksheet, at: Picker) -> Floats:
        """Moments about the compression chord, which lies z_N above the axis along which a tension acts."""
        shear = sheet.given("V_Ed", at(self._shear), "kN")
        shift = sheet.given("a_l", at(self._group.shift[:, :1]), "mm")
        moment = sheet.given("M_Ed", at(self._moment), "kNm")
        tension = sheet.given("N_t", np.maximum(-at(self._forces.n), 0), "kN")
        depth = sheet.given("d", at(self._depth), "mm")
        z = sheet.step("z", "0.9 · {d}", LEVER_ARM * depth, "mm")
        arm = sheet.given("z_N", np.clip(at(self._centroid) - (depth - z), 0, z), "mm")
        force = (moment + shear * shift + tension * arm) / z
        return np.asarray(sheet.step("F_E", "({M_Ed} + {V_Ed} · {a_l} + {N_t} · {z_N}) / {z}", force, "kN"))

    def _reach(self) -> Floats:
        """[bars, members, stations]: of each bar into the support, as a tip is measured."""
        cage = self._group.cage
        reach = np.where(cage.ends_known & (cage.overlap == 0), cage.reach, np.inf)[..., None]
        return np.asarray(np.where(self._end, reach[1], reach[0]))

    def _entering_area(self) -> Floats:
        """A bar counts in full once it is ten diameters past the face."""
        cage, share = self._group.cage, 1.0 * self._bottom
        if self._group.kind.curtailed:
            share *= np.clip(
                (self._reach() - self._face) / (_LEAST_ENTRY * np.maximum(cage.diameter[..., None], 1)), 0, 1
            )
        return self._group.by_station((cage.sections.bar_area[..., None] * share).sum(axis=0))

    def _check_share(self, area: Floats) -> None:
        group = self._group
        sagging = self._forces.m[:, :1].max(axis=2, keepdims=True)
        at_peak = (sagging >= group.span_maximum(sagging)) & (sagging > 0)
        in_span = group.span_maximum(at_peak * group.tension_area[:, :1])

        def measure(sheet: Worksheet, at: Picker) -> tuple[Values, Values]:
            least = sheet.step(
                "A_s,min", "0.25 · {A_s,0}", _SPAN_STEEL_SHARE * sheet.given("A_s,0", at(in_span), "mm²"), "mm²"
            )
            return least, sheet.given("A_s", at(area), "mm²")

        group.check(topics.SUPPORT_STEEL, measure, where=self._at_support & (in_span > 0))

    def _check_anchorage(self, force: Floats) -> None:
        """Each bar that is needed beside those that reach further, at the stress that it shares with them."""
        group, reach = self._group, self._reach()
        combination, force = force[:, 0].argmax(axis=1), force[:, 0].max(axis=1)
        bar, row, station = np.nonzero(self._bottom & (force > 0) & np.isfinite(reach))
        lead = reach[:, row, station] - reach[bar, row, station]
        area = group.cage.sections.bar_area[:, row] * self._bottom[:, row, station]
        further, sharing = ((area * (lead > margin)).sum(axis=0) for margin in (TOGETHER, -TOGETHER))
        f_yd, pull = group.materials.f_yd, force[row, station]
        if (own := np.flatnonzero(pull > further * f_yd)).size:
            stress = (
                np.minimum(pull / sharing, f_yd)
                if group.code.anchorage_stress == "actual"
                else np.full(pull.size, f_yd)
            )
            cases = EndCases(self._end[row, station], bar, Entries(row, 0 * row, combination[row, station], station))
            place = self._face[row, station]
            check_anchorage(
                group, topics.END_ANCHORAGE, cases.only(own), stress=stress[own], place=place[own], forces=self._forces
            )
