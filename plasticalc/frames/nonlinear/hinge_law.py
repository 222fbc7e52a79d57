"""Stations that are elastic until they reach their N-M curves, and then flow normal to them.

Forces are shares n and m of Np and Mp. Between its knots a curve is a parabola, as that of any
stack of rectangles truly is.
"""

import math
from collections.abc import Sequence
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from plasticalc.frames.nonlinear.cells import Cell
from plasticalc.frames.nonlinear.laws import Answer
from plasticalc.numerics.cubics import Floats, Ints
from plasticalc.numerics.tolerances import ROUND_OFF, STILL
from plasticalc.sections.interaction import Knot, Surface

_NEWTON_STEPS = 6
_APART = 4.0  # the curves' ranges of n, laid end to end for one search


def _parabolas(surface: Surface, squash: float, mp: float) -> list[Knot]:
    """With a knot added in each interval, so that two parabolas meet both its ends and slopes."""
    knots = [Knot(n / squash, m / mp, fall * squash / mp) for n, m, fall in surface.knots()]
    found = knots[:1]
    for near, far in pairwise(knots):
        if far.n - near.n > STILL and far.fall - near.fall > STILL:
            fall = min(max((near.m - far.m) / (far.n - near.n), near.fall), far.fall)
            run = (far.n - near.n) * (far.fall - fall) / (far.fall - near.fall)
            found.append(Knot(near.n + run, near.m - run * (near.fall + fall) / 2, fall))
        found.append(far._replace(n=max(far.n, found[-1].n)))
    return found


class _Arc(NamedTuple):
    """From one knot to the next, as t runs from 0 to 1. At a corner it has no run."""

    n: Floats
    m: Floats
    fall: Floats
    run: Floats
    bend: Floats

    def at(self, t: Floats) -> tuple[Floats, Floats, Floats]:
        fall = self.fall + t * self.bend
        return self.n + t * self.run, self.m - t * self.run * (self.fall + fall) / 2, fall


class HingeLaw:
    """Its memory is each station's plastic stretch and turn."""

    def __init__(self, cells: Sequence[Cell]) -> None:
        curves: dict[Surface, int] = {}
        tables: list[list[Knot]] = []
        rows, numbers = [], []
        for row, cell in enumerate(cells):
            surface = cell.capacity and cell.capacity.surface
            if cell.capacity and surface and math.isfinite(sum(cell.strength)):
                if surface not in curves:
                    curves[surface] = len(tables)
                    tables.append(_parabolas(surface, cell.capacity.np, cell.capacity.mp))
                rows.append(row)
                numbers.append(curves[surface])
        self.rows, self._curve = np.array(rows, dtype=int), np.array(numbers, dtype=int)
        self._stiffness = np.array([cells[row].stiffness for row in rows]).reshape(-1, 2)
        self._strength = np.array([cells[row].strength for row in rows]).reshape(-1, 2)
        self.virgin = np.zeros_like(self._stiffness)
        self._width = width = max(map(len, tables), default=0) + 1
        padded = [table + table[-1:] * (width - len(table)) for table in tables]
        self._knots = np.array(padded).reshape(-1, width, 3).transpose(2, 0, 1).copy()
        self._keys = (self._knots[0] + _APART * np.arange(len(tables))[:, None]).ravel()

    def _arcs(self, numbers: Ints) -> _Arc:
        flat = self._knots.reshape(3, -1)
        n, m, fall = flat[:, numbers]
        next_n, _, next_fall = flat[:, numbers + 1]
        return _Arc(n, m, fall, next_n - n, next_fall - fall)

    def _use(self, n: Floats, m: Floats) -> Floats:
        within = np.clip(n, ROUND_OFF - 1, 1 - ROUND_OFF)
        arcs = self._arcs(np.searchsorted(self._keys, within + _APART * self._curve) - 1)
        room = arcs.at((within - arcs.n) / np.maximum(arcs.run, ROUND_OFF))[1]
        return np.asarray(np.maximum(m - room, np.abs(n) - 1) + 1)

    def _nearest(self, rows: Ints, n: Floats, m: Floats) -> tuple[Floats, Floats]:
        """The points of the curves nearest in energy to these, and the tangent stiffnesses."""
        axial, bending = (self._strength[rows] ** 2 / self._stiffness[rows]).T  # flexibilities
        knot_n, knot_m, knot_fall = self._knots[:, self._curve[rows]]
        beyond = np.maximum(m[:, None] - knot_m, 0.0) * bending[:, None]
        passed = ((n[:, None] - knot_n) * axial[:, None] > knot_fall * beyond).sum(axis=1)
        is_apex = (passed == 0) | (passed == self._width)
        arcs = self._arcs(self._curve[rows] * self._width + np.clip(passed - 1, 0, self._width - 2))
        t = np.full(len(rows), 0.5)
        for _ in range(_NEWTON_STEPS):
            on_n, on_m, fall = arcs.at(t)
            flow = (m - on_m) * bending
            slope = arcs.run * (axial + fall**2 * bending) + np.maximum(flow, 0.0) * arcs.bend
            slope = np.maximum(slope, ROUND_OFF**2 * axial)
            t = np.clip(t + ((n - on_n) * axial - fall * flow) / slope, 0.0, 1.0)
        on_n, on_m, fall = arcs.at(np.where(passed == 0, 0.0, t))
        along = np.column_stack([np.ones(len(rows)), -fall])
        stiffness = np.where(is_apex, 0.0, arcs.run / slope)
        tangents = stiffness[:, None, None] * along[:, :, None] * along[:, None, :]
        return np.column_stack([on_n, on_m]), tangents

    def answer(self, deformations: Floats, memory: Floats) -> Answer:
        trial = self._stiffness * (deformations - memory)
        forces = trial.copy()
        tangents = self._stiffness[:, :, None] * np.eye(2)
        # Reversing every stress reverses both forces, so hogging is read off the sagging half.
        scales = self._strength * np.where(trial[:, 1:] < 0, -1.0, 1.0)
        n, m = (trial / scales).T
        use = self._use(n, m)
        if len(rows := np.flatnonzero(use > 1)):
            shares, stiffness = self._nearest(rows, n[rows], m[rows])
            forces[rows] = shares * scales[rows]
            tangents[rows] = stiffness * scales[rows, :, None] * scales[rows, None, :]
        return Answer(forces, tangents, use, memory + (trial - forces) / self._stiffness)
