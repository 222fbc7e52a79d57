"""The least factor at which a stiffness matrix, with a geometric one added, stops being stable.

Small problems are solved for all their roots at once, without SciPy. Large ones are sparse.
"""

import math
from typing import TYPE_CHECKING

import numpy as np

from plasticalc.numerics.arrays import Floats, Ints, summed
from plasticalc.numerics.highs import SolverError
from plasticalc.numerics.tolerances import NEGLIGIBLE

if TYPE_CHECKING:
    from plasticalc.numerics.symmetric import SparsePencil

_MOST_DENSE = 110  # freedoms
_CLOSELY = 1e-7
# Shares of the diagonal, tried in turn, that give a mechanism just enough stiffness to be solved.
_PROPS = (0.0, 1e-14, 1e-12, 1e-10)


def block_entries(freedoms: Ints) -> tuple[Ints, Ints]:
    """Return the row and the column of each entry of square blocks, given each block's freedoms."""
    width = freedoms.shape[1]
    return np.repeat(freedoms, width, axis=1).ravel(), np.tile(freedoms, width).ravel()


class Pencil:
    """This is an elastic stiffness, to which geometric stiffnesses on the same elements are added.

    Each matrix is given as a block for each element. `freedoms` numbers the rows of each block,
    with -1 for one that is held.
    """

    def __init__(self, blocks: Floats, freedoms: Ints) -> None:
        self._size = size = int(freedoms.max()) + 1
        self._is_dense = size <= _MOST_DENSE
        rows, columns = block_entries(freedoms)
        self._free = np.flatnonzero((rows >= 0) & (columns >= 0))
        rows, columns = rows[self._free], columns[self._free]
        diagonal = np.bincount(rows, blocks.ravel()[self._free] * (rows == columns), size)
        is_idle = diagonal <= 0  # a freedom that no element moves
        self._scale = 1 / np.sqrt(np.where(is_idle, 1.0, diagonal))
        self._scaling = self._scale[rows] * self._scale[columns]

        # The last entries are the props, on the diagonal.
        rows, columns = (np.append(numbers, np.arange(size)) for numbers in (rows, columns))
        if self._is_dense:
            self._cells = rows * size + columns
        else:
            from plasticalc.numerics.symmetric import SymmetricPattern

            self._pattern = SymmetricPattern(rows, columns, size)
        self._stiffness = self._entries(blocks)
        for prop in _PROPS:
            self._stiffness[-size:] = np.where(is_idle, 1.0, prop)
            if self._is_stable():
                return
        raise SolverError("the stiffnesses differ too much for the critical factor to be found")

    def _entries(self, blocks: Floats) -> Floats:
        entries = np.zeros(len(self._free) + self._size)
        np.multiply(blocks.ravel()[self._free], self._scaling, out=entries[: len(self._free)])
        return entries

    def _dense(self, entries: Floats) -> Floats:
        return summed(self._cells, entries, self._size**2).reshape(self._size, -1)

    def _is_stable(self) -> bool:
        """Return whether the elastic stiffness is positive definite."""
        if not self._is_dense:
            return self._pattern.is_stable(self._pattern.stored(self._stiffness))
        try:
            self._inverse_root = np.linalg.inv(np.linalg.cholesky(self._dense(self._stiffness)))
        except np.linalg.LinAlgError:
            return False
        return True

    def _softening(self, blocks: Floats) -> Floats:
        """Return the symmetric matrix whose eigenvalues are the reciprocals of the factors."""
        root = self._inverse_root
        return np.asarray(-root @ self._dense(self._entries(blocks)) @ root.T)

    def _sparse(self, blocks: Floats) -> "SparsePencil":
        from plasticalc.numerics.symmetric import SparsePencil

        return SparsePencil(self._pattern, self._stiffness, self._entries(blocks))

    def critical_factor(self, geometric: Floats) -> float:
        """Return the least positive factor on a geometric stiffness, or infinity."""
        if not self._is_dense:
            return self._sparse(geometric).critical_factor(1.0, 4.0, _CLOSELY)
        greatest = float(np.linalg.eigvalsh(self._softening(geometric))[-1])
        return 1 / greatest if greatest > NEGLIGIBLE else math.inf

    def mode(self, geometric: Floats) -> Floats:
        """Return the shape at that factor. A last entry of 0 stands for the held freedoms."""
        if self._is_dense:
            shape = self._inverse_root.T @ np.linalg.eigh(self._softening(geometric))[1][:, -1]
        else:
            shape = self._sparse(geometric).mode(self.critical_factor(geometric))
        return np.append(shape * self._scale, 0.0)
