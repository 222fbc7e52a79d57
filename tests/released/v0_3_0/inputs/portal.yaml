# A fixed-base portal under sideways and off-centre point loads.
# Posed in Mp and L, so nothing is converted. Collapse is at 1.875.
title: Portal with an off-centre load
units: none
nodes: {A: [0, 0], B: [0, 6], C: [3, 6], D: [3, 0]}
supports: {A: fixed, D: fixed}
members:
  AB: {from: A, to: B, mp: 3, ei: 1000}
  BC: {from: B, to: C, mp: 3, ei: 1000}
  CD: {from: C, to: D, mp: 3, ei: 1000}
loads:
  - {node: B, fx: 1}
  - {member: BC, at: 1, fy: -2}   # gravity loads are negative
