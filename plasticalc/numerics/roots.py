"""A bracketing root finder. SciPy's would cost more to import than most commands take to run."""

from collections.abc import Callable


def find_root(f: Callable[[float], float], a: float, b: float, tolerance: float = 0.0) -> float:
    """Return the root of `f` between `a` and `b`, by Chandrupatla's method.

    If round-off leaves both ends with the same sign, the end nearer to zero is returned.
    """
    fa, fb = f(a), f(b)
    if fa == 0 or fb == 0 or (fa > 0) == (fb > 0):
        return a if abs(fa) <= abs(fb) else b
    tolerance = max(tolerance, 2e-16 * abs(b - a))
    share = 0.5
    while True:
        x = a + share * (b - a)
        fx = f(x)
        if (fx > 0) == (fa > 0):
            c, fc = a, fa
        else:
            c, fc, b, fb = b, fb, a, fa
        a, fa = x, fx
        best = a if abs(fa) < abs(fb) else b
        least = (4e-16 * abs(best) + tolerance) / abs(b - c)
        if fa == 0 or least > 0.5 or a == b:
            return best
        xi, phi = (a - b) / (c - b), (fa - fb) / (fc - fb)
        share = 0.5
        if phi * phi < xi and (1 - phi) ** 2 < 1 - xi:
            share = fa / (fb - fa) * fc / (fb - fc)
            share += (c - a) / (b - a) * fa / (fc - fa) * fb / (fc - fb)
        share = min(1 - least, max(least, share))
