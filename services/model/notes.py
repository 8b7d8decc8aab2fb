"""What a stage has to tell the engineer besides numbers."""

from collections.abc import Iterable
from dataclasses import dataclass
from enum import Enum, auto

from services.model.grouping import grouped_by
from services.model.text import Text


class NoteKind(Enum):
    ASSUMPTION = auto()
    WARNING = auto()
    SUSPECT = auto()
    NOT_VERIFIED = auto()
    BLOCKS_MEMBERS = auto()
    BLOCKS_STRUCTURE = auto()


@dataclass(frozen=True)
class Note:
    kind: NoteKind
    text: Text
    global_ids: tuple[str, ...] = ()


def merged(notes: Iterable[Note]) -> tuple[Note, ...]:
    """Each sentence once, with all the elements that it touches."""
    return tuple(
        Note(kind, text, tuple(dict.fromkeys(global_id for note in alike for global_id in note.global_ids)))
        for (kind, text), alike in grouped_by(notes, lambda note: (note.kind, note.text)).items()
    )


class Notes:
    """Collects notes as the stages run. The same sentence is kept once, with all the elements it touches.

    Only the notes that block a structure stay apart: each has a reach of its own, which merging could narrow.
    """

    def __init__(self, earlier: Iterable[Note] = ()) -> None:
        self._ids: dict[tuple[NoteKind, Text, tuple[str, ...]], dict[str, None]] = {}
        for note in earlier:
            self._add(note.kind, note.text, note.global_ids)

    def assume(self, text: Text, global_ids: Iterable[str] = ()) -> None:
        self._add(NoteKind.ASSUMPTION, text, global_ids)

    def warn(self, text: Text, global_ids: Iterable[str] = ()) -> None:
        self._add(NoteKind.WARNING, text, global_ids)

    def suspect(self, text: Text, global_ids: Iterable[str]) -> None:
        """A warning that blocks nothing, but is the first reason of each of these members that does not pass."""
        self._add(NoteKind.SUSPECT, text, global_ids)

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
        return tuple(Note(kind, text, tuple(ids)) for (kind, text, _), ids in self._ids.items())

    def _add(self, kind: NoteKind, text: Text, global_ids: Iterable[str]) -> None:
        ids = dict.fromkeys(global_ids)
        reach = tuple(ids) if kind is NoteKind.BLOCKS_STRUCTURE else ()
        self._ids.setdefault((kind, text, reach), {}).update(ids)
