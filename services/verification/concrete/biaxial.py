"""Bending about both axes: by the standard's formula where it holds, else against the section's own contour."""

from typing import NamedTuple

import numpy as np

from services.concrete import interaction
from services.concrete.interaction import Domain
from services.concrete.materials import Laws
from services.concrete.section import Sense
from services.concrete.ultimate import bent
from services.model.arrays import Floats, Mask, Values
from services.model.sections import Shape
from services.model.worksheet import Worksheet
from services.verification.concrete import topics
from services.verification.concrete.axes import LATERAL, RIGHT, SAG, SENSE_AXIS, VERTICAL
from services.verification.concrete.bending import Bending
from services.verification.concrete.entries import Entries, Picker, entries_where, worst_under_bound
from services.verification.concrete.slenderness import Slenderness

_NEGLIGIBLE = 1e-3  # of the resistance about the second axis
_BOUND_SENSES = 16  # a third of those of the exact contour
_UNRESISTED = 1e6  # a ratio of moments that stands for no resistance


class _PlaneBending(NamedTuple):
    """The worse sense of one plane. The second axis says which of the two planes takes the imperfection."""

    reverse: Mask
    moment: Floats
    ratio: Floats
    loaded: Mask  # by more than an imperfection


def check_biaxial(bending: Bending, slenderness: Slenderness) -> None:
    group, forces = bending.group, bending.forces
    if not (group.kind.lopsided or slenderness.applies.any() or forces.m[RIGHT].any()):
        return
    main, side = _in_plane(bending, slenderness, lateral=False), _in_plane(bending, slenderness, lateral=True)
    both = (np.minimum(main.ratio, side.ratio) > _NEGLIGIBLE) & (main.loaded | side.loaded)
    sound = np.isfinite(main.ratio + side.ratio)  # else plain bending has failed already
    cases, irregular = sound & _distinct_cases(main, side), _tilts_beyond_reserve(bending, main, side)
    if group.kind.lopsided or group.kind.shape not in (Shape.RECTANGLE, Shape.CIRCLE):
        irregular |= both | (group.kind.lopsided & (main.ratio + side.ratio > 0))
    else:
        _by_formula(bending, main, side, both & cases & ~_exempt(bending, slenderness, main, side))
    if (irregular & cases).any():
        _by_contour(bending, main, side, irregular & cases)


def _tilts_beyond_reserve(bending: Bending, main: _PlaneBending, side: _PlaneBending) -> Mask:
    """Where the top differs from the bottom, M_Rd,z is reached only together with some M_y.

    The contour is convex, so a case is inside it if the main plane has a reserve for that M_y in its weaker sense.
    """
    domain, view = bending.resistance.plastic, bending.group.view
    tilt = np.abs(domain.side_m).max(axis=1)[view[LATERAL]].max(axis=SENSE_AXIS, keepdims=True)
    uneven = tilt > _NEGLIGIBLE * domain.m.max(axis=1)[view[RIGHT]]
    weaker = np.maximum(bending.bound[VERTICAL].min(axis=SENSE_AXIS, keepdims=True), 1.0)
    return np.asarray(uneven & (side.ratio > _NEGLIGIBLE) & (main.ratio + side.ratio * (1 + tilt / weaker) > 1))


def _in_plane(bending: Bending, slenderness: Slenderness, *, lateral: bool) -> _PlaneBending:
    senses = LATERAL if lateral else VERTICAL
    acting = bending.forces.m[senses]
    moments = acting[:, :, None]
    if slenderness.applies.any():
        applies = slenderness.applies[senses]
        imperfect = np.where(applies, slenderness.moments.design[senses], acting)
        perfect = np.where(applies, slenderness.moments.from_loads[senses], acting)
        moments = np.stack([perfect, imperfect] if lateral else [imperfect, perfect], axis=2)
    ratios = moments / np.maximum(bending.bound[senses][:, :, None], 1.0)
    reverse, ratio = ratios[:, 1] > ratios[:, 0], np.maximum(ratios[:, 0], ratios[:, 1])
    return _PlaneBending(
        reverse=reverse,
        moment=np.where(reverse, moments[:, 1], moments[:, 0]),
        ratio=np.where(ratio < _UNRESISTED, ratio, np.inf),
        loaded=acting[:, :1] != 0,
    )


def _distinct_cases(main: _PlaneBending, side: _PlaneBending) -> Mask:
    differs = (main.moment != main.moment[:, :1]) | (side.moment != side.moment[:, :1])
    differs[:, 0] = True
    return np.asarray(differs)


