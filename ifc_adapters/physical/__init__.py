"""Building elements as a BIM tool draws them: their axes, sections, surfaces and bars."""

from ifc_adapters.physical.authored_brief import read_authored_brief
from ifc_adapters.physical.reader import read_physical

__all__ = ["read_authored_brief", "read_physical"]
