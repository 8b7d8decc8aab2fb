"""Worked example: ribbed-slab joist, from its IFC file and its briefs, and clause by clause."""

from dataclasses import replace

import pytest

from services.concrete import anchorage, detailing, shear
from services.concrete.anchorage import Bond
from services.concrete.section import HOGGING, SAGGING, bar_area
from services.model.checks import Status
from services.model.loads import LimitState
from services.model.sections import tee
from services.model.worksheet import Worksheet
from tests.concrete.examples import effects_of, envelope, run
from tests.concrete.models import check, failing
from tests.concrete.samples import elastic, failure, materials, resistance, with_rows
from tests.support.frames import recorded, step_of
from tests.support.worked import WorkedExample

JOIST = WorkedExample("concrete-joist")
SHAPE = tee(web=100, h=250, flange_width=500, flange_depth=50)
ITALIAN = materials(alpha_cc=0.85, steel_strain_limit=0.01, anchorage_alpha_2_min=1)
NTC = materials(code="ntc2018")
TOP = 80.56  # above the centroid


def rib(*rows):
    return with_rows(SHAPE, *rows, width=50)


@pytest.fixture(scope="module")
def spans():
    return run(JOIST, JOIST.brief()).members


def test_envelope_from_the_loads():
    effects = effects_of(JOIST)
    (x, hogging, first, least, greatest), (beyond, _, second, last, inner) = (
        envelope(effects, span, LimitState.ULTIMATE) for span in (0, 1)
    )
    for name, value, reference, unit in [
        ("M in span 1", first.max(), "14.87", "kNm"),
        ("M at AS2", hogging[-1], "-18.11", "kNm"),
        ("M in span 2", second.max(), "8.72", "kNm"),
        ("V at AS1", greatest[0], "14.32", "kN"),
        ("V left of AS2", least[-1], "-20.87", "kN"),
        ("V right of AS2", inner[0], "18.33", "kN"),
        ("V at AS3", last[-1], "-10.97", "kN"),
        ("V at z = 445", least[abs(x - 4.45).argmin()], "-17.07", "kN"),
    ]:
        JOIST.agrees(name, value, reference, unit, within=0.05)
    assert 5 + beyond[second.argmax()] == pytest.approx(7.4, abs=0.05)


def test_it_fails_end_anchorage_and_cover_alone(spans):
    assert [failing(span) for span in spans] == [{"end_anchorage", "cover"}] * 2


def test_results(spans):
    for span, name, part, reference, unit, rel in [
        (1, "bending", "resistance", "22.7", "kNm", 0.005),
        (1, "end_fixity", "demand", "10.78", "kNm", 0.004),
        (2, "end_fixity", "demand", "6.90", "kNm", 0.005),
        (1, "end_fixity", "resistance", "12.43", "kNm", 0.005),
        (1, "shear", "resistance", "14.36", "kN", 0.005),
        (1, "shear", "utilisation", "0.997", "", 0.005),
        (2, "shear", "demand", "14.53", "kN", 0.005),
        (2, "shear", "resistance", "18.1", "kN", 0.005),
        (1, "support_tie", "resistance", "30.7", "kN", 0.005),
        (1, "end_anchorage", "demand", "403", "mm", 0.01),
        (2, "end_anchorage", "demand", "257", "mm", 0.01),
        (1, "anchorage", "demand", "140", "mm", 0),
        (1, "min_steel", "demand", "131", "mm²", 0.01),
        (1, "max_steel", "resistance", "1800", "mm²", 0),
        (1, "cover", "demand", "24", "mm", 0),
        (1, "cover", "resistance", "18", "mm", 0),
        (1, "span_to_depth", "demand", "22.2", "", 0.005),
        (1, "span_to_depth", "resistance", "25", "", 0.005),
    ]:
        value = getattr(check(spans[span - 1], name), part)
        JOIST.agrees(f"Span {span}, {name.replace('_', ' ')}: {part}", value, reference, unit, rel=rel)
    JOIST.agrees("AS1: σ_sd of the top bar", step_of(check(spans[0], "end_anchorage"), "σ_sd"), "350", "MPa", rel=0.01)
    JOIST.agrees("AS3: σ_sd of the top bar", step_of(check(spans[1], "end_anchorage"), "σ_sd"), "224", "MPa", rel=0.01)
    JOIST.agrees("Shift a_l", step_of(check(spans[0], "curtailment"), "a_l"), "225", "mm", within=1)
    JOIST.agrees("Hogging b_t", step_of(check(spans[0], "min_steel"), "b_t"), "348", "mm", rel=0.01)


def test_the_plain_rib_fails_in_shear_over_the_middle_support():
    brief = JOIST.brief()
    del brief["members"][0]["widened_web"]
    found = check(run(JOIST, brief).members[0], "shear")
    JOIST.agrees("AS2, plain rib: V_Rd,c", found.resistance, "18.1", "kN")
    assert found.status is Status.FAIL


def test_a_tie_between_the_bottom_bars_has_no_room():
    brief = JOIST.brief()
    brief["members"][0]["reinforcement"] |= {"cover_mm": 19, "schedule": [
        {"bars": "2d12+1d10", "face": "bottom", "from_m": -0.15, "to_m": 9.15}
    ]}  # fmt: skip
    found = check(run(JOIST, brief).members[0], "bar_spacing")
    JOIST.agrees("Clear distance with φ10 between 2φ12", found.resistance, "14", "mm")
    assert found.status is Status.FAIL


def test_the_complete_brief_passes():
    assert run(JOIST, JOIST.brief("brief")).status is Status.PASS


