"""Which members are verified again, and how often."""

from dataclasses import replace

import pytest

from services.brief.schema import Brief
from services.model.building import Building
from services.model.checks import Check, Topic
from services.model.limits import Limits
from services.model.loads import Action
from services.model.notes import Notes
from services.model.text import Text
from services.verification.context import Findings
from services.verification.second_look import with_second_look
from services.verification.verify import analysis_of, bare_frame
from tests.support.frames import simple_beam

STRENGTH = Topic("test", Text("Test"), "")
COVER = replace(STRENGTH, detailing=True)
ANCHORAGE = replace(COVER, force_dependent=True)


@pytest.fixture(scope="module")
def context():
    """Of a concrete beam with more combinations than are always tried."""
    beam, brief, notes = simple_beam(4000, material="C30/37"), Brief(), Notes()
    for name, action in (("Q", Action.IMPOSED), ("S", Action.SNOW), ("W", Action.WIND)):
        beam.case(name, action)
        beam.uniform(name, 0, 1.0)
    frame = bare_frame(Building(analysis_view=beam.frame()), brief, notes, Limits())
    return analysis_of(frame, brief, notes, force_rows=(), hazard_grid=None, limits=Limits()).context


@pytest.mark.parametrize(
    ("topic", "by_look", "final"),
    [
        (STRENGTH, [0.6], 0.6),
        (STRENGTH, [1.2], 1.2),
        (COVER, [0.9], 0.9),
        (STRENGTH, [0.9, 1.1], 1.1),
        (ANCHORAGE, [0.9, 1.1], 1.1),
        (STRENGTH, [0.9, 0.8], 0.9),
        (STRENGTH, [0.7, 0.8, 0.8], 0.8),
        (STRENGTH, [0.7, 0.8, 0.9, 0.95], 0.95),
    ],
)
def test_a_close_pass_is_verified_again_while_it_grows_and_the_worst_stands(context, topic, by_look, final):
    utilisations = iter(by_look)

    def verify(_, members):
        return {member: Findings(checks=(Check(topic, next(utilisations), 1.0),)) for member in members}

    (check,) = with_second_look(context, [0], verify)[0].checks
    assert check.utilisation == final
    assert list(utilisations) == []
