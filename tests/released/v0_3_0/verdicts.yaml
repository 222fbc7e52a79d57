# The verdicts of version 0.3.0 on its samples: the status, what governs and the utilisation.
# Never edit this file. A result that is corrected later is listed in test_released.py.
braced-frame.yaml:
  aisc360:
    all loads: [incomplete, ultimate load, 0.358062]
  en1993:
    all loads: [incomplete, collapse, 0.319996]
  is800:
    all loads: [incomplete, ultimate load, 0.354694]
continuous-beam.yaml:
  aisc360:
    all loads: [ok, bending, 0.639659]
  en1993:
    all loads: [ok, lateral-torsional buckling, 0.647164]
  is800:
    all loads: [ok, lateral-torsional buckling, 0.685121]
crane-beam.yaml:
  aisc360:
    all loads: [ok, lateral-torsional buckling, 0.492434]
  en1993:
    all loads: [ok, lateral-torsional buckling, 0.500838]
  is800:
    all loads: [ok, lateral-torsional buckling, 0.52285]
haunched-portal.yaml:
  aisc360:
    snow: [ok, buckling with bending, 0.990174]
  en1993:
    snow: [ok, bending, 0.840889]
  is800:
    snow: [ok, buckling with bending, 0.999557]
lift-off.yaml:
  aisc360:
    all loads: [incomplete, collapse, 0.0888889]
  en1993:
    all loads: [incomplete, collapse, 0.08]
  is800:
    all loads: [incomplete, collapse, 0.088]
members.csv:
  aisc360:
    B1: [ok, bending, 0.996146]
    B2: [ok, lateral-torsional buckling, 0.610967]
    B3: [ok, axial force with bending, 0.918284]
    B4: [ok, bending, 0.851479]
    B5: [ok, buckling with bending, 0.829087]
    B6: [ok, lateral-torsional buckling, 0.637473]
  en1993:
    B1: [ok, bending, 0.896531]
    B2: [ok, lateral-torsional buckling, 0.749218]
    B3: [ok, axial force with bending, 0.88709]
    B4: [ok, bending with shear, 0.784034]
    B5: [ok, buckling with bending, 0.752194]
    B6: [ok, lateral-torsional buckling, 0.798482]
  is800:
    B1: [ok, bending, 0.986184]
    B2: [ok, lateral-torsional buckling, 0.758587]
    B3: [ok, axial force with bending, 0.975799]
    B4: [ok, bending with shear, 0.913549]
    B5: [ok, buckling with bending, 0.895185]
    B6: [ok, lateral-torsional buckling, 0.791704]
pitched-portal.yaml:
  aisc360:
    snow: [ok, buckling with bending, 0.747843]
    snow and wind: [ok, buckling with bending, 0.748842]
  en1993:
    snow: [ok, buckling with bending, 0.780202]
    snow and wind: [ok, buckling with bending, 0.777924]
  is800:
    snow: [ok, buckling with bending, 0.815885]
    snow and wind: [ok, buckling with bending, 0.815811]
relied-on.yaml:
  aisc360:
    all loads: [ok, buckling with bending, 0.717322]
  en1993:
    all loads: [ok, buckling with bending, 0.645848]
  is800:
    all loads: [ok, buckling with bending, 0.710454]
semi-continuous.yaml:
  aisc360:
    all loads: [ok, ultimate load, 0.716296]
  en1993:
    all loads: [ok, ultimate load, 0.663352]
  is800:
    all loads: [ok, ultimate load, 0.703248]
sized-portal.yaml:
  aisc360:
    snow: [ok, buckling with bending, 0.70248]
    snow+left: [ok, buckling with bending, 0.555946]
    snow+right: [ok, buckling with bending, 0.555944]
    left+snow: [ok, buckling with bending, 0.268099]
    uplift left: [ok, haunch under axial force and bending, 0.290717]
    uplift right: [ok, haunch under axial force and bending, 0.290716]
    sag: [ok, deflection, 0.618721]
    drift: [ok, sway, 0.50787]
  en1993:
    snow: [ok, buckling with bending, 0.673571]
    snow+left: [ok, buckling with bending, 0.533928]
    snow+right: [ok, buckling with bending, 0.533925]
    left+snow: [ok, buckling with bending, 0.269231]
    uplift left: [ok, lateral-torsional buckling, 0.270561]
    uplift right: [ok, lateral-torsional buckling, 0.270559]
    sag: [ok, deflection, 0.589258]
    drift: [ok, sway, 0.483686]
  is800:
    snow: [ok, buckling with bending, 0.73823]
    snow+left: [ok, buckling with bending, 0.587796]
    snow+right: [ok, buckling with bending, 0.587795]
    left+snow: [ok, buckling with bending, 0.293102]
    uplift left: [ok, haunch under axial force and bending, 0.288638]
    uplift right: [ok, haunch under axial force and bending, 0.288636]
    sag: [ok, deflection, 0.618721]
    drift: [ok, sway, 0.50787]
stair.yaml:
  aisc360:
    all loads: [ok, buckling with bending, 0.39659]
  en1993:
    all loads: [ok, buckling with bending, 0.367526]
  is800:
    all loads: [ok, buckling with bending, 0.407692]
student-portal.yaml:
  aisc360:
    all loads: [ok, buckling with bending, 0.876092]
  en1993:
    all loads: [ok, buckling with bending, 0.856984]
  is800:
    all loads: [ok, buckling with bending, 0.955403]
tower.yaml:
  aisc360:
    all loads: [ok, buckling with bending, 0.878745]
  en1993:
    all loads: [ok, bending, 0.790287]
  is800:
    all loads: [ok, bending, 0.888828]
vogel-portal.yaml:
  aisc360:
    all loads: [fail, buckling with bending, 1.27014]
  en1993:
    all loads: [fail, buckling with bending, 1.2813]
  is800:
    all loads: [fail, restraint beside a hinge, 2.17779]
workshop.yaml:
  aisc360:
    gravity: [ok, buckling with bending, 0.561017]
    storm: [ok, buckling with bending, 0.557621]
  en1993:
    gravity: [ok, bending, 0.497433]
    storm: [ok, bending, 0.476765]
  is800:
    gravity: [ok, bending, 0.55044]
    storm: [ok, bending, 0.528641]
yield-rectangle.yaml:
  aisc360:
    all loads: [ok, collapse, 0.477128]
  en1993:
    all loads: [ok, collapse, 0.429415]
  is800:
    all loads: [ok, collapse, 0.590446]
yield-tee.yaml:
  aisc360:
    all loads: [fail, bending, 1.26545]
  en1993:
    all loads: [incomplete, collapse, 0.478832]
  is800:
    all loads: [incomplete, collapse, 0.526715]
