# The tutorial's first job: a fixed-base portal with a point load and wind.
title: Student's portal
material: S275
frame: {bays: [8], storeys: [4], bases: fixed, columns: IPE 300, beams: IPE 300, unbraced_length: 2}
assume: [panel]   # only `check` reads this and unbraced_length
loads:
  - {member: beams, at: 4, fy: -100}
  - {node: A1, fx: 60}
