"""Reads the building elements that no analysis view stands for."""

from collections.abc import Collection, Iterable, Sequence
from contextlib import suppress
from dataclasses import replace

import numpy as np

from ifc_adapters.catalogue import Catalogue
from ifc_adapters.entities import LINEAR_CLASSES, MALFORMED, Entity, instances, reason_of
from ifc_adapters.physical.bar_hosts import with_bars
from ifc_adapters.physical.bar_paths import read_bar_paths
from ifc_adapters.physical.described_bars import DescribedBars
from ifc_adapters.physical.meshes import Meshes
from ifc_adapters.physical.pieces import Pieces
from ifc_adapters.physical.proposed_bars import bodiless_hosts
from ifc_adapters.physical.solids import Bodies
from ifc_adapters.physical.surfaces import SURFACE_CLASSES, Bodiless, Surfaces
from ifc_adapters.properties import truth_of, values_by_owner
from services.model.building import PhysicalModel
from services.model.elements import Element, Skipped
from services.model.errors import InputError
from services.model.frame import Member, Surface
from services.model.limits import Limits
from services.model.notes import Notes
from services.model.physical import Piece
from services.model.reinforcement import Reinforcement
from services.model.text import Text

_UNREAD_CLASSES = ("IfcBuildingElementProxy", "IfcPlate", "IfcStairFlight", "IfcRampFlight")
_ASSEMBLY_CLASSES = ("IfcElementAssembly", "IfcStair", "IfcRamp")  # read only through their parts
_ACCOUNTED_FOR = (*LINEAR_CLASSES, *SURFACE_CLASSES, *_UNREAD_CLASSES)  # each is read, or listed itself


def read_physical(
    catalogue: Catalogue,
    covered_ids: Collection[str],
    notes: Notes,
    limits: Limits,
    *,
    curve_members: Sequence[Member] = (),
    designing: bool = False,
) -> PhysicalModel:
    """`covered_ids` are the elements that curve and surface members stand for.

    A design needs all their bodies, to keep its bars inside them, and takes no earlier proposal as given.
    """
    linear = instances(catalogue.file, *LINEAR_CLASSES)
    uncovered = [entity for entity in linear if catalogue.global_id(entity) not in covered_ids]
    refuse_too_many_members(len(uncovered), limits)
    reader = _ElementReader(catalogue, notes)
    paths = read_bar_paths(catalogue, reader.bodies, notes, with_proposed=not designing)
    pieces, skipped = reader.pieces(uncovered, limits)
    covered = [entity for entity in linear if catalogue.global_id(entity) in covered_ids]
    hosts = reader.hosts([entity for entity in covered if designing or paths or reader.described.concerns(entity)])
    reinforced = with_bars([*pieces, *hosts, *bodiless_hosts(curve_members, paths)], paths, notes)
    surfaces, skipped_surfaces = reader.surfaces(covered_ids)
    _note_unread(catalogue, reader.bodies, covered_ids, notes)
    return PhysicalModel(
        pieces=tuple(reinforced[: len(pieces)]),
        surfaces=tuple(surfaces),
        skipped=(*skipped, *skipped_surfaces),
        covered=tuple(piece for piece in reinforced[len(pieces) :] if designing or piece.reinforcement),
    )


def _note_unread(catalogue: Catalogue, bodies: Bodies, covered_ids: Collection[str], notes: Notes) -> None:
    def uncovered(entities: Iterable[Entity]) -> list[str]:
        return [global_id for global_id in map(catalogue.global_id, entities) if global_id not in covered_ids]

    def is_one_body(entity: Entity) -> bool:
        parts = (part for part in bodies.parts_of(entity) if any(map(part.is_a, _ACCOUNTED_FOR)))
        return bool(entity.Representation) and not any(part.Representation for part in parts)

    if ids := uncovered(instances(catalogue.file, *_UNREAD_CLASSES)):
        text = Text(
            "Proxies, plates, and flights of stairs and ramps: they are not read, and their weight is left out."
        )
        notes.not_verified(text, ids)
    assemblies = instances(catalogue.file, *_ASSEMBLY_CLASSES)
    if ids := uncovered(filter(is_one_body, assemblies)):
        text = Text("Assemblies, stairs and ramps in one body: they are not read, and their weight is left out.")
        notes.not_verified(text, ids)


