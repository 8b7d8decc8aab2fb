"""Worked example: six-span beam. The values that are no result of the pipeline, clause by clause."""

import math
from dataclasses import replace

import numpy as np
import pytest
from scipy.optimize import brentq

from services.codes.concrete_exposure import crack_limits, durability_cover
from services.concrete import anchorage, cracking, deflection, detailing, shear
from services.concrete.anchorage import Bond
from services.concrete.section import HOGGING, SAGGING, bar_area
from services.model.sections import rectangle
from services.model.worksheet import Worksheet
from tests.concrete.samples import elastic, failure, materials, resistance, with_rows
from tests.support.frames import recorded
from tests.support.worked import WorkedExample

BEAM = WorkedExample("concrete-beam")
SHAPE = rectangle(300, 500)
ITALIAN = materials(alpha_cc=0.85, steel_strain_limit=0.01, strut_factor=0.5, relative_humidity_percent=65)
NTC = materials(code="ntc2018")


def beam(tension, compression, second_layer=False):
    """Counts of φ18, with the tension bars at the bottom. Two layers are lumped at 55 mm, as in the example."""
    rows = [(tension, 18, 445), (2, 20, 445)] if second_layer else [(tension, 18, 460)]
    return with_rows(SHAPE, *rows, (compression, 18, 40))


TYPES = {
    "S1": beam(5, 2, True),
    "S2": beam(5, 2),
    "S3": beam(2, 2),
    "S4": beam(3, 2),
    "S5": beam(5, 3),
    "S6": beam(5, 3, True),
    "S7": beam(4, 2),
    "S8": beam(4, 5),
}


def test_material_values():
    grade = ITALIAN.concrete
    for name, value, reference in [
        ("E_cm", grade.e_cm, "32836.6"),
        ("f_ctm", grade.f_ctm, "2.896"),
        ("f_ctk", grade.f_ctk, "2.028"),
        ("f_ctd", ITALIAN.f_ctd, "1.352"),
        ("f_cd", ITALIAN.f_cd, "17.00"),
        ("f_yd", ITALIAN.f_yd, "391.3"),
    ]:
        BEAM.agrees(name, value, reference, "MPa", rel=0)
    BEAM.agrees("Modular ratio for anchorage", ITALIAN.ultimate_modular_ratio, "20.59", rel=0)
    BEAM.agrees("ε_yd", ITALIAN.laws.eps_yd * 1e3, "1.957", "‰", rel=0)
    BEAM.agrees("ν of the Eurocode", materials().strut_factor, "0.528", rel=0)


def test_stress_block_at_both_strain_limits():
    x, bare = 3.5 / 13.5 * 460, with_rows(SHAPE, (1, 1e-6, 460))
    found = failure(bare, ITALIAN.laws, 0.80952 * 300 * x * 17 / 1e3)
    BEAM.agrees("ξ where ψ = 0.80952", (found.plane.top / found.plane.curvature).item() / 460, "0.2593", rel=0.001)
    BEAM.agrees("λ of the stress block", (250 - found.moment.item() / (0.80952 * 300 * x * 17)) / x, "0.416", rel=0.001)


