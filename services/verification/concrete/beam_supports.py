"""What a beam or a rib needs at its supports: a bottom tie, and top bars against unintended fixity."""

import numpy as np

from services.concrete.detailing import SPAN_STEEL_SHARE
from services.concrete.section import HOGGING, SAGGING
from services.concrete.shear import support_tie_force
from services.model.arrays import Floats, Mask, Values
from services.model.worksheet import Worksheet
from services.verification.concrete import topics
from services.verification.concrete.anchorage import TOGETHER, EndCases, check_anchorage
from services.verification.concrete.axes import HOG, SAG, SAGS, by_station, envelope
from services.verification.concrete.bending import Bending, MomentResistance
from services.verification.concrete.cage import OUTWARD
from services.verification.concrete.entries import Entries, Picker, everywhere, peaks
from services.verification.concrete.group import MemberGroup
from services.verification.concrete.section_forces import SectionForces

_LEAST_ENTRY = 10  # diameters beyond the face, 9.2.1.5(2)
_NEARLY_PINNED = 0.5  # M/(V·d) at a support: a greater moment is the business of the bending check
RIB_TOP_REACH = 0.2  # of the span, 9.3.1.2(2)


def fixity_moment(group: MemberGroup, forces: SectionForces) -> Floats:
    """The hogging moment that a simple end must resist, by member and station; 0 elsewhere."""
    if group.kind.role == "rib":
        shear, length = forces.v[SAG], by_station(group.batch.span_length)
        covered = group.span_maximum(group.x) + group.span_maximum(-group.x)
        load = envelope(group.span_maximum(shear) + group.span_maximum(-shear)) / covered  # the mean along the span
        moment = group.code.rib_end_moment_factor * load * length**2
    else:
        moment = group.code.end_fixity_share * group.span_maximum(envelope(forces.m[SAG]))
    return np.asarray(np.maximum(moment, 0) * group.at_simple_end.any(axis=0))


def check_fixity(bending: Bending, moment: Floats) -> None:
    group = bending.group
    if not moment.any():
        return
    resistance, view = bending.resistance, group.view[HOG]
    if group.kind.role == "rib" and group.kind.curtailed:
        inward = np.where(group.at_simple_end[0, :, 0, 0], 1, -1)
        reaching = group.cage.present(group.batch.x + inward * (RIB_TOP_REACH * group.batch.span_length - 1))
        top = group.cage.sections.in_tension_half(HOGGING)[..., None]
        views, view = group.views_with([group.present & (reaching | ~top)])
        resistance, view = MomentResistance(views, group.materials.laws), view[HOG]

    def measure(sheet: Worksheet, at: Picker) -> tuple[Values, Values]:
        demand = sheet.given("M_Ed", at(moment), "kNm")
        return demand, resistance.exact(sheet, at(view), np.zeros_like(demand))

    limit = np.maximum(resistance.bound(view, np.zeros(view.shape)), 1.0)
    group.record(topics.END_FIXITY, measure, peaks(np.where(moment > 0, moment / limit, -np.inf)))


class BottomTie:
    """The bottom bars that enter the supports, and the force of 9.2.1.4(2) in them."""

    def __init__(self, group: MemberGroup, forces: SectionForces) -> None:
        self._group, self._forces, cage = group, forces, group.cage
        self._is_rib = group.kind.role == "rib"
        self._end = group.at_support[1, :, 0, 0].astype(int)  # which end of the bars lies in the support
        self._at_support: Mask = group.at_support.any(axis=0) & by_station(group.ends.real.all(axis=0))
        self._bottom = cage.sections.in_tension_half(SAGGING)[..., None] & group.present
        self._face = OUTWARD[self._end] * np.take_along_axis(group.ends.clear, self._end[None], axis=0)[0]
        self._depth = group.effective_depth[SAG]
        self._shear = -by_station(OUTWARD[self._end]) * forces.v[SAG]
        # A rib has no stirrups to hang its shear on, so a hogging moment does not relieve its tie.
        self._moment = np.maximum(forces.m[SAG], 0) if self._is_rib else forces.m[SAG]
        self._centroid = group.views.reach(SAGGING)[group.upright]

    def check(self) -> None:
        group, area = self._group, self._entering_area()
        ends = self._at_support if self._is_rib else group.at_simple_end.any(axis=0)

        def measure(sheet: Worksheet, at: Picker) -> tuple[Values, Values]:
            demand = self._pull(sheet, at, self._pinned_moment(sheet, at))
            strength = sheet.given("A_s", at(area), "mm²") * sheet.given("f_yd", group.materials.f_yd, "MPa")
            return demand, sheet.step("F_Rd", "{A_s} · {f_yd}", strength, "kN")

        force = self._pull(Worksheet(), everywhere, self._moment)
        pulled = ends & (force > 0) & (self._shear > 0)
        group.check(topics.SUPPORT_TIE, measure, forces=self._forces, where=pulled)
        if group.kind.curtailed:
            self._check_share(area)
            self._check_anchorage(np.where(pulled, force, 0.0))

    def _pinned_moment(self, sheet: Worksheet, at: Picker) -> Floats:
        """Capped, where leaving the case out would make the check jump from one combination to the next."""
        moment = at(self._moment)
        if self._is_rib:
            return moment
        most = _NEARLY_PINNED * at(self._shear) * at(self._depth)
        sheet.given("M", moment, "kNm", when=moment > most)
        return np.asarray(np.minimum(moment, most))

    def _pull(self, sheet: Worksheet, at: Picker, moment: Floats) -> Floats:
        return support_tie_force(
            sheet,
            shear=at(self._shear),
            shift=at(self._group.shift[SAG]),
            moment=moment,
            tension=np.maximum(-at(self._forces.n), 0),
            depth=at(self._depth),
            centroid=at(self._centroid),
        )

    def _reach(self) -> Floats:
        """[bars, members, stations]: of each bar into the support, as a tip is measured."""
        cage = self._group.cage
        reach = np.where(cage.ends_known & (cage.overlap == 0), cage.reach, np.inf)[..., None]
        return np.asarray(np.where(self._end, reach[1], reach[0]))

    def _entering_area(self) -> Floats:
        """A bar counts in full once it is ten diameters past the face."""
        cage, share = self._group.cage, 1.0 * self._bottom
        if self._group.kind.curtailed:
            full_entry = _LEAST_ENTRY * np.maximum(cage.diameter[..., None], 1)
            share *= np.clip((self._reach() - self._face) / full_entry, 0, 1)
        return by_station((cage.sections.bar_area[..., None] * share).sum(axis=0))

    def _check_share(self, area: Floats) -> None:
        group = self._group
        sagging = envelope(self._forces.m[SAG])
        at_peak = (sagging >= group.span_maximum(sagging)) & (sagging > 0)
        in_span = group.span_maximum(at_peak * group.tension_area[SAG])

        def measure(sheet: Worksheet, at: Picker) -> tuple[Values, Values]:
            least = SPAN_STEEL_SHARE * sheet.given("A_s,0", at(in_span), "mm²")
            return sheet.step("A_s,min", "0.25 · {A_s,0}", least, "mm²"), sheet.given("A_s", at(area), "mm²")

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
        if (needed := np.flatnonzero(pull > further * f_yd)).size:
            at = Entries(row, np.full_like(row, SAGS), combination[row, station], station)
            check_anchorage(
                group,
                topics.END_ANCHORAGE,
                EndCases(self._end[row, station], bar, at).only(needed),
                stress=np.minimum(pull / sharing, f_yd)[needed],
                place=self._face[row, station][needed],
                forces=self._forces,
            )
