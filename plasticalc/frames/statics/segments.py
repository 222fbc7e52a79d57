"""Members cut into segments, and the cross-section's properties along each."""

import math
from bisect import bisect_left, bisect_right
from collections.abc import Sequence
from functools import cached_property, lru_cache
from itertools import accumulate, compress, pairwise
from typing import NamedTuple

import numpy as np

from plasticalc.errors import InputError
from plasticalc.frames.model.members import Capacity
from plasticalc.frames.model.structure import MemberEnd, Structure
from plasticalc.frames.model.taper import Ratios
from plasticalc.numerics import cubics
from plasticalc.numerics.arrays import Flags, Floats
from plasticalc.numerics.tolerances import NEGLIGIBLE, ROUND_OFF

_MOST_SECTIONS = 4096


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
        """Return the distance along the member. A segment's end is exact, since stops
        are compared.
        """
        return float(self.end[segment] if t == 1 else self.start[segment] + t * self.size[segment])

    def locate(self, member: int, at: float) -> tuple[int, float]:
        """Return the segment and t of a point; at a stop, the segment before it."""
        segments, stops = self.segments(member), self.stops[member]
        after = min(bisect_left(stops, at, 1), len(segments))
        start, end = stops[after - 1], stops[after]
        return segments[after - 1], min(1.0, float((at - start) / (end - start)))

    def also_cut_at(self, more: Sequence[Sequence[float]]) -> "Segments":
        """Return these segments, cut at each of the other stops that is not one already."""
        stops = []
        for own, others in zip(self.stops, more, strict=True):
            is_new = np.abs(np.subtract.outer(others, own)).min(axis=1) > NEGLIGIBLE * own[-1]
            stops.append(sorted([*own, *compress(others, is_new)]))
        return Segments(stops)

    def recut(self, diagram: Floats, finer: "Segments") -> Floats:
        """Return a diagram on these segments, as a cubic for each of the `finer` ones."""
        # With the members laid end to end, one search finds every segment.
        origins = np.cumsum([0.0, *(points[-1] for points in self.stops)])
        middles = origins[finer.member] + finer.start + finer.size / 2
        rows = np.searchsorted(origins[self.member] + self.start, middles) - 1
        low, high = ((at - self.start[rows]) / self.size[rows] for at in (finer.start, finer.end))
        return cubics.part(diagram[rows], low, high)

    def greatest(self, values: Floats) -> Floats:
        """Return the greatest of each member's segments' values."""
        return np.maximum.reduceat(values, self.first[:-1])

    def any_of(self, flags: Flags) -> Flags:
        """Return whether any of each member's segments is flagged."""
        return np.logical_or.reduceat(flags, self.first[:-1])


class SectionForces(NamedTuple):
    """These forces act at one cross-section."""

    n: float
    v: float
    m: float


