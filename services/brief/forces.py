"""The brief's design forces from another analysis."""

from typing import Annotated, Literal

from pydantic import Field

from services.brief.base import BriefSection
from services.model.loads import Duration, LimitState
from services.model.units import KN, KNM

Force = Annotated[float, Field(ge=-200_000, le=200_000)]
Moment = Annotated[float, Field(ge=-200_000, le=200_000)]


class ForceRow(BriefSection):
    """The factored internal forces at one point of one member in one combination, in member axes."""

    member: Annotated[str, Field(min_length=1)]
    """The member's GlobalId, or its exact name."""
    position_m: Annotated[float, Field(ge=0, le=200)] | None = None
    """Distance from the member's start. Without it, the forces act along the whole member."""
    combination: str = ""
    """The name that the report shows. Rows of one member with the same name are one combination."""
    limit_state: Literal["ultimate", "seismic", "characteristic", "frequent", "quasi_permanent"] = "ultimate"
    """What the combination is verified for."""
    duration: Literal["permanent", "long", "medium", "short", "instantaneous"] | None = None
    """Load-duration class of the shortest action, for k_mod. Without it: permanent, or instantaneous if seismic."""
    N_kN: Force = 0.0
    """Axial force, positive in tension."""
    Vy_kN: Force = 0.0
    """Shear across the width: dMz/dx."""
    Vz_kN: Force = 0.0
    """Shear along the depth: dMy/dx."""
    T_kNm: Moment = 0.0
    """Torque."""
    My_kNm: Moment = 0.0
    """Bending in the plane of the depth, positive when it stretches the −z face (sagging)."""
    Mz_kNm: Moment = 0.0
    """Bending in the plane of the width, positive when it stretches the −y face."""

    def state(self) -> LimitState:
        return LimitState(self.limit_state)

    def load_duration(self) -> Duration:
        """Where none is given, the class with the lowest k_mod that the limit state allows."""
        if self.duration:
            return Duration[self.duration.upper()]
        return Duration.INSTANTANEOUS if self.limit_state == "seismic" else Duration.PERMANENT

    def components(self) -> tuple[float, float, float, float, float, float]:
        """N, V_y, V_z, T, M_y and M_z, in N and Nmm."""
        forces = self.N_kN * KN, self.Vy_kN * KN, self.Vz_kN * KN
        return *forces, self.T_kNm * KNM, self.My_kNm * KNM, self.Mz_kNm * KNM


class ForceSections(BriefSection):
    forces: list[ForceRow] = []
    """Design forces from another analysis program. A member that has rows is verified with them."""
    forces_ultimate_only: bool = False
    """Verify those members for the ultimate limit state alone. Otherwise their service checks use the model's loads."""
