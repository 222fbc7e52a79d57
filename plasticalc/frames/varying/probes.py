"""Quantities that are linear in the loads, many at once.

An analysis gives a vector of readings, which starts with the basic forces. A probe is a weighted
sum of up to three readings, and of the free diagrams at one point.
"""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from plasticalc.frames.elastic.response import ElasticFrame
from plasticalc.frames.statics.spans import LoadEffect, Spans
from plasticalc.numerics.arrays import Floats, Ints

Reader = Callable[[LoadEffect], Floats]
Analyser = Callable[[Spans], Reader]


class Probes(NamedTuple):
    """`n`, `v` and `m` are the weights on the forces at the point."""

    segment: Ints
    t: Floats
    n: Floats
    v: Floats
    m: Floats
    columns: Ints
    weights: Floats

    def read(self, readings: Floats) -> Floats:
        """Return the probes' values without the free diagrams. `readings` may have leading axes."""
        return np.asarray((readings[..., self.columns] * self.weights).sum(axis=-1))

    def some(self, rows: Ints | slice) -> "Probes":
        return Probes._make(column[rows] for column in self)


def at_sections(
    spans: Spans,
    segment: Ints,
    t: Floats,
    n: Floats | float = 0.0,
    v: Floats | float = 0.0,
    m: Floats | float = 0.0,
) -> Probes:
    """Return probes of the forces at points of the segments."""
    n, v, m = (np.full(len(t), weight) for weight in (n, v, m))
    member = spans.member[segment]
    far = spans.offset[segment] + t * spans.stride[segment]
    by_shear = v / spans.statics.length[member]
    weights = np.column_stack([n, m * (1 - far) - by_shear, m * far + by_shear])
    columns = np.arange(spans.statics.carried.size).reshape(-1, 3)[member]
    return Probes(segment, t, n, v, m, columns, weights)


def of_readings(columns: Ints, weight: float) -> Probes:
    """Return probes of single readings."""
    none = np.zeros(len(columns))
    weights = np.column_stack([none + weight, none, none])
    return Probes(0 * columns, none, none, none, none, np.outer(columns, (1, 1, 1)), weights)


def elastic_forces(spans: Spans) -> Reader:
    """Return the analyser that reads the elastic basic forces."""
    elastic = ElasticFrame(spans)
    return lambda effect: elastic.respond(effect).basic.ravel()
