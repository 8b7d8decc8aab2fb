"""The brief's sections on timber joints."""

from services.brief.base import BriefSection


class ConnectionSections(BriefSection):
    pass
