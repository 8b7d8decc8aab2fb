"""Worked example: column P27, from its IFC file and its briefs, and clause by clause."""

from functools import cache

import numpy as np
import pytest

from services.concrete import anchorage, detailing, second_order
from services.concrete.interaction import Domain, moment_curvature
from services.concrete.roots import find_roots
from services.concrete.section import SAGGING
from services.concrete.ultimate import bent
from services.model.checks import Status
from services.model.sections import rectangle
from services.model.worksheet import Worksheet
from tests.concrete.examples import run
from tests.concrete.models import check, failing
from tests.concrete.samples import failure, materials, resistance, with_rows
from tests.support.frames import step_of
from tests.support.worked import WorkedExample

COLUMN = WorkedExample("concrete-column")
ITALIAN = materials(alpha_cc=0.85, steel_strain_limit=0.01)
N_ED = 1638.3


def square(diameter):
    return with_rows(rectangle(300, 300), (2, diameter, 40), (2, diameter, 260))


@cache
def column(diameter=16, method="nominal_curvature", side=300, code="eurocode", **parameters):
    """With the axes of its four bars 40 mm from the faces."""
    brief = COLUMN.brief() | {"code": code}
    brief["parameters"] |= parameters
    rule = brief["members"][0]
    rule |= {"second_order_method": method, "section": {"b_mm": side, "h_mm": side}}
    rule["reinforcement"] |= {"around": f"4d{diameter}", "cover_mm": 32 - diameter / 2}
    return run(COLUMN, brief).members[0]


def test_the_accepted_column_fails():
    (member,) = run(COLUMN, COLUMN.brief()).members
    assert failing(member) == {"bending", "second_order", "tie_spacing"}
    COLUMN.agrees("4φ16: utilisation", member.governing.utilisation, "1.47", rel=0.01)
    COLUMN.agrees("N_Ed", step_of(check(member, "bending"), "N_Ed"), "1638.3", "kN", rel=0)
    for name, part, reference, unit in [
        ("bending", "demand", "32.77", "kNm"),
        ("min_steel", "demand", "418.67", "mm²"),
        ("max_steel", "resistance", "3600", "mm²"),
        ("tie_diameter", "demand", "6", "mm"),
        ("tie_spacing", "resistance", "115", "mm"),
        ("cover", "resistance", "24", "mm"),
        ("stress_characteristic", "demand", "11.3", "MPa"),
        ("stress_quasi_permanent", "demand", "9.55", "MPa"),
    ]:
        COLUMN.agrees(f"4φ16, {name.replace('_', ' ')}: {part}", getattr(check(member, name), part), reference, unit)


def test_4d20_passes_once_its_end_ties_are_closer():
    assert failing(column(20)) == {"tie_spacing"}
    result = run(COLUMN, COLUMN.brief("brief"))
    assert result.status is Status.PASS
    COLUMN.agrees("4φ20 with closer ties: utilisation", result.members[0].governing.utilisation, "0.79", rel=0.01)


@pytest.mark.parametrize(
    ("diameter", "x", "far_strain", "compression", "tension", "ties"),
    [(14, "447.0", "1.17", "1771", "241", "168"), (16, "387.1", "0.98", "1845", "315", "192")],
)
def test_section_resistance(diameter, x, far_strain, compression, tension, ties):
    member, name = column(diameter), f"4φ{diameter}"
    COLUMN.agrees(f"{name}: x", step_of(check(member, "bending"), "x"), x, "mm")
    COLUMN.agrees(f"{name}: strain of the far bars", -step_of(check(member, "bending"), "ε_s"), far_strain, "‰")
    COLUMN.agrees(f"{name}: N_Rd in compression", step_of(check(member, "bending"), "N_Rd"), compression, "kN")
    COLUMN.agrees(
        f"{name}: N_Rd in tension",
        -bent(square(diameter), ITALIAN.laws, SAGGING).axial_range()[0].item() / 1e3,
        tension,
        "kN",
    )
    COLUMN.agrees(f"{name}: tie spacing away from the ends", check(member, "tie_spacing").resistance / 0.6, ties, "mm")


