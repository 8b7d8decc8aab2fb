"""Design values of concrete and steel, EN 1992-1-1 3.1 and 3.2. Compression is positive throughout this package."""

from dataclasses import dataclass, replace

import numpy as np

from services.codes.concrete import ConcreteParameters
from services.codes.concrete_grades import ConcreteGrade, SteelGrade
from services.model.arrays import Values

_NO_STRAIN_LIMIT = 1.0
_F_CTK_BOND_LIMIT = 3.1  # 8.4.2(2): bond gains nothing above C60/75


@dataclass(frozen=True, kw_only=True)
class Laws:
    """Parabola-rectangle concrete (3.17) and steel with a flat top branch (3.2.7)."""

    f_cd: float
    eps_c2: float
    eps_cu: float
    exponent: float
    f_yd: float
    e_s: float
    eps_su: float
    compression_bars: bool = True

    @property
    def eps_yd(self) -> float:
        return self.f_yd / self.e_s

    def essentially_elastic(self) -> "Laws":
        """Failure is the first of steel yield and concrete peak strain, NTC 2018 4.1.2.3.4.2."""
        return replace(self, eps_cu=self.eps_c2, eps_su=self.eps_yd)


@dataclass(frozen=True)
class Materials:
    """One concrete and one steel under one profile."""

    concrete: ConcreteGrade
    steel: SteelGrade
    code: ConcreteParameters

    @property
    def f_cd(self) -> float:
        return self.code.alpha_cc * self.concrete.f_ck / self.code.gamma_c

    @property
    def f_ctd(self) -> float:
        return min(self.concrete.f_ctk, _F_CTK_BOND_LIMIT) / self.code.gamma_c

    @property
    def f_yd(self) -> float:
        return self.steel.f_yk / self.code.gamma_s

    @property
    def strut_factor(self) -> float:
        """ν, (6.6N) unless the profile sets it."""
        return self.code.strut_factor or 0.6 * (1 - self.concrete.f_ck / 250)

    @property
    def ultimate_modular_ratio(self) -> float:
        """E_s over the slope of the first branch of the bilinear law, Figure 3.4."""
        return self.steel.e_s * self.concrete.eps_c3 / self.f_cd

    @property
    def laws(self) -> Laws:
        return Laws(
            f_cd=self.f_cd,
            eps_c2=self.concrete.eps_c2,
            eps_cu=self.concrete.eps_cu2,
            exponent=self.concrete.exponent,
            f_yd=self.f_yd,
            e_s=self.steel.e_s,
            eps_su=self.code.steel_strain_limit or _NO_STRAIN_LIMIT,
            compression_bars=self.code.count_compression_bars,
        )

    def creep_coefficient(self, notional_size: Values) -> Values:
        """φ(∞,t_0) for cement of class N, (B.2) to (B.5), unless the profile sets it."""
        if self.code.creep_coefficient is not None:
            return np.full_like(notional_size, self.code.creep_coefficient, dtype=float)
        strong = min(35 / self.concrete.f_cm, 1.0)
        drying = (1 - self.code.relative_humidity_percent / 100) / (0.1 * np.cbrt(notional_size))
        humidity = (1 + drying * strong**0.7) * strong**0.2
        creep: Values = humidity * 16.8 / self.concrete.f_cm**0.5 / (0.1 + self.code.loading_age_days**0.2)
        return creep

    def shrinkage_strain(self, notional_size: Values) -> Values:
        """ε_cs(∞) for cement of class N, 3.1.4(6) and (B.11), unless the profile sets it."""
        if self.code.shrinkage_strain is not None:
            return np.full_like(notional_size, self.code.shrinkage_strain, dtype=float)
        humidity = 1.55 * (1 - (self.code.relative_humidity_percent / 100) ** 3)
        drying = 0.85 * (220 + 110 * 4) * np.exp(-0.12 * self.concrete.f_cm / 10) * humidity
        k_h = np.interp(notional_size, (100, 200, 300, 500), (1.0, 0.85, 0.75, 0.70))
        strain: Values = (k_h * drying + 2.5 * max(self.concrete.f_ck - 10, 0)) * 1e-6
        return strain
