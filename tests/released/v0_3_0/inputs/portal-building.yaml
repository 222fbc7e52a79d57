# A haunched portal with its purlins, rails and six combinations: `design --code en1993`.
title: Store, 24 m span
job: {project: Store, reference: 24-117}
material: S355
sections: {column: {choose: IPE}, rafter: {choose: IPE}}
frame:
  bays: [24]
  storeys: [6]
  roof: {pitch: 6}
  bases: nominal-pin
  columns: column
  rafters: rafter
  eaves_haunch: {length: 2.4, depth: 350}
  purlins: {spacing: 1.6, stays: [1.6, 3.2, 4.8, 8, 11.2]}
  rails: {at: [1.8, 3.6], stays: [1.8, 3.6, 5.3]}
loads:
  - {self_weight: true, case: G}
  - {member: roof, wy: -2, case: G}
  - {member: roof, wy: -3.6, projected: true, case: S}
  - {member: left, wx: 3, case: WL}
  - {member: right, wx: 1.5, case: WL}
  - {member: roof, wn: 3, case: WL}
  - {member: right, wx: -3, case: WR}
  - {member: left, wx: -1.5, case: WR}
  - {member: roof, wn: 3, case: WR}
combinations:
  snow: 1.35G + 1.5S
  snow+left: 1.35G + 1.5S + 0.9WL
  snow+right: 1.35G + 1.5S + 0.9WR
  left+snow: 1.35G + 0.75S + 1.5WL
  uplift left: G + 1.5WL
  uplift right: G + 1.5WR
serviceability:
  sag: {cases: S, deflection: 1/200}
  drift: {cases: WL, sway: 1/150}
