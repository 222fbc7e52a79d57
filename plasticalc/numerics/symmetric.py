"""Symmetric sparse matrices whose entries change while their pattern stays the same.

The pattern is worked out once. Each matrix is then filled by one array operation, and factorised in
band form by LAPACK. SuperLU takes those that are too wide for that, or not positive definite.
"""

import math
from collections.abc import Callable
from functools import cached_property

import numpy as np
from scipy import sparse
from scipy.linalg import lapack
from scipy.sparse.csgraph import reverse_cuthill_mckee
from scipy.sparse.linalg import SuperLU, splu

from plasticalc.numerics.arrays import Floats, Ints, summed
from plasticalc.numerics.tolerances import NEGLIGIBLE

_WIDEST_BAND = 64  # beyond this, a band fills in more than a sparse factorisation does
SEVERAL = 2  # stands for a count of negative eigenvalues that is above 1, or not known
_INVERSE_ITERATIONS = 4
_BELOW_THE_ROOT = 1e-5  # the shift for inverse iteration must not be singular


class BandFactors:
    """These are the Cholesky factors of a positive definite matrix."""

    is_definite = True
    negative_eigenvalues = 0

    def __init__(self, root: Floats, order: Ints, places: Ints) -> None:
        self._root, self._order, self._places = root, order, places

    def solve(self, right: Floats) -> Floats:
        solution: Floats = lapack.dpbtrs(self._root, right[self._order], lower=1)[0]
        return solution[self._places]


class SparseFactors:
    """These are factors found without pivoting, so that the matrix's inertia can be read.

    They are found only when they are needed. An exactly singular matrix then raises `RuntimeError`.
    """

    def __init__(self, factorise: Callable[[], SuperLU], may_be_definite: bool = True) -> None:
        self._factorise, self._may_be_definite = factorise, may_be_definite

    @cached_property
    def _factors(self) -> SuperLU:
        return self._factorise()

    def solve(self, right: Floats) -> Floats:
        return np.asarray(self._factors.solve(right))

    @property
    def is_definite(self) -> bool:
        return self._may_be_definite and not self.negative_eigenvalues

    @cached_property
    def negative_eigenvalues(self) -> int:
        if (self._factors.perm_r != self._factors.perm_c).any():
            return SEVERAL  # a zero pivot forced a swap of rows, so the signs count nothing
        return int((self._factors.U.diagonal() < 0).sum())