@pytest.mark.parametrize(
    ("diameter", "moments"),
    [
        (14, ("29.67", "62.06", "80.23", "74.77", "57.72", "29.24")),
        (16, ("38.10", "70.08", "88.35", "81.70", "64.50", "37.24")),
    ],
)
def test_domain(diameter, moments):
    for force, moment in zip(range(0, 1501, 300), moments, strict=True):
        COLUMN.agrees(
            f"4φ{diameter}: M_Rd at N = {force}", resistance(square(diameter), ITALIAN.laws, force), moment, "kNm"
        )


def test_peak_of_the_domain_and_capacity_at_20_mm():
    COLUMN.agrees("4φ16: M_Rd at N = 689", resistance(square(16), ITALIAN.laws, 689), "90.1", "kNm")
    for diameter, reference in ((14, "1494"), (16, "1557")):
        domain = Domain(bent(square(diameter), ITALIAN.laws, SAGGING))
        force = np.interp(0, (20 * domain.n - domain.m)[0, -12:], domain.n[0, -12:])
        COLUMN.agrees(f"4φ{diameter}: N_Rd at e = 20 mm", force / 1e3, reference, "kN")


@pytest.mark.parametrize(
    ("symbol", "references", "scale", "unit", "rel"),
    [
        ("e_i", ("6.875", "6.875"), 1, "mm", 0.005),
        ("M_0Ed", ("11.26", "11.26"), 1, "kNm", 0.005),
        ("i", ("86.6", "86.6"), 1, "mm", 0.005),
        ("λ", ("31.75", "31.75"), 1, "", 0.005),
        ("φ_ef", ("1.40", "1.40"), 1, "", 0.005),
        ("A", ("0.781", "0.781"), 1, "", 0.005),
        ("n", ("1.071", "1.071"), 1, "", 0.005),
        ("ω", ("0.1575", "0.2057"), 1, "", 0.005),
        ("B", ("1.147", "1.188"), 1, "", 0.005),
        ("λ_lim", ("12.12", "12.56"), 1, "", 0.005),
        ("κ_0", ("16.72", "16.72"), 1e3, "1/km", 0.005),
        ("β", ("0.288", "0.288"), 1, "", 0.005),
        ("K_φ", ("1.403", "1.403"), 1, "", 0.005),
        ("n_u", ("1.157", "1.206"), 1, "", 0.005),
        ("K_r", ("0.114", "0.167"), 1, "", 0.01),
        ("κ", ("2.69", "3.93"), 1e3, "1/km", 0.01),
        ("e_2", ("2.03", "2.97"), 1, "mm", 0.01),
        ("M_2", ("3.33", "4.87"), 1, "kNm", 0.01),
    ],
)
def test_slenderness_and_nominal_curvature(symbol, references, scale, unit, rel):
    for diameter, reference in zip((14, 16), references, strict=True):
        value = scale * step_of(check(column(diameter), "second_order"), symbol)
        COLUMN.agrees(f"4φ{diameter}: {symbol}", value, reference, unit, rel=rel)


@pytest.mark.parametrize(
    ("symbol", "references", "unit"),
    [
        ("k_1", ("1.225", "1.225"), ""),
        ("k_2", ("0.200", "0.200"), ""),
        ("K_c", ("0.102", "0.102"), ""),
        ("E_cd", ("27363.8", "27363.8"), "MPa"),
        ("I_c", ("6.75e8", "6.75e8"), "mm⁴"),
        ("I_s", ("7.45e6", "9.73e6"), "mm⁴"),
        ("EI", ("3376", "3832"), "kNm²"),
        ("N_B", ("4406", "5002"), "kN"),
    ],
)
def test_nominal_stiffness(symbol, references, unit):
    for diameter, reference in zip((14, 16), references, strict=True):
        value = step_of(check(column(diameter, "nominal_stiffness"), "second_order"), symbol)
        COLUMN.agrees(f"4φ{diameter}: {symbol}", value, reference, unit)


