"""Worked example: six-span beam, from its IFC file and its briefs."""

import pytest

from services.model.checks import Status
from services.model.loads import LimitState
from tests.concrete.examples import effects_of, envelope, run
from tests.concrete.models import check, failing
from tests.support.frames import step_of
from tests.support.worked import WorkedExample

BEAM = WorkedExample("concrete-beam")
STARTS = [0, 300, 750, 1150, 1650, 2265]  # cm

# For spans 1 to 6: the span moment, the moment at its end, and the shear at its start and at its end.
ENVELOPES = {
    LimitState.ULTIMATE: (
        (120.41, 192.52, 159.30, 168.17, 183.59, 60.53),
        (-242.72, -267.58, -241.98, -282.52, -230.11, -119.83),
        (186.54, 348.11, 334.90, 279.15, 262.90, 205.82),
        (-297.64, -349.05, -321.00, -296.41, -254.42, -169.56),
    ),
    LimitState.CHARACTERISTIC: (
        (72.14, 122.26, 91.69, 99.87, 117.37, 32.44),
        (-161.40, -174.79, -152.74, -189.24, -152.06, -64.00),
        (119.78, 234.14, 221.51, 183.50, 179.46, 139.70),
        (-202.95, -235.50, -211.49, -200.17, -171.38, -103.12),
    ),
    LimitState.FREQUENT: (
        (38.09, 71.07, 45.11, 61.95, 85.81, 21.69),
        (-100.50, -106.25, -96.29, -140.05, -114.24, -38.85),
        (70.15, 147.91, 137.23, 127.42, 138.18, 107.58),
        (-130.39, -149.08, -131.87, -145.20, -131.08, -72.30),
    ),
    LimitState.QUASI_PERMANENT: (
        (31.83, 61.28, 36.38, 52.27, 79.75, 19.82),
        (-88.93, -93.42, -83.51, -128.97, -106.98, -33.74),
        (60.86, 131.61, 121.44, 113.12, 129.89, 101.41),
        (-116.75, -132.90, -116.28, -131.27, -123.34, -66.17),
    ),
}


@pytest.fixture(scope="module")
def effects():
    return effects_of(BEAM)


@pytest.fixture(scope="module")
def spans():
    return run(BEAM, BEAM.brief()).members


@pytest.mark.parametrize("state", ENVELOPES)
def test_envelopes_from_the_loads(effects, state):
    for span, references in enumerate(zip(*ENVELOPES[state], strict=True)):
        _, hogging, sagging, least_shear, greatest_shear = envelope(effects, span, state)
        names = (("span moment", "kNm"), ("end moment", "kNm"), ("start shear", "kN"), ("end shear", "kN"))
        found = sagging.max(), hogging[-1], greatest_shear[0], least_shear[-1]
        for (name, unit), value, reference in zip(names, found, references, strict=True):
            BEAM.agrees(f"Span {span + 1}, {state.replace('_', '-')}: {name}", value, reference, unit, within=0.15)


def test_moments_of_the_other_sign(effects):
    for span, state, reference in [
        (2, LimitState.ULTIMATE, "-0.99"),
        (3, LimitState.ULTIMATE, "-53.83"),
        (4, LimitState.ULTIMATE, "-23.67"),
        (3, LimitState.CHARACTERISTIC, "-8.59"),
    ]:
        hogging = envelope(effects, span - 1, state)[1].max()
        BEAM.agrees(f"Span {span}, {state}: hogging throughout", hogging, reference, "kNm", within=0.3)
    BEAM.agrees("A7: ultimate sagging", envelope(effects, 5, LimitState.ULTIMATE)[2][-1], "37.8", "kNm", within=0.3)


def test_it_fails_anchorage_laps_and_curtailment_alone(spans):
    assert failing(*spans) == {"anchorage", "end_anchorage", "lap", "curtailment"}
    assert {span.status for span in spans} == {Status.FAIL}


@pytest.mark.parametrize(
    ("span", "demand", "resistance"),
    [
        (1, "120.41", "128.7"),
        (2, "192.52", "210.3"),
        (3, "159.30", "169.9"),
        (4, "168.17", "169.9"),
        (5, "282.52", "293.1"),
        (6, "119.83", "128.7"),
    ],
)
def test_governing_bending(spans, span, demand, resistance):
    found = check(spans[span - 1], "bending")
    BEAM.agrees(f"Span {span}: governing M_Ed", found.demand, demand, "kNm", within=0.15)
    BEAM.agrees(f"Span {span}: governing M_Rd", found.resistance, resistance, "kNm")


@pytest.mark.parametrize(
    ("span", "ratio", "place"), [(2, "1.09", 700), (4, "1.04", 1598), (5, "1.03", 1702), (6, "1.07", 2613)]
)
def test_curtailment(spans, span, ratio, place):
    found = check(spans[span - 1], "curtailment")
    BEAM.agrees(f"Span {span}: shifted M_Ed / M_Rd", found.utilisation, ratio, within=0.02)
    BEAM.agrees(f"Span {span}: a_l", step_of(found, "a_l"), "517.5", "mm", within=1)
    assert STARTS[span - 1] + 100 * step_of(found, "x_R") == pytest.approx(place, abs=2)


