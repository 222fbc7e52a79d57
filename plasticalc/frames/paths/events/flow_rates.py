"""How fast each yielded site flows as the loads grow: a linear complementarity problem.

A site either flows forward and stays at yield, or does not flow and does not pass yield. Solving
for all at once settles unloading, simultaneous hinges and mechanisms that are not collapse.
"""

from typing import NamedTuple

import numpy as np
from scipy.linalg import lapack

from plasticalc.frames.elastic.response import ElasticFrame
from plasticalc.numerics.arrays import Flags, Floats, Ints
from plasticalc.numerics.highs import SolverError
from plasticalc.numerics.tolerances import NEGLIGIBLE, ROUND_OFF

_SINGULAR = 2e-14  # a mechanism's stiffness, to the square of the solver's error
_PUSHED = 10 * ROUND_OFF
_NEUTRAL = 10 * NEGLIGIBLE
_BLOCKING = 100 * NEGLIGIBLE  # a site with less of a mechanism's movement is no part of it
_LEAST_STIFFNESS = 1e-3  # of a typical member's, for judging round-off at a determinate site


class Relief(NamedTuple):
    """This holds how flow at each site relieves each other, and the size that round-off is judged
    by.
    """

    stiffness: Floats
    size: Floats

    def block(self, rows: Ints, columns: Ints) -> Floats:
        return self.stiffness.take(rows, axis=0).take(columns, axis=1)

    def dependence(self, basic: Ints, others: Ints, ties: Floats) -> Flags:
        """Return which of `others` would make a mechanism with the basic sites."""
        relieved = np.einsum("ij,ij->j", self.block(basic, others), ties)
        left = self.stiffness[others, others] - relieved
        return np.asarray(left <= _SINGULAR * (self.size[others] + self.size[basic] @ ties**2))


class Influence:
    """This holds the self-stress from a unit plastic deformation, solved for each one when first
    needed.
    """

    def __init__(self, elastic: ElasticFrame) -> None:
        self._elastic = elastic
        size = elastic.spans.statics.carried.size
        self._slots = np.full(size, -1)
        self._columns = np.zeros(0, dtype=np.int64)
        self._stress, self._strain = np.zeros((2, 0, size))
        self._gram = np.zeros((0, 0))
        self._moves = np.zeros((0, elastic.spans.statics.held.size))
        self._least = _LEAST_STIFFNESS * np.resize(elastic.typical_stiffness, size)

    def _add(self, column: int) -> None:
        elastic, slot = self._elastic, len(self._columns)
        if slot == len(self._gram):
            more = slot // 2 + 8
            self._stress, self._strain, self._moves = (
                np.pad(table, ((0, more), (0, 0)))
                for table in (self._stress, self._strain, self._moves)
            )
            self._gram = np.pad(self._gram, (0, more))
        unit = np.zeros(len(self._slots))
        unit[column] = 1.0
        stress, moves = elastic.solve(elastic.spans.nothing.nodal, unit.reshape(-1, 3))
        self._stress[slot], self._moves[slot] = stress.ravel(), moves.ravel()
        self._strain[slot] = np.einsum("mij,mj->mi", elastic.root, stress).ravel()
        # As an energy, a mechanism's stiffness is zero to the square of the solver's error.
        energies = self._strain[: slot + 1] @ self._strain[slot]
        self._gram[slot, : slot + 1] = self._gram[: slot + 1, slot] = energies
        self._slots[column] = slot
        self._columns = np.append(self._columns, column)

    def relief(self, columns: Ints, weights: Floats) -> Relief:
        """Return the relief between sites that deform these basic `columns` by these `weights`."""
        for column in sorted(set(columns[self._slots[columns] < 0].tolist())):
            self._add(column)
        slots = self._slots[columns]
        gram = self._gram[:, : len(self._columns)]
        half = np.ascontiguousarray(np.einsum("sk,skc->cs", weights, gram[slots]))
        size = (weights**2 * (gram[slots, slots] + self._least[columns])).sum(axis=1)
        return Relief(np.einsum("sk,skc->sc", weights, half[slots]), size)

    def stress(self, plastic: Floats) -> Floats:
        """Return the basic forces that these plastic deformations lock in."""
        return plastic[self._columns] @ self._stress[: len(self._columns)]

    def moves(self, plastic: Floats) -> Floats:
        """Return the movements of the nodes that they cause."""
        return np.asarray(plastic[self._columns] @ self._moves[: len(self._columns)]).reshape(-1, 3)


