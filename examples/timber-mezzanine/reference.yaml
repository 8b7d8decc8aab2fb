# The worked example as it was set out: NTC 2008, glulam to EN 1194, and its own choices of factors and limits.
project:
  name: Office mezzanine, as in the worked example
code: ntc2008
service_class: 1
braced: [y]
materials:
  GL24h: GL24h EN1194

parameters:
  gamma_g1: 1.4
  gamma_g2: 1.4
  k_cr: 1.0
  k_h: false
  w_inst_loads: all
  w_inst_ratio: 500
  w_fin_ratio: 350

site:
  seismic:
    ag_g: 0.195
    f0: 2.372
    tc_star_s: 0.368
    soil: C
    q: 2.5
    regular_in_height: true
    directions: [x]
    method: lateral_force
    acceleration_g: 0.2773        # a_g·S, the peak of this design spectrum

surfaces:
  - {select: {name: Deck}, unit_weight_kN_m3: 4.5, span_direction: x}
area_loads:
  - {select: {name: Deck}, action: imposed, category: B1, point_kN: 0}

members:
  - unit_weight_kN_m3: 4.5
    lateral_restraint: continuous
  - select: {name: "Beam*"}
    section: {b_mm: 100, h_mm: 360}
    pieces: 2
    parameters: {creep_loads: all}

connection_types:
  Knee:
    fasteners:
      kind: dowel
      diameter_mm: 12
      f_u_MPa: 360
      circles: [{count: 10, radius_mm: 96}]
      force_sum: absolute
      slip: rotation
connections:
  - {type: Knee, select: {name: "Beam*"}, to: {name: "Column*"}}
