"""The self weight of members, and the load case that holds it."""

from dataclasses import replace

import pytest
from pytest import approx

from services.model.elements import Material
from services.model.loads import Action
from tests.loads.loading import load, resultant, two_joists

GRAVITY = (0.0, 0.0, -1.0)
WEIGHT = 0.4  # kN, of one joist


@pytest.mark.parametrize(
    ("declared", "setting", "expected"),
    [
        ({}, "auto", {"Self weight": 1}),
        ({}, False, {}),
        ({"G": (Action.PERMANENT, 1)}, "auto", {"G": 1}),
        ({"G": (Action.PERMANENT, 1)}, True, {"G": 1}),
        ({"G": (Action.PERMANENT, 1)}, False, {"G": 0}),
        ({"G": (Action.UNKNOWN, 1), "H": (Action.PERMANENT, 1)}, "auto", {"G": 0, "H": 1}),
        ({"Q": (Action.IMPOSED, 1)}, "auto", {"Q": 0, "Self weight": 1}),
        ({"G": (Action.PERMANENT, 0.5)}, "auto", {"G": 0.5}),
        ({"G": (Action.PERMANENT, 0.5)}, True, {"G": 0.5, "Self weight": 0.5}),
    ],
)
def test_self_weight_is_counted_once(declared, setting, expected):
    model = two_joists()
    for name, (action, factor) in declared.items():
        model.case(name, action, self_weight=(0.0, 0.0, -factor))
    loaded = load(model, self_weight=setting)
    assert {name: loaded.on(name, "J1") / WEIGHT for name in loaded.names} == approx(expected)
    assert not any(any(case.self_weight) for case in loaded.frame.cases)


def test_self_weight_by_selector():
    for overall, own in ((True, False), (False, True)):
        loaded = load(two_joists(), self_weight=overall, members=[{"select": {"name": "J1"}, "self_weight": own}])
        assert [loaded.on("Self weight", name) for name in ("J0", "J1")] == approx([WEIGHT * overall, WEIGHT * own])


def test_a_case_of_nothing_but_self_weight_is_permanent():
    model = two_joists()
    model.case("Dead", Action.UNKNOWN, self_weight=GRAVITY)
    assert load(model).case("Dead").action is Action.PERMANENT


def test_added_self_weight_does_not_take_a_name_of_the_file():
    assert load(two_joists(**{"self weight": Action.PERMANENT})).names == ["self weight", "Self weight (2)"]


def test_an_unknown_weight_blocks():
    model = two_joists()
    model.members[1] = replace(model.members[1], material=Material())
    assert load(model).blocked("weight of some members") == {"J1"}


def test_shares_of_self_weight_that_add_up_to_more_than_all_count_as_all():
    model = two_joists()
    model.case("G", self_weight=(0.0, 0.0, -0.7))
    model.case("H", self_weight=(0.0, 0.0, -0.5))
    loaded = load(model)
    assert [loaded.on(name, "J0") for name in loaded.names] == approx([0.7 * WEIGHT, 0.3 * WEIGHT])


def test_a_case_that_loses_gravity_keeps_its_sideways_acceleration():
    model = two_joists()
    model.case("Tilt", Action.WIND, self_weight=(0.1, 0.0, -1.0))
    assert resultant(load(model).loads_on("Tilt", "J0")) / 1e3 == approx([0.1 * WEIGHT, 0, 0])
