# The worked example as it was set out: EN 1992-1-1 with the Italian annex, on the actions of NTC 2018.
# It passes bending and shear, and fails cover and the anchorage of its top bars at the two ends.
project:
  name: Ribbed-slab joist, as in the worked example
code: ntc2018
self_weight: false                # it is part of G1

load_cases:
  Q: {action: imposed, category: A}

parameters:
  steel_strain_limit: 0.01
  count_compression_bars: false
  strut_factor: 0.528
  anchorage_alpha_2_min: 1
  cover_rule: eurocode
  straight_anchorage_diameters: 0
  straight_anchorage_mm: 0

members:
  - select: {name: "Span *"}
    concrete_role: rib
    shear_strain: false
    deflection_control: span_to_depth
    widened_web:
      - {from_m: 4.45, to_m: 5.55, b_mm: 300}
    reinforcement:
      cover_mm: 18
      steel: B450C
      exposure: XC1
      schedule:
        - {bars: 2d12, face: bottom, axis_mm: 25, from_m: -0.15, to_m: 5.0}
        - {bars: 2d12, face: bottom, axis_mm: 25, from_m: 5.0, to_m: 9.15}
        - {bars: 2d14, face: top, axis_mm: 25, from_m: 3.15, to_m: 7.75}
        - {bars: 1d14, face: top, axis_mm: 25, from_m: -0.15, to_m: 1.0}
        - {bars: 1d14, face: top, axis_mm: 25, from_m: 8.2, to_m: 9.15}
        # The ties find no room between the bottom bars, so they lie above them.
        - {bars: 1d10, face: bottom, layer: 2, from_m: -0.15, to_m: 0.85}
        - {bars: 1d10, face: bottom, layer: 2, from_m: 4.5, to_m: 5.5}
        - {bars: 1d10, face: bottom, layer: 2, from_m: 8.15, to_m: 9.15}
