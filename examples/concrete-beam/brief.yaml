# The example's bars with full anchorage and laps. Every check of NTC 2018 is met.
project:
  name: Six-span beam
  description: A floor beam of 300 × 500 mm on six columns, built into a wall at its far end.
code: ntc2018
self_weight: false                # it is part of G1

load_cases:                       # one imposed action, whose mix of uses differs from span to span
  Q 1-3: {action: imposed, group: Q, category: A, psi: [0.7, 0.27174, 0.13545]}
  Q 4: {action: imposed, group: Q, category: A, psi: [0.7, 0.33889, 0.16389]}
  Q 5-6: {action: imposed, group: Q, category: A, psi: [0.7, 0.32373, 0.19435]}

parameters:
  cover_rule: eurocode            # the Circolare's table would ask for 35 mm
  relative_humidity_percent: 65
  loading_age_days: 14
  end_fixity_share: 0.15

members:
  - select: {name: "Span *"}
    shear_strain: false
    reinforcement:
      cover_mm: 23
      steel: B450C
      exposure: XC1
      stirrups: d8/200
      stirrup_zones:
        - {from_m: 2.2, to_m: 4.1, stirrups: d8/100}
        - {from_m: 6.4, to_m: 8.5, stirrups: d8/100}
        - {from_m: 10.6, to_m: 12.3, stirrups: d8/100}
        - {from_m: 15.5, to_m: 17.4, stirrups: d8/100}
        - {from_m: 21.9, to_m: 22.8, stirrups: d8/150}
      schedule:                     # real ends, from the first support
        - bars: 2d18
          face: bottom
          from_m: -0.12
          to_m: 27.01
          start_bend_mm: 340
          laps: [{at_m: 7.5, length_mm: 870}, {at_m: 16.5, length_mm: 870}]
        - {bars: 1d18, face: bottom, from_m: -0.12, to_m: 7.7, start_bend_mm: 340}
        - {bars: 2d18, face: bottom, from_m: 3.25, to_m: 7.4}
        - {bars: 2d18, face: bottom, from_m: 7.4, to_m: 11.65}
        - {bars: 2d18, face: bottom, from_m: 11.55, to_m: 16.3}
        - {bars: 2d18, face: bottom, from_m: 16.85, to_m: 22.2}
        - {bars: 1d18, face: bottom, from_m: 17.8, to_m: 21.25}
        - bars: 2d18
          face: top
          from_m: -0.12
          to_m: 27.4
          start_bend_mm: 130
          laps: [{at_m: 5.3, length_mm: 1250}, {at_m: 13.9, length_mm: 1250}, {at_m: 19.5, length_mm: 1250}]
        - {bars: 3d18, face: top, from_m: 0.65, to_m: 4.9}
        - {bars: 3d18, face: top, from_m: 5.55, to_m: 13.5}
        - {bars: 3d18, face: top, from_m: 14.1, to_m: 18.75}
        - {bars: 3d18, face: top, from_m: 20.7, to_m: 25.1}
        - {bars: 1d18, face: top, from_m: 25.1, to_m: 27.4}
        - {bars: 2d20, face: top, layer: 2, from_m: 1.4, to_m: 4.55}
        - {bars: 2d20, face: top, layer: 2, from_m: 5.9, to_m: 9.15}
        - {bars: 2d20, face: top, layer: 2, from_m: 9.95, to_m: 13.1}
        - {bars: 2d20, face: top, layer: 2, from_m: 14.8, to_m: 18.25}
        - {bars: 2d20, face: top, layer: 2, from_m: 21.15, to_m: 24.2}
