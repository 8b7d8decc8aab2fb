"""The brief's sections on supports, joints and exclusions."""

from services.brief.base import BriefSection


class FramingSections(BriefSection):
    pass
