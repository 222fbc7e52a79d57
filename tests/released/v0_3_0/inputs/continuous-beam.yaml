# A three-span floor beam whose dead load stays as the live load grows.
title: Floor beam
units: si
material: S275
beam:
  spans: [6, 8, 6]
  supports: [pinned, roller, roller, roller]
  section: IPE 330
  restraints: {top: continuous}     # the floor holds the top flange sideways
loads:                              # with no member, distances run from the left end
  - {wy: -14, constant: true}
  - {wy: -10, start: 6, end: 14}
  - {at: 3, fy: -40}
