"""Writes a design's proposal into the model: sections as properties, and bars as objects."""

from collections.abc import Iterator

from ifc_adapters.proposal_bars import BarWriter, remove_proposed_bars
from ifc_adapters.revision import Properties, Revision
from ifc_adapters.step_records import reference, typed
from ifc_adapters.units import Units
from services.model.frame import Member
from services.model.notes import Notes
from services.model.proposal import Change
from services.model.results import Result
from services.reports.translation import Translator

DESIGN = "Portante_Design"


def write_proposal(revision: Revision, result: Result, translate: Translator) -> None:
    """It replaces an earlier one. A plain check has none, and leaves the earlier one as it found it."""
    if result.proposal is None:
        return
    revision.remove_property_sets({DESIGN})
    remove_proposed_bars(revision)
    units = Units(revision.file, Notes())
    for global_id, (member, change) in dict(_by_object(result)).items():
        if (entity := revision.entities.get(global_id)) is not None:
            properties = _properties(member, change, units.length, translate)
            revision.add_property_set(reference(entity.id()), global_id, DESIGN, properties)
    if result.proposal.bars:
        BarWriter(revision, units, translate).write(result.proposal.bars)


def _by_object(result: Result) -> Iterator[tuple[str, tuple[Member, Change]]]:
    """An element that stands for several members shows the last of them: one that is blocked, or else the largest."""
    assert result.proposal
    members = {member.global_id: member for member in (each.member for each in result.members)}
    changed = [
        (members[global_id], change)
        for change in result.proposal.changes
        for global_id in change.global_ids
        if not change.is_joint and global_id in members
    ]
    for member, change in sorted(changed, key=lambda pair: (pair[1].blocked_by is not None, pair[0].section.area)):
        yield from ((global_id, (member, change)) for global_id in member.element_ids or (member.global_id,))


def _properties(member: Member, change: Change, length_unit: float, translate: Translator) -> Properties:
    section = member.section
    return {
        "Before": typed("IfcText", change.before),
        "Proposal": typed("IfcText", change.after),
        "Shape": typed("IfcLabel", section.shape.value),
        "Width": typed("IfcPositiveLengthMeasure", round(float(section.b), 3) / length_unit),
        "Depth": typed("IfcPositiveLengthMeasure", round(float(section.h), 3) / length_unit),
        "Pieces": typed("IfcInteger", int(section.pieces)),
        "BlockedBy": typed("IfcText", translate(change.blocked_by)) if change.blocked_by else None,
    }
