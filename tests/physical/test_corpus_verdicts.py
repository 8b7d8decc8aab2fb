"""Real models and short briefs against hand calculations, in kN and m."""

import math
from pathlib import Path

import numpy as np
import pytest
from pytest import approx

from services.brief.reader import read_brief
from services.verification.verify import verify
from tests.framing.houses import M_Y, V_Z, N
from tests.ifc.models import read
from tests.support.frames import check_of

BRIEFS = Path(__file__).with_name("briefs")
C24_WEIGHT = 420 * 9.81e-3  # kN/m³
SNOW = 0.8 * 1.50  # kN/m² on plan at Milan, NTC 3.4, up to 30°
F_M_D = 0.9 * 24 / 1.5  # MPa under snow


@pytest.fixture
def verified(corpus):
    def run(name):
        building = read(next(corpus.glob(f"*/{name}.ifc")).read_bytes())
        return verify(building, read_brief((BRIEFS / f"{name}.yaml").read_bytes()))

    return run


def _has_full_verdict(result):
    """Every check was run, and nothing but a failing one keeps it from passing."""
    return result.checks and result.status != "incomplete" and all("fails" in str(each) for each in result.reasons)


def test_the_rafters_and_the_ridge_of_the_fzk_house(verified):
    result = verified("archicad-fzk-haus")
    rafters = [each for each in result.members if each.member.name.startswith("Sparren")]
    (ridge,) = (each for each in result.members if each.member.name == "First")
    assert len(rafters) == 42 and all(map(_has_full_verdict, [*rafters, ridge]))
    assert [(each.element.name[:6], each.blocks) for each in result.skipped] == [("Pfette", False)] * 2

    cos, spacing, span, overhang, modulus = math.cos(math.radians(30)), 0.7, 4.769, 0.731, 0.08 * 0.16**2 / 6
    own = C24_WEIGHT * 0.08 * 0.16
    on_plan = 1.3 * (own + 0.5 * spacing) / cos + 1.5 * SNOW * spacing
    on_ridge = on_plan * (span**2 - overhang**2) / (2 * span)
    stress = on_ridge**2 / (2 * on_plan) / modulus / 1e3
    typical = next(each for each in rafters if each.member.name == "Sparren-7")
    assert check_of(typical, "timber.bending").utilisation == approx(stress / F_M_D, rel=0.03)

    along_ridge = 2 * on_ridge / spacing + 1.3 * own
    moment = along_ridge * (11.7**2 / 8 - 0.65**2 / 2)  # between the gables, less the overhangs
    assert check_of(ridge, "timber.bending").demand == approx(moment / modulus / 1e3, rel=0.03)
    assert ridge.status == "fail"


def test_the_plain_slope_of_the_bonsai_roof(verified):
    result = verified("bonsai-joist-roof")
    plain = [each for each in result.members if each.member.name == "joist" and each.member.start[0] < -5000]
    assert [each.status for each in plain] == ["pass"] * 18
    assert all(each.reasons for each in result.members if each.status != "pass")
    # The model has no valley rafters, so the shortest jack rafter balances on one purlin.
    jack = next(each for each in result.members if math.dist(each.member.start, (-681, 2250, 3666)) < 5)
    assert "valley rafter" in str(jack.reasons[0])

    pitch, spacing, span, tip = math.atan2(2.151, 3.201), 0.45, 1.801, 0.255
    cos, snow = math.cos(pitch), SNOW * (60 - math.degrees(pitch)) / 30
    across = (1.3 * C24_WEIGHT * 0.047 * 0.22 + 1.5 * 0.5 * spacing + 1.5 * snow * spacing * cos) * cos
    moment = across * (span**2 / 8 - tip**2 / 8)  # two equal spans; a quarter of the overhang's moment carries over
    typical = next(each for each in plain if abs(each.member.start[1] - 5400) < 50)
    assert check_of(typical, "timber.bending").demand == approx(moment / (0.047 * 0.22**2 / 6) / 1e3, rel=0.03)


def _bending_resistance(*, area, d, b, f_cd, f_yd):
    """kNm with a rectangular stress block; the arguments are in mm and MPa."""
    return area * f_yd * (d - area * f_yd / (2 * b * f_cd)) / 1e6


def test_the_revit_one_bay_frame(verified):
    result = verified("revit-one-bay-frame")
    assert [each.status for each in result.members] == ["pass"] * 8
    load, height = 1.3 * 25 * 0.3 * 0.6 + 1.5 * 20, 2.7
    for beam in (each for each in result.members if each.member.ifc_class == "IfcBeam"):
        span = beam.member.length / 1e3
        column = {5: 0.45 * 0.3**3, 6: 0.3 * 0.45**3}[round(span)]
        knee = load * span**2 / (6 * (0.3 * 0.6**3 / span / (column / height) + 2))  # a portal with fixed feet
        assert check_of(beam, "concrete.bending").demand == approx(load * span**2 / 8 - knee, rel=0.03)
    for column in (each for each in result.members if each.member.ifc_class == "IfcColumn"):
        expected = load * (5 + 6) / 2 + 1.3 * 25 * 0.3 * 0.45 * height
        assert -column.envelope.least[:, N].min() / 1e3 == approx(expected, rel=0.03)


def test_the_revit_frame_with_its_own_bars(verified):
    result = verified("revit-frame-rebar")
    assert len(result.members) == 36 and all(map(_has_full_verdict, result.members))
    slabs = 2 * (2 * 2 + 6 * 4) + 4 * 2
    weight = 25 * (0.15 * slabs + 0.2 * 0.35 * 76 + 0.2**2 * (8 * 6.925 + 3 * 4.125))
    totals = {each.case.name: each.reaction_total[2] / 1e3 for each in result.load_cases}
    assert (totals["Self weight"], totals["Imposed A"]) == approx((weight, 2.0 * slabs), rel=0.03)

    # An edge beam of 4 m with no slab: two bars of 10 mm at each face, 40 mm in, and stirrups of 10 mm at 146 mm.
    beam = next(each for each in result.members if each.member.name.endswith("467132"))
    pair, d, f_cd, f_yd = 2 * math.pi * 10**2 / 4, 310, 25 / 1.5, 500 / 1.15
    moment = _bending_resistance(area=pair, d=d, b=200, f_cd=f_cd, f_yd=f_yd)
    assert check_of(beam, "concrete.bending").resistance == approx(moment, rel=0.03)
    stirrups = pair / 146 * f_yd
    cot = math.sqrt(200 * 0.6 * (1 - 25 / 250) * f_cd / stirrups - 1)  # where EN 1992-1-1 (6.8) meets (6.9)
    assert check_of(beam, "concrete.shear").resistance == approx(stirrups * 0.9 * d * cot / 1e3, rel=0.03)

    # The roof's edge beam of 6 m takes a trapezoid 2 m deep. Its end moments and its sagging add up to the free moment.
    edge = next(each for each in result.members if each.member.name.endswith("467420"))
    slab, own = 2 * (1.35 * 25 * 0.15 + 1.5 * 2.0), 1.35 * 25 * 0.2 * 0.35
    shears, moments = (
        np.abs([edge.envelope.least[:, k], edge.envelope.greatest[:, k]]).max(axis=0) for k in (V_Z, M_Y)
    )
    assert shears[[0, -1]].mean() / 1e3 == approx((slab * (6 - 2) + own * 6) / 2, rel=0.03)
    free = slab * (6**2 / 8 - 2**2 / 6) + own * 6**2 / 8
    assert (moments[[0, -1]].mean() + moments.max()) / 1e6 == approx(free, rel=0.03)
