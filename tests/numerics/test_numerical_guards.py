"""What the solvers' libraries are not trusted to report by themselves."""

import pytest
from threadpoolctl import threadpool_info, threadpool_limits

from plasticalc.numerics.highs import LinearProgram, SolverError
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
