# Classic shapes side by side, for `plasticalc section`.
units: si
material: {fy: 250}
sections:
  rectangle: {shape: rectangle, b: 230, d: 450}
  circle: circle d=100
  tube: tube d=100 t=10
  diamond: diamond b=80 d=120
  triangle: triangle b=120 d=90
  channel: channel d=200 b=100 tw=5 tf=5
  tee: tee d=100 b=150 tw=10 tf=5
  angle: angle d=100 b=60 t=5
  hollow:
    shape: polygon
    points: [[0, 0], [0, 100], [100, 100], [100, 0]]
    holes: [[[10, 10], [90, 10], [90, 90], [10, 90]]]
