"""The keys of a `members` entry that concern timber."""

from services.brief.base import BriefSection


class TimberOptions(BriefSection):
    pass
