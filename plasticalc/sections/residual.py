"""The stresses that are left in a section when a moment above My is taken off.

Unloading is elastic, except in fibres that it would take past yield. Tension is positive.
"""

import math
from collections.abc import Iterator
from itertools import pairwise
from typing import NamedTuple

from plasticalc.numerics.roots import find_root
from plasticalc.numerics.tolerances import NEGLIGIBLE
from plasticalc.sections.bending import Bending, Core, Layer, elastic_core

_STEEPEST = 1e3  # times the curvature of elastic unloading


class Band(NamedTuple):
    """The stress is linear between two heights of one part."""

    part: int
    bottom: float
    top: float
    at_bottom: float
    at_top: float

    def stress(self, y: float) -> float:
        share = (y - self.bottom) / (self.top - self.bottom)
        return self.at_bottom + share * (self.at_top - self.at_bottom)


class Residual(NamedTuple):
    """`curvature` is infinite after Mp. `yields_again` says that unloading was not all elastic."""

    bands: list[Band]
    curvature: float
    yields_again: bool


def _within_yield(band: Band, fy: float) -> Iterator[Band]:
    """Yield the band, cut where it passes fy and held at that."""
    rise = band.at_top - band.at_bottom
    shares = [(limit - band.at_bottom) / rise for limit in (fy, -fy)] if rise else []
    cuts = [band.bottom + share * (band.top - band.bottom) for share in shares if 0 < share < 1]
    for bottom, top in pairwise(sorted({band.bottom, band.top, *cuts})):
        stresses = (min(max(band.stress(y), -fy), fy) for y in (bottom, top))
        yield Band(band.part, bottom, top, *stresses)


def _loaded(bending: Bending, core: Core, part: int, layer: Layer) -> Iterator[Band]:
    """Yield one part's stresses under a sagging moment."""
    profile, fy, e = layer
    axis = core.neutral_axis
    if core.reach:
        gradient = e * bending.outline_yield_curvature / core.reach
        ends = (gradient * (axis - y) for y in (profile.bottom, profile.top))
        yield from _within_yield(Band(part, profile.bottom, profile.top, *ends), fy)
        return
    if profile.bottom < axis:
        yield Band(part, profile.bottom, min(axis, profile.top), fy, fy)
    if profile.top > axis:
        yield Band(part, max(axis, profile.bottom), profile.top, -fy, -fy)


def resultants(bending: Bending, bands: list[Band]) -> tuple[float, float]:
    """Return the tension and the sagging moment of some stresses."""
    force = first = 0.0
    for band in bands:
        if band.top - band.bottom < NEGLIGIBLE * (bending.top - bending.bottom):
            continue
        profile = bending.layers[band.part].profile
        under, over = profile.below(band.bottom), profile.below(band.top)
        a, q, i = (upper - lower for lower, upper in zip(under, over, strict=True))
        slope = (band.at_top - band.at_bottom) / (band.top - band.bottom)
        force += band.stress(0.0) * a + slope * q
        first += band.stress(0.0) * q + slope * i
    return force, force * bending.elastic_axis - first


def _sprung_back(bending: Bending, loaded: list[Band], axis: float, curvature: float) -> list[Band]:
    """Return the stresses after a hogging curvature about an axis, however high they are."""
    return [
        band._replace(
            at_bottom=band.at_bottom + slope * (band.bottom - axis),
            at_top=band.at_top + slope * (band.top - axis),
        )
        for band in loaded
        for slope in [bending.layers[band.part].e * curvature]
    ]


def _with_reverse_yield(
    bending: Bending, loaded: list[Band], elastic: float
) -> tuple[list[Band], float]:
    """Return the stresses, and the curvature that is recovered, where some fibres yield again."""

    def stresses(axis: float, curvature: float) -> list[Band]:
        free = _sprung_back(bending, loaded, axis, curvature)
        return [cut for band in free for cut in _within_yield(band, bending.layers[band.part].fy)]

    def balanced(curvature: float) -> list[Band]:
        axis = find_root(
            lambda y: resultants(bending, stresses(y, curvature))[0], bending.bottom, bending.top
        )
        return stresses(axis, curvature)

    recovered = find_root(lambda k: resultants(bending, balanced(k))[1], 0.0, _STEEPEST * elastic)
    return balanced(recovered), recovered


def after_unloading(bending: Bending, moment: float) -> Residual:
    """Return what a moment of either sign leaves behind it."""
    if abs(moment) <= bending.my:
        parts = enumerate(layer.profile for layer in bending.layers)
        return Residual([Band(k, p.bottom, p.top, 0.0, 0.0) for k, p in parts], 0.0, False)
    core = elastic_core(bending, abs(moment))
    layers = enumerate(bending.layers)
    loaded = [band for part, layer in layers for band in _loaded(bending, core, part, layer)]
    elastic = resultants(bending, loaded)[1] / bending.outline_ei
    bands, recovered = _sprung_back(bending, loaded, bending.elastic_axis, elastic), elastic
    yields_again = any(
        max(abs(band.at_bottom), abs(band.at_top)) > bending.layers[band.part].fy * (1 + NEGLIGIBLE)
        for band in bands
    )
    if yields_again:
        bands, recovered = _with_reverse_yield(bending, loaded, elastic)
    # A catalogue section springs back by its published stiffness.
    curvature = core.curvature - recovered / elastic * abs(moment) / bending.ei
    sign = math.copysign(1.0, moment)
    bands = [b._replace(at_bottom=sign * b.at_bottom, at_top=sign * b.at_top) for b in bands]
    return Residual(bands, sign * curvature, yields_again)
