"""How the brief describes and places joints, and which ones it refuses."""

import pytest
from pydantic import ValidationError

from services.brief.schema import Brief
from services.model.errors import InputError
from tests.timber.joints import DOWELS, GRID, SCREWS, SEAT, SLOTTED, beam, joist_on_beam, verified


def test_a_later_entry_replaces_an_earlier_one_at_its_place():
    types = {"J": SEAT, "K": {"bearing": [{"length_mm": 200}]}}
    result = verified(beam(), SEAT, {}, {"type": "K", "at": "end"}, connection_types=types)
    assert [(joint.name, joint.position[0]) for joint in result.connections] == [("J: B", 0), ("K: B", 4000)]


@pytest.mark.parametrize(
    ("joint", "numbers"),
    [
        (SEAT | {"notch": {"depth_mm": 320}}, "notch 320 mm deep .* 300 mm deep"),
        ({"fasteners": SLOTTED | {"grid": GRID | {"a_2_mm": 310}}}, "155 mm from the axis .* 300 mm deep"),
        ({"fasteners": SLOTTED | {"grid": GRID | {"a_1_mm": 10}}}, "12 mm overlap at 10.0 mm"),
        ({"fasteners": SLOTTED | {"end_mm": None}}, "give end_mm"),
        ({"fasteners": DOWELS}, "no second member"),
        ({"bearing": [{"length_mm": 100, "width_mm": 200}]}, "200 mm wide .* 120 mm wide"),
        ({"bearing": [{"face": "end", "length_mm": 400}]}, "400 mm long .* 300 mm"),
        ({"dovetail": {"length_mm": 25, "width_mm": 80, "depth_mm": 350}}, "350 mm deep .* 300 mm deep"),
        ({"screws": SCREWS | {"length_mm": 200}}, "200 mm long .* 300 mm"),
    ],
)
def test_a_joint_that_cannot_be_built_is_refused_with_the_numbers(joint, numbers):
    with pytest.raises(InputError, match=f"The joint J: B cannot be built: .*{numbers}"):
        verified(beam(), joint)


def test_a_seat_longer_than_the_beam_under_it_is_refused():
    with pytest.raises(InputError, match=r"200 mm long .* 160 mm"):
        verified(joist_on_beam(), {"bearing": [{"length_mm": 200}]}, {"to": {"name": "M"}})


def test_an_entry_that_finds_no_place_is_refused():
    with pytest.raises(InputError, match=r"connections\[0\] in the brief meet nothing"):
        verified(beam(), SEAT, {"at": "inner"})


@pytest.mark.parametrize(
    ("joint", "message"),
    [
        ({}, "at least one of"),
        ({"fasteners": DOWELS | {"count": 4}}, "exactly one of"),
        ({"fasteners": DOWELS | {"diameter_mm": 0.012}}, "greater than or equal"),
        ({"fasteners": DOWELS | {"grid": {"rows": [3]}}}, "give a_1_mm"),
        ({"fasteners": DOWELS | {"kind": "nail"}}, "give length_mm"),
        ({"notch": {"depth_mm": 30}}, "distance_mm"),
    ],
)
def test_a_type_that_makes_no_sense_is_refused(joint, message):
    with pytest.raises(ValidationError, match=message):
        Brief.model_validate({"connection_types": {"J": joint}})


def test_a_misspelt_type_names_the_closest():
    with pytest.raises(ValidationError, match="use one of 'Seat'"):
        Brief.model_validate({"connection_types": {"Seat": SEAT}, "connections": [{"type": "Sead", "select": {}}]})
