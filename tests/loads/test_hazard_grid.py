"""Reading the file of the hazard grid."""

import pytest

from services.actions.hazard_grid import hazard_at
from services.model.errors import InputError

PERIODS = (30, 50, 72, 101, 140, 201, 475, 975, 2475)
NODES = ("1,10,45", "2,10.1,45", "223,10,44.9", "224,10.1,44.9")


@pytest.mark.parametrize("ag", ["1.95", "0", "nan"], ids=["in tenths of g, as the decree prints it", "zero", "nan"])
def test_a_grid_with_impossible_values_is_refused(tmp_path, ag):
    header = "id,lon,lat," + ",".join(f"{name}_{period}" for period in PERIODS for name in ("ag", "f0", "tcs"))
    grid = tmp_path / "grid.csv"
    grid.write_text("\n".join([header, *(node + f",{ag},2.5,0.3" * len(PERIODS) for node in NODES)]))
    with pytest.raises(InputError, match="a_g in g"):
        hazard_at(grid, latitude=44.95, longitude=10.05, return_period=475, bilinear=False)
