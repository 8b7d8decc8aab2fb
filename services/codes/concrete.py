"""The values that each profile sets for concrete verification. Bare clause numbers are those of EN 1992-1-1."""

from dataclasses import dataclass, replace
from typing import Annotated, Literal, TypeAlias

from pydantic import Field

BarStress: TypeAlias = Literal["yield", "actual"]


@dataclass(frozen=True, kw_only=True)
class ConcreteParameters:
    """The defaults are the recommended values of EN 1992-1-1. None leaves a value to the rule in its description."""

    gamma_c: Annotated[float, Field(ge=1, le=3, description="Partial factor of concrete.")] = 1.5
    gamma_s: Annotated[float, Field(ge=1, le=2, description="Partial factor of reinforcing steel.")] = 1.15
    gamma_ce: Annotated[float, Field(ge=1, le=2, description="Partial factor of the concrete's modulus.")] = 1.2
    alpha_cc: Annotated[float, Field(ge=0.5, le=1, description="Long-term factor on the concrete's strength.")] = 1.0
    steel_strain_limit: Annotated[
        float | None, Field(ge=0.003, le=0.1, description="Greatest bar strain, such as 0.01. Unlimited by default.")
    ] = None
    count_compression_bars: Annotated[
        bool, Field(description="Whether the bars on the compressed side add to the bending resistance.")
    ] = True
    elastic_in_earthquake: Annotated[
        bool, Field(description="Sections of a non-dissipative structure must not yield in an earthquake.")
    ] = False

    cot_theta_min: Annotated[float, Field(ge=1, le=2.5, description="Least cot θ of the shear struts.")] = 1.0
    cot_theta_max: Annotated[float, Field(ge=1, le=3, description="Greatest cot θ of the shear struts.")] = 2.5
    strut_factor: Annotated[
        float | None, Field(gt=0, le=1, description="ν of cracked concrete. Eurocode: 0.6·(1 − f_ck/250).")
    ] = None
    strut_axial_factor: Annotated[
        bool, Field(description="Whether axial compression changes the strength of the struts, by α_c.")
    ] = False

    theta_0: Annotated[float, Field(ge=0, le=0.05, description="Basic inclination of a column, in rad.")] = 1 / 200
    column_bow: Annotated[
        float, Field(ge=0, le=0.05, description="Least imperfection of a column as a share of l_0.")
    ] = 0.0
    min_eccentricity_mm: Annotated[float, Field(ge=0, le=200, description="Least eccentricity of compression.")] = 20.0
    min_eccentricity_depth_share: Annotated[
        float, Field(ge=0, le=0.5, description="Least eccentricity as a share of the section's depth.")
    ] = 1 / 30
    min_eccentricity_length_share: Annotated[
        float, Field(ge=0, le=0.05, description="Least eccentricity as a share of l_0.")
    ] = 0.0
    slenderness_rule: Annotated[
        Literal["eurocode", "ntc2018", "ntc2008"], Field(description="Whose λ_lim tells that a column is slender.")
    ] = "eurocode"
    column_stiffness_rule: Annotated[
        Literal["eurocode", "ntc"], Field(description="Nominal stiffness by EN (5.21) or by NTC [4.1.44].")
    ] = "eurocode"
    n_bal: Annotated[float, Field(ge=0.1, le=0.8, description="Relative axial force at the greatest moment.")] = 0.4
    curvature_factor: Annotated[float, Field(ge=8, le=12, description="c in e_2 = l_0²/(c·r).")] = 10.0
    moment_shape_factor: Annotated[float, Field(ge=8, le=12, description="c_0 in β = π²/c_0.")] = 8.0
    model_column_creep: Annotated[bool, Field(description="Whether the model column includes creep.")] = True
    biaxial_axial_ratio: Annotated[
        Literal["section", "concrete"],
        Field(description="The exponent of biaxial bending follows N/N_Rd, or N/(A_c·f_cd)."),
    ] = "section"

    creep_coefficient: Annotated[
        float | None, Field(ge=0, le=8, description="φ(∞,t_0) of concrete. By default from Annex B.")
    ] = None
    shrinkage_strain: Annotated[
        float | None, Field(ge=0, le=0.002, description="Final shrinkage, such as 0.0004. By default from 3.1.4.")
    ] = None
    relative_humidity_percent: Annotated[
        float, Field(ge=20, le=100, description="Of the air, for the creep and shrinkage of concrete.")
    ] = 50.0
    loading_age_days: Annotated[float, Field(ge=1, le=10_000, description="Age of concrete when loaded.")] = 28.0
    modular_ratio: Annotated[float, Field(ge=4, le=40, description="E_s/E_c for service stresses and cracks.")] = 15.0
    deflection_modular_ratio: Annotated[
        float | None, Field(ge=4, le=60, description="E_s/E_c for deflection. By default E_s/E_c,eff.")
    ] = None
    concrete_stress_characteristic: Annotated[
        float, Field(gt=0, le=1, description="Limit of σ_c/f_ck under characteristic loads.")
    ] = 0.6
    concrete_stress_in_any_exposure: Annotated[
        bool, Field(description="Whether that limit holds outside the exposure classes XD, XF and XS.")
    ] = False
    concrete_stress_quasi_permanent: Annotated[
        float, Field(gt=0, le=1, description="Limit of σ_c/f_ck under quasi-permanent loads.")
    ] = 0.45
    steel_stress_characteristic: Annotated[
        float, Field(gt=0, le=1, description="Limit of σ_s/f_yk under characteristic loads.")
    ] = 0.8
    crack_onset_divisor: Annotated[float, Field(ge=1, le=3, description="Cracks form at f_ctm over this.")] = 1.0
    crack_limit_rule: Annotated[
        Literal["eurocode", "ntc"], Field(description="Crack limits by EN Table 7.1N or by NTC Table 4.1.IV.")
    ] = "eurocode"
    crack_limit_frequent_mm: Annotated[
        float | None, Field(ge=0.05, le=1, description="Under frequent loads. By default from the exposure.")
    ] = None
    crack_limit_quasi_permanent_mm: Annotated[
        float | None, Field(ge=0.05, le=1, description="Under quasi-permanent loads. By default from the exposure.")
    ] = None
    concrete_deflection_ratio: Annotated[
        float, Field(ge=50, le=5000, description="Span over the long-term sag allowed to concrete.")
    ] = 250.0
    concrete_cantilever_span_factor: Annotated[
        float, Field(ge=1, le=2.5, description="Span of a concrete cantilever in its limits of sag, over its length.")
    ] = 1.0
    partition_deflection_ratio: Annotated[
        float, Field(ge=50, le=5000, description="Span over the sag allowed once partitions stand on concrete.")
    ] = 500.0

    cover_rule: Annotated[
        Literal["eurocode", "ntc"], Field(description="Cover by EN Table 4.4N or by Circolare Table C4.1.IV.")
    ] = "eurocode"
    cover_tolerance_mm: Annotated[float, Field(ge=0, le=50, description="Δc_dev, added to the least cover.")] = 10.0
    cover_life_years: Annotated[Literal[50, 100], Field(description="Working life that the cover protects.")] = 50
    cover_quality_control: Annotated[bool, Field(description="Special quality control lowers the cover.")] = False
    aggregate_mm: Annotated[float, Field(ge=4, le=63, description="Largest size of the aggregate.")] = 20.0
    anchorage_stress: Annotated[
        BarStress, Field(description="Bars are anchored for f_yd, or for their stress in the cracked section.")
    ] = "actual"
    lap_stress: Annotated[BarStress, Field(description="The same choice for laps.")] = "yield"
    anchorage_alpha_2_min: Annotated[
        float, Field(ge=0.7, le=1, description="Least α_2; 1 takes no gain from a thick cover.")
    ] = 0.7
    straight_anchorage_diameters: Annotated[
        float, Field(ge=0, le=100, description="Least straight anchorage or lap in bar diameters, beyond 8.4.4.")
    ] = 0.0
    straight_anchorage_mm: Annotated[
        float, Field(ge=0, le=2000, description="Least straight anchorage or lap, beyond 8.4.4.")
    ] = 0.0

    max_steel_ratio: Annotated[float, Field(gt=0, le=0.1, description="Greatest A_s/A_c outside laps.")] = 0.04
    min_stirrup_ratio: Annotated[
        float | None, Field(ge=0, le=0.02, description="Least A_sw/(s·b_w). Eurocode: 0.08·√f_ck/f_yk.")
    ] = None
    stirrup_spacing_depth_share: Annotated[
        float, Field(gt=0, le=1, description="Greatest spacing of stirrups as a share of d.")
    ] = 0.75
    stirrup_spacing_mm: Annotated[
        float | None, Field(ge=50, le=1000, description="Greatest spacing of stirrups, whatever the depth.")
    ] = None
    stirrup_leg_depth_share: Annotated[
        float | None, Field(gt=0, le=10, description="Greatest distance between legs as a share of d, up to 600 mm.")
    ] = 0.75
    end_fixity_share: Annotated[
        float, Field(ge=0, le=1, description="Share of a beam's span moment that its simple ends must resist.")
    ] = 0.15
    rib_end_moment_factor: Annotated[
        float, Field(ge=0, le=0.125, description="Hogging moment at a rib's simple ends, over q·L².")
    ] = 1 / 16
    rib_min_topping_mm: Annotated[
        float, Field(ge=20, le=200, description="Least flange of a ribbed slab; 40 over permanent blocks.")
    ] = 50.0
    column_min_steel_ratio: Annotated[float, Field(ge=0, le=0.04, description="Least A_s/A_c of a column.")] = 0.002
    column_min_bar_mm: Annotated[float, Field(ge=4, le=40, description="Least bar diameter in a column.")] = 8.0
    column_bar_distance_mm: Annotated[
        float | None, Field(ge=50, le=2000, description="Greatest distance between a column's bars.")
    ] = None
    tie_spacing_diameters: Annotated[
        float, Field(ge=4, le=30, description="Greatest spacing of ties, in diameters of the thinnest bar.")
    ] = 20.0
    tie_spacing_mm: Annotated[float, Field(ge=50, le=1000, description="Greatest spacing of ties.")] = 400.0
    tie_spacing_side_rule: Annotated[
        bool, Field(description="Whether ties must also be closer than the column's smaller side.")
    ] = True
    tie_end_factor: Annotated[
        float, Field(ge=0.2, le=1, description="On the spacing of ties at a column's ends and along laps.")
    ] = 0.6


