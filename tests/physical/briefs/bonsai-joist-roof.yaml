site: {province: MI, altitude_m: 100}
supports:
  - {select: {name: purlin}, type: continuous}
area_loads:
  - {select: {name: joist}, action: snow}
  - {select: {name: joist}, action: permanent_non_structural, kN_m2: 0.5}
members:
  - {select: {name: joist}, lateral_restraint: continuous, pattern_loading: false, shear_strain: false}
