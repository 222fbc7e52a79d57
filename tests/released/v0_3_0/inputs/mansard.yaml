# The mansard frame of the EPFRAME program, in kips and inches.
# With --sequence its hinges form at 30.80, 34.40, 38.94 and 40.30.
units: none
sections: {s: {mp: 4680, ei: 27666000, ea: 571300}}
nodes: {1: [0, 0], 2: [0, 168], 3: [120, 252], 4: [216, 252],
        5: [312, 252], 6: [408, 252], 7: [528, 168], 8: [528, 0]}
supports: {1: fixed, 8: fixed}
members:
  a: {from: 1, to: 2, section: s}
  b: {from: 2, to: 3, section: s}
  c: {from: 3, to: 4, section: s}
  d: {from: 4, to: 5, section: s}
  e: {from: 5, to: 6, section: s}
  f: {from: 6, to: 7, section: s}
  g: {from: 7, to: 8, section: s}
loads:
  - {node: 2, fx: 0.5}
  - {node: 3, fx: 0.25}
  - {node: [3, 4, 5, 6], fy: -1}
