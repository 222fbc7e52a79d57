# A stair stringer on an inclined roller, with a tapering load and a couple.
units: si
material: S275
nodes: {foot: [0, 0], knee: [3.6, 2.2], head: [5.4, 2.2]}
supports:
  foot: pinned
  head: {type: roller, angle: 20}   # it rolls along a 20 degree slope
members:
  flight: {from: foot, to: knee, section: UPN 200}
  landing: {from: knee, to: head, section: UPN 200}
loads:
  - {member: flight, wy: -6, projected: true}
  - {member: landing, wy: [-8, -3]}
  - {member: flight, at: 1.5, mz: -4}
