"""A check, and the worksheet that picks its governing case."""

import math

import numpy as np
import pytest

from services.model.checks import Check, Status, Topic
from services.model.text import Text
from services.model.worksheet import Worksheet

TOPIC = Topic("test", Text("Test"), "", "kN")


def test_a_worksheet_picks_the_worst_case_with_its_steps():
    sheet = Worksheet()
    demand = sheet.step(
        "F", "2·{P}", 2 * sheet.given("P", np.array([[1e3, 3e3], [np.nan, 1e3], [1e3, 1e3]]), "kN"), "kN"
    )
    first, second, third = sheet.govern(TOPIC, demand=demand, resistance=4e3, where=np.array([[True], [True], [False]]))
    assert (first.utilisation, first.status, [step.value for step in first.explain()]) == (1.5, Status.FAIL, [3, 6])
    assert second.status is Status.INCOMPLETE
    assert third is None


@pytest.mark.parametrize(
    ("demand", "resistance", "status"),
    [(1.0, 1.0, "pass"), (1.0001, 1.0, "fail"), (1.0, 0.0, "fail"), (1.0, -2.0, "fail"), (math.nan, 1.0, "incomplete")],
)
def test_the_status_of_a_check(demand, resistance, status):
    assert Check(TOPIC, demand, resistance).status == status
