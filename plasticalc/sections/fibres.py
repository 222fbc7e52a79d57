"""A section cut into level fibres, with the stresses that rolling or welding leaves in them."""

import math
from collections.abc import Iterator
from itertools import pairwise
from typing import Literal, NamedTuple

from plasticalc.numerics.tolerances import SLIVER
from plasticalc.sections.bending import Bending, Layer
from plasticalc.sections.section import Section
from plasticalc.sections.shapes import Form

_THICKEST = 1.6  # times the mean area of a slice; it gives a flange at least three


class Fibre(NamedTuple):
    """Heights are in the section's own coordinates. `residual` is a share of fy, in tension."""

    y: float
    bottom: float
    top: float
    area: float
    fy: float
    e: float
    residual: float = 0.0


class _Plate(NamedTuple):
    """This plate stands on edge, so that its residual stress varies with height."""

    bottom: float
    top: float
    thickness: float
    sign: float  # of the stress at its edges

    def stress(self, y: float) -> float:
        reach = abs(2 * y - self.bottom - self.top) / (self.top - self.bottom)
        return self.sign * (2 * reach - 1)


def residual_share(section: Section, given: float | Literal["eccs"]) -> float:
    """ECCS Publication 33 gives a stocky section the greater stress."""
    if given != "eccs":
        return float(given)
    form = section.form
    ratio = form.d / form.b if form and form.b else section.box.depth / section.box.width
    return 0.5 if ratio <= 1.2 else 0.3


def _upright_plate(form: Form | None, sideways: bool) -> _Plate | None:
    """Return the webs; or the flanges of an I section on its side."""
    if form is None or form.shape not in ("i", "channel", "box"):
        return None
    if not sideways:
        webs = 2 if form.shape == "box" else 1
        return _Plate(form.tf_bottom, form.d - form.tf, webs * form.tw, sign=1.0)
    if form.shape == "box":
        return _Plate(form.tw, form.b - form.tw, 2 * form.tf, sign=1.0)
    if form.shape == "i" and form.b == form.b_bottom:
        return _Plate(0.0, form.b, form.tf + form.tf_bottom, sign=-1.0)
    return None


def _slices(bending: Bending, layer: Layer, count: int) -> Iterator[Fibre]:
    """Yield a layer's slices. They stop at the plastic neutral axis, so that together they have the
    exact Mp.
    """
    profile = layer.profile
    depth = bending.top - bending.bottom
    inner = [y for y in bending.corner_heights if profile.bottom < y < profile.top]
    for low, high in pairwise([profile.bottom, *inner, profile.top]):
        area = profile.below(high)[0] - profile.below(low)[0]
        share = max((high - low) / depth, area / bending.outline_area / _THICKEST)
        steps = math.ceil(count * share - SLIVER) or 1
        for bottom, top in pairwise(low + (high - low) * k / steps for k in range(steps + 1)):
            (under, first_under, _), (up_to, first, _) = profile.below(bottom), profile.below(top)
            if (area := up_to - under) > SLIVER * bending.outline_area:
                yield Fibre((first - first_under) / area, bottom, top, area, layer.fy, layer.e)


def _stressed(fibre: Fibre, plate: _Plate | None, peak: float, levels: int) -> Iterator[Fibre]:
    """Across a level plate, the stress takes every value from -peak to peak."""
    if plate and plate.bottom < fibre.y < plate.top:
        in_plate = min(plate.thickness * (fibre.top - fibre.bottom), fibre.area)
        yield fibre._replace(area=in_plate, residual=peak * plate.stress(fibre.y))
        if fibre.area - in_plate > SLIVER * fibre.area:  # fillets, and a web that lies flat
            yield fibre._replace(area=fibre.area - in_plate)
        return
    for level in range(levels):
        residual = peak * ((2 * level + 1) / levels - 1)
        yield fibre._replace(area=fibre.area / levels, residual=residual)


def _balanced(fibres: list[Fibre]) -> list[Fibre]:
    """Return the fibres without the little force and moment that slicing leaves in the residual
    stresses.
    """
    force = sum(f.area * f.fy for f in fibres)
    centre = sum(f.area * f.fy * f.y for f in fibres) / force
    mean = sum(f.area * f.fy * f.residual for f in fibres) / force
    moment = sum(f.area * f.fy * f.residual * (f.y - centre) for f in fibres)
    slope = moment / sum(f.area * f.fy * (f.y - centre) ** 2 for f in fibres)
    return [f._replace(residual=f.residual - mean - slope * (f.y - centre)) for f in fibres]


def fibres_of(section: Section, slices: int, residual: float) -> list[Fibre]:
    """Return the fibres for bending about x, in about so many slices. `residual` is the peak share
    of fy.
    """
    bending = section.x
    found = [fibre for layer in bending.layers for fibre in _slices(bending, layer, slices)]
    if not residual:
        return found
    plate = _upright_plate(section.form, section.sideways)
    levels = slices // 3
    return _balanced(
        [part for fibre in found for part in _stressed(fibre, plate, residual, levels)]
    )
