# A 30 m portal with eaves haunches. Try `collapse --second-order`.
title: Haunched portal, 30 m
material: S355
frame:
  bays: [30]
  storeys: [6]
  roof: {pitch: 5}
  bases: nominal-pin
  columns: IPE 500
  rafters: IPE 450
  eaves_haunch: {length: 3, depth: 420}
  purlins: {spacing: 1.5, stays: [1.5, 3, 4.5, 7.5, 10.5, 13.5]}
  rails: {stays: [1.5, 3, 4.2, 5.3]}
loads:
  - {self_weight: true, case: G}
  - {member: roof, wy: -2.16, case: G}
  - {member: roof, wy: -4.45, projected: true, case: S}
combinations: {snow: {G: 1.35, S: 1.5}}
