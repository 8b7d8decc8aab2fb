"""Which analysis model an item belongs to, and which way that model's global axes point."""

from typing import NamedTuple

import numpy as np

from ifc_adapters.analysis_view.lines import WORLD, Axes, axes_of
from ifc_adapters.entities import MALFORMED, Entity, IfcFile, Unreadable, instances, optional, relations, rows
from ifc_adapters.placements import Placements


class AnalysisModel(NamedTuple):
    number: int  # its STEP id; 0 where the file has items but no model
    placement: Entity  # stands in for that of an item that has none
    axes: Axes


class AnalysisModels:
    def __init__(self, file: IfcFile, placements: Placements) -> None:
        self._file = file
        self._placements = placements
        models = [self._model(entity) for entity in instances(file, "IfcStructuralAnalysisModel")]
        self._of_item: dict[int, AnalysisModel] = {}
        if len(models) > 1:
            by_number = {model.number: model for model in models}
            for group, item in relations(file, "IfcRelAssignsToGroup", "RelatingGroup", "RelatedObjects"):
                if group.id() in by_number:
                    self._of_item.setdefault(item.id(), by_number[group.id()])
        self.main = next(iter(self._of_item.values()), models[0] if models else self._model(None))

    def of(self, item: Entity) -> AnalysisModel:
        return self._of_item.get(item.id(), self.main)

    def _model(self, entity: Entity) -> AnalysisModel:
        shared = None if entity is None else optional(entity, "SharedPlacement")
        try:
            axes = self._common_axes() if shared is None else axes_of(self._placements.matrix(shared))
        except Unreadable:  # the items that use the placement are skipped for that reason
            axes = self._common_axes()
        return AnalysisModel(0 if entity is None else entity.id(), shared, axes)

    def _common_axes(self) -> Axes:
        """Where no shared placement is named, as always in IFC2X3, the one in which all items agree."""
        common = None
        seen = set()
        for _, placement in rows(self._file, "IfcStructuralItem", "ObjectPlacement"):
            try:
                if placement is not None and placement.id() in seen:
                    continue
                seen.add(None if placement is None else placement.id())
                rotation = self._placements.matrix(placement)[:3, :3]
            except MALFORMED:
                continue
            if axes_of(rotation) is WORLD or (common is not None and not np.allclose(common, rotation)):
                return WORLD
            common = rotation
        return WORLD if common is None else axes_of(common)
