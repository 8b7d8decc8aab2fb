"""The charts of concrete members. Only what they need of the forces is kept; they are built when a report asks."""

from typing import Literal, TypeAlias

import numpy as np

from services.concrete.interaction import Domain, moment_curvature
from services.model.arrays import Floats, Ints
from services.model.figures import Chart, Figure, Point, Series
from services.model.text import Text
from services.model.units import KN, KNM, METRE
from services.verification.concrete import sketches
from services.verification.concrete.axes import (
    COMBINATION_AXIS,
    HOGS,
    OPPOSITE,
    SAGS,
    SENSE_AXIS,
    VERTICAL,
    VERTICAL_PLANE,
    envelope,
)
from services.verification.concrete.bending import Bending
from services.verification.concrete.entries import Entries, utilisation
from services.verification.concrete.slenderness import BowedCase, Bowing

_Role: TypeAlias = Literal["demand", "resistance", "guide"]
_KILOMETRE = 1000 * METRE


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
        self._load_points = _load_points(bending, worst)
        if group.kind.role != "column":
            governing = bending.scores[VERTICAL].argmax(axis=COMBINATION_AXIS, keepdims=True)
            resistances = [bending.bound] if developed is None else [bending.bound, developed]
            self._moments = envelope(forces.m[VERTICAL])[:, :, 0]
            self._resisted = [_of_combination(values[VERTICAL], governing) for values in resistances]
            acting, resisted = shear_force[VERTICAL_PLANE], shear[VERTICAL_PLANE]
            governing = utilisation(acting, resisted).argmax(axis=COMBINATION_AXIS, keepdims=True)
            self._shears = envelope(acting)[:, 0, 0], _of_combination(resisted, governing)[:, 0]

    def of(self, row: int) -> tuple[Figure, ...]:
        group, at = self._group, self._worst.only(np.array([row]))
        view, upright = at(group.view), at(group.upright)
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
        if group.kind.role != "column" or group.kind.varies:
            figures.append(
                sketches.elevation(reinforcement, group.cage.sections.take(at.rows), group.plans[row].member.length)
            )
        if group.kind.role == "column" or row in self._bowing:
            figures.append(self._domain_chart(row, at))
        if row in self._bowing:
            figures += self._curvature_chart(self._bowing[row])
        return tuple(figures)

    def _moment_chart(self, row: int) -> Chart:
        x = self._group.batch.x[row] / METRE
        curves: list[tuple[Text, _Role, Floats]] = [
            (Text("Acting moment"), "demand", self._moments),
            (Text("Resisting moment"), "resistance", self._resisted[0]),
            *((Text("With shift and bar development"), "guide", values) for values in self._resisted[1:]),
        ]
        series = tuple(
            Series(label=label, role=role, points=_points(x, sign * values[row, sense] / KNM))
            for label, role, values in curves
            for sense, sign in ((SAGS, 1), (HOGS, -1))
        )
        return Chart(
            title=Text("Acting and resisting moment"), x_label="x [m]", y_label="M [kNm]", series=series, y_down=True
        )

    def _shear_chart(self, row: int) -> Chart:
        x, (acting, resisting) = self._group.batch.x[row] / METRE, self._shears
        series = (
            Series(label=Text("Acting shear"), points=_points(x, acting[row] / KN)),
            Series(label=Text("Resisting shear"), role="resistance", points=_points(x, resisting[row] / KN)),
        )
        return Chart(title=Text("Acting and resisting shear"), x_label="x [m]", y_label="|V| [kN]", series=series)

    def _domain_chart(self, row: int, at: Entries) -> Chart:
        first = at._replace(senses=at.senses // 2 * 2)
        forward, backward = int(first(self._group.view)[0]), int(first(self._group.view[OPPOSITE])[0])
        domains: list[tuple[Text, _Role, Domain]] = [(Text("Resistance"), "resistance", self._resistance.plastic)]
        if self._elastic[row]:
            domains.append((Text("Essentially elastic resistance"), "guide", self._resistance.elastic))
        series = [
            Series(
                label=label,
                role=role,
                points=_points(
                    np.r_[domain.m[forward], -domain.m[backward, ::-1]] / KNM,
                    np.r_[domain.n[forward], domain.n[backward, ::-1]] / KN,
                ),
            )
            for label, role, domain in domains
        ]
        moment, n = self._load_points[:, row]
        distinct = list(dict.fromkeys(_points(moment / KNM, n / KN)))
        series.append(Series(label=Text("Design forces"), points=distinct, markers=True))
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
                points=_points(curvature * _KILOMETRE, resisted / KNM),
            ),
            Series(label=Text("Moment of the bowed member"), points=_points(ends * _KILOMETRE, acting / KNM)),
        )
        return [Chart(title=Text("Moment and curvature"), x_label="1/r [1/km]", y_label="M [kNm]", series=series)]


def _load_points(bending: Bending, worst: Entries) -> Floats:
    """[M and N, members, combinations] in the governing plane: each combination where it is worst."""
    in_plane = worst.rows[:, None], worst.senses[:, None] // 2 * 2 + np.arange(2)
    station = bending.scores[in_plane].max(axis=SENSE_AXIS).argmax(axis=-1, keepdims=True)
    forward, backward = bending.demand[in_plane].swapaxes(0, 1)
    moment, n = np.where(forward >= backward, forward, -backward), bending.forces.n[:, 0]
    return np.array([np.take_along_axis(values, station, axis=-1)[..., 0] for values in (moment, n)], np.float32)


def _of_combination(values: Floats, combination: Ints) -> Floats:
    return np.take_along_axis(values, combination, axis=COMBINATION_AXIS)[:, :, 0]


def _points(x: Floats, y: Floats) -> list[Point]:
    return list(zip(x.tolist(), y.tolist(), strict=True))
