"""Many cubics at once, each a row of four coefficients in t, for t from 0 to 1."""

import math
from collections.abc import Sequence
from functools import cache
from typing import NamedTuple

import numpy as np

from plasticalc.numerics.arrays import Floats

NODES = np.array([0.0, 0.25, 0.75, 1.0])  # Chebyshev's points, where interpolation errs least
_FROM_NODES = np.linalg.inv(np.vander(NODES, increasing=True)).T
_MOST_ROUNDS = 40


def through(heights: Floats) -> Floats:
    """Return the cubics with these heights at `NODES`."""
    return heights @ _FROM_NODES


def constant(heights: Floats) -> Floats:
    """Return the cubics that stay at these heights."""
    level = np.zeros((*heights.shape, 4))
    level[..., 0] = heights
    return level


def part(cubics: Floats, low: Floats | float, high: Floats | float) -> Floats:
    """Return the stretch of each from `low` to `high`, in a t of its own."""
    return through(np.stack([value(cubics, low + t * (high - low)) for t in NODES], axis=-1))


def derivative(cubics: Floats) -> Floats:
    """Return the derivatives with respect to t."""
    slopes = np.zeros_like(cubics)
    slopes[..., :3] = cubics[..., 1:] * (1, 2, 3)
    return slopes


def value(cubics: Floats, t: Floats | float) -> Floats:
    """Return the height of each at t."""
    result: Floats = ((cubics[..., 3] * t + cubics[..., 2]) * t + cubics[..., 1]) * t
    return result + cubics[..., 0]


def crest(cubics: Floats) -> Floats:
    """Return where each has its local maximum, clamped to the interval; 0 if it has none."""
    a = 3 * cubics[..., 3]
    b = cubics[..., 2]
    c = cubics[..., 1]
    with np.errstate(all="ignore"):
        root = np.sqrt(b * b - a * c)
        # Two forms of one root; each is free of cancellation where it is used.
        t = np.where(b <= 0, c / (root - b), -(b + root) / a)
    clamped: Floats = np.fmin(np.fmax(t, 0.0), 1.0)
    return clamped


def highest(cubics: Floats) -> tuple[Floats, Floats]:
    """Return where each is greatest on the interval, and its value there."""
    t = crest(cubics)
    best = value(cubics, t)
    for end, height in ((0.0, cubics[..., 0]), (1.0, cubics.sum(axis=-1))):
        t = np.where(height > best, end, t)
        best = np.maximum(height, best)
    return t, best


def highest_between(cubic: Sequence[float], low: float = 0.0, high: float = 1.0) -> float:
    """Return the greatest value of one cubic on part of the interval, without arrays."""
    c0, c1, c2, c3 = cubic
    spots = [low, high]
    if (square := c2 * c2 - 3 * c3 * c1) > 0 and (c2 <= 0 or c3):
        root = math.sqrt(square)
        t = c1 / (root - c2) if c2 <= 0 else -(c2 + root) / (3 * c3)
        spots.append(min(max(t, low), high))
    return max([((c3 * t + c2) * t + c1) * t + c0 for t in spots])


def largest(cubics: Floats) -> tuple[Floats, Floats]:
    """Return where each is farthest from zero, and its signed value there."""
    t, height = highest(np.array([cubics, -cubics]))
    up = height[0] >= height[1]
    return np.where(up, t[0], t[1]), np.where(up, height[0], -height[1])


def turning_points(cubic: Floats) -> list[float]:
    """Return where the slope of one cubic changes sign, strictly inside the interval."""
    return [t for t in crest(np.array([cubic, -cubic])).tolist() if 0 < t < 1]


def greatest_ratio(above: Floats, below: Floats) -> tuple[Floats, Floats]:
    """Return where `above / below` is greatest, and its value, for `below` positive
    (Dinkelbach).
    """
    t = highest(above)[0]
    best = value(above, t) / value(below, t)
    for _ in range(_MOST_ROUNDS):
        trial = highest(above - best[..., None] * below)[0]
        with np.errstate(all="ignore"):
            found = value(above, trial) / value(below, trial)
        better = np.isfinite(found) & (found > best)
        if not better.any():
            break
        t, best = np.where(better, trial, t), np.where(better, found, best)
    return t, best


class Rule(NamedTuple):
    points: Floats
    weights: Floats


@cache
def gauss(count: int) -> Rule:
    """Return Gauss's rule on 0 to 1, which is exact for polynomials of degree below
    twice `count`.
    """
    points, weights = np.polynomial.legendre.leggauss(count)
    return Rule((1 + points) / 2, weights / 2)
