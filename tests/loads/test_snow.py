"""Snow. Expected values are worked by hand from the clauses that each test names."""

import numpy as np
import pytest
from pytest import approx

from services.model.loads import Action, Duration
from services.model.notes import NoteKind
from tests.loads.loading import Structure, load, two_joists
from tests.loads.sites import ABROAD, MILAN, weather


@pytest.mark.parametrize(
    ("site", "code", "expected"),
    [
        ({"province": "MI", "altitude_m": 200}, "ntc2018", 0.8 * 1.5),
        ({"province": "MI", "altitude_m": 602}, "ntc2018", 0.8 * 2.7),
        ({"province": "AV", "altitude_m": 481}, "ntc2018", 0.8 * 1.7),
        ({"province": "AV", "altitude_m": 481}, "ntc2008", 0.8 * 1.02),
        ({"snow_zone": "III", "altitude_m": 0, "snow_exposure": "sheltered"}, "ntc2018", 0.8 * 0.6 * 1.1),
        (ABROAD | {"snow_exposure": "sheltered"}, "eurocode", 0.8 * 1.2),
        ({"province": "BL", "altitude_m": 1800, "ground_snow_kN_m2": 9}, "ntc2018", 7.2),
        ({"province": "BL", "altitude_m": 1800, "ground_snow_kN_m2": 3}, "ntc2018", 0.8 * 7.291),
    ],
)
def test_snow_on_a_flat_roof(site, code, expected):
    """NTC 3.4.2 and 3.4.4."""
    assert weather("snow", site=site, code=code).total("Snow") == approx(4 * expected, rel=1e-4)


@pytest.mark.parametrize(
    ("pitch", "keys", "shape"),
    [(30, {}, 0.8), (45, {}, 0.4), (65, {}, 0), (65, {"snow_guards": True}, 0.8), (20, {"shape_factor": 2}, 2)],
)
def test_snow_slides_off_steep_slopes(pitch, keys, shape):
    """NTC Tab. 3.4.II."""
    loaded = weather("snow", Structure().gable_roof(pitch, sides="L"), **keys)
    assert sum(map(loaded.total, loaded.names)) == approx(shape * 1.5 * 40)


def test_three_snow_cases_on_a_duo_pitch_roof_even_from_two_entries():
    entries = [{"select": {"name": pattern}, "action": "snow"} for pattern in ("L*", "R*")]
    given = {"action": "snow", "kN_m": 1}
    loaded = load(Structure().gable_roof(25), site=MILAN, self_weight=False, area_loads=entries, line_loads=[given])
    *derived, extra = loaded.frame.cases
    on_rafters = [(loaded.on(case.name, "L4"), loaded.on(case.name, "R4")) for case in derived]
    assert np.array(on_rafters) == approx(np.array([(4.8, 4.8), (4.8, 2.4), (2.4, 4.8)]))
    assert len({case.alternative for case in derived} - {""}) == 3
    assert (extra.group, extra.alternative) == (derived[0].group, "")


def test_no_snow_falls_on_the_floor_under_the_roof():
    house = Structure().gable_roof(25).joists(range(0, 8001, 500), span=10_000, z=0)
    assert weather("snow", house).total("Snow, in full") == approx(1.2 * 80)


@pytest.mark.parametrize(
    ("altitude", "psi", "duration"),
    [
        (999, (0.5, 0.2, 0), Duration.SHORT),
        (1000, (0.5, 0.2, 0), Duration.MEDIUM),
        (1001, (0.7, 0.5, 0.2), Duration.MEDIUM),
    ],
)
def test_mountain_snow_lies_longer(altitude, psi, duration):
    case = weather("snow", site=MILAN | {"altitude_m": altitude}).case("Snow")
    assert (case.psi, case.duration) == (psi, duration)


def test_drifts_are_listed_as_not_verified_wherever_the_snow_comes_from():
    given = load(two_joists(), line_loads=[{"action": "snow", "kN_m": 1}])
    for loaded in (weather("snow"), weather("snow", kN_m2=1), given, load(two_joists(S=Action.SNOW))):
        assert loaded.said("drifts", NoteKind.NOT_VERIFIED)
    assert not load(two_joists()).said("drifts")
