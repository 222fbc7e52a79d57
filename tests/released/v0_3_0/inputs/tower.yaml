# Twenty storeys and five bays under floor loads and wind.
units: si
material: S355
frame:
  bays: [5 x 7]
  storeys: [4.5, 19 x 3.5]
  bases: fixed
  columns: HEM 400
  beams: {section: IPE 360, unbraced_length: 0}
loads:
  - {member: floors, wy: -22}
  - {member: roof, wy: -14}
  - {node: left, fx: 25}            # at every level of the left column line