@pytest.mark.parametrize(
    ("name", "moment", "x", "concrete", "steel", "unlimited"),
    [
        ("S1", "293.1", "131.9", "3.5", "2.44", "293.1"),
        ("S2", "210.3", "93.2", "2.54", "1.45", "211.5"),
        ("S3", "86.7", "56.9", "1.41", "0.42", "87.6"),
        ("S4", "128.7", "69.5", "1.78", "0.76", "129.4"),
        ("S5", "211.3", "85.9", "2.30", "1.23", "212.4"),
        ("S6", "299.0", "109.6", "3.27", "2.08", "299.1"),
        ("S7", "169.9", "81.5", "2.15", "1.10", "170.8"),
    ],
)
def test_bending_resistance(name, moment, x, concrete, steel, unlimited):
    plane, found, _ = failure(TYPES[name], ITALIAN.laws)
    BEAM.agrees(f"{name}: M_Rd", found.item() / 1e6, moment, "kNm")
    BEAM.agrees(f"{name}: x at failure", (plane.top / plane.curvature).item(), x, "mm")
    BEAM.agrees(f"{name}: ε_c", plane.top.item() * 1e3, concrete, "‰")
    BEAM.agrees(f"{name}: ε'_s", plane.at(40).item() * 1e3, steel, "‰")
    BEAM.agrees(f"{name}: M_Rd, steel strain unlimited", resistance(TYPES[name], NTC.laws), unlimited, "kNm")
    if name == "S1":
        BEAM.agrees("S1: ε_s", -plane.at(445).item() * 1e3, "8.31", "‰")


def test_transition_section_in_both_senses():
    BEAM.agrees("S8: sagging M_Rd", resistance(TYPES["S8"], ITALIAN.laws), "170.5", "kNm")
    BEAM.agrees("S8: hogging M_Rd", resistance(TYPES["S8"], ITALIAN.laws, sense=HOGGING), "211.8", "kNm")


def test_limits_on_steel_and_shift():
    for depth, least, floor in ((445, "223.4", "173.55"), (460, "230.9", "179.4")):
        area = detailing.minimum_beam_area(Worksheet(), ITALIAN, width=300, depth=depth)
        BEAM.agrees(f"A_s,min, d = {depth}", area, least, "mm²")
        area = detailing.minimum_beam_area(Worksheet(), materials("C16/20"), width=300, depth=depth)
        BEAM.agrees(f"Floor of A_s,min, d = {depth}", area, floor, "mm²")
    BEAM.agrees("A_s,max", detailing.maximum_area(Worksheet(), ITALIAN.code, concrete_area=150_000), "6000", "mm²")
    BEAM.agrees("Shift a_l", shear.shift_length(ITALIAN, depth=460, has_stirrups=True), "517.5", "mm", within=1)
    area = cracking.minimum_crack_area(Worksheet(), ITALIAN, TYPES["S3"], SAGGING, tension=0.0)
    BEAM.agrees("Minimum crack steel", area.item(), "166", "mm²")


def test_cover_and_spacing():
    durability = durability_cover("XC1", ITALIAN.code, f_ck=30, slab=False)
    for diameter, least, nominal in ((8, "10", "20"), (18, "18", "28"), (20, "20", "30")):
        detailing.nominal_cover(sheet := Worksheet(), ITALIAN.code, diameter=diameter, durability=durability)
        BEAM.agrees(f"c_min of φ{diameter}", recorded(sheet)["c_min"], least, "mm", within=0)
        BEAM.agrees(f"c_nom of φ{diameter}", recorded(sheet)["c_nom"], nominal, "mm", within=0)
    BEAM.agrees(
        "Least clear spacing", detailing.least_clear_distance(Worksheet(), ITALIAN.code, diameter=20), "25", "mm"
    )
    BEAM.agrees("NTC durability cover", durability_cover("XC1", NTC.code, f_ck=30, slab=False), "25", "mm", within=0)
    assert crack_limits("XC1", NTC.code) == (0.4, 0.3)
    assert crack_limits("XC1", ITALIAN.code) == (None, 0.4)


