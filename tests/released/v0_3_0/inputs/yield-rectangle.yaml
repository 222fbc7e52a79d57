# A rectangular beam under a central load: its middle third yields.
units: si
material: {fy: 250}
beam: {spans: [5], section: {shape: rectangle, b: 230, d: 450}}
loads: [{at: 2.5, fy: -1000}]
