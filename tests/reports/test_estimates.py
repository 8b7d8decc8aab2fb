import pytest

from services.reports.estimates import hand_estimates
from tests.reports.results import beams, example
from tests.support.frames import simple_beam


def values_of(result, estimate_id):
    estimate = next(estimate for estimate in hand_estimates(result) if estimate.id == estimate_id)
    return {step.symbol: step.value for step in estimate.steps}


def test_the_free_moment_of_a_simple_beam_meets_the_analysis():
    values = values_of(beams(["B"], load=lambda number: 40), "estimate.free_moment")
    assert [values["M_0"], values["M_0,FE"]] == pytest.approx([(1.3 * 40 + 1.5 * 1) * 4**2 / 8] * 2)
    assert values["M_A"] == values["M_B"] == 0


def test_the_free_moment_of_a_continuous_beam_lies_within_the_envelopes_bounds():
    values = values_of(example("concrete-beam"), "estimate.free_moment")
    assert values["M_0,FE,min"] < values["M_0"] < values["M_0,FE,max"]


def test_the_reactions_less_the_members_weight_are_the_other_permanent_load():
    builder = simple_beam(4000)
    builder.uniform("G", 0, 2.0)
    values = values_of(builder.verify(self_weight=True), "estimate.weight")
    assert (values["V"], values["ΔG"]) == pytest.approx((0.16 * 0.32 * 4, 2.0 * 4))
