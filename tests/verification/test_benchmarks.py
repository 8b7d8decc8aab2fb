"""The benchmark's models and peers, on a tower small enough for a test. Nothing is timed."""

import numpy as np
import pytest

from benchmarks import statics
from benchmarks.buildings import Tower, write_job


@pytest.mark.parametrize("irregular", [False, True])
def test_a_dissected_tower_agrees_with_opensees(irregular, tmp_path):
    frame = statics.loaded_frame(*write_job(Tower(4, 4, irregular), tmp_path, grade="GL24h"))
    (_, ours), (_, theirs) = statics.portante(frame), statics.opensees(frame, "BandSPD", "RCM")
    assert len(frame.cases) == 10
    assert np.abs(ours - theirs).max() < 1e-9 * np.abs(theirs).max()
