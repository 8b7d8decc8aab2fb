"""Second-order sensitivity θ (NTC 7.3.1, EN 1998-1 4.4.2.2) and drift (NTC 7.3.6.1, EN 1998-1 4.4.3.2) of storeys."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass

import numpy as np

from services.actions.spectrum import SeismicAction
from services.analysis.layout import Layout, Span
from services.analysis.mesh import Mesh
from services.analysis.seismic.inertia import InertiaForces, peak, shear_of
from services.analysis.seismic.structures import ShakenStructure
from services.analysis.solution import Solution
from services.brief.seismic import Seismic
from services.codes.profile import Profile
from services.model.arrays import Floats, Mask
from services.model.checks import Check, CombinationName, Topic, Verdicts
from services.model.notes import Notes
from services.model.text import Text
from services.model.worksheet import Worksheet

_NEGLIGIBLE_THETA, _LINEAR_THETA, _MOST_THETA = 0.1, 0.2, 0.3
_OPERATIONAL_DRIFT = 2 / 3  # of the limit, for use classes III and IV under the NTC
_OVERLAP = 1.0  # mm that a member must share with a column's span to be part of it
_SEISMIC = CombinationName(Text("Seismic"))


@dataclass(frozen=True, kw_only=True)
class Storey:
    members: list[int]  # its columns
    theta: Floats  # [2 directions]
    checks: tuple[Check, ...]


@dataclass(frozen=True, kw_only=True)
class _StoreySway:
    height: Floats  # [columns]
    drift: Floats  # [2 directions, patterns, columns]: of each top from its foot
    torsion_drift: Floats  # [2 directions, columns]
    above: Mask  # the oscillator's points that the storey carries


@dataclass(frozen=True, kw_only=True)
class StoreyChecker:
    layout: Layout
    action: SeismicAction
    seismic: Seismic
    profile: Profile
    solution: Solution  # of `solve_patterns`

    def storeys_of(self, shaken: ShakenStructure) -> Iterator[Storey]:
        """A storey is made of the columns that end at one floor."""
        oscillator, translation = shaken.oscillator, self.solution.point_translation[:, :2]
        heights = oscillator.mesh.point_world[oscillator.column_ends, 2]
        top_floor = oscillator.floor_at(heights[:, 1])
        for floor in np.unique(top_floor):
            columns = np.flatnonzero(top_floor == floor)
            feet, tops = oscillator.column_ends[columns].T
            drift = (translation[tops] - translation[feet]).transpose(1, 2, 0)
            sway = _StoreySway(
                height=np.diff(heights[columns])[:, 0],
                drift=drift[:, : shaken.forces.pattern_count],
                torsion_drift=np.array([drift[0, -2], drift[1, -1]]),
                above=oscillator.positions[:, 2] > heights[columns].mean(),
            )
            theta, checks = self._sensitivity(shaken, sway)
            checks += self._drift(shaken.forces, sway)
            spans = [oscillator.columns[column] for column in columns]
            yield Storey(
                members=[member for span in spans for member in _members_in(span, self.layout, oscillator.mesh)],
                theta=theta,
                checks=tuple(check._replace(combination=_SEISMIC) for check in checks if check),
            )

    @property
    def _is_eurocode(self) -> bool:
        return self.profile.name == "eurocode"

    def _sensitivity(self, shaken: ShakenStructure, sway: _StoreySway) -> tuple[Floats, Verdicts]:
        """θ in both directions, and its check. Arrays on the sheet are [1 row, 2 directions]."""
        sheet, forces, height = Worksheet(), shaken.forces, float(sway.height.mean())
        mean_drift = (sway.drift * height / sway.height).mean(axis=2, keepdims=True)
        weight = sheet.given("P", shaken.oscillator.weights[sway.above].sum(axis=0)[None], "kN")
        shear = sheet.given("V", shear_of(forces.patterns[sway.above], forces.design, forces.correlation)[None], "kN")
        elastic = sheet.given("d_e", peak(mean_drift, forces.design, forces.correlation).T, "mm")
        drift = sheet.step("d_r", "{μ_d}·{d_e}", sheet.given("μ_d", self._ductility(forces)[None]) * elastic, "mm")
        sheet.given("h", height, "m")
        theta = sheet.step("θ", "{P}·{d_r} / ({V}·{h})", weight * drift / (np.maximum(shear, 1e-9) * height))
        clause = "EN 1998-1 4.4.2.2" if self._is_eurocode else "NTC 7.3.1"
        topic = Topic("seismic.second_order", Text("Second-order sensitivity of the storey"), clause, detailing=True)
        return theta[0], sheet.govern(topic, demand=theta, resistance=_MOST_THETA)

    def _ductility(self, forces: InertiaForces) -> Floats:
        """μ_d by direction, EN 1998-1 4.3.4 or NTC 7.3.3.3."""
        q = self.action.q
        if self._is_eurocode:
            return np.full(2, q)
        shortness = np.maximum(self.action.design.t_c / np.maximum(forces.periods, 1e-6), 1)
        return np.asarray(np.minimum(1 + (q - 1) * shortness, 5 * q - 4))

    def _drift(self, forces: InertiaForces, sway: _StoreySway) -> Verdicts:
        """Of the worst column. Accidental torsion adds the same share as it does under the design forces."""
        if forces.damage is None:
            return []
        design, damage = (peak(sway.drift, factors, forces.correlation) for factors in (forces.design, forces.damage))
        drift = damage * (1 + np.abs(sway.torsion_drift) / np.maximum(design, 1e-9))
        stays_in_use = self.seismic.use_class in ("III", "IV") and not self._is_eurocode
        sheet = Worksheet()
        ratio = sheet.given("k", (_OPERATIONAL_DRIFT if stays_in_use else 1.0) * self.profile.seismic.drift_limit)
        limit = sheet.step("d_lim", "{k}·{h}", ratio * sheet.given("h", sway.height[None, None], "m"), "mm")
        clause = "EN 1998-1 4.4.3.2" if self._is_eurocode else "NTC 7.3.6.1"
        topic = Topic("seismic.drift", Text("Storey drift"), clause, "mm")
        return sheet.govern(topic, demand=sheet.given("d_r", drift[None], "mm"), resistance=limit)


def second_order_factors(storeys: Sequence[Storey], global_ids: Sequence[str], notes: Notes) -> Floats:
    """1/(1 − θ) by direction for the storeys of one structure, which is blocked where that is not enough."""
    theta = np.max([np.zeros(2), *(storey.theta for storey in storeys)], axis=0)
    worst = float(theta.max())
    if worst > _LINEAR_THETA:
        text = Text(
            "θ = {theta:.2f} is above 0.2, which needs a nonlinear analysis; stiffen the structure.", theta=worst
        )
        notes.block_structure(text, global_ids)
    elif worst > _NEGLIGIBLE_THETA:
        notes.assume(Text("θ = {theta:.2f}: the seismic forces are multiplied by 1/(1 − θ).", theta=worst), global_ids)
    return np.where(theta > _NEGLIGIBLE_THETA, 1 / (1 - np.minimum(theta, _LINEAR_THETA)), 1.0)


def _members_in(span: Span, layout: Layout, mesh: Mesh) -> Iterator[int]:
    for member in layout.lines[span.line].members:
        start = layout.offset[member]
        low, high = sorted((start, start + layout.sense[member] * mesh.length[member]))
        if high > span.start + _OVERLAP and low < span.end - _OVERLAP:
            yield member
