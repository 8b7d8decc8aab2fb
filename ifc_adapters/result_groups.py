"""Support reactions and member end forces, written into the analysis view as one result group per load case."""

from collections import defaultdict
from collections.abc import Iterator, Sequence

import numpy as np

from ifc_adapters.analysis_view.lines import to_local
from ifc_adapters.analysis_view.models import AnalysisModel, AnalysisModels
from ifc_adapters.entities import Entity, entities_in, instances, is_entity, optional, rows
from ifc_adapters.placements import Placements
from ifc_adapters.revision import Revision
from ifc_adapters.step_records import Token, reference
from ifc_adapters.units import Quantity, Units
from services.model.notes import Notes
from services.model.results import CaseResult, Result
from services.model.vectors import Vector

MARK = "Portante"  # the ObjectType of the groups
MOST_END_FORCES = 20_000  # members × load cases; beyond that they would outweigh the model itself

# From the internal N, V_y, V_z, T, M_y, M_z to what acts on the member at its start and at its end.
_ON_THE_ENDS = np.array([[-1, 1, 1, -1, 1, -1], [1, -1, -1, 1, -1, 1]])
_LONGEST_LABEL = 255
_COMPONENTS = ("ForceX", "ForceY", "ForceZ", "MomentX", "MomentY", "MomentZ")


def replace_result_groups(revision: Revision, result: Result) -> None:
    models = instances(revision.file, "IfcStructuralAnalysisModel")
    if not models:
        return
    _remove_earlier(revision)
    groups = _GroupWriter(revision, result).write()
    for model in models:
        stated = entities_in(optional(model, "HasResults"))
        kept = [reference(group.id()) for group in stated if not revision.is_removed(group)]
        if groups[model.id()] or len(kept) < len(stated):
            revision.set_attribute(model, "HasResults", (kept + groups[model.id()]) or None)


def _remove_earlier(revision: Revision) -> None:
    file = revision.file
    for group, mark in rows(file, "IfcStructuralResultGroup", "ObjectType"):
        if mark != MARK:
            continue
        assigned = [each for relation in group.IsGroupedBy for each in entities_in(relation.RelatedObjects)]
        reactions = [each for each in assigned if each.is_a("IfcStructuralReaction")]
        users = [user for entity in (group, *reactions) for user in file.get_inverse(entity)]
        revision.remove([group, *reactions, *(user for user in users if user.is_a("IfcRelationship"))])
        parts = (optional(reaction, name) for reaction in reactions for name in ("AppliedLoad", "ObjectPlacement"))
        revision.remove_unshared(each for part in parts if is_entity(part) for each in file.traverse(part) if each.id())


