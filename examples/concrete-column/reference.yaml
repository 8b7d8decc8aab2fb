# The worked example as it was set out: EN 1992-1-1 with the Italian annex, and the 4φ16 that it accepts.
# The column fails, since the example leaves out the least eccentricity of 20 mm; its ties are too far apart at the ends.
project:
  name: Column P27, as in the worked example
code: eurocode
self_weight: false                # it is part of G1

load_cases:
  Q: {action: imposed, category: A, psi: [0.7, 0.637, 0.3]}

parameters:
  gamma_g1: 1.3
  gamma_g2: 1.5
  alpha_cc: 0.85
  steel_strain_limit: 0.01
  creep_coefficient: 2.35
  concrete_stress_in_any_exposure: true
  column_min_steel_ratio: 0.003
  tie_spacing_diameters: 12
  tie_spacing_mm: 250

members:
  - select: {name: P27}
    second_order_method: nominal_curvature
    reinforcement: {cover_mm: 24, steel: B450C, exposure: XC1, around: 4d16, stirrups: d8/150}
