# A propped cantilever under uniform load: w = 11.657 Mp / L^2.
# The span hinge is found at 0.586 L without being asked for.
units: none
beam: {spans: [1], supports: [fixed, roller], mp: 1, ei: 100}
loads: [{wy: -1}]
