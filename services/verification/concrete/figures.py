"""The charts of concrete members. Only what they need of the forces is kept; they are built when a report asks."""

import numpy as np

from services.concrete.interaction import moment_curvature
from services.model.arrays import Floats
from services.model.figures import Chart, Figure, Point, Series
from services.model.text import Text
from services.verification.concrete import sketches
from services.verification.concrete.bending import Bending
from services.verification.concrete.entries import Entries, utilisation
from services.verification.concrete.group import OPPOSITE
from services.verification.concrete.slenderness import BowedCase, Bowing


class Figures:
    def __init__(
        self,
        bending: Bending,
        worst: Entries,
        bowing: Bowing,
        *,
        developed: Floats | None,
        shear: Floats,
        shear_force: Floats,
    ) -> None:
        """`developed` and `shear` are the resistances of every entry under the shift rule and in shear."""
        group, forces = bending.group, bending.forces
        self._group, self._resistance, self._worst, self._bowing = group, bending.resistance, worst, bowing
        self._n, self._elastic = worst(forces.n), worst(bending.elastic)
        rows = worst.rows
        # The load points of the governing plane: each combination where it is worst.
        plane = worst.senses[:, None] // 2 * 2 + np.arange(2)
        station = bending.scores[rows[:, None], plane].max(axis=1).argmax(axis=2)[..., None]
        forward, backward = bending.demand[rows[:, None], plane].transpose(1, 0, 2, 3)
        signed = np.where(forward >= backward, forward, -backward)
        self._points = np.array(
            [np.take_along_axis(values, station, axis=2)[..., 0] for values in (signed, forces.n[:, 0])], np.float32
        )
        if group.kind.role != "column":
            governing = bending.scores[:, :2].argmax(axis=2, keepdims=True)
            self._moments = forces.m[:, :2].max(axis=2)
            self._resisted = [
                np.take_along_axis(each[:, :2], governing, axis=2)[:, :, 0]
                for each in (bending.bound, developed)
                if each is not None
            ]
            force = shear_force[:, 0]
            governing = utilisation(force, shear[:, 0]).argmax(axis=1, keepdims=True)
            self._shears = force.max(axis=1), np.take_along_axis(shear[:, 0], governing, axis=1)[:, 0]

    def of(self, row: int) -> tuple[Figure, ...]:
        group, at = self._group, self._worst.only(np.array([row]))
        view, upright = at(group.view), at(group.view[:, :1])
        domain = self._resistance.elastic if self._elastic[row] else self._resistance.plastic
        reinforcement = group.plans[row].reinforcement
        figures: list[Figure] = [
            sketches.section(
                group.views.take(upright), stirrup=float(at(group.stirrups.diameter)[0]), x=float(at(group.x)[0])
            ),
            sketches.failure(group.views.take(view), domain.sections.take(view), self._n[row : row + 1]),
        ]
        if group.kind.role != "column":
            figures += [self._moment_chart(row), self._shear_chart(row)]
        if group.kind.role != "column" or group.kind.curtailed or group.kind.zoned:
            figures.append(
                sketches.elevation(reinforcement, group.cage.sections.take(at.rows), group.plans[row].member.length)
            )
        if group.kind.role == "column" or row in self._bowing:
            figures.append(self._domain_chart(row, at))
        if row in self._bowing:
            figures += self._curvature_chart(self._bowing[row])
        return tuple(figures)

    def _moment_chart(self, row: int) -> Chart:
        x, signs = self._group.batch.x[row] / 1e3, (1e-6, -1e-6)
        curves = [
            (Text("Acting moment"), "demand", self._moments),
            (Text("Resisting moment"), "resistance", self._resisted[0]),
            *((Text("With shift and bar development"), "guide", each) for each in self._resisted[1:]),
        ]
        series = tuple(
            Series(label=label, role=role, points=_points(x, sign * values[row, face]))  # type: ignore[arg-type]
            for label, role, values in curves
            for face, sign in enumerate(signs)
        )
        return Chart(
            title=Text("Acting and resisting moment"), x_label="x [m]", y_label="M [kNm]", series=series, y_down=True
        )

    def _shear_chart(self, row: int) -> Chart:
        x, (acting, resisting) = self._group.batch.x[row] / 1e3, self._shears
        series = (
            Series(label=Text("Acting shear"), points=_points(x, acting[row] / 1e3)),
            Series(label=Text("Resisting shear"), role="resistance", points=_points(x, resisting[row] / 1e3)),
        )
        return Chart(title=Text("Acting and resisting shear"), x_label="x [m]", y_label="|V| [kN]", series=series)

    def _domain_chart(self, row: int, at: Entries) -> Chart:
        first = at._replace(senses=at.senses // 2 * 2)
        forward, backward = int(first(self._group.view)[0]), int(first(self._group.view[:, OPPOSITE])[0])
        domains = [(Text("Resistance"), "resistance", self._resistance.plastic)]
        if self._elastic[row]:
            domains.append((Text("Essentially elastic resistance"), "guide", self._resistance.elastic))
        series = [
            Series(
                label=label,
                role=role,  # type: ignore[arg-type]
                points=_points(
                    np.r_[own.m[forward], -own.m[backward, ::-1]] / 1e6,
                    np.r_[own.n[forward], own.n[backward, ::-1]] / 1e3,
                ),
            )
            for label, role, own in domains
        ]
        forces = list(dict.fromkeys(_points(self._points[0, row] / 1e6, self._points[1, row] / 1e3)))
        series.append(Series(label=Text("Design forces"), points=forces, markers=True))
        return Chart(title=Text("N–M domain"), x_label="M [kNm]", y_label="N [kN]", series=tuple(series))

    def _curvature_chart(self, case: BowedCase) -> list[Chart]:
        sections = self._resistance.plastic.sections.take(np.array([case.view])).with_creep(np.array([case.creep]))
        n = np.array([case.n])
        if n >= sections.axial_range()[1]:
            return []
        curvature = np.linspace(0, 1, 41) ** 1.5 * sections.failure(n).plane.curvature
        resisted = moment_curvature(sections, n, curvature[:, None])[:, 0]
        ends = curvature[[0, -1]]
        acting = case.first_order + case.n * case.length**2 * ends / self._group.code.curvature_factor
        series = (
            Series(
                label=Text("Section at the acting axial force"),
                role="resistance",
                points=_points(curvature * 1e6, resisted / 1e6),
            ),
            Series(label=Text("Moment of the bowed member"), points=_points(ends * 1e6, acting / 1e6)),
        )
        return [Chart(title=Text("Moment and curvature"), x_label="1/r [1/km]", y_label="M [kNm]", series=series)]


def _points(x: Floats, y: Floats) -> list[Point]:
    return list(zip(x.tolist(), y.tolist(), strict=True))