class Diagrams:
    """This holds axial force `n`, shear `v` and moment `m`, as a cubic for each segment."""

    def __init__(self, segments: Segments, n: Floats, m: Floats) -> None:
        self.cuts, self.n, self.m = segments, n, m

    def plain(self) -> "Diagrams":
        """Return the diagrams with nothing of the analysis attached."""
        return Diagrams(Segments(self.cuts.stops), self.n, self.m)

    @cached_property
    def v(self) -> Floats:
        shear: Floats = cubics.derivative(self.m) / self.cuts.size[:, None]
        return shear

    @cached_property
    def _together(self) -> Floats:
        return np.stack([self.n, self.v, self.m], axis=1)

    def at(self, segment: int, t: float) -> SectionForces:
        (n0, n1, n2, n3), (v0, v1, v2, _), (m0, m1, m2, m3) = self._together[segment].tolist()
        return SectionForces(
            n=n0 + t * (n1 + t * (n2 + t * n3)),
            v=v0 + t * (v1 + t * v2),
            m=m0 + t * (m1 + t * (m2 + t * m3)),
        )

    def at_ends(self, end: int) -> list[SectionForces]:
        """Return the forces at the start (0) or the end (1) of every member."""
        rows = self.cuts.first[1:] - 1 if end else self.cuts.first[:-1]
        return [
            SectionForces(*row) for row in cubics.value(self._together[rows], float(end)).tolist()
        ]

    def moment(self, member: int, at: float) -> float:
        """Return the moment at a point. Where a couple makes it jump, it is the larger side's."""
        segment, t = self.cuts.locate(member, at)
        sides = [self.at(segment, t).m]
        if t >= 1 - ROUND_OFF and segment + 1 in self.cuts.segments(member):
            sides.append(self.at(segment + 1, 0.0).m)
        return max(sides, key=abs)

    def moments(self, member: int, at: Floats) -> Floats:
        """Return the moments at many points of one member."""
        return self.along(self.m, member, at)

    def along(self, diagram: Floats, member: int, at: Floats) -> Floats:
        """Return the values of `diagram` at many points of one member."""
        cuts, segments = self.cuts, self.cuts.segments(member)
        rows = segments.start + np.searchsorted(cuts.end[segments.start : segments.stop - 1], at)
        return cubics.value(diagram[rows], (at - cuts.start[rows]) / cuts.size[rows])

    def peaks(self, diagram: Floats) -> tuple[Floats, Floats]:
        """Return where `diagram` is largest in each member, and its signed value there.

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

    def highest(
        self, diagram: Floats, member: int, start: float, end: float, sign: float = 1.0
    ) -> float:
        """Return the greatest value of `sign` times `diagram`, between two points of a member."""
        stops, rows = self.cuts.stops[member], self.cuts.segments(member)
        first = max(bisect_right(stops, start) - 1, 0)
        last = min(bisect_left(stops, end), len(rows))
        if end <= start or last <= first:
            return -math.inf
        within = (sign * diagram[rows.start + first : rows.start + last]).tolist()
        return max(
            cubics.highest_between(
                cubic,
                max((start - near) / (far - near), 0.0),
                min((end - near) / (far - near), 1.0),
            )
            for cubic, (near, far) in zip(within, pairwise(stops[first : last + 1]), strict=True)
        )


class SegmentProperties:
    """This holds a cubic for each segment. It is infinite where nothing is known or nothing can
    yield.
    """

    def __init__(self, structure: Structure, segments: Segments) -> None:
        self._structure, self._segments = structure, segments
        capacities = [member.capacity for member in structure.members]
        plain = [
            Ratios(
                mp=c.mp,
                np=c.np,
                my_top=c.my or math.inf,
                my_bottom=c.my or math.inf,
                ei=c.ei or math.inf,
                ea=c.ea or math.inf,
                mass=c.mass or 0.0,
            )
            for c in capacities
        ]
        self._table = cubics.constant(np.array(plain)[segments.member])
        self.mp, self.np, self.my_top, self.my_bottom, self.ei, self.ea, _ = np.moveaxis(
            self._table, 1, 0
        )
        self.shear_flexibility = np.zeros(len(segments.member))  # one value for each segment
        if structure.shear_deformation:
            middles = (segments.start + segments.size / 2).tolist()
            self.shear_flexibility[:] = list(
                map(structure.shear_flexibility, segments.member.tolist(), middles)
            )
        self.varies = np.zeros(len(segments.member), dtype=bool)
        self.cannot_yield = self.varies.copy()
        for index, member in enumerate(structure.members):
            if not member.is_uniform:
                self._vary(index)
        self._known: dict[tuple[int, float], Capacity] = {}

    def _vary(self, member: int) -> None:
        segments, table = self._segments, self._table
        rows = np.array(segments.segments(member))
        middles = segments.start[rows] + segments.size[rows] / 2
        if taper := self._structure.taper(member):
            starts, ends, ratios = map(np.array, zip(*taper.stretches, strict=True))
            stretch = np.searchsorted(ends, middles)
            start, size, ratios = starts[stretch], (ends - starts)[stretch], ratios[stretch]
            self.varies[rows] = varies = ratios[:, :, 1:].any(axis=(1, 2))
            low, high = ((at[rows] - start) / size for at in (segments.start, segments.end))
            ratios[varies] = cubics.part(ratios[varies], low[varies, None], high[varies, None])
            known = np.flatnonzero(np.isfinite(table[rows[0], :, 0]))
            table[rows[:, None], known] = table[rows[0], known, :1] * ratios[:, known]
        covered = rows[middles > self._structure.haunch_underside(member)]
        self.cannot_yield[covered] = True
        for strength in (self.mp, self.np, self.my_top, self.my_bottom):
            strength[covered] = (math.inf, 0.0, 0.0, 0.0)

    def capacity(self, segment: int, t: float) -> Capacity:
        """Return the capacity at one point, from the section itself."""
        index = int(self._segments.member[segment])
        member = self._structure.members[index]
        if self.cannot_yield[segment]:
            return member.capacity.never_yielding()
        if member.is_prismatic:
            return member.capacity
        place = segment, (t if self.varies[segment] else 0.5)
        if place not in self._known:
            if len(self._known) > _MOST_SECTIONS:
                self._known.clear()
            self._known[place] = self._structure.capacity_at(index, self._segments.position(*place))
        return self._known[place]

    def greatest_share(self, forces: Floats, strength: Floats) -> tuple[Floats, Floats]:
        """Return where a force's share of a strength crests in each segment, and its greatest
        share.

        `forces` may have leading axes. The crest is 0 or 1 if there is none inside.
        """
        crests = cubics.crest(forces)
        ends = np.maximum(forces[..., 0], forces.sum(axis=-1))
        share = np.maximum(cubics.value(forces, crests), ends) / strength[:, 0]
        rows = self.varies & np.isfinite(strength[:, 0])
        if rows.any():
            share[..., rows] = cubics.greatest_ratio(forces[..., rows, :], strength[rows])[1]
            spare = forces[..., rows, :] - share[..., rows, None] * strength[rows]
            crests[..., rows] = cubics.crest(spare)
        return crests, share


@lru_cache(maxsize=16)
def properties_of(structure: Structure, stops: tuple[tuple[float, ...], ...]) -> SegmentProperties:
    """Return the properties between these cuts, which most combinations have in common."""
    return SegmentProperties(structure, Segments(stops))


def section_changes(structure: Structure, index: int) -> list[float]:
    """Return the points at which a member must be cut, for its properties to be cubics between
    them.
    """
    member = structure.members[index]
    if member.is_uniform:
        return []
    taper = structure.taper(index)
    cuts = [stretch.end for stretch in taper.stretches] if taper else []
    if (underside := structure.haunch_underside(index)) <= 0:
        raise InputError(f"the eaves haunch reaches below the foot of the column {member.name}")
    return [*cuts, underside]


def force_on_node(structure: Structure, diagrams: Diagrams, end: MemberEnd) -> Floats:
    """Return the force along x and y that a member's end puts on its node."""
    member, side = end
    n, v, _ = diagrams.at(*diagrams.cuts.end_point(member, side))
    cos, sin = np.array(structure.chord(member)) / structure.length(member)
    sense = -1 if side else 1
    return np.array([sense * (n * cos + v * sin), sense * (n * sin - v * cos)])
