project:
  name: Office mezzanine
  description: A glulam floor of 4 × 4 m on two portals with dowelled knees, inside an industrial shed.
  address: Avellino
code: ntc2018
service_class: 1
braced: [y]                       # the shed holds the floor along the joists

site:
  province: AV
  seismic:
    ag_g: 0.195
    f0: 2.372
    tc_star_s: 0.368
    soil: C
    system: timber_portals
    ductility: low
    regular_in_height: true

surfaces:
  - {select: {name: Deck}, unit_weight_kN_m3: 4.5, span_direction: x}
area_loads:
  - {select: {name: Deck}, action: imposed, category: B1}

members:
  - select: {name: "Joist*"}
    lateral_restraint: continuous
    floor: {spacing_m: 0.5, width_m: 4, deck_stiffness_kNm2_m: 32}     # boards of 30 and 20 mm, each on its own
  - select: {name: "Beam*"}
    section: {b_mm: 100, h_mm: 360}
    pieces: 2

connection_types:
  Knee:
    fasteners:
      kind: dowel
      diameter_mm: 12
      f_u_MPa: 360
      circles: [{count: 10, radius_mm: 96}]
      ductility_class: low
  Joist seat:
    bearing: [{length_mm: 200}]
    screws: {diameter_mm: 8, length_mm: 260, thread_mm: 80, core_mm: 5.3, head_mm: 15, f_u_MPa: 800, f_head_k_MPa: 10}
connections:
  - {type: Knee, select: {name: "Beam*"}, to: {name: "Column*"}}
  - {type: Joist seat, select: {name: "Joist*"}, to: {name: "Beam*"}}
