line_loads:
  - {select: {ifc_class: IfcBeam}, action: imposed, category: A, kN_m: 20}
members:
  - {select: {}, grade: C30/37, pattern_loading: false, shear_strain: false}
  - select: {ifc_class: IfcBeam}
    reinforcement: {cover_mm: 35, top: 3d18, bottom: 3d18, stirrups: d8/150}
  - select: {ifc_class: IfcColumn}
    reinforcement: {cover_mm: 35, around: 8d18, stirrups: d8/150}