@pytest.mark.parametrize(
    ("name", "bond", "f_bd", "basic", "least_ntc"),
    [
        ("bottom φ18", Bond(18, True), "3.04", "579", "360"),
        ("top φ18", Bond(18, False), "2.13", "827", "360"),
        ("top φ20", Bond(20, False), "2.13", "919", "400"),
    ],
)
def test_anchorage_at_yield(name, bond, f_bd, basic, least_ntc):
    length = anchorage.anchorage_length(sheet := Worksheet(), ITALIAN, bond, stress=-ITALIAN.f_yd)
    BEAM.agrees(f"f_bd, {name}", recorded(sheet)["f_bd"], f_bd, "MPa")
    BEAM.agrees(f"l_b,rqd at f_yd, {name}", recorded(sheet)["l_b,rqd"], basic, "mm")
    BEAM.agrees(f"l_bd at f_yd in compression, {name}", length, basic, "mm", rel=0.01)
    unloaded = [anchorage.anchorage_length(Worksheet(), code, bond, stress=0.0) for code in (ITALIAN, NTC)]
    BEAM.agrees(f"l_b,min, {name}", unloaded[0], 10 * bond.diameter, "mm", within=0)
    BEAM.agrees(f"NTC shortest anchorage, {name}", unloaded[1], least_ntc, "mm", within=0)


@pytest.mark.parametrize(("confinement", "alpha_2"), [(18.5, "0.996"), (27.7, "0.919"), (31, "0.892")])
def test_gain_from_cover(confinement, alpha_2):
    anchorage.anchorage_length(sheet := Worksheet(), ITALIAN, Bond(18, True, confinement), stress=300.0)
    BEAM.agrees(f"α_2 for c_d = {confinement}", recorded(sheet)["α_2"], alpha_2)


@pytest.mark.parametrize(
    ("face", "good", "lap", "least"), [("bottom", True, "868", "270"), ("top", False, "1241", "372")]
)
def test_laps(face, good, lap, least):
    length = anchorage.lap_length(sheet := Worksheet(), ITALIAN, Bond(18, good), stress=ITALIAN.f_yd, lapped_share=1.0)
    BEAM.agrees(f"Lap l_0, {face}", length, lap, "mm", rel=0.01)
    BEAM.agrees(f"l_0,min, {face}", recorded(sheet)["l_0,min"], least, "mm", rel=0.01)


def bar_end_section(bottom, top, second_layer):
    """As it lies in the beam, with the top layers lumped."""
    rows = [(top, 18, 55), (2, 20, 55)] if second_layer else [(top, 18, 40)]
    return with_rows(SHAPE, (bottom, 18, 460), *rows)


@pytest.mark.parametrize(
    ("place", "bars", "tension", "compression", "basic"),
    [
        ("0", (3, 2, False), (75.2, "155", "0.607"), (-3.7, "122", "0.031"), "355"),
        ("2665", (2, 3, False), (-119.8, "155", "0.968"), (38.2, "122", "0.324"), "807"),
        ("820", (4, 5, True), (-203.5, "202", "1.148"), (106.1, "144", "0.583"), "650"),
        ("1840", (5, 2, False), (168.4, "191", "1.169"), (-47.2, "110", "0.347"), "488"),
    ],
)
def test_cracked_states_for_anchorage(place, bars, tension, compression, basic):
    section, ratio = bar_end_section(*bars), ITALIAN.ultimate_modular_ratio
    for name, (moment, x, strain) in (("tension", tension), ("compression", compression)):
        plane = elastic(section, ratio, moment).plane
        found = plane.neutral_depth(section, SAGGING if moment > 0 else HOGGING).item()
        BEAM.agrees(f"z = {place}, {name}: x", found, x, "mm", rel=0.01)
        BEAM.agrees(f"z = {place}, {name}: ε_c", plane.extremes(section)[1].item() * ratio / 200, strain, "‰", rel=0.01)
    at_bottom = tension[0] > 0
    stress = ratio * elastic(section, ratio, tension[0]).plane.at(0, -210 if at_bottom else 195 if bars[2] else 210)
    length = anchorage.basic_length(Worksheet(), ITALIAN, Bond(20 if bars[2] else 18, at_bottom), stress=stress)
    BEAM.agrees(f"z = {place}: l_b,rqd", length.item(), basic, "mm", rel=0.01)