class SymmetricPattern:
    """This holds the row and the column of each entry. Entries in one place are added.

    An entry whose row or column is outside `size` is left out, as that of a held freedom is.
    `is_ordered` says that elimination in the given order fills in little.
    """

    def __init__(self, rows: Ints, columns: Ints, size: int, is_ordered: bool = False) -> None:
        self.size, self._is_ordered = size, is_ordered
        self._kept = np.flatnonzero(
            (np.minimum(rows, columns) >= 0) & (np.maximum(rows, columns) < size)
        )
        rows, columns = rows[self._kept], columns[self._kept]
        cells, self._slots = np.unique(columns * size + rows, return_inverse=True)
        self._rows = (cells % size).astype(np.int32)
        self._starts = np.searchsorted(cells, np.arange(size + 1) * size).astype(np.int32)

        joined = self._matrix(np.ones(len(cells)))
        self._order = np.asarray(reverse_cuthill_mckee(joined, symmetric_mode=True), dtype=np.int64)
        self._places = np.argsort(self._order)
        below = self._places[rows] - self._places[columns]
        self._width = int(below.max(initial=0)) + 1
        self._is_banded = self._width <= _WIDEST_BAND
        self._in_band = self._kept[below >= 0]
        self._band_slots = (self._places[columns] * self._width + below)[below >= 0]

    def _matrix(self, data: Floats) -> "sparse.csc_array[np.float64]":
        return sparse.csc_array((data, self._rows, self._starts), (self.size, self.size))

    def _compressed(self, values: Floats) -> Floats:
        return summed(self._slots, values[self._kept], len(self._rows))

    def _band(self, values: Floats) -> Floats:
        band = summed(self._band_slots, values[self._in_band], self.size * self._width)
        return band.reshape(-1, self._width).T

    def matrix(self, values: Floats) -> "sparse.csc_array[np.float64]":
        """Return the matrix with these values for its entries."""
        return self._matrix(self._compressed(values))

    def _sparse_factors(self, data: Floats) -> SuperLU:
        matrix, symmetric = self._matrix(data), {"SymmetricMode": True}
        if self._is_ordered:
            return splu(matrix, "NATURAL", 0.0, relax=1, panel_size=1, options=symmetric)
        return splu(matrix, "MMD_AT_PLUS_A", 0.0, options=symmetric)

    def factorised(self, values: Floats) -> BandFactors | SparseFactors:
        """Return the factors of the matrix with these values for its entries."""
        if self._is_banded:
            root, failed = lapack.dpbtrf(self._band(values), lower=1, overwrite_ab=1)
            if not failed:
                return BandFactors(root, self._order, self._places)
        return SparseFactors(
            lambda: self._sparse_factors(self._compressed(values)),
            may_be_definite=not self._is_banded,
        )

    def stored(self, values: Floats) -> Floats:
        """Return a matrix in the form that `is_stable` takes. Sums and multiples keep that form."""
        return self._band(values) if self._is_banded else self._compressed(values)

    def is_stable(self, stored: Floats) -> bool:
        """Return whether a matrix is positive definite."""
        if self._is_banded:
            return not lapack.dpbtrf(stored, lower=1)[1]
        try:
            return SparseFactors(lambda: self._sparse_factors(stored)).is_definite
        except RuntimeError:  # exactly singular
            return False


class SparsePencil:
    """This is a stiffness, `base`, to which a multiple of a geometric one is `added`."""

    def __init__(self, pattern: SymmetricPattern, base: Floats, added: Floats) -> None:
        self._pattern, self._values = pattern, (base, added)
        self._base, self._added = pattern.stored(base), pattern.stored(added)

    @classmethod
    def of(
        cls, base: "sparse.csc_array[np.float64]", added: "sparse.csc_array[np.float64]"
    ) -> "SparsePencil":
        first, second = base.tocoo(), added.tocoo()
        rows = np.concatenate([first.row, second.row], dtype=np.int64)
        columns = np.concatenate([first.col, second.col], dtype=np.int64)
        return cls(
            SymmetricPattern(rows, columns, base.shape[0]),
            np.concatenate([first.data, 0 * second.data]),
            np.concatenate([0 * first.data, second.data]),
        )

    def is_stable(self, factor: float) -> bool:
        return self._pattern.is_stable(self._base + factor * self._added)

    def critical_factor(self, guess: float, widen: float, tolerance: float) -> float:
        """Return the least factor at which it is not stable, or infinity.

        It is found by bisection, so that no lower mode can be missed.
        """
        low, high = guess / widen, guess * widen
        while self.is_stable(high):
            if high > guess / NEGLIGIBLE:
                return math.inf
            low, high = high, high * widen
            widen = min(widen * widen, 8.0)
        while not self.is_stable(low):
            low, high = low / widen, low
            widen = min(widen * widen, 8.0)
        while high > low * (1 + tolerance):
            middle = math.sqrt(low * high)
            low, high = (middle, high) if self.is_stable(middle) else (low, middle)
        return math.sqrt(low * high)

    def mode(self, factor: float) -> Floats:
        """Return the shape that goes with the least factor, by inverse iteration just below it."""
        base, added = self._values
        factors = self._pattern.factorised(base + factor * (1 - _BELOW_THE_ROOT) * added)
        geometric = self._pattern.matrix(added)
        shape: Floats = np.random.default_rng(0).normal(size=self._pattern.size)
        for _ in range(_INVERSE_ITERATIONS):
            shape = factors.solve(np.asarray(geometric @ shape))
            shape /= np.abs(shape).max()
        return shape