class _GroupWriter:
    def __init__(self, revision: Revision, result: Result) -> None:
        self._revision, self._result = revision, result
        self._add = revision.records.add
        units = Units(revision.file, Notes())
        self._length = units.length
        self._scale = np.repeat([units.scale(Quantity.FORCE), units.scale(Quantity.MOMENT)], 3)
        self._models = AnalysisModels(revision.file, Placements(units))
        self._members = {
            index: entity
            for index, member in enumerate(result.frame.members)
            if (entity := revision.entities.get(member.global_id)) is not None and entity.is_a("IfcStructuralItem")
        }
        self._member_at_node = {
            link.node: entity for index, entity in self._members.items() for link in result.frame.members[index].links
        }
        self._with_end_forces = len(self._members) * len(result.load_cases) <= MOST_END_FORCES
        self._has_results = {
            case.id()
            for group, case in rows(revision.file, "IfcStructuralResultGroup", "ResultForLoadGroup")
            if is_entity(case) and not revision.is_removed(group)
        }

    def write(self) -> dict[int, list[Token]]:
        """The new groups, by the STEP id of their analysis model."""
        groups = defaultdict(list)
        for case in self._result.load_cases:
            reactions = defaultdict(list)
            for model, reaction in (*self._support_reactions(case), *self._end_forces(case)):
                reactions[model.number].append(reaction)
            for model_number, of_model in reactions.items():
                groups[model_number].append(self._group(case, f"{case.case.name}/{model_number}", of_model))
        return groups

    def _group(self, case: CaseResult, key: str, reactions: list[Token]) -> Token:
        source: Entity = self._revision.entities.get(case.case.global_id)
        # A load group can be the source of one result group only, and the file may have its own.
        is_free = source is not None and source.id() not in self._has_results
        if is_free:
            self._has_results.add(source.id())
        group = self._revision.add_rooted(
            "IfcStructuralResultGroup",
            key,
            Name=case.case.name[:_LONGEST_LABEL],
            Description="Reactions and member end forces" if self._with_end_forces else "Reactions",
            ObjectType=MARK,
            TheoryType="FIRST_ORDER_THEORY",
            ResultForLoadGroup=reference(source.id()) if is_free else None,
            IsLinear=not any(member.tension_only for member in self._result.frame.members),
        )
        self._revision.add_rooted("IfcRelAssignsToGroup", key, RelatedObjects=reactions, RelatingGroup=group)
        return group

    def _support_reactions(self, case: CaseResult) -> Iterator[tuple[AnalysisModel, Token]]:
        """A support that is no connection of the file is placed on the member that it holds."""
        for reaction in case.reactions:
            if reaction.node is None or reaction.node not in self._member_at_node:
                continue
            node = self._result.frame.nodes[reaction.node]
            connection = self._revision.entities.get(node.global_id)
            is_own = connection is not None and connection.is_a("IfcStructuralConnection")
            item = connection if is_own else self._member_at_node[reaction.node]
            model = self._models.of(item)
            values = np.array([*to_local(model.axes, reaction.force), *to_local(model.axes, reaction.moment)])
            if np.isfinite(values).all():
                key = f"{case.case.name}/{node.global_id if is_own else reaction.node}"
                load = self._single_force((values / self._scale).tolist())
                place = None if is_own else self._placement(reaction.position)
                attributes = {"AppliedLoad": load, "GlobalOrLocal": "GLOBAL_COORDS", "ObjectPlacement": place}
                yield model, self._reaction("IfcStructuralPointReaction", item, key, **attributes)

    def _end_forces(self, case: CaseResult) -> Iterator[tuple[AnalysisModel, Token]]:
        if not self._with_end_forces:
            return
        forces = case.end_forces * _ON_THE_ENDS / self._scale
        analysed = np.isfinite(forces).all(axis=(1, 2))
        for index, item in self._members.items():
            if analysed[index]:
                loads = [self._single_force(values) for values in forces[index].tolist()]
                model = self._models.of(item)
                yield from ((model, each) for each in self._end_reactions(item, index, case.case.name, loads))

    def _end_reactions(self, item: Entity, index: int, case: str, loads: list[Token]) -> list[Token]:
        member = self._result.frame.members[index]
        key = f"{case}/{member.global_id}"
        if self._revision.file.schema == "IFC2X3":  # has no curve reaction
            return [
                self._reaction(
                    "IfcStructuralPointReaction",
                    item,
                    f"{key}/{name}",
                    Name=name,
                    ObjectPlacement=self._placement(end),
                    AppliedLoad=load,
                    GlobalOrLocal="LOCAL_COORDS",
                )
                for name, end, load in zip(("Start", "End"), (member.start, member.end), loads, strict=True)
            ]
        both = self._add(
            "IfcStructuralLoadConfiguration", Values=loads, Locations=[[0.0], [float(member.length / self._length)]]
        )
        attributes = {"AppliedLoad": both, "GlobalOrLocal": "LOCAL_COORDS", "PredefinedType": "DISCRETE"}
        return [self._reaction("IfcStructuralCurveReaction", item, key, **attributes)]

    def _reaction(self, ifc_class: str, item: Entity, key: str, **attributes: object) -> Token:
        reaction = self._revision.add_rooted(ifc_class, key, **attributes)
        self._revision.add_rooted(
            "IfcRelConnectsStructuralActivity",
            key,
            RelatingElement=reference(item.id()),
            RelatedStructuralActivity=reaction,
        )
        return reaction

    def _single_force(self, values: Sequence[float]) -> Token:
        return self._add("IfcStructuralLoadSingleForce", **dict(zip(_COMPONENTS, values, strict=True)))

    def _placement(self, position: Vector) -> Token:
        point = self._add("IfcCartesianPoint", Coordinates=[float(value) / self._length for value in position])
        return self._add("IfcLocalPlacement", RelativePlacement=self._add("IfcAxis2Placement3D", Location=point))
