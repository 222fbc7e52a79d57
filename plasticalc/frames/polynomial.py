"""One cubic in t, for t from 0 to 1. On a few segments plain floats beat the arrays of `cubics`."""

import math
from collections.abc import Sequence

Cubic = Sequence[float]  # the coefficients of 1, t, t² and t³


def between(start: float, end: float, t: float) -> float:
    """The position of t on a segment. Its end is exact, since load points are compared."""
    return end if t == 1 else start + t * (end - start)


def value(cubic: Cubic, t: float) -> float:
    c0, c1, c2, c3 = cubic
    return ((c3 * t + c2) * t + c1) * t + c0


def slope(cubic: Cubic, t: float) -> float:
    _, c1, c2, c3 = cubic
    return (3 * c3 * t + 2 * c2) * t + c1


def turning_points(cubic: Cubic) -> Sequence[float]:
    """Where the slope changes sign, strictly inside the interval."""
    _, c, b, a = cubic
    if not a:
        return (t,) if b and 0 < (t := -c / (2 * b)) < 1 else ()
    if (discriminant := b * b - 3 * a * c) <= 0:
        return ()
    q = -b - math.copysign(math.sqrt(discriminant), b)  # the sum that does not cancel
    return [t for t in (c / q, q / (3 * a)) if 0 < t < 1]


def extremes(cubic: Cubic) -> list[tuple[float, float]]:
    """Each t at which it could be farthest from zero, with its value there; the ends come first."""
    c0, c1, c2, c3 = cubic
    found = [(0.0, c0), (1.0, c0 + c1 + c2 + c3)]
    for t in turning_points(cubic) if c2 or c3 else ():
        height = value(cubic, t)
        if height * (c2 + 3 * c3 * t) < 0:
            found.append((t, height))
    return found
