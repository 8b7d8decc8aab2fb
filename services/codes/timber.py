"""The values that each profile sets for timber verification."""

from dataclasses import dataclass, replace
from typing import Annotated, Literal

from pydantic import Field

from services.codes.timber_grades import Product, TimberGrade

_Gamma = Annotated[float, Field(ge=1, le=3)]
_Modification = Annotated[float, Field(gt=0, le=1.2)]
_Creep = Annotated[float, Field(ge=0, le=5)]
_SpanRatio = Annotated[float, Field(ge=20, le=5000)]


@dataclass(frozen=True, kw_only=True)
class TimberParameters:
    gamma_m_solid: Annotated[_Gamma, Field(description="γ_M of solid timber.")]
    gamma_m_glulam: Annotated[_Gamma, Field(description="γ_M of glulam.")]
    gamma_m_connection: Annotated[_Gamma, Field(description="γ_M of timber joints.")]
    gamma_m_dissipative: Annotated[_Gamma, Field(description="γ_M of a dissipative joint in an earthquake.")]
    cyclic_loss: Annotated[
        float, Field(ge=0, le=0.9, description="Share of its strength that a dissipative joint loses in an earthquake.")
    ] = 0.0
    gamma_m0: Annotated[_Gamma, Field(description="γ_M0, for the yielding of steel straps and plates.")]
    gamma_m2: Annotated[_Gamma, Field(description="γ_M2, for the rupture of straps, plates and screws.")] = 1.25

    k_mod_permanent: Annotated[_Modification, Field(description="k_mod, permanent, service classes 1 and 2.")] = 0.6
    k_mod_long: Annotated[_Modification, Field(description="k_mod, long term, service classes 1 and 2.")] = 0.7
    k_mod_medium: Annotated[_Modification, Field(description="k_mod, medium term, service classes 1 and 2.")] = 0.8
    k_mod_short: Annotated[_Modification, Field(description="k_mod, short term, service classes 1 and 2.")] = 0.9
    k_mod_instantaneous: Annotated[
        _Modification, Field(description="k_mod, instantaneous, service classes 1 and 2.")
    ] = 1.1
    k_mod_class_3: Annotated[
        tuple[_Modification, _Modification, _Modification, _Modification, _Modification],
        Field(description="The five values of k_mod in service class 3, from permanent to instantaneous."),
    ] = (0.5, 0.55, 0.65, 0.7, 0.9)
    k_def_class_1: Annotated[_Creep, Field(description="k_def in service class 1.")] = 0.6
    k_def_class_2: Annotated[_Creep, Field(description="k_def in service class 2.")] = 0.8
    k_def_class_3: Annotated[_Creep, Field(description="k_def in service class 3.")] = 2.0

    k_cr: Annotated[
        Annotated[float, Field(gt=0, le=1)] | Literal["by_grade"],
        Field(description="Share of the width that carries shear. `by_grade`: 2/f_v,k, or 2.5/f_v,k for glulam."),
    ]
    k_h: Annotated[bool, Field(description="Whether small sections gain strength by the size factor k_h.")] = True
    k_m: Annotated[float, Field(ge=0.5, le=1, description="k_m of rectangular sections in biaxial bending.")] = 0.7
    k_t_e: Annotated[
        float, Field(ge=0.3, le=1, description="Share of f_t,0,d left to a piece that is fastened on one face only.")
    ] = 2 / 3
    torsion_rule: Annotated[
        Literal["ntc", "en1995"],
        Field(description="`ntc`: NTC's shape factor, and interaction with shear. `en1995`: EN 1995-1-1/A2 6.1.8."),
    ]

    w_inst_ratio: Annotated[_SpanRatio, Field(description="Span over the limit of instantaneous deflection.")] = 300.0
    w_inst_loads: Annotated[
        Literal["variable", "all"], Field(description="The loads whose instantaneous deflection is limited.")
    ]
    w_fin_ratio: Annotated[_SpanRatio, Field(description="Span over the limit of final deflection, less precamber.")]
    w_gross_ratio: Annotated[
        _SpanRatio, Field(description="Span over the limit of a cambered member's whole final deflection.")
    ] = 150.0
    creep_loads: Annotated[
        Literal["quasi_permanent", "all"], Field(description="The part of the characteristic loads that creeps.")
    ] = "quasi_permanent"

    floor_frequency_Hz: Annotated[
        float, Field(ge=3, le=30, description="Least fundamental frequency of a floor, EN 1995-1-1 7.3.3.")
    ] = 8.0
    floor_a_mm_kN: Annotated[
        float, Field(ge=0.1, le=4, description="Greatest deflection of a floor under a point load of 1 kN.")
    ] = 1.5
    floor_b: Annotated[
        float, Field(ge=50, le=150, description="Base of the limit on a floor's impulse velocity, Figure 7.2.")
    ] = 100.0

    def creep_factor(self, service_class: int | None) -> float:
        """k_def, EN 1995-1-1 Table 3.2. An unknown service class is class 1."""
        return (self.k_def_class_1, self.k_def_class_2, self.k_def_class_3)[(service_class or 1) - 1]

    def modification_factors(self, service_class: int | None) -> tuple[float, ...]:
        """k_mod for each `Duration`, EN 1995-1-1 Table 3.1."""
        if service_class == 3:
            return self.k_mod_class_3
        return self.k_mod_permanent, self.k_mod_long, self.k_mod_medium, self.k_mod_short, self.k_mod_instantaneous

    def material_factor(self, grade: TimberGrade) -> float:
        return self.gamma_m_glulam if grade.product is Product.GLULAM else self.gamma_m_solid

    def crack_factor(self, grade: TimberGrade) -> float:
        """k_cr, EN 1995-1-1 6.1.7 or Circolare 7/2019 C4.4.8.1.9."""
        if self.k_cr == "by_grade":
            return min((2.5 if grade.product is Product.GLULAM else 2.0) / grade.f_v_k, 1.0)
        return self.k_cr


_NTC2018 = TimberParameters(
    gamma_m_solid=1.5,
    gamma_m_glulam=1.45,
    gamma_m_connection=1.5,
    gamma_m_dissipative=1.0,
    cyclic_loss=0.2,
    gamma_m0=1.05,
    k_cr="by_grade",
    torsion_rule="ntc",
    w_inst_loads="variable",
    w_fin_ratio=200.0,
)

TIMBER_PARAMETERS = {
    "ntc2018": _NTC2018,
    # The 2008 decree sets neither k_cr nor deflection limits: they are those of EN 1995-1-1 and CNR-DT 206.
    "ntc2008": replace(_NTC2018, gamma_m_dissipative=1.5, k_mod_instantaneous=1.0, k_cr=0.67, w_fin_ratio=250.0),
    "eurocode": TimberParameters(
        gamma_m_solid=1.3,
        gamma_m_glulam=1.25,
        gamma_m_connection=1.3,
        gamma_m_dissipative=1.0,
        gamma_m0=1.0,
        k_cr=0.67,
        torsion_rule="en1995",
        w_inst_loads="all",
        w_fin_ratio=250.0,
    ),
}
