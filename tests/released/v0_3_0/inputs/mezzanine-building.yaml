# A two-bay portal with a mezzanine, for every combination: `design --code en1993`.
title: Works, 2 x 18 m, with a mezzanine
material: S355
spacing: 6
frame:
  bays: [2 x 18]
  storeys: [7]
  roof: {pitch: 6}
  bases: nominal-pin
  columns: {choose: IPE}
  inner_columns: {section: HEA 200, unbraced_length: 7}
  rafters: {choose: IPE}
  eaves_haunch: {length: 10%}
  purlins: {spacing: 1.8, stays: auto}
  rails: {spacing: 1.75, stays: auto}
nodes: {M0: [6, 0], M1: [6, 3.5]}
supports: {M0: pinned}
held: ["A0-A1:3.5", M1]
members:
  floor: {from: "A0-A1:3.5", to: M1, section: {choose: IPE}, release: both, restraints: {top: continuous}}
  post: {from: M0, to: M1, section: HEA 140}
cases: {G: dead, Q: live, S: snow, WL: wind, WR: wind}
combinations: en1990
loads:
  - {self_weight: true, case: G}
  - {member: roof, wy: -0.35 kN/m2, case: G}
  - {member: floor, wy: -1.2 kN/m2, case: G}
  - {member: floor, wy: -3 kN/m2, case: Q}
  - {member: roof, wy: -0.6 kN/m2, projected: true, case: S}
  - {member: roof, wn: 0.45 kN/m2, case: [WL, WR]}
  - {member: [left, right], wx: 0.35 kN/m2, case: WL}
  - {member: [left, right], wx: -0.35 kN/m2, case: WR}
serviceability: {sag: {cases: S, deflection: 1/200}, drift: {cases: WL or WR, sway: 1/150}}
