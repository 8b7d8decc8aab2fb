"""Finding what is near one thing after another, with an index that is built once."""

import numpy as np
import shapely

from services.model.arrays import Floats, Ints
from services.model.boxes import box_around


class BoxIndex:
    """Boxes [count, (least, greatest), 3] in world axes, indexed in plan."""

    def __init__(self, boxes: Floats) -> None:
        self._low, self._high = boxes.reshape(-1, 2, 3).transpose(1, 0, 2)
        self._tree = shapely.STRtree(shapely.box(*self._low[:, :2].T, *self._high[:, :2].T))

    def near(self, points: Floats, reach: float, *, below: float = 0.0) -> Ints:
        """The boxes within `reach` of the box around the points, and `below` further down."""
        low, high = box_around(points, reach)
        in_plan: Ints = self._tree.query(shapely.box(*low[:2], *high[:2]))
        return np.sort(in_plan[(self._low[in_plan, 2] <= high[2]) & (self._high[in_plan, 2] >= low[2] - below)])
