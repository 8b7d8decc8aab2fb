"""How a bar that Portante proposed is told from the model's own."""

from typing import NamedTuple

from ifc_adapters.entities import Entity, IfcFile, optional, relations, rows

PROPOSED = "Portante proposal"  # the bar's ObjectType
OPEN_ENDS = "Laps and anchorage are not detailed."  # its Description
MAIN, STIRRUP = "MAIN", "LIGATURE"  # its PredefinedType, or BarRole in IFC2X3


class ProposalMark(NamedTuple):
    host: Entity | None
    is_stirrup: bool
    open_ends: bool  # it stands for a bar that goes on beyond its host, as a column's does


def proposed_bars(file: IfcFile) -> list[Entity]:
    return [bar for bar, kind in rows(file, "IfcReinforcingBar", "ObjectType") if kind == PROPOSED]


def marks_of(file: IfcFile) -> dict[int, ProposalMark]:
    """By the entity number of each proposed bar."""
    bars = proposed_bars(file)
    tied = relations(file, "IfcRelAssignsToProduct", "RelatingProduct", "RelatedObjects") if bars else ()
    hosts = {bar.id(): host for host, bar in tied}
    return {
        bar.id(): ProposalMark(
            host=hosts.get(bar.id()),
            is_stirrup=STIRRUP in (optional(bar, "PredefinedType"), optional(bar, "BarRole")),
            open_ends=bar.Description == OPEN_ENDS,
        )
        for bar in bars
    }
