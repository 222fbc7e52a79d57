"""The peaks along the segments of an envelope, which is no single polynomial."""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from plasticalc.numerics.arrays import Floats, Ints

FULL_SCAN, SHORT_SCAN = 24, 4  # steps along a segment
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


def _scan(measure: Measure, rows: Ints, steps: int) -> Floats:
    return _grid(measure, rows, np.tile(np.linspace(0, 1, steps + 1), (len(rows), 1)))


def _crests(rows: Ints, scan: Floats, least: Floats) -> tuple[Ints, Floats, Floats]:
    """Return the row, t and height of each point of a scan whose crest could reach `least`."""
    padded = np.pad(scan, ((0, 0), (1, 1)), mode="reflect")
    before, after = padded[:, :-2], padded[:, 2:]
    # A crest rises above the nearest point of the scan by less than that point's own rise.
    reach = 2 * scan - np.minimum(before, after)
    which, spot = np.nonzero((scan > before) & (scan >= after) & (reach >= least[rows, None]))
    return rows[which], spot / (scan.shape[1] - 1), scan[which, spot]


def find_peaks(
    measure: Measure,
    steps: Ints,
    floor: Callable[[Floats], Floats | float],
    rounds: int = EXACTLY,
) -> Peaks:
    """Return both ends of each row, and the crests that could reach the floor.

    Each row is scanned in so many `steps`, which is 1 for a row that can have no crest. `floor` is
    given the greatest value that the scan has found on each row.
    """
    every = np.arange(len(steps))
    ends, tops = np.zeros((len(steps), 2)), np.zeros(len(steps))
    scans = []
    for count in (1, SHORT_SCAN, FULL_SCAN):
        scan = _scan(measure, rows := np.flatnonzero(steps == count), count)
        ends[rows], tops[rows] = scan[:, [0, -1]], scan.max(axis=1)
        scans.append((rows, scan))
    least = np.broadcast_to(floor(tops), tops.shape)
    crests = (_crests(rows, scan, least) for rows, scan in scans[1:])
    rows, t, heights = map(np.concatenate, zip(*crests, strict=True))

    widths = 1 / steps[rows, None]
    for _ in range(rounds if len(rows) else 0):
        spots = (t[:, None] + widths * _ZOOM).clip(0, 1)
        found = _grid(measure, rows, spots)
        best = np.arange(len(rows)), found.argmax(axis=1)
        t, heights, widths = spots[best], found[best], widths / 4
    inside = (t > 0) & (t < 1)
    return Peaks(
        row=np.r_[np.repeat(every, 2), rows[inside]],
        t=np.r_[np.tile((0.0, 1.0), len(every)), t[inside]],
        height=np.r_[ends.ravel(), heights[inside]],
    )


def highest_peak(measure: Measure, steps: Ints) -> Peaks:
    """Return the one peak that is highest of all."""
    found = find_peaks(measure, steps, lambda tops: float(tops.max()))
    return Peaks._make(column[[found.height.argmax()]] for column in found)
