"""How far a long calculation has come. Nothing is shown unless someone is watching."""

from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from contextvars import ContextVar
from typing import NamedTuple, TypeVar

T = TypeVar("T")
Watcher = Callable[[float], None]


class _Stretch(NamedTuple):
    """This is the part of the whole that the work in hand makes up."""

    watcher: Watcher
    start: float = 0.0
    size: float = 1.0


_current: ContextVar[_Stretch | None] = ContextVar("progress", default=None)


@contextmanager
def watched(watcher: Watcher) -> Iterator[None]:
    """Within this, `watcher` is told the share of the work that is done."""
    token = _current.set(_Stretch(watcher))
    try:
        yield
    finally:
        _current.reset(token)


def stop_watching() -> None:
    """Report no more. A forked worker must not draw on its parent's terminal."""
    _current.set(None)


def reached(share: float) -> None:
    """Report that this share of the work in hand is done."""
    if stretch := _current.get():
        stretch.watcher(stretch.start + stretch.size * min(share, 1.0))


@contextmanager
def stage(done: int, count: int) -> Iterator[None]:
    """Count the work within as one of `count` equal parts of the work in hand."""
    if (whole := _current.get()) is None:
        yield
        return
    size = whole.size / count
    _current.set(_Stretch(whole.watcher, whole.start + done * size, size))
    reached(0.0)
    try:
        yield
    finally:
        if _current.get():
            _current.set(whole)


def tracked(items: Sequence[T]) -> Iterator[T]:
    """The work on each item is a stage."""
    for done, item in enumerate(items):
        with stage(done, len(items)):
            yield item
