# Strong columns and weak beams: design for a preselected mechanism.
units: si
material: S355
sections:
  column: {choose: HEB, elastic: true}          # may hinge only at its fixed base
  beam: {choose: IPE, overstrength: 1.25}
frame: {bays: [2 x 6], storeys: [3 x 3.5], bases: fixed, columns: column, beams: beam}
loads:
  - {member: beams, wy: -20, constant: true}
  - {self_weight: true, constant: true}
  - {node: A1, fx: 60}
  - {node: A2, fx: 120}
  - {node: A3, fx: 180}
