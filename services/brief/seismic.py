"""The brief's `site.seismic`."""

from services.brief.base import BriefSection


class Seismic(BriefSection):
    pass