def refuse_too_many_members(count: int, limits: Limits) -> None:
    if count > limits.members:
        raise InputError(f"The model has more than the limit of {limits.members:,} members: split it into parts.")


class _ElementReader:
    def __init__(self, catalogue: Catalogue, notes: Notes) -> None:
        self._catalogue = catalogue
        self.bodies = Bodies(catalogue)
        self.described = DescribedBars(catalogue, notes)
        meshes = Meshes(catalogue)
        self._pieces = Pieces(catalogue, self.bodies, meshes, notes)
        self._surfaces = Surfaces(catalogue, self.bodies, meshes)
        self._bearing = values_by_owner(catalogue.file, {"loadbearing"})

    def pieces(self, entities: list[Entity], limits: Limits) -> tuple[list[Piece], list[Skipped]]:
        wholes = self._wholes_of_parts(entities)
        absorbed = {global_id for ids in wholes.values() for global_id in ids}
        pieces, skipped = [], []
        for entity in entities:
            element = self._catalogue.describe(entity)
            if element.global_id in absorbed:
                continue
            if whole_ids := wholes.get(entity.id()):
                element = replace(element, element_ids=(*element.element_ids, *whole_ids))
            bears = self._load_bearing(entity) is not False
            try:
                pieces += self._pieces_of(entity, element, load_bearing=bears)
            except MALFORMED as error:
                skipped.append(Skipped(element=element, reason=reason_of(error), blocks=bears))
            refuse_too_many_members(len(pieces), limits)
        return pieces, skipped

    def hosts(self, entities: list[Entity]) -> list[Piece]:
        """Covered elements only lend their bars, so one without a usable body is no loss."""
        pieces = []
        for entity in entities:
            with suppress(*MALFORMED):
                pieces += self._pieces_of(entity, self._catalogue.describe(entity), load_bearing=True)
        return pieces

    def surfaces(self, covered_ids: Collection[str]) -> tuple[list[Surface], list[Skipped]]:
        """One that cannot be read blocks a pass, as its weight is lost, unless it has no body and bears nothing."""
        surfaces, skipped = [], []
        for entity in instances(self._catalogue.file, *SURFACE_CLASSES):
            element = self._catalogue.describe(entity)
            if element.global_id in covered_ids:
                continue
            bears = self._load_bearing(entity)
            try:
                surfaces += self._surfaces.of(entity, element, load_bearing=bears)
            except Bodiless as error:
                skipped.append(Skipped(element=element, reason=error.reason, blocks=bears is not False))
            except MALFORMED as error:
                skipped.append(Skipped(element=element, reason=reason_of(error)))
        return surfaces, skipped

    def _pieces_of(self, entity: Entity, element: Element, *, load_bearing: bool) -> list[Piece]:
        pieces = self._pieces.of(entity, element, load_bearing=load_bearing)
        if not self.described.concerns(entity):
            return pieces
        return [replace(piece, reinforcement=self._described_for(entity, piece)) for piece in pieces]

    def _described_for(self, entity: Entity, piece: Piece) -> Reinforcement | None:
        """The file measures positions along that axis of the element's placement which the piece follows."""
        along = np.subtract(piece.end, piece.start) @ self._catalogue.placements.of(entity)[:3, :3]
        return self.described.of(entity, piece.section, piece.length, backwards=along[np.abs(along).argmax()] < 0)

    def _wholes_of_parts(self, entities: list[Entity]) -> dict[int, list[str]]:
        """A beam with no body of its own may be made of other beams, which then stand for it."""
        numbers = {entity.id() for entity in entities}
        wholes: dict[int, list[str]] = {}
        for entity in entities:
            for part in self.bodies.parts_of(entity):
                if part.id() in numbers and part.Representation and not entity.Representation:
                    wholes.setdefault(part.id(), []).append(self._catalogue.global_id(entity))
        return wholes

    def _load_bearing(self, entity: Entity) -> bool | None:
        """What the element says, else its type. Where its sets disagree, it bears."""
        for owner in self._catalogue.materials.with_type(entity):
            if stated := set(map(truth_of, self._bearing.get(owner.id(), ()))) - {None}:
                return True in stated
        return None