# Bar, z in cm, φ18 at the bottom and at the top, φ20 present; then M, σ_sd and l_bd in tension and in compression.
BAR_ENDS = """
bottom 0 3 2 0 75.2 3.7 239.5 4.2 354 180
bottom 385 5 5 0 118.3 144.8 226.3 122.2 333 181
bottom 680 5 5 0 122.3 200.7 233.9 169.4 345 251
bottom 710 3 5 1 74.2 267.6 236.6 263.3 312 390
bottom 800 4 5 1 78.4 267.6 188.7 242.1 257 358
bottom 1105 4 5 1 95.5 242.0 229.8 219.0 313 324
bottom 1215 4 5 1 77.8 214.6 187.2 194.2 255 287
bottom 1570 4 5 0 82.7 198.3 196.2 181.5 267 269
bottom 1745 4 5 0 79.4 183.7 188.4 168.2 256 249
bottom 1840 5 2 0 168.4 47.2 329.5 44.2 486 180
bottom 2065 5 2 0 170.1 0 332.8 0.0 490 180
bottom 2160 4 5 0 83.8 102.2 198.8 93.6 270 180
bottom 2665 2 3 0 38.2 119.8 178.9 143.5 236 212
top 0 3 2 0 3.7 75.2 17.3 90.1 180 190
top 150 3 5 0 83.6 120.4 162.0 108.3 341 229
top 405 5 5 0 86.7 144.7 165.8 122.1 349 258
top 640 5 5 0 85.8 167.7 164.1 141.6 345 299
top 890 4 5 0 85.6 157.6 164.7 136.9 347 289
top 1020 4 5 0 82.7 158.0 159.1 137.3 335 290
top 1265 4 5 0 93.3 132.9 179.5 115.5 378 244
top 1495 4 5 0 82.2 156.2 158.1 135.7 333 287
top 1790 4 5 0 87.1 133.9 167.6 116.4 353 246
top 2155 4 5 0 81.6 96.0 157.0 83.4 330 180
top 2425 2 5 0 87.5 60.5 171.2 56.6 360 180
top 2595 2 3 0 87.5 38.1 278.7 43.5 525 180
top 2665 2 3 0 119.8 38.2 381.5 43.6 719 180
second 235 3 5 1 186.1 101.7 255.1 70.1 599 200
second 360 3 5 1 208.6 86.1 285.9 59.3 672 200
second 685 3 5 1 200.7 122.3 275.1 84.3 646 200
second 820 4 5 1 203.5 106.1 276.4 72.2 649 200
second 1090 4 5 1 210.6 108.4 286.0 73.8 672 200
second 1215 4 5 1 214.6 77.8 291.4 52.9 684 200
second 1575 2 5 1 198.3 82.7 275.0 57.0 646 200
second 1730 2 5 1 207.2 66.6 287.3 45.9 675 200
second 2210 2 5 1 217.5 21.9 301.6 15.1 708 200
second 2325 2 5 1 209.9 36.8 291.1 25.4 684 200
"""


EXTENSIONS = (  # in cm, in the order of BAR_ENDS
    *(25, 25, 25, 40, 25, 25, 20, 25, 20, 40, 35, 25, 20),
    *(25, 60, 25, 25, 25, 25, 30, 25, 25, 25, 25, 25, 55),
    *(35, 40, 20, 45, 40, 40, 40, 40, 40, 25),
)


def bar_end(row):
    """For tension and for compression: its name, then σ_sd and l_bd as found, then both as published."""
    bar, place, bottom, top, second, *values = row.split()
    section, ratio = bar_end_section(int(bottom), int(top), second == "1"), ITALIAN.ultimate_modular_ratio
    in_layer, level = {"bottom": (bottom, -210), "top": (top, 210), "second": (top, 195)}[bar]
    confinement = min((238 - 18 * int(in_layer)) / (int(in_layer) - 1) / 2, 31)
    bond = Bond(20 if bar == "second" else 18, bar == "bottom", confinement, bent=place == "0")
    for state, sign, (moment, stress, length) in (("tension", -1, values[::2]), ("compression", 1, values[1::2])):
        found = -ratio * elastic(section, ratio, sign * np.sign(level) * float(moment)).plane.at(0, level).item()
        needed = anchorage.anchorage_length(Worksheet(), ITALIAN, bond, stress=found)
        yield f"{bar} bar at {place}, {state}", abs(found), needed, stress, length


