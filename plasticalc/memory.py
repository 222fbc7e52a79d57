"""The garbage collector's setting. By default it takes up to a third of a design's time."""

import gc
from collections.abc import Iterator
from contextlib import contextmanager

SELDOM = (200_000, 20, 100)


@contextmanager
def collecting_seldom() -> Iterator[None]:
    """Collect seldom within, and then put back the caller's own setting."""
    before = gc.get_threshold()
    if before[0]:  # or else the caller has turned collection off
        gc.set_threshold(*SELDOM)
    try:
        yield
    finally:
        gc.set_threshold(*before)
