"""The brief's constraints on the design. A plain check ignores them."""

from typing import Annotated, Literal

from pydantic import Field

from services.brief.base import BriefSection
from services.brief.members import Size
from services.brief.selection import Selector

_Sizes = Annotated[list[Size], Field(min_length=1, max_length=100)]
_Target = Annotated[float, Field(ge=0.1, le=1)]
_BarDiameters = Annotated[list[Annotated[float, Field(ge=5, le=40)]], Field(min_length=1, max_length=15)]
_DowelDiameters = Annotated[list[Annotated[float, Field(ge=6, le=30)]], Field(min_length=1, max_length=15)]


class SizeRange(BriefSection):
    """Each of the widths with each of the depths."""

    b_mm: Size | _Sizes
    """A width, or a list of widths."""
    h_mm: Size | _Sizes
    """A depth, or a list of depths."""


class TimberCatalogue(BriefSection):
    """Each list that is given replaces the commercial sizes of that product."""

    solid: Annotated[list[SizeRange], Field(min_length=1, max_length=500)] | None = None
    """Sawn timber: the C and D classes."""
    glulam: Annotated[list[SizeRange], Field(min_length=1, max_length=500)] | None = None
    """Glued laminated timber."""
    round_mm: _Sizes | None = None
    """Diameters for members that are round in the model."""


class FreeDepth(BriefSection):
    """The strain state at which a concrete beam is to carry its greatest moment."""

    x_d: Annotated[float, Field(ge=0.05, le=0.6)] = 0.259
    """Depth of the neutral axis over the effective depth. The default is 3.5 ‰ in the concrete at 10 ‰ in the bars."""
    compression_steel_share: Annotated[float, Field(ge=0, le=0.9)] = 0.0
    """Area of the compression bars over that of the tension bars."""


class DesignOptions(BriefSection):
    lock: bool | None = None
    """Section and bars stay as they are."""
    group: str | None = None
    """Members with the same group name get one section, and columns also the same bars."""
    b_mm: Size | None = None
    """Fixes the width."""
    h_mm: Size | None = None
    """Fixes the depth."""
    max_b_mm: Size | None = None
    """Greatest width."""
    max_h_mm: Size | None = None
    """Greatest depth."""
    target_utilisation: _Target | None = None
    """Replaces the target of the whole design."""
    grow: bool | None = None
    """A concrete section may grow where no bars pass, or a beam's fill over 3 % of it. By default it may not."""
    free_depth: FreeDepth | None = None
    """Sets the depth of a concrete beam from its greatest moment, and lets it grow from there. `{}` is enough."""
    bar_diameters_mm: _BarDiameters | None = None
    """Replaces the design's diameters of main bars."""
    stirrup_diameters_mm: _BarDiameters | None = None
    """Replaces the design's diameters of stirrups and ties."""


class DesignRule(DesignOptions):
    """Constraints on the selected members. A later entry outranks an earlier one, key by key."""

    select: Selector = Selector()
    """The members; all by default."""


class JointDesign(BriefSection):
    """What may change in one type of joint."""

    vary: Literal["number", "diameter", "none"] = "number"
    """`number` seeks the fewest fasteners, and turns to other spacings and diameters only if no number passes.
    `diameter` keeps the layout and seeks the thinnest dowel or bolt. `none` locks the joint."""


class Design(BriefSection):
    """What `portante design` may propose."""

    target_utilisation: _Target = 1.0
    """The highest utilisation that a designed member or joint may reach. Detailing rules need only be met."""
    catalogue: TimberCatalogue = TimberCatalogue()
    """The timber sections to choose from."""
    bar_diameters_mm: _BarDiameters | None = None
    """Of main bars. By default those in stock under the code: 12 to 30 or 32, and in ribs also 8 and 10."""
    stirrup_diameters_mm: _BarDiameters = [8, 10, 12]
    """Of stirrups and ties."""
    stock_length_m: Annotated[float, Field(ge=4, le=18)] = 12
    """Longer bars are lapped."""
    fastener_diameters_mm: _DowelDiameters = [8, 10, 12, 16, 20, 24]
    """Of dowels and bolts."""
    members: list[DesignRule] = []
    """Constraints by selector."""
    connection_types: dict[str, JointDesign] = {}
    """Constraints by the name of a joint type."""


class DesignSections(BriefSection):
    design: Design = Design()
    """Constraints on `portante design`."""