@pytest.mark.parametrize("row", BAR_ENDS.strip().splitlines(), ids=lambda row: "-".join(row.split()[:2]))
def test_every_bar_end(row):
    for name, found, needed, stress, length in bar_end(row):
        BEAM.agrees(f"{name}: σ_sd", found, stress, "MPa", rel=0.01)
        BEAM.agrees(f"{name}: l_bd", needed, length, "mm", rel=0.01)


def test_all_but_three_bar_ends_are_short():
    rows = BAR_ENDS.strip().splitlines()
    enough = [
        " ".join(row.split()[:2])
        for row, extension in zip(rows, EXTENSIONS, strict=True)
        if all(needed <= 10 * extension for _, _, needed, _, _ in bar_end(row))
    ]
    BEAM.agrees("Bar ends that are too short, of 36", len(rows) - len(enough), "33", within=0)
    assert enough == ["bottom 710", "top 0", "top 150"]


@pytest.mark.parametrize(
    ("depth", "k", "v_min", "floor"), [(445, "1.67", "0.414", "55.3"), (460, "1.66", "0.410", "56.5")]
)
def test_least_shear_resistance(depth, k, v_min, floor):
    found = shear.concrete_shear_resistance(sheet := Worksheet(), ITALIAN, shear.Web(300, depth), tension_area=0.0)
    BEAM.agrees(f"k, d = {depth}", recorded(sheet)["k"], k)
    BEAM.agrees(f"v_min, d = {depth}", recorded(sheet)["v_min"], v_min, "MPa")
    BEAM.agrees(f"v_min·b·d, d = {depth}", found / 1e3, floor, "kN")


@pytest.mark.parametrize(
    ("depth", "area", "reference"), [(445, 1901, "93.5"), (460, 1272, "83.1"), (460, 763, "70.1"), (460, 509, "61.2")]
)
def test_shear_without_stirrups(depth, area, reference):
    found = shear.concrete_shear_resistance(Worksheet(), ITALIAN, shear.Web(300, depth), tension_area=area)
    BEAM.agrees(f"V_Rd,c with A_sl = {area}", found / 1e3, reference, "kN")


def test_shear_with_stirrups():
    def truss(spacing, depth=445):
        return shear.truss_resistance(Worksheet(), ITALIAN, shear.Web(300, depth), stirrups=100 / spacing)

    BEAM.agrees("V_Rd,max at cot θ = 1", truss(10).struts / 1e3, "510.6", "kN")
    BEAM.agrees("V_Rd,max at cot θ = 2.5", truss(300).struts / 1e3, "352.2", "kN")
    BEAM.agrees("φ8/300: V_Rd,s", truss(300).stirrups / 1e3, "130.6", "kN")
    BEAM.agrees("φ8/100: cot θ", truss(100).cot_theta, "2.349")
    BEAM.agrees("φ8/100: θ", np.degrees(np.arctan(1 / truss(100).cot_theta)), "23.1", "°")
    BEAM.agrees("φ8/100: V_Rd", truss(100).stirrups / 1e3, "368.1", "kN")
    BEAM.agrees("φ8/150: V_Rd", truss(150).stirrups / 1e3, "261.2", "kN")
    BEAM.agrees("φ8/200: V_Rd", truss(200, 460).stirrups / 1e3, "202.5", "kN")
    needed = shear.required_stirrups(ITALIAN, shear.Web(300, 445), shear=348.11e3)
    BEAM.agrees("Required A_sw/s at A2", needed * 1e3, "888", "mm²/m")
    BEAM.agrees("Required spacing at A2", 100 / needed, "112.6", "mm")