@pytest.mark.parametrize(
    ("diameter", "at_yield", "ultimate", "moments", "polyline", "curve"),
    [
        (
            14,
            ("3.21", "12.06", "649.8", "2.08", "1.25", "1.12"),
            "6.29",
            ("4.10", "7.99", "11.43", "12.97", "13.72", "14.23"),
            "8.09",
            "8.11",
        ),
        (
            16,
            ("4.01", "18.95", "528.1", "2.12", "1.08", "0.92"),
            "7.73",
            ("5.16", "10.16", "14.81", "18.93", "20.32", "21.26"),
            "13.99",
            "14.14",
        ),
    ],
)
def test_moment_and_curvature(diameter, at_yield, ultimate, moments, polyline, curve):
    sections, n, name = bent(square(diameter), ITALIAN.laws, SAGGING), np.array([N_ED * 1e3]), f"4φ{diameter}"
    last = failure(square(diameter), ITALIAN.laws, N_ED).plane.curvature
    COLUMN.agrees(f"{name}: ultimate curvature", last.item() * 1e6, ultimate, "1/km")
    found = moment_curvature(sections, n, np.arange(1, 7)[:, None] * 1e-6)[:, 0]
    for step, (value, reference) in enumerate(zip(found, moments, strict=True), start=1):
        COLUMN.agrees(f"{name}: M at {step}/km", value / 1e6, reference, "kNm", rel=0.01)

    def beyond_yield(curvature):
        return sections.balanced_plane(n, curvature).at(40) - ITALIAN.laws.eps_yd

    bracket = 0 * last, last
    curvature = find_roots(
        lambda _: beyond_yield, bracket, tuple(map(beyond_yield, bracket)), tolerance=np.array([1e-9])
    )
    plane = sections.balanced_plane(n, curvature)
    moment = sections.moments(plane)[0]
    values = curvature * 1e6, moment / 1e6, plane.top / curvature, *(plane.at(depth) * 1e3 for depth in (0, 260, 300))
    names = (
        ("curvature", "1/km"),
        ("M", "kNm"),
        ("x", "mm"),
        ("top strain", "‰"),
        ("far-bar strain", "‰"),
        ("bottom strain", "‰"),
    )
    tolerances = (0.005, 0.005, 0.01, 0.01, 0.01, 0.01)
    for (quantity, unit), value, reference, rel in zip(names, values, at_yield, tolerances, strict=True):
        COLUMN.agrees(f"{name}, first yield: {quantity}", value.item(), reference, unit, rel=rel)
    COLUMN.agrees(
        f"{name}: M_0 at first yield", (moment - n * 2750**2 * curvature / 10).item() / 1e6, polyline, "kNm", rel=0.01
    )
    peak = second_order.model_column(sections, n=n, length=np.array([2750.0]), curvature_factor=10).first_order_moment
    COLUMN.agrees(f"{name}: greatest M_0 without creep", peak.item() / 1e6, curve, "kNm", rel=0.01)


@pytest.mark.parametrize(
    ("side", "diameter", "resisted", "curvature", "stiffness", "model", "verdict"),
    [
        (300, 14, "14.35", "14.59", "19.49", "0.52", "2.28"),
        (300, 16, "22.34", "16.13", "18.03", "3.04", "1.47"),
        (300, 18, "31.40", "17.67", "16.90", "8.05", "1.04"),
        (300, 20, "41.55", "19.17", "16.01", "15.29", "0.79"),
        (300, 22, "52.77", "20.62", "15.31", "23.9", "0.62"),
        (350, 16, "91.11", "23.45", "15.76", "60.3", "0.36"),
    ],
)
def test_complete_verdict(side, diameter, resisted, curvature, stiffness, model, verdict):
    name = f"{side} mm, 4φ{diameter}"
    found = check(column(diameter, side=side), "second_order")
    COLUMN.agrees(f"{name}: M_Rd", found.resistance, resisted, "kNm")
    COLUMN.agrees(f"{name}: utilisation", found.utilisation, verdict, rel=0.01)
    COLUMN.agrees(f"{name}: M_Ed by nominal curvature", step_of(found, "M_II"), curvature, "kNm", rel=0.01)
    found = check(column(diameter, "nominal_stiffness", side), "second_order")
    COLUMN.agrees(f"{name}: M_Ed by nominal stiffness", step_of(found, "M_II"), stiffness, "kNm")
    found = check(
        column(diameter, "model_column", side, min_eccentricity_mm=0, min_eccentricity_depth_share=0), "second_order"
    )
    COLUMN.agrees(
        f"{name}: greatest M_0 of the model column", found.resistance, model, "kNm", within=max(0.1, float(model) / 100)
    )


