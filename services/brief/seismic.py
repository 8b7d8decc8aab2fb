"""The brief's `site.seismic`."""

from typing import Annotated, Literal, Self

from pydantic import Field, model_validator

from services.brief.base import BriefSection
from services.brief.selection import Selector
from services.codes.seismic import Soil, StructuralSystem, UseClass

Acceleration = Annotated[float, Field(gt=0, le=1)]
Amplification = Annotated[float, Field(ge=2, le=4)]
CornerPeriod = Annotated[float, Field(ge=0.05, le=1)]
Share = Annotated[float, Field(gt=0, le=2)]


class Hazard(BriefSection):
    """The hazard on rock for one limit state."""

    ag_g: Acceleration
    """Peak ground acceleration a_g, in g."""
    f0: Amplification
    """Peak amplification F0."""
    tc_star_s: CornerPeriod
    """Corner period T_C*."""


class SeismicWeight(BriefSection):
    """Weight that moves with the structure in an earthquake but that no load case puts on it."""

    select: Selector = Selector()
    """The members that carry it, in equal shares."""
    weight_kN: Annotated[float, Field(gt=0, le=1e7)]
    """The total."""
    at: Literal["start", "end", "ends", "top"] = "ends"
    """Where on each member."""


class Seismic(BriefSection):
    """The hazard comes from `ag_g`, `f0` and `tc_star_s`, or from `latitude` and `longitude`."""

    ag_g: Acceleration | None = None
    """Peak ground acceleration on rock for life safety (SLV), in g. Under `eurocode` it is a_gR, and enough."""
    f0: Amplification | None = None
    """Peak amplification F0 for SLV."""
    tc_star_s: CornerPeriod | None = None
    """Corner period T_C* for SLV."""
    damage_hazard: Hazard | None = None
    """The same for the drift check: SLD, or SLO in use classes III and IV."""
    latitude: Annotated[float, Field(ge=-90, le=90)] | None = None
    """In degrees, to look the hazard up in the grid file that PORTANTE_HAZARD_GRID names."""
    longitude: Annotated[float, Field(ge=-180, le=180)] | None = None
    """In degrees east."""
    interpolation: Literal["inverse_distance", "bilinear"] = "inverse_distance"
    """Within a cell of the grid. The first is the decree's rule."""
    nominal_life_years: Annotated[float, Field(ge=1, le=500)] = 50
    """V_N."""
    use_class: UseClass = "II"
    """Use or importance class."""
    soil: Soil
    """Soil category."""
    topography: Literal["T1", "T2", "T3", "T4"] = "T1"
    """Topographic category. The site is taken to be at the crest."""
    spectrum_type: Literal[1, 2] = 1
    """Type of spectrum under `eurocode`."""
    damping_percent: Annotated[float, Field(ge=1, le=30)] = 5
    """Viscous damping of the elastic spectrum and between modes."""
    q: Annotated[float, Field(ge=1, le=7)] | None = None
    """Behaviour factor. Without it, it follows from `system`; without that, it is 1."""
    system: StructuralSystem | None = None
    """Structural system, for the behaviour factor."""
    ductility: Literal["none", "low", "high"] = "none"
    """Ductility class: non-dissipative, CD“B” or DCM, CD“A” or DCH. Masonry takes `low`."""
    overstrength_ratio: Annotated[float, Field(ge=1, le=2.5)] = 1.0
    """α_u/α_1."""
    regular_in_height: bool = False
    """The building is regular in height: K_R is 1, and the lateral force method is allowed."""
    method: Literal["modal", "lateral_force"] | None = None
    """By default modal, unless `period_s`, `c1` or `acceleration_g` is given. Tension-only members rule modes out."""
    modes: Annotated[int, Field(ge=1, le=200)] | None = None
    """How many modes to combine. By default, enough for the mass that the code asks for."""
    period_s: Annotated[float, Field(gt=0, le=4)] | None = None
    """T1 for the lateral force method, instead of an estimate."""
    height_m: Annotated[float, Field(gt=0, le=200)] | None = None
    """H in the period estimate. By default it is measured in the model."""
    c1: Annotated[float, Field(gt=0, le=0.2)] | None = None
    """C1 in the period estimate. By default it follows from the material."""
    acceleration_g: Annotated[float, Field(gt=0, le=3)] | None = None
    """Spectral ordinate for the lateral force method, instead of S_d(T1)."""
    directions: Annotated[list[Literal["x", "y"]], Field(min_length=1)] = ["x", "y"]
    """The directions that are verified. One that is left out is listed as not verified."""
    select: Selector = Selector()
    """The earthquake acts on the structures that hold these members; on all by default."""
    model_weight: bool = True
    """Whether the gravity loads on the model count as seismic weight."""
    weights: list[SeismicWeight] = []
    """Further seismic weight."""
    share_x: Share = 1.0
    """Share of the force along X that the model takes, where something outside it takes the rest."""
    share_y: Share = 1.0
    """The same along Y."""

    @model_validator(mode="after")
    def _has_a_hazard(self) -> Self:
        if (self.latitude is None) != (self.longitude is None):
            raise ValueError("give both latitude and longitude")
        if self.ag_g is None and self.latitude is None:
            raise ValueError("give ag_g, f0 and tc_star_s, or latitude and longitude")
        return self
