"""Yield surfaces: the convex sets of axial force and moment that a section can carry."""

import math
from bisect import bisect_left
from collections.abc import Sequence
from itertools import pairwise
from typing import NamedTuple, Protocol

from plasticalc.numerics.roots import find_root
from plasticalc.sections.bending import Bending

_APEX = 1e-14  # a ray this near to the N axis meets the curve at its point
_KNOTS = 13  # a stack of rectangles needs none but its corners; these are for curved outlines
_AXIS_ERROR = 1e-10  # of the depth; the tangent errs by its square


class Tangent(NamedTuple):
    """This is the half-plane `n N + m M <= 1`, which holds the whole surface."""

    n: float
    m: float


class Knot(NamedTuple):
    """This is a point of a surface, and the rate at which its moment falls as its axial force
    rises.
    """

    n: float
    m: float
    fall: float


class Surface(Protocol):
    def __hash__(self) -> int: ...

    def tangent(self, n: float, m: float) -> Tangent:
        """Return the tangent where the ray through (n, m) leaves the surface."""

    def dissipation(self, extension: float, rotation: float) -> float:
        """Return the greatest work that forces within the surface do on a plastic deformation."""

    def knots(self) -> list[Knot]:
        """Return the knots along its sagging half, from compression to tension. A
        corner has two.
        """

    def resized(self, axial: float, bending: float, shape: Bending | None = None) -> "Surface":
        """Return the surface with its strengths multiplied. An exact one takes the form of `shape`,
        if that is given.
        """


def utilisation(surface: Surface, n: float, m: float) -> float:
    """Return the factor by which (n, m) must be divided to lie on the surface."""
    tangent = surface.tangent(n, m)
    return tangent.n * n + tangent.m * m


def reduced_moment(surface: Surface, n: float, mp: float) -> float:
    """Return the moment with the sign of `mp` that can be carried together with the force `n`."""
    if utilisation(surface, n, 0.0) >= 1:
        return 0.0
    most = math.copysign(surface.dissipation(0.0, math.copysign(1.0, mp)), mp)
    return find_root(lambda m: utilisation(surface, n, m) - 1, 0.0, most)


class Polygon:
    """This is a surface symmetric about both axes, from its corners between (0, Mp) and (Np, 0)."""

    def __init__(self, corners: Sequence[tuple[float, float]]) -> None:
        self.corners = corners
        # Each side is a |N| + b |M| <= 1.
        self.sides = [
            ((m0 - m1) / (n1 * m0 - n0 * m1), (n1 - n0) / (n1 * m0 - n0 * m1))
            for (n0, m0), (n1, m1) in pairwise(corners)
        ]

    def tangent(self, n: float, m: float) -> Tangent:
        a, b = max(self.sides, key=lambda side: side[0] * abs(n) + side[1] * abs(m))
        return Tangent(math.copysign(a, n), math.copysign(b, m))

    def dissipation(self, extension: float, rotation: float) -> float:
        return max(n * abs(extension) + m * abs(rotation) for n, m in self.corners)

    def knots(self) -> list[Knot]:
        sides = zip(self.sides, pairwise(self.corners), strict=True)
        tension = [Knot(n, m, a / b) for (a, b), ends in sides for n, m in ends]
        return [Knot(-n, m, -fall) for n, m, fall in reversed(tension)] + tension

    def resized(self, axial: float, bending: float, shape: Bending | None = None) -> "Polygon":
        return Polygon([(n * axial, m * bending) for n, m in self.corners])


class ExactSurface:
    """This is a section's own curve, with moments about its plastic centroid."""

    def __init__(self, bending: Bending, np: float | None = None, mp: float | None = None) -> None:
        """The outline's curve is stretched to reach `np` and `mp`: by default, the section's."""
        self._bending = bending
        self._np, self._mp = np or bending.np, mp or bending.mp
        self._n_scale = self._np / bending.outline_np
        self._m_scale = self._mp / bending.outline_mp

    def resized(self, axial: float, bending: float, shape: Bending | None = None) -> "ExactSurface":
        return ExactSurface(shape or self._bending, self._np * axial, self._mp * bending)

    def _point(self, y: float) -> tuple[float, float]:
        n, m = self._bending.corner_resultants.get(y) or self._bending.resultants(y)
        return n * self._n_scale, m * self._m_scale

    def tangent(self, n: float, m: float) -> Tangent:
        bending = self._bending
        if m < 0:  # reversing every stress reverses both resultants
            opposite = self.tangent(-n, -m)
            return Tangent(-opposite.n, -opposite.m)
        if m <= _APEX * self._mp * abs(n) / self._np:
            return Tangent(math.copysign(1 / self._np, n), 0.0)

        def beside_ray(y: float) -> float:
            on_n, on_m = self._point(y)
            return on_n * m - on_m * n

        heights = bending.corner_heights
        above = bisect_left(heights, 0.0, 1, len(heights) - 1, key=beside_ray)
        tolerance = _AXIS_ERROR * (bending.top - bending.bottom)
        y = find_root(beside_ray, heights[above - 1], heights[above], tolerance)
        slope = (y - bending.plastic_centroid) * self._m_scale / self._n_scale
        on_n, on_m = self._point(y)
        reach = slope * on_n + on_m
        return Tangent(slope / reach, 1 / reach)

    def dissipation(self, extension: float, rotation: float) -> float:
        bending = self._bending
        if not rotation:
            return self._np * abs(extension)
        y = bending.plastic_centroid + extension / rotation * self._n_scale / self._m_scale
        n, m = self._point(min(max(y, bending.bottom), bending.top))
        return abs(n * extension + m * rotation)

    def knots(self) -> list[Knot]:
        bending = self._bending
        stretch = self._m_scale / self._n_scale
        rises = ((1 - math.cos(math.pi * k / _KNOTS)) / 2 for k in range(1, _KNOTS))
        heights = [bending.bottom + rise * (bending.top - bending.bottom) for rise in rises]
        return [
            Knot(*self._point(y), fall=(y - bending.plastic_centroid) * stretch)
            for y in sorted(bending.corner_heights + heights)
        ]

    def curve(self, steps: int = 20) -> list[tuple[float, float]]:
        """Return points (n, m) round the whole surface, at equal steps of n: sagging,
        then hogging.
        """
        bending = self._bending

        def moment(n: float) -> float:
            y = find_root(lambda at: self._point(at)[0] - n, bending.bottom, bending.top)
            return self._point(y)[1]

        forces = [bending.np * k / steps for k in range(1 - steps, steps)]
        sagging = [(-bending.np, 0.0), *((n, moment(n)) for n in forces), (bending.np, 0.0)]
        return sagging + [(-n, -m) for n, m in sagging[1:]]