@pytest.mark.parametrize(
    ("side", "diameter", "curvature", "stiffness"),
    [
        (300, 14, "36.09", "56.69"),
        (300, 16, "37.63", "52.46"),
        (300, 18, "39.17", "49.17"),
        (300, 20, "40.67", "46.59"),
        (300, 22, "42.12", "44.54"),
        (350, 16, "44.95", "45.86"),
    ],
)
def test_the_least_eccentricity_as_a_first_order_one(side, diameter, curvature, stiffness):
    for method, reference in (("nominal_curvature", curvature), ("nominal_stiffness", stiffness)):
        found = check(column(diameter, method, side, column_bow=20 / 2750), "second_order")
        name = f"{side} mm, 4φ{diameter}: M_Ed by {method.replace('_', ' ')} with e_0 amplified"
        COLUMN.agrees(name, found.demand, reference, "kNm", rel=0.01)


@pytest.mark.parametrize(("diameter", "reference"), [(14, "14.73"), (16, "16.32")])
def test_the_balanced_force_of_the_example(diameter, reference):
    found = step_of(check(column(diameter, n_bal=0.43), "second_order"), "M_II")
    COLUMN.agrees(f"4φ{diameter}: M_Ed with n_bal = 0.43", found, reference, "kNm", rel=0.01)


@pytest.mark.parametrize(("diameter", "reference"), [(14, "382.7"), (16, "332.3")])
def test_the_trial_with_all_bars_yielding(diameter, reference):
    concrete_force = N_ED - square(diameter).steel_area.item() * ITALIAN.f_yd / 1e3
    plane = failure(with_rows(rectangle(300, 300), (1, 1e-6, 260)), ITALIAN.laws, concrete_force).plane
    COLUMN.agrees(f"4φ{diameter}: trial x", (plane.top / plane.curvature).item(), reference, "mm")
    assert plane.at(260) < ITALIAN.laws.eps_yd


def test_least_steel_by_size_and_the_moment_that_the_model_column_settles_at():
    least = detailing.minimum_column_area(Worksheet(), materials(code="ntc2018"), n=0.0, concrete_area=90_000)
    COLUMN.agrees("A_s,min from the size", least, "270", "mm²")
    curvatures, n = np.linspace(1e-6, 4e-6, 301), N_ED * 1e3
    moments = moment_curvature(bent(square(16), ITALIAN.laws, SAGGING), np.array([n]), curvatures[:, None])[:, 0]
    settled = np.interp(11.26e6, moments - n * 2750**2 * curvatures / 10, moments)
    COLUMN.agrees("4φ16: equilibrium of the model column without creep", settled / 1e6, "15.05", "kNm", rel=0.01)


def test_the_rules_of_ntc_2018():
    found = check(column(16, "nominal_stiffness", code="ntc2018"), "second_order")
    for symbol, reference, unit in [
        ("λ_lim", "24.16", ""),
        ("e_i", "9.2", "mm"),
        ("M_0Ed", "15.02", "kNm"),
        ("EI", "2548", "kNm²"),
        ("N_B", "3325", "kN"),
        ("M_II", "33.0", "kNm"),
        ("e_0", "20", "mm"),
    ]:
        COLUMN.agrees(f"NTC 2018: {symbol}", step_of(found, symbol), reference, unit)


def test_compression_lap():
    length = anchorage.lap_length(
        Worksheet(), ITALIAN, anchorage.Bond(16, True), stress=-ITALIAN.f_yd, lapped_share=1.0
    )
    COLUMN.agrees("Lap of φ16", length, "772", "mm")
