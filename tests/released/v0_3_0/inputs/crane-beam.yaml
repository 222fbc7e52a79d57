# Two wheels crossing two spans: `shakedown`, `collapse` and `state` find their worst places.
title: Crane beam
material: S355
beam: {spans: [8, 8], section: IPE 400, restraints: {both: {spacing: 2}}}
loads:
  - {self_weight: true, constant: true}
  - {moving: true, fy: [-100, -60], spacing: [3], height: top, name: crane}
