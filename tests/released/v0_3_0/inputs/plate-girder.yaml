# An unequal-flanged girder and a cover-plated W shape, in US units.
units: us
material: {fy: 50}
sections:
  girder: {shape: i, d: 16, b: 12, tf: 0.75, b_bottom: 15, tf_bottom: 1, tw: 0.5}
  plated:
    shape: built-up
    parts:
      - {catalog: W10x88, fillets: false}
      - {shape: rectangle, b: 12, d: 1/4, place: top}
