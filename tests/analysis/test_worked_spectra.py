"""Spectra, behaviour factors and the hazard grid."""

import pytest
from pytest import approx

from services.actions.hazard_grid import hazard_at
from services.actions.spectrum import seismic_action
from services.brief.seismic import Seismic
from services.model.errors import InputError
from services.model.notes import Notes
from tests.support.frames import step_of
from tests.support.worked import WorkedExample

MEZZANINE, ROOF = WorkedExample("timber-mezzanine"), WorkedExample("timber-roof")
AVELLINO = {"latitude": 40.913047, "longitude": 14.789755}
ROCK = {"ag_g": 0.15, "f0": 2.5, "tc_star_s": 0.45, "soil": "A"}


def action_of(code="ntc2008", grid=None, notes=None, **keys):
    return seismic_action(Seismic(**keys), code, grid, notes or Notes())


@pytest.fixture
def grid(test_data):
    return test_data / "data" / "ntc-hazard-grid.csv"


def test_the_mezzanines_spectrum():
    action = action_of(ag_g=0.195, f0=2.372, tc_star_s=0.368, soil="C", q=2.5)
    rows = {"V_R": "50", "S_S": "1.422", "S": "1.422", "C_C": "1.460", "T_B": "0.1791", "T_C": "0.5374", "T_D": "2.38"}
    for symbol, reference in rows.items():
        MEZZANINE.agrees(f"Spectrum: {symbol}", step_of(action.derivation, symbol), reference)
    MEZZANINE.agrees("Spectrum: η = 1/q", action.design.plateau / step_of(action.derivation, "S_e,max"), 0.4)
    MEZZANINE.agrees("Spectrum: elastic plateau", step_of(action.derivation, "S_e,max"), "0.658", "g")
    for name, period, reference in (
        ("a_g·S", 0, "0.2773"),
        ("design plateau", 0.3, "0.2631"),
        ("S_d(0.63 s)", 0.629, "0.225"),
    ):
        MEZZANINE.agrees(f"Spectrum: {name}", action.design(period), reference, "g")


def test_the_roofs_spectrum():
    action = action_of(**ROCK, system="masonry_plain", ductility="low", overstrength_ratio=1.4, regular_in_height=True)
    for symbol, reference in {
        "V_R": "50",
        "T_R": "474.6",
        "T_B": "0.15",
        "T_C": "0.45",
        "T_D": "2.2",
        "q": "2.8",
    }.items():
        ROOF.agrees(f"Spectrum: {symbol}", step_of(action.derivation, symbol), reference)
    ROOF.agrees("Spectrum: S_d", action.design(0.1519), "0.1339", "g")


def test_the_branches_of_the_ntc_spectrum_and_its_floor():
    """NTC 3.2.3.5, with a plateau of 0.15 · 2.5 / 1.25 = 0.3 g from 0.15 to 0.45 s, and T_D = 2.2 s."""
    design = action_of(**ROCK, q=1.25).design
    assert [float(design(t)) for t in (0.075, 0.9, 3.0, 3.9)] == approx([0.225, 0.15, 0.3 * 0.45 * 2.2 / 9, 0.03])


def test_the_eurocode_spectrum():
    """EN 1998-1 (3.13) to (3.16), with γ_I = S = 1.2 and T_C = 0.5 s; at 4 s the floor 0.2·a_g holds."""
    design = action_of("eurocode", ag_g=0.2, soil="B", use_class="III", q=2).design
    ground = 0.2 * 1.2 * 1.2
    assert [float(design(t)) for t in (0, 0.3, 1.0, 4.0)] == approx(
        [ground * 2 / 3, ground * 1.25, ground * 0.625, 0.048]
    )


@pytest.mark.parametrize(
    ("keys", "q"),
    [
        ({}, 1.0),
        ({"system": "rc_frame"}, 1.5),
        ({"system": "timber_determinate"}, 1.0),
        ({"system": "rc_torsionally_flexible", "regular_in_height": True}, 4 / 3),
        ({"system": "rc_frame", "ductility": "high", "overstrength_ratio": 1.3}, 4.5 * 1.3 * 0.8),
    ],
)
def test_behaviour_factors_and_what_they_leave_unverified(keys, q):
    """NTC 2018 Tab. 7.3.II and [7.3.2]."""
    notes = Notes()
    assert action_of("ntc2018", notes=notes, **ROCK, **keys).q == approx(q)
    assert any("Capacity design" in str(note.text) for note in notes.collected()) == (q > 1.5)


@pytest.mark.parametrize(
    ("years", "inverse_distance", "bilinear"),
    [
        (30, (0.0528, 2.3411, 0.2829), (0.0531, 2.3421, 0.2825)),
        (475, (0.1931, 2.3746, 0.3678), (0.1953, 2.3724, 0.3675)),
        (712, (0.2229, 2.4060, 0.3740), (0.2254, 2.4045, 0.3739)),
    ],
)
def test_the_official_grid(grid, years, inverse_distance, bilinear):
    """The mezzanine's site, interpolated independently between the nodes 32764, 32765, 32986 and 32987."""
    for expected, is_bilinear in ((inverse_distance, False), (bilinear, True)):
        hazard = hazard_at(grid, **AVELLINO, return_period=years, bilinear=is_bilinear)
        assert (hazard.ag_g, hazard.f0, hazard.tc_star_s) == approx(expected, abs=6e-5)


def test_the_grid_also_gives_the_damage_limit_state(grid):
    assert action_of(grid=grid, soil="A", **AVELLINO).damage.start == approx(0.0693, abs=3e-4)


def test_a_point_outside_the_grid_is_told_what_to_give(tmp_path):
    periods = (30, 50, 72, 101, 140, 201, 475, 975, 2475)
    header = "id,lon,lat," + ",".join(f"{name}_{period}" for period in periods for name in ("ag", "f0", "tcs"))
    corners = ((1, 10, 45, 0.1), (2, 10.1, 45, 0.2), (223, 10, 44.9, 0.3), (224, 10.1, 44.9, 0.4))
    cell = tmp_path / "grid.csv"
    cell.write_text("\n".join([header, *(f"{n},{x},{y}" + f",{ag},2.5,0.3" * 9 for n, x, y, ag in corners)]))
    assert hazard_at(cell, latitude=44.95, longitude=10.05, return_period=475, bilinear=False).ag_g == approx(0.25)
    for path, words in (
        (cell, "outside the hazard grid"),
        (None, "PORTANTE_HAZARD_GRID"),
        (tmp_path, "cannot be read"),
    ):
        with pytest.raises(InputError, match=f"{words}.*ag_g, f0 and tc_star_s"):
            hazard_at(path, latitude=39.2, longitude=9.1, return_period=475, bilinear=False)
