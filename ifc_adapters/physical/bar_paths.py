"""Reinforcing bars as centre lines. Their solids are the only data that all exporters get right."""

import math
from typing import NamedTuple

import numpy as np
from scipy.spatial import KDTree

from ifc_adapters.catalogue import Catalogue
from ifc_adapters.curves import curve_points
from ifc_adapters.entities import MALFORMED, Entity, instances, label, optional
from ifc_adapters.physical.bar_steel import THICKEST_BAR, THINNEST_BAR, grade_in, stated_steel
from ifc_adapters.physical.extrusions import extruded_prism
from ifc_adapters.physical.solids import Bodies, Solid
from ifc_adapters.placements import transformed
from ifc_adapters.proposal_marks import ProposalMark, marks_of
from services.model.arrays import Floats
from services.model.notes import Notes
from services.model.sections import Shape
from services.model.text import Text

_FEWEST_LOOP_POINTS = 5
_LARGEST_LOOP = 1500.0  # mm
_COINCIDENT = 3.0  # mm; two real bars cannot lie this close
_AXES_AND_DIAGONALS = np.array([[1, 0, 0], [0, 1, 0], [0, 0, 1], [0.6, 0.6, 0.5], [0.6, -0.6, 0.5]])


class BarPath(NamedTuple):
    global_id: str
    points: Floats  # [points, 3] in the world
    diameter: float
    steel: str | None
    mark: ProposalMark | None = None  # of a bar that Portante proposed
    host_id: str = ""  # known only for those

    @property
    def is_small_loop(self) -> bool:
        if len(self.points) < _FEWEST_LOOP_POINTS:
            return False
        size = np.ptp(self.points, axis=0).max()
        return bool(size <= _LARGEST_LOOP and math.dist(self.points[0], self.points[-1]) < size / 2)


def read_bar_paths(catalogue: Catalogue, bodies: Bodies, notes: Notes, *, with_proposed: bool) -> list[BarPath]:
    marks = marks_of(catalogue.file)
    directrices: dict[int, Floats] = {}
    paths: list[BarPath] = []
    for entity in instances(catalogue.file, "IfcReinforcingBar"):
        global_id, mark = catalogue.global_id(entity), marks.get(entity.id())
        if mark and not with_proposed:
            continue
        try:
            lines = [_centre_line(solid, catalogue, directrices) for solid in bodies.of(entity)]
            steel = _steel(entity, catalogue)
        except MALFORMED:
            lines, steel = [], None
        if not lines:
            text = Text("These bars do not count: each must be a swept disk from 3 to 60 mm across.")
            notes.warn(text, [global_id])
        host_id = catalogue.global_id(mark.host) if mark and mark.host is not None else ""
        paths += [BarPath(global_id, points, diameter, steel, mark, host_id) for points, diameter in lines]
    return [*_counted_once([path for path in paths if not path.mark], notes), *(path for path in paths if path.mark)]


def _centre_line(solid: Solid, catalogue: Catalogue, directrices: dict[int, Floats]) -> tuple[Floats, float]:
    """Its points and the bar's diameter. `directrices` keeps those that are read, as many bars map one solid."""
    item = solid.item
    if item.is_a("IfcSweptDiskSolid"):
        if item.id() not in directrices:  # the start and end parameters mislead, so the whole directrix counts
            directrices[item.id()] = curve_points(item.Directrix, catalogue.units)
        scale = float(np.linalg.norm(solid.matrix[:3, 0]))
        points = transformed(solid.matrix, directrices[item.id()])
        diameter = 2 * item.Radius * catalogue.units.length * scale
    elif (prism := extruded_prism(solid, catalogue)) and prism.section.shape is Shape.CIRCLE:
        points, diameter = np.array([prism.start, prism.end]), prism.section.h
    else:
        raise ValueError("not a round bar")
    if len(points) < 2 or not THINNEST_BAR <= diameter <= THICKEST_BAR or not np.isfinite(points).all():
        raise ValueError("not the size of a bar")
    return points, round(diameter, 2)


def _steel(entity: Entity, catalogue: Catalogue) -> str | None:
    material = catalogue.materials.material_of(entity)
    names = (label(optional(entity, "SteelGrade")), material.name, *material.grade_hints)
    return stated_steel((*names, grade_in(label(entity.Name)) or ""))  # other digits in its name are a mark or a size


def _counted_once(paths: list[BarPath], notes: Notes) -> list[BarPath]:
    """Of bars that fill the same place, the thinnest is kept."""
    if not paths:
        return paths
    by_size = sorted(paths, key=lambda path: path.diameter)
    pairs = KDTree([_signature(path.points) for path in by_size]).query_pairs(_COINCIDENT, p=np.inf)
    repeated = {later for _, later in pairs}
    if repeated:
        text = Text("{count} bars coincide with another bar and count once.", count=len(repeated))
        notes.warn(text, [by_size[index].global_id for index in sorted(repeated)])
    return [path for index, path in enumerate(by_size) if index not in repeated]


def _signature(points: Floats) -> Floats:
    """The same whichever way a bar is drawn, or wherever a stirrup closes. Two diagonals tell mirror images apart."""
    spread = points @ _AXES_AND_DIAGONALS.T
    return np.concatenate([spread.min(axis=0), spread.max(axis=0)])
