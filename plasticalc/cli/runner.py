"""Running a batch: every input is attempted, and the outcomes are shown in input order."""

import errno
import glob
import io
import os
import sys
from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import replace
from functools import partial
from itertools import chain
from pathlib import Path
from typing import Any, NamedTuple

import typer

from plasticalc.api.outcome import failure
from plasticalc.api.results.base import Drawn, Failure, Result
from plasticalc.cli.options import Format
from plasticalc.cli.progress import progress_bar
from plasticalc.cli.workers import in_order
from plasticalc.errors import InputError, NoAnswerError, PlasticalcError
from plasticalc.outputs.blocks import Block, printable
from plasticalc.outputs.messages import messages, tell
from plasticalc.outputs.presenter import BRIEF, Presenter

Outcome = Result | Failure
Work = Callable[[str], Iterable[Any]]


class Output(NamedTuple):
    format: Format = Format.TABLE
    plot: Path | None = None
    report: Path | None = None
    full: bool = False
    jobs: int = 1


def complain(kind: str, message: str) -> None:
    """On standard error. An indented line continues the one before."""
    lines = printable(message).split("\n")
    tell("".join(f"{line}\n" if line[:1] == " " else f"{kind}: {line}\n" for line in lines))


def _attempt(work: Work, keep_detail: bool, name: str) -> list[Outcome]:
    outcomes: list[Outcome] = []
    try:
        outcomes.extend(work(name))
    except PlasticalcError as error:
        outcomes.append(failure(name, error))
    except Exception as error:  # a fault of ours must not cost the rest of the batch
        message = f"no answer, because of a fault in plasticalc ({type(error).__name__}: {error})"
        outcomes.append(failure(name, NoAnswerError(message)))
    if keep_detail:
        return outcomes
    return [replace(o, _drawing=None, _brief=None) if isinstance(o, Drawn) else o for o in outcomes]


def with_wildcards(names: Sequence[str]) -> list[str]:
    """Windows' shells leave * and ? to the program. A pattern that matches nothing is kept."""
    patterns = (name.replace("[", "[[]") for name in names)  # brackets are part of a file's name
    matches = (sorted(glob.glob(pattern)) for pattern in patterns)
    return [path for name, found in zip(names, matches, strict=True) for path in found or [name]]


def is_closed_pipe(error: OSError) -> bool:
    """Return whether the reader of the output has gone. Windows calls that an invalid argument."""
    is_on_windows = os.name == "nt" and error.errno == errno.EINVAL
    return isinstance(error, BrokenPipeError) or is_on_windows


def _pages(outcomes: Sequence[Outcome], presenter: Presenter, depth: int) -> Iterator[Block]:
    yield from presenter.opening(outcomes, depth)
    if depth == BRIEF:
        yield from presenter.summary(outcomes)
    for outcome in outcomes:
        if isinstance(outcome, Result):
            yield from presenter.page(outcome, depth)
    yield from presenter.closing(outcomes, depth)
    if depth > BRIEF:
        yield from presenter.summary(outcomes)


def _show(outcomes: Sequence[Outcome], presenter: Presenter, output: Output) -> None:
    if output.format == Format.TABLE:
        from plasticalc.outputs.terminal import Terminal

        Terminal().show(_pages(outcomes, presenter, presenter.depth(len(outcomes), output.full)))
        return
    from plasticalc.outputs.data import write_csv, write_json

    if isinstance(sys.stdout, io.TextIOWrapper):
        sys.stdout.reconfigure(encoding="utf-8", errors="backslashreplace")
    if output.format == Format.JSON:
        write_json(outcomes, sys.stdout)
    else:
        write_csv(outcomes, presenter, sys.stdout)


def run(
    names: Sequence[str],
    work: Work,
    presenter: Presenter,
    output: Output,
    afterwards: Callable[[Sequence[Any]], None] | None = None,
) -> None:
    """Never returns: it exits with the highest status of the batch."""
    names = with_wildcards(names) if sys.platform == "win32" else names
    writers: list[Callable[[Sequence[Any]], None]] = [afterwards] if afterwards else []
    if output.plot or output.report:
        from plasticalc.outputs.publishing import file_writers

        writers += file_writers(presenter, output.plot, output.report)
    is_brief = presenter.depth(len(names), output.full) == BRIEF and presenter.has_summary
    in_detail = output.format == Format.TABLE and not is_brief
    attempt = partial(_attempt, work, bool(writers) or in_detail or len(names) == 1)
    with progress_bar("Working"):
        outcomes = list(chain.from_iterable(in_order(names, attempt, output.jobs)))
    status = max(
        (o.error.status if isinstance(o, Failure) else int(o.status != "ok") for o in outcomes),
        default=0,
    )
    try:
        _show(outcomes, presenter, output)
        sys.stdout.flush()
    except OSError as error:
        if not is_closed_pipe(error):
            raise
        # The reader has seen enough, but the status and the files still matter.
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
    for line, kind in messages(outcomes).items():
        complain(kind, line)
    for write in writers:
        try:
            with progress_bar("Writing"):
                write(outcomes)
        except InputError as error:
            complain("error", str(error))
            status = max(status, error.status)
    raise typer.Exit(status)
