# Beams with partial-strength, semi-rigid connections. Try `state`.
title: Semi-continuous frame
material: S355
frame:
  bays: [2 x 7.5]
  storeys: [4, 3.5]
  bases: {type: fixed, krz: 30000, mp: 90}
  columns: HEB 220
  beams:
    section: IPE 360
    restraints: {top: continuous}
    connection: {at: both, mp: 130, k: 28000}
loads:
  - {member: beams, wy: -42}
  - {node: left, fx: 18}
  - {node: B0, dy: -15 mm}
