"""How the section of a tapered or haunched member varies along it.

Each property is given as a ratio to that of the plain section at the start, so that published
values, overrides and design factors all carry over from the member's own capacity.
"""

import math
from collections.abc import Iterator, Sequence
from functools import cached_property, lru_cache
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from plasticalc.frames.model.members import Capacity, Haunch
from plasticalc.numerics import cubics
from plasticalc.numerics.arrays import Floats
from plasticalc.numerics.cubics import gauss
from plasticalc.numerics.tolerances import NEGLIGIBLE
from plasticalc.sections.bending import Bending
from plasticalc.sections.built_up import tapered, with_tee
from plasticalc.sections.outline import bounds
from plasticalc.sections.section import Part, Section

FIT = 1e-7  # the error allowed in the cubics that stand for Mp and Np
_LOOSER_FIT = 10 * FIT  # for the properties on which no bound rests
_STIFFNESS_STEP = 1.5  # within one stretch, so that a short Gauss rule integrates 1 / EI
_SHORTEST = 1e-5  # of the member; halving stops here
_TRIALS = np.array([0.1, 0.5, 0.9])  # where interpolation at the nodes errs most
_WEIGHT_PIECES = 4
_FIGURES = 13  # of the share of a haunch's depth; points that agree so far have one section


class Ratios(NamedTuple):
    """First yield is given for each face, since the lesser of the two is not smooth."""

    mp: float
    np: float
    my_top: float
    my_bottom: float
    ei: float
    ea: float
    mass: float


_ALLOWED = np.array([FIT if key in ("mp", "np") else _LOOSER_FIT for key in Ratios._fields])
_EI = Ratios._fields.index("ei")


class Stretch(NamedTuple):
    """This is a length over which every ratio is a cubic: one row for each field of `Ratios`."""

    start: float
    end: float
    cubics: Floats


def _outline_values(bending: Bending) -> Floats:
    axis, layers = bending.elastic_axis, bending.layers
    # The curvature at which each face yields, turned over so that an absent face counts as 0.
    top = max((layer.profile.top - axis) * layer.e / layer.fy for layer in layers)
    bottom = max((axis - layer.profile.bottom) * layer.e / layer.fy for layer in layers)
    values = Ratios(
        mp=bending.outline_mp,
        np=bending.outline_np,
        my_top=bending.outline_ei / top,
        my_bottom=bending.outline_ei / bottom,
        ei=bending.outline_ei,
        ea=bending.ea * bending.outline_area / bending.area,
        mass=bending.outline_area,
    )
    return np.array(values)


def _own_values(section: Section) -> Floats:
    """Return the section's own values, which are published ones where it has a table row."""
    x = section.x
    return np.array(Ratios(x.mp, x.np, x.my, x.my, x.ei, x.ea, section.mass))


def _correction(section: Section) -> Floats:
    """Return what turns the outline's values into the section's own."""
    outline = Ratios(*_outline_values(section.x))
    first_yield = section.x.outline_my
    return _own_values(section) / outline._replace(my_top=first_yield, my_bottom=first_yield)


class _Tee(NamedTuple):
    """This is what a haunch adds at one point."""

    cut_from: Section
    depth: float
    on_top: bool


def _parts(plain: Section, tees: Sequence[_Tee]) -> Sequence[Part]:
    parts: Sequence[Part] = plain.parts
    for tee in tees:
        parts = with_tee(parts, *tee)
    return parts


# These two are shared by a haunch and its mirror image, and by each analysis of the frame.
@lru_cache(maxsize=4096)
def _values_with(plain: Section, tees: tuple[_Tee, ...]) -> Floats:
    return _outline_values(Bending(_parts(plain, tees)))


@lru_cache(maxsize=4096)
def _section_with(plain: Section, tees: tuple[_Tee, ...]) -> Section:
    return Section(tuple(_parts(plain, tees)))


