"""The least factor at which a stiffness matrix, with a geometric one added, stops being stable.

Small problems are solved for all their roots at once. Large ones are sparse, and are solved by
bisection, so that no lower mode can be missed.
"""

import math
from typing import TYPE_CHECKING, Any

import numpy as np
from numpy.typing import NDArray

from plasticalc.numerics.arrays import Floats
from plasticalc.numerics.highs import SolverError
from plasticalc.numerics.tolerances import NEGLIGIBLE

if TYPE_CHECKING:
    from scipy.sparse import csc_array

_MOST_DENSE = 400  # freedoms
_CLOSELY = 1e-7
# Shares of the diagonal, tried in turn, that give a mechanism just enough stiffness to be solved.
_PROPS = (0.0, 1e-14, 1e-12, 1e-10)
_INVERSE_ITERATIONS = 4
_BELOW_THE_ROOT = 100 * _CLOSELY  # the shift for inverse iteration must not be singular


def is_stable(matrix: "csc_array[np.float64]") -> bool:
    """Return whether a sparse symmetric matrix is positive definite."""
    from scipy.sparse import csc_array
    from scipy.sparse.linalg import splu

    options = {"SymmetricMode": True}
    try:
        factors = splu(csc_array(matrix), "MMD_AT_PLUS_A", diag_pivot_thresh=0.0, options=options)
    except RuntimeError:  # exactly singular
        return False
    return bool((factors.perm_r == factors.perm_c).all() and (factors.U.diagonal() > 0).all())


def bisected(
    base: "csc_array[np.float64]",
    added: "csc_array[np.float64]",
    guess: float,
    widen: float,
    tolerance: float,
) -> float:
    """Return the least factor at which `base + factor * added` is not stable, or infinity."""
    low, high = guess / widen, guess * widen
    while is_stable(base + high * added):
        if high > guess / NEGLIGIBLE:
            return math.inf
        low = high
        high = high * widen
        widen = min(widen * widen, 8.0)
    while not is_stable(base + low * added):
        low, high, widen = low / widen, low, min(widen * widen, 8.0)
    while high > low * (1 + tolerance):
        middle = math.sqrt(low * high)
        low, high = (middle, high) if is_stable(base + middle * added) else (low, middle)
    return math.sqrt(low * high)


def sparse_mode(
    base: "csc_array[np.float64]", added: "csc_array[np.float64]", factor: float
) -> Floats:
    """Return the shape that goes with the least factor, by inverse iteration just below it."""
    from scipy.sparse import csc_array
    from scipy.sparse.linalg import splu

    solver = splu(csc_array(base + factor * (1 - _BELOW_THE_ROOT) * added))
    shape: Floats = np.random.default_rng(0).normal(size=base.shape[0])
    for _ in range(_INVERSE_ITERATIONS):
        shape = solver.solve(np.asarray(added @ shape))
        shape /= np.abs(shape).max()
    return shape


class Pencil:
    """This is an elastic stiffness, to which geometric stiffnesses on the same elements are added.

    Each matrix is given as a block for each element. `freedoms` numbers the rows of each block,
    with -1 for one that is held.
    """

    def __init__(self, blocks: Floats, freedoms: NDArray[np.intp]) -> None:
        self._size = size = int(freedoms.max()) + 1
        self._is_dense = size <= _MOST_DENSE
        rows, columns = np.broadcast_arrays(freedoms[:, :, None], freedoms[:, None, :])
        self._is_free = (rows >= 0) & (columns >= 0)
        self._rows, self._columns = rows[self._is_free], columns[self._is_free]
        on_diagonal = blocks[self._is_free] * (self._rows == self._columns)
        diagonal = np.bincount(self._rows, on_diagonal, size)
        is_idle = diagonal <= 0  # a freedom that no element moves
        self._scale = 1 / np.sqrt(np.where(is_idle, 1.0, diagonal))
        self._scaling = self._scale[self._rows] * self._scale[self._columns]
        stiffness = self._assembled(blocks)
        for prop in _PROPS:
            if self._factorise(stiffness, np.where(is_idle, 1.0, prop)):
                return
        raise SolverError("the stiffnesses differ too much for the critical factor to be found")

    def _assembled(self, blocks: Floats) -> Any:
        size, values = self._size, blocks[self._is_free] * self._scaling
        if self._is_dense:
            return np.bincount(self._rows * size + self._columns, values, size**2).reshape(size, -1)
        from scipy.sparse import csc_array

        return csc_array((values, (self._rows, self._columns)), shape=(size, size))

    def _factorise(self, stiffness: Any, props: Floats) -> bool:
        """Return whether the stiffness is positive definite with this added to its diagonal."""
        if not self._is_dense:
            from scipy.sparse import diags_array

            self._stiffness = stiffness + diags_array(props)
            return is_stable(self._stiffness)
        try:
            self._inverse_root = np.linalg.inv(np.linalg.cholesky(stiffness + np.diag(props)))
        except np.linalg.LinAlgError:
            return False
        return True

    def _softening(self, blocks: Floats) -> Floats:
        """Return the symmetric matrix whose eigenvalues are the reciprocals of the factors."""
        return np.asarray(-self._inverse_root @ self._assembled(blocks) @ self._inverse_root.T)

    def critical_factor(self, geometric: Floats) -> float:
        """Return the least positive factor on a geometric stiffness, or infinity."""
        if not self._is_dense:
            return bisected(self._stiffness, self._assembled(geometric), 1.0, 4.0, _CLOSELY)
        greatest = float(np.linalg.eigvalsh(self._softening(geometric))[-1])
        return 1 / greatest if greatest > NEGLIGIBLE else math.inf

    def mode(self, geometric: Floats) -> Floats:
        """Return the shape at that factor. A last entry of 0 stands for the held freedoms."""
        if self._is_dense:
            shape = self._inverse_root.T @ np.linalg.eigh(self._softening(geometric))[1][:, -1]
        else:
            factor = self.critical_factor(geometric)
            shape = sparse_mode(self._stiffness, self._assembled(geometric), factor)
        return np.append(shape * self._scale, 0.0)
