"""The stiffness of members and joints in each limit state (EN 1995-1-1 2.2.2, 2.2.3 and 2.3.2.2)."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np

from services.analysis.forces import M_Y, M_Z, V_Y, V_Z, N
from services.analysis.mesh import Mesh
from services.brief.members import MemberSettings
from services.codes.timber_grades import TIMBER_GRADES
from services.model.arrays import Floats
from services.model.elements import MaterialKind
from services.model.frame import Member

_ULTIMATE_SLIP = 2 / 3  # K_u / K_ser, (2.1)
CRACKED_CONCRETE = 0.4 / 1.2  # of E_cm·I_c, EN 1992-1-1 H.1.2 (3) with 5.8.6 (3)
_FLEXURAL = (V_Y, V_Z, M_Y, M_Z)
_PENALTY = 1e5  # a rigid tie that cannot be eliminated is this much stiffer than a typical element


@dataclass(frozen=True)
class StiffnessSet:
    rigidity: Floats  # [members, 6]: EA, GA_y, GA_z, GI_t, EI_y, EI_z; a shear rigidity may be infinite
    slip: Floats  # [members]: multiplies K_ser of the member's joints

    def scaled(self, members: Floats | float, joints: Floats | float = 1.0) -> "StiffnessSet":
        return StiffnessSet(self.rigidity * np.reshape(members, (-1, 1)), self.slip * joints)

    def rigid_in_shear(self) -> "StiffnessSet":
        return replace(self, rigidity=np.where(np.isin(np.arange(6), (V_Y, V_Z)), np.inf, self.rigidity))

    def of_rows(self, mesh: Mesh) -> Floats:
        """The stiffness of each row of `mesh.strain`."""
        rigidity, length = self.rigidity[mesh.element_member], mesh.element_length[:, None]
        elements = rigidity / length
        elements[:, [V_Y, V_Z]] = 1 / (length**3 / (12 * rigidity[:, [M_Z, M_Y]]) + length / rigidity[:, [V_Y, V_Z]])
        links = mesh.link_stiffness * np.where(mesh.link_slips, self.slip[mesh.link_member], 1.0)[:, None]
        rows = np.r_[elements.ravel(), links.ravel()[mesh.link_springs], mesh.support.ravel()[mesh.support_springs]]
        rigid = _PENALTY * np.median(elements[:, [N, M_Y]], axis=0)
        finite: Floats = np.where(np.isinf(rows), rigid[mesh.strain_component // 3], rows)
        return finite


class StiffnessSets:
    def __init__(self, members: Sequence[Member], settings: Sequence[MemberSettings]) -> None:
        rigidity = np.array([_rigidity(member) for member in members])
        rigid_in_shear = [each.options.shear_strain is False for each in settings]
        rigidity[rigid_in_shear, V_Y : V_Z + 1] = np.inf
        self.service = StiffnessSet(rigidity, np.ones(len(members)))
        self._uncrept = self.service.scaled(1.0, _ULTIMATE_SLIP)
        is_concrete = np.array([member.material.kind is MaterialKind.CONCRETE for member in members])
        cracking = [each.profile.seismic.cracked_stiffness for each in settings]
        cracked = np.where(is_concrete[:, None] & np.isin(np.arange(6), _FLEXURAL), np.c_[cracking], 1.0)
        self.seismic = replace(self._uncrept, rigidity=rigidity * cracked)
        self._creep = np.array([_creep(member, each) for member, each in zip(members, settings, strict=True)])
        self._fractile = np.array([_buckling_share(member) for member in members])
        self._taut = np.array([0.5 if member.tension_only else 1.0 for member in members])
        self.final = self._crept(self.service, 1.0)

    def ultimate(self, psi_2: Floats | float) -> StiffnessSet:
        """Final mean values, for the ψ2 of the action that stresses each member most."""
        return self._crept(self._uncrept, psi_2)

    @property
    def dynamic(self) -> StiffnessSet:
        """Of two crossed tension-only braces one is slack at a time, so each counts half."""
        return self.seismic.scaled(self._taut)

    @property
    def buckling(self) -> StiffnessSet:
        """Lower-bound moduli."""
        return self._uncrept.scaled(self._fractile * self._taut)

    def _crept(self, initial: StiffnessSet, share: Floats | float) -> StiffnessSet:
        creep = share * self._creep
        return initial.scaled(1 / (1 + creep), 1 / (1 + 2 * creep))


def _rigidity(member: Member) -> tuple[float, ...]:
    young, shear, section = member.material.young, member.material.shear, member.section
    assert young is not None and shear is not None, "materials are completed before the analysis"
    return (
        young * section.area,
        shear * section.shear_area_y,
        shear * section.shear_area_z,
        shear * section.i_t,
        young * section.i_y,
        young * section.i_z,
    )


def _creep(member: Member, settings: MemberSettings) -> float:
    if member.material.kind is not MaterialKind.TIMBER:
        return 0.0
    return settings.profile.timber.creep_factor(settings.options.service_class or 1)


def _buckling_share(member: Member) -> float:
    if grade := TIMBER_GRADES.get(member.material.grade or ""):
        return grade.e_0_05 / grade.e_0_mean
    return CRACKED_CONCRETE if member.material.kind is MaterialKind.CONCRETE else 1.0
