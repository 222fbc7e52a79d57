# A workshop frame in rolled and welded sections, with combinations.
title: Workshop frame
units: si                           # m, kN, and mm for section sizes
material: S355
sections:
  column: HEB 200
  girder: {shape: i, d: 400, b: 180, tw: 8, tf: 14}
nodes: {A: [0, 0], B: [0, 4], C: [8, 4], D: [8, 0]}
supports: {A: fixed, D: pinned}
members:
  AB: {from: A, to: B, section: column}
  BC: {from: B, to: C, section: girder, unbraced_length: 0}
  CD: {from: C, to: D, section: column}
loads:
  - {member: BC, wy: -12, case: dead}
  - {self_weight: true, case: dead}
  - {member: BC, at: 3, fy: -60, case: live}
  - {node: B, fx: 25, case: wind}
combinations:
  gravity: {dead: 1.35, live: 1.5}
  storm: {dead: 1.35, live: 1.05, wind: 1.5}
