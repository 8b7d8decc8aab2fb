# The worked example as it was set out: actions to NTC 2008, but the material factors of EN 1995-1-1.
project:
  name: Glulam roof, as in the worked example
code: ntc2008
service_class: 1
loads_complete: true              # the braced bays carry the earthquake alone
materials:
  GL24h: GL24h EN1194

parameters:
  gamma_g2: 1.3
  gamma_g2_favourable: 1.0
  pressure_coefficients: ntc2018  # those of CNR-DT 207
  gamma_m_glulam: 1.25
  gamma_m_connection: 1.3
  k_mod_instantaneous: 1.1
  k_cr: 1.0
  k_h: false
  w_inst_loads: all
  accidental_eccentricity: 0

site:
  province: BL
  altitude_m: 800
  exposure_category: IV
  c_pi: 0
  seismic:
    select: {name: "Strap*"}
    ag_g: 0.15
    f0: 2.5
    tc_star_s: 0.45
    soil: A
    system: masonry_plain
    ductility: low
    overstrength_ratio: 1.4
    regular_in_height: true
    method: lateral_force
    height_m: 4.4
    c1: 0.05
    model_weight: false
    weights: [{select: {name: Bay rafter 2}, at: top, weight_kN: 519.3}]    # the whole roof, and the walls
    share_x: 0.4009               # the walls take the rest
    share_y: 0.3920

supports:                         # as in the analysis view; geometry alone does not tell these
  - {select: {name: Strut 1}, at: top, holds: [y]}
  - {select: {name: "Bay rafter*"}, at: bottom, holds: [x, y, z]}
  - {select: {name: "Bay rafter*"}, at: top, holds: [x, z]}
  - {select: {name: Bay rafter 2}, at: bottom, holds: [y, z]}
  - {select: {name: Bay rafter 2}, at: top, holds: [z]}

surfaces:
  - {select: {name: Wall}, on_ground: true}
area_loads:
  - {select: {name: "Rafter*"}, width_m: 0.66, action: permanent_non_structural, kN_m2: 1.09}
  - {select: {name: "Rafter*"}, width_m: 0.66, action: snow, roof: duo_pitch}
  - {select: {name: "Rafter*"}, width_m: 0.66, action: wind, roof: duo_pitch}
  # The covering, and rafters of 160 × 240 mm at 0.77 m.
  - {select: {name: Ridge beam}, width_m: 4.8, pitch_deg: 25, action: permanent_non_structural, kN_m2: 1.3892}
  - {select: {name: Ridge beam}, width_m: 4.8, pitch_deg: 25, action: snow}
point_loads:                      # one ridge beam's reaction on each strut
  - {select: {name: "Strut*"}, at: top, action: permanent_non_structural, kN: 27.367}
  - {select: {name: "Strut*"}, at: top, action: snow, kN: 39.827}
line_loads:                       # 2 kN of design uplift on each screw
  - {select: {name: Canopy rafter}, action: wind, case: Uplift, direction: z, kN_m: 0.66667}

members:
  - unit_weight_kN_m3: 6
    pattern_loading: false
  - select: {name: "Rafter*"}
    lateral_restraint: continuous
    shear_strain: false
  - select: {name: Ridge beam}
    lateral_restraint_spacing_m: 0.77
  - select: {name: ["Strut*", Tie, Canopy rafter, "Strap*"]}
    self_weight: false
  - select: {name: Tie}
    section: {b_mm: 100, h_mm: 280}
    pieces: 2

connection_types:
  Rafter seat:
    bearing: [{length_mm: 110, k_c_90: 1, spread: false}]
    notch: {depth_mm: 40}
    support_grade: GL24h EN1194
  Dovetail:
    dovetail: {length_mm: 25, width_mm: 160, depth_mm: 200, k_c_90: 1.5}
    support_grade: GL24h EN1194
  Pad:
    bearing: [{length_mm: 210, k_c_90: 1, spread: false}]
  Apex:
    bearing:
      - {face: top, length_mm: 165, width_mm: 190, k_c_90: 1.5}
      - {face: plumb, length_mm: 235, width_mm: 190, k_c_90: 1.5}
  Heel:
    fasteners:
      kind: dowel
      diameter_mm: 16
      f_u_MPa: 430
      grid: {rows: [4, 5, 4, 4], a_1_mm: 80, a_2_mm: 56, shift_mm: 40}
      end_mm: 160
      other_end_mm: 160
      moment_resisting: false
  Strap anchor:
    strap: {width_mm: 80, thickness_mm: 2, holes: 4, hole_mm: 5, f_y_MPa: 235, f_u_MPa: 360}
    fasteners:
      kind: ringed_nail
      diameter_mm: 4
      length_mm: 60
      f_u_MPa: 600
      count: 26
      plate: {thickness_mm: 3, hole_mm: 5}
      rope_effect: false
  Screw with 15 mm head:
    screws: &screw
      diameter_mm: 8
      length_mm: 340
      thread_mm: 80
      core_mm: 5
      head_mm: 15
      f_u_MPa: 800
      penetration_mm: 120
      edge_mm: 50
      rule: din1052
      withdrawal_class: 3
    bearing: [{length_mm: 110}]
    support_grade: GL24h EN1194
  Screw with 20 mm head:
    screws: {<<: *screw, head_mm: 20}
    bearing: [{length_mm: 110}]
    support_grade: GL24h EN1194
connections:
  - {type: Rafter seat, select: {name: "Rafter*"}}
  - {type: Dovetail, select: {name: Rafter 2}, at: upper}
  - {type: Pad, select: {name: "Strut*"}, to: support, at: lower}
  - {type: Apex, select: {name: "Strut*"}, at: upper}
  - {type: Heel, select: {name: Tie}, to: {name: "Strut*"}}
  - {type: Strap anchor, select: {name: "Strap*"}, to: {name: "Bay rafter*"}}
  - {type: Screw with 15 mm head, select: {name: Canopy rafter}, at: lower}
  - {type: Screw with 20 mm head, select: {name: Canopy rafter}, at: upper}
