"""The peaks along the segments of an envelope, which is no single polynomial."""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from plasticalc.numerics.arrays import Flags, Floats, Ints

_SCAN = np.linspace(0, 1, 25)
_ZOOM = np.linspace(-1, 1, 9)
ROUGHLY, EXACTLY = 3, 15  # rounds of zooming; each narrows the search four times

Measure = Callable[[Ints, Floats], Floats]  # of rows, each at its own t


class Peaks(NamedTuple):
    row: Ints
    t: Floats
    height: Floats


def _grid(measure: Measure, rows: Ints, t: Floats) -> Floats:
    if not len(rows):
        return np.zeros(t.shape)
    return measure(np.repeat(rows, t.shape[1]), t.ravel()).reshape(t.shape)


def find_peaks(
    measure: Measure,
    curved: Flags,
    floor: Callable[[Floats], Floats | float],
    rounds: int = EXACTLY,
) -> Peaks:
    """Return both ends of each row, and the crests of the `curved` ones that could reach the floor.

    `floor` is given the greatest value that a scan has found on each row.
    """
    every = np.arange(len(curved))
    bent = np.flatnonzero(curved)
    ends = _grid(measure, every, np.tile((0.0, 1.0), (len(every), 1)))
    scan = _grid(measure, bent, np.tile(_SCAN, (len(bent), 1)))
    tops = ends.max(axis=1)
    tops[bent] = scan.max(axis=1)
    padded = np.pad(scan, ((0, 0), (1, 1)), mode="reflect")
    before, after = padded[:, :-2], padded[:, 2:]
    # A crest rises above the nearest point of the scan by less than that point's own rise.
    reach = 2 * scan - np.minimum(before, after)
    least = np.broadcast_to(floor(tops), tops.shape)[bent, None]
    which, spot = np.nonzero((scan > before) & (scan >= after) & (reach >= least))
    rows, t, heights, width = bent[which], _SCAN[spot], scan[which, spot], _SCAN[1]
    for _ in range(rounds if len(rows) else 0):
        spots = (t[:, None] + width * _ZOOM).clip(0, 1)
        found = _grid(measure, rows, spots)
        best = np.arange(len(rows)), found.argmax(axis=1)
        t = spots[best]
        heights = found[best]
        width = width / 4
    inside = (t > 0) & (t < 1)
    return Peaks(
        row=np.r_[np.repeat(every, 2), rows[inside]],
        t=np.r_[np.tile((0.0, 1.0), len(every)), t[inside]],
        height=np.r_[ends.ravel(), heights[inside]],
    )


def highest_peak(measure: Measure, curved: Flags) -> Peaks:
    """Return the one peak that is highest of all."""
    found = find_peaks(measure, curved, lambda tops: float(tops.max()))
    return Peaks._make(column[[found.height.argmax()]] for column in found)