def test_anchorage_and_laps(spans):
    first, last = check(spans[0], "end_anchorage"), check(spans[5], "end_anchorage")
    BEAM.agrees("A1: end force F_E", check(spans[0], "support_tie").demand, "233.2", "kN", rel=0.01)
    BEAM.agrees("A1: bar stress from F_E", step_of(first, "σ_sd"), "305", "MPa", rel=0.01)
    BEAM.agrees("A1: anchorage needed", first.demand, "452", "mm", rel=0.01)
    BEAM.agrees("A7: anchorage of the top bars", last.demand, "719", "mm", rel=0.01)
    BEAM.agrees("Top lap needed", check(spans[1], "lap").demand, "1241", "mm", rel=0.01)
    assert (first.resistance, last.resistance, check(spans[1], "lap").resistance) == (250, 550, 600)


def test_shear_at_the_close_stirrups(spans):
    found = check(spans[1], "shear")
    BEAM.agrees("A3: V_Ed", found.demand, "349.05", "kN", within=0.15)
    BEAM.agrees("A3: V_Rd", found.resistance, "368.1", "kN")
    BEAM.agrees("Where φ8/200 begins: V_Rd", check(spans[3], "shear").resistance, "195.9", "kN")


def test_service_checks(spans):
    BEAM.agrees("A5: governing σ_c", check(spans[4], "stress_characteristic").demand, "13.8", "MPa")
    BEAM.agrees("A5: governing quasi-permanent σ_c", check(spans[4], "stress_quasi_permanent").demand, "9.4", "MPa")
    crack = check(spans[4], "crack_width")
    BEAM.agrees("A5: quasi-permanent w_k", crack.demand, "0.118", "mm", rel=0.02)
    BEAM.agrees("A5: φ_eq", step_of(crack, "φ"), "18.6", "mm")
    assert crack.demand == pytest.approx(max(check(span, "crack_width").demand for span in spans))
    BEAM.agrees("Span 5: deflection with n = 15", check(spans[4], "deflection").demand, "8.60", "mm", rel=0.02)
    BEAM.agrees("Span 5: deflection limit", check(spans[4], "deflection").resistance, "24.6", "mm")
    BEAM.agrees("Span 5: E_c,eff", step_of(check(spans[4], "deflection"), "E_c,eff"), "9950", "MPa")
    BEAM.agrees("Span 6: minimum crack steel", check(spans[5], "min_crack_steel").demand, "166", "mm²")


def test_detailing(spans):
    BEAM.agrees("Cover of φ20", check(spans[0], "cover").resistance, "31", "mm", within=0)
    BEAM.agrees("Clear spacing between layers", check(spans[0], "bar_spacing").resistance, "26", "mm", within=0.5)
    BEAM.agrees("A1: 15 % of the span moment", check(spans[0], "end_fixity").demand, 0.15 * 120.41, "kNm")
    first = sorted(bar.y for bar in spans[4].reinforcement.bars if bar.z < 0 and bar.start < 3000 < bar.end)
    BEAM.agrees("Clear spacing of 5φ18", first[1] - first[0] - 18, "37", "mm", within=0.5)


def test_the_other_choices_of_the_example():
    brief = BEAM.brief()
    del brief["parameters"]["deflection_modular_ratio"]
    brief["parameters"] |= {"shrinkage_strain": 378e-6, "crack_limit_quasi_permanent_mm": 1}
    brief["members"].append({"select": {"name": "Span 2"}, "crack_control": "tables"})
    spans = run(BEAM, brief).members
    deflection = check(spans[4], "deflection")
    BEAM.agrees("Span 5: deflection with E_c,eff", step_of(deflection, "δ_qp"), "6.84", "mm", rel=0.02)
    BEAM.agrees("Span 5: deflection with shrinkage", deflection.demand, "8.39", "mm", rel=0.03)
    BEAM.agrees("A5: frequent w_k", check(spans[4], "crack_width").demand, "0.130", "mm", rel=0.02)
    assert check(spans[1], "crack_tables").status is Status.PASS


def test_span_to_depth():
    brief = BEAM.brief()
    brief["members"].append({"deflection_control": "span_to_depth"})
    found = check(run(BEAM, brief).members[4], "span_to_depth")
    BEAM.agrees("Span 5: l/d", found.demand, "13.4", rel=0.01)
    BEAM.agrees("Span 5: l/d limit", found.resistance, "30.9", rel=0.01)


def test_the_variant_passes():
    result = run(BEAM, BEAM.brief("brief"))
    assert result.status is Status.PASS
    BEAM.agrees(
        "Variant: shifted sagging ratio", check(result.members[3], "curtailment").utilisation, "0.99", within=0.02
    )
    BEAM.agrees(
        "Variant: shifted hogging ratio", check(result.members[4], "curtailment").utilisation, "0.96", within=0.02
    )
    BEAM.agrees("Variant: bottom lap needed", check(result.members[3], "lap").demand, "868", "mm", rel=0.01)
    six = sorted(bar.y for bar in result.members[3].reinforcement.bars if bar.z < 0 and bar.start < 100 < bar.end)
    BEAM.agrees("Clear spacing of 6φ18", six[1] - six[0] - 18, "26", "mm", within=0.5)
