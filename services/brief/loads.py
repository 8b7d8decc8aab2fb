"""The brief's sections on loads."""

from services.brief.base import BriefSection


class LoadSections(BriefSection):
    pass
