# An overhang that tips the beam off its far support.
beam:
  spans: [4, 2]
  supports: [{type: roller, compression_only: true}, pinned, free]
  mp: 500
  ei: 20000
loads: [{wy: -10, constant: true}, {node: C, fy: -10}]
