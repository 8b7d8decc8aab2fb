"""The brief's design forces from another analysis."""

from services.brief.base import BriefSection


class ForceSections(BriefSection):
    pass
