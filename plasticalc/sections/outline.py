"""Closed chains of straight edges and circular arcs, and their exact integrals.

By Green's theorem each is a sum over edges of the integral of x y^k dy. An arc adds its
circular segment to the integral along its chord.
"""

import math
from bisect import bisect_right
from collections.abc import Iterable, Iterator, Sequence
from functools import lru_cache
from itertools import accumulate, pairwise
from typing import NamedTuple

from plasticalc.errors import BadValueError
from plasticalc.numerics.tolerances import NEGLIGIBLE, ROUND_OFF

# x, y and the bulge of the edge to the next vertex: tan(sweep / 4), anticlockwise positive.
Vertex = tuple[float, float, float]
Loop = tuple[Vertex, ...]
# The outer loop anticlockwise, then the holes clockwise.
Outline = tuple[Loop, ...]
STRAIGHT = NEGLIGIBLE  # a smaller bulge is round-off
Moments = tuple[float, float, float]  # of order 0, 1 and 2 about y = 0
# Taylor coefficients of the four segment integrals, whose closed forms cancel on flat arcs.
_SERIES = [
    (
        n,
        [
            (-1) ** (n // 2) * top / (48 * math.factorial(n))
            for top in (
                -24 * 2**n,
                4 * (9 + 3**n - 12 * n),
                (12 * n - 28) * 2**n - 4**n,
                4**n - 8 * 2**n,
            )
        ],
    )
    for n in range(3, 21, 2)
]


class Box(NamedTuple):
    left: float
    bottom: float
    right: float
    top: float

    @property
    def centre(self) -> tuple[float, float]:
        return (self.left + self.right) / 2, (self.bottom + self.top) / 2

    @property
    def width(self) -> float:
        return self.right - self.left

    @property
    def depth(self) -> float:
        return self.top - self.bottom


class Arc(NamedTuple):
    x: float
    y: float
    radius: float
    start: float
    sweep: float

    def point(self, angle: float) -> tuple[float, float]:
        return self.x + self.radius * math.cos(angle), self.y + self.radius * math.sin(angle)

    def quadrant_points(self) -> list[tuple[float, float]]:
        """Return the arc's extreme points in x and y, in the order it passes them."""
        quarter = math.pi / 2
        low, high = sorted((self.start, self.start + self.sweep))
        turns = range(
            math.ceil(low / quarter + NEGLIGIBLE), math.floor(high / quarter - NEGLIGIBLE) + 1
        )
        points = [self.point(k * quarter) for k in turns]
        return points if self.sweep > 0 else points[::-1]


def arc_between(start: Vertex, end: Vertex) -> Arc:
    """Return the arc that the bulge of `start` describes."""
    x0, y0, bulge = start
    dx, dy = end[0] - x0, end[1] - y0
    offset = (1 - bulge * bulge) / (4 * bulge)
    to_x, to_y = dx / 2 - offset * dy, dy / 2 + offset * dx
    radius = math.hypot(dx, dy) * (1 + bulge * bulge) / (4 * abs(bulge))
    return Arc(x0 + to_x, y0 + to_y, radius, math.atan2(-to_y, -to_x), 4 * math.atan(bulge))


def edges(loop: Loop) -> Iterator[tuple[Vertex, Vertex]]:
    """Return each vertex with the next, closing the loop."""
    return zip(loop, loop[1:] + loop[:1], strict=True)


def bounds(loops: Iterable[Loop]) -> Box:
    """Return the box that just holds the loops, arcs included."""
    xs: list[float] = []
    ys: list[float] = []
    for loop in loops:
        for start, end in edges(loop):
            xs.append(start[0])
            ys.append(start[1])
            if start[2]:
                for x, y in arc_between(start, end).quadrant_points():
                    xs.append(x)
                    ys.append(y)
    return Box(min(xs), min(ys), max(xs), max(ys))


def cleaned(vertices: Sequence[Vertex]) -> Loop:
    """Return the loop without repeated points or bulges that are only round-off."""
    return tuple(
        (x, y, bulge if abs(bulge) > STRAIGHT else 0.0)
        for (x, y, bulge), following in edges(tuple(vertices))
        if (x, y) != following[:2]
    )


def reverse(loop: Loop) -> Loop:
    """The same loop, run the other way."""
    return tuple((end[0], end[1], -start[2]) for start, end in edges(loop))[::-1]


def signed_area(loop: Loop) -> float:
    """Return a loop's area, which is positive when it runs anticlockwise."""
    x0, y0, _ = loop[0]
    twice = 0.0
    for start, end in edges(loop):
        twice += (start[0] - x0) * (end[1] - y0) - (end[0] - x0) * (start[1] - y0)
        if start[2]:
            arc = arc_between(start, end)
            twice += arc.radius**2 * (arc.sweep - math.sin(arc.sweep))
    return twice / 2


def outline_of(outer: Loop, holes: Iterable[Loop] = ()) -> Outline:
    """Return an outline from loops of either winding."""
    return (
        outer if signed_area(outer) > 0 else reverse(outer),
        *(hole if signed_area(hole) < 0 else reverse(hole) for hole in holes),
    )


def shifted(outline: Outline, dx: float, dy: float) -> Outline:
    """Return the outline moved without turning."""
    return tuple(tuple((x + dx, y + dy, b) for x, y, b in loop) for loop in outline)


def direction(degrees: float) -> tuple[float, float]:
    """Return cosine and sine, exact at right angles."""
    if degrees % 90 == 0:
        return ((1.0, 0.0), (0.0, 1.0), (-1.0, 0.0), (0.0, -1.0))[int(degrees // 90) % 4]
    return math.cos(math.radians(degrees)), math.sin(math.radians(degrees))


def rotated(outline: Outline, degrees: float) -> Outline:
    """Return the outline turned anticlockwise about the origin."""
    if not degrees:
        return outline
    c, s = direction(degrees)
    return tuple(tuple((c * x - s * y, s * x + c * y, b) for x, y, b in loop) for loop in outline)


def mirrored(outline: Outline, axis: str) -> Outline:
    """Return the outline reflected in the x or y axis."""
    sx, sy = (1, -1) if axis == "x" else (-1, 1)
    return tuple(reverse(tuple((sx * x, sy * y, -b) for x, y, b in loop)) for loop in outline)


def facets(loop: Loop, sag: float) -> list[tuple[float, float]]:
    """Return points within `sag` of the loop. For drawing and for validity only, never for
    integrals.
    """
    points = []
    for start, end in edges(loop):
        points.append((start[0], start[1]))
        if start[2]:
            arc = arc_between(start, end)
            count = math.ceil(abs(arc.sweep) / min(0.5, math.sqrt(8 * sag / arc.radius)))
            points += [arc.point(arc.start + arc.sweep * k / count) for k in range(1, count)]
    return points


class Corner(NamedTuple):
    x: float
    y: float
    radius: float = 0.0
    key: str = "r"  # the dimension to blame if the radius does not fit


def rounded(corners: Sequence[Corner], shrink: bool = False) -> Loop:
    """Return a polygon with its corners rounded. With `shrink`, radii are cut down
    until they fit.
    """
    count = len(corners)
    sides = [
        (after.x - corner.x, after.y - corner.y)
        for corner, after in zip(corners, [*corners[1:], corners[0]], strict=True)
    ]
    lengths = [math.hypot(*side) for side in sides]
    turns = [
        math.atan2(ax * by - ay * bx, ax * bx + ay * by)
        for (ax, ay), (bx, by) in zip([sides[-1], *sides[:-1]], sides, strict=True)
    ]
    setbacks = [
        corner.radius * (math.tan(abs(turns[k]) / 2) if lengths[k] and lengths[k - 1] else 1.0)
        for k, corner in enumerate(corners)
    ]
    for k, length in enumerate(lengths):
        after = (k + 1) % count
        needed = setbacks[k] + setbacks[after]
        if needed > length * (1 + ROUND_OFF):
            if not shrink:
                key = corners[k if setbacks[k] >= setbacks[after] else after].key
                raise BadValueError(f"the radius {key} is too large to fit its corner", key)
            setbacks[k] *= length / needed
            setbacks[after] *= length / needed
    vertices: list[Vertex] = []
    for k, (x, y, _, _) in enumerate(corners):
        if setbacks[k]:
            back = setbacks[k] / lengths[k - 1]
            on = setbacks[k] / lengths[k]
            bulge = math.tan(turns[k] / 4)
            vertices.append((x - back * sides[k - 1][0], y - back * sides[k - 1][1], bulge))
            x, y = x + on * sides[k][0], y + on * sides[k][1]
        vertices.append((x, y, 0.0))
    return cleaned(vertices)


def _unit_segment(a: float) -> list[float]:
    """Return for unit radius and half-angle `a`, about the chord's midpoint: the area, the first
    and second moments across the chord, and the second moment along it.
    """
    if a < 0.2:
        return [sum(terms[k] * a**n for n, terms in _SERIES) for k in range(4)]
    sin2, sin4 = math.sin(2 * a), math.sin(4 * a)
    return [
        a - sin2 / 2,
        0.75 * math.sin(a) + math.sin(3 * a) / 12 - a * math.cos(a),
        0.75 * a + a * math.cos(2 * a) / 2 - 7 * sin2 / 12 - sin4 / 48,
        a / 4 - sin2 / 6 + sin4 / 48,
    ]


class Edge(NamedTuple):
    """This is a piece of boundary that only rises. An arc spans at most one quadrant."""

    low: float
    high: float
    x_low: float
    x_high: float
    sense: int  # +1 where the material is on its left
    arc: Arc | None = None
    side: int = 0  # +1 where the arc bulges to the right

    def x_at(self, y: float) -> float:
        if y <= self.low or y >= self.high:
            return self.x_low if y <= self.low else self.x_high
        if self.arc is None:
            return self.x_low + (self.x_high - self.x_low) * (y - self.low) / (self.high - self.low)
        rise, radius = y - self.arc.y, self.arc.radius
        return self.arc.x + self.side * math.sqrt(max((radius - rise) * (radius + rise), 0.0))

    def moments_to(self, y: float) -> Moments:
        x = self.x_at(y)
        dx, dy = x - self.x_low, y - self.low
        xm, ym = (x + self.x_low) / 2, (y + self.low) / 2
        area = xm * dy
        first = area * ym + dx * dy * dy / 12
        second = area * (ym * ym + dy * dy / 12) + dx * ym * dy * dy / 6
        if self.arc is not None:
            r, chord = self.arc.radius, math.hypot(dx, dy)
            a, q, across, along = _unit_segment(math.asin(min(1.0, chord / (2 * r))))
            normal = -self.side * dx / chord
            a, q = a * r * r, q * r**3 * normal
            about_chord = r**4 * (across * normal * normal + along * (dy / chord) ** 2)
            area += self.side * a
            first += self.side * (a * ym + q)
            second += self.side * (a * ym * ym + 2 * q * ym + about_chord)
        return self.sense * area, self.sense * first, self.sense * second


def rising_edges(loops: Iterable[Loop]) -> Iterator[Edge]:
    """Yield the edges that are not level, split so that each only rises."""
    for loop in loops:
        for start, end in edges(loop):
            arc = arc_between(start, end) if start[2] else None
            between = arc.quadrant_points() if arc else []
            for (x0, y0), (x1, y1) in pairwise([start[:2], *between, end[:2]]):
                turn = 1 if start[2] > 0 else -1
                if y1 > y0:
                    yield Edge(y0, y1, x0, x1, 1, arc, turn)
                elif y1 < y0:
                    yield Edge(y1, y0, x1, x0, -1, arc, -turn)


class Profile:
    """This says how the area of some loops is spread over their height."""

    def __init__(self, loops: Iterable[Loop]) -> None:
        self.edges = sorted(rising_edges(loops), key=lambda edge: edge.high)
        self._highs = [edge.high for edge in self.edges]
        self._sums = list(
            accumulate(
                (edge.moments_to(edge.high) for edge in self.edges),
                lambda a, b: (a[0] + b[0], a[1] + b[1], a[2] + b[2]),
                initial=(0.0, 0.0, 0.0),
            )
        )
        self.whole: Moments = self._sums[-1]
        self.bottom = min(edge.low for edge in self.edges)
        self.top = self._highs[-1]

    def below(self, y: float) -> Moments:
        done = bisect_right(self._highs, y)
        area, first, second = self._sums[done]
        for edge in self.edges[done:]:
            if edge[0] < y:
                a, q, i = edge.moments_to(y)
                area, first, second = area + a, first + q, second + i
        return area, first, second

    def width(self, y: float) -> float:
        return sum(edge.sense * edge.x_at(y) for edge in self.edges if edge.low <= y < edge.high)


# Every section along a haunch has the same rolled part.
profile_of = lru_cache(maxsize=64)(Profile)
