# A beam that relies on its restraint, with a tie, a bearing and the height of a load.
material: S355
parameters: {L: 8}
shear_deformation: true
nodes: {A: [0, 0], B: [L, 0], C: [L, 3]}
supports: {A: {type: pinned, bearing: 100}, C: pinned}
held: [B]
members:
  AB: {from: A, to: B, section: IPE 300}
  BC: {from: B, to: C, section: SHS 60x60x4, release: both, net_area: 0.85}
loads: [{member: AB, wy: -18, height: top}, {member: AB, temperature: 20}]
assume: [self-weight]
