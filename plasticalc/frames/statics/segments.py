"""Members cut into segments, along each of which t runs from 0 to 1; and forces along them."""

import math
from bisect import bisect_left
from collections.abc import Sequence
from functools import cached_property
from itertools import accumulate, pairwise
from typing import NamedTuple

import numpy as np

from plasticalc.numerics import cubics
from plasticalc.numerics.cubics import Flags, Floats
from plasticalc.numerics.tolerances import NEGLIGIBLE, ROUND_OFF


class Segments:
    """`stops` holds, for each member, its ends and the cuts between them, in order."""

    def __init__(self, stops: Sequence[Sequence[float]]) -> None:
        self.stops = stops
        first = list(accumulate((len(points) - 1 for points in stops), initial=0))
        self.first = np.array(first)  # each member's first segment
        self._ranges = [range(*pair) for pair in pairwise(first)]
        self.member = np.repeat(np.arange(len(stops)), np.diff(self.first))
        self.start = np.array([at for points in stops for at in points[:-1]])
        self.end = np.array([at for points in stops for at in points[1:]])
        self.size = self.end - self.start

    def segments(self, member: int) -> range:
        return self._ranges[member]

    def end_point(self, member: int, end: int) -> tuple[int, float]:
        """The segment and t of a member's start (0) or end (1)."""
        return self._ranges[member][-end], float(end)

    def position(self, segment: int, t: float) -> float:
        """The distance along the member. A segment's end is exact, since stops are compared."""
        return float(self.end[segment] if t == 1 else self.start[segment] + t * self.size[segment])

    def locate(self, member: int, at: float) -> tuple[int, float]:
        """The segment and t of a point; at a stop, the segment before it."""
        own = self.segments(member)
        segment = min(own.start + bisect_left(self.stops[member], at, 1) - 1, own[-1])
        return segment, min(1.0, float((at - self.start[segment]) / self.size[segment]))

    def greatest(self, values: Floats) -> Floats:
        """For each member, the greatest of its segments' values."""
        return np.maximum.reduceat(values, self.first[:-1])

    def any_of(self, flags: Flags) -> Flags:
        """For each member, whether any of its segments is flagged."""
        return np.logical_or.reduceat(flags, self.first[:-1])


class Forces(NamedTuple):
    """At one cross-section."""

    n: float
    v: float
    m: float


class Diagrams:
    """Axial force `n`, shear `v` and moment `m`, as a cubic for each segment."""

    def __init__(self, segments: Segments, n: Floats, m: Floats) -> None:
        self.cuts, self.n, self.m = segments, n, m

    def plain(self) -> "Diagrams":
        """With nothing of the analysis attached."""
        return Diagrams(Segments(self.cuts.stops), self.n, self.m)

    @cached_property
    def v(self) -> Floats:
        shear: Floats = cubics.derivative(self.m) / self.cuts.size[:, None]
        return shear

    @cached_property
    def _together(self) -> Floats:
        return np.stack([self.n, self.v, self.m], axis=1)

    def at(self, segment: int, t: float) -> Forces:
        return Forces(*(self._together[segment] @ (1.0, t, t * t, t * t * t)).tolist())

    def at_ends(self, end: int) -> list[Forces]:
        """At the start (0) or the end (1) of every member."""
        rows = self.cuts.first[1:] - 1 if end else self.cuts.first[:-1]
        return [Forces(*row) for row in cubics.value(self._together[rows], float(end)).tolist()]

    def moment(self, member: int, at: float) -> float:
        """Where a couple makes the moment jump, the side that is larger."""
        segment, t = self.cuts.locate(member, at)
        sides = [self.at(segment, t).m]
        if t >= 1 - ROUND_OFF and segment + 1 in self.cuts.segments(member):
            sides.append(self.at(segment + 1, 0.0).m)
        return max(sides, key=abs)

    def moments(self, member: int, at: Floats) -> Floats:
        """At many points of one member."""
        return self.along(self.m, member, at)

    def along(self, diagram: Floats, member: int, at: Floats) -> Floats:
        """Return the values of `diagram` at many points of one member."""
        cuts, own = self.cuts, self.cuts.segments(member)
        rows = own.start + (np.searchsorted(cuts.stops[member], at) - 1).clip(0, len(own) - 1)
        return cubics.value(diagram[rows], (at - cuts.start[rows]) / cuts.size[rows])

    def peaks(self, diagram: Floats) -> tuple[Floats, Floats]:
        """For each member, where `diagram` is largest and its signed value.

        Of equal peaks, one within the span is given.
        """
        cuts = self.cuts
        t = np.zeros((len(diagram), 4))
        t[:, 1] = 1.0
        t[:, 2:] = cubics.crest(np.stack([diagram, -diagram], axis=1))
        heights = cubics.value(diagram[:, None], t).ravel()
        at = np.where(t == 1, cuts.end[:, None], cuts.start[:, None] + t * cuts.size[:, None])
        lengths = cuts.greatest(cuts.end)[cuts.member]
        inside = ((at > 0) & (at < lengths[:, None])).ravel()
        rank = np.abs(heights) * (1 + NEGLIGIBLE * inside)
        best = np.lexsort((-rank, np.repeat(cuts.member, 4)))[4 * cuts.first[:-1]]
        return at.ravel()[best], heights[best]

    def highest(self, diagram: Floats, member: int, start: float, end: float) -> float:
        """The greatest signed value of `diagram` between two points of a member."""
        cuts = self.cuts
        rows = [s for s in cuts.segments(member) if cuts.end[s] > start and cuts.start[s] < end]
        if end <= start or not rows:
            return -math.inf
        low, high = (
            np.clip((at - cuts.start[rows]) / cuts.size[rows], 0, 1) for at in (start, end)
        )
        spots = low, high, np.clip(cubics.crest(diagram[rows]), low, high)
        return float(max(cubics.value(diagram[rows], t).max() for t in spots))
