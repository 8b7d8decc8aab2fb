"""Second-order forces of swaying timber frames, against the exact solutions of the beam-column."""

import math

import pytest

from services.analysis.analyse import analyse
from services.analysis.forces import M_Y
from services.brief.schema import Brief
from services.model.notes import Notes
from services.model.sections import rectangle
from services.verification.materials import with_materials
from tests.support.frames import INF, FrameBuilder

HEIGHT, RIGIDITY = 3000, 9600 * 400 * 200**3 / 12  # GL24h at E_0,05


def second_order_of_a_post(spring, *, load, push):
    """The greatest moment for each way in which it leans."""
    builder = FrameBuilder()
    builder.member("P", (0, 0, 0), (0, 0, HEIGHT), rectangle(400, 200))
    builder.support((0, 0, 0), (INF, INF, INF, INF, spring, INF))
    builder.nodal("G", (0, 0, HEIGHT), (push, 0, -load))
    options = {"braced": ["y"], "parameters": {"gamma_g1": 1.0}, "members": [{"shear_strain": False}]}
    brief, notes, frame = Brief.model_validate(options), Notes(), builder.frame()
    settings = brief.settings_of(frame.members)
    effects = analyse(with_materials(frame, brief, settings, notes), brief, settings, notes)
    [batch] = effects.batches([0])
    return [abs(leaning.forces(batch).values[M_Y]).max() for leaning, _ in effects.to_second_order()]


@pytest.mark.parametrize(("spring", "load"), [(INF, 300e3), (INF, 100e3), (5e8, 60e3), (2e9, 200e3)])
def test_the_foot_of_a_post_takes_the_moment_of_second_order_theory(spring, load):
    """M = H·z/(1 − N·z/K) with z = tan(k·l)/k, where the imperfection adds N/200 to H."""
    k = math.sqrt(load / RIGIDITY)
    arm = math.tan(k * HEIGHT) / k
    exact = (3000 + load / 200) * arm / (1 - load * arm / spring)
    assert 0.99 * exact < max(second_order_of_a_post(spring, load=load, push=3000)) < 1.04 * exact


def test_a_stiff_frame_stays_of_first_order():
    assert second_order_of_a_post(INF, load=50e3, push=3000) == []
