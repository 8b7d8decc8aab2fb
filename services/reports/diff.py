"""What changed between the results of two revisions of a model."""

import codecs
from collections.abc import Sequence
from typing import Literal, TypeAlias

from pydantic import BaseModel, ConfigDict, Field, ValidationError

from services.model.errors import InputError
from services.reports.shortening import repeat_counts

Verdict: TypeAlias = Literal["pass", "fail", "incomplete"]
DEFAULT_TOLERANCE = 0.005  # half of the last digit that a report shows


class Rating(BaseModel):
    """How a member or a joint fared in one result."""

    model_config = ConfigDict(allow_inf_nan=False)

    status: Verdict
    utilisation: float | None
    governing: str | None = None


class _NamedRating(Rating):
    global_id: str | None = None
    name: str | None = None


class Revision(BaseModel):
    """As much of a result.json as a comparison needs."""

    schema_version: Literal[1]
    status: Verdict
    members: list[_NamedRating]
    connections: list[_NamedRating] = []


class Change(BaseModel):
    global_id: str | None = Field(description="Null for a joint, which is matched by name.")
    name: str | None
    old: Rating | None
    new: Rating | None


class Changes(BaseModel):
    """Each member or joint is in at most one list, the largest change in utilisation first."""

    added: list[Change]
    removed: list[Change]
    newly_failing: list[Change]
    newly_incomplete: list[Change]
    newly_passing: list[Change]
    changed: list[Change] = Field(description="The same status, with another utilisation.")
    unchanged: int


class Diff(BaseModel):
    old_status: Verdict
    new_status: Verdict
    members: Changes
    connections: Changes


def read_revision(data: bytes, name: str) -> Revision:
    try:
        return Revision.model_validate_json(data.removeprefix(codecs.BOM_UTF8))
    except ValidationError:
        raise InputError(f"{name} is not a result of Portante: give the result.json that a check writes.") from None


def compare(old: Revision, new: Revision, *, tolerance: float = DEFAULT_TOLERANCE) -> Diff:
    """A utilisation that moves by `tolerance` or less counts as unchanged."""
    return Diff(
        old_status=old.status,
        new_status=new.status,
        members=_changes(old.members, new.members, tolerance),
        connections=_changes(old.connections, new.connections, tolerance),
    )


def _changes(old: Sequence[_NamedRating], new: Sequence[_NamedRating], tolerance: float) -> Changes:
    before, after = _by_identity(old), _by_identity(new)
    groups: dict[str, list[Change]] = {kind: [] for kind in Changes.model_fields}
    for key, entry in (before | after).items():
        was, now = before.get(key), after.get(key)
        change = Change(global_id=entry.global_id, name=entry.name, old=was, new=now)
        groups[_kind_of_change(was, now, tolerance)].append(change)
    unchanged = len(groups.pop("unchanged"))
    for changes in groups.values():
        changes.sort(key=lambda change: -_shift(change.old, change.new))
    return Changes(**groups, unchanged=unchanged)


def _by_identity(entries: Sequence[_NamedRating]) -> dict[tuple[str | None, int], _NamedRating]:
    """Entries that share an id, as the pieces of one element do, are paired in their order."""
    identities = [entry.global_id or entry.name for entry in entries]
    return dict(zip(zip(identities, repeat_counts(identities), strict=True), entries, strict=True))


def _kind_of_change(old: Rating | None, new: Rating | None, tolerance: float) -> str:
    if old is None:
        return "added"
    if new is None:
        return "removed"
    if old.status != new.status:
        return {"fail": "newly_failing", "incomplete": "newly_incomplete", "pass": "newly_passing"}[new.status]
    rated_in_one_only = (old.utilisation is None) != (new.utilisation is None)
    return "changed" if rated_in_one_only or _shift(old, new) > tolerance else "unchanged"


def _shift(old: Rating | None, new: Rating | None) -> float:
    before, after = ((rating.utilisation if rating else None) or 0.0 for rating in (old, new))
    return abs(after - before)