def _exempt(bending: Bending, slenderness: Slenderness, main: _PlaneBending, side: _PlaneBending) -> Mask:
    """(5.38), used only where one plane has nothing but its imperfection."""
    depth, ratio = bending.group.depth, slenderness.ratio
    alike = (ratio[SAG] <= 2 * ratio[RIGHT]) & (ratio[RIGHT] <= 2 * ratio[SAG])
    e_z, e_y = main.moment / depth[SAG], side.moment / depth[RIGHT]  # relative eccentricities, times N
    return np.asarray(alike & ((~side.loaded & (e_y <= 0.2 * e_z)) | (~main.loaded & (e_z <= 0.2 * e_y))))


def _by_formula(bending: Bending, main: _PlaneBending, side: _PlaneBending, applies: Mask) -> None:
    group, forces = bending.group, bending.forces
    capacity = group.concrete_area * group.materials.f_cd
    if group.code.biaxial_axial_ratio == "section":
        capacity = capacity + group.views.steel_area[group.upright] * group.materials.f_yd
    axial = forces.n / capacity
    exponent = np.full_like(axial, 2.0) if group.kind.shape is Shape.CIRCLE else interaction.biaxial_exponent(axial)

    def measure(sheet: Worksheet, at: Picker) -> tuple[Values, Values]:
        assert isinstance(at, Entries)
        sheet.given("N_Ed", at(forces.n), "kN")
        sheet.given("n", at(axial))
        m_rd_y, m_rd_z = (
            np.maximum(bending.exact(Worksheet(), at._replace(senses=2 * index + at(plane.reverse))), 1.0)
            for index, plane in enumerate((main, side))
        )
        ratio = interaction.biaxial_interaction(
            sheet, m_y=at(main.moment), m_z=at(side.moment), m_rd_y=m_rd_y, m_rd_z=m_rd_z, exponent=at(exponent)
        )
        return ratio, 1.0

    bound = np.where(applies, np.abs(main.ratio) ** exponent + np.abs(side.ratio) ** exponent, -np.inf)
    group.record(topics.BIAXIAL, measure, worst_under_bound(bound, measure), forces=forces)


def _by_contour(bending: Bending, main: _PlaneBending, side: _PlaneBending, applies: Mask) -> None:
    group, forces, laws = bending.group, bending.forces, bending.group.materials.laws
    m_y, m_z = (np.where(plane.reverse, -plane.moment, plane.moment) for plane in (main, side))
    states = ((laws, ~bending.elastic), (laws.essentially_elastic(), bending.elastic))

    def measure(sheet: Worksheet, at: Picker) -> tuple[Values, Values]:
        n, about_y, about_z = sheet.given("N_Ed", at(forces.n), "kN"), at(m_y), at(m_z)
        ratio = np.empty(n.shape)
        for state_laws, chosen in states:
            if (rows := np.flatnonzero(at(chosen))).size:
                contour = interaction.moment_contour(group.views.take(at(group.upright)[rows]), state_laws, n[rows])
                ratio[rows] = interaction.contour_utilisation(contour, m_y=about_y[rows], m_z=about_z[rows])
        size = np.hypot(sheet.given("M_Ed,y", about_y, "kNm"), sheet.given("M_Ed,z", about_z, "kNm"))
        sheet.step("M_Ed", "√({M_Ed,y}² + {M_Ed,z}²)", size, "kNm")
        sheet.given("M_Rd", size / np.maximum(ratio, 1e-300), "kNm")
        finite = np.isfinite(ratio)
        return sheet.step("η", "{M_Ed} / {M_Rd}", np.where(finite, ratio, 1.0), when=finite), 1.0 * finite

    bound = np.full(applies.shape, -np.inf)
    for state_laws, chosen in states:
        if (at := entries_where(applies & chosen)).rows.size:
            contour = _coarse_contour(bending, state_laws, at)
            bound[at] = interaction.contour_utilisation(contour, m_y=at(m_y), m_z=at(m_z))
    group.record(topics.BIAXIAL, measure, worst_under_bound(bound, measure), forces=forces)


def _coarse_contour(bending: Bending, laws: Laws, at: Entries) -> list[tuple[Floats, Floats]]:
    """It lies within the true contour, since each of its points does."""
    used, index = np.unique(at(bending.group.upright), return_inverse=True)
    sections, n, contour = bending.group.views.take(used), at(bending.forces.n), []
    for sense in interaction.senses_around(sections, _BOUND_SENSES):
        moments = Domain(bent(sections, laws, sense)).both_moments(index, n)
        by_entry = Sense(np.asarray(sense.y)[index], np.asarray(sense.z)[index])
        contour.append(interaction.in_member_axes(by_entry, *moments))
    return contour
