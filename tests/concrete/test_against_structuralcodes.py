"""Seeded random sections against structuralcodes, an independent implementation. It takes tension as positive."""

import numpy as np
import pytest
import shapely
from structuralcodes.codes import ec2_2004
from structuralcodes.geometry import SurfaceGeometry, add_reinforcement
from structuralcodes.materials.basic import GenericMaterial
from structuralcodes.materials.constitutive_laws import ElasticPlastic, ParabolaRectangle
from structuralcodes.sections import BeamSection

from services.codes.concrete_grades import CONCRETE_GRADES
from services.concrete import cracking, shear
from services.concrete.interaction import in_member_axes
from services.concrete.section import SAGGING, Sense, bar_area, sections_of
from services.concrete.ultimate import bent
from services.model.sections import rectangle
from services.model.worksheet import Worksheet
from tests.concrete.samples import elastic, materials, random_section, with_rows

GRADES = ["C20/25", "C30/37", "C45/55", "C60/75", "C90/105"]


def their_section(shape, bars, laws):
    concrete = ParabolaRectangle(fc=laws.f_cd, eps_0=-laws.eps_c2, eps_u=-laws.eps_cu, n=laws.exponent)
    steel = GenericMaterial(7850, ElasticPlastic(E=laws.e_s, fy=laws.f_yd, eps_su=laws.eps_su))
    geometry = SurfaceGeometry(shapely.Polygon(shape.outline, shape.holes), GenericMaterial(2500, concrete))
    for bar in bars:
        geometry = add_reinforcement(geometry, (bar.y, bar.z), bar.diameter, steel)
    if laws.exponent == 2:
        return BeamSection(geometry, integrator="marin")
    return BeamSection(
        geometry, integrator="fiber", mesh_size=0.0002
    )  # its exact integrator takes ten chords for n ≠ 2


@pytest.mark.parametrize("seed", range(25))
def test_bending_resistance(seed):
    random = np.random.default_rng(seed)
    shape, bars = random_section(random, seed % 5)
    laws = materials(GRADES[seed // 5], "B500B", steel_strain_limit=random.choice([0.01, 0.045])).laws
    angle = random.choice([0, np.pi, random.uniform(0, 2 * np.pi)])
    n, sense = random.uniform(-0.01, 0.35) * shape.area * min(laws.f_cd, 20), Sense(-np.sin(angle), np.cos(angle))

    ours = bent(sections_of([shape], [bars]), laws, sense)
    plane, *moments = ours.failure(np.array([n]))
    theirs = their_section(shape, bars, laws).section_calculator.calculate_bending_strength(theta=angle, n=-n)

    assert plane.at(ours.height) < 0, "structuralcodes has no pivot, so the neutral axis must cross the section"
    expected, tolerance = np.array([-theirs.m_y, theirs.m_z]), 1e-4 if laws.exponent == 2 else 2e-3
    assert np.ravel(in_member_axes(sense, *moments)) == pytest.approx(expected, abs=tolerance * np.hypot(*expected))


@pytest.mark.parametrize("name", [name for name in CONCRETE_GRADES if name != "C8/10"])
def test_concrete_classes(name):
    grade = CONCRETE_GRADES[name]
    assert grade.f_ctm == pytest.approx(ec2_2004.fctm(grade.f_ck))
    assert grade.e_cm == pytest.approx(ec2_2004.Ecm(grade.f_cm))
    assert grade.eps_c2 == pytest.approx(ec2_2004.eps_c2(grade.f_ck), rel=1e-3)
    assert grade.eps_cu2 == pytest.approx(ec2_2004.eps_cu2(grade.f_ck))
    assert grade.exponent == pytest.approx(ec2_2004.n_parabolic_rectangular(grade.f_ck))


@pytest.mark.parametrize("seed", range(20))
def test_shear(seed):
    random = np.random.default_rng(seed)
    mix = materials(random.choice(GRADES), "B500B")
    b, d, area, stress, stirrups = random.uniform((150, 150, 100, -1, 0.2), (600, 900, 5000, 6, 3))
    web, f_ck, gross = shear.Web(b, d, stress), mix.concrete.f_ck, b * (d + 50)

    plain = shear.concrete_shear_resistance(Worksheet(), mix, web, tension_area=area)
    truss = shear.truss_resistance(Worksheet(), mix, web, stirrups=stirrups)

    def theirs(cot):
        theta = np.degrees(np.arctan(1 / cot))
        by_steel = ec2_2004.VRds(stirrups * 100, 100, 0.9 * d, theta, 500)
        return min(by_steel, ec2_2004.VRdmax(b, 0.9 * d, f_ck, theta, 0, gross, mix.f_cd))

    assert plain == pytest.approx(ec2_2004.VRdc(f_ck, d, area, b, stress * gross, gross, mix.f_cd))
    assert min(truss.stirrups, truss.struts) == pytest.approx(max(map(theirs, np.linspace(1, 2.5, 1501))), rel=1e-3)


@pytest.mark.parametrize("seed", range(20))
def test_crack_width(seed):
    random = np.random.default_rng(seed)
    mix, count, diameter = materials(random.choice(GRADES)), random.integers(2, 6), random.choice([12, 16, 20])
    b, h, stress = random.uniform((250, 300, 100), (700, 800, 350))
    d, area, cover = h - 45, count * bar_area(diameter), 45 - diameter / 2
    x = 15 * area / b * (np.sqrt(1 + 2 * b * d / (15 * area)) - 1)
    section = with_rows(rectangle(b, h), (count, diameter, d), width=b - 90)

    plane = elastic(section, 15, stress * area * (d - x / 3) / 1e6).plane
    ours = cracking.crack_width(Worksheet(), mix, section, SAGGING, plane)

    rho = area / (b * ec2_2004.hc_eff(h, d, x))
    strain = ec2_2004.eps_sm_eps_cm(stress, 2e5 / mix.concrete.e_cm, rho, 0.4, mix.concrete.f_ctm, 2e5)
    close = (b - 90) / (count - 1) <= ec2_2004.w_spacing(cover, diameter)
    spacing = ec2_2004.sr_max_close(cover, diameter, rho, 0.8, 0.5) if close else ec2_2004.sr_max_far(h, x)
    assert ours.item() == pytest.approx(ec2_2004.wk(spacing, strain), rel=1e-5)
