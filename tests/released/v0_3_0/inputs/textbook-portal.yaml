# The tutorial's first job: a portal in symbols, as an exam would set it.
symbols: [W, L, Mp]
frame: {bays: [2L], storeys: [L], bases: fixed, columns: {mp: Mp}, beams: {mp: Mp}}
loads:
  - {member: beams, at: L, fy: -3W}
  - {node: A1, fx: 2W}
