# Vogel's calibration portal (1985). Try: plasticalc collapse FILE --plastic-zone
title: Vogel's portal
material: {fy: 235, e: 205000}
imperfections: {sway: 1/400, residual_stress: eccs}
frame: {bays: [4], storeys: [5], bases: fixed, columns: HEB 300, beams: HEA 340}
loads:
  - {node: level 1, fy: -2800}
  - {node: A1, fx: 35}
