# The worked example as it was set out: EN 1992-1-1 with the Italian annex, on the actions of NTC 2018.
# It passes bending, shear and the service checks, and fails anchorage, laps and curtailment.
project:
  name: Six-span beam, as in the worked example
code: ntc2018
self_weight: false                # it is part of G1

load_cases:                       # one imposed action, whose mix of uses differs from span to span
  Q 1-3: {action: imposed, group: Q, category: A, psi: [0.7, 0.27174, 0.13545]}
  Q 4: {action: imposed, group: Q, category: A, psi: [0.7, 0.33889, 0.16389]}
  Q 5-6: {action: imposed, group: Q, category: A, psi: [0.7, 0.32373, 0.19435]}

parameters:
  steel_strain_limit: 0.01
  creep_coefficient: 2.3
  shrinkage_strain: 0
  deflection_modular_ratio: 15
  cover_rule: eurocode
  straight_anchorage_diameters: 0
  straight_anchorage_mm: 0
  stirrup_spacing_depth_share: 0.75
  stirrup_spacing_mm: 300
  stirrup_leg_depth_share: 0.75
  end_fixity_share: 0.15

members:
  - select: {name: "Span *"}
    shear_strain: false
    reinforcement:
      cover_mm: 23
      steel: B450C
      exposure: XC1
      stirrups: d7.98/200           # the example rounds two legs of φ8 to 100 mm²
      stirrup_zones:
        - {from_m: 2.2, to_m: 4.1, stirrups: d7.98/100}
        - {from_m: 6.4, to_m: 8.5, stirrups: d7.98/100}
        - {from_m: 10.6, to_m: 12.3, stirrups: d7.98/100}
        - {from_m: 15.5, to_m: 17.4, stirrups: d7.98/100}
        - {from_m: 21.9, to_m: 22.8, stirrups: d7.98/150}
      schedule:                     # real ends, from the first support
        - bars: 2d18
          face: bottom
          from_m: -0.12
          to_m: 26.85
          start_bend_mm: 130
          laps: [{at_m: 7.5, length_mm: 600}, {at_m: 16.5, length_mm: 600}]
        - {bars: 1d18, face: bottom, from_m: -0.12, to_m: 7.5, start_bend_mm: 130}
        - {bars: 2d18, face: bottom, from_m: 3.6, to_m: 7.05}
        - {bars: 2d18, face: bottom, from_m: 7.75, to_m: 11.3}
        - {bars: 2d18, face: bottom, from_m: 11.95, to_m: 15.95}
        - {bars: 2d18, face: bottom, from_m: 17.25, to_m: 21.85}
        - {bars: 1d18, face: bottom, from_m: 18.0, to_m: 21.0}
        - bars: 2d18
          face: top
          from_m: -0.12
          to_m: 27.2
          start_bend_mm: 130
          laps: [{at_m: 5.3, length_mm: 600}, {at_m: 13.9, length_mm: 600}, {at_m: 19.5, length_mm: 600}]
        - {bars: 3d18, face: top, from_m: 0.9, to_m: 4.3}
        - {bars: 3d18, face: top, from_m: 6.15, to_m: 9.15}
        - {bars: 3d18, face: top, from_m: 9.95, to_m: 12.95}
        - {bars: 3d18, face: top, from_m: 14.7, to_m: 18.15}
        - {bars: 3d18, face: top, from_m: 21.3, to_m: 24.5}
        - {bars: 1d18, face: top, from_m: 25.7, to_m: 27.2}
        - {bars: 2d20, face: top, layer: 2, axis_mm: 85, from_m: 2.0, to_m: 4.0}
        - {bars: 2d20, face: top, layer: 2, axis_mm: 85, from_m: 6.65, to_m: 8.65}
        - {bars: 2d20, face: top, layer: 2, axis_mm: 85, from_m: 10.5, to_m: 12.55}
        - {bars: 2d20, face: top, layer: 2, axis_mm: 85, from_m: 15.35, to_m: 17.7}
        - {bars: 2d20, face: top, layer: 2, axis_mm: 85, from_m: 21.7, to_m: 23.5}
