project:
  name: Glulam roof
  description: Rafters, ridge beam, truss and strap bracing of a pitched roof on a one-storey masonry house.
  address: Province of Belluno
code: ntc2018
service_class: 1
loads_complete: true              # the braced bays carry the earthquake alone

site:
  province: BL
  altitude_m: 800
  exposure_category: IV
  seismic:
    select: {name: "Strap*"}
    ag_g: 0.15
    f0: 2.5
    tc_star_s: 0.45
    soil: A
    system: masonry_plain
    ductility: low
    overstrength_ratio: 1.7
    regular_in_height: true
    method: lateral_force
    period_s: 0.15                # of the masonry house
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
  - select: {name: "Rafter*"}
    width_m: 0.66
    action: permanent_non_structural
    layers:
      - {name: Tiles, kg_m2: 70}
      - {name: Battens, kg_m2: 3}
      - {name: Membrane, kg_m2: 0.5}
      - {name: Wood fibre, kg_m2: 24}
      - {name: Boards, kg_m2: 12}
  - {select: {name: Canopy rafter}, width_m: 1.2, action: permanent_non_structural, kN_m2: 0.1}
  - {select: {name: "Rafter*"}, width_m: 0.66, action: snow, roof: duo_pitch}
  - {select: {name: "Rafter*"}, width_m: 0.66, action: wind, roof: duo_pitch}
  - {select: {name: "Rafter*"}, width_m: 0.66, action: imposed, category: H}
  - {select: {name: Canopy rafter}, width_m: 1.2, action: snow}
  - {select: {name: Canopy rafter}, width_m: 1.2, action: wind}
  - {select: {name: Canopy rafter}, width_m: 1.2, action: imposed, category: H}
  # The covering, and rafters of 160 × 240 mm at 0.77 m.
  - {select: {name: Ridge beam}, width_m: 4.8, pitch_deg: 25, action: permanent_non_structural, kN_m2: 1.31}
  - {select: {name: Ridge beam}, width_m: 4.8, pitch_deg: 25, action: snow}
  - {select: {name: Ridge beam}, width_m: 4.8, pitch_deg: 25, action: imposed, category: H}
point_loads:                      # one ridge beam's reaction on each strut
  - {select: {name: "Strut*"}, at: top, action: permanent_non_structural, kN: 25.2}
  - {select: {name: "Strut*"}, at: top, action: snow, kN: 39.8}
  - {select: {name: "Strut*"}, at: top, action: imposed, category: H, kN: 8.1}

members:
  - select: {name: "Rafter*"}
    lateral_restraint: continuous
  - select: {name: Ridge beam}
    lateral_restraint_spacing_m: 0.77
  - select: {name: Tie}
    section: {b_mm: 100, h_mm: 280}
    pieces: 2

connection_types:
  Rafter seat:
    bearing: [{length_mm: 110}]
    notch: {depth_mm: 40}
    screws: &screw
      count: 2
      spacing_mm: 70
      diameter_mm: 10
      length_mm: 340
      thread_mm: 80
      core_mm: 6.4
      head_mm: 25
      f_u_MPa: 800
      f_head_k_MPa: 10
      penetration_mm: 120
      edge_mm: 45
    support_grade: GL24h
  Dovetail:
    dovetail: {length_mm: 35, width_mm: 160, depth_mm: 200, k_c_90: 1.5}
    screws: *screw
    support_grade: GL24h
  Ridge seat:
    bearing: [{length_mm: 250}]
  Pad:
    bearing: [{length_mm: 210}]
  Apex:
    bearing:
      - {face: top, length_mm: 200, width_mm: 190, k_c_90: 1.5}
      - {face: plumb, length_mm: 235, width_mm: 190, k_c_90: 1.5}
  Heel:
    fasteners:
      kind: dowel
      diameter_mm: 16
      f_u_MPa: 430
      grid: {rows: [5, 5, 5, 5], a_1_mm: 80, a_2_mm: 56, shift_mm: 100}
      end_mm: 160
      other_end_mm: 160
      moment_resisting: false
      over_support: true          # the pad lies under the dowels
  Strap anchor:
    strap: {width_mm: 80, thickness_mm: 2, holes: 4, hole_mm: 5, f_y_MPa: 235, f_u_MPa: 360}
    fasteners:
      kind: ringed_nail
      diameter_mm: 4
      length_mm: 60
      f_u_MPa: 600
      count: 34
      plate: {thickness_mm: 3, hole_mm: 5}
connections:
  - {type: Rafter seat, select: {name: ["Rafter*", Canopy rafter]}}
  - {type: Dovetail, select: {name: Rafter 2}, at: upper}
  - {type: Ridge seat, select: {name: Ridge beam}}
  - {type: Pad, select: {name: "Strut*"}, to: support, at: lower}
  - {type: Apex, select: {name: "Strut*"}, at: upper}
  - {type: Heel, select: {name: Tie}, to: {name: "Strut*"}}
  - {type: Strap anchor, select: {name: "Strap*"}, to: {name: "Bay rafter*"}}
