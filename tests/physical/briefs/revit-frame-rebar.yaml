code: eurocode
members:
  - {select: {}, grade: C25/30}
area_loads:
  - {select: {name: "Floor*"}, action: imposed, category: A}