def solve_definite(matrix: Floats, right: Floats) -> Floats | None:
    """Return the solution, or None if the matrix is not positive definite."""
    if not len(matrix):
        return right.copy()
    _, solution, failed = lapack.dposv(matrix.T, right)  # the same, in LAPACK's order
    return None if failed else np.asarray(solution)


class Rates(NamedTuple):
    """For a mechanism, the multipliers are of its movement at constant load."""

    flowing: Flags  # independent sites that flow
    neutral: Flags  # the others that stay at yield
    multipliers: Floats
    is_mechanism: bool = False


def least_flow(relief: Relief, push: Floats, guess: Flags) -> Rates:
    """Minimise x'Kx/2 - push'x over x >= 0 by active sets. With no floor, it is a mechanism."""
    stiffness, size = relief
    flowing = guess.copy()
    x = np.zeros(len(push))
    for _ in range(50 + 10 * len(push)):
        basic = np.flatnonzero(flowing)
        block = relief.block(basic, basic)
        target = solve_definite(block, push[basic])
        if target is None:
            flowing[:], x[:] = False, 0.0
            continue
        if (backward := target < 0).any():
            shares = x[basic][backward] / (x[basic] - target)[backward]
            x[basic] += shares.min() * (target - x[basic])
            stopped = basic[backward][shares <= shares.min()]
            flowing[stopped], x[stopped] = False, 0.0
            continue
        x[basic] = target
        excess = push - stiffness @ x
        scale = np.abs(stiffness) @ x + np.abs(push).max(initial=0.0)
        pushed = ~flowing & (excess > _PUSHED * scale)
        if not pushed.any():
            return Rates(flowing, ~flowing & (excess >= -_NEUTRAL * scale), x)
        new = np.array([np.argmax(np.where(pushed, excess, -np.inf))])
        ties = solve_definite(block, relief.block(basic, new))
        assert ties is not None
        if relief.dependence(basic, new, ties)[0]:
            # A mechanism, unless some site would have to turn backward in it.
            tie = ties[:, 0]
            reach = np.sqrt(size[basic]) * tie
            least = _BLOCKING * max(np.abs(reach).max(initial=0.0), size[new[0]] ** 0.5)
            if not (blocking := reach > least).any():
                x[basic], x[new] = np.where(reach < -least, -tie, 0.0), 1.0
                return Rates(flowing, ~flowing, x, is_mechanism=True)
            travel = np.where(blocking, x[basic] / np.where(blocking, tie, 1.0), np.inf)
            x[basic] = np.maximum(x[basic] - travel.min() * tie, 0.0)
            x[new] = travel.min()
            flowing[basic[np.argmin(travel)]], x[basic[np.argmin(travel)]] = False, 0.0
        flowing[new] = True
    raise SolverError("the hinge sequence could not decide which hinges rotate")


def shared(relief: Relief, rates: Rates) -> Floats:
    """Return the multipliers spread evenly over neutral sites that can take a share without stress.

    Twin hinges of a symmetric frame then turn alike, though one of them would do.
    """
    basic, others = np.flatnonzero(rates.flowing), np.flatnonzero(rates.neutral)
    if not (len(basic) and len(others)):
        return rates.multipliers
    ties = solve_definite(relief.block(basic, basic), relief.block(basic, others))
    if ties is None:
        return rates.multipliers
    flowing = rates.multipliers[basic]
    taking = relief.dependence(basic, others, ties)
    while taking.any():
        used = ties[:, taking]
        share = np.linalg.solve(used.T @ used + np.eye(used.shape[1]), used.T @ flowing)
        if share.min() >= 0:
            taken = used @ share
            over = taken > np.maximum(flowing, 0.0) + NEGLIGIBLE * flowing.max()
            part = (np.maximum(flowing[over], 0.0) / taken[over]).min(initial=1.0)
            x = rates.multipliers.copy()
            x[basic], x[others[taking]] = flowing - part * taken, part * share
            return x
        taking[np.flatnonzero(taking)[share < 0]] = False
    return rates.multipliers
