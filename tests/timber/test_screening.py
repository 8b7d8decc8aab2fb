"""Checks under the screened combinations, against the same under all combinations."""

import math

import numpy as np
import pytest

from services.model.loads import Action
from services.model.sections import rectangle
from tests.support.frames import INF, simple_beam
from tests.timber.members import checked, k_c, member_check


@pytest.mark.parametrize("seed", range(6))
def test_screened_combinations_find_the_worst_of_all(seed):
    """Seven independent actions on a strut, against every combination of them."""
    random, count = np.random.default_rng(seed), 7
    builder = simple_beam(4000, rectangle(100, 360))
    builder.support((0, 0, 0), (INF, INF, INF, INF, 0.0, 0.0))
    effects = random.normal(size=(count, 3)) * (6000, 0.15, 1.0)
    for number, (axial, across, down) in enumerate(effects):
        builder.case(f"Q{number}", Action.IMPOSED)
        builder.uniform(f"Q{number}", 0, (0, across, down))
        builder.nodal(f"Q{number}", (4000, 0, 0), (axial, 0, 0))
    cases = {f"Q{number}": {"category": "A", "group": f"Q{number}"} for number in range(count)}
    lengths = [{"buckling_length_y_m": 4, "buckling_length_z_m": 4}]
    member = checked(builder, load_cases=cases, members=lengths)

    present = (np.arange(2**count)[:, None] >> np.arange(count)) & 1
    factors = np.concatenate([1.5 * present * np.where(np.arange(count) == lead, 1, 0.7) for lead in range(count)])
    axial, across, down = (factors @ effects).T
    strength = 0.8 * 24 / 1.25
    y, z = np.abs(down) * 2e6 / (100 * 360**2 / 6) / strength, np.abs(across) * 2e6 / (360 * 100**2 / 6) / strength
    squash, bending = -axial / 36000 / strength, np.maximum(y + 0.7 * z, 0.7 * y + z)
    k_c_y, k_c_z = (k_c(4000, size / math.sqrt(12)) for size in (360, 100))
    buckling = np.maximum(squash / k_c_y + y + 0.7 * z, squash / k_c_z + 0.7 * y + z)[axial < 0]
    pulled = (bending + axial / 36000 / (0.8 * 19.2 / 1.25))[axial > 0]
    assert member_check(member, "bending").utilisation == pytest.approx(bending.max())
    worst = max(check.utilisation for check in member.checks if check.topic.id[7:] in ("buckling", "bending_tension"))
    assert worst == pytest.approx(max(buckling.max(initial=0), pulled.max(initial=0)))
