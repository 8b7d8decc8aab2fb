"""The tension steel that the six-span beam needs when its two bars in compression count."""

import math

import pytest
from scipy.optimize import brentq

from services.model.sections import rectangle
from tests.concrete.samples import materials, resistance, with_rows
from tests.support.worked import WorkedExample

BEAM = WorkedExample("concrete-beam")
LAWS = materials(code="ntc2018", steel_strain_limit=0.01).laws


@pytest.mark.parametrize(
    ("name", "depth", "moment", "area"),
    [("S1", 445, 282.52, "1821"), ("S2", 460, 192.52, "1160"), ("S4", 460, 120.41, "713"), ("S7", 460, 168.17, "1007")],
)
def test_required_steel_with_two_bars_in_compression(name, depth, moment, area):
    def spare(steel):
        rows = (1, math.sqrt(4 * steel / math.pi), depth), (2, 18, 40)
        return resistance(with_rows(rectangle(300, 500), *rows), LAWS) - moment

    BEAM.agrees(f"{name}: A_s required with 2φ18 in compression", brentq(spare, 300, 2500), area, "mm²")
