"""The linear program that the static theorems share: forces in equilibrium, within limits."""

import numpy as np

from plasticalc.frames.statics.equilibrium import Statics
from plasticalc.numerics.arrays import Floats
from plasticalc.numerics.echelon import SparseRow
from plasticalc.numerics.highs import LinearProgram

_AXIAL_COST = 0.01  # beside 1 for a moment, where the forces are to be kept small
_LOAD_REWARD = 1e5


class ForceProgram:
    """The columns are the basic forces, and then one number to be optimised, such as a load factor.

    With `keeps_small`, each force is the difference of two columns, and both cost. That picks a
    natural field where the limits leave a choice.
    """

    def __init__(
        self,
        statics: Statics,
        force_bounds: tuple[Floats, Floats],
        factor_bounds: tuple[float, float],
        factor_cost: float = -1.0,
        keeps_small: bool = False,
        **options: float | str,
    ) -> None:
        self._statics, self._keeps_small = statics, keeps_small
        (lower, upper), (least, most) = force_bounds, factor_bounds
        self.count = len(lower)
        if keeps_small:
            cost = np.tile([_AXIAL_COST, 1.0, 1.0], self.count // 3)
            reward = factor_cost * _LOAD_REWARD * len(statics.carried)
            columns = (
                np.r_[cost, reward, cost],
                np.r_[0 * cost, least, 0 * cost],
                np.r_[upper, most, -lower],
            )
        else:
            columns = (
                np.r_[np.zeros(self.count), factor_cost],
                np.r_[lower, least],
                np.r_[upper, most],
            )
        self.highs = LinearProgram(*columns, **options)

    def row(self, forces: SparseRow, on_factor: float | None = None) -> SparseRow:
        """Return a row of the program, from its entries for the forces and for the factor."""
        row = dict(forces)
        if self._keeps_small:
            row |= {column + self.count + 1: -entry for column, entry in forces.items()}
        if on_factor is not None:
            row[self.count] = on_factor
        return row

    def solution(self) -> tuple[Floats, float]:
        """Return the forces and the factor of the last solve."""
        values = self.highs.values
        forces = values[: self.count]
        if self._keeps_small:
            forces = forces - values[self.count + 1 :]
        return forces, float(values[self.count])

    def seek_only_the_factor(self) -> None:
        """Stop keeping the forces small."""
        self.highs.keep_costs(-np.eye(1, 2 * self.count + 1, self.count)[0])

    def node_movements(self, duals: Floats, reference: float) -> Floats:
        """Return the mechanism that the duals of equilibrium give, without dimensions."""
        statics = self._statics
        movements = np.zeros(statics.held.shape)
        movements.flat[statics.solved] = duals[: len(statics.solved)] / reference
        return movements


def unlimited(statics: Statics) -> Floats:
    """Return an upper bound that leaves free each basic force that the frame can carry."""
    return np.where(statics.carried, np.inf, 0.0).ravel()
