"""The loads of the worked examples: roof and mezzanine."""

import numpy as np
import pytest

from services.model.elements import Material
from services.model.sections import rectangle
from tests.loads.loading import Structure, load
from tests.support.frames import step_of
from tests.support.worked import WorkedExample

ROOF, MEZZANINE = WorkedExample("timber-roof"), WorkedExample("timber-mezzanine")
BELLUNO = {
    "code": "ntc2008",
    "parameters": {"pressure_coefficients": "ntc2018"},
    "site": {"province": "Belluno", "altitude_m": 800, "exposure_category": "IV", "c_pi": 0},
}


def rafter_under_weather(pitch):
    model, (cos, sin) = Structure(), (np.cos(np.radians(pitch)), np.sin(np.radians(pitch)))
    model.member("Rafter", (0, 0, 0), (7490 * cos, 0, 7490 * sin), rectangle(160, 240), Material(unit_weight=6e-6))
    loads = [
        {"action": "permanent_non_structural", "kN_m2": 1.09},
        {"action": "snow", "roof": "duo_pitch"},
        {"action": "wind", "roof": "duo_pitch"},
    ]
    return load(model, area_loads=[entry | {"width_m": 0.66} for entry in loads], **BELLUNO)


def test_covering():
    layers = [{"kg_m2": mass} for mass in (70, 3, 0.5, 24, 12)]
    loaded = load(Structure().joists([0, 660]), area_loads=[{"action": "permanent", "layers": layers}])
    ROOF.agrees("Covering from its layers", step_of(loaded.derivation("area_load.1"), "q_k"), "1.095", "kN/m²")


def test_snow_and_wind_at_the_site():
    loaded = rafter_under_weather(21)
    snow, wind = loaded.derivation("snow.roof.1"), loaded.derivation("wind.pressure")
    ROOF.agrees("Snow on the ground", step_of(snow, "q_sk"), "3.069", "kN/m²")
    ROOF.agrees("Snow on the roof", step_of(snow, "q_s"), "2.455", "kN/m²")
    ROOF.agrees("Basic wind speed", step_of(wind, "v_b"), "25", "m/s", within=0.125)
    ROOF.agrees("Basic wind pressure", step_of(wind, "q_b"), "0.3906", "kN/m²")
    ROOF.agrees("Wind exposure coefficient", step_of(wind, "c_e"), "1.634")


@pytest.mark.parametrize(
    ("pitch", "slope", "sign", "c_pe", "pressure"),
    [
        (25, "windward", ",min", -0.4667, "-0.2979"),
        (25, "windward", ",max", 0.3333, "0.2128"),
        (25, "leeward", "", -0.5, "-0.3192"),
        (21, "windward", ",min", -0.52, "-0.3319"),
        (21, "windward", ",max", 0.28, "0.1787"),
        (21, "leeward", "", -0.54, "-0.3447"),
    ],
)
def test_wind_on_the_slopes(pitch, slope, sign, c_pe, pressure):
    derivation = rafter_under_weather(pitch).derivation(f"{slope} slope")
    name = f"{slope} slope at {pitch}°, {'pressure' if c_pe > 0 else 'suction'}"
    ROOF.agrees(f"c_pe, {name}", step_of(derivation, f"c_pe{sign}"), c_pe)
    ROOF.agrees(f"Wind, {name}", step_of(derivation, f"p_1{sign}"), pressure, "kN/m²")


@pytest.mark.parametrize(
    ("case", "quantity", "square_to_the_axis"),
    [
        ("Non-structural permanent", "covering", "0.6716"),
        ("Self weight", "own weight", "0.2151"),
        ("Snow, in full", "snow", "1.412"),
        ("Wind, towards +X, suction, c_pi +0", "wind suction", "-0.2191"),
        ("Wind, towards +X, pressure, c_pi +0", "wind pressure", "0.1180"),
        ("Wind, towards -X, c_pi +0", "wind to leeward", "-0.2275"),
    ],
)
def test_loads_on_the_rafter(case, quantity, square_to_the_axis):
    loaded = rafter_under_weather(21)
    value = -loaded.vector_at(case, "Rafter", 3000) @ loaded.frame.members[0].z_axis
    ROOF.agrees(f"Rafter: {quantity}, square to the axis", value, square_to_the_axis, "kN/m")


def test_loads_on_the_ridge_beam():
    model = Structure()
    model.member("Ridge", (0, 0, 0), (6760, 0, 0), rectangle(220, 560), Material(unit_weight=6e-6))
    layers = [{"name": "covering", "kN_m2": 1.09}, {"name": "rafters", "kN_m2": 0.2304 / 0.77}]
    loads = [{"action": "permanent", "layers": layers}, {"action": "snow"}]
    loaded = load(model, area_loads=[entry | {"width_m": 4.8, "pitch_deg": 25} for entry in loads], **BELLUNO)
    weight, roof = loaded.at("Self weight", "Ridge", 3000), loaded.at("Permanent", "Ridge", 3000)
    ROOF.agrees("Ridge: own weight", weight, "0.7392", "kN/m")
    ROOF.agrees("Ridge: roof on plan", roof / 4.8, "1.533", "kN/m²")
    ROOF.agrees("Ridge: permanent load", weight + roof, "8.097", "kN/m")
    ROOF.agrees("Ridge: snow", loaded.at("Snow", "Ridge", 3000), "11.78", "kN/m")


def test_loads_on_the_mezzanine():
    model, timber = Structure(), Material(unit_weight=4.5e-6)
    for number in range(8):
        x = 250 + 500 * number
        model.member(f"Joist {number}", (x, 0, 3000), (x, 4000, 3000), rectangle(160, 160), timber)
    for y in (0, 4000):
        model.member(f"Beam {y}", (0, y, 3000), (4000, y, 3000), rectangle(100, 360, pieces=2), timber)
    boards = [{"thickness_mm": thickness, "unit_weight_kN_m3": 4.5} for thickness in (30, 20)]
    loads = [{"action": "permanent", "layers": boards}, {"action": "imposed", "category": "B1"}]
    floor = {"select": {"name": "Joist*"}, "overhang_m": 0.25}
    loaded = load(model, code="ntc2008", area_loads=[entry | floor for entry in loads])
    weight, deck = (loaded.at(case, "Joist 0", 2000) for case in ("Self weight", "Permanent"))
    MEZZANINE.agrees("Deck", step_of(loaded.derivation("area_load.1"), "q_k"), "0.225", "kN/m²")
    MEZZANINE.agrees("Joist: own weight", weight, "0.1152", "kN/m")
    MEZZANINE.agrees("Joist: permanent load", weight + deck, "0.2277", "kN/m")
    MEZZANINE.agrees("Joist: imposed load", loaded.at("Imposed B1", "Joist 0", 2000), 1.0, "kN/m")
    MEZZANINE.agrees("Portal beam: own weight", loaded.at("Self weight", "Beam 0", 2000), "0.324", "kN/m")
    MEZZANINE.agrees(
        "Portal beam: permanent load", (loaded.total("Self weight") + loaded.total("Permanent")) / 8, "1.235", "kN/m"
    )
    MEZZANINE.agrees("Imposed load on the floor", loaded.total("Imposed B1"), 32.0, "kN")
    MEZZANINE.agrees("ψ2 of the imposed load", loaded.case("Imposed B1").psi[2], 0.3)
