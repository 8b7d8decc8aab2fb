"""Resistance to axial force and bending by strain compatibility, EN 1992-1-1 6.1. Compression is positive."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from typing import NamedTuple

import numpy as np

from services.concrete.materials import Laws
from services.concrete.roots import find_roots
from services.concrete.section import RcSections, Sense
from services.model.arrays import Floats, Ints, Values

# Stages of failure, Figure 6.1: the bars stretch alone; the neutral axis crosses the depth; all is compressed.
_ALL_STRETCHED, _AXIS_AT_TOP, _AXIS_AT_BOTTOM, _ALL_COMPRESSED = -1.0, 0.0, 1.0, 2.0
_BRACKETS = np.array([_ALL_STRETCHED, _AXIS_AT_TOP, 0.3, _AXIS_AT_BOTTOM, _ALL_COMPRESSED])  # to start a search from

# Three Gauss points integrate the parabola over a trapezoid exactly, and the curves above C50/60 within 0.05 %.
_GAUSS = ((0.5 - 0.15**0.5, 5 / 18), (0.5, 8 / 18), (0.5 + 0.15**0.5, 5 / 18))
_GAUSS_FLAT = (0.5 - 12**-0.5, 0.5 + 12**-0.5)  # two suffice where the stress is constant
_LEAST_CURVATURE = 1e-18
_FORCE_TOLERANCE = 1e-9  # of the section's whole range
_CHUNK = 8192  # edges × sections that stay in the processor's cache


class StrainPlane(NamedTuple):
    """A strain of `top` at the compressed face, falling by `curvature` per mm of depth."""

    top: Floats
    curvature: Floats

    def at(self, depth: Values) -> Floats:
        return self.top - self.curvature * depth


class Failure(NamedTuple):
    plane: StrainPlane
    moment: Floats  # about the centroid, in the section's sense
    side_moment: Floats  # what holds the neutral axis square to that sense


@dataclass(frozen=True, kw_only=True)
class BentSections:
    """Sections seen from their compressed face. Arrays are [edges or bars, sections] or [sections]."""

    laws: Laws
    upper: Floats  # depth of each edge's ends
    lower: Floats
    offset: Floats  # an edge bounds a signed width of offset + slope·depth
    slope: Floats
    side: Floats  # that sign: 1 on the right of the concrete, −1 on its left
    bar_depth: Floats
    bar_across: Floats
    bar_area: Floats
    reach: Floats  # depth of the centroid
    height: Floats
    steel_depth: Floats  # of the deepest bar
    concrete_area: Floats
    stretch: Floats  # of the concrete's strains by creep, 5.8.6(4)

    def take(self, index: Ints | slice) -> "BentSections":
        arrays = {name: value[..., index] for name, value in vars(self).items() if name != "laws"}
        return BentSections(laws=self.laws, **arrays)

    def with_creep(self, coefficient: Floats) -> "BentSections":
        return replace(self, stretch=1 + coefficient)

    def axial_range(self) -> tuple[Floats, Floats]:
        """N_Rd in tension, which is negative, and in compression."""
        laws, steel = self.laws, self.bar_area.sum(axis=0)
        bar_stress = np.minimum(laws.f_yd, laws.e_s * laws.eps_c2 * self.stretch)
        return -steel * laws.f_yd, self.concrete_area * laws.f_cd + steel * bar_stress

    def failure_plane(self, stage: Floats) -> StrainPlane:
        """The plane that reaches the strain limit of the steel, of the compressed face, or of the pivot."""
        laws = self.laws
        eps_c2, eps_cu = laws.eps_c2 * self.stretch, laws.eps_cu * self.stretch
        x = np.clip(stage, 1e-12, 1) * self.height
        top = np.minimum(stage, 0) * laws.eps_yd
        by_steel = (laws.eps_su + top) / np.maximum(self.steel_depth - x, 1e-9)
        cracked = np.minimum(eps_cu / x, by_steel)
        eased = np.maximum(stage - _AXIS_AT_BOTTOM, 0)
        return StrainPlane(top + cracked * x - eased * (eps_cu - eps_c2), cracked * (1 - eased))

    def axial_force(self, plane: StrainPlane) -> Floats:
        concrete = sum(force for force, _ in self._concrete_forces(plane))
        return np.asarray(np.sum(concrete, axis=0) + self._bar_forces(plane).sum(axis=0))

    def moments(self, plane: StrainPlane) -> tuple[Floats, Floats]:
        """About the centroid: in the section's sense, and square to it."""
        bars = self._bar_forces(plane)
        moment, side = ((bars * arm).sum(axis=0) for arm in (self.reach - self.bar_depth, self.bar_across))
        for force, depth in self._concrete_forces(plane):
            moment += (force * (self.reach - depth)).sum(axis=0)
            side += (force * self.side * (self.offset + self.slope * depth)).sum(axis=0) / 2
        return moment, side

    def steel_share(self, plane: StrainPlane) -> tuple[Floats, Floats]:
        """The force in all the bars, and its moment about the centroid."""
        bars = self._bar_forces(plane)
        return bars.sum(axis=0), (bars * (self.reach - self.bar_depth)).sum(axis=0)

    def failure(self, n: Floats) -> Failure:
        """The state at M_Rd(N). Beyond the axial range it is that at the range's end."""
        size = max(_CHUNK // len(self.upper), 256)
        chunks = [slice(start, start + size) for start in range(0, max(n.size, 1), size)]
        parts = [self.take(chunk)._failure(n[chunk]) for chunk in chunks]
        top, curvature, moment, side = np.concatenate([(*plane, *moments) for plane, *moments in parts], axis=1)
        return Failure(StrainPlane(top, curvature), moment, side)

    def resistance(self, n: Floats) -> Floats:
        """M_Rd(N); nothing beyond the axial range."""
        least, greatest = self.axial_range()
        return np.where((n < least) | (n > greatest), 0.0, self.failure(n).moment)

    def signed_resistance(self, n: Floats) -> Floats:
        """M_Rd(N), continued beyond the axial range so that it falls with the excess. It suits a search."""
        least, greatest = self.axial_range()
        return np.asarray(self.failure(n).moment - np.abs(n - np.clip(n, least, greatest)) * self.height)

    def balanced_plane(self, n: Floats, curvature: Floats) -> StrainPlane:
        """The plane of that curvature which carries N."""
        least, greatest = self.axial_range()
        stretched = np.full(n.shape, -self.laws.eps_yd)
        crushed = self.laws.eps_c2 * self.stretch + curvature * self.height

        def residuals(index: Ints | slice) -> Callable[[Floats], Floats]:
            part, force, bend = self.take(index), n[index], curvature[index]
            return lambda top: part.axial_force(StrainPlane(top, bend)) - force

        ends = least - n, self.axial_force(StrainPlane(crushed, curvature)) - n
        tolerance = _FORCE_TOLERANCE * (greatest - least)
        return StrainPlane(find_roots(residuals, (stretched, crushed), ends, tolerance=tolerance), curvature)

    def _failure(self, n: Floats) -> Failure:
        least, greatest = self.axial_range()
        n = np.clip(n, least, greatest)
        inner = [self.axial_force(self.failure_plane(np.full(n.shape, stage))) for stage in _BRACKETS[1:-1]]
        excess = np.array([least, *inner, greatest]) - n
        below, columns = (excess[1:-1] < 0).sum(axis=0), np.arange(n.size)

        def residuals(index: Ints | slice) -> Callable[[Floats], Floats]:
            part, force = self.take(index), n[index]
            return lambda stage: part.axial_force(part.failure_plane(stage)) - force

        bracket = _BRACKETS[below], _BRACKETS[below + 1]
        at_bracket = excess[below, columns], excess[below + 1, columns]
        stage = find_roots(residuals, bracket, at_bracket, tolerance=_FORCE_TOLERANCE * (greatest - least))
        plane = self.failure_plane(stage)
        return Failure(plane, *self.moments(plane))

    def _bar_forces(self, plane: StrainPlane) -> Floats:
        laws = self.laws
        return np.asarray(self.bar_area * np.clip(laws.e_s * plane.at(self.bar_depth), -laws.f_yd, laws.f_yd))

    def _concrete_forces(self, plane: StrainPlane) -> list[tuple[Floats, Floats]]:
        """Point forces and their depths that equal the stress block, edge by edge, by Green's theorem."""
        laws, curvature = self.laws, np.maximum(plane.curvature, _LEAST_CURVATURE)
        eps_c2 = laws.eps_c2 * self.stretch
        peak, neutral = (
            np.minimum(np.maximum(strain / curvature, self.upper), self.lower)
            for strain in (plane.top - eps_c2, plane.top)
        )
        flat, curved, forces = peak - self.upper, neutral - peak, []
        for place in _GAUSS_FLAT:
            depth = self.upper + place * flat
            forces.append((laws.f_cd / 2 * flat * (self.offset + self.slope * depth), depth))
        lack, lack_slope = 1 - plane.top / eps_c2, curvature / eps_c2
        for place, weight in _GAUSS:
            depth = peak + place * curved
            stress = 1 - np.abs(lack + lack_slope * depth) ** (2 if laws.exponent == 2 else laws.exponent)
            forces.append((laws.f_cd * weight * curved * stress * (self.offset + self.slope * depth), depth))
        return forces


def bent(sections: RcSections, laws: Laws, sense: Sense) -> BentSections:
    start, end, start_across, end_across = sections.seen_from(sense)
    steep = np.abs(end - start) > 1e-9
    kept = steep.any(axis=1) if steep.size else slice(None)
    side = np.where(steep, np.sign(start - end), 0.0)
    slope = (end_across - start_across) / np.where(steep, end - start, 1.0)
    height, bar_depth = sections.depth(sense), sections.bar_depth(sense)
    area = sections.bar_area if laws.compression_bars else sections.bar_area * (bar_depth >= height / 2)
    deepest = np.where(area > 0, bar_depth, 0.0).max(axis=0)
    return BentSections(
        laws=laws,
        upper=np.minimum(start, end)[kept],
        lower=np.maximum(start, end)[kept],
        offset=(side * (start_across - slope * start))[kept],
        slope=(side * slope)[kept],
        side=side[kept],
        bar_depth=bar_depth,
        bar_across=sense.across(sections.bar_y, sections.bar_z),
        bar_area=area,
        reach=sections.reach(sense),
        height=height,
        steel_depth=np.where(deepest > 0, deepest, height),
        concrete_area=sections.concrete_area,
        stretch=np.ones_like(height),
    )
