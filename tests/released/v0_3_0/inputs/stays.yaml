# A small portal whose stays are left to `design`, under generated combinations.
material: S355
spacing: 5
frame:
  bays: [12]
  storeys: [4]
  roof: {pitch: 8}
  bases: pinned
  columns: IPE 300
  rafters: IPE 240
  eaves_haunch: {length: 10%}
  purlins: {spacing: 1.5, stays: auto}
  rails: {spacing: 2, stays: auto}
cases: {G: dead}
combinations: asce7-22
loads: [{member: roof, wy: -1.2 kN/m2, case: G}, {self_weight: true, case: G}]
