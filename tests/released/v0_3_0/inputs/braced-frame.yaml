# A frame whose brace yields in tension (after Filippou). Collapse is at 3.2.
units: si
nodes: {1: [0, 0], 2: [0, 6], 3: [4, 6], 4: [8, 6]}
supports: {1: fixed, 4: roller}
members:
  a: {from: 1, to: 2, mp: 160, np: 1000, ei: 60000}
  b: {from: 2, to: 3, mp: 120, np: 1000, ei: 60000}
  c: {from: 3, to: 4, mp: 120, np: 1000, ei: 60000}
  d: {from: 1, to: 4, np: 50, ea: 20000, release: both}
loads: [{node: 2, fx: 20}, {node: 3, fy: -20}]
