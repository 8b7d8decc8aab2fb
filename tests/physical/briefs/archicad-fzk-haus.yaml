materials: {Solid: C24}
site: {province: MI, altitude_m: 100}
supports:
  - {select: {name: "Pfette*"}, type: continuous}
surfaces:
  - {select: {name: "Dach*"}, weight_kN_m2: 0.5}
area_loads:
  - {select: {name: "Sparren*"}, action: snow}
members:
  - {select: {material: Solid}, lateral_restraint: continuous, pattern_loading: false}
