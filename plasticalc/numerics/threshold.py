"""The value at which a verdict turns from a pass to a failure. Its ratio may jump, or be flat."""

import math
from collections.abc import Callable, Iterator
from itertools import pairwise
from typing import NamedTuple

from plasticalc.numerics.roots import find_root

_FIRST_STEP = math.log(1.25)
_FARTHEST = math.log(1e6)  # from the first value
_OVERSHOOT = 1.1  # of the step that the last two values predict, so as to get past the threshold
_TINY, _HUGE = 1e-12, 20.0  # for the logarithm of a ratio


class Verdict(NamedTuple):
    """`ratio` is near 1 at the threshold, if it passes through that smoothly."""

    passes: bool
    ratio: float

    @property
    def excess(self) -> float:
        """Return a number that is negative for a pass."""
        size = math.log(self.ratio) if 0 < self.ratio < math.inf else _HUGE * (self.ratio or -1)
        size = min(max(size, -_HUGE), _HUGE)
        return min(size, -_TINY) if self.passes else size if size > 0 else 1.0


class Threshold(NamedTuple):
    """Two values that are close together. Both have been tried."""

    passing: float
    failing: float


class ThresholdSearch:
    """A search in the logarithm of a positive value. Each one tried has so many `figures`."""

    def __init__(self, judge: Callable[[float], Verdict], start: float, figures: int) -> None:
        self._judge, self._start, self._figures = judge, math.log(start), figures
        self.tried: dict[float, Verdict] = {}

    def _value(self, at: float) -> float:
        return float(f"{math.exp(at):.{self._figures}g}")

    def _excess(self, at: float) -> float:
        if (value := self._value(at)) not in self.tried:
            self.tried[value] = self._judge(value)
        return self.tried[value].excess

    def _outward(self, way: float) -> Iterator[tuple[float, float]]:
        """Yield each step away from the start. The ratio guides it, where that has a slope."""
        near, step = self._start, _FIRST_STEP
        while abs(near - self._start) < _FARTHEST:
            far = near + way * step
            yield near, far
            gain = abs(self._excess(near)) - abs(self._excess(far))
            guess = _OVERSHOOT * step * abs(self._excess(far)) / gain if gain > _TINY else math.inf
            near, step = far, min(max(guess, step / 8), 4 * step)

    def _bracket(self) -> tuple[float, float] | None:
        first, second = self._excess(self._start), self._excess(self._start + _FIRST_STEP)
        is_nearer = first * second < 0 or abs(second) < abs(first)
        way = 1.0 if is_nearer or (first == second and first < 0) else -1.0
        for near, far in (step for w in (way, -way) for step in self._outward(w)):
            if self._excess(near) * self._excess(far) < 0:
                return near, far
        return None

    def threshold(self) -> Threshold | None:
        """Return the threshold nearest to the start, or None if every value has one verdict."""
        if (bracket := self._bracket()) is None:
            return None
        near, far = sorted(bracket)
        find_root(self._excess, near, far, tolerance=10.0 ** (1 - self._figures))
        within = sorted(v for v in self.tried if self._value(near) <= v <= self._value(far))
        turns = (p for p in pairwise(within) if self.tried[p[0]].passes != self.tried[p[1]].passes)
        low, high = min(turns, key=lambda pair: pair[1] / pair[0])
        return Threshold(low, high) if self.tried[low].passes else Threshold(high, low)
