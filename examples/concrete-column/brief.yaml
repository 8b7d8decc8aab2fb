# The least bars that carry the column, with closer ties at its ends. Every check of NTC 2018 is met.
project:
  name: Column P27
  description: A braced basement column of 300 × 300 mm under four storeys.
code: ntc2018
self_weight: false                # it is part of G1

load_cases:
  Q: {action: imposed, category: A, psi: [0.7, 0.637, 0.3]}

parameters:
  cover_rule: eurocode            # the Circolare's table would ask for 35 mm
  creep_coefficient: 2.35
  tie_end_factor: 0.6             # the Eurocode's rule, which NTC lacks

members:
  - select: {name: P27}
    reinforcement: {cover_mm: 22, steel: B450C, exposure: XC1, around: 4d20, stirrups: d8/150, end_stirrups: d8/100}
