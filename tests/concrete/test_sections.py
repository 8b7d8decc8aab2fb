"""What must hold for any section."""

from dataclasses import replace

import numpy as np
import pytest
import shapely

from services.concrete.elastic import cracked
from services.concrete.interaction import Domain, contour_utilisation, moment_contour, moment_curvature
from services.concrete.placement import BarSet, Clearances, place
from services.concrete.section import HOGGING, SAGGING, Sense, sections_of
from services.concrete.shear import strut_strength
from services.concrete.sizing import required_area
from services.concrete.ultimate import bent
from services.model.reinforcement import Bar
from services.model.sections import circle, rectangle
from services.model.worksheet import Worksheet
from tests.concrete.samples import materials, random_section, resistance, with_rows

LAWS = [
    materials("C25/30").laws,
    materials("C30/37", "B500B", steel_strain_limit=0.01).laws,
    materials("C70/85", "B500B").laws,
    materials("C90/105").laws,
    materials("C30/37").laws.essentially_elastic(),
]


def many(seed, count=200):
    """Sections of every kind, each several times."""
    random = np.random.default_rng(seed)
    shapes, bars = zip(*(random_section(random, kind) for kind in range(5)), strict=True)
    return random, sections_of(shapes, bars).take(np.arange(count) % 5)


def fibres(shape, size=4.0):
    polygon = shapely.Polygon(shape.outline, shape.holes)
    left, low, right, high = polygon.bounds
    y, z = (values.ravel() for values in np.meshgrid(np.arange(left, right, size), np.arange(low, high, size)))
    cells = shapely.intersection(shapely.box(y, z, y + size, z + size), polygon)
    cells = cells[shapely.area(cells) > 0]
    return shapely.area(cells), *shapely.get_coordinates(shapely.centroid(cells)).T


@pytest.mark.parametrize("laws", LAWS)
def test_the_failure_plane_carries_the_force_and_reaches_a_strain_limit(laws):
    random, sections = many(1)
    angle = random.uniform(0, 2 * np.pi, 200)
    turned = bent(sections, laws, Sense(np.cos(angle), np.sin(angle)))
    least, greatest = turned.axial_range()
    n = least + (greatest - least) * np.r_[0, 1, random.uniform(size=198)]

    plane = turned.failure(n).plane

    assert turned.axial_force(plane) == pytest.approx(n, abs=1e-7 * greatest.max())
    pivot = plane.at((1 - laws.eps_c2 / laws.eps_cu) * turned.height) / laws.eps_c2
    reached = np.max([plane.top / laws.eps_cu, -plane.at(turned.steel_depth) / laws.eps_su, pivot], axis=0)
    assert reached == pytest.approx(1)


@pytest.mark.parametrize("laws", LAWS)
def test_the_quick_domain_is_close_and_on_the_safe_side(laws):
    random, sections = many(2, 2000)
    upright = bent(sections, laws, SAGGING)
    least, greatest = upright.axial_range()
    n, domain = random.uniform(least, greatest), Domain(upright.take(np.arange(5)))

    shortfall = (upright.resistance(n) - domain.moment(np.arange(2000) % 5, n)) / domain.m.max(axis=1)[
        np.arange(2000) % 5
    ]

    assert shortfall.min() > -1e-3
    assert shortfall.max() < 0.02


@pytest.mark.parametrize("kind", range(5))
def test_cracked_stresses_are_in_equilibrium(kind):
    random = np.random.default_rng(kind)
    shape, bars = random_section(random, kind)
    section, (area, y, z) = sections_of([shape], [bars]), fibres(shape, 6)
    n, m_y, m_z = random.normal(size=(3, 30)) * np.array([5e5, 1e8, 4e7])[:, None]

    plane = cracked(section.take(np.zeros(30, int)), 15, n=n, m_y=m_y, m_z=m_z).plane

    forces = np.vstack(
        [
            area[:, None] * np.maximum(plane.at(y[:, None], z[:, None]), 0),
            15 * section.bar_area * plane.at(section.bar_y, section.bar_z),
        ]
    )
    y, z = np.r_[y, section.bar_y[:, 0]], np.r_[z, section.bar_z[:, 0]]
    scale = np.abs(forces).sum(axis=0)
    assert (
        np.abs([forces.sum(axis=0) - n, (z @ forces - m_y) / shape.h, (y @ forces - m_z) / shape.b] / scale).max()
        < 2e-3
    )