class Taper:
    """Get one from `taper_of`, so that like members share their fitted stretches."""

    def __init__(
        self, section: Section, end: Section | None, haunches: Sequence[Haunch], length: float
    ) -> None:
        self._section, self._end, self._haunches, self._length = section, end, haunches, length
        self._at_start = _own_values(section)
        self._corrections = _correction(section), _correction(end or section)

    def plain_at(self, at: float) -> Section:
        if self._end:
            return tapered(self._section, self._end, at / self._length)
        return self._section

    def faces_at(self, at: float) -> tuple[float, float]:
        """Return the heights of the bottom and the top, from the middle of the plain section."""
        box = bounds(part.outline[0] for part in self.parts_at(at))
        middle = self.plain_at(at).box.centre[1]
        return box.bottom - middle, box.top - middle

    def _steel_at(self, at: float) -> tuple[Section, tuple[_Tee, ...]]:
        plain, tees = self.plain_at(at), []
        for haunch in self._haunches:
            share = round(1 - abs(at - haunch.end * self._length) / haunch.length, _FIGURES)
            if share > NEGLIGIBLE:
                added = share * haunch.depth(self._section)
                tees.append(_Tee(haunch.cut_from or plain, added, haunch.on_top))
        return plain, tuple(tees)

    def parts_at(self, at: float) -> Sequence[Part]:
        """Return the steel of the cross-section at a distance from the start."""
        return _parts(*self._steel_at(at))

    def _ratios(self, at: float, bending: Bending | None = None) -> Floats:
        share = at / self._length
        correction = (1 - share) * self._corrections[0] + share * self._corrections[1]
        values = _outline_values(bending) if bending else _values_with(*self._steel_at(at))
        return values * correction / self._at_start

    def _cross_section(self, at: float) -> tuple[Section, Ratios]:
        section = _section_with(*self._steel_at(at))
        return section, Ratios(*self._ratios(at, section.x).tolist())

    def capacity_at(self, plain: Capacity, at: float) -> Capacity:
        """Return the capacity at a distance, given that of the plain section at the start."""
        return _capacity(self, plain, at)

    def _capacity(self, plain: Capacity, at: float) -> Capacity:
        section, ratio = _cross_section(self, at)
        return Capacity(
            mp=plain.mp * ratio.mp,
            np=plain.np * ratio.np,
            my=plain.my and plain.my * min(ratio.my_top, ratio.my_bottom),
            ei=plain.ei and plain.ei * ratio.ei,
            ea=plain.ea and plain.ea * ratio.ea,
            mass=plain.mass and plain.mass * ratio.mass,
            section=section,
            surface=plain.surface and plain.surface.resized(ratio.np, ratio.mp, section.x),
        )

    @cached_property
    def corners(self) -> list[float]:
        """Return the ends, each haunch's toe, and the point where its flange is first whole."""
        marks = [0.0, self._length]
        for haunch in self._haunches:
            form = (haunch.cut_from or self._section).form
            assert form
            flange = form.tf if haunch.on_top else form.tf_bottom
            whole = max(1 - flange / haunch.depth(self._section), 0.0)
            for reach in (haunch.length, haunch.length * whole):
                at = abs(haunch.end * self._length - reach)
                if all(abs(at - mark) > NEGLIGIBLE * self._length for mark in marks):
                    marks.append(at)
        return sorted(marks)

    def _fitted(self, start: float, end: float) -> Iterator[Stretch]:
        size = end - start
        heights = np.array([self._ratios(start + t * size) for t in cubics.NODES.tolist()]).T
        if not np.ptp(heights, axis=1).any():
            yield Stretch(start, end, cubics.constant(heights[:, 0]))
            return
        fit = cubics.through(heights)
        errors = (
            np.abs(cubics.value(fit, t) / self._ratios(start + t * size) - 1)
            for t in _TRIALS.tolist()
        )
        is_gentle = heights[_EI].max() <= _STIFFNESS_STEP * heights[_EI].min()
        is_good = is_gentle and all((error <= _ALLOWED).all() for error in errors)
        if is_good or size <= _SHORTEST * self._length:
            yield Stretch(start, end, fit)
        else:
            yield from self._fitted(start, start + size / 2)
            yield from self._fitted(start + size / 2, end)

    @cached_property
    def stretches(self) -> list[Stretch]:
        """Return the stretches of the whole member, in order."""
        return [piece for ends in pairwise(self.corners) for piece in self._fitted(*ends)]

    @cached_property
    def masses(self) -> list[tuple[float, float, tuple[float, float]]]:
        """Start, end, and the ratio of mass at each, of straight pieces that weigh as it does."""
        count = _WEIGHT_PIECES if self._end else 1  # a haunch's area is already linear
        pieces = []
        for low, high in pairwise(self.corners):
            for start, end in pairwise(np.linspace(low, high, count + 1).tolist()):
                # The line through a parabola's Gauss points has its area and its centroid.
                near, far = (
                    Ratios(*self._ratios(start + t * (end - start)).tolist()).mass
                    for t in gauss(2).points.tolist()
                )
                mean = (near + far) / 2
                rise = (far - near) * math.sqrt(3)
                pieces.append((start, end, (mean - rise / 2, mean + rise / 2)))
        return pieces


taper_of = lru_cache(maxsize=512)(Taper)
# Each analysis of a frame asks for the same points.
_cross_section = lru_cache(maxsize=4096)(Taper._cross_section)
_capacity = lru_cache(maxsize=4096)(Taper._capacity)
