"""Second-order sensitivity θ (NTC 7.3.1, EN 1998-1 4.4.2.2) and drift (NTC 7.3.6.1, EN 1998-1 4.4.3.2) of storeys."""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from services.actions.spectrum import SeismicAction
from services.analysis.layout import Layout
from services.analysis.seismic.shaking import Oscillator, Shaking, peak
from services.brief.seismic import Seismic
from services.codes.profile import Profile
from services.model.arrays import Floats
from services.model.checks import Check, CombinationName, Topic, Worksheet
from services.model.text import Text

NEGLIGIBLE_THETA, LINEAR_THETA, _MOST_THETA = 0.1, 0.2, 0.3
_SEISMIC = CombinationName(Text("Seismic"))


@dataclass(frozen=True)
class Storey:
    members: list[int]  # its columns
    theta: Floats  # [2 directions]
    checks: tuple[Check, ...]


@dataclass(frozen=True, kw_only=True)
class StoreyJudge:
    layout: Layout
    action: SeismicAction
    seismic: Seismic
    profile: Profile

    def storeys(self, oscillator: Oscillator, shaking: Shaking, translation: Floats, twist: Floats) -> Iterator[Storey]:
        """`translation` [mesh points, 2, patterns] is under the patterns, `twist` [mesh points, 2] under torsion."""
        ends = oscillator.column_ends
        heights = oscillator.system.mesh.point_world[ends, 2]
        floor = oscillator.floor_of(heights[:, 1])
        for level in np.unique(floor):
            here = np.flatnonzero(floor == level)
            lower, upper = ends[here].T
            drift = (translation[upper] - translation[lower]).transpose(1, 2, 0)  # [2, patterns, columns]
            height = np.diff(heights[here])[:, 0]
            above = oscillator.positions[:, 2] > heights[here].mean()
            theta, checks = self._sensitivity(
                oscillator.weights[above], shaking, shaking.patterns[above], drift, height
            )
            if shaking.damage is not None:
                design = peak(drift, shaking.design, shaking.correlation)
                amplified = 1 + np.abs(twist[upper] - twist[lower]).T / np.maximum(design, 1e-9)
                checks += self._drift(peak(drift, shaking.damage, shaking.correlation) * amplified, height)
            members = [member for column in here for member in self._members_of(oscillator, int(column))]
            yield Storey(members, theta, tuple(check._replace(combination=_SEISMIC) for check in checks if check))

    def _members_of(self, oscillator: Oscillator, column: int) -> list[int]:
        span, layout = oscillator.columns[column], self.layout
        length = oscillator.system.mesh.length
        reach = {
            member: layout.offset[member] + np.array([0, layout.sense[member] * length[member]])
            for member in layout.lines[span.line].members
        }
        return [member for member, ends in reach.items() if ends.max() > span.start + 1 and ends.min() < span.end - 1]

    def _sensitivity(
        self, weights: Floats, shaking: Shaking, forces: Floats, drift: Floats, height: Floats
    ) -> tuple[Floats, list[Check | None]]:
        sheet, q = Worksheet(), self.action.q
        mean_drift = (drift * height.mean() / height).mean(axis=2, keepdims=True)
        weight = sheet.given("P", weights.sum(axis=0)[None], "kN")
        shear = sheet.given("V", peak(forces.sum(axis=0)[:, :, None], shaking.design, shaking.correlation).T, "kN")
        elastic = sheet.given("d_e", peak(mean_drift, shaking.design, shaking.correlation).T, "mm")
        short = np.maximum(self.action.design.t_c / np.maximum(shaking.periods, 1e-6), 1)
        ductility = np.minimum(1 + (q - 1) * short, 5 * q - 4) if self.profile.name != "eurocode" else np.full(2, q)
        design = sheet.step("d_r", "{μ_d}·{d_e}", sheet.given("μ_d", ductility[None]) * elastic, "mm")
        storey_height = sheet.given("h", float(height.mean()), "m")
        theta = sheet.step("θ", "{P}·{d_r} / ({V}·{h})", weight * design / (np.maximum(shear, 1e-9) * storey_height))
        clause = "EN 1998-1 4.4.2.2" if self.profile.name == "eurocode" else "NTC 7.3.1"
        topic = Topic("seismic.second_order", Text("Second-order sensitivity of the storey"), clause, detailing=True)
        return theta[0], sheet.govern(topic, demand=theta, resistance=_MOST_THETA)

    def _drift(self, drift: Floats, height: Floats) -> list[Check | None]:
        sheet, eurocode = Worksheet(), self.profile.name == "eurocode"
        stricter = 2 / 3 if self.seismic.use_class in ("III", "IV") and not eurocode else 1.0
        ratio = sheet.given("k", stricter * self.profile.seismic.drift_limit)
        limit = sheet.step("d_lim", "{k}·{h}", ratio * sheet.given("h", height[None, None], "m"), "mm")
        topic = Topic("seismic.drift", Text("Storey drift"), "EN 1998-1 4.4.3.2" if eurocode else "NTC 7.3.6.1", "mm")
        return sheet.govern(topic, demand=sheet.given("d_r", drift[None], "mm"), resistance=limit)