def test_stirrup_limits():
    least = detailing.minimum_stirrups(sheet := Worksheet(), ITALIAN, width=300)
    BEAM.agrees("ρ_w,min", recorded(sheet)["ρ_w,min"], "0.00097")
    BEAM.agrees("Spacing from ρ_w,min", 100 / least, "342", "mm")
    BEAM.agrees("NTC least A_sw/s", detailing.minimum_stirrups(Worksheet(), NTC, width=300) * 1e3, "450", "mm²/m")
    BEAM.agrees("Eurocode least A_sw/s", least * 1e3, "292", "mm²/m")
    for depth, spacing in ((445, "334"), (460, "345")):
        found = detailing.largest_stirrup_spacing(Worksheet(), ITALIAN.code, depth=depth)
        BEAM.agrees(f"Largest stirrup spacing, d = {depth}", found, spacing, "mm")


@pytest.mark.parametrize(
    ("name", "x", "inertia"),
    [
        ("S1", "197.5", "2.706"),
        ("S2", "172.7", "2.225"),
        ("S3", "116.5", "1.104"),
        ("S4", "139.4", "1.523"),
        ("S6", "191.4", "2.797"),
        ("S7", "157.5", "1.893"),
    ],
)
def test_cracked_sections(name, x, inertia):
    state = elastic(TYPES[name], 15, 100)
    BEAM.agrees(f"{name}: cracked x", state.plane.neutral_depth(TYPES[name], SAGGING).item(), x, "mm")
    BEAM.agrees(f"{name}: cracked I", state.inertia(SAGGING).item() / 1e9, inertia, "10⁹ mm⁴")


@pytest.mark.parametrize(
    ("place", "name", "moments", "references"),
    [
        ("A2", "S6", (161.40, 88.93), ("11.0", "219.5", "131.0", "6.1")),
        ("A3", "S1", (174.79, 93.42), ("12.8", "239.8", "152.6", "6.8")),
        ("A4", "S1", (152.74, 83.51), ("11.1", "209.5", "133.3", "6.1")),
        ("A5", "S1", (189.24, 128.97), ("13.8", "259.6", "165.2", "9.4")),
        ("A6", "S1", (152.06, 106.98), ("11.1", "208.6", "132.7", "7.8")),
        ("A7", "S4", (64.00, 33.74), ("5.9", "202.1", "62.6", "3.1")),
        ("Span 1", "S4", (72.14, 31.83), ("6.6", "227.8", "70.6", "2.9")),
        ("Span 2", "S2", (122.26, 61.28), ("9.5", "236.9", "109.3", "4.8")),
        ("Span 3", "S7", (91.69, 36.38), ("7.6", "219.8", "85.4", "3.0")),
        ("Span 4", "S7", (99.87, 52.27), ("8.3", "239.4", "93.0", "4.3")),
        ("Span 5", "S2", (117.37, 79.75), ("9.1", "227.4", "104.9", "6.2")),
        ("Span 6", "S3", (32.44, 19.82), ("3.4", "151.4", "33.8", "2.1")),
    ],
)
def test_service_stresses(place, name, moments, references):
    rare, lasting = (elastic(TYPES[name], 15, moment).plane for moment in moments)
    level = -195 if name in ("S1", "S6") else -210
    found = rare.at(0, 250), -15 * rare.at(0, level), 15 * rare.at(0, 210), lasting.at(0, 250)
    for symbol, value, reference in zip(("σ_c", "σ_s", "σ'_s", "quasi-permanent σ_c"), found, references, strict=True):
        BEAM.agrees(f"{place}: {symbol}", value.item(), reference, "MPa")


