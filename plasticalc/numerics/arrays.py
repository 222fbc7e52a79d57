"""The types of the NumPy arrays that the solvers pass, and a sum by slots."""

import numpy as np
from numpy.typing import NDArray

Floats = NDArray[np.float64]
Ints = NDArray[np.int64]
Flags = NDArray[np.bool_]


def summed(slots: Ints, values: Floats, size: int) -> Floats:
    """Return the total of the values that fall in each slot."""
    return np.asarray(np.bincount(slots, values, size), dtype=np.float64)
