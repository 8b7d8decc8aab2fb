"""What is left unsolved in service must lie below its ceiling: seeded random sections and forces."""

import numpy as np
import pytest

from services.concrete.cracking import crack_width
from services.concrete.elastic import StressPlane, cracked
from services.concrete.section import SAGGING, sections_of, senses_at
from services.model.worksheet import Worksheet
from services.verification.concrete.ceilings import REFERENCE_STRESS, StressCeilings
from tests.concrete.samples import materials, random_section

CASES, L_SHAPE = 1000, 2


@pytest.mark.parametrize("seed", range(20))
def test_no_stress_and_no_crack_exceeds_its_ceiling(seed):
    random, given = np.random.default_rng(seed), materials()
    shape, bars = random_section(random, seed % 5)
    views = sections_of([shape], [bars]).take(np.zeros(4, int)).turned(senses_at(np.arange(4)))
    n, m_y, m_z = random.normal(size=(3, CASES)) * [[3e5], [1e8], [4e7]] * 10 ** random.uniform(-2, 0, (3, CASES))
    forces = n[None, None, None], np.array([m_y, -m_y, m_z, -m_z])[None, :, None]
    unit = cracked(views, 15.0, n=np.zeros(4), m_y=np.ones(4), m_z=np.zeros(4)).plane
    ceilings = StressCeilings(views, np.arange(4).reshape(1, 4, 1, 1), unit, ratio=15.0, lopsided=seed % 5 == L_SHAPE)

    each = views.take(np.zeros(CASES, int))
    plane = cracked(each, 15.0, n=n, m_y=m_y, m_z=m_z).plane
    assert (plane.extremes(each)[1] / ceilings.concrete(*forces)).max() <= 1 + 1e-6
    assert (-15 * plane.at(each.bar_y, each.bar_z) / ceilings.steel(*forces)).max() <= 1 + 1e-6

    scale = REFERENCE_STRESS / 15 / -unit.at(0.0, views.bar_z.min(axis=0))
    reference = crack_width(Worksheet(), given, views, SAGGING, StressPlane(*(values * scale for values in unit)))[0]
    ratio = crack_width(Worksheet(), given, each, SAGGING, plane) / ceilings.crack_width(*forces, reference).ravel()
    assert ratio[m_y / shape.h > np.abs(m_z) / shape.b].max() <= 1
