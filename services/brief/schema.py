"""The brief: what a verification needs and an IFC file does not hold."""

from collections.abc import Sequence
from typing import Literal

from services.brief.base import BriefSection
from services.brief.connections import ConnectionSections
from services.brief.design import DesignSections
from services.brief.forces import ForceSections
from services.brief.framing import FramingSections
from services.brief.loads import LoadSections
from services.brief.members import MemberOptions, MemberRule, MemberSettings, settings_of
from services.brief.parameters import Parameters, overrides_in
from services.codes.profile import CodeName, Profile, profile_named
from services.model.elements import Element


class Project(BriefSection):
    """Shown on the report's cover."""

    name: str | None = None
    """Title of the project."""
    description: str | None = None
    """A few sentences on the structure."""
    address: str | None = None
    """Where it is built."""
    client: str | None = None
    """Who commissions it."""
    designer: str | None = None
    """Who signs the report."""
    revision: str | None = None
    """Revision mark of the report."""


class Brief(DesignSections, ForceSections, ConnectionSections, FramingSections, LoadSections):
    """Every key is optional. The brief outranks the file, and a later entry outranks an earlier one."""

    project: Project = Project()
    """Data for the report's cover."""
    code: CodeName = "ntc2018"
    """The code profile."""
    service_class: Literal[1, 2, 3] | None = None
    """Service class of the timber, EN 1995-1-1 2.3.1.3. Without it, class 1 is assumed."""
    braced: bool | list[Literal["x", "y"]] = False
    """Bracing outside the model holds the nodes in both horizontal directions, or in those listed."""
    materials: dict[str, str] = {}
    """Grade for each material name in the file."""
    parameters: Parameters = Parameters()
    """Values that replace the code profile's. The report lists each one."""
    members: list[MemberRule] = []
    """Settings by selector."""

    def profile(self) -> Profile:
        return profile_named(self.code).overridden(overrides_in(self.parameters))

    def settings_of(self, elements: Sequence[Element]) -> tuple[MemberSettings, ...]:
        return settings_of(elements, self.members, MemberOptions(service_class=self.service_class), self.profile())
