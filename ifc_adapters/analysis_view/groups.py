"""Load groups, however an exporter nests them, as load cases and combinations."""

import re
from collections import defaultdict
from collections.abc import Iterable
from typing import NamedTuple

from ifc_adapters.analysis_view.view import View
from ifc_adapters.entities import Entity, instances, is_entity, label, optional, rows
from services.model.loads import Combination, LimitState
from services.model.text import Text

_ZERO = 1e-12  # RFEM writes 1e-309
_LIMIT_STATES = (
    (LimitState.ULTIMATE, re.compile(r"\b(ULS|SLU|GZT|ELU)\b|ULTIM")),
    (LimitState.QUASI_PERMANENT, re.compile(r"QUASI")),
    (LimitState.FREQUENT, re.compile(r"FREQUENT|HÄUFIG")),
    (LimitState.CHARACTERISTIC, re.compile(r"\b(SLS|SLE|GZG|ELS|RARA|RARE)\b|SERVICEAB|CHARA[CK]TERIST|CARATTERIST")),
)


class LoadGroup(NamedTuple):
    entity: Entity
    name: str
    kind: str | None
    coefficient: float | None


class LoadGroups:
    def __init__(self, view: View) -> None:
        self._notes = view.notes
        self.groups = {entity.id(): _load_group(entity) for entity in instances(view.file, "IfcStructuralLoadGroup")}
        self.subgroups: dict[int, dict[int, float]] = defaultdict(dict)  # with the factor of the relation
        self._actions: dict[int, dict[int, float]] = defaultdict(dict)
        for relation, group, objects in rows(view.file, "IfcRelAssignsToGroup", "RelatingGroup", "RelatedObjects"):
            if is_entity(group) and group.id() in self.groups:
                self._assign(group.id(), objects or (), optional(relation, "Factor"))
        self._zero_is_meant = any(abs(group.coefficient or 0) > _ZERO for group in self.groups.values())
        self.cases = self._named_cases()
        self._terms: dict[int, dict[int, float]] = {}

    def actions_of(self, case: int) -> dict[int, float]:
        """STEP ids with their factors. An action that a case reaches by two ways counts once."""
        factors: dict[int, float] = {}
        for number, of_group in self.within(case).items():
            factors = {action: of_group * of_action for action, of_action in self._actions[number].items()} | factors
        return factors

    def within(self, case: int) -> dict[int, float]:
        """The case and the plain groups under it, with the factors that gather on the way."""
        factors = {case: self._case_coefficient(case)}
        waiting = [case]
        for number in waiting:
            for inner, factor in self.subgroups[number].items():
                if inner not in factors and self.groups[inner].kind not in ("LOAD_CASE", "LOAD_COMBINATION"):
                    factors[inner] = factors[number] * factor * self._case_coefficient(inner)
                    waiting.append(inner)
        return factors

    def combinations(self) -> list[Combination]:
        """Without the empty ones."""
        # ETABS puts a case's actions in one group under it, which a combination may name in place of the case.
        sole = {next(iter(inner)): case for case in self.cases if len(inner := self.subgroups[case]) == 1}
        self._terms = {
            inner: {case: 1.0} for inner, case in sole.items() if inner not in self.cases and not self._actions[case]
        }
        combinations = []
        for number, group in self.groups.items():
            if group.kind == "LOAD_COMBINATION" and (terms := self._terms_of(number)):
                factors = tuple((self.cases[case], factor) for case, factor in terms.items() if abs(factor) > _ZERO)
                name = group.name or f"#{number}"
                combinations.append(Combination(name=name, factors=factors, limit_state=_limit_state(group)))
        return [combination for combination in combinations if combination.factors]

    def _assign(self, group: int, objects: Iterable[Entity], factor: float | None) -> None:
        factor = 1.0 if factor is None else float(factor)
        for entity in objects:
            number = entity.id()
            (self.subgroups if number in self.groups else self._actions)[group][number] = factor

    def _named_cases(self) -> dict[int, str]:
        """Unique names by STEP id. A group with actions that no case takes in is a case itself, as in RFEM."""
        stated = {number for number, group in self.groups.items() if group.kind == "LOAD_CASE"}
        taken = {number for case in stated for number in self.within(case)}
        for number in self.groups:
            if self._actions[number] and number not in taken:
                inner = self.within(number)
                stated.difference_update(inner)
                stated.add(number)
                taken.update(inner)
        names: dict[int, str] = {}
        used: set[str] = set()
        for number in sorted(stated):
            name = self.groups[number].name
            names[number] = name if name and name.casefold() not in used else f"{name} #{number}".strip()
            used.add(name.casefold())
        return names

    def _case_coefficient(self, number: int) -> float:
        """AxisVM writes 0 for "none", which would erase every load."""
        coefficient = self.groups[number].coefficient
        if coefficient is not None and abs(coefficient) < _ZERO:
            self._notes.assume(Text("A load case's Coefficient of 0 is read as unset, so its loads count in full."))
            return 1.0
        return 1.0 if coefficient is None else coefficient

    def _terms_of(self, number: int) -> dict[int, float]:
        """The factor on each case in one unit of this group. A case's own coefficient is in its loads already."""
        if number in self._terms:
            return self._terms[number]
        self._terms[number] = {}  # ends a cycle
        group = self.groups[number]
        terms: dict[int, float] = defaultdict(float)
        if number in self.cases:
            terms[number] = 1.0
        elif self._actions[number]:
            text = Text("A combination takes “{name}”, a part of a load case: make that a case.", name=group.name)
            self._notes.block_structure(text)
        coefficient = 1.0 if group.coefficient is None or not self._zero_is_meant else group.coefficient
        in_case = self.within(number) if number in self.cases else {}
        for inner, factor in self.subgroups[number].items():
            for case, value in ({} if inner in in_case else self._terms_of(inner)).items():
                terms[case] += coefficient * factor * value
        self._terms[number] = terms
        return terms


def _load_group(entity: Entity) -> LoadGroup:
    kind, coefficient = entity.PredefinedType, entity.Coefficient
    if entity.is_a() == "IfcStructuralLoadCase" and kind != "LOAD_COMBINATION":
        kind = "LOAD_CASE"
    return LoadGroup(entity, label(entity.Name), kind, None if coefficient is None else float(coefficient))


def _limit_state(group: LoadGroup) -> LimitState:
    """Only Purpose counts: a name that misled would take a combination out of the strength checks."""
    purpose = label(group.entity.Purpose).upper().replace("_", " ")
    return next((state for state, words in _LIMIT_STATES if words.search(purpose)), LimitState.ULTIMATE)
