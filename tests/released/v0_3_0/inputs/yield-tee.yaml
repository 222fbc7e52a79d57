# A fixed-ended tee, whose neutral axis moves as yield spreads.
units: si
material: {fy: 250}
beam: {spans: [3], supports: [fixed, fixed], section: tee d=100 b=150 tw=10 tf=8}
loads: [{wy: -10}]
