"""Wind. Expected values are worked by hand from the clauses that each test names."""

import numpy as np
import pytest
from pytest import approx

from services.codes.climate import exposure_category
from services.codes.pressure_coefficients import PRESSURE_COEFFICIENTS, Aspect, BuildingSize
from services.model.loads import Action, Duration
from services.model.notes import NoteKind
from tests.loads.loading import Structure, load, resultant, two_joists, wall
from tests.loads.sites import ABROAD, MILAN, weather
from tests.support.frames import step_of


def net_coefficient(loaded, case, member, position):
    """On a member that takes a strip of 1 m."""
    z_axis = next(found.z_axis for found in loaded.frame.members if found.name == member)
    return -loaded.vector_at(case, member, position) @ z_axis / step_of(loaded.derivation("wind.pressure"), "q_p")


@pytest.mark.parametrize(
    ("site", "code", "symbol", "expected"),
    [
        ({"province": "RM", "altitude_m": 1000}, "ntc2018", "v_b", 27 * 1.37),
        ({"province": "RM", "altitude_m": 1000}, "ntc2008", "v_b", 37),
        ({"province": "TS", "altitude_m": 0}, "ntc2018", "v_b", 30),
        ({"province": "RC", "altitude_m": 0}, "ntc2018", "v_b", 28),
        (MILAN | {"wind_return_period_years": 10}, "ntc2018", "c_r", 0.9031),
        (MILAN | {"building_height_m": 20}, "ntc2018", "c_e", 2.606),
        (ABROAD | {"building_height_m": 10}, "eurocode", "c_e", 2.352),
        ({"province": "MI", "altitude_m": 0}, "ntc2018", "k_r", 0.19),
    ],
)
def test_wind_at_the_site(site, code, symbol, expected):
    """NTC 3.3.1, 3.3.2 and 3.3.7; EN 1991-1-4 Fig. 4.2."""
    assert step_of(weather("wind", site=site, code=code).derivation("wind.pressure"), symbol) == approx(
        expected, rel=5e-4
    )


@pytest.mark.parametrize(
    ("zone", "roughness", "coast_km", "altitude_m", "expected"),
    [(1, "B", 99, 800, "IV"), (1, "D", 99, 800, "IV"), (3, "D", 99, 800, "III"), (3, "A", 35, 0, "IV"),
     (5, "C", 5, 0, "III"), (6, "D", 5, 0, "I"), (8, "D", 5, 0, "II"), (9, "A", 5, 0, "I")],
)  # fmt: skip
def test_exposure_chart(zone, roughness, coast_km, altitude_m, expected):
    assert exposure_category(zone=zone, roughness=roughness, coast_km=coast_km, altitude_m=altitude_m) == expected


@pytest.mark.parametrize(
    ("code", "aspect", "pitch", "expected"),
    [
        ("ntc2018", Aspect.WINDWARD_SLOPE, 40, [(-0.4 + 10 / 37.5, 40 / 75)]),
        ("ntc2018", Aspect.WINDWARD_SLOPE, 60, [(0.7, 0.7)]),
        ("ntc2018", Aspect.FROM_THE_HIGH_SIDE, 10, [(-1 + 5 / 75,) * 2]),
        ("ntc2018", Aspect.FROM_THE_HIGH_SIDE, 30, [(-0.5 - 30 / 90,) * 2]),
        ("ntc2018", Aspect.ALONG_DUO_PITCH, 8, [(-0.8 - 8 / 150,) * 2, (-0.52,) * 2]),
        ("ntc2018", Aspect.ALONG_MONO_PITCH, 30, [(-1.1,) * 2, (-0.8,) * 2]),
        ("ntc2018", Aspect.SIDE_WALL, 90, [(-0.5 - 0.8 * 0.4,) * 2]),
        ("ntc2008", Aspect.WINDWARD_SLOPE, 40, [(0.2, 0.2)]),
        ("eurocode", Aspect.WINDWARD_SLOPE, 22.5, [(-0.7, 0.45), (-0.65, 0.45), (-0.25, 0.3)]),
        ("eurocode", Aspect.WINDWARD_SLOPE, 75, [(0.8, 0.8)] * 3),
        ("eurocode", Aspect.LEEWARD_WALL, 90, [(-0.34, -0.34)]),
    ],
)
def test_pressure_coefficients(code, aspect, pitch, expected):
    zones = PRESSURE_COEFFICIENTS[code].zones(aspect, pitch, BuildingSize(height=4, breadth=10, depth=10))
    assert np.array([zone.c_pe for zone in zones]) == approx(np.array(expected))


