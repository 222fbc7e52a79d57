"""The deflected shape of the members, from their strains and their plastic hinges."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
from numpy.polynomial import polynomial

from plasticalc.frames.elastic.response import RULE, ElasticFrame
from plasticalc.frames.statics.equilibrium import RZ
from plasticalc.frames.statics.spans import ForceField
from plasticalc.numerics import cubics
from plasticalc.numerics.arrays import Floats
from plasticalc.numerics.tolerances import ROUND_OFF

_FROM_GAUSS_POINTS = np.linalg.inv(np.vander(RULE.points, increasing=True))
_SAMPLES, _ZOOMS = 33, 7  # each zoom narrows the search sixteen times


class Kink(NamedTuple):
    """This is plastic deformation at a point of a member."""

    at: float
    extension: float
    rotation: float


class Deflection:
    """This is the deflected shape of one member. `displacements` are those of all the nodes, along
    x and y.
    """

    def __init__(
        self,
        elastic: ElasticFrame,
        field: ForceField,
        displacements: Floats,
        member: int,
        kinks: Sequence[Kink] = (),
    ) -> None:
        spans = elastic.spans
        rows = slice(spans.segments(member).start, spans.segments(member).stop)
        self._start, self._size = spans.start[rows], spans.size[rows]
        self._length = spans.statics.lengths[member]
        self._direction = spans.statics.directions[member]
        self._ends = displacements[spans.statics.ends[member], :RZ]
        self._kinks = np.array(kinks).reshape(-1, 3).T
        strain = cubics.value(field.n[rows, None], RULE.points) * elastic.axial_flexibility[rows]
        curvature = (
            cubics.value(field.m[rows, None], RULE.points) * elastic.bending_flexibility[rows]
        )
        heated, bowed = (cubics.value(x[rows, None], RULE.points) for x in field.thermal_strains)
        strain, curvature = strain + heated, curvature + bowed
        self._along = self._integral(_FROM_GAUSS_POINTS @ strain.T)
        self._across = self._integral(self._integral(_FROM_GAUSS_POINTS @ curvature.T))
        if spans.statics.structure.shear_deformation:
            slip = cubics.value(field.v[rows, None], RULE.points) * elastic.shear_flexibility[rows]
            self._across[:-1] -= self._integral(_FROM_GAUSS_POINTS @ slip.T)

    def _integral(self, terms: Floats) -> Floats:
        """Return the integral from the member's start of polynomials in t, a column for each
        segment.
        """
        rises = terms * self._size / np.arange(1, len(terms) + 1)[:, None]
        totals = rises.sum(axis=0)
        return np.vstack([np.cumsum(totals) - totals, rises])

    def from_chord(self, at: Floats) -> tuple[Floats, Floats]:
        """Return movement along and across the line between the moved ends; across is
        to the left.
        """
        at = np.append(at, self._length)
        rows = np.maximum(np.searchsorted(self._start, at) - 1, 0)
        t = (at - self._start[rows]) / self._size[rows]
        along, across = (
            polynomial.polyval(t, terms[:, rows], tensor=False)
            for terms in (self._along, self._across)
        )
        places, extensions, rotations = self._kinks
        beyond = at[:, None] - places
        along += ((beyond > 0) | (at[:, None] >= self._length)) @ extensions
        across += np.maximum(beyond, 0.0) @ rotations
        share = at[:-1] / self._length
        return along[:-1] - share * along[-1], across[:-1] - share * across[-1]

    def at(self, at: Floats) -> Floats:
        """Return the movement along x and y of each point."""
        along, across = self.from_chord(at)
        (cos, sin), (near, far) = self._direction, self._ends
        from_chord = np.column_stack([along * cos - across * sin, along * sin + across * cos])
        return np.asarray(near + np.outer(at / self._length, far - near) + from_chord)

    def stations(self) -> Floats:
        """Return enough points to draw it by, with its hinges among them."""
        return np.union1d(np.linspace(0, self._length, _SAMPLES), self._kinks[0])

    def points(self) -> Floats:
        """Return rows of a distance along the member, and the movement there along x and y."""
        at = self.stations()
        return np.column_stack([at, self.at(at)])

    def greatest(self) -> tuple[float, float]:
        """Return where it moves farthest from its chord, and how far."""
        at = self.stations()
        for _ in range(_ZOOMS):
            across = self.from_chord(at)[1]
            best = int(np.argmax(np.abs(across)))
            found = float(at[best]), float(across[best])
            low = at[max(best - 1, 0)]
            high = at[min(best + 1, len(at) - 1)]
            at = np.union1d(np.linspace(low, high, _SAMPLES), found[:1])
            at = at[np.diff(at, prepend=-np.inf) > ROUND_OFF * self._length]
        return found
