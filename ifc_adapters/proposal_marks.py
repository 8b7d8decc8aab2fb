"""How a bar that Portante proposed is told from the model's own."""

from ifc_adapters.entities import Entity

PROPOSED = "Portante proposal"  # the bar's ObjectType
OPEN_ENDS = "Laps and anchorage are not detailed."  # its Description


def is_proposed(bar: Entity) -> bool:
    return bool(bar.ObjectType == PROPOSED)


def has_open_ends(bar: Entity) -> bool:
    """It stands for a bar that goes on beyond its host, as a column's does."""
    return is_proposed(bar) and bar.Description == OPEN_ENDS
