"""What the design has chosen, and the brief that says it."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

from services.brief.concrete import ReinforcementSpec
from services.brief.connections import ConnectionType
from services.brief.members import MemberRule, SectionSpec
from services.brief.schema import Brief
from services.brief.selection import Selector
from services.brief.writer import brief_yaml
from services.design.labels import names_of
from services.model.frame import Member
from services.model.grouping import grouped_by


@dataclass(frozen=True, kw_only=True)
class Choices:
    """Members are given by their index in the frame."""

    sections: Mapping[int, SectionSpec] = field(default_factory=dict)
    bars: Mapping[tuple[int, ...], ReinforcementSpec] = field(default_factory=dict)  # by the members of one entry
    joints: Mapping[str, ConnectionType] = field(default_factory=dict)


class _ProposedEntry(NamedTuple):
    rule: MemberRule
    members: Sequence[Member]


def together(several: Iterable[Choices]) -> Choices:
    """A later choice outranks an earlier one."""
    several = list(several)
    return Choices(
        sections={index: section for choices in several for index, section in choices.sections.items()},
        bars={indices: bars for choices in several for indices, bars in choices.bars.items()},
        joints={name: joint for choices in several for name, joint in choices.joints.items()},
    )


def with_choices(brief: Brief, choices: Choices, members: Sequence[Member]) -> Brief:
    """The choices follow the brief's own entries, and take the place of an earlier design's."""
    update: dict[str, object] = {}
    if proposed := [entry.rule for entry in _entries(choices, members)]:
        update["members"] = [*_still_in_force(brief.members, choices, members), *proposed]
    if choices.joints:
        update["connection_types"] = {**brief.connection_types, **choices.joints}
    return brief.model_copy(update=update)


def designed_yaml(brief: Brief, choices: Choices, members: Sequence[Member]) -> str:
    """With the members' names above each proposed entry, since GlobalIds tell a reader nothing."""
    designed = with_choices(brief, choices, members)
    lines = brief_yaml(designed).splitlines()
    if proposed := list(_entries(choices, members)):
        items = [at for at in range(lines.index("members:"), len(lines)) if lines[at].startswith("  - ")]
        for at, entry in zip(items[: len(designed.members)][-len(proposed) :], proposed, strict=True):
            names = "".join(filter(str.isprintable, names_of(entry.members)))
            lines[at] = f"  # Proposed for {names}\n{lines[at]}"
    return "\n".join(["# The brief with the proposal of `portante design` in it.", *(lines or ["{}"]), ""])


def _entries(choices: Choices, members: Sequence[Member]) -> Iterator[_ProposedEntry]:
    """The id of an element's first piece selects its other pieces too, so their own entries come after it."""
    shared_ids = {name for member in members for name in member.element_ids if name != member.global_id}
    first_pieces = {index for index, member in enumerate(members) if member.global_id in shared_ids}

    def entry(indices: Sequence[int], **keys: object) -> _ProposedEntry:
        ids = [members[index].global_id for index in indices]
        rule = MemberRule.model_validate({"select": Selector(global_id=ids[0] if len(ids) == 1 else ids), **keys})
        return _ProposedEntry(rule, [members[index] for index in indices])

    for resized in (choices.sections.keys() & first_pieces, choices.sections.keys() - first_pieces):
        for section, alike in grouped_by(sorted(resized), lambda index: choices.sections[index]).items():
            yield entry(alike, section=section)
    for indices in sorted(choices.bars, key=lambda indices: (first_pieces.isdisjoint(indices), indices)):
        yield entry(indices, reinforcement=choices.bars[indices])


def _still_in_force(rules: Sequence[MemberRule], choices: Choices, members: Sequence[Member]) -> Iterator[MemberRule]:
    """Less those that give nothing but a section or bars, by GlobalId, to members that all get new ones."""
    renewed = {
        "section": {members[index].global_id for index in choices.sections},
        "reinforcement": {members[index].global_id for indices in choices.bars for index in indices},
    }
    for rule in rules:
        criteria, keys = rule.select.criteria(), rule.model_fields_set - {"select"}
        by_id = criteria.keys() == {"global_id"}
        if not (by_id and all(renewed.get(key, set()).issuperset(criteria["global_id"]) for key in keys)):
            yield rule
