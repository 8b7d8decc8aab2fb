"""What a stage has to tell the engineer besides numbers."""

from collections.abc import Iterable
from dataclasses import dataclass
from enum import Enum, auto

from services.model.text import Text


class NoteKind(Enum):
    ASSUMPTION = auto()
    WARNING = auto()
    NOT_VERIFIED = auto()
    BLOCKS_MEMBERS = auto()
    BLOCKS_STRUCTURE = auto()


@dataclass(frozen=True)
class Note:
    kind: NoteKind
    text: Text
    global_ids: tuple[str, ...] = ()


class Notes:
    """Collects notes as the stages run. The same sentence is kept once, with all the elements it touches."""

    def __init__(self, earlier: Iterable[Note] = ()) -> None:
        self._ids: dict[tuple[NoteKind, Text], dict[str, None]] = {}
        for note in earlier:
            self._add(note.kind, note.text, note.global_ids)

    def assume(self, text: Text, global_ids: Iterable[str] = ()) -> None:
        self._add(NoteKind.ASSUMPTION, text, global_ids)

    def warn(self, text: Text, global_ids: Iterable[str] = ()) -> None:
        self._add(NoteKind.WARNING, text, global_ids)

    def not_verified(self, text: Text, global_ids: Iterable[str] = ()) -> None:
        self._add(NoteKind.NOT_VERIFIED, text, global_ids)

    def block_members(self, text: Text, global_ids: Iterable[str]) -> None:
        """These members cannot pass. The text says what to add to the brief."""
        if ids := tuple(global_ids):
            self._add(NoteKind.BLOCKS_MEMBERS, text, ids)

    def block_structure(self, text: Text, global_ids: Iterable[str] = ()) -> None:
        """Nothing connected to these members can pass, as after a lost load. If no id is a member's, nothing can."""
        self._add(NoteKind.BLOCKS_STRUCTURE, text, global_ids)

    def collected(self) -> tuple[Note, ...]:
        return tuple(Note(kind, text, tuple(ids)) for (kind, text), ids in self._ids.items())

    def _add(self, kind: NoteKind, text: Text, global_ids: Iterable[str]) -> None:
        key, added = (kind, text), dict.fromkeys(global_ids)
        if kind is NoteKind.BLOCKS_STRUCTURE and (not added or self._ids.get(key) == {}):
            self._ids[key] = {}  # without ids it blocks everything, and a repeat with ids must not narrow that
        else:
            self._ids.setdefault(key, {}).update(added)