@pytest.mark.parametrize(
    ("place", "row", "sense", "moment", "x", "concrete", "steel", "unlimited"),
    [
        ("AS2", (2, 14, 25), HOGGING, "22.7", "87.5", "3.5", "5.49", "22.72"),
        ("Spans", (2, 12, 225), SAGGING, "19.2", "22.8", "1.126", "10", "19.44"),
        ("Ends", (1, 14, 25), HOGGING, "12.43", "47.3", "2.661", "10", "12.46"),
    ],
)
def test_bending_resistance(place, row, sense, moment, x, concrete, steel, unlimited):
    plane, found, _ = failure(rib(row), ITALIAN.laws, sense=sense)
    JOIST.agrees(f"{place}: M_Rd", found.item() / 1e6, moment, "kNm")
    JOIST.agrees(f"{place}: x", (plane.top / plane.curvature).item(), x, "mm")
    JOIST.agrees(f"{place}: ε_c", plane.top.item() * 1e3, concrete, "‰")
    JOIST.agrees(f"{place}: ε_s", -plane.at(225).item() * 1e3, steel, "‰")
    JOIST.agrees(
        f"{place}: M_Rd, steel strain unlimited", resistance(rib(row), NTC.laws, sense=sense), unlimited, "kNm"
    )


def test_least_sagging_steel():
    width = detailing.tension_zone_width(rib((2, 12, 225)), SAGGING).item()
    JOIST.agrees(
        "Sagging A_s,min", detailing.minimum_beam_area(Worksheet(), ITALIAN, width=width, depth=225), "37.7", "mm²"
    )
    floor = detailing.minimum_beam_area(Worksheet(), materials("C16/20"), width=width, depth=225)
    JOIST.agrees("Floor of A_s,min", floor, "29.25", "mm²")


@pytest.mark.parametrize(
    ("place", "moment", "x", "strain", "stress", "length", "ntc"),
    [
        (440, -10.3, "97.3", "0.651", "96.7", "120", "240"),
        (560, -11.3, "97.3", None, "106.1", "120", "240"),
        (330, 11.2, "50.9", "0.350", "35.6", "140", "280"),
        (760, 8.7, "50.9", None, "27.7", "140", "280"),
    ],
)
def test_ends_of_compressed_bars(place, moment, x, strain, stress, length, ntc):
    section, ratio = rib((2, 12, 225), (2, 14, 25)), ITALIAN.ultimate_modular_ratio
    sense, level, bond = (SAGGING, TOP - 25, Bond(14, True)) if moment > 0 else (HOGGING, TOP - 225, Bond(12, True))
    plane = elastic(section, ratio, moment).plane
    found = ratio * plane.at(0, level).item()
    JOIST.agrees(f"z = {place}: x", plane.neutral_depth(section, sense).item(), x, "mm", rel=0.01)
    if strain:
        JOIST.agrees(f"z = {place}: ε_c", plane.extremes(section)[1].item() * ratio / 200, strain, "‰", rel=0.01)
    JOIST.agrees(f"z = {place}: σ_sd", found, stress, "MPa", rel=0.01)
    for name, code, reference in (("l_bd", ITALIAN, length), ("NTC l_bd", NTC, ntc)):
        JOIST.agrees(
            f"z = {place}: {name}",
            anchorage.anchorage_length(Worksheet(), code, bond, stress=-found),
            reference,
            "mm",
            within=0,
        )


def test_support_ties():
    for place, force, area in (
        ("AS1", 14.32, "36.6"),
        ("AS2 left", 20.86, "53.3"),
        ("AS2 right", 18.31, "46.8"),
        ("AS3", 10.97, "28.03"),
    ):
        JOIST.agrees(f"{place}: tie area", force * 1e3 / ITALIAN.f_yd, area, "mm²")
    for name, code, reference in (("l_bd", ITALIAN, "150"), ("NTC l_bd", NTC, "200")):
        length = anchorage.anchorage_length(Worksheet(), code, Bond(10, True), stress=14.32e3 / bar_area(10))
        JOIST.agrees(f"φ10 tie: {name}", length, reference, "mm", rel=0.01)


def test_end_forces_in_the_bottom_bars():
    brief = JOIST.brief()
    brief["members"][0]["concrete_role"] = "beam"  # so that the end supports alone need a tie
    del brief["members"][0]["reinforcement"]["schedule"][-3:]
    for span, reference in zip(run(JOIST, brief).members, ("15.9", "12.2"), strict=True):
        JOIST.agrees(f"{span.member.name}: F_E at the end support", check(span, "support_tie").demand, reference, "kN")


@pytest.mark.parametrize(
    ("width", "floor", "plain", "struts", "ntc_struts"),
    [(100, "11.7", "18.1", "101.0", "95.6"), (300, "35.0", "37.6", "302.9", "286.9")],
)
def test_shear_clauses(width, floor, plain, struts, ntc_struts):
    web, sheet = shear.Web(width, 225), Worksheet()
    for name, area, reference in (("v_min·b_w·d", 0.0, floor), ("V_Rd,c with 2φ14", 308.0, plain)):
        found = shear.concrete_shear_resistance(sheet, ITALIAN, web, tension_area=area)
        JOIST.agrees(f"b_w = {width}: {name}", found / 1e3, reference, "kN")
    JOIST.agrees(f"b_w = {width}: k", recorded(sheet)["k"], "1.94")
    JOIST.agrees(f"b_w = {width}: v_min", recorded(sheet)["v_min"], "0.519", "MPa")
    JOIST.agrees(f"b_w = {width}: struts", shear.crushing_limit(ITALIAN, web) / 1e3, struts, "kN")
    italian = replace(ITALIAN, code=replace(ITALIAN.code, strut_factor=0.5))
    JOIST.agrees(f"b_w = {width}: struts with ν = 0.5", shear.crushing_limit(italian, web) / 1e3, ntc_struts, "kN")
