"""The keys of a `members` entry that concern reinforced concrete."""

from services.brief.base import BriefSection


class ConcreteOptions(BriefSection):
    pass
