# A pitched portal under snow and wind, in the frame shorthand.
units: si
material: S355
frame:
  bays: [20]
  storeys: [6]
  roof: {rise: 2}
  bases: pinned
  columns: IPE 450
  rafters: IPE 400
  unbraced_length: 2.5
loads:
  - {member: roof, wy: -3, case: dead}
  - {member: roof, wy: -4, projected: true, case: snow}
  - {member: left, wx: 3.5, case: wind}
  - {member: roof left, wn: 1.5, case: wind}      # suction
combinations: {snow: {dead: 1.35, snow: 1.5}, snow and wind: {dead: 1.35, snow: 1.5, wind: 0.9}}
