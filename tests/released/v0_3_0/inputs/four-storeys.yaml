# An office frame in four groups of members: `design --code en1993`.
title: Four storeys, three bays
material: S355
sections:
  lower: {choose: UC}
  upper: {choose: UC}
  floor: {choose: UB}
  roof: {choose: UB}
frame:
  bays: [3 x 7.5]
  storeys: [4.2, 3 x 3.6]
  bases: fixed
  columns: [lower, lower, upper, upper]
  beams:                             # the slabs and their stays hold both flanges
    - &floor {section: floor, unbraced_length: 0}
    - *floor
    - *floor
    - {section: roof, unbraced_length: 0}
assume: [panel]                      # the columns' webs have doubler plates
loads:
  - {self_weight: true, case: G}
  - {member: floors, wy: -27, case: G}
  - {member: floors, wy: -21, case: Q}
  - {member: roof, wy: -20, case: G}
  - {member: roof, wy: -6, case: Q}
  - {node: left, fx: 22, case: W}
combinations:
  gravity: 1.35G + 1.5Q
  gravity+wind: 1.35G + 1.5Q + 0.75W
  wind: 1.35G + 1.05Q + 1.5W
