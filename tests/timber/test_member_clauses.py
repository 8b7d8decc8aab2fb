"""Grades and the clauses for members, against closed forms and limiting cases."""

import math

import pytest

from services.codes.profile import profile_named
from services.codes.timber_grades import TIMBER_GRADES
from services.model.sections import circle, rectangle
from services.model.worksheet import Worksheet
from services.timber import stability
from services.timber.properties import TimberProperties
from services.timber.strength import size_factor
from tests.support.frames import recorded

C24, GL24H, D30 = (TIMBER_GRADES[name] for name in ("C24", "GL24h", "D30"))
EN, NTC = (profile_named(name).timber for name in ("eurocode", "ntc2018"))


@pytest.mark.parametrize("grade", TIMBER_GRADES.values(), ids=list(TIMBER_GRADES))
def test_each_grade_keeps_the_ratios_of_its_standard(grade):
    assert str(int(grade.f_m_k)) in grade.name
    assert 0.66 <= grade.e_0_05 / grade.e_0_mean <= 0.85
    assert 1.05 <= grade.rho_mean / grade.rho_k <= 1.23
    assert 12 <= grade.e_0_mean / grade.g_mean <= 22
    assert grade.f_c_90_k < grade.f_c_0_k


def test_the_profiles_differ_where_the_codes_do():
    assert NTC.crack_factor(C24) == 0.5
    assert NTC.crack_factor(GL24H) == pytest.approx(0.714, abs=5e-4)
    assert NTC.crack_factor(TIMBER_GRADES["GL24c EN1194"]) == 1
    assert EN.crack_factor(C24) == 0.67
    assert profile_named("ntc2008").timber.modification_factors(1) == (0.6, 0.7, 0.8, 0.9, 1.0)
    assert EN.modification_factors(3) == (0.5, 0.55, 0.65, 0.7, 0.9)
    assert [EN.creep_factor(service_class) for service_class in (None, 2, 3)] == [0.6, 0.8, 2.0]


@pytest.mark.parametrize(
    ("grade", "size", "k_h"),
    [("C24", 100, 1.5**0.2), ("C24", 30, 1.3), ("C24", 200, 1), ("GL24h", 900, 1), ("GL24h", 100, 1.1), ("D70", 60, 1)],
)
def test_size_factor(grade, size, k_h):
    assert size_factor(TIMBER_GRADES[grade], size) == pytest.approx(k_h)


def test_a_very_slender_column_tends_to_euler():
    timber, length = TimberProperties.of(rectangle(100, 100), GL24H, EN), 200_000.0
    k_c = stability.column_factor(Worksheet(), timber, "y", length).k_c
    assert k_c * GL24H.f_c_0_k * 100**2 == pytest.approx(math.pi**2 * 9600 * 100**4 / 12 / length**2, rel=0.002)


def test_hardwood_tips_at_the_classical_critical_moment():
    section, sheet = rectangle(60, 300), Worksheet()
    stability.tipping_factor(sheet, TimberProperties.of(section, D30, EN), 5000.0)
    moment = math.pi / 5000 * math.sqrt(D30.e_0_05 * section.i_z * D30.g_05 * section.i_t)
    assert recorded(sheet)["σ_m,crit"] == pytest.approx(moment / (60 * 300**2 / 6))


def test_torsion_moduli_match_saint_venant():
    assert TimberProperties.of(rectangle(100, 100), C24, EN).w_tor == pytest.approx(0.208 * 100**3, rel=0.005)
    assert TimberProperties.of(rectangle(100, 300), C24, EN).w_tor == pytest.approx(0.267 * 300 * 100**2, rel=0.045)
    assert TimberProperties.of(circle(200), C24, EN).w_tor == pytest.approx(math.pi * 200**3 / 16)