@pytest.mark.parametrize(
    ("name", "x", "moment"),
    [("S2", "263.6", "43.61"), ("S3", "250.0", "36.67"), ("S4", "254.7", "39.00"), ("S7", "259.3", "41.31")],
)
def test_cracking_moment(name, x, moment):
    plane = elastic(TYPES[name], 15, 1, whole=True).plane
    BEAM.agrees(f"{name}: uncracked x", plane.neutral_depth(TYPES[name], SAGGING).item(), x, "mm")
    BEAM.agrees(f"{name}: M_cr", -ITALIAN.concrete.f_ctm / 1.2 / plane.at(0, -250).item(), moment, "kNm")


@pytest.mark.parametrize(
    ("state", "moment", "stress", "strain", "width"),
    [("frequent", 85.81, "166.2", "0.659", "0.117"), ("quasi-permanent", 79.75, "154.5", "0.601", "0.107")],
)
def test_crack_width_in_span_5(state, moment, stress, strain, width):
    cracking.crack_width(sheet := Worksheet(), ITALIAN, TYPES["S2"], SAGGING, elastic(TYPES["S2"], 15, moment).plane)
    steps = recorded(sheet)
    for symbol, reference, unit in [
        ("σ_s", stress, "MPa"),
        ("h_c,ef", "100", "mm"),
        ("ρ_eff", "0.0424", ""),
        ("s_r,max", "177.6", "mm"),
        ("Δε_m", strain, "‰"),
    ]:
        BEAM.agrees(f"Span 5, {state}: {symbol}", steps[symbol], reference, unit)
    BEAM.agrees(f"Span 5, {state}: w_k", steps["w_k"], width, "mm", rel=0.01)


@pytest.mark.parametrize(
    ("span", "name", "moment", "width", "stress", "diameter"),
    [
        (2, "S2", 61.28, 0.3, "118.7", "32"),
        (4, "S7", 52.27, 0.3, "125.3", "32"),
        (5, "S2", 79.75, 0.3, "154.5", "32"),
        (2, "S2", 71.07, 0.4, "137.7", "40"),
        (3, "S7", 45.11, 0.4, "108.1", "40"),
        (4, "S7", 61.95, 0.4, "148.5", "40"),
        (5, "S2", 85.81, 0.4, "166.2", "38.8"),
    ],
)
def test_crack_tables(span, name, moment, width, stress, diameter):
    plane = elastic(TYPES[name], 15, moment).plane
    found = cracking.table_utilisation(sheet := Worksheet(), ITALIAN, TYPES[name], SAGGING, plane, width=width)
    for symbol, reference, unit in (("σ_s", stress, "MPa"), ("φ*", diameter, "mm"), ("s_max", "300", "mm")):
        BEAM.agrees(f"Span {span}, tables for w = {width}: {symbol}", recorded(sheet)[symbol], reference, unit)
    assert found < 1


@pytest.mark.parametrize(
    ("name", "section", "whole", "cracking_moments", "cracked_inertias"),
    [
        ("S1*", bar_end_section(2, 5, True), "4.46", ("47.7", "56.6"), ("1.15", "2.71")),
        ("S2", TYPES["S2"], "4.27", ("52.4", "47.0"), ("2.22", "1.16")),
        ("S7", TYPES["S7"], "4.12", ("49.6", "46.1"), ("1.89", "1.14")),
        ("S8", TYPES["S8"], "4.64", ("52.9", "54.7"), ("2.03", "2.35")),
    ],
)
def test_stiffness_for_deflection(name, section, whole, cracking_moments, cracked_inertias):
    for sign, sense, moment, inertia in zip(
        (1, -1), ("sagging", "hogging"), cracking_moments, cracked_inertias, strict=True
    ):
        state = elastic(section, 15, sign, whole=True)
        onset = -ITALIAN.concrete.f_ctm / state.plane.extremes(section)[0].item()
        BEAM.agrees(f"{name}: {sense} M_cr at f_ctm", onset, moment, "kNm")
        found = elastic(section, 15, sign).inertia(SAGGING).item() / 1e9
        BEAM.agrees(f"{name}: {sense} I_II", found, inertia, "10⁹ mm⁴")
    BEAM.agrees(f"{name}: I_I", state.inertia(SAGGING).item() / 1e9, whole, "10⁹ mm⁴")


