"""Work that is spread over several processes, and handed back in order."""

import os
import signal
import sys
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from contextvars import ContextVar
from typing import Any, TypeVar

from plasticalc.errors import NoAnswerError
from plasticalc.progress import reached, stop_watching, tracked

_MOST_WORKERS = 61  # all that Windows can wait for
ItemT = TypeVar("ItemT")
T = TypeVar("T")
_WORTH_SPREADING = 8  # slow items for each process
_jobs: ContextVar[int | None] = ContextVar("jobs", default=1)
_work: ContextVar[Callable[[Any], Any]] = ContextVar("work")  # in a worker


def _cores() -> int:
    return len(os.sched_getaffinity(0)) if sys.platform == "linux" else os.cpu_count() or 1


@contextmanager
def using(jobs: int | None) -> Iterator[None]:
    """Let the work within use so many processes. 0 is one for each core, and None leaves it
    to the work.
    """
    token = _jobs.set(_cores() if jobs == 0 else jobs)
    try:
        yield
    finally:
        _jobs.reset(token)


def _follow_the_parent() -> None:
    """On Ctrl-C a worker just ends, and the parent reports it. It ends if the parent does, too."""
    import multiprocessing
    import threading

    def watch() -> None:
        if parent := multiprocessing.parent_process():
            parent.join()
            os._exit(1)

    signal.signal(signal.SIGINT, signal.SIG_DFL)
    threading.Thread(target=watch, daemon=True).start()


def _start_worker(work: Callable[[Any], Any]) -> None:
    """Take the work once, so that all of a worker's items share what it has found."""
    _follow_the_parent()
    stop_watching()
    _jobs.set(1)
    _work.set(work)


def _do(item: object) -> Any:
    return _work.get()(item)


def in_order(
    work: Callable[[ItemT], T], items: Sequence[ItemT], is_slow: bool = False
) -> Iterator[T]:
    """Yield what `work` makes of each item. Both must be able to be pickled.

    The outermost call with several items takes the processes: a batch's files, or else the
    combinations of its one file. Unless a number is asked for, only many slow items are spread.
    """
    if (jobs := _jobs.get()) is None:
        jobs = min(_cores(), len(items) // _WORTH_SPREADING) if is_slow else 1
    if (workers := min(jobs, len(items), _MOST_WORKERS)) < 2:
        yield from map(work, tracked(items))
        return
    from concurrent.futures import ProcessPoolExecutor
    from concurrent.futures.process import BrokenProcessPool
    from multiprocessing import active_children

    pool = ProcessPoolExecutor(workers, initializer=_start_worker, initargs=(work,))
    try:
        chunk = min(16, 1 + len(items) // (8 * workers))
        for done, outcome in enumerate(pool.map(_do, items, chunksize=chunk), 1):
            reached(done / len(items))
            yield outcome
    except BrokenProcessPool:
        raise NoAnswerError("a worker process was stopped; run again with --jobs 1") from None
    except KeyboardInterrupt:  # it may have come to this process alone
        for worker in active_children():
            worker.terminate()
        raise
    finally:
        pool.shutdown(cancel_futures=True)
