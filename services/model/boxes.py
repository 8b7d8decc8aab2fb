"""Finding which of many things are near each other."""

import numpy as np
import shapely

from services.model.arrays import Floats, Ints

_CHUNK = 2_000  # boxes per query, since a tall building has many more pairs in plan than in space


def overlapping(first: Floats, second: Floats) -> tuple[Ints, Ints]:
    """The index pairs, in order, of the boxes that overlap. Boxes are [count, (least, greatest), 3] in world axes."""
    tree = shapely.STRtree(_in_plan(second))
    found = [np.zeros((2, 0), dtype=int)]
    for offset in range(0, len(first), _CHUNK):
        chunk = first[offset : offset + _CHUNK]
        one, other = tree.query(_in_plan(chunk))
        level = (chunk[one, 0, 2] <= second[other, 1, 2]) & (second[other, 0, 2] <= chunk[one, 1, 2])
        found.append(np.array([one[level] + offset, other[level]]))
    one, other = np.concatenate(found, axis=1)
    order = np.lexsort((other, one))
    return one[order], other[order]


class BoxIndex:
    """The same for one thing after another, with an index that is built once."""

    def __init__(self, boxes: Floats) -> None:
        self._boxes = boxes.reshape(-1, 2, 3)
        self._tree = shapely.STRtree(_in_plan(self._boxes))

    def near(self, points: Floats, reach: float, *, below: float = 0.0) -> Ints:
        """The boxes within `reach` of the box around the points, and `below` further down."""
        low, high = box_around(points, reach)
        in_plan: Ints = self._tree.query(shapely.box(*low[:2], *high[:2]))
        bottom, top = self._boxes[in_plan, :, 2].T
        return np.sort(in_plan[(bottom <= high[2]) & (top >= low[2] - below)])


def box_around(points: Floats, margin: Floats | float = 0.0) -> Floats:
    """From points [..., count, 3] to boxes [..., 2, 3]."""
    return np.stack([points.min(axis=-2) - margin, points.max(axis=-2) + margin], axis=-2)


def _in_plan(boxes: Floats) -> Floats:
    rectangles: Floats = shapely.box(boxes[:, 0, 0], boxes[:, 0, 1], boxes[:, 1, 0], boxes[:, 1, 1])
    return rectangles
