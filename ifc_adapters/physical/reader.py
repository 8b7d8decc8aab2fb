"""Reads the building elements that no analysis view stands for."""

from collections.abc import Collection
from typing import Any

from services.model.building import PhysicalModel
from services.model.limits import Limits
from services.model.notes import Notes


def read_physical(file: Any, units: Any, covered_ids: Collection[str], notes: Notes, limits: Limits) -> PhysicalModel:
    return PhysicalModel()
