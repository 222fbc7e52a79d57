# The lightest W18 for third-point loads: `design --code aisc360`.
units: us
material: {fy: 50}
sections: {girder: {choose: W18}}
beam: {spans: [30], section: girder, restraints: {top: continuous}}
loads:
  - {at: 10, fy: -5, case: dead}
  - {at: 20, fy: -5, case: dead}
  - {at: 10, fy: -15, case: live}
  - {at: 20, fy: -15, case: live}
combinations: {strength: {dead: 1.2, live: 1.6}}
