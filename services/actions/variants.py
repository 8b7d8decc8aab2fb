"""The several load cases to which one entry of the brief may give rise."""

from typing import NamedTuple

import numpy as np

from services.brief.loads import CaseRule, LoadEntry
from services.model.arrays import Floats
from services.model.text import Text
from services.model.vectors import Vector

WITH_ANY = ""  # the alternative of a case that may join whichever other acts


class Variant(NamedTuple):
    """Such as one wind direction, or one arrangement of snow."""

    label: Text
    alternative: str


POINT_LOAD = Variant(Text("point load"), "point load")  # Q_k


def wind_variant(entry: LoadEntry, rule: CaseRule, *forces: Vector | Floats) -> Variant | None:
    """Wind loads that name no case are sorted by direction, so that pressure and suction never cancel."""
    if rule.action != "wind" or entry.case:
        return None
    return Variant(Text("given along {axis}", axis=axis_name(np.array(forces).sum(axis=0))), WITH_ANY)


def axis_name(direction: Floats) -> str:
    """The nearest world axis, with its sign. A diagonal counts as X."""
    axis = int((np.abs(direction) * (1 + 2e-6, 1 + 1e-6, 1)).argmax())
    return ("-" if direction[axis] < 0 else "+") + "XYZ"[axis]
