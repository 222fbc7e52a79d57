"""One BLAS thread for the step-by-step analyses.

Their matrices are too small to share out, and NumPy's and SciPy's pools of waiting threads slow
each other several times over. The caller's own setting is put back afterwards.
"""

import threading
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager
from functools import cache

import scipy.linalg  # noqa: F401  # so that its BLAS is loaded before the pools are listed
from threadpoolctl import ThreadpoolController


@cache
def _pools() -> ThreadpoolController:
    return ThreadpoolController()


class _Limit:
    """The setting is the process's, so the first analysis sets it and the last restores it."""

    def __init__(self) -> None:
        self._lock = threading.Lock()
        self._analyses = 0
        self._restore = ExitStack()

    @contextmanager
    def __call__(self) -> Iterator[None]:
        with self._lock:
            if not self._analyses:
                self._restore.enter_context(_pools().limit(limits=1, user_api="blas"))
            self._analyses += 1
        try:
            yield
        finally:
            with self._lock:
                self._analyses -= 1
                if not self._analyses:
                    self._restore.close()


one_thread = _Limit()
