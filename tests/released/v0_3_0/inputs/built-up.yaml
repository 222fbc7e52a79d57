# Sections from parts: crane girder, double angle and hybrid girder.
units: si
material: S355
sections:
  crane:
    shape: built-up
    parts:
      - IPE 400
      - {catalog: UPN 260, rotate: -90, place: top}   # slides down onto the flange
  double-angle:
    shape: built-up
    parts:                                            # back to back, 10 mm apart
      - {shape: angle, d: 100, b: 75, t: 8, r: 10, at: [42.5, 0]}
      - {shape: angle, d: 100, b: 75, t: 8, r: 10, at: [-42.5, 0], mirror: y}
  hybrid:
    shape: built-up
    parts:
      - {shape: rectangle, b: 12, d: 700, material: S235}
      - {shape: rectangle, b: 300, d: 25, place: top}
      - {shape: rectangle, b: 300, d: 45, place: bottom}
