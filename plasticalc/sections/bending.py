"""A section in bending: elastic, partly yielded and fully plastic.

For a catalogue section, the outline's range from My to Mp is mapped onto the published one.
"""

import math
from collections.abc import Sequence
from functools import cached_property
from itertools import pairwise
from typing import NamedTuple

from plasticalc.numerics.roots import find_root
from plasticalc.numerics.tolerances import BALANCED, NEGLIGIBLE, ROUND_OFF
from plasticalc.sections.materials import Steel
from plasticalc.sections.outline import Outline, Profile, profile_of

_MOST_CORNERS = 24
_CLOSEST_CORNERS = 1e-4  # of the depth
_CURVE_MULTIPLES = (1.05, 1.1, 1.2, 1.35, 1.5, 1.75, 2, 2.5, 3, 4, 5, 7, 10, 15, 20, 50, 100, 1000)
_THIN_CORE = 1e-4  # of the depth
_LAST_DIGIT = 1e-15
MOST_STRIPS = 60


class Moduli(NamedTuple):
    i: float
    ze: float
    zp: float


class Layer(NamedTuple):
    """This is one part as the axis sees it. Unknown material values stand as 1."""

    profile: Profile
    fy: float
    e: float


class Bending:
    """This is a section in bending about a horizontal axis. Heights are in the outlines' own
    coordinates.

    `published` moduli and area replace those of the outline, which still gives the heights.
    """

    def __init__(
        self,
        parts: Sequence[tuple[Outline, Steel]],
        published: Moduli | None = None,
        published_area: float | None = None,
    ) -> None:
        self.has_strength = all(steel.fy is not None for _, steel in parts)
        self.has_stiffness = all(steel.e is not None for _, steel in parts)
        self.layers = [
            Layer(
                profile_of(outline),
                steel.fy if steel.fy and self.has_strength else 1.0,
                steel.e if steel.e and self.has_stiffness else 1.0,
            )
            for outline, steel in parts
        ]
        self.bottom = min(layer.profile.bottom for layer in self.layers)
        self.top = max(layer.profile.top for layer in self.layers)
        self._ones = [1.0] * len(parts)
        self._strengths = [layer.fy for layer in self.layers]
        self.outline_area, self.centroid, self.outline_i = self._spread(self._ones)
        self.outline_np, self.plastic_centroid, _ = self._spread(self._strengths)
        _, self.elastic_axis, self.outline_ei = self._spread([layer.e for layer in self.layers])
        self._published = published
        self.area = published_area or self.outline_area
        self.np = self.outline_np * self.area / self.outline_area

    def _spread(self, weights: Sequence[float]) -> tuple[float, float, float]:
        """Return the weighted area, its centre, and its second moment about that centre."""
        area, first, second = (
            sum(w * layer.profile.whole[k] for w, layer in zip(weights, self.layers, strict=True))
            for k in range(3)
        )
        return area, first / area, second - first * first / area

    def _blocks(self, y: float, weights: Sequence[float]) -> tuple[float, float]:
        """Return force and first moment of stress blocks that pull below `y` and push above it."""
        force = first = 0.0
        for weight, layer in zip(weights, self.layers, strict=True):
            area, moment, _ = layer.profile.below(y)
            force += weight * (2 * area - layer.profile.whole[0])
            first += weight * (2 * moment - layer.profile.whole[1])
        return force, first

    def _balance(self, weights: Sequence[float]) -> tuple[float, float]:
        """Return the axis that halves the weighted area, and the moment of the two halves."""
        total, centre, _ = self._spread(weights)
        for y in (*self._gap_middles(), centre):
            if abs(self._blocks(y, weights)[0]) <= BALANCED * total:
                break
        else:
            y = find_root(lambda at: self._blocks(at, weights)[0], self.bottom, self.top)
        force, first = self._blocks(y, weights)
        return y, force * y - first

    def _gap_middles(self) -> list[float]:
        middles, reached = [], self.bottom
        for bottom, top in sorted((la.profile.bottom, la.profile.top) for la in self.layers):
            if bottom > reached:
                middles.append((bottom + reached) / 2)
            reached = max(reached, top)
        return middles

    def resultants(self, y: float) -> tuple[float, float]:
        """Return the outline's tension and sagging moment, fully plastic with the neutral axis at
        `y`.
        """
        force, first = self._blocks(y, self._strengths)
        return force, force * self.plastic_centroid - first

    @cached_property
    def _plastic(self) -> tuple[float, float]:
        return self._balance(self._strengths)

    @property
    def pna(self) -> float:
        return self._plastic[0]

    @property
    def outline_mp(self) -> float:
        return self._plastic[1]

    @cached_property
    def corner_heights(self) -> list[float]:
        """Return a limited number of the heights where the width changes its course, with the
        plastic neutral axis.
        """
        edges = [edge for layer in self.layers for edge in layer.profile.edges]
        heights = sorted({y for edge in edges for y in (edge.low, edge.high)})
        tolerance = _CLOSEST_CORNERS * (self.top - self.bottom)
        found = [self.bottom, self.pna, self.top]
        for y in heights[:: 1 + len(heights) // _MOST_CORNERS]:
            if all(abs(y - other) > tolerance for other in found):
                found.append(y)
        return sorted(found)

    @cached_property
    def corner_resultants(self) -> dict[float, tuple[float, float]]:
        """Return the resultants at each of `corner_heights`. Between two of them the N-M curve is
        smooth.
        """
        return {y: self.resultants(y) for y in self.corner_heights}

    @cached_property
    def outline_yield_curvature(self) -> float:
        """First yield is by strain: the part that reaches its own fy / E soonest."""
        axis = self.elastic_axis
        return min(
            fy / e / max(profile.top - axis, axis - profile.bottom)
            for profile, fy, e in self.layers
        )

    @property
    def outline_my(self) -> float:
        return self.outline_ei * self.outline_yield_curvature

    @cached_property
    def outline_moduli(self) -> Moduli:
        reach = max(self.top - self.centroid, self.centroid - self.bottom)
        if len(set(self._strengths)) == 1:
            zp = self.outline_mp / self._strengths[0]
        else:
            zp = self._balance(self._ones)[1]
        return Moduli(self.outline_i, self.outline_i / reach, zp)

    @property
    def moduli(self) -> Moduli:
        return self._published or self.outline_moduli

    @cached_property
    def mp(self) -> float:
        if self._published:
            return self._published.zp * self.layers[0].fy
        return self.outline_mp

    @cached_property
    def my(self) -> float:
        if self._published:
            return self._published.ze * self.layers[0].fy
        return self.outline_my

    @property
    def ei(self) -> float:
        return self._published.i * self.layers[0].e if self._published else self.outline_ei

    @property
    def ea(self) -> float:
        outline_ea = sum(layer.e * layer.profile.whole[0] for layer in self.layers)
        return outline_ea * self.area / self.outline_area


class Core(NamedTuple):
    """This is the band that is still elastic. `reach` is the outline's yield curvature over its
    curvature.
    """

    bottom: float
    top: float
    neutral_axis: float
    curvature: float
    reach: float


def _resultants(bending: Bending, axis: float, curvature: float) -> tuple[float, float]:
    """Return compression and moment about the neutral axis at height `axis`."""
    force = moment = 0.0
    for profile, fy, e in bending.layers:
        half = fy / (e * curvature)
        a0, q0, i0 = profile.below(axis - half)
        a1, q1, i1 = profile.below(axis + half)
        area, first, _ = profile.whole
        force += fy * (area - a1 - a0)
        moment += fy * (first - q1 - q0 - axis * (area - a1 - a0))
        if half < _THIN_CORE * (bending.top - bending.bottom):
            # Differences of moments about the far origin would lose every digit in so thin a
            # core; from its two half-areas the error is of the order of its depth cubed.
            middle = profile.below(axis)[0]
            force += fy * (a1 - 2 * middle + a0) / 2
            moment += fy * (a1 - a0) * half / 3
        else:
            a, q, i = a1 - a0, q1 - q0, i1 - i0
            force += e * curvature * (q - axis * a)
            moment += e * curvature * (i - 2 * axis * q + axis * axis * a)
    return force, moment


def _state(bending: Bending, reach: float) -> tuple[float, float]:
    """Return the neutral axis and the reported moment at 1 / `reach` times the yield curvature."""
    if reach == 0:
        return bending.pna, bending.mp
    curvature = bending.outline_yield_curvature / reach
    axis = bending.pna
    force, moment = _resultants(bending, axis, curvature)
    if abs(force) > BALANCED * bending.outline_np:
        axis = find_root(
            lambda y: _resultants(bending, y, curvature)[0], bending.bottom, bending.top
        )
        moment = _resultants(bending, axis, curvature)[1]
    share = (moment - bending.outline_my) / (bending.outline_mp - bending.outline_my)
    return axis, bending.my + share * (bending.mp - bending.my)


def elastic_core(bending: Bending, moment: float) -> Core:
    """Return the core under a moment of either sign. At Mp it has no depth and infinite
    curvature.
    """
    size = abs(moment)
    if size <= bending.my:
        reach = bending.my / size if size else math.inf
        return Core(bending.bottom, bending.top, bending.elastic_axis, moment / bending.ei, reach)
    if size >= bending.mp * (1 - ROUND_OFF):
        return Core(bending.pna, bending.pna, bending.pna, math.copysign(math.inf, moment), 0.0)
    # Mp - M goes as the square of the core's depth, so this is nearly linear.
    reach = math.sqrt(
        find_root(lambda x: _state(bending, math.sqrt(x))[1] - size, 0, 1, _LAST_DIGIT)
    )
    axis = _state(bending, reach)[0]
    bottom, top = bending.bottom, bending.top
    for profile, fy, e in bending.layers:
        half = fy / e * reach / bending.outline_yield_curvature
        if profile.top > axis + half:
            top = min(top, max(axis + half, profile.bottom))
        if profile.bottom < axis - half:
            bottom = max(bottom, min(axis - half, profile.top))
    curvature = bending.my / bending.ei / reach if reach else math.inf
    return Core(bottom, top, axis, math.copysign(curvature, moment), reach)


def moment_at_core(bending: Bending, depth: float) -> float:
    """Return the sagging moment at which the elastic core is as near to this depth as it comes."""

    def moment(root: float) -> float:  # the core's depth goes as the root of Mp - M
        return bending.mp - root * root * (bending.mp - bending.my)

    def excess(root: float) -> float:
        core = elastic_core(bending, moment(root))
        return core.top - core.bottom - depth

    return moment(find_root(excess, 0.0, 1.0, _LAST_DIGIT))


def moment_curvature(bending: Bending) -> list[tuple[float, float]]:
    """Return points (curvature, moment) from zero, through first yield, to the brink of Mp."""
    first = bending.my / bending.ei
    beyond = [(first * k, _state(bending, 1 / k)[1]) for k in _CURVE_MULTIPLES]
    return [(0.0, 0.0), (first, bending.my), *beyond]


class Strip(NamedTuple):
    part: int
    bottom: float
    top: float
    width: float | None  # None unless the strip is as wide at every height
    area: float
    lever: float  # from the plastic neutral axis to the strip's centroid, upward
    fy: float
    own_i: float


def strips(bending: Bending) -> list[Strip] | None:
    """Return the section's strips from the top down, or None if it has too many corners to follow
    by hand.
    """
    found: list[Strip] = []
    tolerance = NEGLIGIBLE * (bending.top - bending.bottom)
    for part, (profile, fy, _) in enumerate(bending.layers, 1):
        levels = {y for edge in profile.edges for y in (edge.low, edge.high)}
        heights = [profile.bottom]
        for y in sorted(levels | {min(max(bending.pna, profile.bottom), profile.top)}):
            if y > heights[-1] + tolerance:
                heights.append(y)
        if len(found) + len(heights) > MOST_STRIPS:
            return None
        for bottom, top in pairwise(heights):
            (a0, q0, i0), (a1, q1, i1) = profile.below(bottom), profile.below(top)
            widths = [profile.width(bottom + (top - bottom) * t) for t in (0.1, 0.5, 0.9)]
            width = widths[1] if max(widths) - min(widths) <= tolerance else None
            lever = (q1 - q0) / (a1 - a0) - bending.pna
            own_i = i1 - i0 - (q1 - q0) ** 2 / (a1 - a0)
            found.append(Strip(part, bottom, top, width, a1 - a0, lever, fy, own_i))
    return sorted(found, key=lambda strip: -strip.lever)