def test_wind_on_a_duo_pitch_roof():
    """Circolare 2019 C3.3.8.1.4 at 30°: -0.4 or +0.4 to windward, -0.45 to leeward, -1 then -0.5 along the ridge."""
    loaded = weather("wind", Structure().gable_roof(30))
    assert len({case.alternative for case in loaded.frame.cases}) == len(loaded.names) == 12
    assert {(case.action, case.group, case.duration) for case in loaded.frame.cases} == {
        (Action.WIND, "wind", Duration.SHORT)
    }
    for case, member, expected in [
        ("+X, suction, c_pi +0.2", "L4", -0.6),
        ("+X, pressure, c_pi -0.3", "L4", 0.7),
        ("+X, pressure, c_pi -0.3", "R4", -0.15),
        ("-X, pressure, c_pi +0.2", "R4", 0.2),
        ("+Y, c_pi +0.2", "L3", -1.2),
        ("+Y, c_pi +0.2", "L5", -0.7),
        ("-Y, c_pi +0.2", "R7", -1.2),
    ]:
        assert net_coefficient(loaded, f"Wind, towards {case}", member, 2000) == approx(expected), (case, member)


def test_zones_on_a_flat_roof():
    """EN 1991-1-4 Fig. 7.6 with e = 10 m: F and G 1 m deep, F 2.5 m wide, H up to 5 m."""
    roof = Structure().joists(range(0, 12_001, 1000), span=20_000, z=5000)
    loaded = weather("wind", roof, ABROAD | {"c_pi": 0}, "eurocode")
    places = [("J1", 500), ("J11", 500), ("J6", 500), ("J6", 4900), ("J6", 5100)]
    for sign, inner in (("suction", -0.2), ("pressure", 0.2)):
        found = [net_coefficient(loaded, f"Wind, towards +Y, {sign}, c_pi +0", *place) for place in places]
        assert found == approx([-1.8, -1.8, -1.2, -0.7, inner])


def test_the_corners_of_a_mono_pitch_roof_differ():
    """EN 1991-1-4 Tab. 7.3b at 30°."""
    loaded = weather(
        "wind",
        Structure().gable_roof(30, 10_000, range(0, 20_001, 1000), sides="L", eaves=9000),
        ABROAD | {"c_pi": 0},
        "eurocode",
    )
    found = [2 * net_coefficient(loaded, "Wind, towards +Y, c_pi +0", "L0", x) for x in (100, 5000, 11_000)]
    assert found == approx([-1.3, -1.5, -2.1])


@pytest.mark.parametrize(("code", "total"), [("ntc2008", 0.8 + 0.4), ("ntc2018", 0.75 + 0.4)])
def test_wind_on_the_walls_pushes_the_building_over_whatever_the_pressure_inside(code, total):
    corners = [(0, 0), (6000, 0), (6000, 4000), (0, 4000)]
    walls = [wall(f"Wall {n}", corners[n - 1], corners[n], 0, 3000, physical=True) for n in range(4)]
    loaded = weather("wind", Structure().bay(6000, 4000, 3000), code=code, parts=walls, select={"name": "Wall*"})
    q_p = step_of(loaded.derivation("wind.pressure"), "q_p")
    forces = [resultant(case.loads) for case in loaded.frame.cases if "+X" in case.name]
    assert np.array(forces) == approx(np.array([[total * q_p * 12e3, 0, 0]] * 2), abs=1e-6)


def test_a_given_coefficient_holds_for_every_direction():
    loaded = weather("wind", site=MILAN | {"c_pi": 0}, c_pe=[-1.3, 0.5])
    assert [2 * net_coefficient(loaded, name, "J0", 2000) for name in loaded.names] == approx([-1.3, 0.5])


def test_given_pressure_and_suction_never_cancel():
    loaded = load(Structure().gable_roof(20), area_loads=[{"action": "wind", "kN_m2": value} for value in (0.5, -0.5)])
    totals = [loaded.total(case.name) for case in loaded.frame.cases if case.action is Action.WIND]
    assert totals == approx([40, -40])


def test_each_building_has_its_own_upwind_edge():
    roofs = Structure().joists([0, 1000, 2000], span=9000, z=3000).joists([0, 1000, 2000], 9000, 3000, "K", y=30_000)
    loaded = weather("wind", roofs, MILAN | {"c_pi": 0})
    case = "Wind, towards +Y, suction, c_pi +0"
    assert [net_coefficient(loaded, case, name, 500) for name in ("J1", "K1")] == approx([-0.8, -0.8])
    assert net_coefficient(loaded, case, "K1", 5000) == approx(-0.2)


def test_slopes_that_fall_towards_each_other_are_no_duo_pitch_roof():
    """Circolare 2019 C3.3.8.1.3 at 15°: -1 with the wind on the high side, where a leeward slope has -0.6."""
    loaded = weather("wind", Structure().gable_roof(-15), MILAN | {"c_pi": 0})
    assert net_coefficient(loaded, "Wind, towards +X, suction, c_pi +0", "L4", 2000) == approx(-1)


def test_a_wind_case_that_never_joins_the_wind_from_the_site_says_so():
    loaded = weather("wind", two_joists(W=Action.WIND))
    assert loaded.said("“W” never acts together", NoteKind.ASSUMPTION)
