# The rating of an existing beam: plasticalc check old-beam.yaml --find q
title: Existing floor beam
code: {name: en1993, annex: uk}
parameters: {L: 6, q: 2.5 kN/m2}
material: S275
spacing: 3
beam: {spans: [L], section: UB 356x171x45, restraints: {top: continuous}}
cases: {G: dead, Q: live}
loads:
  - {self_weight: true, case: G}
  - {wy: -3.5 kN/m2, case: G}
  - {wy: -q, case: Q}
combinations: {standard: en1990, annex: uk}
serviceability:
  floor: {cases: Q, deflection: 1/360}