_NTC_2018 = ConcreteParameters(
    alpha_cc=0.85,
    elastic_in_earthquake=True,
    strut_factor=0.5,
    strut_axial_factor=True,
    column_bow=1 / 300,
    min_eccentricity_depth_share=0.0,
    min_eccentricity_length_share=1 / 200,
    slenderness_rule="ntc2018",
    column_stiffness_rule="ntc",
    biaxial_axial_ratio="concrete",
    concrete_stress_in_any_exposure=True,
    crack_onset_divisor=1.2,
    crack_limit_rule="ntc",
    cover_rule="ntc",
    straight_anchorage_diameters=20.0,
    straight_anchorage_mm=150.0,
    min_stirrup_ratio=0.0015,
    stirrup_spacing_depth_share=0.8,
    stirrup_spacing_mm=1000 / 3,
    stirrup_leg_depth_share=None,
    end_fixity_share=0.0,
    rib_min_topping_mm=40.0,
    column_min_steel_ratio=0.003,
    column_min_bar_mm=12.0,
    column_bar_distance_mm=300.0,
    tie_spacing_diameters=12.0,
    tie_spacing_mm=250.0,
    tie_spacing_side_rule=False,
    tie_end_factor=1.0,
)

CONCRETE_PARAMETERS = {
    "ntc2018": _NTC_2018,
    "ntc2008": replace(
        _NTC_2018,
        elastic_in_earthquake=False,
        min_eccentricity_depth_share=0.05,
        min_eccentricity_length_share=0.0,
        slenderness_rule="ntc2008",
    ),
    "eurocode": ConcreteParameters(),
}

DEFAULT_STEEL = {"ntc2018": "B450C", "ntc2008": "B450C", "eurocode": "B500B"}