def test_a_single_row_of_bars_holds_tension_through_itself():
    section = with_rows(rectangle(300, 500), (3, 16, 450))
    plane = cracked(section, 15, n=np.array([-1e5]), m_y=np.array([2e7]), m_z=np.zeros(1)).plane
    assert -15 * plane.at(0, -200) == pytest.approx(1e5 / section.steel_area, rel=1e-3)


def test_turning_the_section_and_the_moment_together_changes_nothing():
    random, sections = many(3, 20)
    n, angle = random.uniform(0, 1e6, 20), 0.7
    sense = Sense(np.sin(angle), np.cos(angle))
    expected = bent(sections, LAWS[0], sense).failure(n)
    found = bent(sections.turned(sense), LAWS[0], SAGGING).failure(n)
    assert found.moment == pytest.approx(expected.moment)
    assert found.side_moment == pytest.approx(expected.side_moment, abs=100)


def test_a_round_column_resists_alike_in_every_direction():
    (placed,) = place(circle(500), Clearances(40, 25), [BarSet((16.0,) * 24, "around")])
    section = sections_of([circle(500)], [[Bar(diameter=d, y=y, z=z, start=0, end=1) for d, (y, z) in placed]])
    moment, angle = resistance(section, LAWS[0], 800) * 1e6, np.linspace(0, 6, 13)
    contour = moment_contour(section, LAWS[0], np.array([8e5]))
    found = contour_utilisation(contour, m_y=moment * np.cos(angle), m_z=moment * np.sin(angle))
    assert found == pytest.approx(1, abs=0.005)


def test_beyond_the_axial_range_nothing_is_resisted():
    section = with_rows(rectangle(300, 300), (2, 16, 40), (2, 16, 260))
    assert bent(section.take(np.zeros(2, int)), LAWS[0], HOGGING).resistance(np.array([-4e5, 3e6])).tolist() == [0, 0]


def test_plain_concrete_follows_the_stress_block():
    plain = replace(with_rows(rectangle(300, 500), (1, 10, 450)), bar_area=np.zeros((1, 1)))
    x = 5e5 / (17 / 21 * 300 * LAWS[0].f_cd)
    assert resistance(plain, LAWS[0], 500) == pytest.approx(0.5 * (250 - 99 / 238 * x))


def test_moment_rises_with_curvature_up_to_the_resistance():
    _, sections = many(4, 5)
    upright, n = bent(sections, LAWS[1], SAGGING), np.full(5, 4e5)
    last = upright.failure(n)
    moments = moment_curvature(upright, n, np.linspace(0, 1, 20)[:, None] * last.plane.curvature)
    assert (np.diff(moments, axis=0) > 0).all()
    assert moments[-1] == pytest.approx(last.moment)


def test_the_required_area_gives_the_moment_back():
    random, sections = many(5, 40)
    pattern, n, moment = bent(sections, LAWS[0], SAGGING), random.uniform(-2e5, 8e5, 40), random.uniform(2.5e8, 4e8, 40)
    area = required_area(pattern, n=n, moment=moment)
    sized = replace(pattern, bar_area=pattern.bar_area * area / sections.steel_area).resistance(n)
    assert (area > 0).sum() > 30
    assert sized[area > 0] == pytest.approx(moment[area > 0], rel=1e-4)
    assert np.isinf(required_area(pattern, n=n, moment=moment * 1e3)).all()


@pytest.mark.parametrize(("share", "alpha_c"), [(-0.1, 1), (0.1, 1.1), (0.4, 1.25), (0.8, 0.5)])
def test_compression_first_helps_the_struts_and_then_weakens_them(share, alpha_c):
    """NTC 4.1.2.3.5.2, with σ_cp as a share of f_cd."""
    f_cd = 0.85 * 30 / 1.5
    found = strut_strength(Worksheet(), materials("C30/37", code="ntc2018"), share * f_cd)
    assert found == pytest.approx(alpha_c * 0.5 * f_cd)
