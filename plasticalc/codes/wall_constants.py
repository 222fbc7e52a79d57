"""The thin-walled constants of the shapes that the codes cover."""

import math
from functools import lru_cache

from plasticalc.codes.description import girder_of
from plasticalc.codes.girder import Girder
from plasticalc.codes.records import NotCoveredError
from plasticalc.codes.tee_or_angle import TeeOrAngle, tee_or_angle
from plasticalc.sections.section import Section
from plasticalc.sections.thin_walled import ThinWalled


def _constants(
    section: Section, shape: Girder | TeeOrAngle, offset: float, shear_centre: float = 0.0
) -> ThinWalled:
    """`shear_centre` is its height above the centroid, and `offset` its whole distance from it."""
    x, lateral = section.x, section.y.moduli.i
    return ThinWalled(
        ei=shape.e.value * lateral,
        gj=shape.g.value * shape.j.value,
        ecw=shape.e.value * shape.cw.value,
        radius=math.sqrt(lateral / x.area),
        polar_radius=math.sqrt((x.moduli.i + lateral) / x.area + offset**2),
        centroid=-shear_centre,
        wagner=0.0,
        top=x.top - x.centroid - shear_centre,
        bottom=x.bottom - x.centroid - shear_centre,
    )


def _flange_integral(level: float, area: float, inertia: float) -> float:
    """Return ∫ z (y² + z²) dA for a flange at a level above the centroid."""
    return level * (inertia + area * level**2)


def _unequal_flanges(section: Section, g: Girder) -> ThinWalled:
    """`g` has its top flange in compression."""
    top = g.elastic_depth.value - g.flange_centre.value
    bottom = top - g.flange_distance.value
    shear_centre = bottom + g.compression_share.value * g.flange_distance.value
    web_top = g.elastic_depth.value - g.tf.value
    integral = g.tw.value * (web_top**4 - (web_top - g.web_depth.value) ** 4) / 4
    for level, area, inertia in zip((top, bottom), g.flange_areas, g.flange_inertias, strict=True):
        integral += _flange_integral(level, area.value, inertia.value)
    wagner = shear_centre - integral / (2 * g.i.value)
    return _constants(section, g, shear_centre, shear_centre)._replace(wagner=wagner)


def _upright_tee(section: Section, s: TeeOrAngle) -> ThinWalled:
    """A double angle counts as a tee."""
    flange = s.upright.to_back.value - s.tf.value / 2
    stem_root = s.upright.to_back.value - s.tf.value
    integral = s.legs * s.tw.value * (stem_root**4 - s.upright.to_toe.value**4) / 4
    integral += _flange_integral(flange, s.legs * s.b.value * s.tf.value, s.across.i.value)
    wagner = flange - integral / (2 * s.upright.i.value)
    side = -1.0 if s.upright.sagging_compresses_toe else 1.0  # of the flange
    return _constants(section, s, flange, side * flange)._replace(wagner=side * wagner)


@lru_cache(maxsize=8192)
def thin_walled(section: Section) -> ThinWalled | None:
    """Return None for a shape whose torsion constants are not known."""
    if shape := tee_or_angle(section):
        if shape.shape == "angle" or section.sideways:
            # These twist together with bending in the plane, which their own clauses check.
            return _constants(section, shape, 0.0)._replace(polar_radius=0.0)
        return _upright_tee(section, shape)
    try:
        g = girder_of(section)
    except NotCoveredError:
        return None
    if g.minor:
        return _constants(section, g, girder_of(section, axis="y").shear_centre.value)
    if g.shape == "i" and not g.has_equal_flanges:
        return _unequal_flanges(section, g)
    return _constants(section, g, g.shear_centre.value)
