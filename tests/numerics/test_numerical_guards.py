"""What the solvers' libraries are not trusted to report by themselves."""

import numpy as np
import pytest
from threadpoolctl import threadpool_info, threadpool_limits

from plasticalc.numerics.highs import LinearProgram, SolverError
from plasticalc.numerics.symmetric import SEVERAL, SymmetricPattern
from plasticalc.numerics.threads import one_thread


def blas_threads():
    return {pool["num_threads"] for pool in threadpool_info() if pool["user_api"] == "blas"}


def test_analyses_that_overlap_restore_the_callers_threads():
    with threadpool_limits(2, "blas"):
        before = blas_threads()
        first, second = one_thread(), one_thread()
        first.__enter__()
        second.__enter__()
        first.__exit__(None, None, None)
        assert blas_threads() <= {1}
        second.__exit__(None, None, None)
        assert blas_threads() == before


def test_an_option_that_highs_refuses_is_an_error():
    with pytest.raises(SolverError, match="no_such_option"):
        LinearProgram([1.0], [0.0], [1.0], no_such_option=1)


@pytest.mark.parametrize("width", [3, 90], ids=["banded", "wide"])
@pytest.mark.parametrize("shift", [0, 1, 3])
def test_factors_solve_and_count_the_negative_eigenvalues(width, shift):
    size, draw = 120, np.random.default_rng(width)
    dense = np.triu(np.tril(draw.normal(size=(size, size))), -width)
    dense += dense.T
    roots = np.linalg.eigvalsh(dense)
    dense -= np.eye(size) * (roots[shift] - 1e-3)
    rows, columns = np.nonzero(dense)
    pattern, values = SymmetricPattern(rows, columns, size), dense[rows, columns]
    factors, right = pattern.factorised(values), draw.normal(size=size)
    assert factors.negative_eigenvalues == shift
    assert pattern.is_stable(pattern.stored(values)) == (shift == 0)
    assert dense @ factors.solve(right) == pytest.approx(right, abs=1e-6)


def test_a_swap_of_rows_is_never_read_as_stable():
    """The pivots of [[0, 1], [1, 0]] are both positive once its rows are swapped."""
    pattern = SymmetricPattern(np.array([0, 1]), np.array([1, 0]), 2, is_ordered=True)
    assert pattern.factorised(np.ones(2)).negative_eigenvalues == SEVERAL