def test_creep_and_shrinkage():
    young = replace(ITALIAN, code=replace(ITALIAN.code, loading_age_days=14))
    BEAM.agrees("φ by Annex B at 14 days", young.creep_coefficient(230.77), "2.30")
    BEAM.agrees("ε_cs", young.shrinkage_strain(230.77) * 1e3, "0.378", "‰")


@pytest.mark.parametrize(
    ("ratio", "shrinkage", "reference", "rel"),
    [(15, 0, "8.60", 0.02), (None, 0, "6.84", 0.02), (None, 378e-6, "8.39", 0.03)],
)
def test_deflection_of_span_5(ratio, shrinkage, reference, rel):
    x = np.arange(0.0, 6151, 10)
    ends = np.array([[80], [95], [140], [190], [415], [505], [510], [560]]) * 10
    stretch = (x > ends).sum(axis=0)
    bottom, top, second = np.array(
        [(2, 2, 4, 4, 5, 4, 4, 2, 2), (5, 5, 5, 2, 2, 2, 5, 5, 5), (2, 0, 0, 0, 0, 0, 0, 0, 2)]
    )
    lumped = np.where(second, 195, 210)[stretch]
    sections = replace(
        with_rows(SHAPE, (1, 18, 460), (1, 18, 40)).take(np.zeros(x.size, int)),
        bar_z=np.array([np.full(x.size, -210), lumped]),
        bar_area=np.array([bottom * bar_area(18), top * bar_area(18) + second * bar_area(20)])[:, stretch],
    )
    moment = -121.66e6 + 128.30e3 * x - 20.43 * x**2
    found = deflection.mean_curvatures(
        materials(deflection_modular_ratio=ratio),
        sections,
        n=0 * x,
        m_y=moment,
        m_z=0 * x,
        creep=2.3,
        shrinkage=shrinkage,
    )
    sag = deflection.sag(np.zeros(x.size, int), x, 10 * (found.load[0] + found.shrinkage[0]), length=6150)[314]
    BEAM.agrees(f"δ of span 5, n = {ratio or 20.1}, ε_cs = {shrinkage * 1e3:g} ‰", sag, reference, "mm", rel=rel)


def test_span_to_depth():
    given = {"system": 1.5, "required": 1130, "provided": 1272, "web_area": 300 * 460, "reduction": 1.0}
    limit = deflection.span_to_depth_limit(sheet := Worksheet(), ITALIAN, **given)
    BEAM.agrees("Span 5: l/d limit by formula", limit, "30.9", rel=0.01)
    BEAM.agrees("Span 5: ρ", recorded(sheet)["ρ"], "0.82", "%")
    BEAM.agrees(
        "Span 5: tabulated l/d limit", deflection.tabulated_span_to_depth(1.5, 1130 / 138_000), "26.8", rel=0.01
    )


@pytest.mark.parametrize(
    ("name", "depth", "moment", "area"),
    [("S1", 445, 282.52, "1821"), ("S2", 460, 192.52, "1160"), ("S4", 460, 120.41, "713"), ("S7", 460, 168.17, "1007")],
)
def test_required_steel_with_two_bars_in_compression(name, depth, moment, area):
    def spare(steel):
        rows = (1, math.sqrt(4 * steel / math.pi), depth), (2, 18, 40)
        return resistance(with_rows(SHAPE, *rows), ITALIAN.laws) - moment

    BEAM.agrees(f"{name}: A_s required with 2φ18 in compression", brentq(spare, 300, 2500), area, "mm²")
