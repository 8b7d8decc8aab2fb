"""The brief's constraints on the design."""

from services.brief.base import BriefSection


class DesignSections(BriefSection):
    pass
