# The example's rib with the cover and the anchorage that it lacks. Every check of NTC 2018 is met.
project:
  name: Ribbed-slab joist
  description: One rib of a 200 + 50 mm floor with ribs at 500 mm, continuous over spans of 5 and 4 m.
code: ntc2018
self_weight: false                # it is part of G1

load_cases:
  Q: {action: imposed, category: A}

parameters:
  cover_tolerance_mm: 5           # the bars come on spacers in precast soffits
  aggregate_mm: 16
  relative_humidity_percent: 65

members:
  - select: {name: "Span *"}
    concrete_role: rib
    widened_web:                  # every other block is left out beside the middle beam
      - {from_m: 4.45, to_m: 5.55, b_mm: 300}
    reinforcement:
      cover_mm: 25
      steel: B450C
      exposure: XC1
      schedule:
        - {bars: 2d12, face: bottom, from_m: -0.25, to_m: 9.25}
        - {bars: 2d14, face: top, from_m: 2.6, to_m: 8.1}
        - {bars: 2d12, face: top, from_m: -0.2, to_m: 1.1, start_bend_mm: 150}
        - {bars: 2d12, face: top, from_m: 8.1, to_m: 9.2, end_bend_mm: 150}
