"""What the design has chosen, and the brief that says it."""

from collections import Counter
from collections.abc import Hashable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from typing import TypeVar

from services.brief.concrete import ReinforcementSpec
from services.brief.connections import ConnectionType
from services.brief.members import MemberRule, SectionSpec
from services.brief.schema import Brief
from services.brief.selection import Selector
from services.brief.writer import brief_yaml
from services.model.frame import Member

_NAMES_SHOWN = 4
_Value = TypeVar("_Value", bound=Hashable)


@dataclass(frozen=True, kw_only=True)
class Choices:
    """Members are given by their index in the frame."""

    sections: Mapping[int, SectionSpec] = field(default_factory=dict)
    bars: Mapping[int, ReinforcementSpec] = field(default_factory=dict)
    joints: Mapping[str, ConnectionType] = field(default_factory=dict)

    def __or__(self, later: "Choices") -> "Choices":
        return Choices(
            sections={**self.sections, **later.sections},
            bars={**self.bars, **later.bars},
            joints={**self.joints, **later.joints},
        )


def with_choices(brief: Brief, choices: Choices, members: Sequence[Member]) -> Brief:
    """The choices follow the brief's own entries, and take the place of an earlier design's."""
    update: dict[str, object] = {}
    if rules := [rule for rule, _ in _rules(choices, members)]:
        update["members"] = [*_not_outdated(brief.members, choices, members), *rules]
    if choices.joints:
        update["connection_types"] = {**brief.connection_types, **choices.joints}
    return brief.model_copy(update=update)


def designed_yaml(brief: Brief, choices: Choices, members: Sequence[Member]) -> str:
    """With the members' names above each proposed entry, since GlobalIds tell a reader nothing."""
    designed = with_choices(brief, choices, members)
    lines = brief_yaml(designed).splitlines()
    named = [names_of([members[index] for index in indices]) for _, indices in _rules(choices, members)]
    if named:
        start = lines.index("members:")
        entries = [at for at in range(start, len(lines)) if lines[at].startswith("  - ")][: len(designed.members)]
        for at, names in zip(entries[-len(named) :], named, strict=True):
            lines[at] = f"  # Proposed for {''.join(filter(str.isprintable, names))}\n{lines[at]}"
    return "\n".join(["# The brief with the proposal of `portante design` in it.", *(lines or ["{}"]), ""])


def names_of(members: Sequence[Member]) -> str:
    counts = Counter(member.name or member.global_id for member in members)
    names = [name if count == 1 else f"{count} × {name}" for name, count in counts.items()]
    return ", ".join(names) if len(names) <= _NAMES_SHOWN else f"{names[0]}, {names[1]} … {names[-1]} ({len(members)})"


def _rules(choices: Choices, members: Sequence[Member]) -> Iterator[tuple[MemberRule, list[int]]]:
    """The id of an element's first piece selects its other pieces too, so their own entries come after it."""
    shared = {name for member in members for name in member.element_ids if name != member.global_id}
    leads = {index for index, member in enumerate(members) if member.global_id in shared}

    def selector(indices: list[int]) -> Selector:
        ids = [members[index].global_id for index in indices]
        return Selector(global_id=ids[0] if len(ids) == 1 else ids)

    for leading in (True, False):
        sections = {index: section for index, section in choices.sections.items() if (index in leads) == leading}
        for section, indices in _by_value(sections).items():
            yield MemberRule(select=selector(indices), section=section), indices
    for bars, indices in sorted(_by_value(choices.bars).items(), key=lambda pair: leads.isdisjoint(pair[1])):
        yield MemberRule(select=selector(indices), reinforcement=bars), indices


def _by_value(chosen: Mapping[int, _Value]) -> dict[_Value, list[int]]:
    found: dict[_Value, list[int]] = {}
    for index in sorted(chosen):
        found.setdefault(chosen[index], []).append(index)
    return found


def _not_outdated(rules: Sequence[MemberRule], choices: Choices, members: Sequence[Member]) -> Iterator[MemberRule]:
    """Less those that give nothing but a section or bars, by GlobalId, to members that all get new ones."""
    renewed = {
        "section": {members[index].global_id for index in choices.sections},
        "reinforcement": {members[index].global_id for index in choices.bars},
    }
    for rule in rules:
        criteria, keys = rule.select.criteria(), rule.model_fields_set - {"select"}
        by_id = criteria.keys() == {"global_id"}
        if not (by_id and all(renewed.get(key, set()).issuperset(criteria["global_id"]) for key in keys)):
            yield rule
