"""Which members the notes keep from passing, or cast doubt on."""

from collections import defaultdict
from collections.abc import Iterable, Sequence

from services.model.frame import Member
from services.model.grouping import grouped_by
from services.model.notes import Note, NoteKind
from services.model.text import Text


def blockers_of(notes: Iterable[Note], members: Sequence[Member], structure_of: Sequence[int]) -> list[list[Text]]:
    """By member, the sentences that keep it from passing."""
    members_by_id = _members_by_id(members)
    members_by_structure = grouped_by(range(len(members)), structure_of.__getitem__)
    blocking = (note for note in notes if note.kind in (NoteKind.BLOCKS_MEMBERS, NoteKind.BLOCKS_STRUCTURE))
    blockers: list[list[Text]] = [[] for _ in members]
    for text, alike in grouped_by(blocking, lambda note: note.text).items():
        blocked: set[int] = set()
        structures: set[int] = set()
        for note in alike:
            named = {index for global_id in note.global_ids for index in members_by_id.get(global_id, ())}
            blocked |= named
            if note.kind is NoteKind.BLOCKS_STRUCTURE:
                structures.update({structure_of[index] for index in named} or members_by_structure)
        for index in blocked.union(*(members_by_structure[structure] for structure in structures)):
            blockers[index].append(text)
    return blockers


def suspicions_of(notes: Iterable[Note], members: Sequence[Member]) -> dict[int, list[Text]]:
    """By member, what may explain why it does not pass."""
    members_by_id = _members_by_id(members)
    suspicions: dict[int, list[Text]] = defaultdict(list)
    for note in notes:
        for global_id in note.global_ids if note.kind is NoteKind.SUSPECT else ():
            for index in members_by_id.get(global_id, ()):
                suspicions[index].append(note.text)
    return suspicions


def _members_by_id(members: Sequence[Member]) -> dict[str, list[int]]:
    """An element may stand for several members; a member's own id names it alone."""
    by_element: dict[str, list[int]] = defaultdict(list)
    for index, member in enumerate(members):
        for global_id in member.element_ids:
            by_element[global_id].append(index)
    return by_element | {member.global_id: [index] for index, member in enumerate(members)}
